import { inspect } from "node:util";
import { interval } from "@tightbound/interval";
import { Matrix, Vector } from "@tightbound/linalg-dense";
import { expect, it } from "vitest";
import * as sparse from "../../src/index.ts";
import { SparseMatrix, SparseVector } from "../../src/index.ts";
import { verifiedSolve } from "../../src/verified/index.ts";

const rows = [
  [4, 1, 0],
  [1, 3, 0],
  [0, 0, 2],
];
const shown = (value) => inspect(value, { depth: 5 });

/** Each operand as a plain array and as what it stands for. */
const M = [rows, Matrix.from(rows)];
const SYSTEM = [rows, SparseMatrix.from(rows)];
const V = [[1, 0, 2], Vector.from([1, 0, 2])];
const ROW = [V[0], V[1].transpose()];
const as = (value) => [value, value];
const [S, X] = [as(SYSTEM[1]), as(SparseVector.from([0, 5, 6]))];

const CALLS = [
  [
    "abs ceil conj conjugateTranspose countNonZeros floor formatMatrixMarket hasNaN imag inf isBounded isEmpty isUniform isZero mag max mid mig min neg norm rad real round sum sup transpose wid",
    [V],
    [[[[1, "[2, 3]"]], Matrix.from([[1, "[2, 3]"]])]],
  ],
  [
    "isDiagonal isHermitian isIdentity isLowerTriangular isSquare isSymmetric isUpperTriangular trace neg formatMatrixMarket",
    [M],
  ],
  ["add div equal maximum minimum mul sub", [S, M], [M, S], [M, M], [ROW, as(X[0].transpose())]],
  ["cross dot exactDot outer", [V, X], [X, V], [V, V]],
  ["matmul", [S, M], [M, S], [S, V]],
  ["matvec", [S, V], [M, X]],
  ["vecmat", [ROW, S]],
  ["scale", [S, [[1, 2], interval(1, 2)]], [M, as(2)]],
  ["permute", [V, as([2, 0, 1])]],
  [
    "permuteColumns permuteRows",
    [
      M,
      [
        [
          [0, 1, 0],
          [1, 0, 0],
          [0, 0, 1],
        ],
        [1, 0, 2],
      ],
    ],
  ],
  ["cholesky lu", [SYSTEM]],
  ["conjugateGradient gmres solve verifiedSolve", [SYSTEM, V], [M, X]],
];
const functions = { ...sparse, verifiedSolve };

it.each(CALLS)("plain arrays stand for vectors and matrices in %s", (names, ...calls) => {
  for (const name of names.split(" ")) {
    // The file format has no intervals, so it is tried on the first call only.
    for (const operands of name === "formatMatrixMarket" ? calls.slice(0, 1) : calls) {
      const [plain, built] = [0, 1].map((form) =>
        shown(functions[name](...operands.map((operand) => operand[form]))),
      );
      expect(plain, name).toBe(built);
    }
  }
});

it("tries them above on every function that takes an array", () => {
  const tried = CALLS.flatMap(([names]) => names.split(" "));
  const rest = Object.keys(functions).filter((name) => /^[a-z]/.test(name) && !tried.includes(name));
  expect(rest.sort().join(" ")).toBe(
    "matrixMarketChunks parseMatrixMarket permutationMatrix readMatrixMarket",
  );
});

it("takes them in methods and options, and [lo, hi] for an element or a side", () => {
  expect(SparseMatrix.zeros(3, 3).assign(rows).row(2).assign([7, 0, 0]).toArray()).toEqual([7, 0, 0]);
  expect(
    sparse
      .lu([[2]])
      .solve([4])
      .toArray(),
  ).toEqual([2]);
  expect(sparse.gmres(rows, [5, 4, 2], { start: [1, 1, 1] }).steps).toBe(0);
  expect(
    SparseMatrix.fromTriplets(1, 2, [[0, 0, [1, 2]]])
      .set(0, 1, [3, 4])
      .toArray(),
  ).toEqual([[interval(1, 2), interval(3, 4)]]);
  expect(
    sparse
      .wid([
        [0, 1],
        [2, 5],
      ])
      .toArray(),
  ).toEqual([1, 3]);
});

it("has constructors that take what `from` takes, and refuse anything else", () => {
  expect(new SparseMatrix(rows)).toEqual(SparseMatrix.from(rows));
  expect(new SparseMatrix(rows, { layout: "column-major", origin: 1 }).get(1, 2)).toBe(1);
  expect(new SparseVector([0, 5], { orientation: "row" }).resize(3).toString()).toBe(
    "sparse 1×3 row vector (real), 1 stored\n(1) 5",
  );
  expect(() => new SparseMatrix(2, 2)).toThrow("SparseMatrix.zeros takes a size");
  expect(() => new SparseVector()).toThrow("must be an array");
});

it("prints factors readably, and large ones abridged", () => {
  for (const factor of [sparse.lu, sparse.cholesky]) {
    const text = inspect(factor(SparseMatrix.identity(5000)));
    expect(text).toContain("lower: sparse 5000×5000 matrix (real), 5000 stored");
    expect(text.length).toBeLessThan(3000);
  }
});

it("warns of a misspelt option in a result that is a record", () => {
  const calls = [
    [(options) => sparse.cholesky(rows, options), "ordering", "natural"],
    [(options) => sparse.conjugateGradient(rows, V[0], options), "tolerance", 1],
    [(options) => sparse.gmres(rows, V[0], options), "restart", 1],
    [(options) => verifiedSolve(rows, V[0], options), "tight", true],
    [(options) => sparse.parseMatrixMarket(sparse.formatMatrixMarket(rows), options), "decimals", "nearest"],
  ];
  for (const [call, name, value] of calls) {
    expect(call({ [name]: value }).warnings).toEqual([]);
    expect(call({ [`${name}s`]: value }).warnings).toEqual([
      { code: "UNKNOWN_OPTION", message: expect.stringContaining(`\`${name}\`?`) },
    ]);
  }
  expect(sparse.conjugateGradient(rows, V[0], { restart: 1 }).warnings).toHaveLength(1);
});
