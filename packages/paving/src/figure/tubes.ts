// Tubes come from a package that builds on this one, so they are known by their shape.

import { refuse } from "@tightbound/interval/internal";
import type { Style } from "./scene.ts";

interface Bounds {
  readonly lo: ArrayLike<number>;
  readonly hi: ArrayLike<number>;
}

/** Bounds on named signals between each time and the next. */
export interface DrawableTube {
  readonly times: ArrayLike<number>;
  readonly names: readonly string[];
  readonly tracks: readonly { readonly slices: Bounds }[];
}

/** How a tube is drawn, and which of its signals. */
export interface TubeStyle extends Style {
  /** One name to draw against time, or two for a phase portrait. Default: the first against time. */
  readonly variables?: readonly string[];
}

/** The slices of the chosen signals. A run that proved no step has none. */
export function readTube(
  given: DrawableTube | { readonly tube: DrawableTube | undefined },
  { variables }: TubeStyle,
): { times: ArrayLike<number>; signals: Bounds[] } {
  const isRun = typeof given === "object" && given !== null && "tube" in given;
  const tube = isRun ? given.tube : given;
  if (isRun && tube === undefined) return { times: [], signals: [{ lo: [], hi: [] }] };
  if (!Array.isArray(tube?.tracks))
    return refuse("tube", "a tube, or the result of a verified integration", given);
  const chosen = Array.isArray(variables) ? variables.map((name) => tube.names.indexOf(name)) : [0];
  if (chosen.includes(-1) || ![1, 2].includes(chosen.length) || typeof variables === "string")
    refuse("variables", `a list of one or two of ${tube.names.join(", ")}`, variables);
  return { times: tube.times, signals: chosen.map((at) => tube.tracks[at].slices) };
}

/** Each entry twice, for both ends of its slice. A line through the gates would cut corners off the tube. */
export function stairs(bounds: ArrayLike<number>): Float64Array {
  return Float64Array.from({ length: 2 * bounds.length }, (_, at) => bounds[at >> 1]);
}
