// When the solver calls on the linear relaxation, and for how much.

import type { FlatBox } from "../../boxes/box.ts";
import { copyBox, meanLoss } from "../../boxes/sides.ts";
import { Budget, boxesSaved } from "../../sets/relaxation/budget.ts";
import { Relaxation } from "../../sets/relaxation/relaxation.ts";
import type { Problem } from "./problem.ts";

/**
 * The relaxation starts after about the work that it takes to compile it and to warm it up, so that easy searches
 * never pay for that. With more than a few unknowns it starts sooner, since splitting alone is then hopeless.
 */
const WORK_BEFORE_START = 4_000_000;
const FEW_UNKNOWNS = 20;
const WORK_PER_OPERATION_BEFORE_START = 200;
/** A first basis takes time that grows with the square of the size, where shaving a chain is linear. */
const MAX_UNKNOWNS = 2000;
/** Besides propagation, a round costs this many sweeps, a fixed part, and Newton's matrix up to where it is sparse. */
const SWEEPS_PER_ROUND = 4;
const WORK_PER_ROUND = 500;
const MAX_DENSE_SIZE = 30;
/** A box that a test refutes would have had at least two halves. */
const LEAST_BOXES_SAVED = 2;
/**
 * Half of all boxes are leaves. If the tests refute nearly as many, the other methods would have had to go far
 * deeper. If they refute clearly fewer, the others are close behind, and a refutation saves little.
 */
const DECISIVE_RATE = 0.45;
/** In tests: what narrowing one side to nothing earns, what bounding may spend at first, and how often that is looked at. */
const REWARD_PER_SIDE = 1.5;
const FIRST_BALANCE = 10;
const TESTS_PER_LOOK = 2;
/** Bounding waits until propagation, which is far cheaper, takes less than this share of the sides. */
const STALLED_LOSS = 0.3;
/** The other unknowns follow from one if its bounds take this share of all sides. */
const FOLLOWING_LOSS = 0.1;
/** The relaxation is cheap while the rest of a round takes this many times its work. */
const CHEAP_FACTOR = 2;
/** The weight of the latest round in a running mean. */
const RECENT_WEIGHT = 0.1;

export class RelaxedNarrowing {
  private readonly problem: Problem;
  /** It is built when first needed, and is null if the problem is too large. */
  private relaxation: Relaxation | null | undefined;
  private readonly forTests: Budget;
  private readonly forBounds: Budget;
  private readonly before: FlatBox;
  /** The work of a round besides propagation, and the narrower's count when it was last read. */
  private readonly fixedWork: number;
  private lastCount: number;
  private workUntilStart: number;
  /** Running means of the work of a round without the relaxation, of a test, and of a test with its bounding. */
  private roundWork = 0;
  private testWork = 0;
  private ownWork = 0;
  /** The share of recent tests that refuted their box. */
  private successRate = DECISIVE_RATE;

  constructor(problem: Problem) {
    const { operationCount, work = 0 } = problem.system.narrower;
    const n = problem.splittable.length;
    this.problem = problem;
    if (n > MAX_UNKNOWNS) this.relaxation = null;
    this.forTests = new Budget(Math.max(boxesSaved(n), LEAST_BOXES_SAVED), FIRST_BALANCE);
    this.forBounds = new Budget(REWARD_PER_SIDE * n, FIRST_BALANCE);
    this.before = problem.outer.slice();
    this.fixedWork = WORK_PER_ROUND + SWEEPS_PER_ROUND * operationCount + n * Math.min(n, MAX_DENSE_SIZE);
    this.lastCount = work;
    this.workUntilStart =
      WORK_BEFORE_START * Math.min(1, FEW_UNKNOWNS / n) ** 2 +
      WORK_PER_OPERATION_BEFORE_START * operationCount;
  }

  get hasStarted(): boolean {
    return Boolean(this.relaxation);
  }

  /** Whether it pays, and costs little. Splitting then gains more than shaving a box again. */
  get paysCheaply(): boolean {
    const isCheap = this.roundWork > CHEAP_FACTOR * this.ownWork;
    return this.hasStarted && isCheap && this.forTests.isInCredit;
  }

  /**
   * To be called once in each round, with the box of the last `focus` and its most influential unknown.
   * False if it holds no solution.
   */
  narrow(box: FlatBox, leader: number): boolean {
    const { system, outer, splittable } = this.problem;
    const count = system.narrower.work ?? 0;
    const round = this.fixedWork + count - this.lastCount;
    this.lastCount = count;
    this.roundWork = mean(this.roundWork, round);
    this.workUntilStart -= round;
    if (this.workUntilStart > 0 || !this.forTests.isDue()) return true;
    if (this.relaxation === undefined)
      this.relaxation = Relaxation.of(system.constraints.formula, outer, splittable, system.allEquations);
    const { relaxation } = this;
    if (relaxation === null || !relaxation.covers(box)) return true;

    const { work } = relaxation;
    let isAlive = relaxation.enter(box, system.wanted);
    if (isAlive) {
      relaxation.linearise();
      isAlive = relaxation.polytope.test();
    }
    const testWork = relaxation.work - work;
    this.testWork = mean(this.testWork, testWork);
    if (isAlive && meanLoss(box, relaxation.box) < STALLED_LOSS && this.forBounds.isDue())
      isAlive = this.bound(relaxation, leader);
    this.ownWork = mean(this.ownWork, relaxation.work - work);
    this.successRate += (RECENT_WEIGHT / 2) * (Number(!isAlive) - this.successRate);
    const worth = Math.min(1, this.successRate / DECISIVE_RATE) ** 4;
    this.forTests.settle(testWork / this.roundWork, isAlive ? meanLoss(box, relaxation.box) : worth);
    if (isAlive) relaxation.leave(box);
    return isAlive;
  }

  /** Bounds one unknown after another, for as long as that pays. */
  private bound(relaxation: Relaxation, leader: number): boolean {
    const { before, forBounds, testWork } = this;
    const { polytope } = relaxation;
    if (this.problem.splittable.length > FEW_UNKNOWNS) {
      // Many unknowns may follow from one. Propagation then bounds them all for less than a program for each.
      const { work } = relaxation;
      copyBox(polytope.box, before);
      if (!polytope.bound(leader) || !relaxation.propagate()) return false;
      forBounds.settle((relaxation.work - work) / testWork, 0);
      if (meanLoss(before, polytope.box) > FOLLOWING_LOSS) return true;
    }
    while (forBounds.isInCredit) {
      const { work } = polytope;
      copyBox(polytope.box, before);
      if (!polytope.contract(TESTS_PER_LOOK * testWork)) return false;
      if (polytope.work === work) break;
      forBounds.settle((polytope.work - work) / testWork, meanLoss(before, polytope.box));
    }
    return true;
  }
}

function mean(sofar: number, latest: number): number {
  return sofar === 0 ? latest : sofar + RECENT_WEIGHT * (latest - sofar);
}
