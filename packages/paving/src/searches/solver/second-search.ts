// A second search, in what the first left unproved. It has more bits, and by default no absolute tolerance, so it
// tells apart roots that rounding has blurred and roots that are small.

import type { FlatBox } from "../../boxes/box.ts";
import { greatestLoss } from "../../boxes/sides.ts";
import { type Evaluation, Newton } from "../../sets/narrowing/newton.ts";
import { type PreciseContext, preciseEvaluation } from "../../sets/narrowing/precise-forms.ts";
import { cutOf } from "./branching.ts";
import { certify, type Proof, type Prover, refine, type Verdict } from "./certify.ts";
import type { Problem } from "./problem.ts";

const MAX_UNKNOWNS = 20;
/** A region is given up after this many boxes, or this much work, without a new proof. */
const PATIENCE = 160;
const PATIENCE_IN_WORK = 500_000;
/** All ends after this much work, which takes a few seconds, or after so many regions or roots without a gain. */
const MAX_WORK = 5_000_000;
const MAX_FAILURES = 4;
/** A proved box is narrowed further if it is wider than this share of its greatest bound. */
const BLURRED = 1e-12;

export interface SecondFindings {
  readonly verdicts: readonly Verdict[];
  readonly undecided: readonly FlatBox[];
}

export class SecondSearch {
  readonly #problem: Problem;
  readonly #context: PreciseContext;
  #tools: { readonly prover: Prover; readonly values: Evaluation } | undefined;
  #failedRegions = 0;
  #failedRoots = 0;

  constructor(problem: Problem, isStopped: () => boolean) {
    this.#problem = problem;
    this.#context = { unknowns: problem.unknowns, texts: problem.parameterTexts, work: 0, isStopped };
  }

  /** Every solution in the region is in the box of a verdict, or in an undecided one. It pauses after each box. */
  *search(region: FlatBox): Generator<void, SecondFindings> {
    const verdicts: Verdict[] = [];
    if (!this.#mayGoOn(this.#failedRegions)) return { verdicts, undecided: [region] };
    const context = this.#context;
    const [open, undecided]: FlatBox[][] = [[region.slice()], []];
    // The forms of high order, which can repay a long wait, serve one unknown.
    const allowance = PATIENCE_IN_WORK / Math.min(this.#problem.unknowns.length ** 2, 5);
    let [boxesLeft, lastWork] = [PATIENCE, context.work + allowance];
    while (open.length > 0 && boxesLeft-- > 0 && context.work < Math.min(lastWork, MAX_WORK)) {
      if (context.isStopped?.()) break;
      const box = open.pop() as FlatBox;
      const verdict = this.#examine(box, region, open);
      if (verdict === "undecided") undecided.push(box);
      else if (verdict !== undefined && verdict.kind !== "none") {
        verdicts.push(verdict);
        [boxesLeft, lastWork] = [PATIENCE, context.work + allowance];
      }
      yield;
    }
    if (verdicts.length === 0 && open.length + undecided.length > 0) this.#failedRegions++;
    return { verdicts, undecided: [...undecided, ...open] };
  }

  /** The same proof, with a narrower box if rounding had kept it wide. */
  polish(proof: Proof): Proof {
    const { system, unknowns } = this.#problem;
    const { box } = proof;
    let [width, size] = [0, 0];
    for (const axis of unknowns) {
      width = Math.max(width, box[2 * axis + 1] - box[2 * axis]);
      size = Math.max(size, -box[2 * axis], box[2 * axis + 1]);
    }
    if (!(width > BLURRED * size) || !this.#mayGoOn(this.#failedRoots) || !system.focus(box)) return proof;
    if (system.equations.length < unknowns.length) return proof;
    const narrowed = refine(this.#prepared().prover, box.slice(), [...system.equations]);
    if (greatestLoss(box, narrowed) < 0.5) this.#failedRoots++;
    return { box: narrowed, region: proof.region };
  }

  #mayGoOn(failures: number): boolean {
    const { length } = this.#problem.unknowns;
    const { work, isStopped } = this.#context;
    return (
      failures < MAX_FAILURES && work < MAX_WORK && length > 0 && length <= MAX_UNKNOWNS && !isStopped?.()
    );
  }

  #prepared(): { readonly prover: Prover; readonly values: Evaluation } {
    if (this.#tools === undefined) {
      const { system, unknowns, outer, inner } = this.#problem;
      const { formula } = system.constraints;
      const sharpen = (outputs: typeof formula, narrower: typeof system.narrower): Evaluation =>
        preciseEvaluation(outputs, narrower, this.#context);
      const newton = new Newton(formula, system.narrower, unknowns, sharpen);
      this.#tools = { prover: { system, unknowns, outer, inner, newton }, values: newton.values };
    }
    return this.#tools;
  }

  /** Undefined if the box is refuted, or is open again. */
  #examine(box: FlatBox, region: FlatBox, open: FlatBox[]): Verdict | "undecided" | undefined {
    const { prover, values } = this.#prepared();
    const { system, newton } = prover;
    if (!system.focus(box) || !system.propagate(box) || system.holds(box, values) === false) return undefined;
    const before = box.slice();
    if (!newton.contract(box, system.equations)) return undefined;
    const axis = this.#axisToSplit(box, region);
    const verdict = axis === undefined || newton.isPromising ? certify(prover, box) : undefined;
    if (verdict !== undefined || axis === undefined) return verdict ?? "undecided";
    open.push(box);
    if (greatestLoss(before, box) > 0.5) return undefined;
    const lower = box.slice();
    lower[2 * axis + 1] = box[2 * axis] = cutOf(box[2 * axis], box[2 * axis + 1]);
    open.push(lower);
    return undefined;
  }

  /** The side that has kept the most of its width in the region. */
  #axisToSplit(box: FlatBox, region: FlatBox): number | undefined {
    const problem = this.#problem;
    const kept = (axis: number): number =>
      (box[2 * axis + 1] - box[2 * axis]) / (region[2 * axis + 1] - region[2 * axis]);
    return problem.splittable
      .filter((axis) => problem.canSplitFinely(box, axis))
      .sort((first, second) => kept(second) - kept(first))[0];
  }
}
