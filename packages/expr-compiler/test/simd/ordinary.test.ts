// Batches of eight rows or more try the machine for ordinary boxes first. It must give the bounds of the other, to the bit.
import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { stepped } from "../../../../tooling/testing/doubles.ts";
import { formulas, textOf } from "../../../../tooling/testing/formulas/index.ts";
import * as exact from "../../../../tooling/testing/rational.ts";
import { compile } from "../../src/index.ts";
import { sharedMemory } from "../../src/simd/memory.ts";
import { box, STATED, simd, thin } from "./batches.ts";

const MODES = [{}, { tight: true }, { wantsDoubts: false }];

const bits = fc.noBias(fc.integer({ min: 0, max: 2 ** 26 - 1 }));
/** Mantissas with long runs of equal bits, which strain a split, and at scales around the guards. */
const strained = fc
  .tuple(
    fc.oneof(bits, fc.constantFrom(0, 1, 2 ** 26 - 1)),
    fc.oneof(bits, fc.constantFrom(0, 1, 2 ** 25, 2 ** 26 - 1)),
    fc.oneof(
      { weight: 6, arbitrary: fc.integer({ min: -3, max: 3 }) },
      fc.constantFrom(-1021, -499, -431, 430, 511),
    ),
    fc.constantFrom(1, 1, -1),
  )
  .map(([high, low, exponent, sign]) => sign * (1 + high / 2 ** 26 + low / 2 ** 52) * 2 ** exponent);
const plainSide = fc
  .tuple(strained, fc.constantFrom(0, 2e-16, 1e-6, 0.4, 3))
  .map(([x, width]) => [x, x + width * Math.abs(x)]);
const plainBox = fc.tuple(plainSide, plainSide).map((sides) => sides.flat());

function differences(text, rows, mode) {
  const together = simd(text).enclose(rows, mode);
  const apart = simd(text);
  const expected = rows.flatMap((_, at) => (at % 7 ? [] : apart.enclose(rows.slice(at, at + 7), mode)));
  const isSame = (a, b) => Object.is(a.lo, b.lo) && Object.is(a.hi, b.hi) && a.doubt === b.doubt;
  return rows
    .flatMap((row, at) => (isSame(together[at], expected[at]) ? [] : [[row, together[at], expected[at]]]))
    .slice(0, 3);
}

/** Counts the rows that each machine is given. */
function watchMachines() {
  const memory = sharedMemory();
  const given = { encloseOrdinary: 0, enclose: 0 };
  const kernels = { ...memory.kernels };
  for (const name of Object.keys(given)) {
    const run = kernels[name];
    kernels[name] = (...args) => {
      given[name] += args[4];
      return run(...args);
    };
  }
  vi.spyOn(memory, "kernels", "get").mockReturnValue(kernels);
  return given;
}

afterEach(() => {
  vi.restoreAllMocks();
});

describe("the two machines agree", () => {
  const rows = [...fc.sample(plainBox, 400), ...fc.sample(box, 401)];
  const merged = [
    "3*x - 0.1*y",
    "1 - -2.5*x",
    "x*-0.1 + y",
    "1e-99*x - 7",
    "1e99*x + 1e99*y",
    "[-1,2]*x",
    "[2,3]*x",
  ];
  const hidden = [
    "0*(x*x*x) + y",
    "min(x + x, y)",
    "1/(x*y)",
    "exp(-sqr(x))",
    "if(x < y, log(x), y*y)",
    "2^x",
  ];

  it.each([...STATED.map(({ text }) => text), ...merged, ...hidden])("on %s", (text) => {
    for (const mode of MODES) expect(differences(text, rows, mode)).toEqual([]);
  });

  it("on random formulas", () => {
    const some = rows.slice(360, 421);
    const numbers = ["1", "2", "3", "0.1", "2.5", "1e-200", "1e200"];
    fc.assert(
      fc.property(formulas({ numbers }).map(textOf), fc.constantFrom(...MODES), (text, mode) => {
        expect(differences(text, some, mode)).toEqual([]);
      }),
      { numRuns: 100 },
    );
  });
});

describe("against exact fractions", () => {
  const points = fc
    .sample(fc.tuple(strained, strained), 1500)
    .filter(([x, y]) => [x * y, x / y].every(Number.isFinite));

  /** Whether the range holds the value, and would not if either bound moved inward by more than `spare` doubles. */
  function fits({ lo, hi }, value, spare) {
    const [above, below] = [stepped(lo, spare + 1), stepped(hi, -spare - 1)].map(exact.fromDouble);
    return (
      exact.encloses({ lo, hi }, value) && exact.compare(above, value) > 0 && exact.compare(below, value) < 0
    );
  }

  it.each([
    ["x*y", true, 0, exact.mul],
    ["x/y", true, 0, exact.div],
    ["sqr(x)", true, 0, (x) => exact.mul(x, x)],
    ["x*y", false, 2, exact.mul],
    ...[1, 2, 3, -7, 1 - 2 ** -53, 1 + 2 ** -52, -0.375].map((factor) => [
      `(${factor.toFixed(60).replace(/\.?0+$/, "")})*x`,
      false,
      2,
      (x) => exact.mul(exact.fromDouble(factor), x),
    ]),
  ])("%s, tight: %s, is within %d doubles of the tightest", (text, tight, spare, rule) => {
    const ranges = simd(text).enclose(points.map(thin), { tight });
    expect(
      points.filter((point, row) => !fits(ranges[row], rule(...point.map(exact.fromDouble)), spare)),
    ).toEqual([]);
  });
});

describe("the choice of machine", () => {
  const column = (rows, entry) => Float64Array.from({ length: rows }, (_, row) => entry(row));

  it("redoes only the rows that are not ordinary", () => {
    const given = watchMachines();
    const x = {
      lo: column(20_001, (row) => row * row),
      hi: column(20_001, (row) => (row % 1000 ? row * row : Infinity)),
    };
    const [root, shared] = compile(["sqrt(x)", "y"]).encloseMany({ x, y: 2 });
    expect(root).toEqual({
      lo: column(20_001, (row) => row),
      hi: column(20_001, (row) => (row % 1000 ? row : Infinity)),
    });
    expect(shared.lo).toEqual(column(20_001, () => 2));
    expect(given).toEqual({ encloseOrdinary: 20_001, enclose: 21 });

    const { lo, defined } = compile("sqrt(x)").inspectMany({
      x: column(20_001, (row) => (row % 1000 ? 4 : -1)),
    });
    expect(lo).toEqual(column(20_001, (row) => (row % 1000 ? 2 : NaN)));
    expect(defined.filter((isDefined) => !isDefined)).toHaveLength(21);
    expect(given.enclose).toBe(42);
  });

  it("seldom tries where most rows must be redone, and tries again later", () => {
    const given = watchMachines();
    const x = column(300_000, (row) => (row < 100_000 ? -1 : 4));
    const { lo } = compile("sqrt(x) * y").encloseMany({ x, y: 0 });
    expect([lo.lastIndexOf(0), lo.indexOf(0), lo.subarray(0, 100_000).every(Number.isNaN)]).toEqual([
      299_999,
      100_000,
      true,
    ]);
    expect(given.encloseOrdinary).toBeGreaterThan(100_000);
    expect(given.encloseOrdinary).toBeLessThan(220_000);
  });
});
