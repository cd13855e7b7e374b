import { expect, it } from "vitest";
import { runExample } from "./run-example.ts";

/** The printed bounds on a variable hold its true value, and are narrower than `width`. */
function expectFound(printed, name, truth, width) {
  const [lo, hi] = JSON.parse(printed.match(new RegExp(`^${name} (\\[.*\\])$`, "m"))[1]);
  expect([lo < truth, truth < hi, hi - lo < width]).toEqual([true, true, true]);
}

it("locates the robot, and the echo", () => {
  const { printed, svg } = runExample("robot");
  expect(printed).toMatch(/agree: false.*echo from landmark 4/s);
  expectFound(printed, "x", 4, 1.2);
  expectFound(printed, "y", 3, 1.2);
  expect(svg).toMatch(/^<svg.*possible.*<\/svg>\n$/s);
});

it("estimates the parameters of the decay", () => {
  const { printed, svg } = runExample("decay");
  expectFound(printed, "a", 10, 2.5);
  expectFound(printed, "k", 0.4, 0.2);
  expect(svg).toMatch(/^<svg.*all curves that fit.*<\/svg>\n$/s);
});

it("follows the robot by dead reckoning, and narrows its path by ranges", () => {
  const { printed, svg } = runExample("dead-reckoning");
  expectFound(printed, "x", 10 * Math.sin(5), 2);
  expectFound(printed, "y", 14 - 8 * Math.cos(5), 4);
  const [before, after] = printed.match(/volume (\S+) before the ranges, (\S+) after/).slice(1);
  expect(Number(after)).toBeLessThan(before / 2);
  expect(svg).toMatch(/^<svg.*with three ranges.*<\/svg>\n$/s);
});

it("lands the thrown ball", () => {
  const { printed, svg } = runExample("thrown-ball");
  expectFound(printed, "time", 3.23, 0.42);
  expectFound(printed, "distance", 42, 3.8);
  expect(printed).toMatch(/15 m: proved/);
  expect(svg).toMatch(/^<svg.*proved landing zone.*<\/svg>\n$/s);
});
