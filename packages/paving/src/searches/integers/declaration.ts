// Which variables are integers, by the option and by constraints such as `x = floor(x)`, and what their ranges are.

import type { Constraints, RangeEnds } from "@tightbound/expr-compiler";
import { type KnownValues, withoutDeclarations } from "@tightbound/expr-compiler/internal";
import { InvalidArgumentError } from "@tightbound/interval";
import { abridge, closestName, describeValue, refuse } from "@tightbound/interval/internal";
import { listNames } from "../../boxes/box.ts";
import { holdsInteger, placeFromEnd } from "../exact-numbers.ts";
import { LAST_EXACT_INTEGER } from "./axes.ts";

/** What the option `integers` is documented to be, for `solve` and the optimiser alike. */
export interface IntegerOptions {
  /** The variables that take only integer values. The constraint `x = floor(x)` says the same of x. */
  readonly integers?: readonly string[];
}

export interface Declared {
  /** Without those that only declare an integer. */
  readonly constraints: Constraints;
  /** The axes of the integers that are no parameters, in ascending order. */
  readonly axes: readonly number[];
  /** Of all sides. Those of an integer are integers. */
  readonly ends: readonly RangeEnds[];
}

/**
 * Bounds on the first (0) or last (1) integer of a range, or undefined if it is not proved which that is.
 * Far out every double is an integer, and so the bounds on the end itself will do.
 */
function outermostInteger(side: unknown, ends: RangeEnds, end: number): RangeEnds["lower"] | undefined {
  const bounds = end === 0 ? ends.lower : ends.upper;
  const [outer, inner, inwards] = end === 0 ? [bounds.lo, bounds.hi, 1] : [bounds.hi, bounds.lo, -1];
  if (Math.abs(outer) >= LAST_EXACT_INTEGER) return bounds;
  const candidate = inwards * Math.ceil(inwards * outer) + 0;
  const place = inwards * candidate >= inwards * inner ? 1 : placeFromEnd(side, end, String(candidate));
  if (place === undefined || (place < 0 && bounds.hi - bounds.lo > 1)) return undefined;
  const integer = place < 0 ? candidate + inwards : candidate;
  return { lo: integer, hi: integer };
}

/** The range of an integer, or what is wrong with it. */
function integerEnds(name: string, side: unknown, ends: RangeEnds): RangeEnds | string {
  const [lower, upper] = [0, 1].map((end) => outermostInteger(side, ends, end));
  const written = typeof side === "string" ? abridge(side) : `[${ends.lower.lo}, ${ends.upper.hi}]`;
  // Far out, a range that lies between two doubles may hold an integer or not.
  const hasInteger = lower && upper && (lower.hi <= upper.lo || (lower.lo <= upper.hi && holdsInteger(side)));
  if (lower === undefined || upper === undefined || hasInteger === undefined)
    return `it cannot be proved which integers the range ${written} of ${name} holds; write its ends as integers`;
  if (hasInteger) return { lower, upper, isPoint: ends.isPoint };
  return ends.isPoint
    ? `${name} is an integer, but is given the value ${typeof side === "string" ? written : ends.lower.lo}`
    : `${name} is an integer, but its range ${written} holds none`;
}

function axesNamed(names: unknown, variables: readonly string[]): number[] {
  if (!Array.isArray(names) || names.some((name) => typeof name !== "string"))
    return refuse("integers", "a list of names", names);
  const axes = new Map(variables.map((name, axis) => [name, axis]));
  return names.map((name) => {
    const axis = axes.get(name);
    if (axis !== undefined) return axis;
    const closest = closestName(name, variables);
    const advice = closest ? `did you mean ${closest}?` : `the variables are ${listNames(variables)}`;
    throw new InvalidArgumentError(
      `the integer ${describeValue(name)} is no variable of the problem; ${advice}`,
    );
  });
}

/**
 * A constraint that declares an integer stays as it is where the range allows none, and the search then proves that
 * there is no solution.
 *
 * @throws {InvalidArgumentError} if one of `integers` is no variable, or has no integer in its range.
 */
export function declareIntegers(
  constraints: Constraints,
  sides: readonly unknown[],
  ends: readonly RangeEnds[],
  { integers = [] }: IntegerOptions,
): Declared {
  const { variables } = constraints;
  const rounded = [...ends];
  const faultOf = (axis: number): string | undefined => {
    const found = integerEnds(variables[axis], sides[axis], ends[axis]);
    if (typeof found === "string") return found;
    rounded[axis] = found;
    return undefined;
  };
  const named = axesNamed(integers, variables);
  const fault = named.map(faultOf).find(Boolean);
  if (fault) throw new InvalidArgumentError(fault);
  const declared = withoutDeclarations(constraints, (axis) => !ends[axis].isPoint && !faultOf(axis));
  const axes = [...new Set([...named, ...declared.integers])].filter((axis) => !ends[axis].isPoint);
  return { constraints: declared.constraints, axes: axes.sort((a, b) => a - b), ends: rounded };
}

/** What the grids of values rest on. */
export function knownValues(
  sides: readonly unknown[],
  { axes, ends }: Omit<Declared, "constraints">,
): KnownValues {
  const integers = new Set(axes);
  return ends.map(({ lower, upper, isPoint }, axis) => {
    const side = sides[axis];
    if (integers.has(axis)) return "integer";
    if (lower.lo === upper.hi) return lower.lo;
    return isPoint && typeof side === "string" ? side.trim() : undefined;
  });
}
