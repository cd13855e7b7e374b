import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { finiteDouble } from "../../../../tooling/testing/doubles.ts";
import { runs } from "../../../../tooling/testing/soak.ts";
import { addDyadic, toDyadic } from "../../src/float/dyadic.ts";
import * as precise from "../../src/precise/index.ts";
import { UNSETTLED } from "../../src/special/balls/ball.ts";
import { doubleDoubles } from "../../src/special/balls/double-double.ts";
import { LongBalls } from "../../src/special/balls/long.ts";
import { evaluate } from "../../src/special/evaluate.ts";
import { DOUBLES } from "../../src/special/spans.ts";

const BITS = 400;
const BINARY = ["add", "sub", "mul", "div"];
const UNARY = ["sqrt", "exp", "log", "logp1", "sin", "cos"];
const library = { ...precise };

const fraction = fc.noBias(fc.integer({ min: -(2 ** 30), max: 2 ** 30 })).map((n) => n / 123456789);
const steps = fc.array(fc.tuple(fc.constantFrom(...BINARY, ...BINARY, ...UNARY), fc.nat(), fc.nat()), {
  minLength: 3,
  maxLength: 8,
});

function doubleDoubleBounds({ head, tail, radius, exponent }) {
  const [lo, hi] = [-radius, radius].map((side) => {
    const sum = [head, tail, side].map(toDyadic).reduce(addDyadic);
    return { mantissa: sum.mantissa, exponent: sum.exponent + exponent };
  });
  return precise.interval(lo, hi);
}

describe.each([
  ["double-doubles", doubleDoubles, doubleDoubleBounds],
  ["long balls", () => new LongBalls(64), ({ lo, hi }) => precise.interval(lo, hi)],
])("%s", (_, create, boundsOf) => {
  it(`hold the values of random programs, as intervals of ${BITS} bits find them`, () => {
    let narrow = 0;
    const check = (inputs, program) => {
      const m = create();
      const values = inputs.map((x) => [m.of(x), precise.interval(x)]);
      for (const [name, i, j] of program) {
        const operands = [values.at(-1 - (i % 2)), values[j % values.length]].slice(
          0,
          UNARY.includes(name) ? 1 : 2,
        );
        if (UNARY.includes(name) && Math.abs(operands[0][0].size()) > 2000) continue;
        try {
          const ball = operands[0][0][name](operands[1]?.[0]);
          if (Math.abs(ball.size()) > 1e6 && Number.isFinite(ball.size())) continue;
          const truth = library[name](...operands.map(([, known]) => known), BITS);
          expect(precise.disjoint(boundsOf(ball), truth), name).toBe(false);
          expect(precise.disjoint(precise.interval(ball.below(), ball.above()), truth), name).toBe(false);
          narrow += ball.above() - ball.below() < 1e-14 * Math.abs(ball.guess());
          values.push([ball, truth]);
        } catch (reason) {
          if (reason !== UNSETTLED) throw reason;
        }
      }
    };
    const inputs = fc.array(fc.oneof(finiteDouble, fraction), { minLength: 2, maxLength: 3 });
    fc.assert(fc.property(inputs, steps, check), runs(300));
    expect(narrow).toBeGreaterThan(runs(300).numRuns);
  });
});

it("raises the precision past a cancellation, and gives up on a loop without end", () => {
  const cancelling = (_, x) => x.add(1e300).sub(1e300);
  expect(evaluate(DOUBLES, cancelling, 1e-300)).toEqual({ lo: 1e-300, hi: 1e-300 });
  const endless = (_, x) => {
    for (;;) x.neg().scale(1);
  };
  expect(evaluate(DOUBLES, endless, 1)).toEqual({ lo: -Infinity, hi: Infinity });
});

it("gives the same bounds whatever its tables and constants have been asked before", async () => {
  const points = fc.sample(fraction, 40);
  const answers = [];
  for (const order of [points, points.toReversed()]) {
    vi.resetModules();
    const { erfc, gamma, digamma } = await import("../../src/special/index.ts");
    if (order !== points) gamma(0.3, 500);
    answers.push(new Map(order.map((x) => [x, `${erfc(x)} ${gamma(x)} ${digamma(x)} ${gamma(x, 60)}`])));
  }
  expect(answers[1]).toEqual(answers[0]);
});
