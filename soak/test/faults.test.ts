// The quick part of `npm run check:faults`: its faults still fit the code, and it judges a run rightly.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { workspaceRoot } from "../../tooling/workspace.ts";
import { FAULTS } from "../src/faults/list.ts";
import { edited } from "../src/faults/plant.ts";
import { verdictOf } from "../src/faults/verdict.ts";

it.each(FAULTS)("finds the text of $name exactly once, and its tests", ({ edits, caughtBy }) => {
  for (const edit of edits) {
    const text = readFileSync(join(workspaceRoot, edit.file), "utf8");
    expect(edited(text, edit) === text).toBe(false);
  }
  expect(caughtBy).not.toEqual([]);
  expect(caughtBy.filter((file) => !existsSync(join(workspaceRoot, file)))).toEqual([]);
});

it("refuses text that occurs never or twice", () => {
  const edit = { file: "a.ts", find: "<", replace: "<=" };
  expect(edited("a < b", edit)).toBe("a <= b");
  expect(() => edited("a > b", edit)).toThrow("0 times");
  expect(() => edited("a < b < c", edit)).toThrow("2 times");
});

it.each([
  ["survived", [], false],
  ["caught", ["adds\nAssertionError: expected 1 to be 2"], false],
  ["broken", ["Transform failed with 1 error"], true],
  ["broken", ["adds\nError: Property failed after 1 tests\nGot ReferenceError: lo is not defined"], false],
  ["broken", ['adds\nAssertionError: the share of cases with "a value": expected 0 to be greater'], false],
])("calls a fault %s after the failures %j", (verdict, failures, hasCrashed) => {
  expect(verdictOf({ failures, hasCrashed })).toBe(verdict);
});
