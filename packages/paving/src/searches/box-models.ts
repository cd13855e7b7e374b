import type { Formula } from "@tightbound/expr-compiler";
import { ModelBounds, type ModelEnclosure } from "@tightbound/expr-compiler/internal";
import type { FlatBox } from "../boxes/box.ts";
import { intervalsOf } from "./limits.ts";

/** In products of coefficients: what the order is chosen for, and what a box may cost at most. */
const WORK_PER_BOX = 40_000;
const MAX_WORK_PER_BOX = 10_000_000;

/** Bounds on one formula by Taylor models, which are set up at the first box. */
export class BoxModels {
  private readonly formula: Formula;
  /** Null if the formula is too long. */
  private models: ModelBounds | null | undefined;

  constructor(formula: Formula) {
    this.formula = formula;
  }

  /** Bounds that leave out `goal` if they can. Undefined if the formula is too long. */
  enclose(box: FlatBox, goal: number): ModelEnclosure | undefined {
    if (this.models === null) return undefined;
    const sides = intervalsOf(box);
    this.models ??= ModelBounds.ifAffordable(this.formula, sides, WORK_PER_BOX, MAX_WORK_PER_BOX) ?? null;
    return this.models?.over([...sides, ...this.models.unknowns], goal);
  }
}
