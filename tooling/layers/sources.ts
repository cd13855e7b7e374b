import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import ts from "typescript";

export interface SourceFile {
  /** From the package's `src`, with forward slashes. */
  readonly path: string;
  readonly text: string;
  /** What it imports, types too, as written. */
  readonly imports: readonly string[];
}

export function sourceFile(path: string, text: string): SourceFile {
  return { path, text, imports: ts.preProcessFile(text).importedFiles.map(({ fileName }) => fileName) };
}

export function readSources(packageDirectory: string): SourceFile[] {
  const src = join(packageDirectory, "src");
  return readdirSync(src, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".ts") && !name.endsWith(".wasm.ts"))
    .sort()
    .map((name) => sourceFile(name.replaceAll(sep, "/"), readFileSync(join(src, name), "utf8")));
}
