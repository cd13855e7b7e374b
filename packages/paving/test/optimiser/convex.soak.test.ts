import fc from "fast-check";
import { expect, it } from "vitest";
import { encloses, fromDecimal } from "../../../../tooling/testing/rational.ts";
import { runs } from "../../../../tooling/testing/soak.ts";
import { minimize } from "../../src/index.ts";
import { ConvexBound } from "../../src/searches/optimiser/convex-bound.ts";
import { Curvature } from "../../src/searches/optimiser/curvature.ts";
import { Incumbent } from "../../src/searches/optimiser/incumbent.ts";
import { Problem } from "../../src/searches/optimiser/problem.ts";
import { Slopes } from "../../src/searches/optimiser/slopes.ts";

const oneOf = (...choices) => fc.noBias(fc.constantFrom(...choices));
const TERMS = {
  "x*log(x/y)": (x, y) => x * Math.log(x / y),
  "exp(x - y)": (x, y) => Math.exp(x - y),
  "sqrt(x + y)": (x, y) => Math.sqrt(x + y),
  "1/y": (_, y) => 1 / y,
  "x*y": (x, y) => x * y,
  "(x - 1)^2": (x) => (x - 1) ** 2,
  y: (_, y) => y,
};
const sums = fc.array(fc.tuple(oneOf(1, 2, 1, -1), oneOf(...Object.keys(TERMS))), {
  minLength: 1,
  maxLength: 3,
});
const textOf = (sum) => sum.map(([weight, term]) => `${weight}*(${term})`).join(" + ");
const sumAt = (sum, x, y) => sum.reduce((total, [weight, term]) => total + weight * TERMS[term](x, y), 0);
const GRID = Array.from({ length: 29 }, (_, k) => 0.25 + k / 16);

it("stays below the feasible values on a grid", () => {
  const parameters = runs(120);
  let sharp = 0;
  const property = fc.property(sums, sums, oneOf(1, -1), (objective, limited, sign) => {
    const level = sumAt(limited, 1.1, 0.9);
    const subjectTo = `${textOf(limited)} ${sign > 0 ? "<=" : ">="} ${level}`;
    const problem = new Problem(textOf(objective), { x: "[0.25, 2]", y: "[0.25, 2]" }, { subjectTo }, 1);
    const convex = ConvexBound.of(problem, new Curvature(problem));
    if (convex === undefined) return;
    const slopes = new Slopes(problem);
    slopes.update(problem.outer);
    const bound = convex.raise(problem.outer, slopes, -Infinity, 1e9, new Incumbent(problem));
    const feasible = GRID.flatMap((x) =>
      GRID.filter((y) => sign * (sumAt(limited, x, y) - level) < -1e-9).map((y) => [x, y]),
    );
    const least = Math.min(...feasible.map(([x, y]) => sumAt(objective, x, y)));
    expect(bound).toBeLessThanOrEqual(least + 1e-9);
    if (bound > least - 0.1) sharp++;
  });
  fc.assert(property, parameters);
  expect(sharp / parameters.numRuns).toBeGreaterThan(0.2);
});

const AMOUNTS = Array.from({ length: 9 }, (_, k) => `n${k + 1}`);
const total = (term) => AMOUNTS.map(term).join(" + ");

// The shares k/45 have the least divergence, 0, and then t is the lowest amount that the constraint allows.
it.each([
  ["convex terms", total((n, k) => `${n}*(log(${n}/t) - log(${k + 1}/45))`)],
  ["one concave term", `${total((n, k) => `${n}*(log(${n}) - log(${k + 1}/45))`)} - t*log(t)`],
])("settles the energy of a mixture that is written with %s", (_, energy) => {
  const domain = Object.fromEntries([...AMOUNTS, "t"].map((name) => [name, "[0.001, 50]"]));
  const options = { subjectTo: [`${total((n) => n)} = t`, "t >= 2"], tolerance: 1e-5, maxSteps: 1000 };
  const { status, minimum } = minimize(`${energy} + 0.3*t`, domain, options);
  expect([status, encloses(minimum, fromDecimal("0.6"))]).toEqual(["complete", true]);
});

it("fits by least absolute errors, where slopes across the kinks say little", () => {
  // Each of the sums is measured as 0.1, 0.3 and 0.8. The medians leave 0.7 each.
  const sums = ["a + b", "b + c", "c + d", "d + f", "f + a"];
  const errors = sums.flatMap((sum) => [0.1, 0.3, 0.8].map((value) => `abs(${sum} - ${value})`));
  const { status, minimum } = minimize(errors.join(" + "), {}, { maxSteps: 3000 });
  expect([status, encloses(minimum, fromDecimal("3.5"))]).toEqual(["complete", true]);
});

it.each([
  ["0.004", "0.12"],
  ["32000", "4800"],
])("finds the open box of volume %s with the least surface, without ranges", (volume, surface) => {
  const subjectTo = [`a*b*c = ${volume}`, "a > 0", "b > 0", "c > 0"];
  const { status, minimum } = minimize("2*(a*b + b*c + a*c) - a*b", {}, { subjectTo, maxSteps: 5000 });
  expect([status, encloses(minimum, fromDecimal(surface))]).toEqual(["complete", true]);
});
