import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { readLink, writeLink } from "../src/state/link.ts";
import { messageParts, settingLabel } from "../src/state/message-parts.ts";
import { problemOf } from "../src/state/problem.ts";
import { answerOf, ask, columnsOf, outcomeOf, textOf, warningsOf } from "./answers.ts";

const withFile = (...parts) => ({
  ...problemOf("fit", { method: "linear" }),
  files: { table: new File(parts, "t.gz") },
});

test("a dropped file may be Feather or JSON", async () => {
  const feather = readFileSync(
    new URL("../../../packages/table/test/fixtures/synthetic-zstd.feather", import.meta.url),
  );
  const problem = {
    ...problemOf("fit", { method: "polynomial", x: "x", y: "n" }),
    files: { table: new File([feather], "t") },
  };
  expect(columnsOf(await answerOf(problem)).x.slice(0, 4)).toEqual([0, 0.1, 0.2, 0.4]);
  expect(columnsOf(await answerOf(withFile('[{"x":1,"y":2},{"x":2,"y":4}]'))).y).toEqual([2, 4]);
});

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
    const problem = problemOf("fit", { table, method: "linear" });
    const { message } =
      (await outcomeOf(problem)).fault ??
      (await warningsOf(problem)).find((each) => each.message.includes("--"));
    expect(message).toContain(`--${name}`);
    const mended = await ask("fit", { table, method: "linear", [name]: value });
    expect(columnsOf(mended).y).toEqual(y);
    expect(mended.recipe.command).toContain(name === "keep-rows" ? "--keep-rows <<" : `--${name} ${value}`);
  },
);

test("a linear system shows the reader's warnings, and takes its options", async () => {
  const fields = { a: "1.250\t0\n980\t1", b: "2500\n1960" };
  expect(await warningsOf(problemOf("linear", fields))).toEqual([
    { field: "a", message: expect.stringMatching(/^line 1.*--decimal comma/) },
  ]);
  const mended = problemOf("linear", { ...fields, decimal: "comma" });
  expect([(await answerOf(mended)).data[0][1][0], await warningsOf(mended)]).toEqual([expect.closeTo(2), []]);
});

test("dates are days across, as for the command, except in a link of version 1", async () => {
  const fields = "view=fit&table=n%2Cday%0A5%2C2024-01-01%0A7%2C2025-01-01&method=linear";
  const [first, second] = await Promise.all(
    [`v=1&${fields}`, `v=2&${fields}`].map((link) => {
      expect(writeLink(readLink(link))).toBe(link);
      return answerOf(readLink(link));
    }),
  );
  expect(first.data.slice(0, 2).map(([name, cells]) => [name, ...cells])).toEqual([
    ["n", 5, 7],
    ["day", 2024, 2025],
  ]);
  expect(second.data.slice(0, 2).map(([name, cells]) => [name, ...cells])).toEqual([
    ["day", 19723, 20089],
    ["n", 5, 7],
  ]);
});

test.each([
  ["fit", "y,x\n1,2\n3,4\n", "--x x --y y"],
  ["fit", "id,mass\n1,2\n3,4\n", "--x id --y mass"],
  ["fit", "#,when,t\n1,2024-01-01,5\n2,2024-01-02,6\n", "--x when --y t"],
  ["fit", "a,b\n1,2\n#N/D,3\n#N/D,5\n4,6\n", "--x a --y b"],
  ["histogram", "id,mass\n#1,10\n#2,12\n", "--columns mass"],
  ["histogram", "day,mass\n2024-01-01,10\n2024-01-02,12\n", "--columns mass"],
])("the %s of %j takes %s", async (view, table, options) => {
  expect((await ask(view, { table })).recipe.command).toContain(options);
});

test("neither a refusal nor many bad cells hide the warning that names a remedy", async () => {
  const problem = problemOf("fit", { table: `x,y\n${"1,a\n".repeat(8)}\nu,v\n1,8\n2,9\n` });
  expect((await outcomeOf(problem)).fault.message).toBe("no row has the numbers needed");
  const messages = (await warningsOf(problem)).map(({ message }) => message);
  expect(messages).toContainEqual(expect.stringContaining("--header 11"));
  expect(messages.at(-1)).toBe("… and 3 more warnings");
});

test.each([
  [
    "give --date-order dmy, mdy or ymd to",
    "give [Order of dates: day first], [Order of dates: month first] or [Order of dates: year first] to",
  ],
  ["--header LINE or --header none starts", "[Header line] or [Header line: none] starts"],
  [
    "--header 15 reads it, and --keep-rows more",
    "[Header line: 15] reads it, and [Comments and totals: keep as data] more",
  ],
  ['"--header 1" is skipped; --dates chooses', '"--header 1" is skipped; [Unit of time] chooses'],
])("the page puts its controls in %j", (message, shown) => {
  const parts = messageParts(message).map((part) => (part.field ? `[${settingLabel(part)}]` : part));
  expect(parts.join("")).toBe(shown);
});

test.each([
  "%%MatrixMarket matrix coordinate real symmetric\n2 2 3\n1 1 0.4\n2 1 0.1\n2 2 0.3\n",
  "%%MatrixMarket matrix array real general\n2 2\n0.4\n0.1\n0.1\n0.3\n",
  "[[0.4,0.1],[0.1,0.3]]",
  '[{"u":0.4,"v":0.1},{"u":0.1,"v":0.3}]',
])("the matrix %j is read, typed or from a file", async (a) => {
  const typed = problemOf("linear", { a, b: "1.1\n2.2" });
  const opened = { ...problemOf("linear", { b: "1.1\n2.2" }), files: { a: new File([gzipSync(a)], "a.gz") } };
  for (const problem of [typed, opened]) {
    const { rows } = await answerOf(problem);
    expect([rows[1], rows[3]].map((row) => Number(textOf(row)))).toEqual([
      expect.closeTo(1, 12),
      expect.closeTo(7, 12),
    ]);
  }
  expect((await answerOf(opened)).recipe.command).toMatch(/^tightbound linsolve \.\/a\.gz - <</);
});

test("unknowns have the names of their columns", async () => {
  const { rows } = await ask("linear", { a: "r,u,v\nfirst,4,1\nsecond,1,3", b: "r,b\nsecond,2\nfirst,1" });
  expect([rows[1].label, Number(textOf(rows[1]))]).toEqual(["Proved u", expect.closeTo(1 / 11, 12)]);
});
