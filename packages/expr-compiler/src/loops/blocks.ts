// The terms of a long sum or product in doubles, as batches in which the index is a column.

import { addDown, EMPTY, type Interval, interval, numsToInterval } from "@tightbound/interval";
import { sumError } from "@tightbound/interval/internal";
import { interpreterRunner } from "../interpreter/batch.ts";
import { doubleArithmetic } from "../operations/doubles.ts";
import { Doubt } from "../operations/opcodes.ts";
import { simdRunner } from "../simd/index.ts";
import type { BatchRunner } from "../tape/batch.ts";
import type { Tape } from "../tape/tape.ts";
import { fold, type Ring } from "./fold.ts";

const BLOCK_ROWS = 4096;

const FLOATS: Ring<number> = { add: (a, b) => a + b, mul: (a, b) => a * b };

/**
 * A running sum whose rounding errors are kept. With an `add` that rounds down, head + tail never exceeds the exact
 * sum: TwoSum's error is exact, and where it overflows, the head is rounded down instead.
 */
class CompensatedSum {
  private head = 0;
  private tail = 0;
  private readonly add: (a: number, b: number) => number;

  constructor(add: (a: number, b: number) => number) {
    this.add = add;
  }

  take(terms: Float64Array, count: number, sign: number): void {
    let { head, tail } = this;
    for (let row = 0; row < count; row++) {
      const term = sign * terms[row];
      const sum = head + term;
      const error = sumError(head, term, sum);
      if (Number.isFinite(error)) {
        head = sum;
        tail = this.add(tail, error);
      } else head = this.add(head, term);
    }
    this.head = head;
    this.tail = tail;
  }

  get total(): number {
    return this.add(this.head, this.tail);
  }
}

/** Calls `run` with the indices of each block in turn. */
function inBlocks(from: number, to: number, run: (indices: Float64Array) => void): void {
  const indices = new Float64Array(Math.min(BLOCK_ROWS, to - from + 1));
  for (let start = from; start <= to; start += BLOCK_ROWS) {
    const count = Math.min(BLOCK_ROWS, to - start + 1);
    for (let row = 0; row < count; row++) indices[row] = start + row;
    run(count === indices.length ? indices : indices.subarray(0, count));
  }
}

/** Each call has arrays of its own, since a term may hold another loop or a user's function. */
export class BlockRunner {
  private readonly tape: Tape;
  private readonly isProduct: boolean;
  private batches: BatchRunner | undefined;

  constructor(tape: Tape, isProduct: boolean) {
    this.tape = tape;
    this.isProduct = isProduct;
  }

  evaluate(from: number, to: number, captured: readonly number[]): number {
    const shared = captured.map((value) => Float64Array.of(value));
    const terms = this.columns(from, to);
    const sum = new CompensatedSum(FLOATS.add);
    const products: number[][] = [];
    inBlocks(from, to, (indices) => {
      const rows = indices.length;
      this.runner().evaluate([indices, ...shared], terms, rows);
      if (this.isProduct) products.push(fold(FLOATS, true, 0, rows - 1, (k) => terms.map((part) => part[k])));
      else sum.take(terms[0], rows, 1);
    });
    return this.isProduct ? productOf(FLOATS, products) : sum.total;
  }

  enclose(from: number, to: number, captured: readonly Interval[]): [value: Interval, doubt: number] {
    const shared = captured.map(({ lo, hi }) => ({ lo: Float64Array.of(lo), hi: Float64Array.of(hi) }));
    const upperBounds = this.columns(from, to);
    const terms = this.columns(from, to).map((lo, part) => ({ lo, hi: upperBounds[part] }));
    const doubts = terms.map(({ lo }) => new Uint8Array(lo.length));
    const [lower, negatedUpper] = [new CompensatedSum(addDown), new CompensatedSum(addDown)];
    const m = doubleArithmetic();
    const products: Interval[][] = [];
    let doubt: number = Doubt.None;
    let isEmpty = false;
    inBlocks(from, to, (indices) => {
      if (isEmpty) return;
      const rows = indices.length;
      this.runner().enclose([{ lo: indices, hi: indices }, ...shared], terms, rows, doubts, true);
      for (const [part, { lo }] of terms.entries()) {
        for (let row = 0; row < rows; row++) {
          doubt |= doubts[part][row];
          isEmpty ||= Number.isNaN(lo[row]);
        }
      }
      if (isEmpty) return;
      if (this.isProduct) {
        products.push(
          fold(m, true, 0, rows - 1, (k) => terms.map(({ lo, hi }) => numsToInterval(lo[k], hi[k]))),
        );
      } else {
        lower.take(terms[0].lo, rows, 1);
        negatedUpper.take(terms[0].hi, rows, -1);
      }
    });
    if (isEmpty) return [EMPTY, Doubt.Undefined];
    return [this.isProduct ? productOf(m, products) : interval(lower.total, -negatedUpper.total), doubt];
  }

  private columns(from: number, to: number): Float64Array[] {
    return Array.from(this.tape.outputs, () => new Float64Array(Math.min(BLOCK_ROWS, to - from + 1)));
  }

  private runner(): BatchRunner {
    this.batches ??= simdRunner(this.tape) ?? interpreterRunner(this.tape);
    return this.batches;
  }
}

function productOf<T>(ring: Ring<T>, factors: readonly T[][]): T {
  return fold(ring, true, 0, factors.length - 1, (k) => factors[k]).at(-1) as T;
}
