// Newton's method on sparse systems, against solutions that are planted in sevenths.

import { compile, createNarrower } from "@tightbound/expr-compiler";
import { interval, LimitError } from "@tightbound/interval";
import { seededRandom } from "@tightbound/interval/internal";
import fc from "fast-check";
import { expect, it, onTestFinished, vi } from "vitest";
import { answersAsFresh } from "../../../../tooling/testing/history.ts";
import { encloses, ratio } from "../../../../tooling/testing/rational.ts";
import { runs } from "../../../../tooling/testing/soak.ts";
import { solve } from "../../src/index.ts";
import { GaussSeidel } from "../../src/sets/narrowing/gauss-seidel.ts";
import { Newton } from "../../src/sets/narrowing/newton.ts";
import { SparseNewton } from "../../src/sets/narrowing/sparse-newton.ts";

const count = (n) => [...Array(n).keys()];
const domainOf = (n, range) => Object.fromEntries(count(n).map((k) => [`x${k}`, range]));

/** The columns of row i besides its own. */
const STRUCTURES = {
  tridiagonal: (i) => [i - 1, i + 1],
  band: (i) => [i - 2, i - 1, i + 1, i + 2],
  triangle: (i) => [i - 1, i - 3],
  cycle: (i, n) => [(i + 1) % n, (i + n - 1) % n],
  arrow: (i, n) => (i === 0 ? count(n) : [0]),
  tree: (i) => [(i - 1) >> 1, 2 * i + 1, 2 * i + 2],
};

/** Its rows and columns are shuffled. With a `diagonal` of 0, it is as a rule no H-matrix. */
const systems = fc
  .record({
    structure: fc.constantFrom(...Object.keys(STRUCTURES)),
    n: fc.constantFrom(36, 48, 70),
    diagonal: fc.constantFrom(0, 12, 40),
    curvature: fc.constantFrom(0, 0.125, 1),
    seed: fc.integer({ min: 1, max: 1e9 }),
  })
  .map((shape) => {
    const { structure, n, diagonal, curvature } = shape;
    const random = seededRandom(shape.seed);
    const upTo = (most) => (1 + Math.floor(random() * most)) * (random() < 0.5 ? -1 : 1);
    const shuffled = (list) =>
      list
        .map((each) => [random(), each])
        .sort(([a], [b]) => a - b)
        .map(([, each]) => each);
    const places = shuffled(count(n));
    const planted = count(n).map(() => upTo(14));
    const equations = shuffled(count(n)).map((i) => {
      const others = STRUCTURES[structure](i, n).filter((j) => j >= 0 && j < n && j !== i);
      const [own, ...rest] = [i, ...others].map((j) => places[j]);
      const linear = (j, factor) => `(${factor})*(7*x${j} - (${planted[j]}))`;
      const partner = rest[0] ?? own;
      const product = `${curvature}*(49*x${own}*x${partner} - (${planted[own] * planted[partner]}))/8`;
      const weight = diagonal * Math.max(1, rest.length / 3) || upTo(5);
      return [linear(own, weight), ...rest.map((j) => linear(j, upTo(3))), product].join(" + ");
    });
    return { ...shape, planted, equations, random };
  });

function newtonOf({ equations, n }) {
  const formula = compile(equations, { variables: count(n).map((k) => `x${k}`) });
  return () => new Newton(formula, createNarrower(formula), count(n));
}

/** The solution lies anywhere in it, and often next to an edge. */
function boxAround({ planted, random }, size) {
  const reach = () => 1e-15 + (random() < 0.3 ? 0 : size * random());
  return Float64Array.from(planted.flatMap((p) => [p / 7 - reach(), p / 7 + reach()]));
}

const holds = (box, planted) =>
  planted.every((p, k) => encloses(interval(box[2 * k], box[2 * k + 1]), ratio(BigInt(p), 7n)));

const SIZES = [4, 0.3, 1e-2, 1e-4, 1e-8, 1e-13];

it("keeps a planted solution in every sweep, and encloses it in every proof", () => {
  const property = fc.property(systems, (system) => {
    const { n, planted } = system;
    const newton = newtonOf(system)();
    if (system.structure !== "tree") expect(newton.isSparse(count(n))).toBe(true);
    for (const size of SIZES) {
      const box = boxAround(system, size);
      const [bounds, region] = [box.slice(), box.slice()];
      // Rows that are left out leave unknowns without a pivot.
      for (const rows of [count(n), [...count(n - 2), 0, 1], count(n), count(n)]) {
        expect(newton.contract(box, rows)).toBe(true);
        expect(holds(box, planted)).toBe(true);
      }
      const isProved = newton.prove(bounds, count(n), region);
      if (isProved) expect(holds(bounds, planted)).toBe(true);
      else expect(system.diagonal < 40 || size > 1e-4).toBe(true);
    }
  });
  fc.assert(property, runs(15));
});

it("proves what the dense method proves", () => {
  onTestFinished(() => vi.restoreAllMocks());
  const property = fc.property(systems, (system) => {
    const start = boxAround(system, 1e-10);
    const proves = () => newtonOf(system)().prove(start.slice(), count(system.n), start.slice());
    const spy = vi.spyOn(SparseNewton.prototype, "isSparse").mockReturnValue(false);
    const isProvedDensely = proves();
    spy.mockRestore();
    fc.pre(isProvedDensely);
    expect(proves()).toBe(true);
  });
  fc.assert(property, runs(5));
});

it("answers as a new operator does, whatever came before", () => {
  const property = fc.property(systems, fc.shuffledSubarray(SIZES, { minLength: 4 }), (system, sizes) => {
    const calls = sizes.map((size) => {
      const start = boxAround(system, size);
      const rows = count(system.n).map((row) => (size > 1e-3 && system.random() < 0.03 ? 0 : row));
      return (newton) => {
        const [box, bounds, region] = [start.slice(), start.slice(), start.slice()];
        const kept = [newton.contract(box, rows), newton.isPromising, box];
        return newton.prove(bounds, rows, region) ? [...kept, bounds, region, [...newton.solvedRows]] : kept;
      };
    });
    answersAsFresh({ create: newtonOf(system), calls });
  });
  fc.assert(property, runs(4));
});

it("never loses a planted solution in a search", () => {
  const property = fc.property(systems, ({ n, equations, planted }) => {
    const { solutions } = solve(equations, domainOf(n, "[-3, 3]"), { maxSteps: 4 });
    const flat = ({ box }) => Object.values(box).flatMap(({ lo, hi }) => [lo, hi]);
    expect(solutions.some((solution) => holds(flat(solution), planted))).toBe(true);
  });
  fc.assert(property, runs(5));
});

/** Equations in each unknown and its neighbours, which are 0 beyond the ends. */
const chain = (n, equation) =>
  count(n).map((k) => equation((step) => (k + step >= 0 && k + step < n ? `x${k + step}` : "0")));

it("proves nothing around two roots, or where there is none", () => {
  for (const constant of ["1e-12", "-1e-12"]) {
    const equations = [`x0^2 - ${constant}`, ...chain(60, (x) => `3*${x(0)} - ${x(-1)}`).slice(1)];
    const box = Float64Array.from(count(60).flatMap(() => [-2e-6, 3e-6]));
    expect(newtonOf({ equations, n: 60 })().prove(box, count(60), box.slice())).toBe(false);
  }
});

it("solves a boundary value problem in 2,500 unknowns without a full sweep", () => {
  const isolate = vi.spyOn(GaussSeidel.prototype, "isolate");
  onTestFinished(() => isolate.mockRestore());
  const equations = chain(2500, (x) => `2*${x(0)} - ${x(-1)} - ${x(1)} + (1 + ${x(0)})^3/2501^2`);
  const { status, solutions } = solve(equations, domainOf(2500, [-100, 100]));
  expect([status, solutions.map(({ unique }) => unique)]).toEqual(["complete", [true]]);
  expect(isolate.mock.calls.length).toBeLessThan(500);
});

it("proves the root of a band on which elimination in intervals fails", () => {
  const equations = chain(150, (x) => `${x(-2)} - 4*${x(-1)} + 6.1*${x(0)} - 4*${x(1)} + ${x(2)} = 0.01`);
  const [only, ...others] = solve(equations, domainOf(150, [-1, 1])).solutions;
  expect([only.unique, others]).toEqual([true, []]);
  expect(only.box.x75.hi - only.box.x75.lo).toBeLessThan(1e-13);
});

it("follows a wave of shaving along a chain", () => {
  const equations = chain(300, (x) => `1 - ${x(-1)} + (3 - 2*${x(0)})*${x(0)} - 2*${x(1)}`);
  const { status, solutions } = solve(equations, domainOf(300, [-100, 100]), { maxSteps: 30 });
  expect([status, solutions.map(({ unique }) => unique)]).toEqual(["complete", [true, true]]);
});

it("refuses more than 2,000 unknowns that would fill a matrix", () => {
  const random = seededRandom(1);
  const terms = () => count(12).map(() => `x${Math.floor(2001 * random())}`);
  expect(() => solve(count(2001).map((k) => [`x${k}`, ...terms()].join("+")))).toThrow(LimitError);
});
