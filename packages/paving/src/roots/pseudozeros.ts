// A cover by squares of all the roots that a family of polynomials has, for intervals too wide for discs.
//
// A root x of any choice has |c(x)| ≤ Σ radiusₖ·|x|ᵏ, where c is the polynomial of the centres. And |c(x)| is the leading
// centre times the distances from x to the roots of c, which are enclosed. Squares where this fails are dropped. The
// choices on the way from c to any other have their roots in the cover too, so each connected piece of it holds as
// many roots of every choice as of c.

import { sumAbove } from "@tightbound/interval/internal";
import type { BallPolynomial } from "./balls.ts";
import { type Box, groupsOf, meet, sideOfDoubles } from "./boxes.ts";
import { leading } from "./gaussian.ts";
import type { Cluster } from "./inclusion.ts";
import { DOUBLE_RANGE } from "./nodes.ts";
import { ratio, scaled, stretched, type Wide, wide, ZERO } from "./wide.ts";
import type { Work } from "./work.ts";

/** A piece is refined until it has this many squares for each of its roots, or fewer for a high degree. */
const SQUARES_PER_ROOT = 1000;
const LEAST_SQUARES_PER_ROOT = 30;
/** About the most products of a square with a root at the last level. */
const LEVEL_WORK = 3_000_000;
/** Columns and rows stay whole numbers in doubles. */
const MAX_INDEX = 2 ** 51;

/** Squares of side 2^exponent, each given by the column and the row of its lower left corner. */
interface Piece {
  readonly exponent: number;
  readonly squares: readonly (readonly [number, number])[];
}

/** Whether the square may hold a root. Each distance is rounded a few times, which `sumAbove` covers. */
function mayHoldRoot(
  p: BallPolynomial,
  roots: readonly Cluster[],
  x: number,
  y: number,
  width: number,
): boolean {
  let least: Wide = leading(p.approximations);
  let product = 1;
  for (const { box, nodes } of roots) {
    const dx = Math.max(box.re.below - (x + width), x - box.re.above, 0);
    const dy = Math.max(box.im.below - (y + width), y - box.im.above, 0);
    const distance = Math.sqrt(dx * dx + dy * dy);
    if (!(distance > 1e-100)) return true;
    for (let k = 0; k < nodes.length; k++) {
      product *= distance;
      if (product > 1e-100 && product < 1e100) continue;
      least = stretched(least, product);
      product = 1;
    }
  }
  const farthest = wide(Math.max(-x, x + width), Math.max(-y, y + width));
  least = stretched(least, product);
  return least === ZERO || sumAbove(ratio(p.spreadAt(farthest), least)) >= 1;
}

/** Squares that share a corner are connected. */
function connectedPieces({ exponent, squares }: Piece): Piece[] {
  const unseen = new Set(squares.map(([x, y]) => `${x} ${y}`));
  const pieces: Piece[] = [];
  for (const first of squares) {
    if (!unseen.delete(`${first[0]} ${first[1]}`)) continue;
    const reached = [first];
    for (const [x, y] of reached)
      for (const column of [x - 1, x, x + 1])
        for (const row of [y - 1, y, y + 1])
          if (unseen.delete(`${column} ${row}`)) reached.push([column, row]);
    pieces.push({ exponent, squares: reached });
  }
  return pieces;
}

function hullOf({ exponent, squares }: Piece): Box {
  const [re, im] = [0, 1].map((axis) => {
    const least = squares.reduce((bound, square) => Math.min(bound, square[axis]), Infinity);
    const most = squares.reduce((bound, square) => Math.max(bound, square[axis]), -Infinity);
    return sideOfDoubles(scaled(least, exponent), scaled(most + 1, exponent));
  });
  return { re, im };
}

/** The clusters of all choices, from those of the centres. Undefined if the roots are beyond the range for doubles. */
export function* coverPseudozeros(p: BallPolynomial, roots: readonly Cluster[]): Work<Cluster[] | undefined> {
  const exponent = p.rootExponent;
  const isInRange = ({ box: { re, im } }: Cluster): boolean =>
    Math.max(-re.below, re.above, -im.below, im.above) < scaled(1, DOUBLE_RANGE);
  if (Math.abs(exponent) > DOUBLE_RANGE || !roots.every(isInRange)) return undefined;
  const perRoot = Math.max(LEAST_SQUARES_PER_ROOT, Math.min(SQUARES_PER_ROOT, LEVEL_WORK / p.degree ** 2));
  const open: Piece[] = [
    {
      exponent,
      squares: [
        [-1, -1],
        [-1, 0],
        [0, -1],
        [0, 0],
      ],
    },
  ];
  const finished: Cluster[] = [];
  for (let piece = open.pop(); piece !== undefined; piece = open.pop()) {
    const box = hullOf(piece);
    const count = roots.reduce((total, root) => total + (meet(root.box, box) ? root.nodes.length : 0), 0);
    // A piece without a root of the centres has none of any choice.
    if (count === 0) continue;
    const isFine =
      piece.exponent < -DOUBLE_RANGE || piece.squares.some(([x, y]) => Math.abs(x) + Math.abs(y) > MAX_INDEX);
    if (isFine || piece.squares.length >= perRoot * count) {
      finished.push({ box, nodes: [] });
      continue;
    }
    const width = scaled(1, piece.exponent - 1);
    const squares: [number, number][] = [];
    for (const [x, y] of piece.squares) {
      for (const column of [2 * x, 2 * x + 1])
        for (const row of [2 * y, 2 * y + 1])
          if (mayHoldRoot(p, roots, column * width, row * width, width)) squares.push([column, row]);
      yield;
    }
    open.push(...connectedPieces({ exponent: piece.exponent - 1, squares }));
  }
  // Each box of the centres' roots joins the pieces that it meets, and brings its count.
  return groupsOf([...finished, ...roots], ({ box }) => box)
    .map(({ box, members }) => ({ box, nodes: members.flatMap(({ nodes }) => nodes) }))
    .filter(({ nodes }) => nodes.length > 0);
}
