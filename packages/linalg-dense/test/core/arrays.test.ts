import { EMPTY, ENTIRE, interval } from "@tightbound/interval";
import { complex } from "@tightbound/interval/complex";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { encloses, fromDecimal } from "../../../../tooling/testing/rational.ts";
import { add, asMatrix, elementArithmetic, format, Matrix, Vector } from "../../src/index.ts";
import { anyInterval, elementOf, KINDS, matrixOf, plainElements } from "./arbitraries.ts";

const counting = (rows, columns, layout) =>
  Matrix.fromFunction(rows, columns, (i, j) => 10 * i + j, { layout });
const layouts = fc.constantFrom("row-major", "column-major");

describe("construction", () => {
  it("infers the narrowest kind and keeps the earlier entries", () => {
    expect(Vector.from(new Set([1, 2])).kind).toBe("real");
    expect(plainElements(Vector.from([1, complex(2, 3)]))).toEqual([
      [1, 0],
      [2, 3],
    ]);
    expect(plainElements(Matrix.from([[1, interval(2, 3)]]))).toEqual([
      [1, 1],
      [2, 3],
    ]);
    expect(Vector.from([1, EMPTY, complex(2, 3)]).toJSON().elements).toEqual([
      { re: { lo: 1, hi: 1 }, im: { lo: 0, hi: 0 } },
      { re: null, im: null },
      { re: { lo: 2, hi: 2 }, im: { lo: 3, hi: 3 } },
    ]);
  });

  it("encloses text", () => {
    const tenth = Matrix.from([["0.1"]]).get(0, 0);
    expect(encloses(tenth, fromDecimal("0.1"))).toBe(true);
    expect(Vector.from([{ re: 1, im: "0.1" }]).get(0).im).toEqual(tenth);
    expect(Vector.from(["1 + 0.1i"], { kind: "complexInterval" }).get(0).im).toEqual(tenth);
  });

  it.each([
    [() => Matrix.from([[1, 2], [3]]), "row 1 has length 1, but row 0 has length 2"],
    [
      () =>
        Matrix.from([
          [1, 2],
          [3, null],
        ]),
      "entry (1, 1): expected a number",
    ],
    [() => Matrix.from([1, 2]), "row 0 must be an array"],
    [() => Vector.from("12"), "must be an array"],
    [() => Vector.from([1, "one"]), "entry 1:"],
    [() => Vector.from([Infinity, "1"]), "entry 0: no interval contains Infinity"],
    [() => Vector.from(["0.1"], { kind: "real" }), "real elements cannot hold interval values"],
    [() => Vector.zeros(1.5), "whole number"],
    [() => Vector.zeros(1, { kind: "float" }), 'got "float"'],
    [() => Matrix.zeros(1e6, 1e6), "at most 1073741824 elements"],
    [() => Matrix.identity(2).get(0, 2), "2×2 matrix has no column 2"],
    [() => Matrix.identity(2).submatrix(1, 0, 2, 1), "does not have 2 rows from index 1"],
    [() => Matrix.identity(2).diagonal(-2), "no diagonal -2"],
    [() => Matrix.wrap(new Float64Array(5), 2, 3), "length 6, got 5"],
    [() => Matrix.wrap(new Float64Array(9), 2, 3, { stride: 2 }), "whole number from 3"],
    [() => Vector.wrap(new Float32Array(2)), "expected a Float64Array"],
    [() => Vector.wrap(new Float64Array(2), { offset: 3 }), "offset"],
    [() => Vector.wrap({ lo: Float64Array.of(0, 2), hi: Float64Array.of(0, 1) }), "entry 1: [2, 1]"],
    [() => Vector.wrap(new Float64Array(2)).resize(3), "cannot change its size"],
    [() => add(Vector.zeros(2), Vector.zeros(2).transpose()), "2×1 column vector and a 1×2 row vector"],
    [() => add(Vector.zeros(2), [1, 2, 3]), "2×1 column vector and a 3×1"],
    [() => Matrix.fromJSON({ form: "matrix", kind: "real", rows: 3e4, columns: 3e4, elements: [] }), "got 0"],
  ])("refuses bad input: %#", (attempt, message) => expect(attempt).toThrow(message));

  it("wraps arrays without a copy", () => {
    const data = Float64Array.of(0, 1, 2, 3, 4, 5, 6);
    const a = Matrix.wrap(data, 2, 2, { layout: "column-major", offset: 1, stride: 3 });
    expect(a.toArray()).toEqual([
      [1, 4],
      [2, 5],
    ]);
    a.set(1, 1, -5);
    const interleaved = Vector.wrap({ re: data, im: data.subarray(1) }, { stride: 2 });
    expect(plainElements(interleaved)).toEqual([
      [0, 1],
      [2, 3],
      [4, -5],
    ]);
  });

  it("offers element arithmetic on raw planes", () => {
    const { read, write, mul, planeCount } = elementArithmetic("complex");
    const planes = Array.from({ length: planeCount }, () => new Float64Array(2));
    write(planes, 0, complex(1, 2));
    write(planes, 1, mul(read(planes, 0), read(planes, 0)));
    expect(plainElements(Vector.wrap({ kind: "complex", planes }))).toEqual([
      [1, 2],
      [-3, 4],
    ]);
  });
});

describe("views", () => {
  it("read and write through any chain of views", () => {
    const steps = fc.array(fc.tuple(fc.nat(5), fc.nat(9), fc.nat(9)), { maxLength: 5 });
    const flip = (rows) => rows[0].map((_, j) => rows.map((row) => row[j]));
    fc.assert(
      fc.property(layouts, steps, (layout, steps) => {
        const owner = counting(7, 9, layout);
        let view = owner;
        let model = owner.toArray();
        for (const [choice, p, q] of steps) {
          const [i, j] = [p % view.rows, q % view.columns];
          [view, model] = [
            () => [view.transpose(), flip(model)],
            () => [
              view.submatrix(i, j, view.rows - i, view.columns - j),
              model.slice(i).map((row) => row.slice(j)),
            ],
            () => [asMatrix(view.row(i).subvector(j)), [model[i].slice(j)]],
            () => [asMatrix(view.column(j).transpose()), [flip(model)[j]]],
            () => [
              asMatrix(view.diagonal(j)),
              model.map((row, k) => row.slice(k + j, k + j + 1)).filter((row) => row.length),
            ],
            () => [
              asMatrix(view.diagonal(-i)),
              model
                .slice(i)
                .map((row, k) => row.slice(k, k + 1))
                .filter((row) => row.length),
            ],
          ][choice]();
        }
        expect(view.toArray()).toEqual(model);
        view.fill(-1);
        expect([...owner]).toEqual([...counting(7, 9)].map((x) => (model.flat().includes(x) ? -1 : x)));
      }),
    );
  });

  it("assign and add as if the sources were read first", () => {
    const corner = fc.tuple(fc.nat(2), fc.nat(2), fc.boolean());
    fc.assert(
      fc.property(layouts, corner, corner, corner, (layout, ...corners) => {
        const a = counting(5, 5, layout);
        const [x, y, z] = corners.map(([i, j, isFlipped]) =>
          (isFlipped ? a.transpose() : a).submatrix(i, j, 3, 3),
        );
        const [xs, ys] = [[...x], [...y]];
        expect([...add(x, y, z)]).toEqual(xs.map((value, k) => value + ys[k]));
        const source = [...x];
        expect([...y.assign(x)]).toEqual(source);
      }),
    );
  });

  it("sees overlap between separately wrapped parts of one buffer", () => {
    const data = Float64Array.of(1, 2, 3, 4);
    Vector.wrap(data.subarray(1)).assign(Vector.wrap(data.subarray(0, 3)));
    expect([...data]).toEqual([1, 1, 2, 3]);
  });

  it("writes nothing when an element does not fit", () => {
    const target = Vector.from([ENTIRE, ENTIRE]);
    expect(() => target.assign(Vector.from([1, NaN]))).toThrow("entry 1");
    expect(() => add(target, Vector.from([1, NaN]), target)).toThrow("entry 1");
    expect(target.toArray()).toEqual([ENTIRE, ENTIRE]);
  });
});

describe("resizing", () => {
  it("keeps elements at their indices and zeroes new ones", () => {
    fc.assert(
      fc.property(layouts, fc.array(fc.tuple(fc.boolean(), fc.nat(9), fc.nat(9))), (layout, steps) => {
        const a = counting(2, 3, layout);
        for (const [isReserve, rows, columns] of steps) {
          const before = a.toArray();
          const resized = Array.from({ length: rows }, (_, i) =>
            Array.from({ length: columns }, (_, j) => before[i]?.[j] ?? 0),
          );
          expect(a[isReserve ? "reserve" : "resize"](rows, columns).toArray()).toEqual(
            isReserve ? before : resized,
          );
          add(a, 1, a);
        }
        expect(a.layout).toBe(layout);
      }),
    );
  });

  it.each(["column", "row"])("keeps views of a %s alive within the capacity only", (orientation) => {
    const x = Vector.from([1, 2], { orientation }).reserve(4);
    const head = x.subvector(0, 2).subvector(1);
    x.resize(4).set(1, 5);
    expect([head.get(0), x.capacity]).toEqual([5, 4]);
    x.resize(5);
    expect(() => head.get(0)).toThrow(expect.objectContaining({ code: "STALE_VIEW" }));
    expect(x.toArray()).toEqual([1, 5, 0, 0, 0]);
  });

  it("moves only a logarithmic number of times when grown by ones", () => {
    const x = Vector.zeros(0);
    const storages = new Set();
    for (let n = 1; n <= 5000; n++) storages.add(x.resize(n).planes[0]);
    expect(storages.size).toBeLessThan(25);
  });
});

describe("text", () => {
  it.each(KINDS)("round-trips %s elements through JSON", (kind) => {
    fc.assert(
      fc.property(
        matrixOf(
          kind,
          2,
          3,
          elementOf(kind, fc.oneof(fc.double(), fc.constantFrom(-0, NaN, -Infinity)), anyInterval),
        ),
        ({ array }) => {
          expect(Matrix.fromJSON(JSON.parse(JSON.stringify(array))).toArray()).toEqual(array.toArray());
          const row = Vector.fromJSON(JSON.parse(JSON.stringify(array.row(1))));
          expect([row.form, row.toArray()]).toEqual(["row", array.toArray()[1]]);
        },
      ),
    );
  });

  it("prints aligned columns, rounds bounds outward and shortens long arrays", () => {
    expect(
      String(
        Matrix.from([
          [0.1, -2],
          [30, NaN],
        ]),
      ),
    ).toBe("[ 0.1   -2 ]\n[  30  NaN ]");
    expect(String(Vector.from([complex(1, -2)]))).toBe("[ 1 - 2i ]");
    expect(format(Vector.from([interval(1 / 3, 2 / 3)]), { digits: 2 })).toBe("[ [0.33, 0.67] ]");
    expect(format(counting(1, 1000), { limit: 3 })).toBe("[ 0  1  …  999 ]");
  });
});
