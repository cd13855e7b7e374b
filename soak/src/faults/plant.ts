// Scratch copies of the workspace, and faults in them.

import { cpSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Edit } from "./fault.ts";

/** pnpm's store of third-party code, which is large and is only read. */
const STORE = "node_modules/.pnpm";
const LEFT_OUT = new Set([".git", "dist", "coverage", basename(STORE)]);

/** pnpm's links are relative, so those between our packages stay within the copy. */
export function copyWorkspace(from: string, to: string): void {
  const filter = (path: string): boolean => path === from || !LEFT_OUT.has(basename(path));
  cpSync(from, to, { recursive: true, verbatimSymlinks: true, filter });
  symlinkSync(realpathSync(join(from, STORE)), join(to, STORE), "junction");
}

export function edited(text: string, { file, find, replace }: Edit): string {
  const parts = text.split(find);
  if (parts.length !== 2)
    throw new Error(`${file} has ${JSON.stringify(find)} ${parts.length - 1} times, not once`);
  return parts.join(replace);
}

export function plant(root: string, edits: readonly Edit[]): void {
  for (const edit of edits) {
    const path = join(root, edit.file);
    writeFileSync(path, edited(readFileSync(path, "utf8"), edit));
  }
}
