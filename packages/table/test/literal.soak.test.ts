// A matrix literal gives the numbers that were written, and other text ends with a result or one of our errors.
import { TightboundError } from "@tightbound/interval";
import fc from "fast-check";
import { expect, test } from "vitest";
import { runs } from "../../../tooling/testing/soak.ts";
import { readLiteral } from "../src/index.ts";

const STYLES = [
  (rows) => JSON.stringify(rows),
  (rows) => JSON.stringify(rows, null, 2),
  (rows) => `{${rows.map((row) => `{${row.join(", ")}}`).join(", ")}}`,
  (rows) => `[${rows.map((row) => `[ ${row.join(".  ")}.]`).join("\n ")}]`,
  (rows) => `A = [${rows.map((row) => row.join(",")).join(";")}];`,
  (rows) => rows.map((row) => row.join(" ")).join("; "),
];

test("each style gives the numbers that were written", async () => {
  const entry = fc.oneof(fc.nat(3), fc.integer({ min: -999, max: 999 }), fc.integer());
  const square = (n) =>
    fc.array(fc.array(entry, { minLength: n, maxLength: n }), { minLength: n, maxLength: n });
  const property = fc.asyncProperty(
    fc.integer({ min: 2, max: 6 }).chain(square),
    fc.constantFrom(...STYLES),
    async (rows, style) => {
      const matrix = await readLiteral(style(rows), {});
      expect(matrix.rows.map(({ planes }) => Array.from(planes[0], (x) => x + 0))).toEqual(rows);
    },
  );
  await fc.assert(property, runs(200));
});

test("scraps of literals end with a matrix, a table or one of our errors", async () => {
  const scrap = fc.constantFrom(..."[[]]{}(),;|='\"% \n-+.12ij", "[,1]", "array(", "1.0e+03 *\n", "...");
  const role = fc.constantFrom({}, { order: 2 }, { isAugmented: true }, { hasDecimalCommas: true });
  const property = fc.asyncProperty(
    fc.array(scrap, { maxLength: 14 }),
    fc.boolean(),
    role,
    async (scraps, isWrapped, options) => {
      const text = isWrapped ? `[${scraps.join("")}]` : scraps.join("");
      await readLiteral(text, options).catch((error) => expect(error).toBeInstanceOf(TightboundError));
    },
  );
  await fc.assert(property, runs(1500));
});
