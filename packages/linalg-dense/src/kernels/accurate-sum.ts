import {
  gamma,
  LEAST_EXACT_PRODUCT,
  LEAST_SUBNORMAL,
  productAbove,
  SPLITTER,
  shortSumAbove,
  sumError,
  UNIT_ROUNDOFF,
} from "@tightbound/interval/internal";
import type { Ball } from "./ball.ts";
import { copyPlane, type Plane, transposed, zerosLike } from "./plane.ts";

/** A matrix known more finely than one double an entry allows: it is `head` plus a member of `tail`. */
export interface Fine {
  readonly head: Plane;
  /** Absent if `head` is exact. */
  readonly tail?: Ball | undefined;
}

function highHalf(x: number): number {
  const scaled = SPLITTER * x;
  return scaled - (scaled - x);
}

/**
 * A running sum of matrices and of their products, in three times the precision of doubles, with an error bound.
 * The exact sum is within `error` of first + second + third. An overflow leaves ∞ or NaN in the entry.
 */
export class AccurateSum {
  readonly #first: Plane;
  readonly #second: Float64Array;
  readonly #third: Float64Array;
  readonly #error: Float64Array;

  constructor(start: Plane) {
    this.#first = copyPlane(start);
    this.#second = new Float64Array(start.data.length);
    this.#third = new Float64Array(start.data.length);
    this.#error = new Float64Array(start.data.length);
  }

  /** Adds x. Only the addition to the third part rounds. */
  add({ data }: Plane): this {
    for (let at = 0; at < data.length; at++) {
      const first = this.#first.data[at] + data[at];
      const carried = sumError(this.#first.data[at], data[at], first);
      const second = this.#second[at] + carried;
      const third = this.#third[at] + sumError(this.#second[at], carried, second);
      this.#store(at, first, second, third, productAbove(Math.abs(third), UNIT_ROUNDOFF));
    }
    return this;
  }

  /**
   * Adds a·b (Ogita, Rump and Oishi, 2005).
   *
   * A term is exactly its rounded value plus Dekker's error term, and exact steps pass what the first two parts
   * cannot hold down to the third. There each piece meets at most k + 1 roundings, which err by at most γₖ₊₁ times
   * the sum of the pieces' sizes, and that is at most 1 + 2γₖ₊₁ times its computed value.
   * Below 10⁻²⁷⁰ Dekker's term may underflow, so there the whole rounding error of the term,
   * at most u·|term| + η, goes into the bound instead.
   */
  addProduct(a: Plane, b: Plane): this {
    const depth = a.columns;
    const [left, right] = [a.data, b.columns === 1 ? b.data : transposed(b).data];
    for (let i = 0, at = 0; i < a.rows; i++) {
      for (let j = 0; j < b.columns; j++, at++) {
        let first = this.#first.data[at];
        let second = this.#second[at];
        let third = this.#third[at];
        let size = Math.abs(third);
        let underflow = 0;
        for (let k = 0; k < depth; k++) {
          const x = left[i * depth + k];
          const y = right[j * depth + k];
          const term = x * y;
          let low = 0;
          if (Math.abs(term) < LEAST_EXACT_PRODUCT) {
            if (x === 0 || y === 0) continue;
            underflow = shortSumAbove(
              underflow + productAbove(Math.abs(term), UNIT_ROUNDOFF) + LEAST_SUBNORMAL,
            );
          } else {
            const xHigh = highHalf(x);
            const yHigh = highHalf(y);
            low =
              xHigh * yHigh - term + xHigh * (y - yHigh) + (x - xHigh) * yHigh + (x - xHigh) * (y - yHigh);
          }
          const nextFirst = first + term;
          const carried = sumError(first, term, nextFirst);
          const both = carried + low;
          const nextSecond = second + both;
          const lostInBoth = sumError(carried, low, both);
          const lostInSecond = sumError(second, both, nextSecond);
          first = nextFirst;
          second = nextSecond;
          third += lostInBoth + lostInSecond;
          size += Math.abs(lostInBoth) + Math.abs(lostInSecond);
        }
        const rounding = productAbove(
          productAbove(size, gamma(depth + 1)),
          shortSumAbove(1 + 2 * gamma(depth + 1)),
        );
        this.#store(at, first, second, third, shortSumAbove(rounding + underflow));
      }
    }
    return this;
  }

  /** Stores the parts, rearranged exactly so that they descend in size even after cancellation. */
  #store(at: number, first: number, second: number, third: number, error: number): void {
    const upper = first + second;
    const upperRest = sumError(first, second, upper);
    const lower = upperRest + third;
    const head = upper + lower;
    this.#first.data[at] = head;
    this.#second[at] = sumError(upper, lower, head);
    this.#third[at] = sumError(upperRest, third, lower);
    this.#error[at] = shortSumAbove(this.#error[at] + error);
  }

  /** An enclosure of the sum so far. */
  enclose(): { head: Plane; tail: Ball } {
    const head = copyPlane(this.#first);
    const rad = zerosLike(head);
    for (let at = 0; at < rad.data.length; at++)
      rad.data[at] = shortSumAbove(Math.abs(this.#third[at]) + this.#error[at]);
    return { head, tail: { mid: { ...head, data: this.#second.slice() }, rad } };
  }
}
