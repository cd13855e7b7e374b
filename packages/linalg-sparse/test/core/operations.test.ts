import { EMPTY, interval } from "@tightbound/interval";
import * as dense from "@tightbound/linalg-dense";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { finiteDouble } from "../../../../tooling/testing/doubles.ts";
import * as exact from "../../../../tooling/testing/rational.ts";
import * as sparse from "../../src/index.ts";
import {
  alike,
  anyKind,
  elementOf,
  isSparse,
  matrixOf,
  outcome,
  plain,
  size,
  sparseOf,
  vectorOf,
} from "./arbitraries.ts";

const { SparseMatrix, SparseVector } = sparse;
const ours = { ...sparse };
const theirs = { ...dense };
const arrays = (operands) => operands.map((operand) => operand.array ?? operand);
const twins = (operands) => operands.map((operand) => operand.twin ?? operand);
const check = (arbitrary, test, numRuns = 100) => fc.assert(fc.property(arbitrary, test), { numRuns });

function expectSame(name, operands) {
  expect(
    outcome(() => ours[name](...arrays(operands))),
    name,
  ).toEqual(outcome(() => theirs[name](...twins(operands))));
}

/** The result goes to a view in the middle of other entries, which must stay. */
function expectOutWorks(name, operands) {
  const expected = ours[name](...arrays(operands));
  const { rows, columns, kind, form } = expected;
  const twin = dense.Matrix.zeros(rows + 2, columns + 2, { kind }).fill(7);
  const owner = isSparse(expected) ? SparseMatrix.from(twin) : twin.clone();
  const inner = (a) => {
    const block = a.submatrix(1, 1, rows, columns);
    return form === "matrix" ? block : block[form](0);
  };
  const out = inner(owner);
  expect(ours[name](...arrays(operands), out)).toBe(out);
  inner(twin).assign(isSparse(expected) ? expected.toDense() : expected);
  expect(plain(owner)).toEqual(plain(twin));
}

const both = (a, b) => a && b;
const SPARSE_RESULT = {
  add: both,
  sub: both,
  minimum: both,
  maximum: both,
  mul: (a, b) => a || b,
  div: (a, b) => a && !b,
};

describe.each(Object.keys(SPARSE_RESULT))("%s", (name) => {
  const kinds = name.endsWith("mum") ? fc.constantFrom("real", "interval") : anyKind;

  it("equals the dense operation on any mix, and is sparse where it should be", () => {
    check(alike(2, { kinds, point: finiteDouble }), (operands) => {
      expectSame(name, operands);
      expect(isSparse(ours[name](...arrays(operands)))).toBe(
        SPARSE_RESULT[name](...arrays(operands).map(isSparse)),
      );
      expectOutWorks(name, operands);
    });
  });

  it("takes a single entry on either side", () => {
    check(
      fc.tuple(alike(1), anyKind.chain(elementOf)),
      ([[a], entry]) => {
        expectSame(name, [a, entry]);
        expectSame(name, [entry, a]);
      },
      60,
    );
  });
});

it("applies each unary function, reduction and predicate as the dense one does", () => {
  const unary =
    "neg conj abs real imag floor ceil round inf sup mid rad wid mag mig transpose conjugateTranspose".split(
      " ",
    );
  check(alike(1, { point: finiteDouble }), (operands) => {
    for (const name of unary) {
      expectSame(name, operands);
      expect(isSparse(ours[name](operands[0].array))).toBe(isSparse(operands[0].array));
    }
    expectOutWorks("neg", operands);
    expectOutWorks("conjugateTranspose", operands);
  });
  check(
    alike(1, { point: fc.constantFrom(-2, 0, 3, 3) }),
    (operands) => {
      for (const name of "sum trace min max isUniform isZero hasNaN isEmpty isBounded countNonZeros".split(
        " ",
      ))
        expectSame(name, operands);
      for (const kind of ["frobenius", "max", 2, 3]) expectSame("norm", [...operands, kind]);
    },
    300,
  );
  check(alike(1, { kinds: fc.constantFrom("real", "interval") }), (operands) => {
    for (const kind of [1, Infinity]) expectSame("norm", [...operands, kind]);
  });
});

it("treats empty, unbounded and NaN elements as the dense operations do", () => {
  const sets = fc.constantFrom(
    0,
    0,
    1,
    EMPTY,
    interval(-Infinity, 2),
    interval(0, Infinity),
    interval(-1, 1),
  );
  const points = fc.constantFrom(0, 0, 1, NaN, Infinity, -Infinity);
  const square = (element) =>
    fc.tuple(element, element, element, element).map(([a, b, c, d]) => {
      const twin = dense.Matrix.from([
        [a, b],
        [c, d],
      ]);
      return { array: SparseMatrix.from(twin), twin };
    });
  const either = fc.oneof(square(sets), square(points));
  check(fc.tuple(either, either), ([a, b]) => {
    for (const name of ["add", "sub", "div", "minimum", "equal"]) {
      for (const other of [b, b.twin]) expectSame(name, [a, other]);
    }
    for (const name of "abs mid wid sum min max isUniform isSymmetric isEmpty isBounded hasNaN".split(" "))
      expectSame(name, [a]);
    for (const kind of [1, Infinity, "max", "frobenius"]) expectSame("norm", [a, kind]);
  });
});

it("finds structure and equality exactly when the dense tests do", () => {
  const names =
    "isSquare isSymmetric isHermitian isDiagonal isIdentity isLowerTriangular isUpperTriangular".split(" ");
  const small = fc.tuple(fc.nat(2), fc.nat(3)).chain(([n, extra]) => {
    const one = matrixOf(n, extra === 0 ? n + 1 : n, { point: fc.constantFrom(-1, 0, 1, 1) });
    return fc.tuple(one, one);
  });
  const seen = new Set();
  check(
    small,
    ([a, b]) => {
      for (const name of names) {
        expectSame(name, [a]);
        if (a.array.rows > 1 && isSparse(a.array)) seen.add(`${name} ${ours[name](a.array)}`);
      }
      for (const diagonal of ["unit", "zero"]) expectSame("isUpperTriangular", [a, { diagonal }]);
      expectSame("equal", [a, b]);
      expect(sparse.equal(a.twin, a.array)).toBe(true);
    },
    500,
  );
  seen.add(`isIdentity ${sparse.isIdentity(SparseMatrix.identity(3, { kind: "complexInterval" }))}`);
  expect(seen.size).toBe(2 * names.length);
});

describe("products", () => {
  const lying = ({ array, twin }) => ({ array: array.transpose(), twin: twin.transpose() });
  const CASES = {
    matmul: (m, k, n) => [matrixOf(m, k), fc.oneof(matrixOf(k, n), vectorOf(k))],
    matvec: (m, k) => [matrixOf(m, k), vectorOf(k)],
    vecmat: (m, k) => [vectorOf(m).map(lying), matrixOf(m, k)],
    outer: (m, k) => [vectorOf(m), vectorOf(k).map(lying)],
    cross: () => [vectorOf(3), vectorOf(3)],
    dot: (m) => [vectorOf(m).map(lying), vectorOf(m)],
    exactDot: (m) => Array(2).fill(vectorOf(m, { point: finiteDouble })),
  };

  it.each(Object.keys(CASES))("%s equals the dense product on any mix", (name) => {
    check(
      fc.tuple(size, size, size).chain((sizes) => fc.tuple(...CASES[name](...sizes))),
      (operands) => {
        if (name === "matmul" && arrays(operands).some(isSparse)) {
          // The dense interval product is by midpoint and radius, and wider; its matvec is term by term.
          const [a, b] = twins(operands);
          const product = sparse.matmul(...arrays(operands));
          const column = (x, j) => (x.form === "matrix" ? x.column(j) : x);
          expect([product.form, isSparse(product)]).toEqual([b.form, arrays(operands).every(isSparse)]);
          for (let j = 0; j < b.columns; j++)
            expect(plain(column(product, j))).toEqual(plain(dense.matvec(a, column(b, j))));
        } else if (name !== "matmul") {
          expectSame(name, operands);
        }
        if (!/dot/i.test(name)) expectOutWorks(name, operands);
      },
      200,
    );
  });

  it("encloses the exact product of any doubles, through overflow and underflow", () => {
    const options = { kinds: fc.constant("real"), point: finiteDouble };
    check(fc.tuple(sparseOf(3, 4, "real", finiteDouble), matrixOf(4, 3, options)), ([a, b]) => {
      const product = sparse.matmul(a.array.convert("interval"), b.array);
      for (let n = 0; n < 9; n++) {
        const [i, j] = [n % 3, Math.floor(n / 3)];
        const terms = [0, 1, 2, 3].map((k) =>
          exact.mul(exact.fromDouble(a.twin.get(i, k)), exact.fromDouble(b.twin.get(k, j))),
        );
        expect(exact.encloses(product.get(i, j), terms.reduce(exact.add))).toBe(true);
      }
    });
  });

  it("multiplies matrices with long lines", () => {
    const twin = dense.Matrix.fromFunction(90, 90, (i, j) => ((i * 7 + j * j) % 11 === 0 ? i - j : 0));
    const a = SparseMatrix.from(twin);
    expect(plain(sparse.matmul(a, a.transpose()))).toEqual(plain(dense.matmul(twin, twin.transpose())));
  });

  it("takes an implicit zero times anything as zero", () => {
    const x = SparseVector.from([2, 0]);
    expect(sparse.dot(x, dense.Vector.from([3, NaN]))).toBe(6);
    expect(sparse.scale(x, Infinity).toArray()).toEqual([Infinity, 0]);
    expect(plain(sparse.mul(x, dense.Vector.from([interval(1), EMPTY])).get(1))).toEqual([0, 0]);
  });
});

it("is right when the operands and the output overlap", () => {
  const corner = fc.tuple(fc.nat(2), fc.nat(2), fc.boolean());
  const block = (a, [i, j, isTransposed]) => (isTransposed ? a.transpose() : a).submatrix(i, j, 3, 3);
  const owner = fc.constantFrom("real", "complex").chain((kind) => sparseOf(5, 5, kind));
  check(
    fc.tuple(owner, fc.constantFrom("add", "sub", "mul", "matmul"), corner, corner, corner),
    ([{ array, twin }, name, ...corners]) => {
      const run = (library, a) => library[name](...corners.map((at) => block(a, at)));
      run(ours, array);
      run(theirs, twin);
      expect(plain(array)).toEqual(plain(twin));
    },
    200,
  );
  check(
    anyKind.chain((kind) => sparseOf(4, 4, kind)),
    ({ array, twin }) => {
      const run = (library, a) => {
        const x = twin.clone();
        library.matvec(a, x.column(1), x.row(2).transpose());
        library.vecmat(x.row(0), a, x.row(0));
        library.sub(x, a, x);
        return library.add(a, x, x);
      };
      expect(plain(run(ours, array))).toEqual(plain(run(theirs, twin)));
    },
  );
});

it("permutes by a list, a vector or a matrix", () => {
  const order = fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 });
  check(
    fc.tuple(order, matrixOf(4, 4), vectorOf(4)),
    ([list, a, x]) => {
      for (const given of [
        list,
        dense.Vector.from(list),
        dense.permutationMatrix(list),
        sparse.permutationMatrix(list),
      ]) {
        expect(plain(sparse.permuteRows(a.array, given))).toEqual(plain(dense.permuteRows(a.twin, list)));
        expect(plain(sparse.permuteColumns(a.array, given))).toEqual(
          plain(dense.permuteColumns(a.twin, list)),
        );
        expect(plain(sparse.permute(x.array.transpose(), given))).toEqual(
          plain(dense.permute(x.twin.transpose(), list)),
        );
      }
      expect(plain(sparse.permute(x.array, list, x.array))).toEqual(plain(dense.permute(x.twin, list)));
    },
    50,
  );
});

it("costs only the entries of a huge vector or matrix", () => {
  for (const n of [1e9, 2 ** 52]) {
    const x = SparseVector.fromEntries(n, [n - 1, 5], [3, 4]);
    const y = SparseVector.fromEntries(n, [5, 6], [2, 1]);
    expect([...sparse.sub(x, y).entries()]).toEqual([
      [5, 2],
      [6, -1],
      [n - 1, 3],
    ]);
    expect([sparse.dot(x, y), sparse.norm(x), sparse.min(x), sparse.isUniform(x)]).toEqual([8, 5, 0, false]);
    expect(sparse.div(x, 2).get(n - 1)).toBe(1.5);
    const a = sparse.outer(x, x);
    expect([sparse.isSymmetric(a), sparse.trace(a), sparse.norm(a, 1), sparse.isIdentity(a)]).toEqual([
      true,
      25,
      28,
      false,
    ]);
    expect(sparse.equal(sparse.matmul(a, a), sparse.scale(a, 25))).toBe(true);
    expect([...sparse.matvec(a, y).entries()]).toEqual([
      [5, 32],
      [n - 1, 24],
    ]);
    expect([
      ...a
        .column(n - 1)
        .subvector(6)
        .entries(),
    ]).toEqual([[n - 7, 9]]);
    expect(() => sparse.div(x, 0)).toThrow(/would fill/);
  }
});

it("refuses what does not fit, and leaves the output alone", () => {
  const x = SparseVector.from([1, 0, 2]);
  const a = SparseMatrix.identity(2);
  const out = x.clone();
  expect(() => sparse.add(x, x.transpose(), out)).toThrow(
    "add: the shapes must be the same, got a 3×1 column vector and a 1×3 row vector",
  );
  expect(() => sparse.add(x, 1, out)).toThrow(/result is dense/);
  expect(() => sparse.neg(x, x.toDense())).toThrow(/result is sparse/);
  expect(() => sparse.mul(x, "0.1", out)).toThrow(/interval elements, but `out` has real/);
  expect(() => sparse.mul(x, [1, 2, null])).toThrow(/mul: entry 2: expected a number/);
  expect(() => sparse.matvec(a, x)).toThrow(dense.ShapeError);
  expect(() => sparse.matmul(a, x)).toThrow(dense.ShapeError);
  expect(() => sparse.permute(x, [0, 0, 1], out)).toThrow(
    "permute: place 1 of the order holds 0 a second time",
  );
  expect(() => sparse.permuteRows(a, sparse.scale(a, 2))).toThrow(/single 1 in each row/);
  expect(out.toArray()).toEqual([1, 0, 2]);
});
