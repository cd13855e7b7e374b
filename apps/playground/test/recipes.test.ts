// The command and the TypeScript that each view shows are run, and must print the view's own answer.

import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { format } from "node:util";
import { interval } from "@tightbound/interval";
import fc from "fast-check";
import { afterAll, expect, test, vi } from "vitest";
import { workspaceRoot } from "../../../tooling/workspace.ts";
import { command, literal, withInput } from "../src/compute/recipe.ts";
import { problemOf } from "../src/state/problem.ts";
import { answerOf, textOf } from "./answers.ts";

mkdirSync(".cache", { recursive: true });
const scratch = mkdtempSync(join(process.cwd(), ".cache/recipes-"));
afterAll(() => rmSync(scratch, { recursive: true }));

function shell(script, definition = '"$NODE" "$MAIN" "$@"') {
  const env = { ...process.env, NODE: process.execPath, MAIN: join(workspaceRoot, "apps/cli/dist/main.js") };
  const whole = `set -e\ntightbound() { ${definition}; }\n${script}\n`;
  return execFileSync("sh", ["-c", whole], { cwd: scratch, env, encoding: "utf8", stdio: "pipe" });
}

async function printedBy(typescript) {
  const file = join(scratch, `program-${readdirSync(scratch).length}.ts`);
  writeFileSync(file, typescript);
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  try {
    await import(file);
    return log.mock.calls.map((call) => format(...call)).join("\n");
  } finally {
    log.mockRestore();
  }
}

const AWKWARD = "it's $(x) `y` \\ END";
const TABLE = `-t,${AWKWARD}\n1,1.5\n2,2.25\n3,4.5\n4,5\n5,5.5\n6,8\n`;
const boundsOf = ({ rows }) => rows.flatMap(({ detail }) => detail?.match(/\[.*\]$/) ?? []);
const saying = (...texts) => ({ byCommand: texts, byProgram: texts });

test.each([
  [
    problemOf(
      "evaluate",
      { formula: `--abc/__proto__ "it's $HOME"` },
      JSON.parse('{"abc":"0.1","__proto__":"3"}'),
    ),
    ({ data }) => saying(data[0][1][0], data[1][1][0]),
  ],
  [
    problemOf("evaluate", { formula: "x*(1-x)" }, { x: "0.5 ± 0.25" }),
    (answer) => ({
      byCommand: [boundsOf(answer)[0]],
      byProgram: [`${answer.data[0][1][0]} ${answer.data[1][1][0]}`],
    }),
  ],
  [
    problemOf("plot", { formula: "u := 2*x; y*sin(u) # wave" }, { y: "2" }),
    () => ({ byCommand: ["complete"], byProgram: ["<svg", ">y_<"] }),
  ],
  [problemOf("roots", { formula: "x^3 - k*x" }, { k: "2" }), (answer) => saying(...boundsOf(answer))],
  [
    problemOf("region", { formula: "x^2 + y^2 <= r" }, { r: "2" }),
    (answer) => ({ byCommand: [boundsOf(answer)[0].slice(0, 9)], byProgram: boundsOf(answer) }),
  ],
  [
    problemOf("fit", { table: TABLE, method: "pchip" }),
    ({ rows }) => saying(textOf(rows[2]).replace("…", "")),
  ],
  [
    { ...problemOf("fit", { method: "polynomial" }), files: { table: new File([TABLE], "-my data.csv") } },
    ({ rows }) => saying(textOf(rows[2])),
  ],
  [
    problemOf("histogram", { table: TABLE, x: AWKWARD, bins: "3" }),
    ({ data: [[, lo], [, hi], [, counts]] }) => ({
      byCommand: [`3, of ${Math.min(...counts)} to ${Math.max(...counts)} points`],
      byProgram: counts.map((count, at) => `${interval(lo[at], hi[at])} ${count}`),
    }),
  ],
  [
    problemOf("ode", { formula: "x'' = -k*x", to: "pi" }, { x: "1 ± 0.1", "x'": "0", k: "2" }),
    (answer) => saying(...boundsOf(answer)),
  ],
  [problemOf("linear", { a: "3, 1\n1, 4", b: "1\n2" }), (answer) => saying(...boundsOf(answer))],
])("recipe %# gives the view's answer", async (problem, expectationsOf) => {
  for (const file of Object.values(problem.files ?? {}))
    writeFileSync(join(scratch, file.name), await file.text());
  const answer = await answerOf(problem);
  const { byCommand, byProgram } = expectationsOf(answer);
  expect(Math.min(byCommand.length, byProgram.length)).toBeGreaterThan(0);
  const [fromCommand, fromProgram] = [
    shell(answer.recipe.command),
    await printedBy(answer.recipe.typescript),
  ];
  for (const text of byCommand) expect(fromCommand).toContain(text);
  for (const text of byProgram) expect(fromProgram).toContain(text);
});

test("any text reaches a command, its input and a program unchanged", async () => {
  const unit = fc.constantFrom(..."'\"$`\\!#&|;<>()*?[]{}~= \t\n\u2028aé", "END");
  const texts = fc.sample(fc.string({ unit }), 300);
  expect(shell(command("eval", texts), "printf '%s\\0' \"$@\"").split("\0")).toEqual(["eval", ...texts, ""]);
  const [first, second] = [`${texts.join("\n")}\nEND\n`, `${texts.join("")}\n`];
  expect(shell(withInput("tightbound", first, second), "cat; cat <&3")).toBe(first + second);
  const entries = Object.fromEntries([...texts, "__proto__"].map((text) => [text, [text]]));
  expect(await printedBy(`console.log(JSON.stringify(${literal(entries)}));`)).toBe(JSON.stringify(entries));
});
