import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { problemOf } from "../src/state/problem.ts";
import { answerOf, ask, columnsOf, outcomeOf } from "./answers.ts";

const withFile = (...parts) => ({ ...problemOf("fit", { method: "linear" }), file: new File(parts, "t.gz") });

test("gzip of several members is read whole, and a damaged member is refused", async () => {
  const members = ["x,y\n1,2\n", "", "2,4\n3,", "7\n"].map((text) => gzipSync(text));
  expect(columnsOf(await answerOf(withFile(...members))).y).toEqual([2, 4, 7]);
  const wrongSum = Buffer.from(members[2]);
  wrongSum[wrongSum.length - 6] ^= 1;
  for (const last of [wrongSum, members[2].subarray(0, 14)])
    expect((await outcomeOf(withFile(members[0], last))).fault?.message).toBe("the gzip data is damaged");
});

test.each([
  ["x\ty\n1\t1.250\n2\t980\n", "decimal", "comma", [1250, 980]],
  ["x,y\n1/2/2024,5\n1/3/2024,6\n", "date-order", "mdy", [5, 6]],
  ["n,x,y\nA,1,5\nB,2,6\nTotal,3,7\n", "keep-rows", "yes", [5, 6, 7]],
  ["a,b\n1,2\n3,4\n5,6\n\nx,y\n1,8\n2,9\n", "header", "6", [8, 9]],
  ["x,y\n8:00,5%\n9:00,6%\n", "dates", "days", [0.05, 0.06]],
])(
  "the option that a message about %j names has a field, which the command repeats",
  async (table, name, value, y) => {
    const { answer, fault } = await outcomeOf(problemOf("fit", { table, method: "linear" }));
    expect(fault?.message ?? answer.notes.join()).toContain(`--${name}`);
    const mended = await ask("fit", { table, method: "linear", [name]: value });
    expect(columnsOf(mended).y).toEqual(y);
    expect(mended.recipe.command).toContain(name === "keep-rows" ? "--keep-rows <<" : `--${name} ${value}`);
  },
);

test("a linear system shows the reader's warnings, and takes its options", async () => {
  const fields = { a: "1.250\t0\n980\t1", b: "2500\n1960" };
  expect((await ask("linear", fields)).notes).toEqual([expect.stringMatching(/^A: line 1.*--decimal comma/)]);
  const { data, notes } = await ask("linear", { ...fields, decimal: "comma" });
  expect([data[0][1][0], notes]).toEqual([expect.closeTo(2), []]);
});
