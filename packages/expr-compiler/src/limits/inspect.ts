// Bounds on a wide box by limits. An expansion is sharp only near its point, so the box is cut where the bounds are worst.

import { convexHull, EMPTY, type Interval, intersection, interval, isEmpty } from "@tightbound/interval";
import { MACHINE_EPSILON } from "@tightbound/interval/internal";
import { bind } from "../formula/bindings.ts";
import { programOf } from "../formula/compile.ts";
import { encloseValue } from "../formula/values.ts";
import { workOf } from "../loops/loop.ts";
import type { Bindings, Formula, Inspection, ValueOrRange } from "../types.ts";
import { Limits } from "./limits.ts";
import { FAR, stretchedMiddle } from "./pivots.ts";
import { MAX_LOOP_WORK } from "./steps.ts";

const MAX_CUTS = 40;
/** Cuts times instructions. The longest sum allowed counts as all of them. */
const MAX_WORK = 1000;
/** Cutting ends when the bounds pass the values seen by this share of their spread, or of their size if that is less. */
const NARROW_ENOUGH = 0.01;
/** A side this narrow for its size is a rounded number, and no range. */
const LEAST_RELATIVE_WIDTH = 16 * MACHINE_EPSILON;

interface Piece {
  readonly box: readonly Interval[];
  readonly enclosure: Interval;
  readonly defined: boolean;
  /** How often it was cut, which says whose turn it is among the sides. */
  readonly depth: number;
  /** Whether limits had a point to expand about. */
  readonly isSingular: boolean;
}

function isRange({ lo, hi }: Interval): boolean {
  return hi - lo === Infinity || hi - lo > LEAST_RELATIVE_WIDTH * Math.max(-lo, hi);
}

/**
 * As `formula.inspect`, with narrower bounds on a box that holds a singular point or reaches far out. It may use
 * a `share` of its usual cuts.
 */
export function inspectByLimits(formula: Formula, values: Bindings<ValueOrRange>, share = 1): Inspection {
  const plain = formula.inspect(values);
  const program = programOf(formula);
  const whole = bind(program, values, encloseValue);
  const axes = [...whole.keys()].filter((axis) => isRange(whole[axis]));
  const isOrdinary = plain.continuous && whole.every(({ lo, hi }) => Math.max(-lo, hi) < FAR);
  if (isOrdinary || axes.length === 0 || isEmpty(plain.enclosure)) return plain;
  const loopWork = workOf(program.tape, whole);
  if (loopWork > MAX_LOOP_WORK) return plain;
  const work = program.tape.instructionCount + MAX_WORK * (loopWork / MAX_LOOP_WORK);

  const limits = new Limits(
    formula,
    whole,
    bind(program, values, (value) => value),
  );
  let seen: Interval = EMPTY;
  const examine = (box: readonly Interval[], outer: Interval, depth: number): Piece => {
    const { enclosure, defined } = formula.inspect(box);
    const found = limits.enclose(box);
    const sample = formula.enclose(box.map((side) => (isRange(side) ? stretchedMiddle(side) : side)));
    if (!isEmpty(sample) && !isRange(sample)) seen = convexHull(seen, sample);
    return {
      box,
      enclosure: intersection(intersection(enclosure, outer), found?.ranges[0] ?? outer),
      defined: defined || found?.defined === true,
      depth,
      isSingular: found !== undefined,
    };
  };
  /** The piece that sets one end of the bounds, unless that is near the values seen. */
  const worstAt = (end: "lo" | "hi"): Piece | undefined => {
    const excess = ({ enclosure }: Piece): number =>
      end === "lo" ? seen.lo - enclosure.lo : enclosure.hi - seen.hi;
    const [worst] = pieces.sort((a, b) => excess(b) - excess(a) || a.depth - b.depth);
    const scale = isEmpty(seen) ? 0 : Math.min(seen.hi - seen.lo, Math.max(Math.abs(seen[end]), 1));
    return excess(worst) > NARROW_ENOUGH * scale ? worst : undefined;
  };

  const pieces = [examine(whole, plain.enclosure, 0)];
  const cuts = pieces[0].isSingular ? share * Math.min(MAX_CUTS, MAX_WORK / work) : 0;
  for (let count = 1; count <= cuts; count++) {
    // The ends take turns, since one at a true pole never improves.
    const piece = count % 2 === 0 ? (worstAt("lo") ?? worstAt("hi")) : (worstAt("hi") ?? worstAt("lo"));
    if (piece === undefined) break;
    const { box, enclosure, depth } = piece;
    const axis = axes[depth % axes.length];
    const { lo, hi } = box[axis];
    const cut = stretchedMiddle(box[axis]);
    const halves = lo < cut && cut < hi ? [interval(lo, cut), interval(cut, hi)] : [];
    const parts = halves.map((half) => examine(box.with(axis, half), enclosure, depth + 1));
    if (parts.length > 0) pieces.splice(pieces.indexOf(piece), 1, ...parts);
  }
  const enclosure = pieces.reduce((hull, piece) => convexHull(hull, piece.enclosure), EMPTY);
  const isNewlyDefined = !plain.defined && pieces.every(({ defined }) => defined);
  return isNewlyDefined ? { enclosure, defined: true, continuous: false } : { ...plain, enclosure };
}
