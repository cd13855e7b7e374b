// A program that compiles the AssemblyScript of the package it is run in. Each binary is embedded in a module,
// so that users configure nothing.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import asc from "assemblyscript/asc";
import { packKernel } from "../../packages/interval/src/internal/kernel-text.ts";
import { kernelsOf } from "../workspace.ts";

const FLAGS = ["--outFile", "kernels.wasm", "-O3", "--runtime", "stub", "--enable", "simd", "--noAssert"];

for (const { entry, target, flags } of kernelsOf(process.cwd())) {
  let binary: Uint8Array | undefined;
  const { error, stderr } = await asc.main([entry, ...FLAGS, ...flags], {
    // Decorators on functions are not TypeScript, so the linter could not read them. The sources
    // write `// @inline` on a line of its own instead.
    readFile(name: string, directory: string): string | null {
      const path = resolve(directory, name);
      return existsSync(path) ? readFileSync(path, "utf8").replace(/^\/\/ @inline\r?$/gm, "@inline") : null;
    },
    writeFile(_name: string, contents: Uint8Array | string): void {
      if (typeof contents !== "string") binary = contents;
    },
  });
  process.stderr.write(stderr.toString());
  if (error || !binary) process.exit(1);
  writeFileSync(
    target,
    `// Compiled from ${entry}.\nexport const packed: string = ${JSON.stringify(packKernel(binary))};\n`,
  );
}
