import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  cholesky,
  determinant,
  eigen,
  eigenvalues,
  inverse,
  leastSquares,
  lu,
  Matrix,
  nullSpace,
  qr,
  rank,
  singularValues,
  solve,
  svd,
  symmetricEigen,
  symmetricEigenvalues,
  Vector,
} from "../../src/index.ts";
import {
  conditioned,
  exactly,
  exactProduct,
  exactSolve,
  lowRank,
  randomSource,
  table,
  toNumber,
  transposeOf,
} from "./exact.ts";

// Checks are done on nested arrays of complex numbers, with no help from the package.
const asComplex = (x) => (typeof x === "number" ? { re: x, im: 0 } : x);
const entries = (a) => a.toArray().map((row) => row.map(asComplex));
const adjoint = (a) => transposeOf(a).map((row) => row.map(({ re, im }) => ({ re, im: -im })));
const diagonal = (values) =>
  table(values.length, values.length, (i, j) => asComplex(i === j ? values[i] : 0));
const scaled = (a, factor) => a.map((row) => row.map(({ re, im }) => ({ re: re * factor, im: im * factor })));

function times(a, b) {
  return table(a.length, b[0].length, (i, j) => {
    let [re, im] = [0, 0];
    for (let k = 0; k < b.length; k++) {
      re += a[i][k].re * b[k][j].re - a[i][k].im * b[k][j].im;
      im += a[i][k].re * b[k][j].im + a[i][k].im * b[k][j].re;
    }
    return { re, im };
  });
}

function expectNear(a, b, tolerance = 1e-12) {
  expect([a.length, a[0].length]).toEqual([b.length, b[0].length]);
  const gaps = a.flatMap((row, i) => row.map((x, j) => Math.hypot(x.re - b[i][j].re, x.im - b[i][j].im)));
  expect(Math.max(...gaps)).toBeLessThan(tolerance);
}

const expectOrthonormal = (q) => expectNear(times(adjoint(q), q), diagonal(q[0].map(() => 1)));
const isUpper = (a) => a.every((row, i) => row.slice(0, i).every(({ re, im }) => re === 0 && im === 0));

function expectEigenpairs(a, tolerance = 1e-12) {
  const { values, vectors } = eigen(a);
  const v = entries(vectors);
  expectNear(times(entries(a), v), times(v, diagonal(values.toArray())), tolerance);
  for (const column of transposeOf(v))
    expect(Math.hypot(...column.flatMap(({ re, im }) => [re, im]))).toBeCloseTo(1, 12);
  return values.toArray();
}

function expectSvd(a, full = false) {
  const { u, values, v } = svd(a, { full });
  const sigma = table(u.columns, v.columns, (i, j) => asComplex(i === j ? values.get(i) : 0));
  expectNear(times(times(entries(u), sigma), adjoint(entries(v))), entries(a));
  expectOrthonormal(entries(u));
  expectOrthonormal(entries(v));
  expect(values.toArray()).toEqual(
    values
      .toArray()
      .map(Math.abs)
      .sort((x, y) => y - x),
  );
}

function expectSymmetricEigen(a) {
  const { values, vectors } = symmetricEigen(a);
  expectNear(times(entries(a), entries(vectors)), times(entries(vectors), diagonal(values.toArray())));
  expectOrthonormal(entries(vectors));
  expect(symmetricEigenvalues(a).toArray()).toEqual(values.toArray().sort((x, y) => x - y));
}

describe.each(["real", "complex"])("%s matrices", (kind) => {
  const random = randomSource(kind.length);
  const matrixOf = (a) => Matrix.from(kind === "real" ? a.map((row) => row.map(({ re }) => re)) : a);
  const draw = (rows, columns) => matrixOf(table(rows, columns, () => ({ re: random(), im: random() })));
  const shapes = [
    [1, 1],
    [1, 4],
    [4, 1],
    [2, 2],
    [9, 9],
    [45, 19],
    [19, 45],
    [70, 70],
  ];

  test.each(shapes)("LU, QR and SVD reproduce a %i×%i matrix", (rows, columns) => {
    const a = draw(rows, columns);
    const rowsOfA = entries(a);
    const { lower, upper, permutation } = lu(a);
    expectNear(
      times(entries(lower), entries(upper)),
      permutation.map((i) => rowsOfA[i]),
    );
    expect(isUpper(entries(upper)) && isUpper(adjoint(entries(lower)))).toBe(true);
    for (const full of [false, true]) {
      const { q, r } = qr(a, { full });
      expectNear(times(entries(q), entries(r)), rowsOfA);
      expectOrthonormal(entries(q));
      expect([isUpper(entries(r)), q.columns]).toEqual([true, full ? rows : Math.min(rows, columns)]);
      expectSvd(a, full);
    }
  });

  test.each([1, 2, 3, 9, 75])("square factorisations and solvers work at order %i", (n) => {
    const [a, b] = [draw(n, n), draw(n, 6)];
    expectNear(times(entries(a), entries(solve(a, b).x)), entries(b), 1e-11);
    expectNear(times(entries(a), entries(inverse(a).inverse)), entries(Matrix.identity(n)), 1e-11);
    expectEigenpairs(a);
    const gram = matrixOf(scaled(times(entries(a), adjoint(entries(a))), 1 / n));
    const lower = entries(cholesky(gram).lower);
    expectNear(times(lower, adjoint(lower)), entries(gram));
    expect(isUpper(adjoint(lower))).toBe(true);
    expectSymmetricEigen(gram);
  });

  test.each([
    [40, 7, 7],
    [12, 6, 3],
    [5, 11, 5],
    [6, 9, 2],
  ])("least squares on %i×%i of rank %i is optimal and shortest", (rows, columns, inner) => {
    const [a, b] = [
      matrixOf(times(entries(draw(rows, inner)), entries(draw(inner, columns)))),
      draw(rows, 2),
    ];
    const result = leastSquares(a, b, { tolerance: 1e-12 });
    const [m, x] = [entries(a), entries(result.x)];
    expectNear(times(adjoint(m), times(m, x)), times(adjoint(m), entries(b)), 1e-10);
    const kernel = nullSpace(a);
    expect([result.rank, rank(a), kernel.columns]).toEqual([inner, inner, columns - inner]);
    if (kernel.columns === 0) return;
    expectNear(times(m, entries(kernel)), entries(Matrix.zeros(rows, kernel.columns)));
    expectNear(times(adjoint(entries(kernel)), x), entries(Matrix.zeros(kernel.columns, 2)), 1e-10);
  });

  test.each([2 ** -1000, 2 ** 1020])("a factor of %d changes only the scale", (factor) => {
    const a = matrixOf(
      table(6, 6, () => ({ re: Math.round(8 * random()) / 8, im: Math.round(8 * random()) / 8 })),
    );
    const far = matrixOf(scaled(entries(a), factor));
    const column = (vector) => vector.toArray().map((x) => [asComplex(x)]);
    expectNear(scaled(column(singularValues(far)), 1 / factor), column(singularValues(a)));
    expectNear(scaled(column(eigenvalues(far)), 1 / factor), column(eigenvalues(a)));
    expectNear(scaled(entries(qr(far).r), 1 / factor), entries(qr(a).r));
    expectNear(entries(solve(far, far).x), entries(Matrix.identity(6)));
    expectNear(entries(leastSquares(far, far).x), entries(Matrix.identity(6)));
  });

  test("sparse matrices of small integers, which are often singular or defective, all converge", () => {
    const entry = fc.constantFrom(0, 0, 0, 1, 1, -1, 2, 1e-9, 1e-200);
    const property = fc.property(
      fc.integer({ min: 2, max: 7 }),
      fc.array(entry, { minLength: 98, maxLength: 98 }),
      (n, pool) => {
        const at = (i, j) => ({ re: pool[7 * i + j], im: pool[49 + 7 * i + j] });
        expectSvd(matrixOf(table(n, n, at)));
        expectEigenpairs(matrixOf(table(n, n, at)), 1e-10);
        expectSymmetricEigen(
          matrixOf(table(n, n, (i, j) => ({ re: at(i, j).re + at(j, i).re, im: at(i, j).im - at(j, i).im }))),
        );
      },
    );
    fc.assert(property, { numRuns: 300 });
  });

  test.each([2, 3, 4, 8, 25])(
    "the cyclic shift of order %i, which stalls the usual shifts, has the roots of unity",
    (n) => {
      const values = expectEigenpairs(matrixOf(table(n, n, (i, j) => asComplex(+((i + 1) % n === j)))));
      const turns = values.map(
        ({ re, im }) => (Math.round((Math.atan2(im, re) * n) / (2 * Math.PI)) + n) % n,
      );
      expect(new Set(turns).size).toBe(n);
    },
  );
});

describe("known answers", () => {
  test("inverses", () => {
    expect(
      inverse(
        Matrix.from([
          [1, -1, 0],
          [-1, 2, -1],
          [0, -1, 1],
        ]),
      ),
    ).toEqual({ singular: true, condition: Infinity });
    const involution = [
      [1, 0, 0],
      [0, -1, 1],
      [0, 0, 1],
    ];
    expectNear(
      entries(inverse(Matrix.from(involution)).inverse),
      entries(Matrix.from(involution)),
      Number.MIN_VALUE,
    );
  });

  test("a defective triple eigenvalue", () => {
    const values = expectEigenpairs(
      Matrix.from([
        [2, 0, 0],
        [-1, -1, 9],
        [0, -1, 5],
      ]),
    );
    expect(values.map(({ re, im }) => [re, im])).toEqual([
      [2, 0],
      [2, 0],
      [2, 0],
    ]);
  });

  test("a wide matrix of rank 1", () => {
    const a = Matrix.from([
      [1, 2, 3, 4],
      [2, 4, 6, 8],
    ]);
    expect([rank(a), nullSpace(a).columns]).toEqual([1, 3]);
    expect(svd(a).values.get(0)).toBeCloseTo(Math.sqrt(150), 13);
  });

  test("the second-difference matrix has eigenvalues 2 − 2·cos(kπ/(n + 1))", () => {
    const values = symmetricEigenvalues(Matrix.fromFunction(50, 50, (i, j) => [2, -1][Math.abs(i - j)] ?? 0));
    for (let k = 0; k < 50; k++)
      expect(values.get(k)).toBeCloseTo(2 - 2 * Math.cos(((k + 1) * Math.PI) / 51), 13);
  });
});

describe("solvers", () => {
  const random = randomSource(5);

  test("a real matrix has real eigenvalues or exact conjugate pairs", () => {
    const values = eigenvalues(Matrix.from(table(31, 31, random))).toArray();
    expect(values.some(({ im }) => im === 0)).toBe(true);
    for (const { re, im } of values)
      expect(values.some((other) => other.re === re && other.im === 0 - im)).toBe(true);
  });

  test("exactly singular matrices are reported, and ill-conditioned ones solved", () => {
    for (let n = 2; n < 60; n++) {
      expect(solve(Matrix.from(lowRank(n, n, n - 1, random)), Vector.zeros(n)).singular).toBe(true);
    }
    const { singular, condition } = solve(Matrix.from(conditioned(20, 20, 1e12, random)), Vector.zeros(20));
    expect([singular, condition > 1e9, condition < 1e14]).toEqual([false, true, true]);
  });

  test.each([0, 0.6])(
    "rows and columns of wildly different sizes do no harm, with a share %d of zeros",
    (share) => {
      for (let round = 0; round < 20; round++) {
        const [rows, columns] = table(2, 8, () => 2 ** Math.round(480 * random()));
        const core = table(8, 8, (i, j) => (i === j ? 3 : Math.abs(random()) < share ? 0 : random()));
        const a = table(8, 8, (i, j) => rows[i] * core[i][j] * columns[j]);
        const { x } = solve(
          Matrix.from(a),
          Vector.from(core.map((row, i) => rows[i] * row.reduce((sum, y) => sum + y))),
        );
        for (let j = 0; j < 8; j++) expect(x.get(j) * columns[j]).toBeCloseTo(1, 7);
      }
    },
  );

  test("determinants", () => {
    const a = table(9, 9, random);
    expect(determinant(Matrix.from(a)) / toNumber(exactSolve(exactly(a)).determinant)).toBeCloseTo(1, 12);
    expect(determinant(Matrix.fromFunction(4, 4, (i, j) => (i === j ? 2 ** (i < 2 ? 900 : -900) : 0)))).toBe(
      1,
    );
    expect(
      determinant(
        Matrix.from([
          [0, { re: 0, im: 1 }],
          [2, 5],
        ]),
      ),
    ).toMatchObject({ re: 0, im: -2 });
  });

  test("a polynomial fit with columns of very different sizes keeps its full rank", () => {
    const [a, b] = [table(20, 6, (i, j) => (1000 * i) ** j), table(20, 1, random)];
    const aT = exactly(transposeOf(a));
    const exact = exactSolve(exactProduct(aT, exactly(a)), exactProduct(aT, exactly(b))).x;
    const { x } = leastSquares(Matrix.from(a), Matrix.from(b));
    for (let j = 0; j < 6; j++) expect(x.get(j, 0) / toNumber(exact[j][0])).toBeCloseTo(1, 9);
  });

  test("Cholesky names the pivot that fails", () => {
    const a = Matrix.identity(40).set(27, 27, -1);
    expect(cholesky(a)).toEqual({ positiveDefinite: false, index: 27 });
  });

  const unary = [lu, cholesky, qr, svd, eigen, symmetricEigen, rank, nullSpace, inverse, determinant];
  test.each(unary.map((operation) => [operation.name, operation]))(
    "%s checks its input",
    (name, operation) => {
      expect(() =>
        operation(
          Matrix.from([
            [1, NaN],
            [NaN, 1],
          ]),
        ),
      ).toThrow(`${name}: entry (0, 1) of the matrix is not finite`);
      expect(() => operation(Matrix.from([["0.1"]]))).toThrow("interval elements");
      expect(() => operation([1])).toThrow(name);
      for (const n of [0, 3]) expect(JSON.stringify(operation(Matrix.zeros(n, n)))).not.toContain("NaN");
    },
  );

  test("shapes and symmetry are checked", () => {
    expect(() => solve(Matrix.zeros(2, 2), Vector.zeros(3))).toThrow("a 2×2 matrix and a 3×1 column vector");
    expect(() => eigen(Matrix.zeros(2, 3))).toThrow("expected a square matrix, got a 2×3 matrix");
    expect(() =>
      symmetricEigen(
        Matrix.from([
          [1, 2],
          [3, 4],
        ]),
      ),
    ).toThrow("entries (1, 0) and (0, 1) do not match");
  });
});
