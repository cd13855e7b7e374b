import { expect, test } from "vitest";
import { areThreadsDue } from "../src/eval/batch-runner.ts";

test.each([
  ["a long file", 10, 0.01, false, true],
  ["a short file", 100, 0.5, false, false],
  ["a short file with --threads", 100, 0.5, true, true],
  ["a file that is nearly done", 5000, 0.99, false, false],
  ["a stream that has just begun", 100, undefined, false, false],
  ["a stream that goes on", 500, undefined, false, true],
])("threads for %s", (_, busy, fraction, isAsked, isDue) => {
  expect(areThreadsDue(busy, fraction, isAsked)).toBe(isDue);
});
