// Follows one attempt until each solution meets a condition, and encloses the first time and the states then.

import type { Formula } from "@tightbound/expr-compiler";
import { convexHull, EMPTY, type Interval, intersection, interval, isEmpty, wid } from "@tightbound/interval";
import type { StepView } from "../observer.ts";
import type { Part } from "../space.ts";
import { Coverage, halves, type ProbeChooser, slopesIn } from "./cells.ts";
import { type StateCondition, ZERO } from "./condition.ts";
import { type Doubt, Scan } from "./scan.ts";
import { between, SignReader } from "./signs.ts";

/** A sub-box of a part whose solutions are not yet all proved to have met the condition. */
interface Cell {
  readonly values: readonly Interval[];
  /** A probe is one solution. It bounds nothing, and shows only that some solution meets the condition or never does. */
  readonly isProbe: boolean;
  readonly doubtfulSteps: number;
  readonly sides: readonly number[];
}

const MAX_CELLS = 32;
const MAX_PROBES = 9;
/** The doubts of a whole part are this share of the time in which it crosses. Those of a small cell may be longer. */
const FINEST_SHARE = 1 / 32;
const COARSEST_SHARE = 1 / 4;
/** A finer attempt is worth its cost if errors make up more than this share of g's width where it crosses, */
const BLUNT_SHARE = 0.03;
/** unless the whole crossing takes less than this share of the time gone by. */
const UNNOTICED_SHARE = 1e-9;

export class UntilWatch {
  /** Of the solutions that meet the condition within the steps seen: their first times, and their states then. */
  time: Interval = EMPTY;
  states: Interval[];
  /** Whether one solution is proved to meet it, and one never to. */
  hasMeeting = false;
  hasMiss = false;
  /** Whether a cell got to the end without a proof that it has met it. */
  hasSurvivor = false;
  readonly coverage: Coverage = new Coverage();
  private readonly condition: StateCondition;
  private readonly chooser: ProbeChooser;
  private readonly cells = new Map<Part, Cell[]>();
  private errorShare = 0;

  constructor(condition: StateCondition, chooser: ProbeChooser) {
    this.condition = condition;
    this.chooser = chooser;
    this.states = new Array(condition.problem.count).fill(EMPTY);
  }

  get isBlunt(): boolean {
    const { sources, span } = this.condition.problem;
    const elapsed = Math.abs(this.time.lo - span.from.lo);
    return sources.length > 0 && this.errorShare > BLUNT_SHARE && wid(this.time) > UNNOTICED_SHARE * elapsed;
  }

  /** Takes in a step from one double to another. Returns the time by which the whole part has met it, if it has. */
  see(
    view: StepView,
    from: number,
    to: number,
    workOf: (doubtfulSteps: number) => number,
  ): number | undefined {
    const { condition } = this;
    const { piece } = view;
    const { direction } = condition.problem.span;
    const waiting = this.cellsOf(piece);
    const kept: Cell[] = [];
    let metBy = from;
    const whole =
      waiting.length > 1 ? new SignReader(condition, view, piece.values).over(from, to) : undefined;
    if (whole && condition.truth(whole.map(({ signs }) => signs)) === false)
      kept.push(...waiting.splice(0).map((cell) => ({ ...cell, sides: [] })));
    for (let cell = waiting.shift(); cell !== undefined; cell = waiting.shift()) {
      const all = [cell, ...waiting, ...kept];
      const count = all.filter(({ isProbe }) => !isProbe).length;
      const reader = new SignReader(condition, view, cell.values);
      const maxWork = workOf(cell.doubtfulSteps);
      const scan = new Scan(reader, from, to, {
        wasInDoubt: cell.doubtfulSteps > 0 || cell.isProbe,
        sides: cell.sides,
        share: cell.isProbe ? COARSEST_SHARE : Math.min(count * FINEST_SHARE, COARSEST_SHARE),
        maxWork,
        mayGiveUp:
          !cell.isProbe && count < MAX_CELLS && maxWork > 0 && halves(piece, cell.values, []).length > 0,
      });
      const doubt = scan.doubts.at(-1);
      if (scan.hasGivenUp) {
        const parts = halves(piece, cell.values, slopesIn(reader, doubt as Doubt));
        waiting.push(...parts.map((values) => ({ ...cell, values })));
        continue;
      }
      if (!cell.isProbe) this.record(reader, scan);
      if (scan.metBy !== undefined) {
        if (!cell.isProbe && direction * scan.metBy > direction * metBy) metBy = scan.metBy;
        this.hasMeeting ||= this.holdsSolution(piece, cell);
        continue;
      }
      const needsProbes = doubt && cell.doubtfulSteps === 0 && !cell.isProbe && piece.sources.length > 0;
      if (needsProbes && all.length - count < MAX_PROBES) {
        const probes = this.chooser.within(piece, cell.values, slopesIn(reader, doubt));
        waiting.push(...probes.map(({ values }) => ({ ...cell, values, isProbe: true })));
      }
      kept.push({ ...cell, doubtfulSteps: cell.doubtfulSteps + (doubt ? 1 : 0), sides: scan.sides });
    }
    this.cells.set(piece, kept);
    const isMet = kept.every(({ isProbe }) => isProbe);
    const isLast = view.end === condition.problem.span.to;
    if (isMet || isLast) this.coverage.finish(piece);
    if (isLast && !isMet) {
      this.hasSurvivor = true;
      this.hasMiss ||= kept.some((cell) => cell.doubtfulSteps === 0 && this.holdsSolution(piece, cell));
    }
    return isMet ? metBy : undefined;
  }

  private holdsSolution(part: Part, { values, isProbe }: Cell): boolean {
    return isProbe || this.chooser.at(part, values, () => 0) !== undefined;
  }

  /** A half inherits what lies in it. A probe on the cut is dropped, since it may belong to the other half. */
  private cellsOf(part: Part): Cell[] {
    const own = this.cells.get(part);
    if (own !== undefined) return [...own];
    if (part.parent === undefined)
      return [{ values: part.values, isProbe: false, doubtfulSteps: 0, sides: [] }];
    return this.cellsOf(part.parent).flatMap((cell) => {
      if (cell.isProbe) return this.chooser.holds(part, cell.values) ? [cell] : [];
      const values = cell.values.map((side, at) =>
        side === part.parent?.values[at] ? part.values[at] : intersection(side, part.values[at]),
      );
      return values.some(isEmpty) ? [] : [{ ...cell, values }];
    });
  }

  private record(reader: SignReader, { doubts, metBy }: Scan): void {
    const { condition, view, values } = reader;
    const { from } = condition.problem.span;
    const [first] = doubts;
    const earliest = first?.from ?? metBy ?? NaN;
    if (from.lo <= earliest && earliest <= from.hi) {
      const isContinuous =
        first && doubts.every(({ readings }) => readings.every((each) => each.isContinuous));
      this.add(isContinuous ? condition.narrow([from, ...values]) : [from, ...values]);
    }
    for (const doubt of doubts) this.recordDoubt(reader, doubt);
    const crossing = first?.readings.findIndex(({ signs }) => signs & ZERO) ?? -1;
    if (crossing < 0) return;
    const { error, slopes } = view.linearPart(condition.rate(crossing, 0) as Formula, interval(first.to));
    const spread = slopes.reduce((sum, slope) => sum + Math.abs(slope), error);
    this.errorShare = Math.max(this.errorShare, error / spread || 0);
  }

  /** While each g is continuous, the condition can begin to hold only where one of them is 0. */
  private recordDoubt({ condition, view, values }: SignReader, { from, to, readings }: Doubt): void {
    const times = between(from, to);
    const parameters = values.slice(this.states.length);
    if (!readings.every(({ isContinuous }) => isContinuous)) {
      this.add([times, ...view.states(times, values)]);
      return;
    }
    for (const [relation, { signs }] of readings.entries()) {
      if (!(signs & ZERO)) continue;
      const states = view.statesWhereZero(
        condition.rate(relation, 0) as Formula,
        condition.rate(relation, 1),
        times,
        values,
      );
      if (!states.some(isEmpty)) this.add(condition.narrow([times, ...states, ...parameters], relation));
    }
  }

  /** The time, and then the states. */
  private add(sides: readonly Interval[] | undefined): void {
    if (sides === undefined) return;
    this.time = convexHull(this.time, sides[0]);
    this.states = this.states.map((side, i) => convexHull(side, sides[1 + i]));
  }
}
