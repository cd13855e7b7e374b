// The special functions in formulas. catalogue.test.ts covers their derivatives and Taylor coefficients.

import { convexHull, interval, isMember } from "@tightbound/interval";
import { describe, expect, it } from "vitest";
import { faultOf, specialVectors } from "../../../tooling/testing/special-vectors.ts";
import { compile, derivative } from "../src/index.ts";
import { boxBackEnds, narrowingMachines, pointBackEnds } from "./support/back-ends.ts";

const isExtreme = ({ args }) => args.length > 1 && args.some((x) => Math.abs(Math.log10(Math.abs(x))) > 4);

// At 100 bits, the extrema of a box with huge ends take too long.
const inDoubles = boxBackEnds.filter(({ name }) => name !== "100 bits");

describe.each([...specialVectors()])("%s", (name, all) => {
  // Extreme parameters take milliseconds each, and the library's own tests have them all.
  const vectors = all.filter((vector) => !isExtreme(vector));
  const variables = ["a", "b", "c"].slice(0, vectors[0].args.length);
  const text = `${name}(${variables})`;

  it.each(boxBackEnds)("holds mpmath's values within 4 ulps: $name", ({ prepare }) => {
    const found = prepare(text, { variables })(vectors.map(({ args }) => args.map((x) => interval(x))));
    expect(vectors.flatMap((vector, row) => faultOf(found[row].enclosure, vector))).toEqual([]);
    expect(vectors.filter((_, row) => !found[row].defined)).toEqual([]);
  });

  it.each(inDoubles)("holds them all over the box between two of them: $name", ({ prepare }) => {
    const stride = Math.ceil(vectors.length / 12);
    const boxes = vectors
      .filter((_, row) => row % stride === 0)
      .map(({ args }, k) => {
        const other = vectors[(k * stride + 1 + 5 * (k % 3)) % vectors.length].args;
        return args.map((x, side) => convexHull(x, other[side]));
      });
    const missed = prepare(text, { variables })(boxes).flatMap(({ enclosure }, row) =>
      vectors
        .filter(({ args }) => args.every((x, side) => isMember(x, boxes[row][side])))
        .flatMap((vector) => faultOf(enclosure, vector, Infinity)),
    );
    expect(missed).toEqual([]);
  });

  it.each(pointBackEnds)("is within 3 ulps of them in floating point: $name", ({ prepare }) => {
    const found = prepare(text, { variables })(vectors.map(({ args }) => args));
    const isNear = (value, truth) =>
      value === truth || Math.abs(value - truth) <= 3 * Math.max(2 ** -52 * Math.abs(truth), 2 ** -1074);
    expect(vectors.filter(({ digits }, row) => !isNear(found[row], Number(digits)))).toEqual([]);
  });
});

describe.each(Object.entries(narrowingMachines))("the %s narrowing machine", (_, create) => {
  it.each(["erf", "erfc", "normcdf"])("inverts %s, closely wherever that is well conditioned", (name) => {
    const f = compile(`${name}(x)`);
    const narrower = create(f);
    for (const x of [
      0,
      ...specialVectors()
        .get(name)
        .map(({ args }) => args[0]),
    ]) {
      const { lo, hi } = f.enclose([x]);
      const box = Float64Array.of(-Infinity, Infinity);
      expect(narrower.narrow(0, box, lo, hi) && box[0] <= x && x <= box[1], `at ${x}`).toBe(true);
      if (Math.abs(x) < 3 || (hi > 1e-200 && hi < 0.5 && lo > 0))
        expect(box[1] - box[0], `at ${x}`).toBeLessThan(1e-9);
    }
  });
});

it.each([
  "chi2.cdf(x, 3)",
  "beta.cdf(x, 2, 3)",
  "ibeta(2, 3, max(x, 1)) - 1",
  "binomial(5, max(x, 7))",
  "beta(-0.5, max(x, 0.5))",
])("keeps the slope of a branch in which %s rests at 0", (text) => {
  const { lo, hi } = derivative(`max(x + ${text}, -x - 3)`).enclose([interval(-2, -1)]);
  expect([lo <= -1, hi >= 1]).toEqual([true, true]);
});

it("holds the slope of a binomial coefficient at a zero, and gives no floating-point guess", () => {
  const slope = derivative("binomial(5, k)");
  expect(isMember(1 / 42, slope.enclose([7]))).toBe(true);
  expect(() => slope.evaluate([7])).toThrow("derivative");
});
