import { interval, isEmpty } from "@tightbound/interval";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { anySide, formulas, textOf } from "../../../../tooling/testing/formulas/index.ts";
import { compile, createNarrower } from "../../src/index.ts";
import { catalogue, writeCall } from "../../src/internal/index.ts";
import { narrowingMachines } from "../support/back-ends.ts";

const variables = ["x", "y"];
const INF = Infinity;
const ENTRIES = catalogue().filter(({ takesSet, isUncertain }) => !takesSet && !isUncertain);
const POWERS = [0, 3, 4, 5, 8, -1, -2];

const margin = fc.constantFrom(0, 0, 1e-300, 1e-15, 1e-3, 0.5, 1, 7, 1e9, INF);
const term = formulas().map((each) => `(${textOf(each)})`);

describe.each(Object.entries(narrowingMachines))("the %s machine", (_, create) => {
  const narrowed = (text, sides, lo, hi, options = {}) => {
    const box = Float64Array.from(sides);
    const names = ["x", "y", "z"].slice(0, sides.length / 2);
    return create(compile(text, { variables: names, ...options })).narrow(0, box, lo, hi)
      ? [...box]
      : undefined;
  };

  /** The forward rules, which are tested against MPFR, say where the planted point's values lie. */
  function keepsPlantedPoint(formula, narrower, sides, below, above) {
    const atPoint = formula.inspect(sides.map(({ at }) => at));
    const start = Float64Array.from(sides.flatMap(({ lo, hi }) => [lo, hi]));
    const holdsPoint = (box) => sides.every(({ at }, k) => box[2 * k] <= at && at <= box[2 * k + 1]);
    const [ranges, doubts] = [new Float64Array(2 * atPoint.length), new Uint8Array(atPoint.length)];
    narrower.enclose(start, ranges, doubts);
    for (const [k, { enclosure, defined }] of atPoint.entries()) {
      if (isEmpty(enclosure)) expect(doubts[k]).toBe(3);
      if (!defined) continue;
      expect(ranges[2 * k] <= enclosure.hi && enclosure.lo <= ranges[2 * k + 1]).toBe(true);
      const box = start.slice();
      expect(narrower.narrow(k, box, enclosure.lo - below, enclosure.hi + above) && holdsPoint(box)).toBe(
        true,
      );
    }
    if (!atPoint.every(({ defined }) => defined)) return;
    const wanted = Float64Array.from(
      atPoint.flatMap(({ enclosure }) => [enclosure.lo - below, enclosure.hi + above]),
    );
    expect(narrower.propagate(start, wanted) && holdsPoint(start)).toBe(true);
  }

  it.each([
    ...ENTRIES.map((entry) => writeCall(entry, ["x", "y", "x - y"].slice(0, entry.parameters.length))),
    ...POWERS.flatMap((n) => [`x^(${n})`, `root(x, ${n})`]),
  ])("never loses a point of %s", (text) => {
    const formula = compile([text], { variables });
    const narrower = create(formula);
    fc.assert(
      fc.property(anySide, anySide, margin, margin, (x, y, below, above) =>
        keepsPlantedPoint(formula, narrower, [x, y], below, above),
      ),
      { numRuns: 150 },
    );
  });

  it("never loses a point of a system with shared parts and branches", () => {
    fc.assert(
      fc.property(term, term, term, anySide, anySide, margin, (a, b, c, x, y, slack) => {
        const formula = compile([`${a} + ${b}`, `${b} * ${c}`, a], { variables });
        keepsPlantedPoint(formula, create(formula), [x, y], slack, 0);
      }),
      { numRuns: 600 },
    );
  });

  it.each([
    ["x + y", [0, 5, 1, 2], 3, 3, [1, 2, 1, 2]],
    ["x - y", [0, 5, 1, 2], 3, 3, [4, 5, 1, 2]],
    ["x * y", [0, 9, -1, 2], 4, 4, [2, 9, 4 / 9, 2]],
    ["x / y", [1, 2, -9, 9], 1, 2, [1, 2, 0.5, 2]],
    ["x^2", [-1, 9], 4, 9, [2, 3]],
    ["x^3", [-INF, INF], -8, 27, [-2, 3]],
    ["x^4", [-9, 1], 16, 81, [-3, -2]],
    ["x^y", [-9, 9, 3, 3], -8, -8, [-2, -2, 3, 3]],
    ["x^y", [-2, -2, 0, 9], 3, 20, [-2, -2, 2, 4]],
    ["root(x, y)", [8, 8, 1, 9], 2, 2, [8, 8, 3, 3]],
    ["sqrt(x)", [-5, 5], -INF, INF, [0, 5]],
    ["exp(x)", [-INF, INF], -1, 1, [-INF, 0]],
    ["sig(x)", [-INF, INF], 0.5, 1, [0, INF]],
    ["sin(x)", [1, 8], 0.5, 0.5, [(5 * Math.PI) / 6, (13 * Math.PI) / 6]],
    ["cos(x)", [-6, -1], 0, 0, [-1.5 * Math.PI, -0.5 * Math.PI]],
    ["x mod 3", [3, 5.5], 1, 2, [4, 5]],
    ["x!", [-5, INF], 5, 200, [3, 5]],
    ["floor(x)", [-9, 9], 1.5, 3.5, [2, 4]],
    ["x < 1 and y >= x", [0, 5, -5, 5], 1, 1, [0, 1, 0, 5]],
    ["if(x < 0, -1, x + 1)", [-5, 5], 2, 3, [1, 2]],
    ["if(x < 0, x, sqrt(x))", [-5, 4], -1, 1, [-5, 4]],
  ])("narrows %s on %j", (text, sides, lo, hi, expected) => {
    expect(narrowed(text, sides, lo, hi)).toEqual(
      expected.map((bound) => (Number.isFinite(bound) ? expect.closeTo(bound, 12) : bound)),
    );
  });

  it("keeps negative bases and the angle π/2", () => {
    expect(narrowed("x^y - z", [-4, 4, 2, 2, -16, 16], 0, 0).slice(0, 2)).toEqual([-4, 4]);
    const [lo, hi] = narrowed("x - atan2(1, 0)", [-100, 100], 0, 0);
    expect(lo <= Math.PI / 2 && Math.PI / 2 < hi && hi - lo < 1e-15).toBe(true);
  });

  it("refutes what has no point", () => {
    expect(narrowed("x^2", [-1, 1], -2, -1)).toBeUndefined();
    expect(narrowed("log(x)", [-1, 0], -INF, INF)).toBeUndefined();
    expect(narrowed("3", [0, 1], 0, 2)).toBeUndefined();
    expect(narrowed("x", [0, INF], INF, INF)).toBeUndefined();
  });

  it("calls a user's function only in a branch that may be taken", () => {
    const refuse = () => expect.unreachable();
    const functions = {
      f: { arity: 1, point: refuse, interval: refuse },
      g: { point: (x) => x, interval: () => interval(0, 1) },
    };
    expect(narrowed("if(x < 0, f(x), g(sqrt(x - 1)) + y)", [0, 5, -9, 9], 2, 2, { functions })).toEqual([
      1, 5, 1, 2,
    ]);
  });

  it("passes what one output learns of a shared part to another", () => {
    const narrower = create(compile(["sin(x*y)", "sin(x*y) + z"]));
    const box = Float64Array.of(-99, 99, -99, 99, -9, 9);
    expect(narrower.propagate(box, Float64Array.of(0.5, 0.5, 0, 0))).toBe(true);
    expect([...box.subarray(4)]).toEqual([-0.5, -0.5]);
  });

  it("reports doubts for each output", () => {
    const doubts = new Uint8Array(3);
    const ranges = new Float64Array(6);
    expect(
      create(compile(["x + 1", "floor(x)", "log(-x)"])).enclose(Float64Array.of(0, 2), ranges, doubts),
    ).toBe(3);
    expect([...doubts, ...ranges]).toEqual([0, 1, 3, 1, 3, 0, 2, NaN, NaN]);
  });
});

it("survives being evicted from the shared memory", () => {
  const first = createNarrower(compile("x + 1"));
  const range = new Float64Array(2);
  const long = compile(Array.from({ length: 10_000 }, (_, k) => `x*${k}`).join("+"));
  for (let round = 0; round < 6; round++) {
    createNarrower(long).encloseOne(0, Float64Array.of(0, 0), range);
    first.encloseOne(0, Float64Array.of(round, round), range);
    expect([...range]).toEqual([round + 1, round + 1]);
  }
});
