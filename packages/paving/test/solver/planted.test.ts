import fc from "fast-check";
import { expect, it } from "vitest";
import { DECIMALS, formulas, textOf } from "../../../../tooling/testing/formulas/index.ts";
import { encloses, ratio } from "../../../../tooling/testing/rational.ts";
import { solve } from "../../src/index.ts";

const NAMES = ["x", "y", "z"];
const holds = ({ box }, point) => point.every((value, axis) => encloses(box[NAMES[axis]], value));

const term = formulas({
  variables: NAMES,
  only: ["sin", "cos", "atan", "abs", "hypot", "max"],
  exponents: ["2", "3"],
  numbers: DECIMALS,
}).map(textOf);

it("never loses a planted solution, whether it ends or is stopped", () => {
  const numerators = fc.array(fc.integer({ min: -28, max: 28 }), { minLength: 1, maxLength: 3 });
  const range = fc.constantFrom("[-4, 4]", "[-4, 1e6]", "[-inf, inf]");
  fc.assert(
    fc.property(
      numerators,
      fc.array(term, { minLength: 1, maxLength: 3 }),
      range,
      fc.nat(400),
      (planted, terms, side, maxSteps) => {
        const fill = (text, values) =>
          text.replace(/\b[xyz]\b/g, (name) => values[NAMES.indexOf(name) % planted.length]);
        const sevenths = planted.map((n) => `(${n}/7)`);
        const equations = terms.map((text) => `${fill(text, NAMES)} = ${fill(text, sevenths)}`);
        const domain = Object.fromEntries(planted.map((_, axis) => [NAMES[axis], side]));
        const point = planted.map((n) => ratio(BigInt(n), 7n));
        const around = solve(equations, domain, { maxSteps }).solutions.filter((each) => holds(each, point));
        expect(around.length).toBeGreaterThan(0);
        expect(around.filter(({ unique }) => unique).length).toBeLessThan(2);
      },
    ),
    { numRuns: 200 },
  );
});

/** The product of (7t − n) over the numerators, expanded. */
function expanded(numerators, t) {
  let coefficients = [1n];
  for (const n of numerators)
    coefficients = [...coefficients, 0n].map((c, k) => 7n * (coefficients[k - 1] ?? 0n) - BigInt(n) * c);
  return coefficients.map((c, k) => `(${c})*(${t})^${k}`).join(" + ");
}

it("proves exactly the roots of systems whose roots are all known", () => {
  const roots = fc.uniqueArray(fc.integer({ min: -20, max: 20 }), { minLength: 1, maxLength: 3 });
  const shear = fc.integer({ min: -2, max: 2 });
  fc.assert(
    fc.property(roots, roots, shear, shear, (us, vs, a, b) => {
      // u = x + a·y and v = y + b·u, which has an inverse in integers.
      const equations = [expanded(us, `x + ${a}*y`), expanded(vs, `y + ${b}*(x + ${a}*y)`)];
      const { status, solutions } = solve(equations, { x: "[-30, 30]", y: "[-30, 30]" });
      expect([status, solutions.length]).toEqual(["complete", us.length * vs.length]);
      for (const u of us) {
        for (const v of vs) {
          const point = [u - a * (v - b * u), v - b * u].map((n) => ratio(BigInt(n), 7n));
          expect(solutions.filter((each) => each.unique && holds(each, point))).toHaveLength(1);
        }
      }
    }),
    { numRuns: 40 },
  );
});

it("calls no multiple root unique, and no two roots one", () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -4, max: 4 }), { minLength: 1, maxLength: 7 }), (roots) => {
      const { solutions } = solve(expanded(roots, "x"), {}, { maxSteps: 20_000 });
      const distinct = [...new Set(roots)].sort((a, b) => a - b);
      expect(solutions.map(({ unique }) => unique)).toEqual(
        distinct.map((n) => roots.indexOf(n) === roots.lastIndexOf(n)),
      );
      for (const [k, n] of distinct.entries()) expect(holds(solutions[k], [ratio(BigInt(n), 7n)])).toBe(true);
    }),
    { numRuns: 60 },
  );
});
