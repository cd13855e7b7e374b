import { compile } from "@tightbound/expr-compiler";
import fc from "fast-check";
import { expect, test } from "vitest";
import { compare, div, fromDecimal, fromDouble, mul, sub } from "../../../tooling/testing/rational.ts";
import { coverGraph } from "../src/internal/index.ts";

const edges = Array.from({ length: 97 }, (_, at) => at / 8 - 6);
const coverOf = (source) =>
  coverGraph({ formula: compile(source), axis: "x", parameters: {} }, edges, () => 0.01);
const place = fc.integer({ min: -5999, max: 5999 }).map((n) => n / 1000);

test("the exact graph lies in the boxes, and no continuous box holds the pole", () => {
  fc.assert(
    fc.property(
      place,
      fc.array(fc.double({ min: -6, max: 6, noNaN: true }), { minLength: 20 }),
      (pole, xs) => {
        const { sharp, loose, breaks } = coverOf(`x*x / (x - (${pole}))`);
        const exactPole = fromDecimal(String(pole));
        const holds = ({ lo, hi }, exact) =>
          (lo === -Infinity || compare(fromDouble(lo), exact) <= 0) &&
          (hi === Infinity || compare(fromDouble(hi), exact) >= 0);
        expect([...sharp, ...loose].filter(({ x }) => holds(x, exactPole))).toEqual([]);
        for (const x of [...xs, pole + 1e-9]) {
          const exactX = fromDouble(x);
          if (compare(exactX, exactPole) === 0) continue;
          const y = div(mul(exactX, exactX), sub(exactX, exactPole));
          const over = [...sharp, ...loose, ...breaks].filter((box) => box.x.lo <= x && x <= box.x.hi);
          expect(over.some((box) => holds(box.y, y))).toBe(true);
        }
      },
    ),
    { numRuns: 20 },
  );
});
