import { expect, it } from "vitest";
import { call, hasMeaning, valueAt, variable } from "../../tooling/testing/formulas/index.ts";
import * as Q from "../../tooling/testing/rational.ts";
import { specialVectors, truthOf } from "../../tooling/testing/special-vectors.ts";

const isModest = (x) => Math.abs(x) < 30 && Math.abs(x) > 1e-3;

it.each([...specialVectors()].filter(([name]) => hasMeaning(name)))(
  "the oracle agrees with mpmath on %s",
  (name, vectors) => {
    let sure = 0;
    for (const { args, digits } of vectors.filter((vector) => vector.args.every(isModest)).slice(-8)) {
      const found = valueAt(
        call(name, ...args.map((_, k) => variable(`v${k}`))),
        Object.fromEntries(args.map((x, k) => [`v${k}`, x])),
      );
      if (found === "unsure") continue;
      const [least, most] = truthOf(digits);
      expect(Q.compare(found.lo, most) <= 0 && Q.compare(found.hi, least) >= 0, `at ${args}`).toBe(true);
      const allowed = Q.mul(Q.add(Q.abs(most), Q.ratio(1n)), Q.fromDecimal("1e-25"));
      sure += Q.compare(Q.sub(found.hi, found.lo), allowed) < 0;
    }
    expect(sure).toBeGreaterThan(1);
  },
);
