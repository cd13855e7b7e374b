import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as Q from "../../../../tooling/testing/rational.ts";
import { solve } from "../../src/index.ts";
import roots from "../fixtures/roots.json";

/** The bounds hold the truth, and are less than a unit of the last digit apart. */
function expectDigits({ lo, hi }, truth, digits) {
  const [low, high] = [Q.fromDecimal(lo), Q.fromDecimal(hi)];
  expect([Q.compare(low, truth) <= 0, Q.compare(high, truth) >= 0]).toEqual([true, true]);
  const width = Q.mul(Q.sub(high, low), Q.ratio(10n ** BigInt(digits)));
  expect(Q.compare(width, Q.abs(truth))).toBeLessThanOrEqual(0);
}

const only = (...problem) => {
  const { solutions } = solve(...problem);
  expect(solutions.map(({ unique }) => unique)).toEqual([true]);
  return solutions[0];
};

describe("digits", () => {
  it.each(roots)("of $constraints agree with mpmath", ({ constraints, domain, root }) => {
    for (const digits of [3, 50, 300]) {
      const solution = only(constraints, domain, { digits });
      expect([Object.keys(solution.digits), solution.shortfall]).toEqual([Object.keys(root), undefined]);
      for (const [name, text] of Object.entries(root))
        expectDigits(solution.digits[name], Q.fromDecimal(text), digits);
    }
  });

  it("are rounded correctly in C-XSC's example", () => {
    const { digits } = only("sqrt(x)+(x+1)*cos(x)", { x: [2, 3] }, { digits: 50 });
    expect(digits.x.value).toBe("2.0590452534151437886806361553432545226230838979102");
  });

  it("find planted fractions that are too long to guess", () => {
    const whole = fc.bigInt(10n ** 20n, 10n ** 21n);
    const property = fc.property(whole, whole, whole, fc.integer({ min: 1, max: 200 }), (p, q, r, digits) => {
      const domain = { x: "[0.05, 20]", y: "[0.05, 20]", a: `${p}/${q}`, b: `${r}/${q}` };
      const found = only(["x^3 + y = a^3 + b", "y^3 - x = b^3 - a"], domain, { digits }).digits;
      expectDigits(found.x, Q.ratio(p, q), digits);
      expectDigits(found.y, Q.ratio(r, q), digits);
    });
    fc.assert(property, { numRuns: 15 });
  });

  it("come for the ill-conditioned roots of an expanded polynomial", () => {
    const planted = Array.from({ length: 20 }, (_, k) =>
      Q.ratio(BigInt(k + 1) * 10_000_019n + 1n, 10_000_019n),
    );
    let coefficients = [Q.ratio(1n)];
    for (const root of planted)
      coefficients = [Q.ratio(0n), ...coefficients].map((c, k) =>
        Q.reduce(Q.sub(c, Q.mul(root, coefficients[k] ?? Q.ratio(0n)))),
      );
    const text = coefficients.map(({ num, den }, k) => `(${num}/${den})*x^${k}`).join("+");
    const { solutions } = solve(text, { x: [14.5, 15.5] }, { digits: 60 });
    expect(solutions).toHaveLength(1);
    for (const [k, { digits }] of solutions.entries()) expectDigits(digits.x, planted[14 + k], 60);
  });

  it("come for a root below the doubles, and for exact ones", () => {
    expect(only("exp(x) = 1 + 1e-400", {}, { digits: 5 }).digits.x.value).toBe("1.0000e-400");
    expect(only("3*x = 1", {}, { digits: 5 }).digits.x.value).toBe("0.33333");
    expect(only("x = 0.125", {}, { digits: 2 }).digits.x).toEqual({
      lo: "0.125",
      hi: "0.125",
      value: "0.12",
    });
  });

  it("tell a proved 0 from a possible one", () => {
    const proved = only(["sin(x)*y + x = 0", "exp(x) + y^2 = 3"], { x: [-1, 1], y: [0, 2] }, { digits: 20 });
    expect(proved.digits.x).toEqual({ lo: "0", hi: "0", value: "0" });
    const { digits, shortfall } = only(
      ["x^2 = 2", "y^2 = 2", "z = x - y"],
      { x: [0, 2], y: [0, 2] },
      { digits: 20 },
    );
    expect([digits.z.value, shortfall]).toEqual([undefined, undefined]);
    expect(`${digits.z.lo} ${digits.z.hi}`).toMatch(/^-[\d.]+e-\d{4} [\d.]+e-\d{4}$/);
    // Here the guess of 0 is wrong.
    const near = only(["x = 1e-70*y + (y^2 - 2)", "y^2 = 2"], { y: [0, 2] }, { digits: 8 });
    expect(near.digits.x.value).toBe("1.4142136e-70");
  });

  it("are missing with a reason", () => {
    const wide = only("x^2 = [4, 9]", { x: [0, 5] }, { digits: 20 });
    expect(wide.shortfall).toBe("uncertain-input");
    expect([Number(wide.digits.x.lo) <= 2, Number(wide.digits.x.hi) >= 3]).toEqual([true, true]);
    expect(solve("(x^2 - 2)^2", { x: [0, 2] }, { digits: 20 }).solutions[0].digits).toBeUndefined();
    expect(() => solve("x = 1", {}, { digits: 0 })).toThrow("digits must be");
  });

  it("stop on a signal, with true bounds", () => {
    let looks = 0;
    const signal = {
      get aborted() {
        return ++looks > 40;
      },
    };
    const { status, reason, solutions } = solve("x^2 = 2", { x: [1, 2] }, { digits: 100_000, signal });
    expect([status, reason, solutions[0].shortfall]).toEqual(["stopped", "aborted", "aborted"]);
    const [lo, hi] = [solutions[0].digits.x.lo, solutions[0].digits.x.hi].map(Q.fromDecimal);
    expect([Q.compare(Q.mul(lo, lo), 2), Q.compare(Q.mul(hi, hi), 2)]).toEqual([-1, 1]);
  });
});

it("lists the parameters as they were written", () => {
  const { parameters } = solve("a*x = b + c", { a: "0.1", b: 0.5, c: "pi/2" });
  expect(parameters).toEqual({ a: "0.1", b: "0.5", c: "pi/2" });
});
