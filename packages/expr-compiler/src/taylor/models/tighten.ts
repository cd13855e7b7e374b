// Narrows an enclosure that samples show to be too wide, by Taylor models on a few pieces of the box.
//
// Samples and estimates only steer the work. Every bound comes from a model.

import {
  bisect,
  convexHull,
  EMPTY,
  type Interval,
  intersection,
  isEmpty,
  mid,
  wid,
} from "@tightbound/interval";
import { hashedFraction, LEAST_NORMAL } from "@tightbound/interval/internal";
import { bind } from "../../formula/bindings.ts";
import { programOf } from "../../formula/compile.ts";
import { encloseValue } from "../../formula/values.ts";
import { liveNodes } from "../../graph/copy.ts";
import type { Graph } from "../../graph/graph.ts";
import { pointRunner } from "../../interpreter/points.ts";
import { Doubt, Op } from "../../operations/opcodes.ts";
import type { Tape } from "../../tape/tape.ts";
import type { Bindings, Formula, Inspection, ValueOrRange } from "../../types.ts";
import { isRange } from "./axes.ts";
import { ModelBounds, type ModelEnclosure } from "./bounds.ts";

/** In products of coefficients. It takes some hundredths of a second. */
const BUDGET = 20_000_000;
/** The order is chosen so that the budget serves about this many boxes. */
const BOXES_IN_BUDGET = 8;
const MAX_CUTS = 40;
const CORNERS = 16;

// The excess of bounds over the values seen, as a share of the spread of those:
/** From here the bounds are worth narrowing. */
const WORTH_NARROWING = 0.1;
/** Narrowing ends here. */
const NARROW_ENOUGH = 0.001;
/** From here the reader should know that there is a search. */
const STILL_WIDE = 0.25;

/** An unbounded side is sampled here, and a value beyond the root of this is taken to grow without bound. */
const FAR = 1e150;

export interface Tightened extends Inspection {
  /** The bounds may still be much wider than the true range. */
  readonly isWide: boolean;
}

function hasWidth(side: Interval): boolean {
  return wid(side) === Infinity || isRange(side);
}

/** Interval arithmetic gives the true range of a formula that uses each of its parts once. */
function repeatsAPart(graph: Graph, root: number): boolean {
  const isLive = liveNodes(graph, [root]);
  const [uses, varies] = [new Uint8Array(graph.size), new Uint8Array(graph.size)];
  for (let node = 0; node < graph.size; node++) {
    if (isLive[node] === 0) continue;
    if (graph.kind(node) === Op.Call) return true;
    varies[node] = graph.isVariable(node) || graph.isUnknown(node) ? 1 : 0;
    for (let k = graph.operandCount(node) - 1; k >= 0; k--) {
      const operand = graph.operand(node, k);
      if (varies[operand] === 1 && uses[operand]++ > 0) return true;
      varies[node] |= varies[operand];
    }
  }
  return false;
}

/** The values that have been seen. */
class Samples {
  least = Infinity;
  most = -Infinity;
  foundNoValue = false;
  readonly #run: ReturnType<typeof pointRunner>;

  constructor(tape: Tape) {
    this.#run = pointRunner(tape, "strict");
  }

  /** The centre, the lowest and the highest corner, and further corners at random. */
  visit(box: readonly Interval[], corners: number): void {
    const value = [NaN];
    for (let corner = -1; corner < corners; corner++) {
      const point = box.map((side, k) => {
        const isUpper = corner < 2 ? corner === 1 : hashedFraction(corner * box.length + k) < 0.5;
        const x = corner < 0 ? mid(side) : isUpper ? side.hi : side.lo;
        return Math.abs(x) >= Number.MAX_VALUE ? Math.sign(x) * (corner < 0 ? 1 : FAR) : x;
      });
      this.#run(point, value);
      const isFar = Math.abs(value[0]) > Math.sqrt(FAR) && point.some((x) => Math.abs(x) === FAR);
      if (Number.isNaN(value[0])) this.foundNoValue = true;
      else this.note(isFar ? value[0] * Infinity : value[0], isFar ? value[0] * Infinity : value[0]);
    }
  }

  note(low: number, high: number): void {
    if (low < this.least) this.least = low;
    if (high > this.most) this.most = high;
  }

  excessOf({ lo, hi }: Interval): number {
    return Math.max(lo < this.least ? this.least - lo : 0, hi > this.most ? hi - this.most : 0);
  }

  /** Whether bounds exceed the values at one end by more than a share of their spread, and by more than rounding. */
  fallShortOf(bounds: Interval, share: number): boolean {
    const excess = this.excessOf(bounds);
    return hasWidth(bounds) && (excess === Infinity || excess > share * (this.most - this.least));
  }
}

interface Piece extends ModelEnclosure {
  readonly box: readonly Interval[];
  readonly depth: number;
}

/** Halves the piece that most needs it, along each side in turn, until the bounds are narrow or the budget is spent. */
function cover(
  models: ModelBounds,
  box: readonly Interval[],
  known: Interval,
  samples: Samples,
  budget: number,
): Piece[] {
  const examine = (part: readonly Interval[], outer: Interval, depth: number): Piece => {
    const found = models.over(part);
    if (depth > 0) samples.visit(part, 2);
    if (found.doubt !== Doubt.Undefined) samples.note(found.reachesDown, found.reachesUp);
    return { ...found, bounds: intersection(found.bounds, outer), box: part, depth };
  };
  const need = ({ bounds, doubt }: Piece): number => {
    if (samples.fallShortOf(bounds, NARROW_ENOUGH)) return samples.excessOf(bounds);
    return doubt === Doubt.Undefined && !samples.foundNoValue ? LEAST_NORMAL : 0;
  };
  const pieces = [examine(box, known, 0)];
  const axes = [...box.keys()].filter((axis) => isRange(box[axis]));
  for (let cuts = 0; cuts < MAX_CUTS && models.work * (1 + 2 / (2 * cuts + 1)) <= budget; cuts++) {
    pieces.sort((a, b) => need(b) - need(a) || a.depth - b.depth);
    const { box: whole, bounds, depth } = pieces[0];
    const axis = axes[depth % axes.length];
    if (need(pieces[0]) === 0 || axis === undefined || !isRange(whole[axis])) break;
    pieces.splice(
      0,
      1,
      ...bisect(whole[axis]).map((half) => examine(whole.with(axis, half), bounds, depth + 1)),
    );
  }
  return pieces;
}

/**
 * Improves what is known of a formula on a box, within a share of a small budget. The work is counted, so the answer
 * does not depend on the machine's speed. Bounds that are near the true range already stay as they are.
 */
export function tighten(
  formula: Formula,
  values: Bindings<ValueOrRange>,
  known: Inspection,
  share = 1,
): Tightened {
  const program = programOf(formula);
  const { lo, hi } = program.tape.constants;
  const sides = bind(program, values, encloseValue);
  const hasRange =
    sides.some(hasWidth) ||
    lo.some((_, k) => lo[k] < hi[k] && program.tape.constants.text[k].startsWith("[")) ||
    program.tape.nodes.some((node) => program.graph.kind(node) === Op.Hull);
  if (!hasRange || isEmpty(known.enclosure) || !repeatsAPart(program.graph, program.roots[0]))
    return { ...known, isWide: false };

  const budget = share * BUDGET;
  const models = ModelBounds.ifAffordable(formula, sides, budget / BOXES_IN_BUDGET, budget);
  const box = [...sides, ...(models?.unknowns ?? [])];
  const samples = new Samples(models?.tape ?? program.tape);
  samples.visit(box, models ? CORNERS : 2);
  let result = known;
  const mayBeDefined = !known.defined && !samples.foundNoValue;
  if (models && (mayBeDefined || samples.fallShortOf(known.enclosure, WORTH_NARROWING))) {
    const pieces = cover(models, box, known.enclosure, samples, budget);
    const doubt = pieces.reduce((worst, piece) => worst | piece.doubt, 0);
    const enclosure = pieces.reduce((all, piece) => convexHull(all, piece.bounds), EMPTY);
    const [defined, continuous] = [
      known.defined || doubt !== Doubt.Undefined,
      known.continuous || doubt === Doubt.None,
    ];
    // A cause that spoke of definedness is out of date once that is proved.
    result = {
      enclosure,
      defined,
      continuous,
      cause: continuous || defined !== known.defined ? undefined : known.cause,
    };
  }
  return { ...result, isWide: samples.fallShortOf(result.enclosure, STILL_WIDE) };
}
