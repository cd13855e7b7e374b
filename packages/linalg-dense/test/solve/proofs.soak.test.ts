// The public proofs on small matrices, where fractions can solve the corners that the bounds must reach.
import { interval } from "@tightbound/interval";
import fc from "fast-check";
import { expect, test } from "vitest";
import { finiteDouble, stepped } from "../../../../tooling/testing/doubles.ts";
import { compare, encloses, fromDouble, sub } from "../../../../tooling/testing/rational.ts";
import { runs } from "../../../../tooling/testing/soak.ts";
import { Matrix, matmul } from "../../src/index.ts";
import * as verified from "../../src/verified/index.ts";
import {
  conditioned,
  exactIdentity,
  exactly,
  exactProduct,
  exactRealForm,
  exactSolve,
  lowRank,
  roundedProduct,
  seeds,
  table,
  transposeOf,
} from "./exact.ts";

const grid = (rows, columns, entry) =>
  fc.array(fc.array(entry, { minLength: columns, maxLength: columns }), { minLength: rows, maxLength: rows });
const nudged = (a, random) => a.map((row) => row.map((x) => stepped(x, Math.round(random()))));
const mirrored = (a) => a.map((row, i) => row.map((x, j) => (j > i ? a[j][i] : x)));

/** Entries from all over the doubles, or singular but for a few ulps, or ill-conditioned, or near the identity. */
const points = (m, n) =>
  fc.oneof(
    grid(m, n, finiteDouble),
    seeds.map((random) => nudged(lowRank(m, n, Math.max(Math.min(m, n) - 1, 1), random), random)),
    fc
      .tuple(seeds, fc.constantFrom(1, 3, 1e8, 1e16))
      .map(([random, condition]) => conditioned(m, n, condition, random)),
    seeds.map((random) => table(m, n, (i, j) => +(i === j) + random() / 8)),
  );

/** Entries as `[lo, hi]`. The widths go up to where the proofs fail. */
const boxes = (m, n) =>
  fc
    .tuple(points(m, n), fc.constantFrom(0, 0, 2e-16, 1e-9, 0.02, 0.2, 0.45), fc.boolean())
    .map(([a, width, isRelative]) =>
      a.map((row) =>
        row.map((x) => {
          const radius = isRelative ? width * Math.abs(x) : width / n;
          return [Math.max(x - radius, -Number.MAX_VALUE), Math.min(x + radius, Number.MAX_VALUE)];
        }),
      ),
    );

/** Corners with a pattern of signs yᵢ·zⱼ, among which the solutions of a square system reach their extremes (Rohn). */
function corners(random, ...matrices) {
  return Array.from({ length: 6 }, () => {
    const y = matrices[0].map(random);
    return matrices.map((a) => {
      const z = a[0].map(random);
      return a.map((row, i) => row.map((ends, j) => fromDouble(ends[+(y[i] * z[j] > 0)])));
    });
  });
}

function expectEnclosure(matrix, exact) {
  expect(exact).toBeDefined();
  for (const [i, row] of exact.entries()) {
    for (const [j, value] of row.entries()) expect(encloses(matrix.get(i, j), value)).toBe(true);
  }
}

/** Runs a property that says whether there was a proof to check, and requires that there often was. */
function checkProofs(count, inputs, check) {
  let proofs = 0;
  fc.assert(
    fc.property(inputs, seeds, (input, random) => {
      proofs += +check(input, random);
    }),
    runs(count),
  );
  expect(proofs).toBeGreaterThan(count / 10);
}

const order = fc.integer({ min: 1, max: 3 });
const square = order.chain((n) => boxes(n, n));

test.each([verified.verifiedSolve, verified.gaussElimination])(
  "%o holds the solutions of the corners",
  (enclose) => {
    checkProofs(
      250,
      order.chain((n) => fc.tuple(boxes(n, n), boxes(n, 1))),
      ([a, b], random) => {
        const result = enclose(a, b);
        if (!result.verified) return false;
        const solutions = corners(random, a, b).map((system) => exactSolve(...system));
        for (const { x } of solutions) expectEnclosure(result.x, x);
        // A determinant that changes its sign has a singular member in between.
        expect(new Set(solutions.map(({ determinant }) => compare(determinant, 0))).size).toBe(1);
        return true;
      },
    );
  },
);

test("a complex system holds the solutions of its real form", () => {
  checkProofs(60, fc.tuple(boxes(2, 2), boxes(2, 2), boxes(2, 1)), ([re, im, b], random) => {
    const result = verified.verifiedSolve(
      table(2, 2, (i, j) => ({ re: interval(...re[i][j]), im: interval(...im[i][j]) })),
      b,
    );
    if (!result.verified) return false;
    const parts = { get: (i) => result.x.get(i % 2, 0)[i < 2 ? "re" : "im"] };
    for (const [p, q, right] of corners(random, re, im, b))
      expectEnclosure(parts, exactSolve(exactRealForm(p, q), [...right, ...exactly([[0], [0]])]).x);
    return true;
  });
});

test("inverses, determinants and ranks hold those of the corners", () => {
  checkProofs(250, square, (a, random) => {
    const [inversion, { determinant }, { rank }] = [
      verified.verifiedInverse(a),
      verified.verifiedDeterminant(a),
      verified.fullPivotLU(a),
    ];
    for (const [corner] of corners(random, a)) {
      const exact = exactSolve(corner, exactIdentity(a.length));
      expect(encloses(determinant, exact.determinant)).toBe(true);
      expect(exact.x ? rank.hi === a.length : rank.lo < a.length).toBe(true);
      if (inversion.verified) expectEnclosure(inversion.inverse, exact.x);
    }
    return inversion.verified;
  });
});

test("least squares holds the solutions of the normal equations, and the shortest of a wide system", () => {
  const shapes = fc.constantFrom([2, 1], [3, 2], [1, 2], [2, 3]);
  checkProofs(
    150,
    shapes.chain(([m, n]) => fc.tuple(boxes(m, n), boxes(m, 1))),
    ([a, b], random) => {
      const result = verified.verifiedLeastSquares(a, b);
      if (!result.verified) return false;
      for (const [left, right] of corners(random, a, b)) {
        const adjoint = transposeOf(left);
        const exact =
          a.length > a[0].length
            ? exactSolve(exactProduct(adjoint, left), exactProduct(adjoint, right)).x
            : exactProduct(adjoint, exactSolve(exactProduct(left, adjoint), right).x);
        expectEnclosure(result.x, exact);
      }
      return true;
    },
  );
});

/** The coefficients of det(t·I + sign·(a − x·I)) are sums of principal minors. Their signs count the eigenvalues beyond x. */
function eigenvaluesBeyond(a, x, sign) {
  if (!Number.isFinite(x)) return 0;
  const shifted = a.map((row, i) => row.map((entry, j) => (i === j ? sub(entry, fromDouble(x)) : entry)));
  const sums = a.map(() => fromDouble(0));
  for (let subset = 1; subset < 1 << a.length; subset++) {
    const kept = a.map((_, i) => i).filter((i) => subset & (1 << i));
    const { determinant } = exactSolve(kept.map((i) => kept.map((j) => shifted[i][j])));
    sums[kept.length - 1] = sub(sums[kept.length - 1], determinant);
  }
  const signs = [1, ...sums.map((sum, k) => -compare(sum, 0) * (-sign) ** (k + 1)).filter(Boolean)];
  return signs.filter((each, k) => k > 0 && each !== signs[k - 1]).length;
}

test("eigenvalues and definiteness hold for the symmetric corners", () => {
  const nearlySemidefinite = fc.tuple(seeds, order).map(([random, n]) => {
    const factor = lowRank(n + 1, n, n, random);
    return nudged(roundedProduct(factor, transposeOf(factor)), random).map((row) => row.map((x) => [x, x]));
  });
  checkProofs(200, fc.oneof(square, nearlySemidefinite).map(mirrored), (a, random) => {
    const [{ values }, isDefinite] = [
      verified.verifiedSymmetricEigenvalues(a),
      verified.isPositiveDefinite(a),
    ];
    for (const corner of corners(random, a)
      .slice(3)
      .map(([each]) => mirrored(each))) {
      for (const [k, { lo, hi }] of values.toArray().entries()) {
        expect(eigenvaluesBeyond(corner, lo, -1)).toBeLessThanOrEqual(k);
        expect(eigenvaluesBeyond(corner, hi, 1)).toBeLessThan(a.length - k);
      }
      if (isDefinite !== "unknown") expect(eigenvaluesBeyond(corner, 0, 1) === a.length).toBe(isDefinite);
    }
    return isDefinite !== "unknown";
  });
});

test("a product too large to be worked out on the bounds holds those of the corners", () => {
  checkProofs(20, fc.tuple(boxes(2, 140), boxes(140, 2)), ([a, b], random) => {
    const product = matmul(Matrix.from(a), b);
    expectEnclosure(product, exactProduct(corners(random, a)[0][0], corners(random, b)[0][0]));
    return true;
  });
});
