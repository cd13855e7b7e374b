// The special functions in formulas. catalogue.test.ts covers their derivatives and Taylor coefficients.

import { interval } from "@tightbound/interval";
import { describe, expect, it } from "vitest";
import { faultOf, specialVectors } from "../../../tooling/testing/special-vectors.ts";
import { compile } from "../src/index.ts";
import { boxBackEnds, narrowingMachines, pointBackEnds } from "./support/back-ends.ts";

const isExtreme = ({ args }) => args.length > 1 && args.some((x) => Math.abs(Math.log10(Math.abs(x))) > 4);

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
