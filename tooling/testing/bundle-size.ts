import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

/** The bytes of a program's bundle, minified and gzipped. Its imports start from `folder`. */
export function bundleSize(program: string, folder: string): number {
  const { outputFiles } = buildSync({
    stdin: { contents: program, resolveDir: folder },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
    logLevel: "error",
    // Without the workspace's `paths`, imports reach the built packages, as a user's would.
    tsconfigRaw: {},
  });
  return gzipSync(outputFiles[0].contents).length;
}
