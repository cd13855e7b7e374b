import { expect, it } from "vitest";
import { bundleSize } from "../../../tooling/testing/bundle-size.ts";

it("costs under 4 kB when only interval, add and mul are imported", () => {
  const program = 'export { interval, add, mul } from "../dist/index.js";';
  expect(bundleSize(program, import.meta.dirname)).toBeLessThan(4000);
});
