// Sub-boxes of a part's values: halves, single solutions that the user's values are proved to hold, and the parts' tree.

import { encloseEnds, type Formula, type ValueOrRange } from "@tightbound/expr-compiler";
import { type Interval, interval, isBisectable, mag, mid, parseInterval, wid } from "@tightbound/interval";
import { MACHINE_EPSILON } from "@tightbound/interval/internal";
import type { VerifiedProblem } from "../problem.ts";
import type { Part } from "../space.ts";
import type { Instant } from "../step.ts";
import type { Doubt } from "./scan.ts";
import { isStrict, type SignReader } from "./signs.ts";

/** A value may act only through a jump, which no slope shows. So each counts for this share of the steepest. */
const HIDDEN_SHARE = 0.05;
/** For the sake of a short decimal, a chosen value may miss its aim by this share of the side. */
const ROUNDING_SHARE = 1e-4;
/** The cuts between parts are rounded outward, by less than this share of the side's size. */
const CUT_ERROR = 16 * MACHINE_EPSILON;

/** By source: the slope of a g that is in doubt, across the sub-box. No proof rests on it. */
export function slopesIn({ condition, view, values }: SignReader, { to, readings }: Doubt): number[] {
  const relation = Math.max(
    readings.findIndex(({ signs }) => !isStrict(signs)),
    0,
  );
  return view.linearPart(condition.rate(relation, 0) as Formula, interval(to), values).slopes;
}

/** The sub-box cut along the value that matters most, or nothing if none can be cut. */
export function halves(part: Part, values: readonly Interval[], slopes: readonly number[]): Interval[][] {
  const steepest = Math.max(0, ...slopes.map(Math.abs)) || 1;
  const scores = part.sources.map((at, source) =>
    isBisectable(values[at])
      ? (Math.abs(slopes[source]) || 0) + (HIDDEN_SHARE * steepest * wid(values[at])) / wid(part.values[at])
      : -1,
  );
  const at = part.sources[scores.indexOf(Math.max(...scores, 0))];
  if (at === undefined) return [];
  const { lo, hi } = values[at];
  return [interval(lo, mid(values[at])), interval(mid(values[at]), hi)].map((side) => values.with(at, side));
}

/** One choice of the uncertain values. `values` hold each of `chosen`, both as a double and as its shortest decimal. */
export interface Probe {
  readonly values: readonly Interval[];
  readonly chosen: ReadonlyMap<number, number>;
}

export class ProbeChooser {
  private readonly problem: VerifiedProblem;
  /** By value: numbers that certainly lie within what the user wrote. The problem's intervals are rounded outward. */
  private readonly inner: Instant[];

  constructor(problem: VerifiedProblem, given: readonly ValueOrRange[]) {
    this.problem = problem;
    this.inner = given.map(encloseEnds).map(({ lower, upper }) => ({ lo: lower.hi, hi: upper.lo }));
  }

  /** At the two corners where the slopes lead, and at the centre. */
  within(part: Part, values: readonly Interval[], slopes: readonly number[]): Probe[] {
    const leanings = part.sources.length > 0 ? [1, -1, 0] : [0];
    return leanings.flatMap(
      (leaning) => this.at(part, values, (source) => leaning * Math.sign(slopes[source])) ?? [],
    );
  }

  /** `place` runs from −1 to 1 along each source. One that has no number to choose must be there whole. */
  at(part: Part, values: readonly Interval[], place: (source: number) => number): Probe | undefined {
    const sides = [...values];
    const chosen = new Map<number, number>();
    for (const [source, at] of part.sources.entries()) {
      const whole = this.problem.values[at];
      const value = this.choose(at, values[at], place(source) || 0);
      if (value !== undefined) {
        chosen.set(at, value);
        sides[at] = parseInterval(String(value));
      } else if (values[at].lo > whole.lo || values[at].hi < whole.hi) return undefined;
    }
    return { values: sides, chosen };
  }

  /** Whether a probe is proved to lie in a part. */
  holds(part: Part, values: readonly Interval[]): boolean {
    return part.sources.every((at) => {
      const { lo, hi } = this.clearOfCuts(at, part.values[at]);
      return lo <= values[at].lo && values[at].hi <= hi;
    });
  }

  private clearOfCuts(at: number, { lo, hi }: Interval): Instant {
    const whole = this.problem.values[at];
    const margin = CUT_ERROR * mag(whole);
    return { lo: lo > whole.lo ? lo + margin : lo, hi: hi < whole.hi ? hi - margin : hi };
  }

  private choose(at: number, side: Interval, place: number): number | undefined {
    const inner = this.inner[at];
    if (inner === undefined) return undefined;
    const clear = this.clearOfCuts(at, side);
    const [lo, hi] = [Math.max(inner.lo, clear.lo), Math.min(inner.hi, clear.hi)];
    const slack = (ROUNDING_SHARE * (hi - lo)) / 2;
    const aim = lo / 2 + hi / 2 + place * ((hi - lo) / 2 - slack);
    const candidates = Array.from({ length: 17 }, (_, k) => Number(aim.toPrecision(k + 1)));
    return [0, ...candidates].find((value) => {
      if (!(Math.abs(value - aim) <= 1.5 * slack)) return false;
      const enclosure = parseInterval(String(value));
      return enclosure.lo >= lo && enclosure.hi <= hi;
    });
  }
}

/** Whether every part of an attempt has been followed as far as needed. */
export class Coverage {
  isComplete = false;
  private readonly halfDone = new Set<Part>();

  /** Once for each part that is not split. */
  finish({ parent }: Part): void {
    if (parent === undefined) this.isComplete = true;
    else if (this.halfDone.has(parent)) this.finish(parent);
    else this.halfDone.add(parent);
  }
}
