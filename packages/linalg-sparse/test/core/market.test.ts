import { createReadStream, readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { Matrix } from "@tightbound/linalg-dense";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { finiteDouble, isTightest } from "../../../../tooling/testing/doubles.ts";
import * as exact from "../../../../tooling/testing/rational.ts";
import { hasReferenceData, referencePath } from "../../../../tooling/testing/reference-data.ts";
import * as sparse from "../../src/index.ts";
import { plain, size, sparseOf } from "./arbitraries.ts";

const { formatMatrixMarket, parseMatrixMarket, readMatrixMarket, SparseMatrix } = sparse;
const NEAREST = { decimals: "nearest" };
const file = (header, body) => `%%MatrixMarket matrix ${header}\n${body.replaceAll(";", "\n")}\n`;
const z = (re, im) => ({ re, im });

describe("reading", () => {
  it.each([
    [
      "coordinate real general",
      "2 2 3;2 1 1.5;1 2 -2;2 1 1",
      [
        [0, -2],
        [2.5, 0],
      ],
    ],
    [
      "coordinate integer symmetric",
      "2 2 2;1 1 4;2 1 3",
      [
        [4, 3],
        [3, 0],
      ],
    ],
    [
      "coordinate real symmetric",
      "2 2 1;1 2 3",
      [
        [0, 3],
        [3, 0],
      ],
    ],
    [
      "coordinate pattern symmetric",
      "2 2 1;2 1",
      [
        [0, 1],
        [1, 0],
      ],
    ],
    [
      "coordinate real skew-symmetric",
      "2 2 1;2 1 3",
      [
        [0, -3],
        [3, 0],
      ],
    ],
    [
      "coordinate complex hermitian",
      "2 2 2;1 1 4 0;2 1 1 2",
      [
        [4, z(1, -2)],
        [z(1, 2), 0],
      ],
    ],
    [
      "coordinate complex skew-symmetric",
      "2 2 1;2 1 1 2",
      [
        [0, z(-1, -2)],
        [z(1, 2), 0],
      ],
    ],
    [
      "array real general",
      "2 3;1;2;3;4;5;6",
      [
        [1, 3, 5],
        [2, 4, 6],
      ],
    ],
    [
      "array double symmetric",
      "2 2;1;2;3",
      [
        [1, 2],
        [2, 3],
      ],
    ],
    [
      "array integer skew-symmetric",
      "3 3;1;2;3",
      [
        [0, -1, -2],
        [1, 0, -3],
        [2, 3, 0],
      ],
    ],
    [
      "array complex hermitian",
      "2 2;1 0;2 3;4 0",
      [
        [1, z(2, -3)],
        [z(2, 3), 4],
      ],
    ],
    ["array real general", "0 0", []],
  ])("%s: %s", (header, body, rows) => {
    const expected = Matrix.from(rows);
    const { matrix, format } = parseMatrixMarket(file(header, body), NEAREST);
    expect(plain(matrix)).toEqual(plain(expected));
    expect(matrix).toBeInstanceOf(format === "array" ? Matrix : SparseMatrix);
    const enclosed = expected.convert(expected.kind === "real" ? "interval" : "complexInterval");
    expect(plain(parseMatrixMarket(file(header, body)).matrix)).toEqual(plain(enclosed));
  });

  it("rounds or encloses each decimal as written, and the sum of duplicates", () => {
    const digits = fc.stringMatching(/^[0-9]{1,15}$/);
    const exponent = fc.oneof(fc.integer({ min: -12, max: 25 }), fc.integer({ min: -340, max: 280 }));
    const decimal = fc
      .tuple(fc.constantFrom("", "-"), digits, digits, exponent)
      .map(([sign, a, b, e]) => `${sign}${a}.${b}e${e}`);
    const property = fc.property(decimal, decimal, fc.constantFrom("e", "E", "d", "D"), (a, b, letter) => {
      const [x, y] = [a, b].map((text) => text.replace("e", letter));
      const text = file("coordinate real skew-symmetric", `3 3 3;2 1 ${x};3 1 ${x};3 1 ${y}`);
      const { matrix } = parseMatrixMarket(text);
      expect(isTightest(matrix.get(1, 0), exact.fromDecimal(a))).toBe(true);
      expect(isTightest(matrix.get(0, 1), exact.neg(exact.fromDecimal(a)))).toBe(true);
      expect(exact.encloses(matrix.get(2, 0), exact.add(exact.fromDecimal(a), exact.fromDecimal(b)))).toBe(
        true,
      );
      expect(parseMatrixMarket(text, NEAREST).matrix.get(1, 0)).toBe(Number(a));
    });
    fc.assert(property, { numRuns: 500 });
    const odd = parseMatrixMarket(file("array integer general", "1 1;9007199254740993")).matrix.get(0, 0);
    expect(plain(odd)).toEqual([9007199254740992, 9007199254740994]);
  });

  it("gives the same result however the file is saved or cut", async () => {
    const clean = parseMatrixMarket(file("coordinate real general", "% größe;2 2 2;1 1 .5;2 2 1e-3"));
    const lines = [
      "\ufeff%%matrixMARKET  Matrix\tCOORDINATE Real General ",
      "% größe",
      "",
      " 2\t2 2",
      "+1 1 +.5 % note",
      "  ",
      "% more",
      "2 2 1.D-03",
    ];
    for (const text of ["\n", "\r\n", "\r"].map((end) => lines.join(end))) {
      for (const data of [
        text,
        Buffer.from(text),
        Buffer.from(text, "utf16le"),
        Buffer.from(text, "utf16le").swap16(),
      ]) {
        const singles = Array.from(data, (_, k) => data.slice(k, k + 1));
        for (const source of [
          data,
          singles,
          Readable.from(singles),
          Readable.toWeb(Readable.from(singles)),
        ]) {
          const { matrix, ...header } = await readMatrixMarket(source);
          expect({ ...header, matrix: plain(matrix) }).toEqual({
            ...clean,
            comments: ["größe"],
            matrix: plain(clean.matrix),
          });
        }
      }
    }
  });

  it.each([
    ["coordinate real", "1 1 0", /line 1: expected a header/],
    ["coordinate quaternion general", "1 1 0", /line 1: the field must be .* got "quaternion"/],
    ["array pattern general", "1 1", /line 1: an array file cannot/],
    ["coordinate real general", "% only", /line 2: the file ends before its size line/],
    ["coordinate real general", "2 2", /line 2: expected the number of entries .* the end of the line/],
    ["array real general", "2 2 4", /line 2: expected nothing after the two sizes/],
    ["array real symmetric", "2 3", /line 2: a symmetric matrix must be square/],
    ["coordinate real general", "2 2 2;;1 1 1", /line 4: the file ends after 1 of the 2 entries that line 2/],
    ["coordinate real general", "2 2 1;1 1 1;2 2 1", /line 4: there are more entries/],
    ["coordinate real general", "2 2 1;3 1 1", /line 3: entry \(3, 1\) is outside the 2×2/],
    ["coordinate real general", "2 2 1;1 0 1", /line 3: .* indices start at 1/],
    ["coordinate real general", "2 2 1;1 1.5 1", /line 3: expected a column as a whole number, got "1.5"/],
    ["coordinate real general", "2 2 1;1 1", /line 3: expected a value .* the end of the line/],
    ["coordinate real general", "2 2 1;1 1 1,5", /line 3: .* got "1,5"/],
    ["coordinate real general", "2 2 1;1 1 1.5e", /line 3: .* got "1.5e"/],
    ["coordinate real general", "2 2 1;1 1 0x10", /line 3: .* got "0x10"/],
    ["coordinate real general", "2 2 1;1 1 1 2", /line 3: expected nothing after the value/],
    ["coordinate integer general", "2 2 1;1 1 1.5", /line 3: .* to be an integer/],
    ["coordinate complex general", "2 2 1;1 1 1", /line 3: expected the imaginary part/],
    ["coordinate real symmetric", "2 2 2;2 1 1;1 2 1", /line 4: .* above the diagonal and that on line 3/],
    ["coordinate real skew-symmetric", "2 2 1;1 1 1", /line 3: the diagonal .* must be zero/],
    ["coordinate complex hermitian", "2 2 1;1 1 1 1", /line 3: the diagonal .* must be real/],
    ["coordinate real general", "9 9 99999999999", /line 2: a matrix stores at most/],
    ["coordinate real general", "99999999999999999 1 0", /line 2: .* below 2\^53/],
  ])("refuses %s: %s", async (header, body, message) => {
    expect(() => parseMatrixMarket(file(header, body))).toThrow(message);
    await expect(readMatrixMarket([...file(header, body).replaceAll("\n", "\r\n")], NEAREST)).rejects.toThrow(
      message,
    );
  });

  it("refuses what is not such a file, and values that it cannot hold", () => {
    expect(() => parseMatrixMarket("")).toThrow(
      expect.objectContaining({ code: "INVALID_MATRIX_MARKET", line: 1 }),
    );
    expect(() => parseMatrixMarket(gzipSync("text"))).toThrow(/gzip/);
    expect(() => parseMatrixMarket("x".repeat(2e6))).toThrow(/line 1: a line may have at most/);
    expect(() => parseMatrixMarket(file("array real general", "1 1;inf"))).toThrow(
      /line 3: .* finite number/,
    );
    expect(() => parseMatrixMarket(file("array real general", "1 1;1e999"), NEAREST)).toThrow(
      /line 3: .* range of doubles/,
    );
  });

  it("allocates nothing for a size that is only claimed", () => {
    const before = process.memoryUsage().arrayBuffers;
    expect(() => parseMatrixMarket(file("array real general", "30000 30000;1"))).toThrow(
      /ends after 1 of the 900000000/,
    );
    expect(() => parseMatrixMarket(file("coordinate real general", "9 9 1000000000;1 1 1"))).toThrow(
      /ends after 1 of/,
    );
    const { matrix } = parseMatrixMarket(
      file("coordinate real symmetric", "5000000000 5000000000 1;5000000000 1 7"),
      NEAREST,
    );
    expect(matrix.get(0, 5e9 - 1)).toBe(7);
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(1e6);
  });
});

describe("writing", () => {
  const readBack = (a, options) => parseMatrixMarket(formatMatrixMarket(a, options), NEAREST).matrix;
  const pointKind = fc.constantFrom("real", "complex");

  it("gives back every bit, stored zeros included", () => {
    const double = fc.oneof(finiteDouble, fc.constantFrom(-0, NaN, Infinity, -Infinity));
    const matrices = fc.tuple(size, size, pointKind).chain(([m, n, kind]) => sparseOf(m, n, kind, double));
    fc.assert(
      fc.property(matrices, ({ array, twin }) => {
        expect(readBack(array).compressed()).toEqual(array.compressed({ layout: "row-major" }));
        expect(readBack(twin).planes).toEqual(twin.planes);
        expect(readBack(array, { format: "array" }).planes).toEqual(twin.planes);
      }),
    );
  });

  it("lists one triangle of a matrix that has the symmetry", () => {
    const matrices = size.chain((n) => sparseOf(n, n, "complex"));
    fc.assert(
      fc.property(matrices, fc.constantFrom("array", "coordinate"), ({ array: a }, format) => {
        for (const [symmetry, b] of [
          ["symmetric", sparse.add(a, a.transpose())],
          ["skew-symmetric", sparse.sub(a, a.transpose())],
          ["hermitian", sparse.add(a, sparse.conjugateTranspose(a))],
        ]) {
          expect(plain(readBack(b, { format, symmetry }))).toEqual(plain(b));
        }
      }),
      { numRuns: 40 },
    );
  });

  it("keeps to the format, with comments as comments", () => {
    const a = SparseMatrix.from([
      [1e21, 2],
      [2, 0],
    ]);
    expect(formatMatrixMarket(a, { field: "integer", symmetry: "symmetric", comments: ["a\r\n1 1 1"] })).toBe(
      file("coordinate integer symmetric", "% a;% 1 1 1;2 2 2;1 1 1000000000000000000000;2 1 2"),
    );
    expect(formatMatrixMarket(a.row(1), { field: "pattern" })).toBe(
      file("coordinate pattern general", "1 2 1;1 1"),
    );
    expect(sparse.isIdentity(readBack(SparseMatrix.identity(10_000)))).toBe(true);
  });

  it("refuses a header that would lose something", () => {
    const a = SparseMatrix.from([
      [1, 0.5],
      [0, 1],
    ]);
    expect(() => sparse.matrixMarketChunks(a, { symmetry: "symmetric" })).toThrow(/not symmetric/);
    expect(() => formatMatrixMarket(a, { field: "integer" })).toThrow(/entry \(0, 1\) is 0.5/);
    expect(() => formatMatrixMarket(a.convert("complex"), { field: "real" })).toThrow(
      /field must be one of complex, pattern/,
    );
    expect(() => formatMatrixMarket(a.convert("interval"))).toThrow(/no intervals/);
  });
});

describe.runIf(hasReferenceData)("public matrices", () => {
  // Rows, non-zeros and the greatest column sum, by SciPy's mmread.
  it.each([
    ["1138_bus", 1138, 4054, 40366.72317],
    ["494_bus", 494, 1666, 40015.422479],
    ["bcsstk13", 2003, 83883, 5159647209379.975],
    ["dwt_878", 878, 7448, 10.0],
    ["full", 3, 9, 2.109],
    ["full_symmetric", 4, 16, 79.46072483062744],
    ["west0479", 479, 1888, 382221.51],
    ["young1c", 841, 4089, 474.46000000000004],
  ])("%s loads, and its enclosure holds its nearest doubles", async (name, rows, nonZeros, norm) => {
    const path = referencePath("matrix-market", `${name}.mtx`);
    const { matrix } = await readMatrixMarket(createReadStream(path), NEAREST);
    expect([matrix.rows, sparse.countNonZeros(matrix)]).toEqual([rows, nonZeros]);
    expect(sparse.norm(matrix, 1) / norm).toBeCloseTo(1, 13);
    const gap = sparse.sub(parseMatrixMarket(readFileSync(path)).matrix, matrix);
    expect(sparse.isZero(sparse.mig(gap))).toBe(true);
  });
});
