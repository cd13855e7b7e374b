// No answer depends on an earlier call, nor on what a callback does to the operands.
import fc from "fast-check";
import { expect, test } from "vitest";
import { answersAsFresh, historyOf } from "../../../../tooling/testing/history.ts";
import { runs } from "../../../../tooling/testing/soak.ts";
import * as sparse from "../../src/index.ts";
import { SparseMatrix } from "../../src/index.ts";
import { verifiedSolve } from "../../src/verified/index.ts";
import { grid } from "../solvers/systems.ts";

const snapshot = (answer) => JSON.stringify(answer);
const waves = (length, seed) => Array.from({ length }, (_, i) => Math.sin(seed + i * i));
const layout = fc.constantFrom("row-major", "column-major");
const seed = fc.nat(9);

function fail() {
  throw new Error("cancelled");
}

test("a matrix in its own memory, and its views, multiply as a new copy does after any edits", () => {
  const large = grid(42, { wind: 0.25 });
  const index = fc.oneof(fc.nat(3), fc.nat(large.rows + 2));
  const edit = fc.oneof(
    fc.tuple(index, index, fc.constantFrom(0, 2.5, NaN, "0.1")).map(
      ([i, j, x]) =>
        (a) =>
          a.set(i, j, x),
    ),
    fc.tuple(index, index).map(
      ([i, j]) =>
        (a) =>
          a.erase(i, j),
    ),
    index.map((i) => (a) => a.row(i).clear()),
    fc.tuple(fc.nat(2), fc.nat(2)).map(
      ([i, j]) =>
        (a) =>
          a.resize(large.rows + i - 1, large.rows + j - 1),
    ),
    fc.constantFrom(
      (a) => a.reserve(a.capacity + 5),
      (a) => a.shrink(),
      (a) => a.swap(sparse.neg(large)),
      (a) => sparse.scale(a, 3, a),
      (a) => a.compressed().planes[0].fill(7, 0, 9),
      (a) => a.eraseWhere(fail),
    ),
  );
  const property = fc.property(
    layout,
    historyOf(fc.tuple(edit, fc.integer({ min: 1, max: 4 }))),
    (order, steps) => {
      const a = large.clone({ layout: order });
      const view = a.submatrix(0, 0, 9, 9);
      for (const [change, products] of steps) {
        try {
          change(a);
        } catch (error) {
          expect(error.message).toMatch(/cancelled|has no|cannot hold/);
        }
        for (let k = 0; k < products; k++) {
          const used = [a, a.transpose(), a, view][k];
          const x = waves(used.columns, k);
          expect(
            Buffer.compare(
              ...[used, used.clone()].map(
                (m) => new Uint8Array(sparse.matvec(m, x).planes[0].map((y) => y || 0).buffer),
              ),
            ),
          ).toBe(0);
        }
      }
    },
  );
  fc.assert(property, runs(25));
});

test.each([sparse.lu, sparse.cholesky])(
  "the factors from %o outlive failed solves, and edits of the matrix and of the factors",
  (factor) => {
    const call = fc.oneof(
      seed.map(
        (k) =>
          ({ factors }) =>
            factors.solve(waves(16, k)),
      ),
      seed.map(
        (k) =>
          ({ factors }) =>
            factors.solve(waves(16, k).map((re) => [{ re, im: 1e308 }, 0])),
      ),
      fc.constantFrom(
        ({ factors }) => factors.solve(waves(3, 0)),
        ({ factors }) => factors.solve(waves(16, NaN)),
        ({ factors }) => factors.upper,
        ({ factors }) => void factors.lower.clear().resize(2, 2),
        ({ factors }) => void factors.permutation.fill(0),
        ({ matrix }) => void sparse.scale(matrix, NaN, matrix).erase(0, 0),
      ),
    );
    const property = fc.property(layout, historyOf(call), (order, calls) => {
      const create = () => {
        const matrix = grid(4).clone({ layout: order });
        return { matrix, factors: factor(matrix) };
      };
      answersAsFresh({ create, calls, snapshot });
    });
    fc.assert(property, runs(30));
  },
);

const SOLVERS = [
  (a, b, options) => verifiedSolve(a, b, { ...options, tight: true }),
  (a, b, options) => sparse.gmres(a, b, { ...options, preconditioner: "incomplete-lu" }),
  (a, b, options) => sparse.conjugateGradient(a, b, { ...options, preconditioner: "incomplete-cholesky" }),
];
const matrices = fc.tuple(layout, fc.constantFrom(0, 3)).map(
  ([order, wind]) =>
    () =>
      grid(4, { wind }).clone({ layout: order }),
);

test("solvers answer as at first after calls that were aborted, threw or were nested", () => {
  const meddling = fc.constantFrom(
    () => {},
    fail,
    (_, controller) => controller.abort(),
    (solveAgain) => solveAgain(),
  );
  const call = fc
    .tuple(fc.constantFrom(...SOLVERS), seed, meddling, fc.nat(3))
    .map(([solver, k, meddle, at]) => (a) => {
      const controller = new AbortController();
      let reports = 0;
      const onProgress = () => reports++ === at && meddle(() => solver(a, waves(16, k + 1), {}), controller);
      return solver(a, waves(16, k), { onProgress, signal: controller.signal });
    });
  fc.assert(
    fc.property(matrices, historyOf(call), (create, calls) => answersAsFresh({ create, calls, snapshot })),
    runs(25),
  );
});

test("a solver answers for the operands as they were given, whatever its progress callback does to them", () => {
  const meddling = fc.constantFrom(
    (a) => a.erase(0, 1),
    (a) => a.erase(5, 1),
    (a) => sparse.scale(a, 2, a),
    (_, b) => b.resize(3),
    (a, b) => SOLVERS[0](a.transpose(), sparse.neg(b), {}),
  );
  const property = fc.property(
    fc.constantFrom(...SOLVERS.slice(0, 2)),
    matrices,
    meddling,
    fc.nat(3),
    (solver, create, meddle, at) => {
      const [a, b] = [create(), sparse.SparseVector.from(waves(16, 1))];
      const expected = snapshot(solver(a, b, {}));
      let reports = 0;
      expect(snapshot(solver(a, b, { onProgress: () => reports++ === at && meddle(a, b) }))).toBe(expected);
    },
  );
  fc.assert(property, runs(100));
});

test("eraseWhere erases what its test accepted, and keeps the edits that the test made", () => {
  const a = SparseMatrix.from([
    [1, 2, 0],
    [0, 3, 0],
    [0, 0, 4],
  ]);
  const erased = a.eraseWhere((value) => {
    a.resize(2, 2).set(1, 0, 9);
    return value === 2;
  });
  expect([erased, a.storedCount, a.toArray()]).toEqual([
    1,
    3,
    [
      [1, 0],
      [9, 3],
    ],
  ]);
});

test.each(["coordinate", "array"])(
  "the chunks of a file in the %s format are of the matrix as it was given",
  (format) => {
    for (const a of [grid(2), grid(2).toDense()]) {
      const options = { format, symmetry: "symmetric" };
      const [expected, chunks] = [
        sparse.formatMatrixMarket(a, options),
        sparse.matrixMarketChunks(a, options),
      ];
      a.set(3, 0, 5);
      expect([...chunks].join("")).toBe(expected);
    }
  },
);
