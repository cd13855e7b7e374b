// Boxes that cover the graph of a function. Each is an enclosure over a whole stretch of x, so nothing lies
// between them; the refinement only decides how thin they are.

import type { Formula, InspectedColumn } from "@tightbound/expr-compiler";
import type { Bounds } from "./model/domain.ts";

/** A column that may hold a pole or a jump is halved this often around it. */
const MAX_BREAK_DEPTH = 24;
const MAX_CELLS = 200_000;

/** A formula as a function of one of its variables. */
export interface Graph {
  readonly formula: Formula;
  readonly axis: string;
  readonly parameters: Readonly<Record<string, string>>;
}

export interface Rectangle {
  readonly x: Bounds;
  readonly y: Bounds;
}

/** Every point of the graph lies in one of these boxes. */
export interface GraphCover {
  /** The function is continuous on each, and the box is within the slack of its values. */
  readonly sharp: Rectangle[];
  /** It is continuous, but the box may be much taller than the graph. */
  readonly loose: Rectangle[];
  /** It may have a pole, a jump or a gap there. */
  readonly breaks: Rectangle[];
}

/** A stretch on which the function is proved continuous. It therefore takes all values between two that it takes. */
interface Piece {
  readonly x: Bounds;
  /** The hull of its values at single points, and of the enclosures of its finished cells. */
  readonly seen: { lo: number; hi: number };
  readonly y: { lo: number; hi: number };
  isLoose: boolean;
}

interface Cell extends Bounds {
  readonly piece?: Piece;
}

function widen(hull: { lo: number; hi: number }, lo: number, hi: number): void {
  if (lo < hull.lo) hull.lo = lo;
  if (hi > hull.hi) hull.hi = hi;
}

function inspect({ formula, axis, parameters }: Graph, cells: readonly Bounds[]): InspectedColumn {
  const column = {
    lo: Float64Array.from(cells, ({ lo }) => lo),
    hi: Float64Array.from(cells, ({ hi }) => hi),
  };
  return formula.inspectMany({ ...parameters, [axis]: column }, { rows: cells.length });
}

/** Covers the graph between ascending `edges`. `slack` says how far a sharp box may reach past a value. */
export function coverGraph(graph: Graph, edges: ArrayLike<number>, slack: (y: number) => number): GraphCover {
  const pieces: Piece[] = [];
  const breaks: Rectangle[] = [];
  let cells: Cell[] = Array.from({ length: edges.length - 1 }, (_, at) => ({
    lo: edges[at],
    hi: edges[at + 1],
  }));
  for (let depth = 0, spent = 0; cells.length > 0; depth++) {
    spent += cells.length;
    const canAffordMore = spent + 2 * cells.length <= MAX_CELLS;
    const whole = inspect(graph, cells);
    const ends = inspect(
      graph,
      cells.flatMap(({ lo, hi }) => [
        { lo, hi: lo },
        { lo: hi, hi },
      ]),
    );
    const halves: Cell[] = [];
    for (const [at, { lo, hi, piece: inherited }] of cells.entries()) {
      const y = { lo: whole.lo[at], hi: whole.hi[at] };
      if (Number.isNaN(y.lo)) continue;
      let piece = inherited;
      if (!piece && whole.continuous[at]) {
        const empty = { lo: Infinity, hi: -Infinity };
        piece = { x: { lo, hi }, seen: { ...empty }, y: empty, isLoose: false };
        pieces.push(piece);
      }
      let isSharp = false;
      if (piece) {
        const { seen } = piece;
        for (const end of [2 * at, 2 * at + 1]) widen(seen, ends.lo[end], ends.hi[end]);
        isSharp = y.lo >= seen.lo - slack(seen.lo) && y.hi <= seen.hi + slack(seen.hi);
      }
      const middle = lo / 2 + hi / 2;
      if (!isSharp && canAffordMore && lo < middle && middle < hi && (piece || depth < MAX_BREAK_DEPTH))
        halves.push({ lo, hi: middle, piece }, { lo: middle, hi, piece });
      else if (piece) {
        widen(piece.y, y.lo, y.hi);
        piece.isLoose ||= !isSharp;
      } else breaks.push({ x: { lo, hi }, y });
    }
    cells = halves;
  }
  return {
    sharp: pieces.filter(({ isLoose }) => !isLoose),
    loose: pieces.filter(({ isLoose }) => isLoose),
    breaks,
  };
}
