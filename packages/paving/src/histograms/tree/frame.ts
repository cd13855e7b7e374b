// The root box and the rule that cuts it. A node's cut depends on its box alone, so two trees over one frame
// agree on every node that they share.

import { InvalidArgumentError } from "@tightbound/interval";
import { type OptionTable, refuse, requireBetween, requireRecord } from "@tightbound/interval/internal";
import { type BoxLike, type FlatBox, isPair, listNames, readBox } from "../../boxes/box.ts";
import { type BoxTree, ROOT } from "../../boxes/box-tree.ts";
import { endsOf } from "../../boxes/ranges.ts";

export interface Frame {
  readonly variables: readonly string[];
  /** Bounded, and of some width on every side. */
  readonly root: FlatBox;
  /** The part of `root` that is surely within ends such as "0.1" and "pi", which `root` has rounded outward. */
  readonly inner: Float64Array;
  readonly units: readonly number[];
  readonly resolution: readonly number[];
}

/** A number for some of the variables. */
export type PerVariable = Readonly<Record<string, number>>;

/** How sides are measured when the widest is chosen. */
export interface FrameOptions {
  /** The length that counts as 1 on each axis. */
  readonly units?: PerVariable;
  /** The step that a variable was rounded to. A side under 1.5 steps wide is never cut. */
  readonly resolution?: PerVariable;
}

export const FRAME_OPTIONS: OptionTable<FrameOptions> = { units: true, resolution: true };

export interface Cut {
  readonly axis: number;
  readonly at: number;
}

function byAxis(name: string, variables: readonly string[], given: PerVariable, usual: number): number[] {
  const values = new Map(variables.map((variable) => [variable, usual]));
  for (const [variable, value] of Object.entries(requireRecord(name, given))) {
    if (!values.has(variable)) refuse(`each name in ${name}`, `one of ${listNames(variables)}`, variable);
    values.set(variable, requireBetween(`${name} of ${variable}`, value, 0, Number.MAX_VALUE));
  }
  return [...values.values()];
}

export function makeFrame(box: BoxLike, options: FrameOptions, order?: readonly string[]): Frame {
  const { variables, bounds: root } = readBox(box, order);
  const units = byAxis("units", variables, requireRecord("options", options).units ?? {}, 1);
  for (const [axis, name] of variables.entries()) {
    const [lo, hi] = root.subarray(2 * axis);
    if (!(lo > -Infinity && lo < hi && hi < Infinity))
      throw new InvalidArgumentError(
        `the range of ${name} must be bounded and have a width, got [${lo}, ${hi}]`,
      );
    if (units[axis] === 0) refuse(`units of ${name}`, "above 0", 0);
  }
  const resolution = byAxis("resolution", variables, options.resolution ?? {}, 0);
  const inner = root.slice();
  for (const [axis, name] of variables.entries()) {
    const side = Array.isArray(box) ? box[axis] : (box as Record<string, unknown>)[name];
    if (typeof side !== "string" && !isPair(side)) continue;
    const { lower, upper } = endsOf(side);
    inner.set([lower.hi, upper.lo], 2 * axis);
  }
  return { variables: Object.freeze([...variables]), root, inner, units, resolution };
}

export function byName<T>(variables: readonly string[], values: ArrayLike<T>): Record<string, T> {
  return Object.fromEntries(variables.map((name, axis) => [name, values[axis]]));
}

/** The frame of some axes, in rising order. Its rule cuts them in the same order as the whole frame's does. */
export function subFrame(
  { variables, root, inner, units, resolution }: Frame,
  axes: readonly number[],
): Frame {
  const sides = (box: FlatBox): FlatBox =>
    Float64Array.from(axes.flatMap((axis) => [box[2 * axis], box[2 * axis + 1]]));
  return {
    variables: Object.freeze(axes.map((axis) => variables[axis])),
    root: sides(root),
    inner: sides(inner),
    units: axes.map((axis) => units[axis]),
    resolution: axes.map((axis) => resolution[axis]),
  };
}

export function requireSameFrame(a: Frame, b: Frame): void {
  const parts = {
    variables: "variables",
    root: "root box",
    units: "units",
    resolution: "resolution",
  } as const;
  for (const [key, what] of Object.entries(parts) as [keyof Frame, string][]) {
    const [mine, theirs] = [a, b].map((frame) => Array.from<unknown, string>(frame[key], String));
    if (mine.length === theirs.length && mine.every((entry, k) => entry === theirs[k])) continue;
    throw new InvalidArgumentError(
      `expected the same ${what}, got ${listNames(mine)} and ${listNames(theirs)}`,
    );
  }
}

export function isInside(root: FlatBox, rows: ArrayLike<number>, offset = 0): boolean {
  for (let k = 0; k < root.length; k += 2) {
    const x = rows[offset + (k >> 1)];
    if (!(x >= root[k] && x <= root[k + 1])) return false;
  }
  return true;
}

/** Widths are a power of two times the step but for rounding, so 1.5 steps tells one step from two. */
export function isResolved(width: number, step: number): boolean {
  return width < 1.5 * step;
}

/** The midpoint of the first widest side, among those above their resolution that have a double inside. */
export function cutOf({ units, resolution }: Frame, box: FlatBox): Cut | undefined {
  let best: Cut | undefined;
  let widest = -1;
  for (let axis = 0; axis < units.length; axis++) {
    const lo = box[2 * axis];
    const hi = box[2 * axis + 1];
    // Half-widths, because a whole one may overflow.
    const size = hi - lo < Infinity ? (hi - lo) / units[axis] / 2 : (hi / 2 - lo / 2) / units[axis];
    if (size <= widest || isResolved(hi - lo, resolution[axis])) continue;
    const at = Number.isFinite(lo + hi) ? (lo + hi) / 2 : lo / 2 + hi / 2;
    if (at <= lo || at >= hi) continue;
    widest = size;
    best = { axis, at };
  }
  return best;
}

/** Visits the nodes of `other`, parents first, with their twins in `tree`. The visitor may split the twin. */
export function walkTogether(
  tree: BoxTree,
  other: BoxTree,
  visit: (mine: number, theirs: number) => void,
): void {
  const pending = [ROOT, ROOT];
  while (pending.length > 0) {
    const theirs = pending.pop() as number;
    const mine = pending.pop() as number;
    visit(mine, theirs);
    if (tree.isLeaf(mine) || other.isLeaf(theirs)) continue;
    pending.push(tree.right(mine), other.right(theirs), tree.left(mine), other.left(theirs));
  }
}

/** For `console.log`. */
export function describeFrame({ variables, root }: Frame): string {
  return listNames(variables.map((name, axis) => `${name} in [${root[2 * axis]}, ${root[2 * axis + 1]}]`));
}
