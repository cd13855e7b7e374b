// The conditions of a run: an observer for each attempt, and what all of them have proved together.

import type { ValueOrRange } from "@tightbound/expr-compiler";
import { EMPTY, type Interval, intersection, isEmpty, nextDown, nextUp } from "@tightbound/interval";
import type { Deadline } from "@tightbound/interval/internal";
import type { Box } from "@tightbound/paving";
import { type System, shown } from "../../equations.ts";
import type { Observer, StepView, Verdict } from "../observer.ts";
import type { VerifiedProblem } from "../problem.ts";
import { AlwaysWatch } from "./always.ts";
import { ProbeChooser } from "./cells.ts";
import { StateCondition } from "./condition.ts";
import type { FirstEvent, Invariance } from "./types.ts";
import { UntilWatch } from "./until.ts";

/** A sub-box may take so many enclosures in a step. It gets fewer when it stays in doubt, as on a level of g. */
const MAX_WORK = 3000;
const LEAST_WORK = 20;
const PATIENT_STEPS = 8;
/** The enclosures of a single solution are cheap, and it gets so many for as long as it has not been in doubt. */
const MAX_WORK_OF_POINT = 50_000;

export class Monitor {
  private readonly problem: VerifiedProblem;
  private readonly deadline: Deadline;
  private readonly chooser: ProbeChooser;
  private readonly until: StateCondition | undefined;
  private readonly breach: StateCondition | undefined;
  private readonly untilWatches: UntilWatch[] = [];
  private readonly alwaysWatches: AlwaysWatch[] = [];
  private readonly watchesOf = new Map<Observer | undefined, { until?: UntilWatch; always?: AlwaysWatch }>();

  constructor(
    { conditions, values }: System,
    problem: VerifiedProblem,
    from: ValueOrRange,
    deadline: Deadline,
  ) {
    const { until, always } = conditions;
    this.problem = problem;
    this.deadline = deadline;
    this.chooser = new ProbeChooser(problem, values);
    this.until = until && new StateCondition(until, false, problem, [from, ...values]);
    this.breach = always && new StateCondition(always, true, problem, [from, ...values]);
  }

  /** Whether a condition is still neither proved nor refuted. */
  get isUndecided(): boolean {
    return this.event()?.met === "unknown" || this.invariance()?.verdict === "unknown";
  }

  /** For a new attempt. */
  observe(): Observer {
    const until = this.until && new UntilWatch(this.until, this.chooser);
    const isOpen = this.breach && this.invariance()?.verdict === "unknown";
    const always = isOpen ? new AlwaysWatch(this.breach, this.until, this.chooser) : undefined;
    if (until) this.untilWatches.push(until);
    if (always) this.alwaysWatches.push(always);
    const observer: Observer = {
      see: (view) => this.see(view, until, always),
      isSatisfied: () => (this.isUndecided || until?.isBlunt ? false : undefined),
    };
    this.watchesOf.set(observer, { until, always });
    return observer;
  }

  /** Each watch that followed all solutions has true bounds. Failing those, that of `chosen` has them as far as it got. */
  event(chosen?: Observer): FirstEvent | undefined {
    const { untilWatches, until, problem } = this;
    if (until === undefined) return undefined;
    const complete = untilWatches.filter(({ coverage }) => coverage.isComplete);
    const [time, ...states] = (
      complete.length > 0 ? complete : [this.watchesOf.get(chosen)?.until ?? untilWatches[0]]
    )
      .map((watch) => [watch.time, ...watch.states])
      .reduce((common, sides) => common.map((side, k) => intersection(side, sides[k])));
    const isNever = [time, ...states].some(isEmpty);
    let met: FirstEvent["met"] = "unknown";
    if (complete.some(({ hasSurvivor }) => !hasSurvivor)) met = "all";
    else if (complete.length > 0 && isNever) met = "none";
    else if (untilWatches.some(({ hasMeeting }) => hasMeeting) && untilWatches.some(({ hasMiss }) => hasMiss))
      met = "some";
    const holdsAtStart = until.truthAtStart(problem.values) === true;
    return {
      met,
      time: isNever ? undefined : time,
      states: isNever ? undefined : this.boxOf(states),
      holdsAtStart,
    };
  }

  /** `chosen` is the observer of the attempt whose result is returned. */
  invariance(chosen?: Observer): Invariance | undefined {
    const { alwaysWatches, problem } = this;
    if (this.breach === undefined) return undefined;
    const breach = alwaysWatches.find((watch) => watch.breach)?.breach;
    if (breach !== undefined) {
      const choices = [...breach.probe.chosen].sort(([first], [second]) => first - second);
      const values = Object.fromEntries(
        choices.map(([at, value]) => [shown(problem.field.variables[1 + at]), value]),
      );
      return {
        verdict: "refuted",
        witness: { values, time: breach.time, states: this.boxOf(breach.states) },
      };
    }
    const complete = alwaysWatches.filter(({ coverage }) => coverage.isComplete);
    const doubt = complete.reduce(
      (common, watch) => intersection(common, watch.doubt),
      complete[0]?.doubt ?? this.watchesOf.get(chosen)?.always?.doubt ?? EMPTY,
    );
    if (!isEmpty(doubt)) return { verdict: "unknown", doubt };
    return complete.length > 0 ? { verdict: "proved" } : { verdict: "unknown", doubt: undefined };
  }

  private boxOf(states: readonly Interval[]): Box {
    return Object.fromEntries(states.map((side, i) => [shown(this.problem.field.variables[1 + i]), side]));
  }

  private workOf(doubtfulSteps: number): number {
    if (this.deadline.interruption()) return 0;
    if (doubtfulSteps === 0 && this.problem.sources.length === 0) return MAX_WORK_OF_POINT;
    const fading = 1 + doubtfulSteps / PATIENT_STEPS;
    return Math.max(MAX_WORK / (fading * fading), LEAST_WORK);
  }

  private see(view: StepView, until: UntilWatch | undefined, always: AlwaysWatch | undefined): Verdict {
    const { span } = this.problem;
    const isForward = span.direction > 0;
    const [from, to] = isForward ? [view.start.lo, view.end.hi] : [view.start.hi, view.end.lo];
    const workOf = (doubtfulSteps: number): number => this.workOf(doubtfulSteps);
    const metBy = until?.see(view, from, to, workOf);
    if (always && !always.breach) {
      // No solution has ended before the earliest time at which one may meet `until`.
      const { lo, hi } = until && !isEmpty(until.time) ? until.time : { lo: Infinity, hi: -Infinity };
      const live = isForward
        ? { lo: span.from.hi, hi: Math.min(span.to.lo, nextDown(lo)) }
        : { lo: Math.max(span.to.hi, nextUp(hi)), hi: span.from.lo };
      always.see(view, from, metBy ?? to, live, workOf);
      if (!always.breach && (metBy !== undefined || view.end === span.to)) always.coverage.finish(view.piece);
    }
    return metBy === undefined ? "continue" : "retire";
  }
}
