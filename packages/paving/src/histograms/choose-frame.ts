// The root box, units and resolution that suit some data.

import { type Interval, InvalidArgumentError, interval, nextDown, nextUp } from "@tightbound/interval";
import { requireRecord } from "@tightbound/interval/internal";
import { type BoxLike, readBox } from "../boxes/box.ts";
import { type ColumnProfile, profileColumn } from "./column-profile.ts";
import { byName, type Frame, type FrameOptions, makeFrame } from "./tree/frame.ts";

/** How `histogram` chooses its root box. */
export interface ChooseFrameOptions extends FrameOptions {
  /** The root box, or by name some of its sides. The others are chosen to hold every finite point. */
  readonly box?: BoxLike;
}

interface Side {
  readonly range: Interval;
  readonly radius: number;
  readonly resolution: number;
}

/** Spreads within this factor of each other are taken to be in the same unit. */
const COMPARABLE = 3;
/** With more steps than this in a column's radius, bins hold so many that one more does not show. */
const FINE_GRID = 1000;

/** A side of 2ᵏ steps whose cuts all fall between the grid's points, so that no bin gets an extra one. */
function alignedRange({ min, max, radius, grid }: ColumnProfile): Interval | undefined {
  if (!grid || radius > FINE_GRID * grid.step) return undefined;
  const { origin, step } = grid;
  const lo = origin + (Math.round((min - origin) / step) - 0.5) * step;
  let width = step;
  while (lo + width <= max) width *= 2;
  const isSound = lo <= min && width / step < 1e12 && Number.isFinite(lo + width);
  return isSound ? interval(lo, lo + width) : undefined;
}

function sideOf(name: string, profile: ColumnProfile): Side {
  const { min, max, radius, resolution } = profile;
  if (min > max)
    throw new InvalidArgumentError(`expected a finite value or a range for ${name}, got neither`);
  if (min < max) return { range: alignedRange(profile) ?? interval(min, max), radius, resolution };
  // A constant gets a side of width 1, which leaves heights as they would be without it, and is never cut.
  const lo = Math.max(Math.min(min - 0.5, nextDown(min)), -Number.MAX_VALUE);
  const hi = Math.min(Math.max(min + 0.5, nextUp(min)), Number.MAX_VALUE);
  return { range: interval(lo, hi), radius: 0, resolution: hi - lo };
}

/** The power of two at or below x. Dividing by one is exact, so scaling makes and breaks no ties. */
function powerOfTwoBelow(x: number): number {
  let power = 1;
  while (power > x) power /= 2;
  while (2 * power <= x) power *= 2;
  return power;
}

function unitsOf(sides: readonly Side[]): number[] {
  const radii = Float64Array.from(sides, ({ radius }) => radius).sort();
  const isComparable = radii.every(
    (radius) => radius === 0 || COMPARABLE * radius >= radii[radii.length - 1],
  );
  return sides.map(({ radius }) => (isComparable || radius === 0 ? 1 : powerOfTwoBelow(radius)));
}

/** A given side owes nothing to the data, so that histograms of separate files over one box share a frame. */
export function chooseFrame(
  variables: readonly string[],
  rows: Float64Array,
  options: ChooseFrameOptions,
): Frame {
  const { box, units = {}, resolution = {} } = options;
  const given = new Map<string, Side>();
  const isNamed = Object.getPrototypeOf(box ?? {}) === Object.prototype;
  if (box !== undefined && !(isNamed && Object.keys(box).length === 0)) {
    const { variables: names, bounds } = readBox(box, isNamed ? undefined : variables);
    for (const [axis, name] of names.entries()) {
      const range = interval(bounds[2 * axis], bounds[2 * axis + 1]);
      given.set(name, {
        range,
        radius: Math.min(range.hi / 2 - range.lo / 2, Number.MAX_VALUE),
        resolution: 0,
      });
    }
  }
  const sides = variables.map(
    (name, axis) => given.get(name) ?? sideOf(name, profileColumn(rows, variables.length, axis)),
  );
  const named = [...variables.map((name, axis) => [name, sides[axis]] as const), ...given];
  const steps = sides.map((side) => side.resolution);
  return makeFrame(
    Object.fromEntries(named.map(([name, side]) => [name, side.range])),
    {
      units: { ...byName(variables, unitsOf(sides)), ...requireRecord("units", units) },
      resolution: { ...byName(variables, steps), ...requireRecord("resolution", resolution) },
    },
    variables,
  );
}
