// Systems that end in few boxes only with the linear relaxation. The roots are found apart, along one unknown.

import { compile } from "@tightbound/expr-compiler";
import { add, sqr } from "@tightbound/interval";
import { expect, it } from "vitest";
import { solve } from "../../src/index.ts";
import { Relaxation } from "../../src/sets/relaxation/relaxation.ts";

/** Brown's boxes are cheap, so a few thousand pass before the relaxation starts. */
const QUICK = { maxSteps: 6000 };

const upTo = (n) => Array.from({ length: n }, (_, k) => k + 1);
const domainOf = (n, side) => Object.fromEntries(upTo(n).map((k) => [`x${k}`, side]));
const sumOf = (n, term = (k) => `x${k}`) => upTo(n).map(term).join(" + ");

/** The points where f changes sign on a fine grid, each refined by bisection. */
function rootsOf(f, from, to) {
  const at = (k) => from + ((to - from) * k) / 9973;
  return upTo(9973).flatMap((k) => {
    let [a, b] = [at(k - 1), at(k)];
    if (!(f(a) * f(b) < 0)) return [];
    for (let step = 0; step < 50; step++) {
      if (f(a) * f((a + b) / 2) <= 0) b = (a + b) / 2;
      else a = (a + b) / 2;
    }
    return a;
  });
}

function expectFirstUnknowns({ status, solutions }, expected) {
  expect(status).toBe("complete");
  expect(solutions.every(({ unique }) => unique)).toBe(true);
  expect(solutions.map(({ box }) => box.x1.lo)).toEqual(expected.map((x) => expect.closeTo(x, 8)));
}

function brown(n) {
  const product = upTo(n).map((k) => `x${k}`);
  return [...upTo(n - 1).map((k) => `x${k} + ${sumOf(n)} = ${n + 1}`), `${product.join("*")} = 1`];
}

it("solves Brown's almost linear system, and takes the same steps each time", () => {
  const run = () => solve(brown(15), domainOf(15, [-1e8, 1e8]), QUICK);
  const result = run();
  const expected = rootsOf((t) => t ** 14 * (16 - 15 * t) - 1, -2, 2);
  expect(expected).toHaveLength(3);
  expectFirstUnknowns(result, expected);
  expect(run().solutions).toEqual(result.solutions);
});

it("solves Bratu's problem with a parameter", () => {
  const n = 60;
  const neighbour = (k) => (k < 1 || k > n ? "0" : `x${k}`);
  const equations = upTo(n).map((k) => `${neighbour(k - 1)} - 2*x${k} + ${neighbour(k + 1)} + h*exp(x${k})`);
  const shoot = (first) => upTo(n).reduce(([a, b]) => [b, 2 * b - a - 0.0003 * Math.exp(b)], [0, first])[1];
  const expected = rootsOf(shoot, 0, 1);
  expect(expected).toHaveLength(2);
  expectFirstUnknowns(
    solve(equations, { ...domainOf(n, [-1e8, 20]), h: "0.0003" }, { maxSteps: 200 }),
    expected,
  );
});

it("solves Yamamura's separable system, whose rows share a sum", () => {
  const n = 16;
  const g = (x) => 2.5 * x ** 3 - 10.5 * x ** 2 + 11.8 * x;
  const equations = upTo(n).map((k) => `2.5*x${k}^3 - 10.5*x${k}^2 + 11.8*x${k} + ${sumOf(n)} = ${k}`);
  // Between its turning points g has an inverse. A root is a choice of branches on which the sum s comes out right.
  const turns = [-10, (21 - Math.sqrt(87)) / 15, (21 + Math.sqrt(87)) / 15, 10];
  const inverse = (branch, y) => {
    let [a, b] = turns.slice(branch, branch + 2);
    if ((g(a) - y) * (g(b) - y) > 0) return NaN;
    for (let step = 0; step < 45; step++) {
      if ((g(a) - y) * (g((a + b) / 2) - y) <= 0) b = (a + b) / 2;
      else a = (a + b) / 2;
    }
    return a;
  };
  // The choices change only where some k − s passes a turning value.
  const breaks = upTo(n).flatMap((k) => [k - g(turns[1]), k - g(turns[2])]);
  let count = 0;
  for (const [j, to] of breaks.sort((a, b) => a - b).entries()) {
    if (j === 0) continue;
    const misses = [1e-9, 0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99, 1 - 1e-9].map((share) => {
      const s = breaks[j - 1] + share * (to - breaks[j - 1]);
      const values = upTo(n).map((k) =>
        [0, 1, 2].map((branch) => inverse(branch, k - s)).filter(Number.isFinite),
      );
      return values.reduce((sums, xs) => sums.flatMap((sum) => xs.map((x) => sum + x)), [-s]);
    });
    for (const [k, row] of misses.slice(1).entries())
      count += row.filter((miss, c) => miss * misses[k][c] < 0).length;
  }
  const { status, solutions } = solve(equations, domainOf(n, [-1e8, 1e8]), { maxSteps: 1000 });
  expect(count).toBeGreaterThan(4);
  expect([status, solutions.filter(({ unique }) => unique).length]).toEqual(["complete", count]);
});

it("relaxes an equation of an `or` only where it is binding", () => {
  const [first, ...rest] = brown(9);
  const equations = [`(${first} && x1 > 0) || (x1 = x2 && x1 < 0)`, ...rest];
  const expected = rootsOf((t) => t ** 8 * (10 - 9 * t) - 1, -2, 2);
  expectFirstUnknowns(solve(equations, domainOf(9, [-1e4, 1e4]), QUICK), expected);
});

it("does without the relaxation where that needs a second derivative which a user's function lacks", () => {
  const slope = { point: (x) => 2 * x, interval: (x) => add(x, x) };
  const functions = { u: { point: (x) => x * x, interval: sqr, continuous: true, partials: [slope] } };
  const relaxed = (text) => Relaxation.of(compile([text], { functions }), Float64Array.of(0, 2), [0], [0]);
  expect(relaxed("floor(u(x))")).toBeInstanceOf(Relaxation);
  expect(relaxed("floor(diff(u(x), x))")).toBeNull();
});
