// Conditions on oscillators x = a·cos(w·t), whose first times are known for each amplitude and frequency.

import fc from "fast-check";
import { expect, test } from "vitest";
import { runs } from "../../../../tooling/testing/soak.ts";
import { verifiedIntegrate } from "../../src/ode/index.ts";

/** Far above the rounding of the closed forms, even beside a turning point. */
const SLACK = 1e-7;
const SHARES = [0, 0.13, 0.5, 0.71, 1];
const phaseAt = (level, a) => (Math.abs(level) < a ? Math.acos(level / a) : Infinity);

/** A condition for a level c, and the first phase w·t at which it holds. s is a·sin(w·t). */
const KINDS = [
  (c) => [`x < ${c}`, (a) => (a <= c ? 0 : phaseAt(c, a))],
  (c) => [`x = ${c}`, (a) => phaseAt(c, a)],
  (c) => [`x = ${c} and s < 0`, (a) => (Math.abs(c) < a ? 2 * Math.PI - phaseAt(c, a) : Infinity)],
  (c) => [`${c} - 0.2 < x < ${c}`, (a) => (a <= c && a > c - 0.2 ? 0 : phaseAt(c, a))],
  (c) => [
    `exp(x) <= exp(${c}) or s < -0.9`,
    (a) => Math.min(a <= c ? 0 : phaseAt(c, a), 1.5 * Math.PI - (a > 0.9 ? Math.acos(0.9 / a) : -Infinity)),
  ],
];

const range = fc
  .tuple(fc.integer({ min: 80, max: 150 }), fc.constantFrom(0, 0, 1, 20))
  .map(([lo, width]) => [lo / 100, (lo + width) / 100]);
const problems = fc.record({
  kind: fc.constantFrom(...KINDS),
  level: fc.integer({ min: -140, max: 140 }).map((k) => (k + 0.37) / 100),
  a: range,
  w: range,
  duration: fc.constantFrom(1.5, 4, 7),
  direction: fc.constantFrom(1, -1),
});

function run({ a, w, duration, direction }, condition) {
  const equations = [`x' = -(${direction})*w*s`, `s' = (${direction})*w*x`];
  const values = { x: `[${a}]`, s: 0, w: `[${w}]` };
  return verifiedIntegrate(equations, values, { to: direction * duration, maxSteps: 120, ...condition });
}

const samplesOf = ([lo, hi]) => SHARES.map((share) => lo + share * (hi - lo));
const holds = ({ lo, hi }, value) => lo - SLACK <= value && value <= hi + SLACK;

test("until holds the first time and states of each solution, and counts those that meet it rightly", () => {
  fc.assert(
    fc.property(problems, (problem) => {
      const [until, firstPhase] = problem.kind(problem.level);
      const { event, time: reached } = run(problem, { until });
      for (const a of samplesOf(problem.a)) {
        for (const w of samplesOf(problem.w)) {
          const phase = firstPhase(a);
          if (event.met === "all") expect(phase / w).toBeLessThan(problem.duration + SLACK);
          const horizon = event.met === "unknown" ? Math.abs(reached) : problem.duration;
          if (phase / w > horizon - SLACK) continue;
          expect(event.time && holds(event.time, (problem.direction * phase) / w)).toBe(true);
          expect(
            holds(event.states.x, a * Math.cos(phase)) && holds(event.states.s, a * Math.sin(phase)),
          ).toBe(true);
        }
      }
      const isPoint = problem.a[0] === problem.a[1] && problem.w[0] === problem.w[1];
      if (isPoint)
        expect(event.met).toBe(firstPhase(problem.a[0]) / problem.w[0] < problem.duration ? "all" : "none");
    }),
    runs(12),
  );
});

test("always is proved only if no solution breaks it, and a witness does", () => {
  fc.assert(
    fc.property(problems, (problem) => {
      const [breach, firstPhase] = problem.kind(problem.level);
      const { always } = run(problem, { always: `not (${breach})` });
      if (always.verdict === "proved") {
        for (const a of samplesOf(problem.a))
          expect(firstPhase(a) / problem.w[1]).toBeGreaterThan(problem.duration - SLACK);
      } else if (always.verdict === "refuted") {
        const { values, time, states } = always.witness;
        const { x: a = problem.a[0], w = problem.w[0] } = values;
        expect(a >= problem.a[0] && a <= problem.a[1] && w >= problem.w[0] && w <= problem.w[1]).toBe(true);
        const latest = Math.max(Math.abs(time.lo), Math.abs(time.hi));
        expect(firstPhase(a) / w).toBeLessThan(Math.min(latest, problem.duration) + SLACK);
        expect(holds(states.x, a * Math.cos(w * latest))).toBe(true);
      }
    }),
    runs(12),
  );
});
