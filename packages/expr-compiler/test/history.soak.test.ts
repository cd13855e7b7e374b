// No answer depends on an earlier call, on any back end. Narrowers have their own file.

import { sqr } from "@tightbound/interval";
import fc from "fast-check";
import { expect, it } from "vitest";
import { formulas, rationalFormulas, textOf } from "../../../tooling/testing/formulas/index.ts";
import { answersAsFresh, historyOf } from "../../../tooling/testing/history.ts";
import { runs } from "../../../tooling/testing/soak.ts";
import { programOf } from "../src/formula/compile.ts";
import * as lib from "../src/index.ts";
import { interpreterRunner } from "../src/interpreter/batch.ts";
import { interpretedFunction } from "../src/javascript/generate.ts";

const variables = ["x", "y"];
/** Random formulas in which the variable u stands for a call of a user's function. */
const term = formulas({ variables: ["x", "y", "u"] }).map((tree) =>
  textOf(tree).replaceAll(/\bu\b/g, "f(x - y)"),
);
// A call inside a branch keeps a batch from SIMD, so many formulas have theirs outside.
const source = fc.oneof(
  term,
  formulas().map((tree) => `${textOf(tree)} + f(y)`),
  fc.constantFrom("sum", "prod").map((name) => `${name}(f(x/k), k, 1, floor(min(abs(y), 3)))`),
);

const number = fc.oneof(
  fc.integer({ min: -6, max: 6 }).map((n) => n / 2),
  fc.constantFrom(1e-200, -1e200, 0.3),
);
const request = (methods) =>
  fc.record({
    method: fc.constantFrom(...methods),
    rows: fc.array(fc.tuple(number, number), { minLength: 1, maxLength: 9 }),
    width: fc.constantFrom(0, 0.25, 3),
  });

const planes = (rows, width = 0) => [0, 1].map((k) => Float64Array.from(rows, (row) => row[k] + width));
const boxes = (rows, width) => planes(rows).map((lo, k) => ({ lo, hi: planes(rows, width)[k] }));
const box = ([point], width) => point.map((x) => [x, x + width]);

const METHODS = {
  evaluate: ({ f }, rows) => f.evaluate(rows[0]),
  inspect: ({ f }, rows, width) => f.inspect(box(rows, width)),
  evaluateMany: ({ f }, rows) => f.evaluateMany(planes(rows)),
  encloseMany: ({ f }, rows, width) => f.encloseMany(boxes(rows, width)),
  tight: ({ f }, rows, width) => f.encloseMany(boxes(rows, width), { tight: true }),
  inspectMany: ({ f }, rows, width) => f.inspectMany(boxes(rows, width)),
  refused: ({ f }, rows) => f.evaluateMany([planes(rows)[0], []]),
  generated: ({ f }, rows) => f.toFunction()(...rows[0]),
  interpreted: ({ interpreted }, rows) => interpreted(...rows[0]),
  withoutSimd({ runner }, rows) {
    const outputs = planes(rows);
    runner.evaluate(planes(rows), outputs, rows.length);
    return outputs;
  },
  centred: ({ f }, rows, width) => lib.encloseCentered(f, box(rows, width)),
  precise: ({ f }, rows) =>
    lib.enclosePrecise(
      f,
      rows[0].map((x) => x % 4),
      { precision: 70 },
    ),
};

/** A user's function that, at one of its calls, does what `subject.interrupt` says. */
function withFunction(texts) {
  const subject = { interrupt: null };
  const rule = (compute) => (x) => {
    subject.interrupt?.();
    return compute(x);
  };
  const f = { point: rule((x) => x * x), interval: rule(sqr), continuous: true, partials: ["2*u"] };
  subject.f = lib.compile(texts, { variables, functions: { f } });
  return subject;
}

function interrupted(subject, callsBefore, action, work) {
  let left = callsBefore;
  subject.interrupt = () => {
    if (left-- > 0) return;
    subject.interrupt = null;
    action();
  };
  try {
    return work();
  } finally {
    subject.interrupt = null;
  }
}

function outcomeOf(work) {
  try {
    return work();
  } catch (error) {
    return String(error);
  }
}

function cancel() {
  throw new RangeError("cancelled");
}

it("a formula answers as a fresh one, also around and inside a user's function that uses it", () => {
  const asked = request(Object.keys(METHODS));
  const ask = (subject, { method, rows, width }) => METHODS[method](subject, rows, width);
  const step = fc.tuple(asked, fc.constantFrom("nothing", "throw", "nest"), asked, fc.nat(3));
  const property = fc.property(source, source, historyOf(step), (first, second, steps) => {
    const create = () => {
      const subject = withFunction([first, second]);
      const { tape } = programOf(subject.f);
      return Object.assign(subject, {
        interpreted: interpretedFunction(tape, true),
        runner: interpreterRunner(tape),
      });
    };
    const calls = steps.map(([outer, action, inner, callsBefore]) => (subject) => {
      if (action === "nothing") return ask(subject, outer);
      if (action === "throw") return interrupted(subject, callsBefore, cancel, () => ask(subject, outer));
      const expected = [outer, inner].map((one) => outcomeOf(() => ask(create(), one)));
      const found = [undefined, expected[1]];
      const nest = () => {
        found[1] = outcomeOf(() => ask(subject, inner));
      };
      found[0] = outcomeOf(() => interrupted(subject, callsBefore, nest, () => ask(subject, outer)));
      expect(found).toEqual(expected);
      return found;
    });
    answersAsFresh({ create, calls });
  });
  fc.assert(property, runs(80));
});

it("a batch survives a nested one that makes the shared memory grow", () => {
  const wide = lib.compile(Array.from({ length: 3000 }, (_, k) => `x*${k}`));
  const subject = withFunction("x*y + f(x)");
  const columns = planes([
    [1, 2],
    [3, 4],
    [5, 6],
  ]);
  const nest = () => expect(wide.encloseMany([[2]])[2999].hi[0]).toBeCloseTo(5998, 9);
  expect([...interrupted(subject, 1, nest, () => subject.f.evaluateMany(columns))]).toEqual([3, 21, 55]);
});

function expand({ series }, { rows, width }, order) {
  const coefficients = [];
  for (let k = 0; k <= order; k++) {
    for (const [v, at] of series.inputs.entries()) {
      series.hi[at + k] = (rows[k]?.[v] ?? 0) + width;
      series.lo[at + k] = rows[k]?.[v] ?? 0;
    }
    series.compute(k);
    for (const at of series.outputs) coefficients.push(series.lo[at + k], series.hi[at + k]);
  }
  return [coefficients, series.isDefined(), series.isSmooth()];
}

it.each(["intervals", "points"])("a Taylor series of %s answers as a fresh one", (kind) => {
  const step = fc.tuple(request(["expand"]), fc.nat(3), fc.boolean(), fc.nat(2));
  const property = fc.property(term, term, historyOf(step), (first, second, steps) => {
    const create = () => {
      const subject = withFunction([first, second]);
      return Object.assign(subject, { series: lib.createTaylorSeries(subject.f, { order: 3, kind }) });
    };
    const calls = steps.map(
      ([asked, order, throws, callsBefore]) =>
        (subject) =>
          interrupted(subject, throws ? callsBefore : Infinity, cancel, () => expand(subject, asked, order)),
    );
    answersAsFresh({ create, calls });
  });
  fc.assert(property, runs(100));
});

it("a Taylor series refuses to go on after a user's function has used it, and then serves again", () => {
  const subject = withFunction("f(x) + x");
  subject.series = lib.createTaylorSeries(subject.f, { order: 1, kind: "points" });
  const at = (x) =>
    expand(
      subject,
      {
        rows: [
          [x, 0],
          [1, 0],
        ],
        width: 0,
      },
      1,
    );
  expect(() =>
    interrupted(
      subject,
      0,
      () => outcomeOf(() => at(5)),
      () => at(2),
    ),
  ).toThrow("create another");
  expect(subject.series.isDefined()).toBe(false);
  expect(at(2)).toEqual([[6, 6, 5, 5], true, true]);
});

it("a fraction evaluator answers as a fresh one, whatever is done to its answers", () => {
  const property = fc.property(rationalFormulas, historyOf(fc.tuple(number, number)), (tree, points) => {
    const create = () => lib.createFractionEvaluator(lib.compile([textOf(tree), "0.1"], { variables }));
    const calls = points.map((point) => (evaluate) => {
      const answers = evaluate(point);
      const kept = structuredClone(answers);
      for (const answer of answers) if (answer) Reflect.set(answer, "numerator", 7n);
      return kept;
    });
    answersAsFresh({ create, calls });
  });
  fc.assert(property, runs(60));
});
