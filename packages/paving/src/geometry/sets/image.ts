import type { Formula } from "@tightbound/expr-compiler";
import { isEmpty, type Warning } from "@tightbound/interval";
import type { BoxLike } from "../../boxes/box.ts";
import { isRecord } from "../../boxes/box.ts";
import { inOrder, readSides, unusedSides } from "../arguments.ts";
import { requireAxisOrder } from "../axis-order.ts";
import { readSetOrBox, settle } from "./enclose.ts";
import { Linearisation, readFormula, requireArity, type VectorFormulaLike } from "./linearisation.ts";
import { boundingBox, type ConvexSet, isWhole, looksLikeSet, type SetKind } from "./set.ts";

/** A bounded set around an image, or why there is none. */
export type ImageResult<Kind extends SetKind = SetKind> = Outcome<Kind> & {
  /** Parts of the input that had no effect. */
  readonly warnings: readonly Warning[];
};

type Outcome<Kind extends SetKind> =
  | { readonly verified: true; readonly set: ConvexSet<Kind> }
  | {
      readonly verified: false;
      readonly reason: "empty" | "possibly-undefined" | "possibly-unbounded";
      readonly message: string;
    };

const MESSAGES = {
  empty: "the box is empty, and so is its image",
  "possibly-undefined": "the function is not proved to be defined on the whole bounding box of the set",
  "possibly-unbounded": "the image could not be bounded by doubles",
} as const;

function failure(reason: keyof typeof MESSAGES): Outcome<never> {
  return { verified: false, reason, message: MESSAGES[reason] };
}

/**
 * A set of the same kind around f(set), or a parallelepiped around the image of a box. For a smooth f its excess
 * shrinks with the square of the set's size. An entry of f that jumps or is infinitely steep gives its plain range.
 */
export function image<Kind extends SetKind = "parallelepiped">(
  f: VectorFormulaLike,
  set: ConvexSet<Kind> | BoxLike,
): ImageResult<Kind> {
  const formula = readFormula("f", f);
  return { ...imageOf(formula, set), warnings: unusedSides(looksLikeSet(set) ? [] : set, formula.variables) };
}

function imageOf<Kind extends SetKind>(
  formula: Formula<string[]>,
  set: ConvexSet<Kind> | BoxLike,
): Outcome<Kind> {
  const given = looksLikeSet(set) ? set : readSides("set", inOrder(set, formula.variables));
  if (Array.isArray(given) && given.some(isEmpty)) return failure("empty");
  const source = readSetOrBox("set", given);
  requireArity("f", formula, source.center.length);
  if (looksLikeSet(set) || !isRecord(set)) requireAxisOrder("f", formula.variables);
  // A box is taken as given: its parallelepiped may reach an ulp farther, and so out of the function's domain.
  const domain = Array.isArray(given) ? given : boundingBox(source);
  const { sum, defined } = new Linearisation(formula).imageOf(source, domain);
  if (sum === undefined || !defined) return failure("possibly-undefined");
  const result = settle(source.kind as Kind, sum);
  return isWhole(result) ? failure("possibly-unbounded") : { verified: true, set: result };
}
