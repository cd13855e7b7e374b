// Order 0: the values, the branches taken, and what is proved smooth. It leaves a plan for the higher orders.

import { Doubt, Op } from "../operations/opcodes.ts";
import { Recurrence } from "../operations/series.ts";
import { Compositions } from "./compositions.ts";
import { GIVEN, type Row } from "./rows.ts";
import type { Planes, ValueRule } from "./values.ts";

/** What is proved of a row around the box, from best to worst. `Flat` is constant in t. */
export const Shape = { Flat: 0, Smooth: 1, Rough: 2, Undefined: 3 } as const;

/** The words of a step of the plan: the recurrence, and the offsets of u, p and q. */
export const STEP_WORDS = 4;

export class Survey {
  readonly shapes: Uint8Array;
  readonly plan: Int32Array;
  readonly compositions: Compositions;
  /** The words of the plan that are in use. */
  length = 0;
  private readonly rows: readonly Row[];
  private readonly planes: Planes;
  private readonly valueOfRow: ValueRule;

  constructor(rows: readonly Row[], planes: Planes, valueOfRow: ValueRule) {
    this.rows = rows;
    this.planes = planes;
    this.valueOfRow = valueOfRow;
    this.shapes = new Uint8Array(rows.length);
    this.plan = new Int32Array(rows.length * STEP_WORDS);
    this.compositions = new Compositions(planes, rows.length);
  }

  /** The shapes of the given rows must be set. */
  run(): void {
    const { rows, planes } = this;
    this.length = 0;
    this.compositions.clear();
    for (let u = 0; u < rows.length; u++) {
      const row = rows[u];
      if (row.op === GIVEN) continue;
      if (row.op === Op.SkipIfFalse || row.op === Op.SkipIfTrue) {
        if (this.isExactly(row.a, row.op === Op.SkipIfTrue ? 1 : 0)) u = row.p - 1;
      } else if (row.op === Op.Select) this.select(u, row);
      else this.operate(u, row, this.valueOfRow(planes, row, u * planes.stride));
    }
  }

  private isExactly(row: number, value: number): boolean {
    const { lo, hi, stride } = this.planes;
    return lo[row * stride] === value && hi[row * stride] === value;
  }

  private isBelow(first: number, second: number): boolean {
    const { lo, hi, stride } = this.planes;
    return hi[first * stride] < lo[second * stride];
  }

  private isClearOfZero(row: number): boolean {
    const { lo, hi, stride } = this.planes;
    return lo[row * stride] > 0 || hi[row * stride] < 0;
  }

  private schedule(
    u: number,
    shape: number,
    recurrence: number = Recurrence.Unknown,
    p: number = u,
    q: number = p,
  ): void {
    const { plan, length } = this;
    const { stride } = this.planes;
    this.shapes[u] = shape;
    plan[length] =
      shape === Shape.Smooth ? recurrence : shape === Shape.Flat ? Recurrence.Zero : Recurrence.Unknown;
    plan[length + 1] = u * stride;
    plan[length + 2] = p * stride;
    plan[length + 3] = q * stride;
    this.length += STEP_WORDS;
  }

  /** A condition that is not rough is flat: if it is undecided, one branch still holds for all t. */
  private select(u: number, { a, p, q }: Row): void {
    const { lo, hi, stride } = this.planes;
    const { shapes } = this;
    const first = this.isExactly(a, 0) ? q : p;
    const second = this.isExactly(a, 1) ? p : q;
    // A branch without a value adds nothing to the hull.
    const i = (Number.isNaN(lo[first * stride]) ? second : first) * stride;
    const j = (Number.isNaN(lo[second * stride]) ? first : second) * stride;
    const isEmpty = Number.isNaN(lo[a * stride]);
    lo[u * stride] = isEmpty ? NaN : Math.min(lo[i], lo[j]);
    hi[u * stride] = isEmpty ? NaN : Math.max(hi[i], hi[j]);
    this.schedule(u, Math.max(shapes[a], shapes[first], shapes[second]), Recurrence.Hull, first, second);
  }

  private operate(u: number, row: Row, doubt: number): void {
    const { shapes } = this;
    let shape = Math.max(shapes[row.a], shapes[row.b], shapes[row.c]);
    if (row.call !== undefined)
      for (const operand of row.call.operands) shape = Math.max(shape, shapes[operand]);
    if (doubt === Doubt.Undefined) this.schedule(u, Shape.Undefined);
    else if (shape === Shape.Rough && this.isSettled(row)) this.schedule(u, Shape.Flat);
    else if (shape !== Shape.Smooth) this.schedule(u, shape);
    else if (this.staysZero(row)) this.schedule(u, Shape.Flat);
    else if (doubt !== Doubt.None || !this.isRegular(u, row)) this.schedule(u, Shape.Rough);
    else if (row.op === Op.Abs || row.op === Op.Min || row.op === Op.Max) this.followOne(u, row);
    else this.follow(u, row);
  }

  /** 0·b, 0/b, and 0ᵇ for b > 0, where the operation is defined. So a kink further on, as in √(0·b), is none. */
  private staysZero({ op, a, b }: Row): boolean {
    if (op === Op.Mul) return this.isZero(a) || this.isZero(b);
    return (op === Op.Div || op === Op.Pow) && this.isZero(a) && this.isClearOfZero(b);
  }

  /**
   * A strict a < b between continuous rows holds around the box too. A derivative is guarded by min(value, 0) < 1, and
   * the kink of that `Min` is none of the derivative's.
   */
  private isSettled({ op, a, b }: Row): boolean {
    return op === Op.Less && this.isBelow(a, b) && this.isContinuous(a) && this.isContinuous(b);
  }

  /** Whether a row is smooth, or the least of rows that are. */
  private isContinuous(row: number): boolean {
    const open = new Set([row]);
    for (const next of open) {
      if (this.shapes[next] <= Shape.Smooth) continue;
      if (this.rows[next].op !== Op.Min) return false;
      open.add(this.rows[next].a).add(this.rows[next].b);
    }
    return true;
  }

  private isZero(row: number): boolean {
    return this.shapes[row] === Shape.Flat && this.isExactly(row, 0);
  }

  /** Whether the rows that the recurrence reads are smooth, and what it divides by is not 0. Later rows are when u is. */
  private isRegular(u: number, { recurrence, p, q }: Row): boolean {
    if (this.shapes[p] > Shape.Smooth || (q < u && this.shapes[q] > Shape.Smooth)) return false;
    if (recurrence === Recurrence.Compose) return this.shapes[q] === Shape.Flat;
    if (recurrence === Recurrence.Sqrt) return this.isClearOfZero(u);
    if (recurrence === Recurrence.Power) return this.isClearOfZero(p);
    return recurrence === Recurrence.Over ? this.isClearOfZero(q) : recurrence !== Recurrence.Unknown;
  }

  /** The lesser or greater of p and q. For `Abs` they are a and −a. */
  private followOne(u: number, { op, p, q }: Row): void {
    const isFirstBelow = this.isBelow(p, q);
    const chosen = isFirstBelow === (op === Op.Min) ? p : q;
    const isApart = isFirstBelow || this.isBelow(q, p);
    this.schedule(u, isApart ? this.shapes[chosen] : Shape.Rough, Recurrence.Copy, chosen);
  }

  private follow(u: number, { recurrence, p, q, expansion }: Row): void {
    const { shapes } = this;
    const isProduct = recurrence === Recurrence.Mul;
    if (recurrence === Recurrence.Zero) this.schedule(u, Shape.Flat);
    else if (expansion)
      this.schedule(u, Shape.Smooth, recurrence, p, this.compositions.start(expansion, p, q));
    else if (isProduct && shapes[p] === Shape.Flat) this.schedule(u, Shape.Smooth, Recurrence.Scale, q, p);
    else if (isProduct && shapes[q] === Shape.Flat) this.schedule(u, Shape.Smooth, Recurrence.Scale, p, q);
    else if (recurrence === Recurrence.Div && shapes[q] === Shape.Flat)
      this.schedule(u, Shape.Smooth, Recurrence.Shrink, p, q);
    else this.schedule(u, Shape.Smooth, recurrence, p, q);
  }
}
