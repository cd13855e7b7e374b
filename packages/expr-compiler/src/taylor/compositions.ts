// Rows u = f(p) for which f's own Taylor coefficients are known, and no differential equation serves.
//
// Each has a table of further rows. Row j of it is f⁽ʲ⁾(p)/j!, whose derivative is (j + 1)·p′ times row j + 1. So order
// k of u needs one new coefficient of f, and one new diagonal of the table.

import { ENTIRE, type Interval, interval, isEmpty, mid } from "@tightbound/interval";
import type { Expansion } from "../operations/series.ts";
import type { Row } from "./rows.ts";
import type { Planes } from "./values.ts";

interface Composition {
  readonly coefficients: Iterator<Interval>;
  readonly table: number;
  /** How many have been taken. */
  count: number;
}

/** How many rows the tables take. */
export function tableRows(rows: readonly Row[], stride: number): number {
  return rows.filter((row) => row.expansion !== undefined).length * stride;
}

export class Compositions {
  private readonly planes: Planes;
  private readonly firstTable: number;
  private readonly open: Composition[] = [];

  constructor(planes: Planes, firstTable: number) {
    this.planes = planes;
    this.firstTable = firstTable;
  }

  clear(): void {
    if (this.open.length > 0) this.open.length = 0;
  }

  /** Starts to expand f at the values of the rows p and q. Returns the first row of its table. */
  start(expansion: Expansion, p: number, q: number): number {
    const { lo, hi, stride } = this.planes;
    const [x, parameter] = [p, q].map((row) =>
      lo[row * stride] < Infinity && hi[row * stride] > -Infinity
        ? interval(lo[row * stride], hi[row * stride])
        : ENTIRE,
    );
    const table = this.firstTable + this.open.length * stride;
    this.open.push({ coefficients: expansion(x, parameter), table, count: 0 });
    return table;
  }

  /** Writes the value of row k of each table. Orders come in turn, and may come again. */
  supply(k: number): void {
    const { lo, hi, stride } = this.planes;
    for (const composition of this.open) {
      if (composition.count >= k) continue;
      composition.count = k;
      const next: Interval = composition.coefficients.next().value;
      const value = isEmpty(next) ? ENTIRE : next;
      const at = (composition.table + k) * stride;
      hi[at] = value.hi;
      lo[at] = lo !== hi ? value.lo : value.hi - value.lo < Infinity ? mid(value) : NaN;
    }
  }
}
