// Runs a formula in x and y on the SIMD back end or on the scalar interpreter.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { finiteDouble, stepped } from "../../../../tooling/testing/doubles.ts";
import { compileProgram } from "../../src/formula/program.ts";
import { interpreterRunner } from "../../src/interpreter/batch.ts";
import { simdRunner } from "../../src/simd/index.ts";

function backEnd(createRunner) {
  return (text, options = {}) => {
    const runner = createRunner(compileProgram(text, { variables: ["x", "y"], ...options }).tape);
    const column = (rows, k) => Float64Array.from(rows, (row) => row[k]);
    return {
      /** Rows are [x, y]. */
      evaluate(rows) {
        const values = new Float64Array(rows.length);
        runner.evaluate([column(rows, 0), column(rows, 1)], [values], rows.length);
        return Array.from(values);
      },
      /** Rows are [x.lo, x.hi, y.lo, y.hi]. */
      enclose(rows, { tight = false, wantsDoubts = true } = {}) {
        const inputs = [0, 2].map((k) => ({ lo: column(rows, k), hi: column(rows, k + 1) }));
        const lo = new Float64Array(rows.length);
        const hi = new Float64Array(rows.length);
        const doubts = new Uint8Array(rows.length);
        runner.enclose(inputs, [{ lo, hi }], rows.length, wantsDoubts ? [doubts] : undefined, tight);
        return rows.map((_, row) => ({ lo: lo[row], hi: hi[row], doubt: doubts[row] }));
      },
    };
  };
}

export const simd = backEnd(simdRunner);
export const scalar = backEnd(interpreterRunner);

export const thin = ([x, y = 0]) => [x, x, y, y];

/** The accuracy table of the manual, one entry for each formula in it. */
export const STATED = readFileSync(new URL("../../../../docs/simd.md", import.meta.url), "utf8")
  .split("\n")
  .map((line) => /^\| (`.*) \| ([\d.]+) \| (\d+)/.exec(line))
  .filter(Boolean)
  .flatMap(([, names, points, bounds]) =>
    Array.from(names.matchAll(/`(.*?)`/g), ([, text]) => ({
      text,
      points: Number(points),
      bounds: Number(bounds),
    })),
  );

/** Zeros, domain edges, jumps, poles, and the ends of the kernels' ranges. */
export const LANDMARKS = [
  0,
  Number.MIN_VALUE,
  2.2250738585072014e-308,
  1e-270,
  0.35,
  0.5,
  1,
  1.5,
  Math.PI / 2,
  2,
  3,
  Math.PI,
  20,
  40,
  690,
  709.8,
  745.1,
  746,
  4095,
  1048576,
  4503599627370496,
  1e300,
  Number.MAX_VALUE,
].flatMap((x) => [x, -x]);

const nearLandmark = fc
  .tuple(fc.constantFrom(...LANDMARKS), fc.integer({ min: -2, max: 2 }))
  .map(([x, steps]) => (steps !== 0 && Number.isFinite(stepped(x, steps)) ? stepped(x, steps) : x));
const ordinary = fc.noBias(fc.integer({ min: -4e8, max: 4e8 })).map((n) => n / 1e8);
export const number = fc.oneof(finiteDouble, nearLandmark, ordinary);

const bound = fc.oneof(
  { weight: 9, arbitrary: number },
  { weight: 1, arbitrary: fc.constantFrom(Infinity, -Infinity) },
);

/** Points, narrow, wide and unbounded intervals, and now and then bounds that make none. */
export const side = fc.oneof(
  { weight: 5, arbitrary: number.map((x) => [x, x]) },
  {
    weight: 4,
    arbitrary: fc.tuple(number, fc.constantFrom(1e-15, 1e-6, 0.3, 2)).map(([x, width]) => [x, x + width]),
  },
  { weight: 8, arbitrary: fc.tuple(bound, bound).map(([a, b]) => (a <= b ? [a, b] : [b, a])) },
  { weight: 1, arbitrary: fc.constantFrom([NaN, NaN], [NaN, 1], [1, NaN], [2, 1], [Infinity, Infinity]) },
);
export const box = fc.tuple(side, side).map((sides) => sides.flat());
