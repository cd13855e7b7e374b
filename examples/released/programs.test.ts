// The first promise: a program written against a release keeps working.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import ts from "typescript";
import { describe, expect, it } from "vitest";
import { filesIn } from "../../tooling/build/step.ts";
import { libraries, workspaceRoot } from "../../tooling/workspace.ts";
import { pages } from "../test/markdown.ts";
import { programsOf, runProgram, scratchFolder, typeErrors, withChecks } from "../test/reader.ts";
import { flagsOf, statusesOf } from "./command.ts";
import { substitutionPrograms } from "./declarations.ts";
import { releases } from "./releases.ts";

/**
 * Lines of a released manual that print something else today, by the text that they showed. Only a corrected
 * result or a narrower true bound belongs here.
 */
const CORRECTED = new Map([
  // 0.1 + 0.2 - 0.3 is exactly 0 in fractions.
  ["stopped precision 16384", "complete undefined 50"],
]);

const corrected = (code) =>
  code.replaceAll(/(?<=^\s*console\.log\(.*\); \/\/ ).*$/gm, (shown) => CORRECTED.get(shown) ?? shown);

describe.each(releases())("against the release $commit", ({ commit, checkout, flags, statuses }) => {
  const examples = readdirSync(join(checkout, "examples"))
    .filter((name) => name.endsWith(".ts"))
    .map((name) => ({ name, code: readFileSync(join(checkout, "examples", name), "utf8") }));
  const programs = [...programsOf(pages(checkout)), ...examples];

  it.concurrent.each(programs)("$name prints what it did", async ({ name, code }) => {
    const folder = scratchFolder(`${commit}-${name}`, checkout);
    const { status, stderr } = await runProgram(withChecks(corrected(code)), folder);
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  });

  it("its programs type-check", () => {
    expect(programs.length).toBeGreaterThan(50);
    expect(typeErrors(programs, scratchFolder(`${commit}-types`))).toBe("");
  });

  it("its own tests of types still pass", () => {
    const fixtures = libraries(checkout).flatMap(({ directory, manifest }) =>
      filesIn(join(directory, "test"))
        .filter((path) => /fixtures\/types\/.*\.ts$/.test(path))
        .map((path) => ({
          name: `${manifest.name}/${basename(path)}`,
          code: readFileSync(path, "utf8").replaceAll(/(\.\.\/)+src(.*)\/index\.ts/g, `${manifest.name}$2`),
        })),
    );
    expect(fixtures.length).toBeGreaterThan(0);
    expect(typeErrors(fixtures, scratchFolder(`${commit}-fixtures`))).toBe("");
  });

  it("every export remains, with a type that can stand for the old one", () => {
    const folder = scratchFolder(`${commit}-exports`);
    expect(typeErrors(substitutionPrograms(checkout, folder), folder, ts.ModuleKind.Preserve)).toBe("");
  });

  it("every command and flag remains", async () => {
    const today = await flagsOf(workspaceRoot);
    for (const [command, names] of Object.entries(flags))
      expect(today[command], command).toEqual(expect.arrayContaining(names));
  });

  it("its manual's commands exit as they did, or now give an answer", async () => {
    const today = await statusesOf(checkout, workspaceRoot);
    for (const [command, status] of Object.entries(statuses))
      expect.soft([0, status], command).toContain(today[command]);
  });
});
