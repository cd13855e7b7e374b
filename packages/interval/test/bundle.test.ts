import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { expect, it } from "vitest";

it("costs under 4 kB when only interval, add and mul are imported", () => {
  const { outputFiles } = buildSync({
    stdin: {
      contents: 'export { interval, add, mul } from "../dist/index.js";',
      resolveDir: import.meta.dirname,
    },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
    logLevel: "error",
  });
  expect(gzipSync(outputFiles[0].contents).length).toBeLessThan(4000);
});
