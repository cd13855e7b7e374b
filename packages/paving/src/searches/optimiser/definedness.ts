import { createNarrower, type Formula } from "@tightbound/expr-compiler";
import { isEmpty } from "@tightbound/interval";
import { type FlatBox, toBox } from "../../boxes/box.ts";
import { cutOf } from "../solver/branching.ts";
import { lengthOf } from "./branching.ts";
import type { Problem } from "./problem.ts";

const MAX_BOXES = 4000;
/** A doubt that outlasts this many cuts is taken to be real. */
const MAX_DEPTH = 100;

/** Tries to prove the objective defined on the whole domain, piece by piece where one enclosure is too wide. */
export class Definedness {
  private readonly problem: Problem;
  private readonly open: { box: FlatBox; depth: number }[];
  private readonly objective: Formula;
  private readonly axes: readonly number[];
  private boxesLeft = MAX_BOXES;
  private mayJump = false;

  constructor(problem: Problem) {
    this.problem = problem;
    this.objective = problem.steps?.objective ?? problem.objective;
    this.axes = (problem.steps ? createNarrower(this.objective) : problem.values).axesOf(0);
    this.open = [{ box: problem.outer.slice(), depth: 0 }];
  }

  get done(): boolean {
    return this.open.length === 0 || this.boxesLeft === 0;
  }

  get verdict(): { defined: boolean; continuous: boolean } {
    const defined = this.open.length === 0;
    return { defined, continuous: defined && !this.mayJump };
  }

  step(): void {
    const { variables, unknownCount } = this.problem;
    const { box, depth } = this.open[this.open.length - 1];
    const { enclosure, defined, continuous } = this.objective.inspect(toBox(variables, box));
    this.boxesLeft--;
    if (defined) {
      this.mayJump ||= !continuous;
      this.open.pop();
      return;
    }
    const length = (axis: number): number => lengthOf(box[2 * axis], box[2 * axis + 1]);
    const axes = this.axes.filter((axis) => axis < unknownCount);
    if (axes.length === 0 || isEmpty(enclosure) || depth === MAX_DEPTH) {
      this.boxesLeft = 0;
      return;
    }
    const axis = axes.reduce((widest, next) => (length(next) > length(widest) ? next : widest));
    const other = box.slice();
    other[2 * axis] = box[2 * axis + 1] = cutOf(box[2 * axis], box[2 * axis + 1]);
    this.open.splice(-1, 1, { box, depth: depth + 1 }, { box: other, depth: depth + 1 });
  }
}
