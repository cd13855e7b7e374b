import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import {
  makeAtanTable,
  makeCircularTables,
  makeExpTable,
  makeLogTable,
} from "../../src/elementary/kernels/tables.ts";

it("makes each table of the kernels as MPFR does, to the bit", () => {
  const [sin, cos] = makeCircularTables();
  const made = { exp: makeExpTable(), log: makeLogTable(), sin, cos, atan: makeAtanTable() };
  expect(made).toEqual(JSON.parse(readFileSync(new URL("../vectors/tables.json", import.meta.url), "utf8")));
});
