import { expect, it } from "vitest";
import { bundleSize } from "../../../tooling/testing/bundle-size.ts";

it("costs under 130 kB to compile and enclose a formula", () => {
  const program =
    'import { compile } from "../dist/index.js"; export default compile("x").enclose({ x: 1 });';
  expect(bundleSize(program, import.meta.dirname)).toBeLessThan(130_000);
});
