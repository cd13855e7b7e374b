// No answer depends on an earlier call: not through the kernels' memory, a cache, a factorisation or a thread.
import { Worker } from "node:worker_threads";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { answersAsFresh, historyOf } from "../../../../tooling/testing/history.ts";
import { runs } from "../../../../tooling/testing/soak.ts";
import * as fixed from "../../src/fixed/index.ts";
import * as dense from "../../src/index.ts";
import { Matrix, Vector } from "../../src/index.ts";
import { reserve } from "../../src/kernels/backend.ts";
import { Workspace } from "../../src/kernels/workspace.ts";
import { matmulAsync } from "../../src/node/index.ts";
import * as verified from "../../src/verified/index.ts";

const snapshot = (answer) => JSON.stringify(answer);
const waves = (rows, columns, seed) =>
  Matrix.fromFunction(rows, columns, (i, j) => Math.sin(seed + i * i + 7 * j * (i + 1)));
const definite = (n) =>
  dense.add(dense.matmul(waves(n, n, 0), waves(n, n, 0).transpose()), Matrix.identity(n));
const [size, seed] = [fc.constantFrom(1, 3, 11, 17), fc.nat(9)];
const checkHistories = (count, create, call) =>
  fc.assert(
    fc.property(historyOf(call), (calls) => answersAsFresh({ create, calls, snapshot })),
    runs(count),
  );

/** Leaves NaN all over the kernels' memory, as a call that failed half way might. Now and then the memory grows. */
let room = 20_000;
function spoilMemory() {
  room = Math.min(room + 10_000, 1_000_000);
  reserve(room).heap.fill(NaN);
}

test("products, factorisations and proofs do not see what was left in the shared memory", () => {
  const operations = [
    (a) => dense.matmul(a, a),
    (a) => dense.matmul(a.convert("interval"), dense.scale(a, 1e308)),
    (a) => dense.solve(a, dense.scale(a, { re: 1, im: 2 })),
    (a) => dense.inverse(a.clone().fill(1)),
    (a) => dense.leastSquares(a, a),
    (a) => dense.map(a.row(0), (x) => x * dense.determinant(a)),
    (a) => verified.verifiedSolve(a, a.column(0)),
    (a) => verified.verifiedDeterminant(a),
    (a) => verified.isPositiveDefinite(dense.add(a, a.transpose())),
    dense.cholesky,
    dense.eigen,
    dense.svd,
    dense.lu,
    spoilMemory,
    spoilMemory,
  ];
  const call = fc.tuple(fc.constantFrom(...operations), size, seed).map(
    ([operation, n, k]) =>
      () =>
        operation(waves(n, n, k)),
  );
  checkHistories(25, () => undefined, call);
});

test("a workspace cannot be read once its memory is given out again", () => {
  const space = new Workspace(false, [[1, 1]]);
  spoilMemory();
  expect(() => space.read(space.blocks[0])).toThrow("given out again");
});

test.each([dense.lu, dense.cholesky])(
  "the factors from %o outlive failed solves, and edits of the matrix and of the factors",
  (factor) => {
    const create = () => {
      const matrix = definite(11);
      return { matrix, factors: factor(matrix) };
    };
    const call = fc.oneof(
      fc.tuple(size, seed).map(
        ([n, k]) =>
          ({ factors }) =>
            factors.solve(waves(11, n, k)),
      ),
      size.map(
        (n) =>
          ({ factors }) =>
            factors.solve(waves(n, 1, 0).convert("complex")),
      ),
      fc.constantFrom(
        ({ factors }) => factors.solve(Vector.zeros(11).fill(NaN)),
        ({ factors }) => factors.upper,
        ({ factors }) => void factors.lower.fill(NaN).resize(3, 3),
        ({ matrix }) => void matrix.fill(0).resize(17, 17),
        spoilMemory,
      ),
    );
    checkHistories(40, create, call);
  },
);

test("an expression reads its operands afresh, whatever was evaluated or refused before", () => {
  const create = () => {
    const [x, y] = [Vector.zeros(0), Vector.zeros(0)];
    const product = dense.lazy(x).mul(y);
    return {
      x,
      y,
      expressions: [product, product.sub(x), product.sub(2), dense.lazy(y).sub(product), product.add("0.1")],
    };
  };
  const length = fc.constantFrom(2, 2, 2, 600);
  const call = fc
    .tuple(fc.nat(4), length, length, fc.constantFrom(1, 3, NaN), fc.boolean())
    .map(([which, first, second, value, isInPlace]) => ({ x, y, expressions }) => {
      x.resize(first).fill(value);
      y.resize(second).fill(5);
      return expressions[which].evaluate(isInPlace ? x : undefined).clone();
    });
  checkHistories(40, create, call);
});

test("fixed products in place do not see what a larger one set aside", () => {
  const call = fc.tuple(fc.constantFrom(1, 5, 6), seed, fc.boolean()).map(([n, k, isProduct]) => () => {
    const a = fixed.FixedMatrix.from(waves(n, n, k).toArray());
    return isProduct ? fixed.matmul(a, a, a) : fixed.transpose(a, a);
  });
  checkHistories(20, () => undefined, call);
});

test("map keeps to the elements that it started with, if its callback resizes the array", () => {
  const a = Matrix.from([
    [1, 2],
    [3, 4],
  ]);
  const doubled = dense.map(a, (x) => {
    a.resize(1, 9);
    return 2 * x;
  });
  expect(doubled.toArray()).toEqual([
    [2, 4],
    [6, 8],
  ]);
});

test("the threads answer rightly after aborts and failures, and beside other products", async () => {
  const n = 180;
  const product = async (value, signal) => {
    const result = await matmulAsync(Matrix.zeros(n, n).fill(value), Matrix.zeros(n, n).fill(1), {
      threads: 2,
      signal,
    });
    expect(dense.equal(result, Matrix.zeros(n, n).fill(n * value))).toBe(true);
  };
  const withPostMessage = async (value, replacement, message) => {
    const spy = vi.spyOn(Worker.prototype, "postMessage").mockImplementationOnce(replacement);
    await expect(product(value).finally(() => spy.mockRestore())).rejects.toThrow(message);
  };
  const steps = {
    alone: product,
    together: (value) => Promise.all([product(value), product(-value)]),
    async aborted(value) {
      const controller = new AbortController();
      const pending = product(value, controller.signal);
      controller.abort(new Error("enough"));
      await expect(pending).rejects.toThrow("enough");
    },
    /** The event alone stops the workers, unless they are done. It must not bring out half of an earlier product. */
    async signalled(value) {
      const { signal } = new AbortController();
      const pending = product(value, signal);
      signal.dispatchEvent(new Event("abort"));
      await pending.catch((error) => expect(error.name).toBe("AbortError"));
    },
    unsent: (value) =>
      withPostMessage(
        value,
        () => {
          throw new Error("not sent");
        },
        "not sent",
      ),
    killed: (value) =>
      withPostMessage(
        value,
        function () {
          this.terminate();
        },
        "the worker exited",
      ),
  };
  const property = fc.asyncProperty(historyOf(fc.constantFrom(...Object.keys(steps))), async (names) => {
    for (const [k, name] of [...names, "alone"].entries()) await steps[name](k + 1);
  });
  await fc.assert(property, runs(4));
});
