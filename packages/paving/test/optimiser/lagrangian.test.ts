import fc from "fast-check";
import { expect, it } from "vitest";
import { encloses, fromDecimal } from "../../../../tooling/testing/rational.ts";
import { minimize } from "../../src/index.ts";
import { lagrangianOf } from "../../src/searches/optimiser/lagrangian.ts";
import { Problem } from "../../src/searches/optimiser/problem.ts";

const HOLDS = { "<=": (g) => g <= 0, "<": (g) => g < 0, ">=": (g) => g >= 0, "=": (g) => g === 0 };
const small = fc.integer({ min: -3, max: 3 });
const operator = fc.constantFrom(...Object.keys(HOLDS));

it("keeps the Lagrangian at or below the objective at feasible points, whatever the guesses", () => {
  let feasible = 0;
  const property = fc.property(
    operator,
    operator,
    fc.constantFrom("and", "or"),
    small,
    small,
    (first, second, join, a, b) => {
      const subjectTo = `x + y - 1 ${first} 0 ${join} x^2 - y ${second} 0`;
      const problem = new Problem("x*y", { x: "[-2,2]", y: "[-2,2]" }, { subjectTo }, 1);
      const lagrangian = lagrangianOf(problem, Float64Array.of(0, a, b));
      for (let x = -2; x <= 2; x++) {
        for (let y = -2; y <= 2; y++) {
          const truths = [HOLDS[first](x + y - 1), HOLDS[second](x * x - y)];
          if (join === "and" ? truths.includes(false) : !truths.includes(true)) continue;
          feasible++;
          expect(lagrangian.enclose({ x, y }).hi).toBeLessThanOrEqual(x * y);
        }
      }
    },
  );
  fc.assert(property, { numRuns: 40 });
  expect(feasible).toBeGreaterThan(200);
});

// The values are m·λ − ln Σ exp(λ·wₖ), where λ gives the weights exp(λ·wₖ) the mean m. By mpmath.
it.each([
  [6, 1, 1.05, "-0.2010162743959409018438463"],
  [12, 1, 1.5, "-0.9547693704240006097531215"],
  [20, 2, 50, "-2.619625330373474212993541"],
])("finds the greatest entropy of %i outcomes, some of them very unlikely", (count, power, mean, value) => {
  const names = Array.from({ length: count }, (_, k) => `p${k + 1}`);
  const sum = (term) => names.map(term).join(" + ");
  const { status, minimum } = minimize(
    sum((p) => `${p}*log(${p})`),
    Object.fromEntries(names.map((p) => [p, "[0,1]"])),
    {
      subjectTo: [`${sum((p) => p)} = 1`, `${sum((p, k) => `${(k + 1) ** power}*${p}`)} = ${mean}`],
      maxSteps: 1500,
    },
  );
  expect(status).toBe("complete");
  expect(encloses(minimum, fromDecimal(value))).toBe(true);
});

it("bounds the minimum of a separable problem whose Lagrangian leaves a gap", () => {
  // Concave terms are least at a vertex: three unknowns at 1, one at 1/2, and the rest at 0.
  const names = Array.from({ length: 8 }, (_, k) => `x${k}`);
  const { status, minimum } = minimize(
    names.map((x) => `${x} - ${x}^2`).join(" + "),
    Object.fromEntries(names.map((x) => [x, "[0,1]"])),
    { subjectTo: `${names.join(" + ")} = 3.5`, maxSteps: 300 },
  );
  expect(status).toBe("stopped");
  expect(minimum.lo).toBeLessThanOrEqual(0.25);
  expect(minimum.hi).toBeGreaterThanOrEqual(0.25);
});
