import { inspect } from "node:util";
import { interval } from "@tightbound/interval";
import { describe, expect, it } from "vitest";
import * as fixed from "../../src/fixed/index.ts";
import * as dense from "../../src/index.ts";
import { Matrix, Vector } from "../../src/index.ts";
import { matmulAsync } from "../../src/node/index.ts";
import * as verified from "../../src/verified/index.ts";

const rows = [
  [0.5, 0.125],
  [0.125, 0.25],
];
const sides = [
  [0, 1],
  [2, 5],
];
const shown = (value) => inspect(value, { depth: 5 });

/** Each operand as a plain array and as what it stands for. */
const M = [rows, Matrix.from(rows)];
const V = [[1, 2], Vector.from([1, 2])];
const V3 = [Float64Array.of(1, 2, 3), Vector.from([1, 2, 3])];
const ROW = [[1, 2], Vector.from([1, 2]).transpose()];
const BOX = [sides, Vector.from([interval(0, 1), interval(2, 5)])];
const as = (value) => [value, value];

const CALLS = [
  [
    "abs asMatrix ceil conj conjugateTranspose countNonZeros floor format hasNaN imag isUniform isZero max min neg norm real round sum transpose",
    [M],
    [V],
  ],
  [
    "cholesky determinant eigen eigenvalues inverse isDiagonal isHermitian isIdentity isLowerTriangular isSquare isSymmetric isUpperTriangular lu nullSpace qr rank singularValues svd symmetricEigen symmetricEigenvalues trace",
    [M],
  ],
  [
    "fullPivotLU gaussJordanPreconditioner isPositiveDefinite verifiedDeterminant verifiedGeometricSeries verifiedInverse verifiedSymmetricEigenvalues",
    [M],
  ],
  ["add div equal fromBounds maximum minimum mul sub", [M, M], [V, V], [ROW, as(ROW[1])]],
  ["gaussElimination leastSquares matmul solve verifiedLeastSquares verifiedSolve", [M, M], [M, V]],
  ["concat dot exactDot outer", [V, V], [V, BOX]],
  [
    "bisect inf isBisectable isBounded isEmpty mag maxRad maxWid mid mig minRad minWid rad sup volume wid",
    [BOX],
  ],
  ["convexHull difference disjoint interior intersection subset", [BOX, BOX]],
  ["convexHull intersection subset", [V, BOX], [M, as(M[1].convert("interval"))]],
  ["permuteColumns permuteRows", [M, as([1, 0])]],
  ["permute", [V, as([1, 0])]],
  ["cross", [V3, V3]],
  ["matvec", [M, V], [M, BOX]],
  ["vecmat", [ROW, M]],
  ["scale", [M, [[1, 2], interval(1, 2)]]],
  ["inflate", [V, V], [M, M]],
  ["map", [M, as(Math.sqrt)]],
  ["gaussSeidel", [M, V, BOX]],
];
const functions = { ...dense, ...verified };

describe("plain arrays", () => {
  it.each(CALLS)("stand for vectors and matrices in %s", (names, ...calls) => {
    for (const name of names.split(" ")) {
      for (const operands of calls) {
        const [plain, built] = [0, 1].map((form) =>
          shown(functions[name](...operands.map((operand) => operand[form]))),
        );
        expect(plain, name).toBe(built);
      }
    }
  });

  it("are tried above on every function that takes an array by value", () => {
    const tried = CALLS.flatMap(([names]) => names.split(" "));
    const rest = Object.keys(functions).filter((name) => /^[a-z]/.test(name) && !tried.includes(name));
    expect(rest.sort().join(" ")).toBe(
      "commonKind conjugateTransposeInPlace elementArithmetic invertPermutation kindOfEntry lazy permutationMatrix transposeInPlace",
    );
    expect(() => dense.transposeInPlace(rows)).toThrow("a copy would not change it");
  });

  it("serve methods, options, expressions and threads", async () => {
    expect(Matrix.zeros(2, 2).assign(rows).row(0).assign([3, 4]).toArray()).toEqual([3, 4]);
    expect(dense.lazy([1, 2]).mul([3, 4]).evaluate().toArray()).toEqual([3, 8]);
    expect(
      dense
        .lu([[2]])
        .solve([4])
        .toArray(),
    ).toEqual([2]);
    expect(verified.verifiedInverse([[2]], { approximation: [[0.5]] }).inverse.get(0, 0)).toEqual(
      interval(0.5),
    );
    expect(await matmulAsync(rows, [1, 2])).toEqual(dense.matmul(M[1], V[1]));
  });

  it("serve fixed sizes", () => {
    const [m, v] = [fixed.FixedMatrix.from(rows), fixed.FixedVector.from([1, 2])];
    const [FM, FV, F3] = [
      [rows, m],
      [[1, 2], v],
      [[1, 2, 4], fixed.FixedVector.from([1, 2, 4])],
    ];
    const operands = {
      addScaled: [FV, as(2), FV],
      scale: [FM, as(2)],
      cross: [F3, F3],
      dot: [FV, FV],
      outer: [FV, FV],
      matvec: [FM, FV],
      matmul: [FM, FM],
    };
    for (const [name, operation] of Object.entries(fixed).filter(([name]) => /^[a-z]/.test(name))) {
      const list = operands[name] ?? (/add|sub|mul|div|equal/.test(name) ? [FM, FM] : [FM]);
      const [plain, built] = [0, 1].map((form) => operation(...list.map((operand) => operand[form])));
      expect(plain, name).toEqual(built);
    }
    expect(v.clone().assign([3, 4]).toArray()).toEqual([3, 4]);
  });

  it("name the function and the place of a fault", () => {
    expect(() =>
      dense.solve(
        [
          [1, 2],
          [3, null],
        ],
        [1, 2],
      ),
    ).toThrow("solve: entry (1, 1): expected a number");
    expect(() => dense.neg([[1, 2], [3]])).toThrow("row 1 has length 1");
  });
});

describe("[lo, hi]", () => {
  it("is a range wherever only an element can be meant", () => {
    expect(Vector.from(sides).toArray()).toEqual(BOX[1].toArray());
    expect(
      Matrix.from([[[0, 1], 2]])
        .fill([3, 4])
        .set(0, 1, [5, Infinity])
        .toArray(),
    ).toEqual([[interval(3, 4), interval(5, Infinity)]]);
    expect(dense.map([1], (x) => [-x, x]).get(0)).toEqual(interval(-1, 1));
    expect(dense.inf([["0.1", "0.2"]]).get(0)).toBe(0.09999999999999999);
  });

  it("is refused if it is reversed, cannot be held, or could also be a row of points", () => {
    expect(() => Vector.from([[2, 1]])).toThrow("entry 0");
    expect(() => Vector.zeros(1).set(0, [1, 2])).toThrow("cannot hold interval");
    expect(() => dense.mid([[1, 2, 3]])).toThrow("side 0 must be [lo, hi]");
    expect(() => dense.inflate(sides, 1)).toThrow("sides of a box or the rows of a matrix");
  });

  it("leaves rows of intervals a matrix", () => {
    expect(dense.wid([["[0, 1]", "[2, 5]"]]).toArray()).toEqual([[1, 3]]);
  });
});

describe("constructors", () => {
  it("take what `from` takes", () => {
    expect(new Matrix(rows)).toEqual(Matrix.from(rows));
    expect(new Matrix(rows, { layout: "column-major" }).resize(3, 3).column(0).toArray()).toEqual([
      0.5, 0.125, 0,
    ]);
    expect(new Vector([1, 2], { orientation: "row" }).resize(3).toString()).toBe("[ 1  2  0 ]");
    expect(new Vector(["0.1"]).kind).toBe("interval");
    expect(new fixed.FixedMatrix(rows)).toEqual(fixed.FixedMatrix.from(rows));
    expect(new fixed.FixedVector([1, 2])).toEqual(fixed.FixedVector.from([1, 2]));
  });

  it("refuse anything else", () => {
    expect(() => new Matrix(2, 3)).toThrow("Matrix.zeros takes a size");
    expect(() => new Vector(1, 2, 3)).toThrow("takes an array of the elements");
    expect(() => new Vector([1], "row")).toThrow("the options must be an object");
    expect(() => new Matrix()).toThrow("the rows must be an array");
    expect(() => new fixed.FixedVector(1, 2, 3)).toThrow("the number of columns");
    expect(() => new fixed.FixedMatrix("1 2")).toThrow("the rows must be an array");
  });
});

it("prints values readably, and large ones abridged", () => {
  expect(inspect(new fixed.FixedMatrix(sides))).toBe("fixed 2×2 matrix\n[ 0  1 ]\n[ 2  5 ]");
  expect(inspect(BOX[1])).toBe("2×1 column vector (interval)\n[ [0, 1] ]\n[ [2, 5] ]");
  expect(inspect(dense.lazy(rows).add(1))).toBe("lazy expression, not yet evaluated");
  expect(
    inspect(
      dense.lu([
        [2, 1],
        [0, 3],
      ]),
    ),
  ).toMatch(/upper: 2×2 matrix \(real\)\s+\[ 2 {2}1 \]/);
  for (const large of [Matrix.identity(500), fixed.FixedMatrix.identity(500)])
    expect(inspect(large).length).toBeLessThan(2000);
});

it("warns of a misspelt option in a result that is a record", () => {
  const calls = [
    [(options) => dense.qr(rows, options), "full", true],
    [(options) => dense.svd(rows, options), "full", true],
    [(options) => dense.leastSquares(rows, rows, options), "tolerance", 0],
    [(options) => verified.verifiedInverse(rows, options), "approximation", rows],
  ];
  for (const [call, name, value] of calls) {
    expect(call({ [name]: value }).warnings).toEqual([]);
    expect(call({ [`${name}s`]: value }).warnings).toEqual([
      { code: "UNKNOWN_OPTION", message: expect.stringContaining(`\`${name}\`?`) },
    ]);
  }
});
