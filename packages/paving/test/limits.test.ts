// Searches over poles, points of the form 0/0 and unbounded domains. The values are closed forms or mpmath's.

import { describe, expect, it } from "vitest";
import { encloseRange, maximize, minimize, solve } from "../src/index.ts";

const maxSteps = 50_000;
const POSITIVE = { x: "[0, inf]" };

function expectNear({ lo, hi }, value) {
  const size = Math.max(1, Math.abs(value));
  expect([lo <= value + 1e-14 * size, hi >= value - 1e-14 * size, hi - lo <= 2e-8 * size]).toEqual([
    true,
    true,
    true,
  ]);
}

describe("optima", () => {
  it.each([
    ["sin(x)*log(x)", { x: "[0, 1]" }, [], -0.359988859278537],
    ["4*(1/r^12-1/r^6)", { r: "[0, 5]" }, [], -1],
    ["4*0.238*((3.4/r)^12-(3.4/r)^6)", {}, ["r > 0"], -0.238],
    ["exp(-2*(r-1))-2*exp(-(r-1))", {}, [], -1],
    ["8/sin(x) + 27/cos(x)", { x: "[0, pi/2]" }, [], 13 ** 1.5],
    ["x + 1/(x - 0.1)", { x: "[0.1, 5]" }, [], 2.1],
    ["x - log(x)", {}, [], 1],
    ["exp(x)/x", POSITIVE, [], Math.E],
    ["2*pi*r^2+2*pi*r*h", {}, ["pi*r^2*h=1000", "r>0"], 553.5810445932085],
    ["2*pi*r^2+2*pi*r*h", {}, ["pi*r^2*h>=1000", "r>0"], 553.5810445932085],
    ["pi*r*sqrt(r^2+h^2)", {}, ["pi*r^2*h/3=100", "r>0"], 90.2294041707126],
    ["x^2+4*x*h", {}, ["x^2*h=32", "x>0"], 48],
    ["2*(x*y+y*z+x*z)", {}, ["x*y*z=1000", "x>0", "y>0", "z>0"], 600],
    ["pi*r*sqrt(r^2+h^2)", {}, ["r^2*h=sqrt(2)", "r>0"], Math.PI * Math.sqrt(3)],
  ])("minimises %s on %o with %o", (text, domain, subjectTo, value) => {
    const { status, minimum } = minimize(text, domain, { subjectTo, maxSteps });
    expect(status).toBe("complete");
    expectNear(minimum, value);
  });

  it.each([
    ["x*exp(-x)", POSITIVE, [], 1 / Math.E],
    ["x^3/(exp(x)-1)", POSITIVE, [], 1.421435472747737],
    ["x^(1/x)", POSITIVE, [], Math.exp(1 / Math.E)],
    ["(1+1/x)^x", POSITIVE, [], Math.E],
    ["x*y*exp(-x^2-y^2)", {}, [], 0.5 / Math.E],
    ["r^2*h", {}, ["r*sqrt(r^2+h^2)=sqrt(3)", "r>0", "h>0"], Math.SQRT2],
    ["x*y*z", {}, ["2*(x*y+y*z+x*z)=600", "x>0", "y>0", "z>0"], 1000],
  ])("maximises %s on %o with %o", (text, domain, subjectTo, value) => {
    const { status, maximum } = maximize(text, domain, { subjectTo, maxSteps });
    expect(status).toBe("complete");
    expectNear(maximum, value);
  });

  it.each([
    ["sin(x)/x", { x: "[-1, 1]" }, Math.sin(1), 1],
    ["(x-1)/(x-1)", { x: "[0, 3]" }, 1, 1],
    ["(1-cos(x))/x^2", { x: "[-10, 10]" }, 0, 0.5],
    ["1/tanh(x)-1/x", { x: "[-inf, inf]" }, -1, 1],
    ["((1+r)^n-1)/r", { r: "[0, 0.1]", n: "[10, 20]" }, 10, 57.274999493256],
  ])("finds the range of %s, and says that it has a gap", (text, domain, lo, hi) => {
    const { status, defined, lowest, highest } = encloseRange(text, domain, { maxSteps });
    expect([status, defined]).toEqual(["complete", false]);
    expectNear(lowest.minimum, lo);
    expectNear(highest.maximum, hi);
  });

  it("leaves a true pole unbounded, and a slope that may be 0 undivided", () => {
    expect(minimize("sin(x)/x^2", { x: "[-1, 1]" }, { maxSteps: 500 }).minimum.lo).toBe(-Infinity);
    // With x = 0 the constraint holds for every y, so y = 0/x must not be put in.
    const { minimum } = minimize("x - y/(1 + abs(y))", POSITIVE, { subjectTo: "x*y = 0", maxSteps: 500 });
    expect(minimum.lo).toBeLessThanOrEqual(-1);
  });
});

describe("solutions", () => {
  const flows = [100, 150, 200, 120, 180, 90, 210, 160, 140, 300].map((flow, k) => `${flow}/(1+r)^${k + 1}`);

  it.each([
    ["-100+60/(1+r)+60/(1+r)^2", [-1.5306623862918074, 0.1306623862918075]],
    ["sqrt(x+1)-sqrt(x)=0.1", [24.5025]],
    [`${flows.join("+")} = 1000`, [-1.82611, 0.0929774]],
    ["1000=150*(1-(1+r)^-10)/r", [-1.77477, 0.0814417]],
    ["(1-cos(x))/x^2=0.3", [-2.41216, 2.41216]],
    ["log(x+1)-log(x)=0.01", [1 / Math.expm1(0.01)]],
    ["sqrt(x^2+x)-x=0.4", [0.8]],
    ["exp(2*x) = exp(x) + 2", [Math.LN2]],
    [
      ["1/x+1/y=1", "1/x-1/y^2=0.2"],
      [0.396087, 2.10391],
    ],
    [
      ["a+b=2", "a*x+b*y=0", "a*x^2+b*y^2=2/3", "a*x^3+b*y^3=0"],
      [1, 1],
    ],
  ])("solves %s, and leaves nothing unproved", (equations, roots) => {
    const { status, solutions } = solve(equations, {}, { maxSteps });
    expect([status, solutions.map(({ unique }) => unique)]).toEqual(["complete", roots.map(() => true)]);
    for (const [k, { box }] of solutions.entries()) expect(Object.values(box)[0].lo).toBeCloseTo(roots[k], 4);
  });

  it("keeps a solution at a point that a branch fills in, or just beside a pole", () => {
    const holds = (equation, x) =>
      solve(equation, { x: "[-1, 1]" }).solutions.some(({ box }) => box.x.lo <= x && x <= box.x.hi);
    expect([holds("(x = 0 ? 5 : sin(x)/x) = 5", 0), holds("1/x^2 - 2^100/x = 0", 2 ** -100)]).toEqual([
      true,
      true,
    ]);
  });
});
