import { ENTIRE, interval, isEmpty, isMember, subset } from "@tightbound/interval";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { add, div, encloses, fromDouble, mul, sub } from "../../../../tooling/testing/rational.ts";
import {
  apply,
  contractDerivative,
  contractObservation,
  FormulaTrajectory,
  SampledTrajectory,
  Tube,
} from "../../src/trajectory/index.ts";
import { enclosing, instants, signals, slicings, slopeTube, tubeAround } from "./planted.ts";

const directions = fc.constantFrom("forward", "backward", "both");
const spanOf = (...times) => interval(Math.min(...times), Math.max(...times));
const lostTimes = (tube, exact) =>
  [...tube.times, 0.05, 0.77, 1, 1.45, 2, 2.95].filter((t) => !encloses(tube.enclose(t), exact(t)));

/** Every gate, and the exact extremes on every slice. */
function expectHeld(tube, signal) {
  expect(lostTimes(tube, signal.at)).toEqual([]);
  const { times } = tube;
  const { lo, hi } = tube.tracks[0].slices;
  const holds = (k) =>
    signal.values(times[k], times[k + 1]).every((x) => encloses({ lo: lo[k], hi: hi[k] }, x));
  expect([...lo.keys()].filter((k) => !holds(k))).toEqual([]);
}

describe("no planted trajectory is lost", () => {
  it("by x' = v", () => {
    fc.assert(
      fc.property(signals, slicings, slicings, directions, (signal, a, b, direction) => {
        const [x, v] = [tubeAround(signal, a), slopeTube(signal, b)];
        const narrowed = contractDerivative(x, v, { direction });
        expectHeld(narrowed, signal);
        expect(narrowed.times.every((t) => subset(narrowed.enclose(t), x.enclose(t)))).toBe(true);
        expectHeld(v.antiderivative(), signal);
      }),
      { numRuns: 100 },
    );
  });

  it("by the rounding of durations, where the rate and one value are doubles and so leave no room", () => {
    const time = fc.noBias(fc.integer()).map((k) => Math.sin(k) * 4 ** (k % 3));
    const times = fc
      .uniqueArray(time, { minLength: 2, maxLength: 4 })
      .map((list) => list.sort((a, b) => a - b));
    const property = fc.property(times, fc.constantFrom(1, -1, 0.1, -3), fc.nat(), (times, rate, index) => {
      const v = Tube.constant(rate, times);
      const known = times[index % times.length];
      const lineFrom = (start, t) => mul(fromDouble(rate), sub(fromDouble(t), fromDouble(start)));
      const { tube } = contractObservation(Tube.constant(ENTIRE, times), v, { time: known, value: 0 });
      for (const t of times) {
        expect(encloses(tube.enclose(t), lineFrom(known, t))).toBe(true);
        expect(encloses(v.antiderivative().enclose(t), lineFrom(times[0], t))).toBe(true);
        expect(encloses(v.integral(known, t), lineFrom(known, t))).toBe(true);
      }
    });
    fc.assert(property, { numRuns: 200 });
  });

  it("by an observation at an uncertain time", () => {
    const when = fc.array(instants, { minLength: 1, maxLength: 3 });
    fc.assert(
      fc.property(signals, slicings, slicings, when, directions, (signal, a, b, times, direction) => {
        const seen = { time: spanOf(...times), value: enclosing([signal.at(times[0])]) };
        const left = contractObservation(tubeAround(signal, a), slopeTube(signal, b), seen, { direction });
        expectHeld(left.tube, signal);
        expect([isMember(times[0], left.time), encloses(left.value, signal.at(times[0]))]).toEqual([
          true,
          true,
        ]);
      }),
      { numRuns: 150 },
    );
  });

  it("by arithmetic and set operations on different slicings", () => {
    fc.assert(
      fc.property(signals, signals, slicings, slicings, (f, g, a, b) => {
        const [x, y] = [tubeAround(f, a), tubeAround(g, b)];
        const exact = (t) => add(mul(f.at(t), g.at(t)), mul(fromDouble(t), f.at(t)));
        expect(lostTimes(apply("x*y + t*x", { x, y }), exact)).toEqual([]);
        for (const tube of [
          x.intersection(tubeAround(f, b)),
          y.convexHull(x),
          x.reslice(b.times),
          x.inflate(0.1),
        ])
          expectHeld(tube, f);
      }),
      { numRuns: 40 },
    );
  });

  it("by evaluation, inversion and integration", () => {
    fc.assert(
      fc.property(
        signals,
        slicings,
        fc.array(instants, { minLength: 4, maxLength: 4 }),
        (f, a, [p, q, r, s]) => {
          const x = tubeAround(f, a);
          expect(encloses(x.enclose(spanOf(p, q, r)), f.at(p))).toBe(true);
          expect(x.invert(enclosing([f.at(p)]), spanOf(p, q)).some((span) => isMember(p, span))).toBe(true);
          const area = sub(f.area(r), f.area(p));
          expect([
            encloses(x.integral(p, r), area),
            encloses(x.integral(spanOf(p, q), spanOf(r, s)), area),
          ]).toEqual([true, true]);
        },
      ),
    );
  });

  it("between samples", () => {
    fc.assert(
      fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), slicings, (top, { times }) => {
        const line = SampledTrajectory.fromSamples([0, 3], [-top, top]);
        const exact = (t) => mul(fromDouble(top), div(sub(fromDouble(2 * t), fromDouble(3)), fromDouble(3)));
        expect(lostTimes(Tube.fromTrajectory(line, 0, times), exact)).toEqual([]);
      }),
      { numRuns: 40 },
    );
  });
});

describe("tubes are tight", () => {
  const unknown = Tube.constant(ENTIRE, [0, 4]);

  it("between two gates", () => {
    const x = Tube.fromTable([
      { time: 0, value: 0 },
      { time: 4, value: 1 },
    ]);
    // 2s = 1 + (4 − s) at s = 5/3, and −s = 1 − 2(4 − s) at s = 7/3.
    const { lo, hi } = contractDerivative(x, Tube.constant("[-1, 2]", [0, 4])).enclose(1);
    expect(lo).toBeCloseTo(-7 / 3, 14);
    expect(hi).toBeCloseTo(10 / 3, 14);
  });

  it("in the direction asked for", () => {
    const ends = (direction) => {
      const { tube } = contractObservation(
        unknown,
        Tube.constant("[1, 2]", [0, 4]),
        { time: 1, value: 0 },
        { direction },
      );
      return [0, 4].map((t) => tube.enclose(t));
    };
    expect(ends("both")).toEqual([interval(-2, -1), interval(3, 6)]);
    expect(ends("forward")).toEqual([ENTIRE, interval(3, 6)]);
    expect(ends("backward")[0]).toEqual(interval(-2, -1));
  });

  it("around an uncertain time, which all components narrow", () => {
    const v = Tube.constant(["[1, 2]", 1], [0, 1, 2, 4]);
    const { tube, time, value } = contractObservation(v.antiderivative(), v, {
      time: "[0, 4]",
      value: ["[3, 4]", "[0, 2]"],
    });
    expect([time, value.get(1), tube.enclose(4).get(0)].join(" ")).toBe("[1.5, 2] [1.5, 2] [5, 8]");
  });

  it("in integrals, inverses and volumes", () => {
    const x = Tube.fromBounds({ times: [3, 2, 1, 0], slices: { lo: [1, -2, 1], hi: [2, -1, 3] } });
    expect([x.integral(), x.integral(3, 0), x.integral(0, "[0.5, 2]")].join(" ")).toBe(
      "[0, 4] [-4, 0] [-1, 3]",
    );
    expect([x.invert("[1.5, 5]").join(" "), x.volume(), unknown.volume()]).toEqual([
      "[0, 1] [2, 3]",
      4,
      Infinity,
    ]);
    expect(String(x.truncate("[1.25, 1.5]").enclose())).toBe("[-2, -1]");
    expect(String(x.intersection(Tube.constant("[2, 9]", [-1, 0.5])).enclose())).toBe("[2, 3]");
  });
});

describe("hard cases", () => {
  it("keeps the defined part of a formula, and both sides of a jump", () => {
    const root = Tube.fromFormula("sqrt(t)", [-2, -1, 1, 4]);
    expect([root.isEmpty, isEmpty(root.enclose(-1.5)), isEmpty(root.integral())]).toEqual([true, true, true]);
    expect(subset(interval(1, 2), root.enclose(2))).toBe(true);
    const stairs = Tube.fromFormula("floor(t)", [0, 1, 2]);
    expect([
      isMember(0, stairs.enclose(0.5)),
      String(stairs.enclose(1)),
      isMember(1, stairs.integral()),
    ]).toEqual([true, "[1, 1]", true]);
    expect(Tube.fromFormula("sin(t)/t", [0, 1]).antiderivative().isEmpty).toBe(false);
  });

  it("is unbounded where a sample is missing, and takes trajectories as operands", () => {
    const gappy = SampledTrajectory.fromSamples([0, 1, 2, 3], [0, 1, NaN, 3]);
    expect(Tube.fromTrajectory(gappy, 0.5, [0, 1, 3]).enclose(2.5)).toEqual(ENTIRE);
    const sum = apply("x + f + g", {
      x: Tube.constant("[0, 1]", [0, 1]),
      f: FormulaTrajectory.from("2*t", "[0, 9]"),
      g: gappy,
    });
    expect(String(sum.enclose(1))).toBe("[3, 4]");
  });

  it("empties everything on a contradiction, and leaves its operands alone", () => {
    const [x, v] = [Tube.constant("[0, 1]", [0, 1, 2]), Tube.constant("[2, 3]", [0, 1, 2])];
    const { tube, time } = contractObservation(x, v, { time: 1, value: 1 });
    expect([contractDerivative(x, v).enclose(), tube.enclose(), time].map((side) => isEmpty(side))).toEqual([
      true,
      true,
      true,
    ]);
    expect(x).toEqual(Tube.constant("[0, 1]", [0, 1, 2]));
  });

  it("survives overflow", () => {
    const huge = Tube.constant(interval(-1e308, 1e308), [-1e308, 1e308]);
    expect(huge.antiderivative().enclose(0)).toEqual(ENTIRE);
    expect(contractDerivative(huge, huge).enclose()).toEqual(huge.enclose());
  });

  it("names what is wrong", () => {
    const x = Tube.constant(0, [0, 2]);
    expect(() => Tube.constant(0, [0, 1, 1])).toThrow("times[2] must be a time after 1, got 1");
    expect(() => Tube.constant(0, { from: 0, to: 1, step: 1e-12 })).toThrow("at most 100000000 steps");
    expect(() => Tube.fromBounds({ times: [0, 1], slices: { lo: [2], hi: [1] } })).toThrow(
      "slices[0] at index 0",
    );
    expect(() => contractDerivative(x, Tube.constant(0, [0, 1]))).toThrow("must be at least [0, 2]");
    expect(() => contractDerivative(x, Tube.constant([0, 0], [0, 2]))).toThrow("must be a scalar");
    expect(() => contractObservation(x, x, { time: "[1, 3]", value: 0 })).toThrow("in the domain [0, 2]");
    expect(() => x.integral(0, 5)).toThrow("to must be in the domain [0, 2], got 5");
  });
});
