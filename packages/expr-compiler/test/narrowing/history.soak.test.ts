import { sqr } from "@tightbound/interval";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { answersAsFresh, historyOf } from "../../../../tooling/testing/history.ts";
import { runs } from "../../../../tooling/testing/soak.ts";
import { compile, createNarrower } from "../../src/index.ts";
import { narrowingMachines } from "../support/back-ends.ts";

const variables = ["x", "y"];
const small = fc.integer({ min: -12, max: 12 }).map((n) => n / 2);
const side = fc.tuple(small, fc.constantFrom(0, 0.25, 1, 4, 12)).map(([lo, width]) => [lo, lo + width]);
const box = fc.tuple(side, side).map((sides) => sides.flat());

/** Sums that name a variable several times, so that a backward sweep often fails half way. */
function piecewise(terms) {
  const sum = fc
    .array(fc.constantFrom(...terms), { minLength: 2, maxLength: 4 })
    .map((list) => list.join("+"));
  const test = fc.tuple(fc.constantFrom("x", "y", "x+y"), small).map(([a, b]) => `${a} < ${b}`);
  const choice = (branch) => fc.tuple(test, branch, branch).map((parts) => `if(${parts.join(", ")})`);
  return fc.oneof(sum, choice(sum), choice(sum), choice(fc.oneof(sum, choice(sum))));
}

const TERMS = ["x", "-x", "4*x^2", "-x^2", "exp(x)", "cos(x)", "-3*y", "x*y", "sqrt(y)", "floor(x)", "1/y"];
const request = fc.record({
  method: fc.constantFrom("narrow", "narrow", "narrow", "propagate", "spread", "enclose", "encloseOne"),
  output: fc.constantFrom(0, 1),
  box,
  range: side,
  share: fc.constantFrom(undefined, 0.05, 0.15, 0.3, 0.5, 0.85, 0.95),
});

/** A value near an end of the enclosure passes the forward sweep, and is often refuted on the way back. */
function aimed(formula, asked) {
  const { output, box, share } = asked;
  const { lo, hi } = formula.enclose([`[${box.slice(0, 2)}]`, `[${box.slice(2)}]`])[output];
  const value = lo + share * (hi - lo);
  return Number.isFinite(value) ? { ...asked, range: [value, value] } : asked;
}

function ask(narrower, { method, output, box, range }) {
  const [sides, ranges] = [Float64Array.from(box), Float64Array.from([...range, -40, 40])];
  const calls = {
    narrow: () => narrower.narrow(output, sides, ...range),
    propagate: () => narrower.propagate(sides, ranges),
    spread: () => {
      const [whole, reached] = [sides.slice(), [7]];
      const isAlive = narrower.propagate(sides, ranges, undefined, output, reached);
      expect([narrower.propagate(whole, ranges, undefined, output), whole]).toEqual([isAlive, sides]);
      for (const [k, bound] of box.entries()) if (!reached.includes(k >> 1)) expect(sides[k]).toBe(bound);
      return reached;
    },
    enclose: () => narrower.enclose(sides, ranges),
    encloseOne: () => narrower.encloseOne(output, sides, ranges),
  };
  return [calls[method](), sides, ranges];
}

describe.each(Object.entries(narrowingMachines))("the %s machine", (_, create) => {
  it("keeps a root after a failed sweep in the other branch", () => {
    const narrower = create(compile("if(x < 2, exp(x)+x+cos(x), 4*x^2-x^2-x)"));
    for (let lo = 2; lo < 10; lo += 0.25) {
      for (const width of [0.25, 1, 2, 4]) {
        narrower.narrow(0, Float64Array.of(lo, lo + width), 4, 4);
        const around = Float64Array.of(0, 1.5);
        expect(narrower.narrow(0, around, 4, 4)).toBe(true);
        expect(around[0] < 0.907002889 && 0.90700289 < around[1]).toBe(true);
      }
    }
  });

  it("answers as a fresh one after any history", () => {
    const formulas = fc.tuple(piecewise(TERMS), piecewise(TERMS));
    const property = fc.property(formulas, historyOf(request), historyOf(request), (texts, ...requests) => {
      const formula = compile(texts, { variables });
      const calls = requests
        .flat()
        .map((asked) => aimed(formula, asked))
        .map((asked) => (narrower) => ask(narrower, asked));
      answersAsFresh({ create: () => create(formula), calls });
    });
    fc.assert(property, runs(250));
  });
});

it("is undisturbed by a user's function that throws, or that uses this narrower or another", () => {
  const other = createNarrower(compile(["x*y", "if(x < 0, x, y)"]));
  const formulas = fc.tuple(piecewise([...TERMS, "f(x)", "f(y)", "-f(x+y)"]), piecewise(["x", "f(x)", "y"]));
  const step = fc.tuple(request, fc.constantFrom("nothing", "throw", "same", "other"), request, fc.nat(2));
  const property = fc.property(formulas, historyOf(step), (texts, steps) => {
    let interrupt = null;
    const interval = (x) => {
      interrupt?.();
      return sqr(x);
    };
    const functions = { f: { point: (x) => x * x, interval, continuous: true } };
    const formula = compile(texts, { variables, functions });
    const narrower = createNarrower(formula);
    for (const [asked, action, nested, callsBefore] of steps) {
      const expected = [asked, nested].map((one) => ask(createNarrower(formula), one));
      let left = callsBefore;
      interrupt = () => {
        if (left-- > 0) return;
        interrupt = null;
        if (action === "throw") throw new RangeError("cancelled");
        if (action === "same") expect(ask(narrower, nested)).toEqual(expected[1]);
        if (action === "other") ask(other, nested);
      };
      try {
        expect(ask(narrower, asked)).toEqual(expected[0]);
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
      }
      interrupt = null;
    }
  });
  fc.assert(property, runs(150));
});
