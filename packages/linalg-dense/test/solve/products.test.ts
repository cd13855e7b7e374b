import { execFileSync } from "node:child_process";
import { EMPTY, ENTIRE, interval } from "@tightbound/interval";
import { buildSync } from "esbuild";
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { add, compare, encloses, fromDouble, mul, ratio } from "../../../../tooling/testing/rational.ts";
import { Matrix, matmul, solve, Vector } from "../../src/index.ts";
import { selectVariant } from "../../src/kernels/backend.ts";
import { matmulAsync } from "../../src/node/index.ts";
import { verifiedSolve } from "../../src/verified/index.ts";
import {
  conditioned,
  exactly,
  exactProduct,
  exactSolve,
  randomSource,
  roundedProduct,
  table,
  toNumber,
} from "./exact.ts";

const random = randomSource(1);
const integers = (rows, columns) => table(rows, columns, () => Math.round(99 * random()) + 0);
const variants = (["fused", "simd", "plain"] as const).filter(
  (variant) => selectVariant(variant) === variant,
);
selectVariant();

/** The exact least and greatest values of entry (i, j) of a product of interval matrices. */
function exactRange(a, b, i, j) {
  return a[i].reduce(
    ([lo, hi], x, k) => {
      const corners = [x.lo, x.hi]
        .flatMap((p) => [b[k][j].lo, b[k][j].hi].map((q) => mul(fromDouble(p), fromDouble(q))))
        .sort(compare);
      return [add(lo, corners[0]), add(hi, corners[3])];
    },
    [ratio(0n), ratio(0n)],
  );
}

describe.each(variants)("the %s kernels", (variant) => {
  beforeAll(() => void selectVariant(variant));
  afterAll(() => void selectVariant());

  test.each([
    [1, 1, 1],
    [4, 300, 4],
    [13, 17, 19],
    [101, 259, 7],
    [3, 1030, 5],
    [515, 3, 518],
    [40, 40, 1],
  ])("multiply %i×%i by %i columns exactly on integers", (m, k, n) => {
    const [a, b] = [integers(m, k), integers(k, n)];
    const product = matmul(Matrix.from(a), Matrix.from(b, { layout: "column-major" })).toArray();
    expect(product.join(";")).toBe(roundedProduct(a, b).join(";"));
  });

  test("fuse only if they say so", () => {
    const a = Matrix.fromFunction(24, 24, (_, k) => [-1, 1 + Number.EPSILON][k] ?? 0);
    const b = Matrix.fromFunction(24, 24, (k) => [1, 1 - Number.EPSILON][k] ?? 0);
    expect(matmul(a, b).get(0, 0)).toBe(variant === "fused" ? -(Number.EPSILON ** 2) : 0);
  });

  test("enclose interval products, through underflow and overflow", () => {
    const scales = fc.constantFrom([1, 1], [1e-160, 1e-163], [1e-320, 0.1], [1e154, 1e154], [1e300, 1e-320]);
    const property = fc.property(
      fc.nat(1e6),
      scales,
      fc.constantFrom(0, 1e-15, 0.1, 3),
      (seed, sizes, width) => {
        const draw = randomSource(seed);
        const [a, b] = sizes.map((size) =>
          table(11, 11, () => {
            const lo = size * draw();
            return interval(lo, lo + size * width * Math.abs(draw()));
          }),
        );
        const product = matmul(Matrix.from(a), Matrix.from(b));
        for (let i = 0; i < 11; i++) {
          const [lo, hi] = exactRange(a, b, i, (i * 3) % 11);
          const entry = product.get(i, (i * 3) % 11);
          expect(encloses(entry, lo) && encloses(entry, hi)).toBe(true);
          if (sizes[0] === 1)
            expect(entry.hi - entry.lo).toBeLessThan(1.5 * (toNumber(hi) - toNumber(lo)) + 1e-13);
        }
      },
    );
    fc.assert(property, { numRuns: 25 });
  });

  test("solve, with and without proof", () => {
    const [a, b] = [conditioned(21, 21, 1e6, random), table(21, 5, random)];
    const [plain, proved] = [
      solve(Matrix.from(a), Matrix.from(b)),
      verifiedSolve(Matrix.from(a), Matrix.from(b)),
    ];
    for (const [i, row] of exactSolve(exactly(a), exactly(b)).x.entries()) {
      expect(Math.abs(plain.x.get(i, 4) - toNumber(row[4]))).toBeLessThan(1e-3);
      expect(encloses(proved.x.get(i, 4), row[4])).toBe(true);
    }
  });
});

test("the fused kernels are chosen where the engine fuses, and the plain ones without WebAssembly", () => {
  expect(variants.slice(-2)).toEqual(["simd", "plain"]);
  expect(selectVariant()).toBe(variants[0]);
  vi.stubGlobal("WebAssembly", undefined);
  const chosen = selectVariant();
  vi.unstubAllGlobals();
  selectVariant();
  expect(chosen).toBe("plain");
});

describe("matmul", () => {
  const kinds = ["real", "complex", "interval", "complexInterval"] as const;

  test.each(kinds.flatMap((left) => kinds.map((right) => [left, right])))(
    "multiplies %s by %s",
    (...pair) => {
      for (const n of [2, 12]) {
        const [a, b] = pair.map((kind) => {
          const [re, im] = [
            integers(n, n),
            kind.startsWith("complex") ? integers(n, n) : table(n, n, () => 0),
          ];
          const entry = (i, j) => (kind.startsWith("complex") ? { re: re[i][j], im: im[i][j] } : re[i][j]);
          return { re, im, matrix: Matrix.fromFunction(n, n, entry, { kind }) };
        });
        const product = matmul(a.matrix, b.matrix).convert("complexInterval");
        const [rr, ii, ri, ir] = [
          [a.re, b.re],
          [a.im, b.im],
          [a.re, b.im],
          [a.im, b.re],
        ].map(([x, y]) => roundedProduct(x, y));
        for (let i = 0; i < n; i++) {
          const { re, im } = product.get(i, 1);
          for (const [part, exact] of [
            [re, rr[i][1] - ii[i][1]],
            [im, ri[i][1] + ir[i][1]],
          ]) {
            expect(encloses(part, fromDouble(exact))).toBe(true);
            expect(part.hi - part.lo).toBeLessThan(1e-8);
          }
        }
      }
    },
  );

  test.each([3, 20])("keeps empty, unbounded and zero entries in their places at order %i", (n) => {
    const a = Matrix.identity(n, { kind: "interval" });
    a.set(0, 0, interval(1, Infinity)).set(1, 1, EMPTY).set(2, 0, 0);
    const product = matmul(a, Matrix.identity(n, { kind: "interval" }).set(0, 2, ENTIRE));
    expect(product.row(0).toArray().slice(0, 3)).toEqual([interval(1, Infinity), interval(0), ENTIRE]);
    expect(product.get(1, 0)).toEqual(EMPTY);
    expect(product.get(2, 1)).toEqual(interval(0));
  });

  test("reads views, and writes into one of its factors", () => {
    const rows = integers(30, 30);
    const a = Matrix.from(rows);
    const expected = roundedProduct(
      table(20, 20, (i, j) => rows[j + 1][i + 2]),
      table(20, 20, (i, j) => rows[i][j]),
    );
    const corner = a.submatrix(0, 0, 20, 20);
    expect(matmul(a.submatrix(1, 2, 20, 20).transpose(), corner, corner)).toBe(corner);
    expect(corner.toArray()).toEqual(expected);
    expect(
      matmul(
        Matrix.from([[1, 2]]),
        Matrix.from([
          [0, 3],
          [0, 4],
        ]).column(1),
      ).toArray(),
    ).toEqual([11]);
  });

  test("handles no rows or columns, and refuses what does not fit", () => {
    expect(matmul(Matrix.zeros(2, 0), Matrix.zeros(0, 1)).toArray()).toEqual([[0], [0]]);
    expect(() => matmul(Matrix.zeros(2, 3), Matrix.zeros(2, 3))).toThrow("a 2×3 matrix and a 2×3 matrix");
    expect(() => matmul(Matrix.from([[NaN]]), Vector.from(["1"]))).toThrow("no interval contains NaN");
  });
});

describe("matmulAsync", () => {
  const [a, b] = [integers(300, 530), integers(530, 270)];

  test("agrees with matmul on concurrent calls, and reads its factors at once", async () => {
    const [left, right] = [Matrix.from(a), Matrix.from(b)];
    const expected = matmul(left, right).toArray().join(";");
    const pending = [1, 3].map((threads) => matmulAsync(left, right, { threads }));
    left.fill(0);
    for (const product of await Promise.all(pending)) expect(product.toArray().join(";")).toBe(expected);
  });

  test("encloses interval products", async () => {
    const product = await matmulAsync(Matrix.from(a, { kind: "interval" }), Matrix.from(b), { threads: 2 });
    const [exact] = exactProduct(exactly([a[299]]), exactly(b.map((row) => row.slice(-2))));
    expect(encloses(product.get(299, 269), exact[1])).toBe(true);
    expect(product.get(299, 269).hi - product.get(299, 269).lo).toBeLessThan(1e-6);
  });

  test("works from one minified bundle, and lets the process end", () => {
    const contents = `
      import { Matrix } from "../../src/index.ts";
      import { matmulAsync } from "../../src/node/index.ts";
      const ones = Matrix.zeros(200, 200).fill(1);
      const isHeld = () => process.getActiveResourcesInfo().some((name) => /MessagePort|Timeout/.test(name));
      const pending = matmulAsync(ones, ones);
      const whileWorking = isHeld();
      console.log([(await pending).get(199, 199), whileWorking, isHeld()].join(" "));`;
    const stdin = { contents, resolveDir: import.meta.dirname };
    const { outputFiles } = buildSync({
      stdin,
      bundle: true,
      minify: true,
      keepNames: true,
      write: false,
      format: "esm",
      platform: "node",
      tsconfig: `${import.meta.dirname}/../../tsconfig.json`,
    });
    const options = { input: outputFiles[0].text, encoding: "utf8" };
    expect(execFileSync(process.execPath, ["--input-type=module"], options)).toBe("200 true false\n");
  });

  test("rejects when aborted or misused", async () => {
    const controller = new AbortController();
    const pending = matmulAsync(Matrix.from(a), Matrix.from(b), { signal: controller.signal });
    controller.abort(new Error("enough"));
    await expect(pending).rejects.toThrow("enough");
    await expect(matmulAsync(Matrix.from(a), Matrix.from(b), { threads: 0 })).rejects.toThrow("threads");
    await expect(matmulAsync(Matrix.from(a), Matrix.from(a))).rejects.toThrow("300×530");
  });
});
