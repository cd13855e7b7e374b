import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { atanTable, circularTables, expTable, logTable } from "../../src/elementary/kernels/tables.ts";

it("makes each table of the kernels as MPFR does, to the bit", () => {
  const [sin, cos] = circularTables().map((table) => [...table]);
  const made = { exp: [...expTable()], log: [...logTable()], sin, cos, atan: [...atanTable()] };
  expect(made).toEqual(JSON.parse(readFileSync(new URL("../vectors/tables.json", import.meta.url), "utf8")));
});
