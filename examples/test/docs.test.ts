// Runs the manual's examples against the built packages, as a reader would.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { workspaceRoot } from "../../tooling/workspace.ts";
import { documentedCommands, pages } from "./markdown.ts";
import { programsOf, runCommand, runProgram, scratchFolder, typeErrors, withChecks } from "./reader.ts";

/** A line `…` stands for any lines. */
function outputPattern(lines) {
  const literal = (line) => line.trimEnd().replaceAll(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return new RegExp(
    `^${lines.map((line) => (line === "…" ? "(.*\\n)*?" : `${literal(line)} *\\n`)).join("")}$`,
  );
}

describe.each(pages().map(({ path, text }) => [path, text]))("%s", (path, text) => {
  it.concurrent.each(programsOf([{ path, text }]))("runs the code at $name", async ({ name, code }) => {
    const { status, stderr } = await runProgram(withChecks(code), scratchFolder(name));
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  });

  const commands = documentedCommands(text);
  if (commands.length > 0) {
    it("prints what its commands show, and exits as they show", async () => {
      const folder = scratchFolder(path);
      for (const { command, lines, status } of commands) {
        const result = await runCommand(command, folder);
        expect.soft(result.stdout, `${command}\n${result.stderr}`).toMatch(outputPattern(lines));
        expect.soft(result.stderr, command).not.toMatch(/^warning: .*\(line \d+, column \d+\)$/m);
        expect.soft(result.status, `${command}\n${result.stderr}`).toBe(status);
      }
    });
  }

  it("links only to files that exist", () => {
    const prose = text.replaceAll(/```.*?```|`[^`\n]*`/gs, "");
    const targets = Array.from(prose.matchAll(/\]\((?!https?:|#)([^)#\s]+)/g), ([, target]) => target);
    expect(targets.filter((target) => !existsSync(join(workspaceRoot, dirname(path), target)))).toEqual([]);
  });
});

it("answers each command of the README's overview", async () => {
  const { text } = pages().find(({ path }) => path === "README.md");
  const folder = scratchFolder("overview");
  // `play` serves until it is stopped.
  const commands = text.match(/^tightbound (?!play).*/gm);
  expect(commands.length).toBeGreaterThan(8);
  for (const command of commands) expect.soft((await runCommand(command, folder)).status, command).toBe(0);
});

it("type-checks every example against the published declarations", () => {
  expect(typeErrors(programsOf(pages()), scratchFolder("types"))).toBe("");
});
