// A step of the build runs only when the contents of its inputs have changed, or one of its outputs is missing.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { workspaceRoot } from "../workspace.ts";

/** The build's own code, and the versions of its tools. */
const TOOLS = [
  "tooling/build",
  "tooling/workspace.ts",
  "packages/interval/src/internal/kernel-text.ts",
  "tsconfig.base.json",
  "pnpm-lock.yaml",
].map((path) => join(workspaceRoot, path));

export interface Step {
  readonly name: string;
  /** Files and folders. */
  readonly inputs: readonly string[];
  /** Returns every file that it wrote. */
  run(): Promise<string[]>;
}

interface Stamp {
  readonly fingerprint: string;
  readonly outputs: readonly string[];
}

export function filesIn(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path, { withFileTypes: true })
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => (entry.isDirectory() ? filesIn(join(path, entry.name)) : [join(path, entry.name)]));
}

export function writeOutput(path: string, contents: string | Uint8Array): string {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, contents);
  return path;
}

function fingerprintOf(inputs: readonly string[]): string {
  const hash = createHash("sha1");
  for (const file of inputs.flatMap(filesIn))
    hash.update(`\0${file.slice(workspaceRoot.length)}\0`).update(readFileSync(file));
  return hash.digest("hex");
}

function readStamp(path: string): Stamp {
  try {
    return JSON.parse(readFileSync(path, "utf8"));
  } catch {
    return { fingerprint: "", outputs: [] };
  }
}

export async function runStep({ name, inputs, run }: Step): Promise<void> {
  const path = join(workspaceRoot, ".cache/stamps", `${name}.json`);
  const fingerprint = fingerprintOf([...TOOLS, ...inputs]);
  const last = readStamp(path);
  if (last.fingerprint === fingerprint && last.outputs.every((file) => existsSync(join(workspaceRoot, file))))
    return;
  // A step that fails half way must not pass for done, even if its inputs are then changed back.
  writeOutput(path, JSON.stringify({ ...last, fingerprint: "" }));
  const outputs = (await run()).map((file) => relative(workspaceRoot, file));
  for (const file of new Set(last.outputs))
    if (!outputs.includes(file)) rmSync(join(workspaceRoot, file), { force: true });
  writeOutput(path, JSON.stringify({ fingerprint, outputs }));
}
