/**
 * Gaussian elimination with row pivoting, that works in each row only from its first entry to its last. The Jacobian of
 * a chain, as from a partial differential equation, is a narrow band, on which a dense method would waste its cube.
 */
export class EnvelopeLu {
  private readonly rows: { entries: Float64Array; first: number; last: number; origin: number }[];

  constructor(order: number) {
    this.rows = Array.from({ length: order }, (_, origin) => ({
      entries: new Float64Array(order),
      first: origin,
      last: origin,
      origin,
    }));
  }

  /** Starts again from a multiple of the identity. */
  reset(diagonal: number): void {
    for (const [at, row] of this.rows.entries()) {
      row.entries.fill(0, row.first, row.last + 1);
      row.entries[at] = diagonal;
      row.first = row.last = row.origin = at;
    }
  }

  add(at: number, column: number, value: number): void {
    const row = this.rows[at];
    row.entries[column] += value;
    row.first = Math.min(row.first, column);
    row.last = Math.max(row.last, column);
  }

  /** A singular matrix gives solutions that are not finite. */
  factor(): void {
    const { rows } = this;
    for (let k = 0; k < rows.length; k++) {
      let best = k;
      for (let at = k + 1; at < rows.length; at++)
        if (rows[at].first <= k && Math.abs(rows[at].entries[k]) > Math.abs(rows[best].entries[k])) best = at;
      [rows[k], rows[best]] = [rows[best], rows[k]];
      const { entries: pivots, last } = rows[k];
      for (let at = k + 1; at < rows.length; at++) {
        const row = rows[at];
        const { entries } = row;
        if (row.first > k || entries[k] === 0) continue;
        const multiplier = entries[k] / pivots[k];
        entries[k] = multiplier;
        for (let column = k + 1; column <= last; column++) entries[column] -= multiplier * pivots[column];
        row.last = Math.max(row.last, last);
      }
    }
  }

  solve(right: Float64Array): Float64Array {
    const { rows } = this;
    const x = new Float64Array(rows.length);
    for (let at = 0; at < rows.length; at++) {
      const { entries, first, origin } = rows[at];
      let sum = right[origin];
      for (let column = first; column < at; column++) sum -= entries[column] * x[column];
      x[at] = sum;
    }
    for (let at = rows.length - 1; at >= 0; at--) {
      const { entries, last } = rows[at];
      let sum = x[at];
      for (let column = at + 1; column <= last; column++) sum -= entries[column] * x[column];
      x[at] = sum / entries[at];
    }
    return x;
  }
}
