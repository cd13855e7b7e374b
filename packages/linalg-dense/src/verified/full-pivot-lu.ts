import {
  and,
  type Interval,
  InvalidArgumentError,
  interval,
  neg,
  type Truth,
  toInterval,
} from "@tightbound/interval";
import type { Dense } from "../arrays/dense.ts";
import { type MatrixLike, toMatrix } from "../arrays/input.ts";
import type { Matrix } from "../arrays/matrix.ts";
import type { RealEntryLike } from "../elements/kinds.ts";
import { type Bounds, intervalAt, tabulateBounds } from "../kernels/bounds.ts";
import { boundsPartsOf, intervalResult, requireReal } from "../kernels/operands.ts";
import { placeOf, requireConvertible } from "../storage/copy.ts";
import type { Row } from "../storage/lists.ts";
import { type Elimination, eliminate, substituteBack } from "./elimination.ts";

/** What elimination proves about every member A of an interval matrix. */
export interface FullPivotLU {
  /** Unit lower triangular. Some member of `lower` times some member of `upper` is A, permuted. */
  lower: Matrix<Interval>;
  /** Triangular as far as `rank.lo`; past that it holds what could not be eliminated. */
  upper: Matrix<Interval>;
  /** Entry (i, j) of the product is entry (`rowPermutation[i]`, `columnPermutation[j]`) of A. */
  rowPermutation: number[];
  columnPermutation: number[];
  /** Contains the rank of A. */
  rank: Interval;
  /** Has a member whose columns span a space that contains the kernel of A, and is the kernel if A has rank `rank.lo`. */
  kernel: Matrix<Interval>;
  /** `rank.lo` columns of the matrix. They are independent in A, and span its image if A has that rank. */
  image: Matrix<Interval>;
  /** True if it holds for every A, and false if it holds for none. */
  injective: Truth;
  surjective: Truth;
  invertible: Truth;
}

/** A matrix of real numbers or intervals, or a plain array of its rows. */
export type RealMatrix = MatrixLike<number | Interval, Row<RealEntryLike>>;

/** The bounds of an operand with real elements, which may be unbounded. */
export function realBoundsOf(operation: string, a: Dense): Bounds {
  requireReal(operation, a);
  requireConvertible(a, "interval");
  return boundsPartsOf(a).re;
}

/** The rank of what is left is at most its number of nonzero rows, and of nonzero columns. */
function greatestRank({ entries, pivots }: Elimination): number {
  const [rows, columns] = [new Set<number>(), new Set<number>()];
  for (let i = pivots; i < entries.length; i++) {
    for (let j = pivots; j < entries[i].length; j++) {
      if (entries[i][j].lo === 0 && entries[i][j].hi === 0) continue;
      rows.add(i);
      columns.add(j);
    }
  }
  return pivots + Math.min(rows.size, columns.size);
}

function matrixOf(
  rows: number,
  columns: number,
  entry: (i: number, j: number) => Interval | number,
): Matrix<Interval> {
  return intervalResult<Interval, "matrix">(
    { re: tabulateBounds(rows, columns, (i, j) => toInterval(entry(i, j))) },
    "matrix",
  );
}

/** Interval LU with full pivoting, for any shape, and what it proves about rank, kernel and image. */
export function fullPivotLU(a: RealMatrix): FullPivotLU {
  a = toMatrix("fullPivotLU", a);
  const bounds = realBoundsOf("fullPivotLU", a);
  const { rows, columns } = a;
  const empty = bounds.lo.data.findIndex(Number.isNaN);
  if (empty >= 0) {
    throw new InvalidArgumentError(
      `fullPivotLU: ${placeOf(a, Math.floor(empty / columns), empty % columns)} is empty`,
    );
  }
  const elimination = eliminate(bounds);
  const { entries, rowOrder, columnOrder, pivots } = elimination;
  const rank = interval(pivots, greatestRank(elimination));
  const hasRank = (full: number): Truth => rank.lo === full || (rank.hi < full ? false : "unknown");
  const basis = columnOrder.slice(pivots).map((free, k) => {
    const vector = substituteBack(elimination, pivots + k).map(neg);
    vector[free] = interval(1);
    return vector;
  });
  // What is left must fit in `upper`, so a tall matrix that was not finished needs all its rows there.
  const inner = rank.lo === rank.hi ? Math.min(rows, columns) : rows;
  return {
    lower: matrixOf(rows, inner, (i, j) => (j < Math.min(i, pivots) ? entries[i][j] : +(i === j))),
    upper: matrixOf(inner, columns, (i, j) => (j < Math.min(i, pivots) ? 0 : entries[i][j])),
    rowPermutation: rowOrder,
    columnPermutation: columnOrder,
    rank,
    kernel: matrixOf(columns, basis.length, (i, j) => basis[j][i]),
    image: matrixOf(rows, pivots, (i, j) => intervalAt(bounds, i, columnOrder[j])),
    injective: hasRank(columns),
    surjective: hasRank(rows),
    invertible: and(hasRank(columns), hasRank(rows)),
  };
}
