import fc from "fast-check";
import { expect, it } from "vitest";
import { R } from "../../../tooling/testing/formulas/index.ts";
import { runs } from "../../../tooling/testing/soak.ts";

/**
 * A property test that cannot pass by checking nothing. The body calls `saw(kind)` when a case is of use, and
 * `useful` gives the least share of the cases that must be of each kind. Keep those five standard deviations
 * below what is usual, so that no seed fails by chance.
 */
export function check(name, { cases, useful }, inputs, body) {
  it(name, () => {
    const parameters = runs(cases);
    const counts = Object.fromEntries(Object.keys(useful).map((kind) => [kind, 0]));
    const property = fc.property(fc.record(inputs, { noNullPrototype: true }), (input) => {
      const seen = new Set();
      body(input, (kind) => seen.add(kind));
      for (const kind of Object.keys(useful)) if (seen.has(kind)) counts[kind]++;
    });
    fc.assert(property, { ...parameters, includeErrorInReport: true });
    for (const [kind, share] of Object.entries(useful))
      expect(counts[kind] / parameters.numRuns, `the share of cases with "${kind}"`).toBeGreaterThanOrEqual(
        share,
      );
  });
}

function readable(_, value) {
  if (typeof value === "number" && !Number.isFinite(value)) return String(value);
  if (value instanceof Float64Array) return [...value];
  if (typeof value?.num === "bigint") return readable(_, R.real(value));
  if (typeof value?.lo?.num !== "bigint") return value;
  const { lo, hi } = R.doublesAround(value);
  return lo === hi ? lo : `between ${lo} and ${hi}`;
}

/** Fails unless the claim is true, and shows the evidence. */
export function insist(isTrue, claim, evidence) {
  if (!isTrue) throw new Error(`It is false that ${claim}: ${JSON.stringify(evidence, readable)}`);
}

/** Whether the oracle gave a number. */
export const isNumber = (value) => typeof value === "object";

/** Any of the choices, equally often. It shrinks to the first. */
export const oneOf = (...choices) => fc.noBias(fc.constantFrom(...choices));
