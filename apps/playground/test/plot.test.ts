import { compile } from "@tightbound/expr-compiler";
import fc from "fast-check";
import { expect, test } from "vitest";
import { trace } from "../src/compute/trace.ts";
import { moved, ticksOf } from "../src/page/axes.ts";

const traceOf = (source, across = [-6, 6]) =>
  trace({ formula: compile(source), axis: "x", parameters: {} }, across);
const place = fc.integer({ min: -5999, max: 5999 }).map((n) => n / 1000);

test("a spike of any width is drawn at its true height, and the window shows it", () => {
  fc.assert(
    fc.property(place, fc.integer({ min: 2, max: 10 }), (at, power) => {
      const { sharp, loose, breaks, span } = traceOf(`5*exp(-(1e${power}*(x - (${at})))^2)`);
      const top = Math.max(...sharp.map(({ y }) => y.hi));
      expect([loose, breaks]).toEqual([[], []]);
      expect(top).toBeGreaterThanOrEqual(5);
      expect(top).toBeLessThan(5.1);
      expect(span[1]).toBeGreaterThan(5);
    }),
    { numRuns: 15 },
  );
});

test("a jump is never bridged, and a gap stays blank", () => {
  expect(traceOf("floor(x)").sharp.filter(({ y }) => y.lo !== y.hi)).toEqual([]);
  const { sharp, breaks } = traceOf("sqrt(x^2 - 4)");
  expect([...sharp, ...breaks].filter(({ x }) => x.hi > -1.999 && x.lo < 1.999)).toEqual([]);
});

test("overestimation is not passed off as the graph", () => {
  expect(Math.max(...traceOf("sin(x)/x").sharp.map(({ y }) => y.hi))).toBeLessThan(1.01);
  const { sharp, loose } = traceOf("1e9*sin(x)^2 + 1e9*cos(x)^2 - 1e9 + x");
  expect(loose.length).toBeGreaterThan(900);
  expect(sharp.filter(({ y }) => y.hi - y.lo > 1)).toEqual([]);
});

test("zooming stops while ticks can still be told apart", () => {
  let span = [1, 2];
  for (let step = 0; step < 100; step++) span = moved(span, 0, 0.5, 0.3);
  const labels = ticksOf(span, 5).map(({ text }) => text);
  expect(labels.length).toBeGreaterThan(2);
  expect(new Set(labels).size).toBe(labels.length);
});
