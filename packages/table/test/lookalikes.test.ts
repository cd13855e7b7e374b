import { expect, test } from "vitest";
import { read } from "./reading.ts";

test.each(["t,kr1,kr2", "Rs1,Rs2,Rs3", "year,USD 2020,USD 2021", "(1),(2),(3)"])(
  "%s are names, and no amounts",
  async (header) => {
    const { names, rows, warnings } = await read(`${header}\n1,2,3\n4,5,6\n`);
    expect([names.join(), rows.join(" "), warnings]).toEqual([header, "1,2,3 4,5,6", []]);
  },
);

test("numbers of columns under the header are no negative amounts, unless they are kept", async () => {
  const text = "a,b\n(1),(2)\n3,4\n";
  const { rows, warnings } = await read(text);
  expect([rows.join(" "), warnings]).toEqual(["3,4", [expect.stringContaining("--keep-rows")]]);
  expect((await read(text, { keepRows: true })).rows.join(" ")).toBe("-1,-2 3,4");
});

test.each([
  ["1,5 €\n2,5 €\n", "1.5,<€> 2.5,<€>"],
  ["1,5 2,5 Volt\n3,5 4,5 Volt\n", "1.5,2.5,<Volt> 3.5,4.5,<Volt>"],
])("a unit after a decimal comma does not make it a delimiter: %j", async (text, rows) => {
  expect((await read(text)).rows.join(" ")).toBe(rows);
});

test.each(["08:00-09:00", "8:00-9", "31/01/2024 08:00-09:00", "2pi", "0.5π", "3x2"])(
  "%s is no number",
  async (cell) => {
    const { rows } = await read(`a,b\n1,${cell}\n2,${cell}\n`, { dates: "seconds" });
    expect(rows[0]).toEqual(["1", `<${cell}>`]);
  },
);

test("fractions over a usual denominator are no months", async () => {
  const { rows } = await read("p\n1/2000\n3/2000\n7/2000\n", { dates: "years" });
  expect(rows.join(" ")).toBe("1/2000 3/2000 7/2000");
});

test("money with three decimals names the option that reads thousands", async () => {
  const text = "price\n1.250 €\n2.500 €\n";
  expect((await read(text)).warnings[0]).toContain("--decimal comma reads it as 1250");
  expect((await read(text, { decimal: "," })).rows.join(" ")).toBe("1250 2500");
});

test.each([",-,$", ",-,-", "s,€/kg,-"])("%s under the names is a row of units", async (units) => {
  for (const expectedNames of [[], ["b"]]) {
    const { names, rows, warnings } = await read(`a,b,c\n${units}\n1,2,3\n4,5,6\n`, { expectedNames });
    expect([names.join(), rows.join(" "), warnings]).toEqual(["a,b,c", "1,2,3 4,5,6", []]);
  }
});

test("a fence is passed over, but not inside a quoted cell", async () => {
  expect(await read("```csv\n4,1\n1,3\n```\n")).toMatchObject({ lines: [2, 3], warnings: [] });
  expect((await read('x,note\n1,"a\n```\nb\n```\nc"\n')).rows).toEqual([["1", "<a\n```\nb\n```\nc>"]]);
});
