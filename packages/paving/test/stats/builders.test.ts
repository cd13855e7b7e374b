import { seededRandom } from "@tightbound/interval/internal";
import { describe, expect, test } from "vitest";
import { l1Error, sampleMixture } from "../../../../tooling/testing/mixtures.ts";
import { gelmanRubin, Trace } from "../../src/histograms/builders/gelman-rubin.ts";
import { closestCandidate } from "../../src/histograms/builders/minimum-distance.ts";
import { Histogram, histogram, plotHistogram, refine, samplePosterior } from "../../src/stats/index.ts";

const mixture = (dimension, count, seed = 1) => sampleMixture(dimension, count, seededRandom(seed));
const errorOf = (density) =>
  l1Error((point) => density.valueAt(point) ?? 0, mixture(density.variables.length, 3000, 9));
const points = mixture(2, 2000);

describe("priority builders", () => {
  test.each([
    ["count", (_, leaf) => leaf.count],
    ["volume", (_, leaf) => leaf.volume],
    ["carve", (h, leaf) => (1 - leaf.count / h.n) * leaf.volume],
    ["gain", (h, leaf) => -h.scoreChange(leaf.name, "aic")],
  ])("%s splits a leaf of highest priority each time", (method, priority) => {
    const h = histogram(points, { leaves: 1 });
    for (let leaves = 2; leaves < 25; leaves++) {
      const before = new Map(h.leaves().map((leaf) => [leaf.name, priority(h, leaf)]));
      refine(h, { method, leaves });
      const after = new Set(h.leaves().map(({ name }) => name));
      const split = [...before].filter(([name]) => !after.has(name)).map(([, rank]) => rank);
      expect(split).toEqual([expect.closeTo(Math.max(...before.values()), 9)]);
    }
  });

  test("they stop where they are told, within the limits", () => {
    expect(histogram(points, { maxCount: 50 }).summary().maxCount).toBeLessThanOrEqual(50);
    const limits = { minCount: 20, minVolume: 0.3 };
    for (const method of ["count", "gain", "carve", "auto", "minimum-distance"]) {
      const h = histogram(points, { method, leaves: 200, ...limits });
      expect([h.isLegal(limits), h.leafCount > 3]).toEqual([true, true]);
    }
    expect(histogram([[0], [1]], { leaves: 9 }).leafCount).toBe(9);
    const h = histogram(points, { leaves: 1 });
    expect(refine(h, { leaves: 99, maxSteps: 4 })).toEqual({
      status: "stopped",
      reason: "max-steps",
      warnings: [],
    });
    expect([h.leafCount, h.n]).toEqual([5, 2000]);
  });

  test("merging takes the best cherry, and ends when none improves the score", () => {
    const h = histogram(points, { leaves: 400 });
    const expected = h.score("aic") + h.bestMove("merge", "aic").change;
    refine(h, { method: "merge", leaves: 399 });
    expect(h.score("aic")).toBeCloseTo(expected, 8);
    refine(h, { method: "merge" });
    expect(h.bestMove("merge", "aic").change).toBeGreaterThanOrEqual(0);
    refine(h, { method: "merge", maxCount: 300 });
    expect(Math.min(...h.cherries().map(({ count }) => count))).toBeGreaterThan(300);
  });

  test("the seed alone settles ties", () => {
    const shape = (seed) => histogram(points, { method: "volume", leaves: 50, seed }).shape;
    expect(shape(3)).toBe(shape(3));
    expect(shape(3)).not.toBe(shape(4));
  });

  test("options that make no sense are refused", () => {
    expect(() => histogram(points, { method: "volume" })).toThrow(/needs a number of leaves/);
    expect(() => histogram(points, { leaves: 3, score: "aic" })).toThrow(/score is for/);
    expect(() => histogram(points, { box: { z: "[0, 1]" } })).toThrow(/got z too/);
    expect(() => histogram({ x: [] })).toThrow(/finite value or a range for x/);
  });
});

describe("estimates", () => {
  test.each([1, 2, 5])("the L1 error falls as N grows in %d dimensions", (dimension) => {
    const errors = [200, 2000, 20_000].map((count) =>
      errorOf(histogram(mixture(dimension, count)).density()),
    );
    expect(errors[1]).toBeLessThan(0.9 * errors[0]);
    expect(errors[2]).toBeLessThan(0.9 * errors[1]);
  });

  test("the minimum distance estimate is near the best of its candidates", () => {
    const best = Math.min(
      ...[10, 30, 100, 300].map((leaves) => errorOf(histogram(points, { leaves }).density())),
    );
    const h = histogram(points, { method: "minimum-distance" });
    expect(h.n).toBe(2000);
    expect(errorOf(h.density())).toBeLessThan(1.3 * best);
    const masses = (...values) => Float64Array.from(values);
    const candidates = [masses(0.5, 0.25, 0.25), masses(0.2, 0.4, 0.4), masses(0.1, 0.1, 0.8)];
    expect(closestCandidate(candidates, masses(0.25, 0.45, 0.3))).toBe(1);
  });

  test("rescaling a column changes no count", () => {
    const counts = (scale) =>
      histogram({ x: points.x0, y: points.x1.map((y) => y * scale) })
        .leaves()
        .map(({ count }) => count);
    expect(counts(2 ** 40)).toEqual(counts(2 ** -200));
    expect(errorOf(histogram({ ...points, x1: points.x1.with(0, 1e12) }).density())).toBeLessThan(0.4);
  });

  test("rounded data gets bins of whole steps, and ties no needles", () => {
    const x = mixture(1, 20_000).x0.map((value) => Math.round(5 * value) / 10);
    for (const { box } of histogram({ x }).leaves()) expect(Math.abs(10 * box.x.lo) % 1).toBeCloseTo(0.5, 6);
    expect(
      histogram({ x }, { box: { x: "[-4, 4]" } })
        .density()
        .valueAt([1]),
    ).toBeLessThan(3);
    const rain = points.x0.map((value) => Math.max(value, 0));
    expect(histogram({ rain }).leafAt([0]).volume).toBeGreaterThan(0.02);
  });

  test("copied rows make no needles", () => {
    const once = mixture(2, 300);
    const copied = (column) => Array.from({ length: 2100 }, (_, k) => column[k % 300]);
    const error = errorOf(histogram({ x0: copied(once.x0), x1: copied(once.x1) }).density());
    expect(error).toBeLessThan(1.1 * errorOf(histogram(once).density()));
  });

  test("a constant column changes no height", () => {
    const heights = (columns) =>
      histogram(columns)
        .leaves()
        .map(({ height }) => height);
    expect(heights({ c: points.x0.map(() => 7), ...points })).toEqual(heights(points));
  });

  test("modes", () => {
    const modes = histogram(points).modes();
    expect(modes.map(({ count }) => Math.round(count / 200))).toEqual([6, 4]);
    expect(Math.abs(modes[1].peak.box.x0.lo - 2)).toBeLessThan(0.6);
    expect(histogram({ x: Float64Array.from({ length: 5000 }, seededRandom()) }).modes()).toHaveLength(1);
  });
});

describe("the posterior", () => {
  const x = [0.05, 0.1, 0.12, 0.15, 0.2, 0.22, 0.3, 0.55, 0.9, 0.92, 0.95, 0.97, 0.99];

  /** Every tree on [lo, lo + 2^−depth) down to depth 3, as a list of leaves. */
  function trees(lo, depth) {
    const width = 2 ** -depth;
    const leaf = { lo, width, depth, count: x.filter((value) => value >= lo && value < lo + width).length };
    if (depth === 3) return [[leaf]];
    const right = trees(lo + width / 2, depth + 1);
    return [[leaf], ...trees(lo, depth + 1).flatMap((a) => right.map((b) => [...a, ...b]))];
  }

  test("visits match the exact posterior of all 26 trees", () => {
    const height = ({ count, width }) => count / (x.length * width);
    const catalan = [1, 1, 2, 5, 14, 42, 132, 429];
    const all = trees(0, 0);
    const weights = all.map((t) =>
      t.reduce((p, leaf) => p * height(leaf) ** leaf.count, catalan[t.length - 1] ** -2),
    );
    const exact = weights.map((weight) => weight / weights.reduce((a, b) => a + b));
    const shapes = all.map((t) => t.map(({ depth }) => depth).join(","));
    const seen = new Map(shapes.map((shape) => [shape, 0]));
    const onSample = (shape) => seen.set(shape, seen.get(shape) + 1 / 200_000);
    const h = new Histogram({ x: "[0, 1]" }).insert({ x }).splitTo("2,2,2,2");
    const result = samplePosterior(h, { minVolume: 1 / 8, burnIn: 500, samples: 50_000, onSample });

    expect(seen.size).toBe(26);
    expect(shapes.reduce((sum, shape, k) => sum + Math.abs(seen.get(shape) - exact[k]), 0)).toBeLessThan(
      0.03,
    );
    for (let at = 1 / 16; at < 1; at += 1 / 8) {
      const heights = all.map((t) => height(t.findLast(({ lo }) => lo <= at)));
      const visited = heights.reduce((sum, value, k) => sum + value * seen.get(shapes[k]), 0);
      expect(result.mean.valueAt([at])).toBeCloseTo(visited, 8);
    }
    expect(result.best.shape).toBe(shapes[exact.indexOf(Math.max(...exact))]);
    expect([result.status, result.converged, h.shape]).toEqual(["complete", true, "2,2,2,2"]);
  });

  test("short chains from far apart are not called converged", () => {
    const run = (options) => samplePosterior(histogram(points), options);
    expect(run({ burnIn: 0, samples: 30 }).converged).toBe(false);
    expect(run({ burnIn: 0, samples: 30 }).mean.leaves()).toEqual(
      run({ burnIn: 0, samples: 30 }).mean.leaves(),
    );
    const stopped = run({ maxSteps: 3 });
    expect([stopped.status, stopped.converged]).toEqual(["stopped", false]);
    expect(stopped.mean.integral()).toBeCloseTo(1, 12);
  });

  test("Gelman-Rubin on a worked example", () => {
    const traces = [1, 3].map((start) => {
      const trace = new Trace();
      for (const step of [0, 1, 2]) trace.add(start + step);
      return trace;
    });
    expect(gelmanRubin(traces)).toBeCloseTo(Math.sqrt(2 / 3 + 2), 14);
  });
});

test.each([
  [{ x: [3] }],
  [{ x: [1, 1], y: [2, 2] }],
  [{ x: [-1.7e308, 1.7e308, 0], y: [0, 5e-324, 1e-323] }],
  [{ x: [1, 2, Infinity] }],
  [mixture(3, 60)],
])("awkward data can be drawn, live or saved (%#)", (columns) => {
  const h = histogram(columns);
  for (const shown of [h, Histogram.fromJSON(h.toJSON()), h.clone().clear()]) {
    const svg = plotHistogram(shown, { refit: true, title: "<b>" });
    expect([svg.includes(`: ${shown.n} point`), svg.includes("<b>")]).toEqual([true, false]);
    expect(svg).not.toMatch(/NaN|Infinity/);
  }
});
