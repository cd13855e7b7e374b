import { add, intersection, isEmpty, mul, sub, wid } from "@tightbound/interval";
import fc from "fast-check";
import { expect, it } from "vitest";
import { runs } from "../../../tooling/testing/soak.ts";
import { compile } from "../src/index.ts";
import { collectTerms, exactEnd, fractionText, withoutConvexTerms } from "../src/internal/index.ts";

const oneOf = (...choices) => fc.noBias(fc.constantFrom(...choices));
const variables = ["x", "y", "p"];
const leaves = oneOf("x", "y", "x", "y", "x - y", "2 - x", "-x", "0.3*x + y", "p", "0.7", "-2");
const forms = oneOf(
  ...[
    "A + B",
    "A - B",
    "A*B",
    "A/B",
    "-A",
    "p*A",
    "A/p",
    "2/A",
    "A^2/B",
    "max(A, B)",
    "min(A, B)",
    "hypot(A, B)",
  ],
  ...[
    "exp(A)",
    "log(A)",
    "sqrt(A)",
    "abs(A)",
    "cosh(A)",
    "A^2",
    "A^3",
    "A^4",
    "A^1.5",
    "A^0.3",
    "A^-1",
    "A^-2",
    "0.5^A",
  ],
  ...[
    "A*log(A)",
    "p*A*log(A/B)",
    "A*(1 - log(p*A))",
    "log(A*B)",
    "log(exp(A) + p*exp(B))",
    "sqrt(A^2 + B^2 + p)",
  ],
);
const nested = (parts) =>
  fc
    .tuple(forms, parts, parts)
    .map(([form, a, b]) => form.replaceAll("A", `(${a})`).replaceAll("B", `(${b})`));
const formulas = nested(fc.oneof(leaves, nested(leaves)));

/** Points of the box on a grid of doubles, so that their midpoints are exact. The parameter p is one of them. */
const side = oneOf([0, 3], [0.5, 2], [-2, 2], [-3, -0.5]);
const boxes = fc.tuple(side, side, side).map((sides) => Float64Array.from(sides.flat()));
const shares = fc.array(fc.nat(16), { minLength: 24, maxLength: 24 }).map((all) => all.map((k) => k / 16));
const pointAt = (box, share, k) =>
  variables.map((_, axis) => box[2 * axis] + share[3 * k + axis] * (box[2 * axis + 1] - box[2 * axis]));

it("leaves out only terms that are convex, on a convex domain", () => {
  const parameters = runs(1500);
  let useful = 0;
  const property = fc.property(formulas, boxes, shares, (text, box, share) => {
    const formula = compile([text], { variables });
    const rests = withoutConvexTerms(formula, box, 2);
    if (rests === undefined) return;
    useful++;
    for (let k = 0; k < 8; k += 2) {
      const a = pointAt(box, share, k);
      const b = pointAt(box, share, k + 1).with(2, a[2]);
      const points = [a, b, a.map((x, axis) => (x + b[axis]) / 2)];
      const values = points.map((point) => formula.inspect(point)[0]);
      if (!values[0].defined || !values[1].defined) continue;
      for (const [entry, sign] of [1, -1].entries()) {
        const left = points.map((point) => rests.enclose(point)[entry]);
        if (left.some(isEmpty)) continue;
        const [first, second, middle] = values.map(({ enclosure }, j) => sub(mul(sign, enclosure), left[j]));
        expect(isEmpty(middle)).toBe(false);
        expect(2 * middle.lo).toBeLessThanOrEqual(add(first, second).hi);
      }
    }
  });
  fc.assert(property, parameters);
  expect(useful / parameters.numRuns).toBeGreaterThan(0.1);
});

it("collects terms without changing a value", () => {
  const parameters = runs(300);
  let sharp = 0;
  const property = fc.property(formulas, formulas, boxes, shares, (first, second, box, share) => {
    const formula = compile(`x*(${first}) + (${second}) - 0.1*(${first})*y`, { variables });
    const point = pointAt(box, share, 0);
    const { enclosure, defined } = formula.inspect(point);
    if (!defined) return;
    const collected = collectTerms(formula, box).enclose(point);
    expect(isEmpty(intersection(enclosure, collected))).toBe(false);
    if (wid(collected) < 1e-9) sharp++;
  });
  fc.assert(property, parameters);
  expect(sharp / parameters.numRuns).toBeGreaterThan(0.15);
});

it("cancels the parts of logarithms", () => {
  const formula = compile("3*x*log(x/(x + y)) + (3*x + y)*log(x + y) - 3*x*log(x)");
  const { lo, hi } = collectTerms(formula, Float64Array.of(1, 2, 1, 2)).enclose(["[1, 2]", "[1, 2]"]);
  expect([lo, hi]).toEqual([expect.closeTo(Math.log(2), 12), expect.closeTo(2 * Math.log(4), 12)]);
});

it.each([
  ["[0.1, 1/3]", "1/10", "1/3"],
  ["1.5±0.1", "7/5", "8/5"],
  ["2*0.3", "3/5", "3/5"],
  [["-0.7", 0.5], "-7/10", "1/2"],
  ["[0.1, pi]", "1/10", undefined],
  ["[-inf, 2*0.1]", undefined, "1/5"],
  ["0.1*[1, 2]", undefined, undefined],
])("finds the exact ends of %s", (range, ...ends) => {
  expect([0, 1].map((end) => exactEnd(range, end)).map((end) => end && fractionText(end))).toEqual(ends);
});
