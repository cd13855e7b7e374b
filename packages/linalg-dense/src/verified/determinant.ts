import {
  add,
  addUp,
  divUp,
  ENTIRE,
  type Interval,
  intersection,
  interval,
  mag,
  mul,
  mulUp,
  sqrtUp,
  sub,
  subDown,
} from "@tightbound/interval";
import {
  type ComplexInterval,
  complexInterval,
  div as divComplex,
  exp as expComplex,
  mul as mulComplex,
} from "@tightbound/interval/complex";
import type { ElementIn, MatrixLike } from "../arrays/input.ts";
import type { EnclosureOf, Scalar } from "../elements/kinds.ts";
import { factorLU, rowOrder, swapSign } from "../factor/lu.ts";
import { entrySizes, thoroughScaling } from "../factor/scaling.ts";
import { solveTriangular, UNIT_LOWER } from "../factor/triangular.ts";
import { ballOf, boundsOf } from "../kernels/ball.ts";
import { type Bounds, intervalAt, pointBounds } from "../kernels/bounds.ts";
import { boundsPartsOf, toSquare } from "../kernels/operands.ts";
import { entryOf, isFinitePlane, mapParts, type Parts, type Plane, transposed } from "../kernels/plane.ts";
import { normalisingExponent } from "../kernels/powers-of-two.ts";
import { realForm, stacked } from "../kernels/real-form.ts";
import { indexIn, Workspace } from "../kernels/workspace.ts";
import type { Row } from "../storage/lists.ts";
import { invertUpper } from "./approximate.ts";
import { distanceFromIdentity } from "./contraction.ts";
import { eliminate } from "./elimination.ts";
import { coarse, fineOf, fineProduct, transposedFine } from "./fine.ts";
import { notFinite, type Verified } from "./result.ts";
import { memberSizes, scaleBounds, scaledNumber } from "./scaled-bounds.ts";

/** value·2^exponent. */
interface Scaled {
  readonly value: ComplexInterval;
  readonly exponent: number;
}

/** Past this order, interval elimination is slow and rarely narrows anything. */
const LARGEST_ELIMINATION = 40;

function unscaled({ value, exponent }: Scaled): ComplexInterval {
  const [re, im] = [value.re, value.im].map(({ lo, hi }) =>
    interval(scaledNumber(lo, exponent)[0], scaledNumber(hi, exponent)[1]),
  );
  return complexInterval(re, im);
}

/** Multiplying in pairs keeps the number of times that a complex rectangle is turned, and so widened, logarithmic. */
function productOf(factors: readonly ComplexInterval[]): Scaled {
  let [value, exponent] = [factors[0] ?? complexInterval(1, 0), 0];
  if (factors.length > 1) {
    const half = factors.length >> 1;
    const [left, right] = [productOf(factors.slice(0, half)), productOf(factors.slice(half))];
    [value, exponent] = [mulComplex(left.value, right.value), left.exponent + right.exponent];
  }
  const size = Math.max(mag(value.re), mag(value.im));
  const shift = size < Infinity ? normalisingExponent(size) : 0;
  return { value: unscaled({ value, exponent: shift }), exponent: exponent - shift };
}

function squaresUp(entries: Iterable<number>): number {
  let sum = 0;
  for (const entry of entries) sum = addUp(sum, mulUp(entry, entry));
  return sum;
}

/** |det A| is at most the product of the lengths of the columns (Hadamard). */
function byHadamard(a: Parts<Bounds>): Scaled {
  const { rows, columns, data } = transposed(memberSizes(stacked(a)));
  const lengths = Array.from({ length: rows }, (_, j) =>
    sqrtUp(squaresUp(data.subarray(j * columns, (j + 1) * columns))),
  );
  const { value, exponent } = productOf(lengths.map((length) => complexInterval(interval(0, length), 0)));
  const side = interval(-value.re.hi, value.re.hi);
  return { value: complexInterval(side, side), exponent };
}

/** The product of the pivots and of the determinant of what is left, which is bounded by the product of its row sums. */
function byElimination(a: Bounds): Scaled {
  const { entries, pivots, sign } = eliminate(a);
  const factors = entries.map((row, i): Interval => {
    if (i < pivots || pivots === row.length - 1) return row[i];
    return row.slice(pivots).reduce((sum, entry) => add(sum, mul(entry, interval(-1, 1))), interval(0));
  });
  return productOf([sign, ...factors].map((factor) => complexInterval(factor, 0)));
}

/** X near L⁻¹·P and Y near U⁻¹. Substitution leaves the zeros and ones of the identity exact, so det X = sign. */
function invertedFactors(a: Parts): { x: Parts; y: Parts; sign: number } {
  const shape = [a.re.rows, a.re.rows] as const;
  const space = new Workspace(a.im !== undefined, [shape, shape, shape]);
  const [lu, x, y] = space.blocks;
  space.load(lu, a);
  const swaps = factorLU(space, lu);
  for (const [i, j] of rowOrder(swaps, lu.rows).entries()) space.set(indexIn(x, i, j), 1, 0);
  solveTriangular(space, lu, x, UNIT_LOWER);
  return { x: space.read(x), y: invertUpper(space, lu, y), sign: swapSign(swaps) };
}

/**
 * X·A·Y = I + E for triangular X and Y, so det A = ± det(I + E) / ΠYᵢᵢ. If f = ‖E‖_F < 1, then
 * log det(I + E) = tr E − tr E²/2 + …, where |tr Eᵏ| ≤ fᵏ for k ≥ 2; the terms after the first add up to at most f² / (2 − 2f).
 */
function byPreconditioning(a: Parts<Bounds>): Scaled | undefined {
  const order = a.re.lo.rows;
  const { x, y, sign } = invertedFactors(mapParts(a, (part) => ballOf(part).mid));
  const [left, right] = [x, y].map((parts): Plane => realForm(mapParts(parts, pointBounds)).lo);
  if (!isFinitePlane(left) || !isFinitePlane(right)) return undefined;
  // The transpose of I + E in real form. Its first `order` rows hold the real and imaginary parts side by side.
  const product = coarse(
    fineProduct(transposed(right), transposedFine(fineProduct(left, fineOf(realForm(a))))),
  );
  const squaredNorm = squaresUp(distanceFromIdentity(product).data.subarray(0, order * left.columns));
  if (!(squaredNorm < 0.99)) return undefined;
  const rest = divUp(squaredNorm, 2 * subDown(1, sqrtUp(squaredNorm)));
  const bounds = boundsOf(product);
  let [re, im] = [interval(-rest, rest), a.im ? interval(-rest, rest) : interval(0)];
  for (let i = 0; i < order; i++) {
    re = add(re, sub(intervalAt(bounds, i, i), 1));
    if (a.im) im = add(im, intervalAt(bounds, i, order + i));
  }
  const diagonal = Array.from({ length: order }, (_, i) =>
    complexInterval(entryOf(y.re, i, i), y.im ? entryOf(y.im, i, i) : 0),
  );
  const divisor = productOf([complexInterval(sign, 0), ...diagonal]);
  return {
    value: divComplex(expComplex(complexInterval(re, im)), divisor.value),
    exponent: -divisor.exponent,
  };
}

/** Encloses the determinant of every matrix in a. If a may be singular, the enclosure contains zero. */
export function verifiedDeterminant<T extends Scalar = Scalar, P extends Row = never>(
  a: MatrixLike<T, P>,
): Verified<{ determinant: EnclosureOf<ElementIn<P, T>> }> {
  a = toSquare("verifiedDeterminant", a);
  const parts = boundsPartsOf(a);
  const failure = notFinite(parts);
  if (failure) return failure;
  const scaling = thoroughScaling(entrySizes(mapParts(parts, memberSizes)));
  const shift = [...scaling.rows, ...scaling.columns].reduce((sum, exponent) => sum + exponent, 0);
  const scaled = mapParts(parts, (part) => scaleBounds(part, scaling));
  const enclosures = [byHadamard(scaled), byPreconditioning(scaled)];
  if (!parts.im && a.rows <= LARGEST_ELIMINATION) enclosures.push(byElimination(scaled.re));
  let [re, im] = [ENTIRE, ENTIRE];
  for (const enclosure of enclosures) {
    if (!enclosure) continue;
    const value = unscaled({ value: enclosure.value, exponent: enclosure.exponent - shift });
    [re, im] = [intersection(re, value.re), intersection(im, value.im)];
  }
  return { verified: true, determinant: (parts.im ? complexInterval(re, im) : re) as never };
}
