// The Taylor polynomial of one operation in one of its operands, by the operation's own Taylor rule.

import { PI as BOUNDS_OF_PI, type Interval, interval, isCommonInterval } from "@tightbound/interval";
import { Assembly } from "../formula/assembly.ts";
import { formulaOf } from "../formula/compile.ts";
import { Op } from "../operations/opcodes.ts";
import { Recurrence } from "../operations/series.ts";
import { OPERATIONS } from "../operations/table.ts";
import { lowerToRows } from "../taylor/lower.ts";
import { GIVEN, type Row, type RowProgram } from "../taylor/rows.ts";
import { createTaylorSeries } from "../taylor/series.ts";
import type { TaylorSeries } from "../taylor/types.ts";
import { Coefficient, exactly, minus, ONE, operate, over, PI, plus, times, ZERO } from "./coefficient.ts";

/** The order of the remainder, and the most terms that an expansion keeps. */
export const ORDER = 8;

type Rows = readonly (readonly Coefficient[])[];

/** Coefficient k ≥ 1 of the row u, or undefined for a recurrence that only intervals can follow. */
function nextCoefficient(
  { recurrence, p: first, q: second }: Row,
  u: Rows[number],
  rows: Rows,
  k: number,
): Coefficient | undefined {
  const [p, q] = [rows[first], rows[second]];
  /** Σ weight(j)·a[j]·b[k − j]. */
  const convolution = (
    a: Rows[number],
    b: Rows[number],
    from: number,
    to: number,
    weight = (_: number) => ONE,
  ): Coefficient => {
    let sum = ZERO;
    for (let j = from; j <= to; j++)
      if (!a[j].is(0)) sum = plus(sum, times(times(weight(j), a[j]), b[k - j]));
    return sum;
  };
  const count = exactly(k);
  switch (recurrence) {
    case Recurrence.Add:
      return plus(p[k], q[k]);
    case Recurrence.Sub:
      return minus(p[k], q[k]);
    case Recurrence.Neg:
      return minus(ZERO, p[k]);
    case Recurrence.Mul:
      return convolution(p, q, 0, k);
    case Recurrence.Sqr:
      return convolution(p, p, 0, k);
    case Recurrence.Div:
      return over(minus(p[k], convolution(q, u, 1, k)), q[0]);
    case Recurrence.Sqrt:
      return over(minus(p[k], convolution(u, u, 1, k - 1)), plus(u[0], u[0]));
    case Recurrence.Times:
      return over(convolution(p, q, 1, k, exactly), count);
    case Recurrence.Over:
      return over(minus(p[k], over(convolution(u, q, 1, k - 1, exactly), count)), q[0]);
    case Recurrence.Power:
      return over(
        convolution(p, u, 1, k, (j) => minus(times(q[0], exactly(j)), exactly(k - j))),
        times(count, p[0]),
      );
    case Recurrence.Copy:
      return p[k];
    case Recurrence.Zero:
      return ZERO;
    default:
      return undefined;
  }
}

class TaylorRule {
  readonly #position: number;
  readonly #program: RowProgram;
  /** Every use writes all its inputs first, and runs no code of the user's. */
  readonly #series: TaylorSeries;

  constructor(op: number, position: number) {
    const names = ["a", "b", "c"].slice(0, OPERATIONS[op].arity);
    const assembly = new Assembly(names);
    const [a, b = a, c = a] = assembly.graph.variableNodes;
    const program = assembly.finish([], [assembly.graph.operation(op, a, b, c)]);
    const constants = names.filter((_, k) => k !== position);
    this.#position = position;
    this.#series = createTaylorSeries(formulaOf("", program), { order: ORDER, constants });
    this.#program = lowerToRows(
      program.tape,
      names.map((_, k) => k !== position),
    );
  }

  /** Bounds on the coefficients up to `ORDER` all over a box, if the operation is smooth there. */
  enclose(box: readonly Interval[]): Interval[] | undefined {
    const series = this.#series;
    const { lo, hi, inputs, outputs } = series;
    if (!box.every(isCommonInterval)) return undefined;
    for (const [k, side] of box.entries()) [lo[inputs[k]], hi[inputs[k]]] = [side.lo, side.hi];
    lo[inputs[this.#position] + 1] = hi[inputs[this.#position] + 1] = 1;
    const bounds: Interval[] = [];
    for (let k = 0, at = outputs[0]; k <= ORDER; k++, at++) {
      series.compute(k);
      if (!series.isSmooth() || !(hi[at] - lo[at] < Infinity)) return undefined;
      bounds.push(interval(lo[at], hi[at]));
    }
    return bounds;
  }

  /** The coefficients below `ORDER` with their exact forms, at a point where the operation is smooth. */
  exactlyAt(operands: readonly Coefficient[]): readonly Coefficient[] | undefined {
    const { rows, constants, outputs } = this.#program;
    const values = rows.map((_, row): Coefficient[] => (row < operands.length ? [operands[row]] : []));
    for (const { row, lo, hi } of constants) {
      const isPi = lo === BOUNDS_OF_PI.lo && hi === BOUNDS_OF_PI.hi;
      values[row].push(isPi ? PI : new Coefficient(interval(lo, hi)));
    }
    for (const [row, { op, a, b, c }] of rows.entries())
      if (op !== GIVEN) values[row].push(operate(op, values[a][0], values[b][0], values[c][0]));
    for (let k = 1; k < ORDER; k++) {
      for (const [index, row] of rows.entries()) {
        const next =
          k === 1 && index === this.#position ? ONE : nextCoefficient(row, values[index], values, k);
        if (next === undefined || !isCommonInterval(next.range)) return undefined;
        values[index].push(next);
      }
    }
    return values[outputs[0]];
  }
}

const rules = new Map<number, TaylorRule>();

/**
 * Coefficients c₀ … cₙ such that the operation is Σ cₖ·uᵏ, where u is added to the operand at `position` and that sum
 * stays in `reach`. The last is Lagrange's remainder. Undefined unless the operation is smooth all the way.
 */
export function taylorPolynomial(
  op: number,
  operands: readonly Coefficient[],
  position: number,
  reach: Interval,
): Coefficient[] | undefined {
  // `Pown` needs its exponent when it is lowered, and has the values of `Pow`.
  const smooth = op === Op.Pown ? Op.Pow : op;
  const rule = rules.get(3 * smooth + position) ?? new TaylorRule(smooth, position);
  rules.set(3 * smooth + position, rule);
  const centre = operands.map(({ range }) => range);
  const { lo, hi } = centre[position];
  const remainder = rule.enclose(
    centre.with(position, interval(Math.min(lo, reach.lo), Math.max(hi, reach.hi))),
  );
  if (remainder === undefined) return undefined;
  const leading = rule.exactlyAt(operands) ?? [
    operate(op, ...(operands as [Coefficient])),
    ...(rule.enclose(centre) ?? remainder).slice(1, ORDER).map((bounds) => new Coefficient(bounds)),
  ];
  return [...leading, new Coefficient(remainder[ORDER])];
}
