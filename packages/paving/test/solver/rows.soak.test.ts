import fc from "fast-check";
import { expect, it } from "vitest";
import { answersAsFresh, historyOf } from "../../../../tooling/testing/history.ts";
import { runs } from "../../../../tooling/testing/soak.ts";
import { solve, solveMany } from "../../src/index.ts";
import { RowSolver } from "../../src/internal/index.ts";

const TERMS = [
  "#",
  "#^2",
  "#^3",
  "exp(#/2)",
  "sin(2*#)",
  "abs(# - a)",
  "sqrt(# + 2)",
  "log(# + 3)",
  "1/(# - 1)",
  "a*#",
  "#*#",
  "floor(#)",
  "atan(#)",
  "normcdf(#)",
  "max(#, b)",
];
const decimal = fc.integer({ min: -300, max: 300 }).map((n) => `${n / 100}`);
const cell = fc.oneof({ weight: 4, arbitrary: decimal }, fc.constantFrom("0", "1", "-1"));
const sum = (names) =>
  fc
    .array(
      fc.tuple(fc.constantFrom("1", "-1", "0.3", "-2"), fc.constantFrom(...TERMS), fc.constantFrom(...names)),
      {
        minLength: 1,
        maxLength: 3,
      },
    )
    .map((terms) =>
      terms.map(([factor, term, name]) => `${factor}*(${term.replaceAll("#", name)})`).join(" + "),
    );
const range = fc.constantFrom("[-4, 4]", "[0, 3]", "[-1.1, 0.7]");
const sideCondition = fc.constantFrom([], [], ["x > a"], ["x^2 <= 2"], ["x != b"]);
const problems = fc.oneof(
  fc.tuple(sum(["x"]), range, sideCondition).map(([f, x, more]) => [[`${f} = a + b*x`, ...more], { x }]),
  fc
    .tuple(fc.constantFrom("x^3 - b*x", "x*exp(x) + 0*b", "x + b*sin(x)", "exp(x) + b*x"))
    .map(([f]) => [[`${f} = a`], {}]),
  fc
    .tuple(sum(["x", "y"]), sum(["x", "y"]), range, range, sideCondition)
    .map(([f, g, x, y, more]) => [[`${f} + 0.7*x = a`, `${g} + 0.9*y = b`, ...more], { x, y }]),
);
const LIMIT = { maxSteps: 500 };

const meets = (box, other) =>
  Object.entries(box).every(([name, { lo, hi }]) => lo <= other[name].hi && other[name].lo <= hi);

it("each row has the solutions that solve gives it", () => {
  const rows = fc.array(fc.tuple(cell, cell), { minLength: 9, maxLength: 12 });
  const property = fc.property(problems, rows, ([constraints, domain], cells) => {
    const columns = { a: cells.map(([a]) => a), b: cells.map(([, b]) => b) };
    const many = solveMany(constraints, domain, columns, LIMIT);
    for (const [k, [a, b]] of cells.entries()) {
      const [own, alone] = [many.row(k), solve(constraints, { ...domain, a, b }, LIMIT)];
      const isProved = alone.status === "complete" && alone.solutions.every(({ unique }) => unique);
      if (isProved) expect(many.counts[k]).toBe(alone.solutions.length);
      for (const { box } of own.solutions.filter(({ unique }) => unique))
        expect(alone.solutions.some((other) => meets(box, other.box))).toBe(true);
      for (const other of alone.solutions.filter(({ unique, exact }) => unique || exact))
        expect(own.solutions.some(({ box }) => meets(box, other.box))).toBe(true);
    }
  });
  fc.assert(property, runs(12));
});

it("a row of a long column has the solutions that solve gives it", () => {
  const property = fc.property(sum(["x"]), range, decimal, fc.constantFrom(0.01, 1), (f, x, from, span) => {
    // The steep line makes most of them monotonic, so that rows start from their neighbours.
    const equation = `${f.replace(/\b[ab]\b/g, "0.3")} - 9*x = c`;
    const c = Float64Array.from({ length: 200 }, (_, k) => Number(from) + (span * ((k * 7) % 200)) / 200);
    const { row, counts } = solveMany(equation, { x }, { c }, { maxSteps: 0 });
    for (const k of [0, 57, 85, 199].filter((at) => counts[at] >= 0)) {
      const { solutions } = solve(equation, { x, c: c[k] }, LIMIT);
      for (const { box } of row(k).solutions)
        expect(solutions.some((other) => meets(box, other.box))).toBe(true);
      if (solutions.every(({ unique }) => unique)) expect(counts[k]).toBe(solutions.length);
    }
  });
  fc.assert(property, runs(5));
});

it("a row with an interval holds the solutions for each end of that", () => {
  const width = fc.constantFrom(0.001, 0.02, 0.5);
  const property = fc.property(problems, cell, width, cell, ([constraints, domain], lo, wide, b) => {
    const hi = (Number(lo) + wide).toFixed(3);
    const { row, counts } = solveMany(
      constraints,
      domain,
      { a: [`[${lo}, ${hi}]`], b: [b] },
      { maxSteps: 100 },
    );
    for (const a of [lo, hi]) {
      const { solutions } = solve(constraints, { ...domain, a, b }, LIMIT);
      const proved = solutions.filter(({ unique }) => unique);
      for (const other of proved)
        expect(row(0).solutions.some(({ box }) => meets(box, other.box))).toBe(true);
      if (counts[0] >= 0 && proved.length === solutions.length) expect(proved).toHaveLength(counts[0]);
    }
  });
  fc.assert(property, runs(15));
});

it("a solver of rows answers as a fresh one after any history", () => {
  const call = fc
    .tuple(
      fc.array(fc.constantFrom(-3, -1, 0, 0.5, 2, 40, NaN), { maxLength: 6 }),
      fc.integer({ min: 0, max: 30 }),
    )
    .map(([cells, looks]) => (solver) => {
      let left = looks;
      const signal = {
        get aborted() {
          return left-- <= 0;
        },
      };
      const plane = Float64Array.from(cells);
      const { row } = solver.solve([{ lo: plane, hi: plane }], { signal });
      return JSON.stringify(cells.map((_, k) => row(k)));
    });
  const create = () => new RowSolver("x^3 - 2*x = c", { x: [-5, 5] }, ["c"], {});
  fc.assert(
    fc.property(historyOf(call), (calls) => answersAsFresh({ create, calls })),
    runs(4),
  );
});
