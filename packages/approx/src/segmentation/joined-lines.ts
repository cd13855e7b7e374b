// The fewest joined straight lines through gates, with their corners anywhere, in linear time.
//
// The lines through a run of gates are bounded by the steepest and the flattest. When a gate lies above even the
// steepest, that line is kept, and the next must cross it from below, after the gate top that it last touched.
// Before the crossing the new line is under the old, and after it above, so from that top up to the failed gate
// only the tops bind it. Likewise downward. (The window method of Suri, and of Imai and Iri, for gates.)

import type { Gates } from "./exchange.ts";
import type { Pieces } from "./greedy-pieces.ts";

interface Line {
  readonly x: number;
  readonly y: number;
  readonly slope: number;
}

function heightAt(line: Line, x: number): number {
  return line.y + line.slope * (x - line.x);
}

/** The tops (`sign` 1) or the bottoms (−1) of a run of gates. */
class Rail {
  /** The line that reaches furthest to this side after the run, and the last gate at which it touches this rail. */
  extreme?: Line;
  touch = 0;
  readonly #gates: Gates;
  readonly #sign: number;
  /** The convex hull of the rail, from `#head` on; earlier corners can bind no line again. */
  readonly #hull: number[] = [];
  #head = 0;

  constructor(gates: Gates, sign: number) {
    this.#gates = gates;
    this.#sign = sign;
  }

  height(at: number): number {
    return this.#gates.centre[at] + this.#sign * this.#gates.slack[at];
  }

  /** Whether the gate lies beyond every line of the run, on this side. */
  misses(at: number): boolean {
    const { x, centre, slack } = this.#gates;
    return (
      this.extreme !== undefined && this.#sign * (centre[at] - heightAt(this.extreme, x[at])) > slack[at]
    );
  }

  /** Turns the extreme line about the opposite rail until it no longer passes outside this gate. */
  restrict(at: number, opposite: Rail): void {
    const [x, y, hull] = [this.#gates.x[at], this.height(at), opposite.#hull];
    if (hull.length === 0 || (this.extreme && this.#sign * (heightAt(this.extreme, x) - y) <= 0)) return;
    const slopeFrom = (k: number): number => opposite.#slope(hull[k], x, y);
    while (
      opposite.#head + 1 < hull.length &&
      this.#sign * (slopeFrom(opposite.#head + 1) - slopeFrom(opposite.#head)) <= 0
    ) {
      opposite.#head++;
    }
    this.extreme = { x, y, slope: slopeFrom(opposite.#head) };
    this.touch = at;
  }

  add(at: number): void {
    const [x, y, hull] = [this.#gates.x[at], this.height(at), this.#hull];
    while (
      hull.length - this.#head >= 2 &&
      this.#sign * (this.#slope(hull[hull.length - 1], x, y) - this.#slope(hull[hull.length - 2], x, y)) <= 0
    ) {
      hull.pop();
    }
    hull.push(at);
  }

  #slope(from: number, x: number, y: number): number {
    return (y - this.height(from)) / (x - this.#gates.x[from]);
  }
}

/** A line of the last run: midway between the extremes, or the only one if the run has a single whole gate. */
function centralLine(rails: readonly Rail[], x: number): Line {
  const lines = rails.flatMap(({ extreme }) => extreme ?? []);
  const mean = (of: (line: Line) => number): number =>
    lines.reduce((sum, line) => sum + of(line) / lines.length, 0);
  return { x, y: mean((line) => heightAt(line, x)), slope: mean((line) => line.slope) };
}

export function joinedLines(gates: Gates): Pieces {
  const { x } = gates;
  const end = x[x.length - 1];
  const newRails = (): Rail[] => [new Rail(gates, 1), new Rail(gates, -1)];
  const lines: Line[] = [];
  const windows: [number, number][] = [];
  let rails = newRails();
  for (let at = 0; at < x.length; at++) {
    const side = rails.findIndex((rail) => rail.misses(at));
    if (side >= 0) {
      const { extreme, touch } = rails[side];
      lines.push(extreme as Line);
      windows.push([x[touch], x[at]]);
      rails = newRails();
      for (let earlier = touch; earlier < at; earlier++) rails[side].add(earlier);
    }
    rails[0].restrict(at, rails[1]);
    rails[1].restrict(at, rails[0]);
    for (const rail of rails) rail.add(at);
  }
  lines.push(centralLine(rails, end));

  const [breaks, coefficients]: number[][] = [[x[0]], []];
  for (const [at, line] of lines.entries()) {
    const [start, next] = [breaks[breaks.length - 1], lines[at + 1]];
    let corner = end;
    if (next) {
      const [from, to] = windows[at];
      const distance = (heightAt(line, from) - heightAt(next, from)) / (next.slope - line.slope);
      corner = distance > 0 ? Math.min(from + distance, to) : from;
    }
    if (corner <= start) continue;
    breaks.push(corner);
    coefficients.push(heightAt(line, start), line.slope);
  }
  return { breaks, coefficients, jump: 0 };
}
