// Branch and prune, one box a step.

import { unlessStopped } from "@tightbound/interval/internal";
import type { FlatBox } from "../../boxes/box.ts";
import { copyBox, greatestLoss } from "../../boxes/sides.ts";
import { Shaver } from "../../sets/narrowing/shaver.ts";
import type { Overdue, Search } from "../driver.ts";
import { cutOf, Ranking } from "./branching.ts";
import { certify, type Proof } from "./certify.ts";
import { Clusters } from "./clusters.ts";
import { HighOrderForms } from "./high-order.ts";
import { boundByHorizon } from "./horizon.ts";
import { IntegerBranching } from "./integer-branching.ts";
import { LimitTest } from "./limit-test.ts";
import type { Problem } from "./problem.ts";
import { RelaxedNarrowing } from "./relaxation.ts";
import type { SolveProgress } from "./types.ts";

/**
 * All that a search knows, as plain data. Every solution in the boxes that it started from is in one of these.
 * The open boxes may be shared out to other searches of the same problem, and all their lists joined.
 */
export interface Findings {
  readonly proved: readonly Proof[];
  readonly unproved: readonly FlatBox[];
  readonly open: readonly FlatBox[];
}

/** Narrowing goes round again while some side loses this share. */
const GOOD_LOSS = 0.8;
const MAX_ROUNDS = 20;
/** A long search on a vast domain cuts by orders of magnitude from this span on, since its roots are seldom far out. */
const SPAN_IN_LONG_SEARCHES = 30;
const OPERATIONS_OF_LONG_STEPS = 300;
/** Most searches end before forms of high order would repay their setting up. */
const STEPS_BEFORE_HIGH_ORDER = 100;

export class SolverSearch implements Search<SolveProgress> {
  private readonly problem: Problem;
  private readonly shaver: Shaver;
  private readonly relaxation: RelaxedNarrowing;
  private readonly ranking: Ranking;
  private clusters: Clusters;
  private readonly highOrder: HighOrderForms;
  private readonly limitTest: LimitTest;
  private readonly integers: IntegerBranching | undefined;
  private readonly proved: Proof[] = [];
  /** The open boxes are the first `height`. Those above are kept for reuse. */
  private readonly stack: FlatBox[];
  /** Each open box's share of the search tree. */
  private readonly shares: number[];
  private height: number;
  steps = 0;
  /** The step at which a large cluster last grew. */
  private lastGrowth = -Infinity;
  private readonly before: FlatBox;
  /** The clock costs more than it saves where every step is short. */
  private readonly hasLongSteps: boolean;

  constructor(problem: Problem, open: readonly FlatBox[] = [problem.outer]) {
    this.problem = problem;
    this.shaver = new Shaver(
      problem.variables.length,
      (box, axis, reached) => problem.system.propagate(box, axis, reached),
      undefined,
      true,
    );
    this.relaxation = new RelaxedNarrowing(problem);
    this.ranking = new Ranking(problem);
    this.clusters = new Clusters(problem);
    this.highOrder = new HighOrderForms(problem);
    this.limitTest = new LimitTest(problem);
    this.integers = problem.integers && new IntegerBranching(problem, problem.integers);
    this.stack = open.map((box) => box.slice());
    this.shares = open.map(() => 1 / open.length);
    this.height = open.length;
    this.before = problem.outer.slice();
    this.hasLongSteps = problem.system.narrower.operationCount > OPERATIONS_OF_LONG_STEPS;
  }

  get done(): boolean {
    const { foundCount, problem } = this;
    if (this.height === 0 || foundCount >= problem.maxSolutions) return true;
    // Half-lines wait at the bottom of the stack.
    return foundCount >= problem.maxSolutionsIfUnbounded && !this.stack[0].every(Number.isFinite);
  }

  get foundCount(): number {
    return this.proved.length + this.clusters.count;
  }

  progress(): SolveProgress {
    const remaining = this.shares.slice(0, this.height).reduce((sum, share) => sum + share, 0);
    const fraction = Math.max(0, 1 - remaining);
    return { proved: this.proved.length, unproved: this.clusters.count, open: this.height, fraction };
  }

  findings(): Findings {
    const open = this.stack.slice(0, this.height).map((box) => box.slice());
    return { proved: [...this.proved], unproved: this.clusters.hulls(), open };
  }

  /** Another search would have to start this one's cluster afresh, from boxes of the tolerance's size. */
  get isFollowingCluster(): boolean {
    return this.steps - this.lastGrowth < this.stepsToCluster;
  }

  /** Enough to split down to the tolerance, and to gather a large cluster if there is one. */
  get stepsToCluster(): number {
    return 500 + 100 * this.problem.splittable.length;
  }

  /** Hands over every other box from the top, so that large and small ones both go and stay. */
  lend(most: number): { open: FlatBox[]; share: number } {
    const open: FlatBox[] = [];
    let share = 0;
    for (let at = this.height - 1; at >= 0 && open.length < most; at -= 2) {
      open.push(...this.stack.splice(at, 1));
      share += this.shares.splice(at, 1)[0];
      this.height--;
    }
    return { open: open.reverse(), share };
  }

  /** Joins the findings of another search, whose open boxes are `share` of the tree. */
  absorb({ proved, unproved, open }: Findings, share: number): void {
    for (const proof of proved) this.proved.push(proof);
    for (const hull of unproved) this.clusters.keep(hull);
    for (const box of open) {
      const at = box.every(Number.isFinite) ? this.height : 0;
      this.stack.splice(at, 0, box);
      this.shares.splice(at, 0, share / open.length);
      this.height++;
    }
  }

  /** Forgets all findings, and keeps what it has compiled and learnt about narrowing. */
  clear(): void {
    this.proved.length = this.stack.length = this.shares.length = this.height = 0;
    this.clusters = new Clusters(this.problem);
    this.lastGrowth = -Infinity;
  }

  /** A step that is cut short leaves its box open, as far as it has been narrowed. */
  step(overdue?: Overdue): void {
    unlessStopped(overdue, () => this.examine(overdue));
  }

  private examine(overdue?: Overdue): void {
    const isOverdue = this.hasLongSteps ? overdue : undefined;
    const box = this.stack[this.height - 1];
    const mayHoldOne = this.steps++ > 0 || boundByHorizon(this.problem, box);
    const isAlive =
      mayHoldOne &&
      this.narrow(box, isOverdue) &&
      this.integers?.narrow(box) !== false &&
      !this.limitTest.refutesIfDue(box);
    if (isAlive && isOverdue?.()) return;
    const { crowded } = this.clusters;
    if (isAlive && !this.settle(box)) this.split(box);
    else this.height--;
    if (this.clusters.crowded > crowded) this.lastGrowth = this.steps;
  }

  /** False if the box holds no solution. */
  private narrow(box: FlatBox, isOverdue?: Overdue): boolean {
    const { problem, before, ranking } = this;
    const { system, newton } = problem;
    for (let round = 0; round < MAX_ROUNDS && !isOverdue?.(); round++) {
      if (!system.focus(box) || !system.propagate(box)) return false;
      copyBox(box, before);
      if (!newton.contract(box, system.equations)) return false;
      if (problem.isSmall(box)) return true;
      if (newton.isPromising && greatestLoss(before, box) > 0.1) continue;
      ranking.update(box);
      const isShaved = round === 0 || !this.relaxation.paysCheaply;
      if (isShaved && !this.shaver.shaveAdaptively(box, ranking.order, isOverdue)) return false;
      if (!this.relaxation.narrow(box, ranking.order[0])) return false;
      this.shaver.isFrugal = this.relaxation.hasStarted;
      if (greatestLoss(before, box) < GOOD_LOSS) return true;
    }
    return true;
  }

  /** Records the box, if splitting it is needless or hopeless. */
  private settle(box: FlatBox): boolean {
    const { problem, clusters } = this;
    const { system, newton } = problem;
    if (problem.integers?.areFixed(box) === false) {
      const isBeyond =
        this.integers?.isBeyondReach(box, () => problem.isSmall(box) || clusters.want(box)) === true;
      if (isBeyond) clusters.add(box);
      return isBeyond;
    }
    const isHard = this.steps > STEPS_BEFORE_HIGH_ORDER && !newton.isPromising;
    const examination = isHard ? this.highOrder.examine(box) : "open";
    if (examination === "refuted") return true;
    const isLast = examination === "flat" || problem.isSmall(box) || clusters.want(box);
    const verdict = isLast || newton.isPromising ? certify(problem.fixedAt(box), box) : undefined;
    if (verdict === undefined) {
      if (!isLast && !(system.equations.length === 0 && system.holds(box) === true)) return false;
      clusters.add(box);
    } else if (verdict.kind === "proved") this.proved.push({ box: verdict.box, region: verdict.region });
    else if (verdict.kind !== "none") clusters.add(verdict.box);
    return true;
  }

  private split(box: FlatBox): void {
    const { stack, shares, clusters } = this;
    this.ranking.update(box);
    const { hasStarted } = this.relaxation;
    const axis =
      this.integers?.axisToSplit(box) ?? (hasStarted ? this.ranking.mostCurved(box) : this.ranking.best(box));
    const at = 2 * axis;
    const cut = cutOf(box[at], box[at + 1], hasStarted ? SPAN_IN_LONG_SEARCHES : undefined);
    const top = this.height++;
    stack[top] ??= box.slice();
    const lower = stack[top];
    copyBox(box, lower);
    if (this.integers) this.integers.cut(lower, box, axis);
    else lower[at + 1] = box[at] = cut;
    shares[top - 1] /= 2;
    shares[top] = shares[top - 1];
    // First the half that lets a cluster grow, or else the one nearer to zero.
    const isUpperNear = clusters.touch(box);
    if (isUpperNear === clusters.touch(lower) ? cut < 0 : isUpperNear) {
      stack[top] = box;
      stack[top - 1] = lower;
    }
    // A half-line may never be finished, so it waits until all else has been.
    if (stack[top - 1][at + 1] - stack[top - 1][at] === Infinity) {
      stack.unshift(...stack.splice(top - 1, 1));
      shares.unshift(...shares.splice(top - 1, 1));
    }
  }
}
