import { describe, expect, it, onTestFinished, vi } from "vitest";
import { tickClock } from "../../../tooling/testing/clock.ts";
import { encloses, fromDecimal } from "../../../tooling/testing/rational.ts";
import { maximize, minimize, pave, solve } from "../src/index.ts";
import { ConstraintSystem } from "../src/sets/narrowing/system.ts";

const names = (n) => Array.from({ length: n }, (_, k) => `x${k}`);
const cube = (n, range) => Object.fromEntries(names(n).map((name) => [name, range]));
const sum = (n, term) => names(n).map(term).join("+");
const QUICK = { maxSteps: 5000 };

function expectMinimum(objective, domain, decimal, options = {}) {
  const { status, minimum } = minimize(objective, domain, { ...QUICK, ...options });
  expect(status).toBe("complete");
  expect(encloses(minimum, fromDecimal(decimal))).toBe(true);
}

describe("true and false in constraints", () => {
  it.each([
    ["true", [-1, 1]],
    ["false", []],
    ["not false", [-1, 1]],
    ["true and false", []],
    ["x > 0 or false", [1]],
    ["if(x > 0, true, false)", [1]],
    ["x > 0 ? false : true", [-1]],
    ["if(true, x > 0, x < 0)", [1]],
    ["x + true", [-1]],
    ["0", [-1, 1]],
  ])("reads %s", (text, roots) => {
    expect(solve(["x^2 = 1", text]).solutions.map(({ box, unique }) => unique && box.x.lo)).toEqual(roots);
    const { paving } = pave(text, { x: "[-2, 2]" });
    for (const x of [-1, 1]) expect(paving.contains({ x }) !== false).toBe(roots.includes(x));
  });

  it("leaves a minimum feasible", () => {
    expectMinimum("x", { x: "[-1, 1]" }, "-1", { subjectTo: "true" });
  });
});

describe("exponentials and logarithms on the whole line", () => {
  it.each([
    ["exp(x) = x^2", 1],
    ["2^x = x^2", 3],
    ["0.5^x = x^2", 3],
    ["exp(x) = x^20", 3],
    ["cosh(x) = x^2", 4],
    ["sinh(x) = x^3", 5],
    ["log(x) = x - 2", 2],
    ["log(x) = x/1e6", 2],
    ["exp(x/1e6) = x", 2],
  ])("proves all roots of %s", (text, count) => {
    expect(solve(text, {}, QUICK).solutions.map(({ unique }) => unique)).toEqual(Array(count).fill(true));
  });
});

describe("0·∞ in a product with a logarithm", () => {
  const unit = { x: "[0, 1]" };
  it.each([
    ["x*log(x)", "-0.367879441171442321595523770161"],
    ["3*x*log(x)", "-1.10363832351432696478657131048"],
    ["x^2*log(x)", "-0.183939720585721160797761885081"],
    ["x*log(x/2)", "-0.735758882342884643191047540323"],
    ["x*log2(x) + (1 - x)*log2(1 - x)", "-1"],
    ["-x*log(x)", "0"],
    ["x^x", "0.692200627555346353865421997183"],
  ])("bounds %s", (text, minimum) => {
    expectMinimum(text, unit, minimum);
  });

  it("finds the greatest entropy", () => {
    const entropy = sum(4, (p) => `-${p}*log2(${p})`);
    const options = { subjectTo: `${sum(4, (p) => p)} = 1`, maxSteps: 20_000 };
    const { status, maximum } = maximize(entropy, cube(4, "[0, 1]"), options);
    expect([status, encloses(maximum, fromDecimal("2"))]).toEqual(["complete", true]);
  });

  it.each(["x*log(x) = -0.1", "x^x = 0.8"])("leaves no unproved box at 0 for %s", (text) => {
    expect(solve(text, unit, QUICK).solutions.map(({ unique }) => unique)).toEqual([true, true]);
  });

  it("sees it in a constraint", () => {
    expectMinimum("x", unit, "0.25", { subjectTo: "x*log2(x) <= -0.5" });
  });

  it("keeps a true pole", () => {
    expect(minimize("x*log(x) + log(x)", unit, QUICK).minimum.lo).toBe(-Infinity);
  });
});

describe("sums of independent parts", () => {
  const schwefel = (x) => `-${x}*sin(sqrt(abs(${x})))`;

  it("finishes Schwefel's function", () => {
    expectMinimum(sum(10, schwefel), cube(10, "[-500, 500]"), "-4189.82887272433706274786");
  });

  it("sees through factors and parameters, and keeps linked unknowns together", () => {
    const domain = { ...cube(8, "[-500, 500]"), a: "0.1", u: "[-1, 2]", v: "[-3, 1]" };
    expectMinimum(`1 - (-(${sum(8, schwefel)}) - u*v - u)*a/2`, domain, "-166.793154908973482509914");
  });
});

it("stops within a step that is long", () => {
  const n = 300;
  const x = (k) => (k < 0 || k >= n ? "0" : `x${k}`);
  const broyden = names(n).map((own, k) => `(3 - 2*${own})*${own} - ${x(k - 1)} - 2*${x(k + 1)} + 1`);
  const sweeps = vi.spyOn(ConstraintSystem.prototype, "propagate");
  onTestFinished(() => sweeps.mockRestore());
  const sweepsUntil = (limits, reason) => {
    sweeps.mockClear();
    expect(solve(broyden, cube(n, "[-100, 100]"), limits).reason).toBe(reason);
    return sweeps.mock.calls.length;
  };
  const wholeStep = sweepsUntil({ maxSteps: 1 }, "max-steps");
  tickClock(1);
  const cut = sweepsUntil({ timeout: 8 }, "timeout");
  expect([cut > 0, cut < wholeStep / 4]).toEqual([true, true]);
});
