// No answer depends on an earlier call: not through the kernels' registers, the kept constants, or a sum that refused a term.
import * as root from "@tightbound/interval";
import * as complex from "@tightbound/interval/complex";
import * as precise from "@tightbound/interval/precise";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { finiteDouble } from "../../../tooling/testing/doubles.ts";
import { answersAsFresh, historyOf } from "../../../tooling/testing/history.ts";
import { add, compare, fromDouble, mul, ratio } from "../../../tooling/testing/rational.ts";
import { runs } from "../../../tooling/testing/soak.ts";
import { remembered } from "../src/bigfloat/constants.ts";
import { sqrt, whole } from "../src/bigfloat/enclosure.ts";

const { Accumulator, IntervalAccumulator, LimitError } = root;
const { ComplexAccumulator, ComplexIntervalAccumulator } = complex;

function fail() {
  throw new Error("cancelled");
}

describe("functions that share registers and constants", () => {
  const names =
    "sin cos tan cot sec csc exp exp2 exp10 expm1 log log2 log10 logp1 sinh cosh tanh coth sech csch asinh acosh atanh acoth asin acos atan acot atan2 cbrt hypot pow";
  const step = fc.record({
    name: fc.constantFrom(...names.split(" ")),
    ends: fc.tuple(finiteDouble, finiteDouble, finiteDouble),
    getter: fc.constantFrom("plain", "nested", "throwing"),
    bits: fc.option(fc.integer({ min: 2, max: 300 })),
  });

  it("answer alike after any history, with getters that throw or call them again", () => {
    const callOf =
      ({ name, ends: [a, b, c], getter, bits }) =>
      () => {
        const [f, precision] = bits === null ? [root, []] : [precise, [bits]];
        const apply = (x, y) =>
          /atan2|hypot|pow/.test(name) ? f[name](x, y, ...precision) : f[name](x, ...precision);
        const last = {
          lo: Math.min(a, b),
          get hi() {
            if (getter === "nested") apply(c, c);
            return getter === "throwing" ? fail() : Math.max(a, b);
          },
        };
        const answer = apply(last, last);
        expect(answer).toEqual(
          apply(root.interval(last.lo, Math.max(a, b)), root.interval(last.lo, Math.max(a, b))),
        );
        return answer;
      };
    fc.assert(
      fc.property(historyOf(step), (steps) =>
        answersAsFresh({ create: () => null, calls: steps.map(callOf) }),
      ),
      runs(60),
    );
  });

  it("a kept constant is the tightest enclosure, whatever was asked or failed before", () => {
    const create = () => {
      const state = { fails: false };
      // So loose that what is kept often straddles a number of the precision asked for.
      const value = remembered((bits) => (state.fails ? fail() : sqrt(whole(2), Math.max(bits - 150, 2))));
      return { state, value };
    };
    const fraction = ({ mantissa, exponent }) =>
      mul(ratio(mantissa), ratio((1n << 4000n) >> BigInt(-exponent), 1n << 4000n));
    const ask = fc.record({ bits: fc.integer({ min: 2, max: 400 }), fails: fc.boolean() });
    fc.assert(
      fc.property(historyOf(ask), (steps) => {
        const { state, value } = create();
        for (const { bits, fails } of steps) {
          state.fails = fails;
          // What is kept may be enough, and then nothing fails.
          if (fails) expect(() => [value(bits), fail()]).toThrow("cancelled");
          state.fails = false;
          const enclosure = value(bits);
          const [lo, hi] = [enclosure.lo, enclosure.hi].map(fraction);
          const unit = ratio(1n, 1n << BigInt(bits - 1));
          expect([compare(mul(lo, lo), 2), compare(mul(hi, hi), 2), compare(add(lo, unit), hi)]).toEqual([
            -1, 1, 0,
          ]);
        }
      }),
      runs(100),
    );
  });
});

describe.each([Accumulator, IntervalAccumulator, ComplexAccumulator, ComplexIntervalAccumulator])(
  "%o",
  (Kind) => {
    const pairs = fc.array(fc.tuple(finiteDouble, finiteDouble), { maxLength: 4 });
    const step = fc.tuple(
      fc.constantFrom("dot", "typed", "merge", "clear", "refused", "throwing", "nested", "foreign"),
      pairs,
    );

    it("holds exactly the terms that it took, after any history", () => {
      fc.assert(
        fc.property(historyOf(step), (steps) => {
          const sum = new Kind();
          let taken = [];
          for (const [action, terms] of steps) {
            const [xs, ys] = [terms.map(([x]) => x), terms.map(([, y]) => y)];
            const withGetter = (get) => Object.defineProperty([...xs, 0], xs.length, { get });
            if (action === "refused")
              expect(() => sum.addDot([...xs, "1"], [...ys, 1])).toThrow(`at index ${xs.length}`);
            else if (action === "throwing") expect(() => sum.addAll(withGetter(fail))).toThrow(/^cancelled/);
            else if (action === "foreign") expect(() => sum.merge(null)).toThrow(root.InvalidArgumentError);
            else if (action === "clear") [taken] = [[], sum.clear()];
            else taken.push(...terms);

            if (action === "dot") sum.addDot(xs, ys);
            if (action === "typed") sum.addDot(Float64Array.from(xs), Float64Array.from(ys));
            if (action === "merge") sum.merge(new Kind().addDot(xs, ys));
            if (action === "nested")
              sum.addDot(
                withGetter(() => sum.add(1e300).add(-1e300) && 0),
                [...ys, 1],
              );

            const exact = taken.reduce(
              (total, [x, y]) => add(total, mul(fromDouble(x), fromDouble(y))),
              ratio(0n),
            );
            const saved = sum.toJSON();
            for (const text of [saved.re ?? saved].flatMap((part) => (part.lo ? [part.lo, part.hi] : part))) {
              const [, sign, digits, exponent] = /^(-?)(0x\w+)p(.*)$/.exec(text);
              const size = (BigInt(digits) << 2400n) << BigInt(exponent);
              expect(compare(ratio(sign ? -size : size, 1n << 2400n), exact)).toBe(0);
            }
          }
        }),
        runs(50),
      );
    });
  },
);

describe("a merge past the limit", () => {
  const huge = "0x3p2198";

  it.each([
    [Accumulator, huge],
    [IntervalAccumulator, { lo: "0x1p0", hi: huge }],
    [ComplexAccumulator, { re: "0x1p0", im: huge }],
    [ComplexIntervalAccumulator, { re: { lo: "0x1p0", hi: "0x1p0" }, im: { lo: "0x1p0", hi: huge } }],
  ])("leaves %o as it was", (Kind, saved) => {
    const sum = Kind.fromJSON(saved);
    expect(() => sum.merge(sum)).toThrow(LimitError);
    expect(sum.toJSON()).toEqual(saved);
  });
});

it("a sum stays exact when dot products fail half way, time after time", () => {
  // Each term nearly fills a limb, so that terms which went uncounted would overflow it.
  const [term, sum] = [2 ** 40 - 1, new Accumulator()];
  const xs = Array(3000).fill(term);
  for (let round = 0; round < 8; round++) {
    let reads = 0;
    const ys = Object.defineProperty(Array(3000).fill(1), 2999, { get: () => (reads++ === 0 ? 1 : fail()) });
    expect(() => sum.addDot(xs, ys)).toThrow("cancelled");
  }
  const { mantissa, exponent } = sum.exact();
  expect(mantissa << BigInt(exponent)).toBe(8n * 2999n * BigInt(term));
});
