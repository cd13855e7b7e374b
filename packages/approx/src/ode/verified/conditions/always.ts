// Watches one attempt for a solution that breaks a condition. It is given the negation, which must never hold.

import { convexHull, EMPTY, type Interval, interval } from "@tightbound/interval";
import type { StepView } from "../observer.ts";
import type { Instant } from "../step.ts";
import { Coverage, halves, type Probe, type ProbeChooser, slopesIn } from "./cells.ts";
import { type StateCondition, UNDEFINED } from "./condition.ts";
import { Scan } from "./scan.ts";
import { between, SignReader } from "./signs.ts";

/** The solution from `probe` breaks the condition at some time in `time`, and has these states then. */
export interface Breach {
  readonly probe: Probe;
  readonly time: Interval;
  readonly states: readonly Interval[];
}

/** In a step, the values are halved until there have been so many sub-boxes. It halves with each step in doubt. */
const MAX_CELLS = 64;
/** A doubt need not be short here: it is either removed, or a reason to look for a breach. */
const DOUBT_SHARE = 1 / 16;
/** A probe is first tried at so many times of the step, which finds a clear breach sooner than its very beginning. */
const SAMPLES = 16;

export class AlwaysWatch {
  /** Outside these times the condition is proved in the steps seen. */
  doubt: Interval = EMPTY;
  breach: Breach | undefined;
  readonly coverage: Coverage = new Coverage();
  private readonly negation: StateCondition;
  private readonly until: StateCondition | undefined;
  private readonly chooser: ProbeChooser;
  private doubtfulSteps = 0;

  constructor(negation: StateCondition, until: StateCondition | undefined, chooser: ProbeChooser) {
    this.until = until;
    this.negation = negation;
    this.chooser = chooser;
  }

  /** Takes in a step from one double to another. A breach counts only within `live`, when no solution has ended. */
  see(
    view: StepView,
    from: number,
    to: number,
    live: Instant,
    workOf: (doubtfulSteps: number) => number,
  ): void {
    const { negation, chooser } = this;
    const { piece } = view;
    const waiting = [piece.values];
    const maxCells = Math.max(MAX_CELLS / 2 ** this.doubtfulSteps, 1);
    let doubt = EMPTY;
    for (let count = 1, values = waiting.shift(); values && !this.breach; values = waiting.shift()) {
      const reader = new SignReader(negation, view, values);
      const maxWork = workOf(this.doubtfulSteps);
      const scan = this.scan(reader, from, to, maxWork);
      const isStartInDoubt = from === reader.origin && negation.truthAtStart(values) !== false;
      const times = this.timesOf(reader, scan, to, isStartInDoubt ? negation.problem.span.from : EMPTY);
      if (times === EMPTY) continue;
      const worst = scan.doubts[scan.doubts.length >> 1] ?? {
        from,
        to: from,
        readings: reader.over(from, from),
      };
      const slopes = slopesIn(reader, worst);
      for (const probe of chooser.within(piece, values, slopes))
        this.breach ??= this.findBreach(view, probe, from, to, live, maxWork);
      const parts = count < maxCells && maxWork > 0 ? halves(piece, values, slopes) : [];
      waiting.push(...parts);
      count += parts.length;
      if (parts.length === 0) doubt = convexHull(doubt, times);
    }
    if (doubt === EMPTY) return;
    this.doubt = convexHull(this.doubt, doubt);
    this.doubtfulSteps++;
  }

  /** The hull of some times and of those at which the scan did not rule the negation out. */
  private timesOf(reader: SignReader, { doubts, metBy }: Scan, end: number, others: Interval): Interval {
    const stretches = doubts.map(({ from, to, readings }) => ({
      times: between(from, to),
      isDefined: readings.every(({ signs }) => signs !== UNDEFINED),
    }));
    if (metBy !== undefined) {
      const isDefined = reader.over(metBy, end).every(({ signs }) => signs !== UNDEFINED);
      stretches.push({ times: between(metBy, end), isDefined });
    }
    return stretches
      .filter(({ times, isDefined }) => !isDefined || !this.breaksOnlyWhenEnded(reader, times))
      .reduce((hull, { times }) => convexHull(hull, times), others);
  }

  /** A part goes on until its last solution ends. One that meets `until` wherever it breaks the condition has ended. */
  private breaksOnlyWhenEnded({ view, values }: SignReader, times: Interval): boolean {
    const { negation, until } = this;
    if (until === undefined) return false;
    const box = negation.narrow([times, ...view.states(times, values), ...values.slice(until.problem.count)]);
    return box === undefined || until.truthOn(box) === true;
  }

  private scan(reader: SignReader, from: number, to: number, maxWork: number): Scan {
    return new Scan(reader, from, to, {
      wasInDoubt: true,
      sides: [],
      share: DOUBT_SHARE,
      maxWork,
      mayGiveUp: false,
    });
  }

  private findBreach(
    view: StepView,
    probe: Probe,
    from: number,
    to: number,
    live: Instant,
    maxWork: number,
  ): Breach | undefined {
    const { negation } = this;
    const { span, count } = negation.problem;
    const reader = new SignReader(negation, view, probe.values);
    if (from === reader.origin && negation.truthAtStart(probe.values))
      return { probe, time: span.from, states: probe.values.slice(0, count) };
    const step = between(from, to);
    const isLive = ({ lo, hi }: Interval): boolean =>
      Math.max(step.lo, live.lo) <= lo && hi <= Math.min(step.hi, live.hi);
    const isBreach = (time: number): boolean =>
      isLive(interval(time)) && negation.truth(reader.signsAt(time)) === true;
    const samples = Array.from(
      { length: SAMPLES },
      (_, k) => from + ((to - from) * (k + 1)) / SAMPLES,
    ).filter(isBreach);
    let time = samples.length > 0 ? interval(samples[samples.length >> 1]) : undefined;
    if (time === undefined) {
      const { metBy, doubts } = this.scan(reader, from, to, maxWork);
      // What holds just after the start need not hold at it.
      if (metBy === undefined || metBy === reader.origin) return undefined;
      time = isBreach(metBy) ? interval(metBy) : between(doubts[0]?.from ?? metBy, metBy);
      if (!isLive(time)) return undefined;
    }
    return { probe, time, states: view.states(time, probe.values) };
  }
}
