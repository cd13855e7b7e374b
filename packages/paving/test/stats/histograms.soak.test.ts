import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { damagedJson, unlessRefused } from "../../../../tooling/testing/damage.ts";
import { answersAsFresh, historyOf } from "../../../../tooling/testing/history.ts";
import { runs } from "../../../../tooling/testing/soak.ts";
import {
  combine,
  Histogram,
  histogram,
  plotHistogram,
  refine,
  samplePosterior,
} from "../../src/stats/index.ts";
import saved from "../fixtures/histogram-v1.json";

const ROOT = { x: "[0, 8]", y: "[0, 8]" };
const coordinate = fc.integer({ min: 0, max: 33 }).map((k) => k / 4);
const rows = fc.array(fc.tuple(coordinate, coordinate), { minLength: 1, maxLength: 30, size: "max" });
const nodeName = fc.stringMatching(/^X[LR]{0,3}$/);
const CANCELLED = new RangeError("cancelled");

/** What a user may do from a callback, or between calls. */
const reshaping = fc.oneof(
  nodeName.map((name) => (h) => h.merge(name)),
  nodeName.map((name) => (h) => h.split(name)),
  nodeName.map((name) => (h) => h.canSplit(name, { minCount: 2 })),
  fc.constant((h) => h.splitTo("2,2,2,2")),
  fc.constant((h) => h.insert([[1, NaN]])),
  fc.constant(() => {
    throw CANCELLED;
  }),
);

function attempt(call) {
  try {
    return unlessRefused(call);
  } catch (error) {
    if (error !== CANCELLED) throw error;
  }
}

/** Each step changes a histogram, and returns the points that it offered. */
const step = fc.oneof(
  rows.map((points) => (h) => h.insert(points) && points),
  rows.map((points) => (h) => h.insert(points, { maxCount: 3, minCount: 2 }) && points),
  reshaping.map((reshape) => (h) => {
    attempt(() => reshape(h));
    return [];
  }),
  fc.tuple(rows, reshaping).map(([points, reshape]) => (h) => {
    const before = h.n + h.outside;
    let calls = 0;
    const splitWhen = ({ count }) => {
      if (++calls % 3 === 0) unlessRefused(() => reshape(h));
      return count > 2 && calls < 100;
    };
    attempt(() => h.insert(points, { splitWhen }));
    return points.slice(0, h.n + h.outside - before);
  }),
  fc.tuple(fc.constantFrom("count", "volume", "merge", "auto"), reshaping).map(([method, reshape]) => (h) => {
    const onProgress = () => unlessRefused(() => reshape(h));
    attempt(() => refine(h, { method, leaves: method === "merge" ? 2 : 24, maxSteps: 40, onProgress }));
    return [];
  }),
);

test("after any history a histogram is the one that its points and its shape give", () => {
  // On this clock every step of a builder is followed by a report of progress.
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += 1000));
  onTestFinished(() => clock.mockRestore());
  fc.assert(
    fc.property(historyOf(step), (steps) => {
      const h = new Histogram(ROOT);
      const points = steps.flatMap((each) => each(h));
      const fresh = new Histogram(ROOT).splitTo(h.shape).insert(points);
      const answers = (each) => [
        each.toJSON(),
        each.leafCount,
        each.bestMove("split", "aic", { minCount: 2 }),
      ];
      expect(answers(h)).toEqual(answers(fresh));
    }),
    runs(150),
  );
});

test("questions leave a histogram and its density as they were", () => {
  const question = fc.constantFrom(
    ({ h }) => h.toJSON(),
    ({ h }) => h.leaves(),
    ({ h }) => h.modes(),
    ({ h }) => h.covariance(),
    ({ h }) => h.childCounts("XL", 2),
    ({ h }) => h.bestMove("split", "coperr", { minCount: 2 }),
    ({ h }) =>
      h
        .clone()
        .insert([[1, 1]])
        .merge("X")
        .toJSON(),
    ({ h }) => combine([h, h]).toJSON(),
    ({ h }) => plotHistogram(h),
    ({ h }) => samplePosterior(h, { burnIn: 5, samples: 5 }).mean.leaves(),
    ({ h }) => samplePosterior(h, { burnIn: 0, onSample: () => h.node("no name") }),
    ({ density }) => density.coverageRegion(0.5),
    ({ density }) => density.coverageRegion(1).reverse(),
    ({ density }) => density.sample(3, { seed: 2 }),
    ({ density }) => density.sub(1).coverage([1, 1]),
    ({ density }) => density.marginal(["y"]).leaves(),
  );
  fc.assert(
    fc.property(rows, historyOf(question), (points, calls) => {
      const create = () => {
        const h = histogram(points, { box: ROOT, leaves: 6 });
        return { h, density: h.density() };
      };
      answersAsFresh({ create, calls });
    }),
    runs(30),
  );
});

test("a damaged histogram is refused, or is one that can be used and saved", () => {
  fc.assert(
    fc.property(damagedJson(saved), (json) => {
      const h = unlessRefused(() => Histogram.fromJSON(json));
      if (h === undefined) return;
      expect(h.leaves().reduce((sum, { count }) => sum + count, 0)).toBe(h.n);
      expect(Histogram.fromJSON(JSON.parse(JSON.stringify(h))).toJSON()).toEqual(h.toJSON());
      unlessRefused(() => combine([h, h]).covariance());
    }),
    runs(1500),
  );
});
