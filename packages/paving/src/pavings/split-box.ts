import { InvalidArgumentError, LimitError } from "@tightbound/interval";
import { type Box, type BoxLike, readBox, toBox } from "../boxes/box.ts";

const MAX_PIECES = 1_000_000;

/** Edges from lo to hi that never decrease, so that the pieces tile the side whatever the rounding. */
function edgesOf(lo: number, hi: number, parts: number): number[] {
  const edges = [lo];
  for (let k = 1; k < parts; k++) {
    const offset = ((hi - lo) * k) / parts;
    const edge = Number.isFinite(offset) ? lo + offset : lo * (1 - k / parts) + hi * (k / parts);
    if (edge > (edges.at(-1) as number) && edge < hi) edges.push(edge);
  }
  return [...edges, hi];
}

/**
 * Cuts a box into a grid of equal pieces, up to rounding, which cover it exactly. `parts` is the number for every
 * side, or for the sides that it names. A side with too few doubles gives fewer. The last variable runs fastest.
 *
 * @throws {LimitError} beyond a million pieces.
 */
export function splitBox(box: BoxLike, parts: number | Readonly<Record<string, number>>): Box[] {
  const { variables, bounds } = readBox(box);
  const named = typeof parts === "object" && parts !== null ? new Map(Object.entries(parts)) : undefined;
  for (const name of named?.keys() ?? []) {
    if (!variables.includes(name)) throw new InvalidArgumentError(`the box has no variable ${name} to split`);
  }
  let total = 1;
  const edges = variables.map((name, axis) => {
    const count = named === undefined ? (parts as number) : (named.get(name) ?? 1);
    const [lo, hi] = bounds.subarray(2 * axis);
    if (!Number.isInteger(count) || count < 1) {
      throw new InvalidArgumentError(`expected a positive whole number of parts for ${name}, got ${count}`);
    }
    if (count > 1 && (lo === -Infinity || hi === Infinity)) {
      throw new InvalidArgumentError(`${name} is unbounded, so it has no equal parts`);
    }
    if (total * count > MAX_PIECES) throw new LimitError(`a box is split into at most ${MAX_PIECES} pieces`);
    const side = edgesOf(lo, hi, count);
    total *= side.length - 1;
    return side;
  });
  return Array.from({ length: total }, (_, index) => {
    for (let axis = variables.length - 1, rest = index; axis >= 0; axis--) {
      const count = edges[axis].length - 1;
      bounds[2 * axis] = edges[axis][rest % count];
      bounds[2 * axis + 1] = edges[axis][(rest % count) + 1];
      rest = Math.floor(rest / count);
    }
    return toBox(variables, bounds);
  });
}
