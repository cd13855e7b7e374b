import { readFileSync } from "node:fs";
import { interval, isMember, parseInterval, subset, wid } from "@tightbound/interval";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { exactValue, rationalFormulas, textOf } from "../../../../tooling/testing/formulas/index.ts";
import * as Q from "../../../../tooling/testing/rational.ts";
import {
  compile,
  concatenate,
  derivative,
  encloseCentered,
  enclosePrecise,
  encloseToDigits,
  entry,
  gradient,
  hessian,
} from "../../src/index.ts";

const XY = { variables: ["x", "y"] };

// More variables than forward mode takes, so that branches meet the reverse sweep too.
const MANY = { variables: ["x", "y", ..."abcdfghij"] };
const padded = (point) => [...point, ...new Array(9).fill(0)];

const vectors = readFileSync(new URL("../vectors/derivatives.tsv", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .map((line) => line.split("\t"));

describe("against mpmath", () => {
  it.each([...new Set(vectors.map(([formula]) => formula))])("%s on every back end", (text) => {
    const f = compile(text, XY);
    const second = hessian(f);
    const all = concatenate([
      derivative(f, "x"),
      entry(gradient(f), 1),
      entry(second, 0, 0),
      entry(second, 0, 1),
      entry(second, 1, 1),
    ]);
    for (const [, x, y, ...expected] of vectors.filter(([formula]) => formula === text)) {
      const point = [Number(x), Number(y)];
      const columns = point.map((value) => [value]);
      const floats = [
        all.evaluate(point),
        all.toFunction()(...point),
        all.evaluateMany(columns).map(([value]) => value),
      ];
      const batch = all.inspectMany(columns);
      const precise = enclosePrecise(all, point, { precision: 80 });
      for (const [k, { enclosure, continuous }] of all.inspect(point).entries()) {
        const truth = Q.fromDecimal(expected[k]);
        const size = Math.max(1, Math.abs(Number(expected[k])));
        for (const values of floats)
          expect(Math.abs(values[k] - Number(expected[k]))).toBeLessThan(1e-12 * size);
        for (const bounds of [enclosure, interval(batch[k].lo[0], batch[k].hi[0])]) {
          // A derivative that is exactly a double may have more digits than the vectors keep.
          expect(Q.encloses(bounds, truth) || isMember(Number(expected[k]), bounds)).toBe(true);
          expect(wid(bounds)).toBeLessThan(1e-11 * size);
        }
        expect([continuous, batch[k].continuous[0], precise[k].continuous]).toEqual([true, 1, true]);
      }
      if (Number(expected[0]) === 0) continue;
      const digits = encloseToDigits(entry(all, 0), point, { digits: 38 });
      const error = Q.abs(Q.sub(Q.div(Q.fromDecimal(digits.lo), Q.fromDecimal(expected[0])), Q.ratio(1n)));
      expect(Q.compare(error, 1e-36)).toBe(-1);
    }
  });
});

const coordinate = fc.integer({ min: -24, max: 24 }).map((k) => k / 8);
const side = fc
  .tuple(coordinate, fc.constantFrom(0, 0.0625, 0.25, 1, 3))
  .map(([lo, width]) => interval(lo, lo + width));
const share = fc.constantFrom(0, 0.125, 0.375, 0.5, 0.8125, 1);
const inside = ({ lo, hi }, t) => lo + t * (hi - lo);
const trial = fc.tuple(rationalFormulas, fc.tuple(side, side), fc.tuple(share, share), share);

describe("against exact fractions", () => {
  it("encloses every slope where the derivative is defined, or the formula is continuous", () => {
    let slopes = 0;
    fc.assert(
      fc.property(trial, ([tree, box, shares, otherShare]) => {
        const f = compile(textOf(tree), XY);
        const batch = gradient(f).inspectMany(box);
        const modes = [
          gradient(f).inspect(box),
          gradient(compile(f.source, MANY)).inspect(padded(box)),
          XY.variables.map((name) => derivative(f, name).inspect(box)),
          batch.map(({ lo, hi, defined }) => ({
            enclosure: { lo: lo[0], hi: hi[0] },
            defined: defined[0] === 1,
          })),
        ];
        const from = box.map((x, axis) => inside(x, shares[axis]));
        for (const axis of [0, 1]) {
          const to = from.with(axis, inside(box[axis], otherShare));
          const [start, end] = [exactValue(tree, from), exactValue(tree, to)];
          for (const { enclosure, defined } of modes.map((mode) => mode[axis])) {
            if (!defined && !f.inspect(box).continuous) continue;
            expect(start && end).toBeDefined();
            if (to[axis] === from[axis]) continue;
            slopes++;
            expect(Q.encloses(enclosure, Q.div(Q.sub(end, start), Q.fromDouble(to[axis] - from[axis])))).toBe(
              true,
            );
          }
        }
      }),
      { numRuns: 1200 },
    );
    expect(slopes).toBeGreaterThan(2000);
  });

  it("encloses every second difference where the Hessian is defined", () => {
    let differences = 0;
    fc.assert(
      fc.property(trial, ([tree, box]) => {
        const at = (s, t) => exactValue(tree, [inside(box[0], s), inside(box[1], t)]);
        const [h, k] = box.map((x) => Q.fromDouble(wid(x) / 2));
        const cases = [
          [0, 0, () => Q.add(Q.sub(at(0, 0), at(0.5, 0)), Q.sub(at(1, 0), at(0.5, 0))), Q.mul(h, h)],
          [1, 1, () => Q.add(Q.sub(at(1, 0), at(1, 0.5)), Q.sub(at(1, 1), at(1, 0.5))), Q.mul(k, k)],
          [0, 1, () => Q.sub(Q.sub(at(0.5, 0.5), at(0, 0.5)), Q.sub(at(0.5, 0), at(0, 0))), Q.mul(h, k)],
        ];
        const modes = [
          hessian(compile(textOf(tree), XY)).inspect(box),
          hessian(compile(textOf(tree), MANY)).inspect(padded(box)),
        ];
        for (const matrix of modes) {
          for (const [i, j, difference, area] of cases) {
            if (!matrix[i][j].defined || area.num === 0n) continue;
            differences++;
            expect(Q.encloses(matrix[i][j].enclosure, Q.div(difference(), area))).toBe(true);
          }
        }
      }),
      { numRuns: 500 },
    );
    expect(differences).toBeGreaterThan(500);
  });

  it("loses no value in the centred form", () => {
    fc.assert(
      fc.property(trial, ([tree, box, shares]) => {
        const f = compile(textOf(tree), XY);
        const value = exactValue(
          tree,
          box.map((x, axis) => inside(x, shares[axis])),
        );
        expect(subset(encloseCentered(f, box), f.enclose(box))).toBe(true);
        if (value !== undefined)
          expect(Q.encloses(encloseCentered(f, box, { intersect: false }), value)).toBe(true);
      }),
      { numRuns: 600 },
    );
  });
});

it("has a centred form whose excess shrinks with the square of the width", () => {
  // The true range of x − x² over ½ ± r is [¼ − r², ¼].
  const f = compile(["x - x^2", "floor(x)"]);
  for (const r of [1e-2, 1e-4])
    expect(wid(encloseCentered(f, [interval(0.5 - r, 0.5 + r)])[0])).toBeLessThan(4.1 * r * r);
  expect(encloseCentered(f, { x: "[0.5, 1.5]" }, { intersect: false })[1]).toEqual(parseInterval("[0, 1]"));
});
