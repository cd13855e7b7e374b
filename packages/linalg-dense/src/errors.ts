import { TightboundError } from "@tightbound/interval";
import { describeShape, type Shape } from "@tightbound/interval/internal";

/** Operands whose shapes do not fit the operation or each other. */
export class ShapeError extends TightboundError {
  override name = "ShapeError";

  /** The message reads "`operation`: `requirement`, got a 2×3 matrix and a 2×1 column vector". */
  constructor(operation: string, requirement: string, ...shapes: Shape[]) {
    const got = shapes.map((shape: Shape): string => `a ${describeShape(shape)}`).join(" and ");
    super("SHAPE_MISMATCH", `${operation}: ${requirement}${got && `, got ${got}`}`);
  }
}

/** An index or a range that is not inside the vector or matrix. */
export class IndexError extends TightboundError {
  override name = "IndexError";

  constructor(message: string) {
    super("INDEX_OUT_OF_RANGE", message);
  }
}

/** Use of a view whose owner has since moved to larger storage. */
export class StaleViewError extends TightboundError {
  override name = "StaleViewError";

  constructor() {
    super(
      "STALE_VIEW",
      "this view's owner outgrew its storage; take the view again, or reserve room before taking it",
    );
  }
}
