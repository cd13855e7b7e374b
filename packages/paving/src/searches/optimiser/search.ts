// Branch and bound, lowest bound first.

import { EMPTY, type Interval, interval } from "@tightbound/interval";
import { unlessStopped } from "@tightbound/interval/internal";
import TinyQueue from "tinyqueue";
import type { FlatBox } from "../../boxes/box.ts";
import { clipBox, copyBox, meet } from "../../boxes/sides.ts";
import type { Overdue, Search } from "../driver.ts";
import { Branching } from "./branching.ts";
import { withCollectedTerms } from "./collected.ts";
import { ConvexBound } from "./convex-bound.ts";
import { Curvature } from "./curvature.ts";
import { hasLinearConstraints, QuadraticProgram } from "./exact/quadratic-program.ts";
import { sublevelBox } from "./horizon.ts";
import { Incumbent } from "./incumbent.ts";
import { IntegerPoints } from "./integer-points.ts";
import { IntegerPruner } from "./integer-pruner.ts";
import { cutoffOf, stallLevelOf } from "./levels.ts";
import { PointSearch } from "./point-search.ts";
import type { Problem } from "./problem.ts";
import { Pruner } from "./pruner.ts";
import { SeparateSearches } from "./separable.ts";
import { initialState, type OpenBox, type SearchState } from "./state.ts";
import type { OptimumProgress } from "./types.ts";

/** The memory that open boxes may take, and about what one costs besides its bounds. */
const MAX_OPEN_BYTES = 1e9;
const BYTES_PER_BOX = 300;

/** Once the lower bound is stuck, this many steps seek a better point near it, and as many more all over. */
const PATIENCE = 500;

/** After so many unbounded boxes have survived pruning, it is worth trying to bound the whole domain. */
const HORIZON_ATTEMPTS = [4, 200];

/** Most searches end before the parts of a sum would repay being searched on their own. */
const STEPS_BEFORE_SEPARATING = 100;
/** Each further try waits until the steps have grown by this factor. */
const SEPARATION_SPACING = 4;

/** While the parts of a sum are searched, the whole gets one step in this many. */
const STEPS_PER_WHOLE_STEP = 4;

/** Linear constraints get the exact simplex method once steps times unknowns reach this. Small searches end before. */
const WORK_BEFORE_PROGRAM = 24;
/** The first step finds a point, and the next two may settle both halves in doubles. */
const STEPS_BEFORE_PROGRAM = 4;
/** The formulas are studied once boxes times unknowns reach this. */
const WORK_BEFORE_STUDY = 600;
/** Once the simplex method has found no end to the descent, the search lowers the upper bound for this many steps. */
const STEPS_WHEN_UNBOUNDED = 30;

/** `part` tells of the split that made the box, as `IntegerSplits` counts. */
type Entry = Required<OpenBox> & { readonly part?: number };

function entryOf({ bound, box, sample = 0, depth = 0 }: OpenBox): Entry {
  return { box: box.slice(), bound, sample, depth };
}

// A difference of equal infinities is NaN, which passes on to the next criterion as 0 does.
const lowestFirst = (a: Entry, b: Entry): number =>
  a.bound - b.bound || a.sample - b.sample || b.depth - a.depth;
const widestFirst = (a: Entry, b: Entry): number => a.depth - b.depth || lowestFirst(a, b);

/** Bounds on a minimum. A lower bound of +∞ means that no point is feasible. */
export function boundsOf(lower: number, upper: number): Interval {
  return lower === Infinity ? EMPTY : interval(lower, upper);
}

export class OptimiserSearch implements Search<OptimumProgress> {
  readonly problem: Problem;
  /** Its `adopt` takes in a better point from another search. */
  readonly incumbent: Incumbent;
  private readonly curvature: Curvature;
  private readonly integerPruner: IntegerPruner | undefined;
  private readonly points: PointSearch | IntegerPoints;
  private readonly untouched: FlatBox;
  private pruner: Pruner;
  private branching: Branching;
  private convex: ConvexBound | undefined;
  private queue: TinyQueue<Entry>;
  private floor: number;
  private stalls: number;
  /** Whether the lower bound is final, and the widest boxes come first. */
  private isSweeping = false;
  /** No point outside it is as good as the best. */
  private region: FlatBox;
  private unboundedBoxes = 0;
  private steps = 0;
  private boxes = 0;
  private nextSeparation = STEPS_BEFORE_SEPARATING;
  private upperAtSeparation = Infinity;
  private parts: SeparateSearches | undefined;
  private program: QuadraticProgram | undefined;

  constructor(problem: Problem, state: SearchState = initialState(problem)) {
    const curvature = new Curvature(problem);
    this.problem = problem;
    this.curvature = curvature;
    this.incumbent = new Incumbent(problem);
    const { integers } = problem;
    this.points = integers
      ? new IntegerPoints(problem, integers, this.incumbent, curvature, (real) => new OptimiserSearch(real))
      : new PointSearch(problem, this.incumbent, curvature);
    this.pruner = new Pruner(problem, curvature, this.points.multipliers);
    this.integerPruner = integers && new IntegerPruner(problem, integers, this.pruner);
    this.branching = new Branching(problem);
    this.untouched = problem.outer.slice();
    this.queue = new TinyQueue(state.open.map(entryOf), lowestFirst);
    this.region = problem.outer;
    this.floor = state.floor;
    this.stalls = state.stalls;
    this.incumbent.ceiling = state.ceiling;
    if (state.witness !== undefined) this.incumbent.adopt(state.upper, state.witness);
  }

  get done(): boolean {
    return (
      this.queue.length === 0 || this.queue.length * (BYTES_PER_BOX + this.region.byteLength) > MAX_OPEN_BYTES
    );
  }

  state(): SearchState {
    const { upper, witness, ceiling } = this.incumbent;
    const open = this.queue.data.map(entryOf);
    return { open, floor: this.floor, stalls: this.stalls, upper, witness, ceiling };
  }

  progress(): OptimumProgress {
    const { upper } = this.incumbent;
    const lower = Math.min(this.floor, upper, this.queue.peek()?.bound ?? Infinity);
    return { bounds: boundsOf(lower, upper), open: this.queue.length };
  }

  /** Whether the search has reached its last steps, which depend on the lowest bound of all open boxes. */
  get isStalled(): boolean {
    const { bound } = this.queue.peek() ?? { bound: Infinity };
    return this.isSweeping || (bound >= stallLevelOf(this) && bound < cutoffOf(this));
  }

  /** Whether some boxes could as well be searched elsewhere. The parts of a sum cannot, and come first. */
  get canLend(): boolean {
    if (this.steps < STEPS_BEFORE_SEPARATING || this.parts || this.program || this.isStalled) return false;
    return (this.queue.peek()?.bound ?? Infinity) < cutoffOf(this);
  }

  /** Hands over the lowest boxes, with the best point so far. */
  lend(most: number): SearchState {
    const open: OpenBox[] = [];
    while (open.length < most && this.canLend) open.push(this.queue.pop() as Entry);
    const { upper, witness, ceiling } = this.incumbent;
    return { open, floor: Infinity, stalls: 0, upper, witness, ceiling };
  }

  /** Forgets the boxes, and keeps the best point and what it has compiled. */
  clear(): void {
    this.queue = new TinyQueue<Entry>([], lowestFirst);
    this.floor = Infinity;
    this.stalls = 0;
  }

  /** Joins what became of boxes that were lent. */
  absorb({ open, floor, upper, witness, ceiling }: SearchState): void {
    for (const box of open) this.queue.push(entryOf(box));
    this.setAside(floor);
    this.incumbent.ceiling = Math.min(this.incumbent.ceiling, ceiling);
    if (witness !== undefined) this.incumbent.adopt(upper, witness);
  }

  step(isOverdue?: Overdue): void {
    const first = this.queue.peek() as Entry;
    copyBox(first.box, this.untouched);
    const isWhole = unlessStopped(isOverdue, () => {
      if (this.program !== undefined) this.stepProgram(this.program);
      else this.stepSearch(isOverdue);
      return true;
    });
    // A step that is cut short may have taken the first box out, and changed it. To hold it twice does no harm.
    if (!isWhole) this.queue.push(entryOf({ ...first, box: this.untouched }));
  }

  private stepSearch(isOverdue?: Overdue): void {
    if (++this.steps >= this.nextSeparation && this.parts === undefined) this.separate();
    // The whole keeps a share of the steps, so that a part which never ends cannot hold it up.
    if (this.parts !== undefined && this.steps % STEPS_PER_WHOLE_STEP !== 0)
      this.stepParts(this.parts, isOverdue);
    else this.stepWhole(isOverdue);
    const { problem } = this;
    if (
      this.steps !== Math.max(STEPS_BEFORE_PROGRAM, Math.ceil(WORK_BEFORE_PROGRAM / problem.unknownCount)) ||
      this.done
    )
      return;
    if (hasLinearConstraints(problem)) this.program = QuadraticProgram.of(this.incumbent.model);
  }

  private stepProgram(program: QuadraticProgram): void {
    if (program.step()) return;
    this.program = undefined;
    const { lower = -Infinity, point, isUnbounded } = program.outcome ?? {};
    if (point !== undefined) this.incumbent.sampleFractions(point);
    this.raiseTo(lower);
    // Integers may leave no point at all.
    if (!isUnbounded || (this.problem.integers && !this.incumbent.witness)) return;
    this.incumbent.ceiling = -Infinity;
    this.stalls = 2 * PATIENCE - STEPS_WHEN_UNBOUNDED;
  }

  /** Takes in a lower bound on all feasible values. */
  private raiseTo(lower: number): void {
    const raised = this.queue.data.map((entry) => ({ ...entry, bound: Math.max(entry.bound, lower) }));
    this.queue = new TinyQueue(raised, this.isSweeping ? widestFirst : lowestFirst);
    this.floor = Math.max(this.floor, lower);
  }

  /** A Lagrangian is only as good as the best point, so a better one earns it another try, ever more rarely. */
  private separate(): void {
    const { problem, incumbent } = this;
    if (!problem.isConstrained || incumbent.upper < this.upperAtSeparation)
      this.parts = SeparateSearches.of(problem, incumbent.witness, (part) => new OptimiserSearch(part));
    this.upperAtSeparation = cutoffOf(this);
    this.nextSeparation = problem.isConstrained ? SEPARATION_SPACING * this.steps : Infinity;
  }

  private stepParts(parts: SeparateSearches, isOverdue?: Overdue): void {
    parts.step(isOverdue);
    if (!parts.done) return;
    this.parts = undefined;
    this.incumbent.sampleExactly(parts.point);
    const mayBeLower = this.problem.isConstrained && parts.lower < cutoffOf(this);
    if (mayBeLower || this.problem.steps) this.descendFrom(parts.point, isOverdue);
    this.raiseTo(parts.lower);
  }

  /** The Lagrangian may have been lower there because the best point is no minimum. If so, it is tried again at once. */
  private descendFrom(point: FlatBox, isOverdue?: Overdue): void {
    const { problem, incumbent } = this;
    if (!problem.focus(problem.outer.slice())) return;
    this.points.descendFrom(point, isOverdue);
    if (incumbent.upper < this.upperAtSeparation) this.nextSeparation = this.steps;
  }

  /** A step on the open boxes alone, as a job takes. */
  stepWhole(isOverdue?: Overdue): void {
    if (++this.boxes === Math.ceil(WORK_BEFORE_STUDY / this.problem.unknownCount)) this.study();
    const { bound } = this.queue.peek() as Entry;
    const isStalled = this.isSweeping || bound >= stallLevelOf(this);
    if (isStalled) this.stalls++;
    if ((isStalled && this.stalls > 2 * PATIENCE) || (!this.isSweeping && bound >= cutoffOf(this))) {
      this.setAside(bound);
      this.queue = new TinyQueue<Entry>([], lowestFirst);
      return;
    }
    if (isStalled && this.stalls > PATIENCE && !this.isSweeping) {
      // No box has a lower bound than this one, so the order is free from here on.
      this.setAside(bound);
      this.queue = new TinyQueue(this.queue.data, widestFirst);
      this.isSweeping = true;
    }
    this.explore(this.queue.pop() as Entry, isOverdue);
  }

  /** Looks for structure in the formulas, which only a long search repays. */
  private study(): void {
    this.convex = ConvexBound.of(this.problem, this.curvature);
    if (this.problem.integers) return;
    const collected = withCollectedTerms(
      this.problem,
      this.queue.data.map(({ box }) => box),
    );
    if (collected === undefined) return;
    this.pruner = new Pruner(collected, new Curvature(collected), this.points.multipliers);
    this.branching = new Branching(collected);
  }

  private setAside(bound: number): void {
    this.floor = Math.min(this.floor, bound);
  }

  private explore({ box, bound: inherited, depth, part }: Entry, isOverdue?: Overdue): void {
    const { pruner, incumbent } = this;
    if (!meet(box, this.region)) return;
    clipBox(box, this.region);
    const cutoff = cutoffOf(this);
    const pruned =
      inherited >= cutoff
        ? inherited
        : (this.integerPruner ?? pruner).prune(box, inherited, cutoff, incumbent, isOverdue);
    this.setAside(this.integerPruner?.floor ?? Infinity);
    if (part !== undefined) this.branching.integers?.record(part, inherited, pruned, cutoff);
    let bound = pruned >= cutoff ? pruned : incumbent.rounding.raise(box, pruned);
    if (bound < cutoff && pruner.problem !== this.problem && !this.problem.focus(box)) return;
    if (bound < cutoff && this.convex)
      bound = this.convex.raise(box, pruner.slopes, bound, cutoff, incumbent, isOverdue);
    if (bound >= cutoff) {
      this.setAside(bound);
      return;
    }

    const isUnbounded = incumbent.upper < Infinity && !box.every(Number.isFinite);
    if (isUnbounded && HORIZON_ATTEMPTS.includes(++this.unboundedBoxes))
      this.region = sublevelBox(this.problem, incumbent.upper);
    const axis = this.branching.choose(box, pruner, this.convex?.axis);
    const last = axis < 0 ? pruner.limits.raiseAtLast(box, bound) : bound;
    const sample = this.points.seek(box, pruner.vertex, cutoff, axis < 0, isOverdue);
    if (axis < 0) {
      this.setAside(last);
      incumbent.ceiling = Math.min(incumbent.ceiling, last);
      return;
    }
    const other = box.slice();
    this.branching.cut(box, other, axis, pruner.vertex);
    this.queue.push({ box, bound, sample, depth: depth + 1, part: 2 * axis });
    this.queue.push({ box: other, bound, sample, depth: depth + 1, part: 2 * axis + 1 });
  }
}
