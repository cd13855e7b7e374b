// The states at one time of a finished run. A slice of the tube holds them, but is as wide as they move within it.

import { encloseValue, type ValueOrRange } from "@tightbound/expr-compiler";
import { type Interval, intersection, interval, isEmpty, subset } from "@tightbound/interval";
import { atPlace, refuse } from "@tightbound/interval/internal";
import type { Tube } from "../../trajectory/index.ts";
import { Flow } from "./flow.ts";
import { type FlowSettings, sourcesOf, type VerifiedProblem } from "./problem.ts";

/** A slice is at most one step of some method. If it takes more than these of the linear one, it stands as it is. */
const MAX_STEPS = 100;

/** The gate before the time holds every solution, so a short run from that box holds them too. */
function fromGate(
  problem: VerifiedProblem,
  settings: FlowSettings,
  tube: Tube<"vector">,
  to: Interval,
): Interval[] {
  const { count, values, span, inputs } = problem;
  const { times, tracks } = tube;
  const gate =
    span.direction > 0
      ? times.findLastIndex((time) => time < to.lo)
      : times.findIndex((time) => time > to.hi);
  if (gate < 0 || inputs.length > 0) return [];
  const restart = [
    ...tracks.map(({ gates }) => interval(gates.lo[gate], gates.hi[gate])),
    ...values.slice(count),
  ];
  const flow = new Flow(
    {
      ...problem,
      values: restart,
      sources: sourcesOf(restart, count, []),
      span: { ...span, from: interval(times[gate]), to },
    },
    { ...settings, slices: 1, followsMotion: false, maxWidth: Infinity },
    undefined,
  );
  while (!flow.done && flow.steps < MAX_STEPS) flow.step();
  if (!flow.done || flow.obstacle !== undefined) return [];
  return tracks.map((_, i) => interval(flow.bounds.lo[i], flow.bounds.hi[i]));
}

export function statesAt(
  problem: VerifiedProblem,
  settings: FlowSettings,
  tube: Tube<"vector"> | undefined,
  time: ValueOrRange,
): Interval[] {
  const times = atPlace("time", () => encloseValue(time));
  const reached = tube?.domain ?? problem.span.from;
  if (isEmpty(times) || !subset(times, reached)) refuse("time", `within those reached, ${reached}`, time);
  if (tube === undefined) return problem.values.slice(0, problem.count);
  const sharp = fromGate(problem, settings, tube, times);
  return tube
    .enclose(times)
    .toArray()
    .map((side, i) => intersection(side, sharp[i] ?? side));
}
