import { compile } from "@tightbound/expr-compiler";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { unlessRefused } from "../../../tooling/testing/damage.ts";
import { answersAsFresh, historyOf } from "../../../tooling/testing/history.ts";
import { runs } from "../../../tooling/testing/soak.ts";
import { approximate, exportModel, fit, fitModel, fitModelAsync, paveParameters } from "../src/index.ts";
import { integrate, verifiedIntegrate } from "../src/ode/index.ts";
import {
  apply,
  contractDerivative,
  contractObservation,
  FormulaTrajectory,
  SampledTrajectory,
  Tube,
} from "../src/trajectory/index.ts";

const time = fc.integer({ min: -2, max: 34 }).map((k) => k / 8);
const snapshot = (answer) => JSON.stringify(answer);

function checkHistories(create, questions, count) {
  const call = fc.tuple(fc.constantFrom(...questions), time).map(
    ([ask, t]) =>
      (subject) =>
        ask(subject, t),
  );
  fc.assert(
    fc.property(historyOf(call), (calls) => answersAsFresh({ create, calls, snapshot })),
    runs(count),
  );
}

/** On this clock every step of a search is followed by a report of progress. */
function useRacingClock() {
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += 1000));
  onTestFinished(() => clock.mockRestore());
}

test.each([{ method: "spline" }, { method: "trig", period: 3 }])(
  "a model by $method answers as a fresh one does",
  (options) => {
    const x = [0, 0.5, 1, 2, 2.5, 3, 4];
    checkHistories(
      () => fit({ x, y: [1, 3, 2, 0, 1, 4, 2] }, options).model,
      [
        (model, t) => model.evaluate(t),
        (model, t) => model.evaluateMany([t, 4 - t, NaN, t / 2]),
        (model, t) => model.integral(1, t),
        (model) => model.antiderivative(),
        (model) => model.derivative(),
        (model) => model.evaluateMany(null),
        (model) => exportModel(model),
      ],
      20,
    );
  },
);

test("trajectories and tubes answer as fresh ones do, whatever is done to their results", () => {
  const create = () => {
    const formula = FormulaTrajectory.from(["t", "t"], "[0, 4]");
    const v = Tube.fromFormula(["cos(t) + [-0.1, 0.1]", "t"], [0, 1, 2, 3, 4]);
    return { formula, samples: formula.sample(1), v, x: v.antiderivative("[-1, 1]") };
  };
  checkHistories(
    create,
    [
      ({ formula }, t) => formula.sample(1).set(t, [7, 8]),
      ({ samples }, t) => samples.sample(samples).set(t, [7, 8]),
      ({ samples }, t) => samples.component(0).set(t, 7),
      ({ samples }, t) => samples.truncate("[0, 4]").set(t, 7),
      ({ samples }, t) => apply(["p0", "t"], { p: samples }).set(t, [7, 8]),
      ({ samples }, t) => samples.evaluate(t).toArray(),
      ({ samples }) => Tube.fromTrajectory(samples, 0.5),
      ({ x, v }, t) => contractObservation(x, v, { time: t, value: "[1, 1.5]" }).tube,
      ({ x, v }) => contractDerivative(x, v),
      ({ x, v }) => contractDerivative(v, x),
      ({ v }, t) => v.integral(1, t).toArray(),
      ({ x }, t) => x.invert(t),
      (subject) => [subject.x, subject.v, subject.samples],
    ],
    30,
  );
});

test("a trajectory after any calls of `set` is the one of its samples, and tubes made on the way stay", () => {
  fc.assert(
    fc.property(historyOf(fc.tuple(time, fc.constantFrom([1, 2], [3, 4], [5, Infinity], [6]))), (changes) => {
      const samples = new Map([
        [0, [0, 0]],
        [1, [1, 1]],
      ]);
      const trajectory = FormulaTrajectory.from(["t", "t"], "[0, 1]").sample(1);
      const tube = Tube.fromTrajectory(trajectory, 0);
      const before = snapshot(tube);
      for (const [t, value] of changes)
        if (unlessRefused(() => trajectory.set(t, value))) samples.set(t, value);
      const times = [...samples.keys()].sort((a, b) => a - b);
      const fresh = SampledTrajectory.fromSamples(
        times,
        times.map((t) => samples.get(t)),
      );
      expect([trajectory.times, trajectory.columns, snapshot(tube)]).toEqual([
        fresh.times,
        fresh.columns,
        before,
      ]);
    }),
    runs(100),
  );
});

test("searches that share a formula answer as if alone, also when they stop, throw or nest", () => {
  useRacingClock();
  const data = { predictors: { x: [0, 1, 2, 3] }, y: [1, 1.7, 2.7, 4.5] };
  const create = () => ({ f: compile("if(x < 0.5, exp(x), exp(0.5))"), model: compile("a*exp(b*x)") });
  const searches = [
    ({ f }, limits) => approximate(f, { x: "[0, 1]" }, { tolerance: 1e-3, ...limits }),
    ({ model }, limits) => fitModel(model, data, { start: { a: 1, b: 0.5 }, ...limits }),
    ({ model }, limits) =>
      paveParameters(model, data, { error: 0.2, near: { a: 1, b: 0.5 }, maxSteps: 8, ...limits }),
    ({ f }, limits) =>
      verifiedIntegrate("x' = -f(x)", { x: 0.4 }, { to: 1, slices: 2, functions: { f }, ...limits }),
    ({ f }, limits) =>
      integrate("x' = -f(x)", { x: 0.4 }, { to: 1, samples: 2, functions: { f }, ...limits }),
  ];
  const cancel = () => {
    throw new RangeError("cancelled");
  };
  const questions = searches.flatMap((search, at) => [
    (subject) => search(subject),
    (subject) => search(subject, { maxSteps: 2 }),
    (subject) => search(subject, { signal: AbortSignal.abort() }),
    (subject) => search(subject, { onProgress: cancel }),
    (subject) => {
      const onProgress = ({ steps }) => steps < 3 && searches.at(at - 1)(subject, { maxSteps: 3 });
      expect(snapshot(search(subject, { onProgress }))).toBe(snapshot(search(subject)));
    },
  ]);
  checkHistories(create, questions, 5);
});

test("a fit is for the data as they were when it began", async () => {
  const y = ["1", "2.1", "2.9"];
  const expected = fitModel("a+b*x", { predictors: { x: [0, 1, 2] }, y });
  useRacingClock();
  const running = fitModelAsync("a+b*x", { predictors: { x: [0, 1, 2] }, y });
  y.fill("7");
  expect(await running).toEqual(expected);
});
