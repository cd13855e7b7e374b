import * as dense from "@tightbound/linalg-dense";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { hasReferenceData } from "../../../../tooling/testing/reference-data.ts";
import { cholesky, conjugateGradient, gmres, lu, matvec, SparseMatrix, solve } from "../../src/index.ts";
import { exactSolve, gram, grid, integerRows, reference } from "./systems.ts";

const { Matrix, Vector } = dense;
const ramp = (n) => Vector.from(Array.from({ length: n }, (_, k) => 1 + (k % 7)));
const distance = (x, y) => dense.norm(dense.sub(x, y)) / dense.norm(y);
const picked = (a, rows, columns) => Matrix.from(rows.map((i) => columns.map((j) => a.get(i, j))));
const matrices = fc
  .tuple(fc.integer({ min: 1, max: 14 }), fc.boolean())
  .chain(([n, isComplex]) =>
    fc
      .tuple(integerRows(n), integerRows(n))
      .map(([re, im]) =>
        Matrix.from(isComplex ? re.map((row, i) => row.map((x, j) => ({ re: x, im: im[i][j] }))) : re),
      ),
  );
const definite = matrices.map((b) =>
  dense.add(dense.matmul(b, dense.conjugateTranspose(b)), Matrix.identity(b.rows)),
);

function arrow(n) {
  const spokes = Array.from({ length: n - 1 }, (_, k) => [
    [0, k + 1, 1],
    [k + 1, 0, 1],
    [k + 1, k + 1, 2],
  ]);
  return SparseMatrix.fromTriplets(n, n, [[0, 0, n], ...spokes.flat()]);
}

test("Cholesky factors multiply back to the matrix, and solve", () => {
  fc.assert(
    fc.property(definite, fc.constantFrom("natural", "minimum-degree"), (a, ordering) => {
      const { lower, permutation, storedCount, solve } = cholesky(SparseMatrix.from(a), { ordering });
      const l = lower.toDense();
      expect(dense.isLowerTriangular(l)).toBe(true);
      expect(storedCount).toBe(lower.storedCount);
      expect(
        distance(dense.matmul(l, dense.conjugateTranspose(l)), picked(a, permutation, permutation)),
      ).toBeLessThan(1e-14);
      expect(distance(solve(dense.matvec(a, ramp(a.rows))), ramp(a.rows))).toBeLessThan(1e-11);
    }),
  );
});

test("LU factors multiply back to the matrix, and solve several sides", () => {
  fc.assert(
    fc.property(matrices, (a) => {
      const factors = lu(SparseMatrix.from(a));
      expect(factors.singular).toBe(dense.rank(a) < a.rows);
      if (factors.singular) return;
      const [l, u] = [factors.lower.toDense(), factors.upper.toDense()];
      expect([dense.isLowerTriangular(l), dense.isUpperTriangular(u)]).toEqual([true, true]);
      expect(
        distance(dense.matmul(l, u), picked(a, factors.permutation, factors.columnPermutation)),
      ).toBeLessThan(1e-11);
      expect(distance(factors.solve(a), Matrix.identity(a.rows))).toBeLessThan(1e-9);
    }),
  );
});

test("solve calls exactly the singular integer matrices singular", () => {
  fc.assert(
    fc.property(integerRows(4), fc.boolean(), (b, isGram) => {
      const rows = isGram ? gram(b) : b;
      expect(solve(SparseMatrix.from(rows), ramp(4)).singular).toBe(!exactSolve(rows, [1, 2, 3, 4]));
    }),
  );
});

test("an indefinite matrix names its pivot, and is solved by LU", () => {
  const a = SparseMatrix.from([
    [1, 2],
    [2, 1],
  ]);
  expect(cholesky(a, { ordering: [1, 0] })).toEqual({ positiveDefinite: false, index: 0, warnings: [] });
  const { x, method } = solve(
    a,
    Vector.from([
      { re: 3, im: 1 },
      { re: 3, im: 2 },
    ]),
  );
  expect(method).toBe("lu");
  expect(
    distance(
      x,
      Vector.from([
        { re: 1, im: 1 },
        { re: 1, im: 0 },
      ]),
    ),
  ).toBeLessThan(1e-15);
});

test("the order keeps a grid's fill low, and an arrow with a full row free of fill", () => {
  expect(cholesky(grid(60)).storedCount).toBeLessThan(
    cholesky(grid(60), { ordering: "natural" }).storedCount / 3,
  );
  const a = arrow(50_000);
  expect([cholesky(a).storedCount, lu(a).storedCount]).toEqual([99_999, 199_998]);
});

test("bad input is refused with its place", () => {
  const a = SparseMatrix.from([
    [1, 2],
    [3, 4],
  ]);
  expect(() => cholesky(a)).toThrow("element (1, 0) is not equal to element (0, 1)");
  expect(() => solve(a, ramp(3))).toThrow(dense.ShapeError);
  expect(() =>
    lu(
      SparseMatrix.from([
        [1, NaN],
        [0, 1],
      ]),
    ),
  ).toThrow("element (0, 1)");
  expect(() => lu(SparseMatrix.from([["0.1"]]))).toThrow("verifiedSolve");
  expect(() => cholesky(grid(2), { ordering: [0, 1, 1, 2] })).toThrow("ordering");
  expect(() => gmres(a, ramp(2), { restart: 0 })).toThrow("restart");
});

describe("iterations", () => {
  test("solve real and complex systems with every preconditioner", () => {
    const methods = [
      ...["none", "jacobi", "incomplete-cholesky"].map((name) => [conjugateGradient, name]),
      ...["none", "jacobi", "incomplete-lu", "incomplete-cholesky"].map((name) => [gmres, name]),
    ];
    fc.assert(
      fc.property(definite, fc.constantFrom(...methods), (a, [method, preconditioner]) => {
        const { status, x } = method(SparseMatrix.from(a), dense.matvec(a, ramp(a.rows)), { preconditioner });
        expect(status).toBe("complete");
        expect(distance(x, ramp(a.rows))).toBeLessThan(1e-6);
      }),
    );
  });

  test.each([
    [conjugateGradient, grid(30), "incomplete-cholesky"],
    [gmres, grid(30, { wind: 0.4 }), "incomplete-lu"],
  ])("take half the steps with an incomplete factor (%#)", (method, a, preconditioner) => {
    const [plain, helped] = [method(a, ramp(900)), method(a, ramp(900), { preconditioner })];
    expect(helped.steps).toBeLessThan(plain.steps / 2);
    expect(distance(matvec(a, helped.x), ramp(900))).toBeLessThan(1.01e-10);
  });

  test.each([1e-300, 1e300])("do not mind a scale of %d", (scale) => {
    const a = grid(5, { diagonal: 4 * scale, link: -scale });
    expect(distance(conjugateGradient(a, matvec(a, ramp(25))).x, ramp(25))).toBeLessThan(1e-8);
  });

  test("say why they stop", () => {
    const [a, b] = [grid(10), ramp(100)];
    const controller = new AbortController();
    const onProgress = ({ steps }) => steps === 3 && controller.abort();
    expect(gmres(a, b, { signal: controller.signal, onProgress })).toMatchObject({
      reason: "aborted",
      steps: 3,
    });
    expect(conjugateGradient(a, b, { maxSteps: 2 })).toMatchObject({
      status: "stopped",
      reason: "max-steps",
    });
    expect(gmres(a, b, { timeout: 0 }).reason).toBe("timeout");
    expect(conjugateGradient(a, b, { tolerance: 0 }).reason).toBe("stagnation");
    expect(conjugateGradient(grid(10, { diagonal: 1 }), b).reason).toBe("not-positive-definite");
    expect(gmres(grid(10, { diagonal: 0 }), b, { preconditioner: "jacobi" }).reason).toBe(
      "no-preconditioner",
    );
    expect(
      gmres(
        SparseMatrix.from([
          [1, 1],
          [1, 1],
        ]),
        ramp(2),
      ).status,
    ).toBe("stopped");
  });
});

test.runIf(hasReferenceData).each(["494_bus", "bcsstk13", "west0479", "young1c"])(
  "solve leaves a small residual on %s",
  (name) => {
    const a = reference(name);
    const b = matvec(a, ramp(a.rows));
    expect(distance(matvec(a, solve(a, b).x), b)).toBeLessThan(1e-13);
  },
);

test("a huge matrix with few entries is singular at once", () => {
  const a = SparseMatrix.fromTriplets(6e7, 6e7, [[0, 0, 1]]);
  expect([cholesky(a), lu(a)]).toEqual([
    { positiveDefinite: false, index: 1, warnings: [] },
    { singular: true, condition: Infinity },
  ]);
});

test("random patterns with hubs and separate parts are factored and solved", () => {
  const node = fc.oneof(fc.nat(299), fc.nat(299), fc.nat(1));
  const links = fc.array(fc.tuple(node, node), { maxLength: 1500, size: "max" });
  const property = fc.property(links, fc.boolean(), (pairs, isSymmetric) => {
    const triplets = Array.from({ length: 300 }, (_, k) => [k, k, 1]);
    for (const [i, j] of pairs) {
      triplets.push([i, j, -1], [i, i, 1]);
      if (isSymmetric) triplets.push([j, i, -1], [j, j, 1]);
    }
    const moved = isSymmetric ? triplets : triplets.map(([i, j, value]) => [(7 * i) % 300, j, value]);
    const a = SparseMatrix.fromTriplets(300, 300, moved);
    const { x, method } = solve(a, matvec(a, ramp(300)));
    expect(method).toBe(isSymmetric ? "cholesky" : "lu");
    expect(distance(x, ramp(300))).toBeLessThan(1e-12);
  });
  fc.assert(property, { numRuns: 40 });
});
