import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { expect, it } from "vitest";

it("costs under 130 kB to compile and enclose a formula", () => {
  const { outputFiles } = buildSync({
    stdin: {
      contents: 'import { compile } from "../dist/index.js"; export default compile("x").enclose({ x: 1 });',
      resolveDir: import.meta.dirname,
    },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
    logLevel: "error",
    // Without the workspace's `paths`, imports reach the built packages, as a user's would.
    tsconfigRaw: {},
  });
  expect(gzipSync(outputFiles[0].contents).length).toBeLessThan(130_000);
});
