// A tape as rows, by the Taylor rule of each operation.

import { LimitError, PI } from "@tightbound/interval";
import { isFormula, programOf } from "../formula/compile.ts";
import type { NamedFunction } from "../graph/graph.ts";
import { fold } from "../loops/fold.ts";
import { loopOf } from "../loops/loop.ts";
import { Op } from "../operations/opcodes.ts";
import { type Expansion, Recurrence, type SeriesTerms } from "../operations/series.ts";
import { arityOf, OPERATIONS } from "../operations/table.ts";
import { INSTRUCTION_WORDS, type Tape } from "../tape/tape.ts";
import { GIVEN, type GivenConstant, type Row, type RowProgram } from "./rows.ts";

/** A series keeps every coefficient of every term. */
const MAX_LOOP_ROWS = 2_000_000;

/** The rows of a tape. `isConstant` tells which variables do not change. */
export function lowerToRows(tape: Tape, isConstant: readonly boolean[]): RowProgram {
  const lowering = new Lowering();
  const variables = isConstant.map((constant) => lowering.given(constant));
  const outputs = lowering.inline(tape, variables);
  return { rows: lowering.rows, constants: lowering.constants, outputs };
}

class Lowering {
  readonly rows: Row[] = [];
  readonly constants: GivenConstant[] = [];
  /** By row: whether it is constant on every box. */
  readonly fixed: boolean[] = [];
  readonly exactValues = new Map<number, number>();
  /** The sine and cosine of a row, circular or hyperbolic, which need each other. */
  private readonly pairs = new Map<string, readonly [number, number]>();

  given(isFixed: boolean): number {
    const row = this.row(GIVEN, [0], Recurrence.Zero);
    this.fixed[row] = isFixed;
    return row;
  }

  /** Adds the rows of a tape whose variables are the given rows, and returns those of its outputs. */
  inline(tape: Tape, variables: readonly number[]): number[] {
    const { code, callOperands } = tape;
    const { lo, hi, nearest } = tape.constants;
    const constants = Array.from(lo, (_, k) => this.constant(lo[k], hi[k], nearest[k]));
    const registers = [...variables];
    const read = (operand: number): number => (operand < 0 ? constants[~operand] : registers[operand]);
    const open: { skip: number; last: number }[] = [];
    for (let instruction = 0; instruction < tape.instructionCount; instruction++) {
      const [op, target, a, b, c] = code.subarray(instruction * INSTRUCTION_WORDS);
      if (op === Op.SkipIfFalse || op === Op.SkipIfTrue) {
        open.push({ skip: this.row(op, [read(a)], Recurrence.Zero), last: instruction + b });
      } else if (op === Op.Select) {
        registers[target] = this.row(op, [read(a)], Recurrence.Hull, read(b), read(c));
        this.fixed[registers[target]] &&= this.fixed[read(b)] && this.fixed[read(c)];
      } else if (op === Op.Call) {
        const operands = Array.from(callOperands.subarray(b, b + c), read);
        registers[target] = this.loop(tape.functions[a], operands) ?? this.call(tape.functions[a], operands);
      } else {
        const arity = arityOf(op);
        registers[target] = this.apply(op, read(a), read(arity > 1 ? b : a), read(arity > 2 ? c : a));
      }
      while (open.at(-1)?.last === instruction) {
        this.rows[(open.pop() as { skip: number }).skip].p = this.rows.length;
        // What a branch computes is stale when it is skipped.
        this.pairs.clear();
      }
    }
    return Array.from(tape.outputs, read);
  }

  constant(lo: number, hi: number = lo, nearest: number = lo): number {
    const row = this.given(true);
    this.constants.push({ row, lo, hi, nearest });
    if (lo === hi) this.exactValues.set(row, lo);
    return row;
  }

  row(op: number, operands: readonly number[], recurrence: number, p?: number, q?: number): number {
    const a = operands[0];
    const b = operands[1] ?? a;
    const c = operands[2] ?? a;
    this.rows.push({ op, a, b, c, recurrence, p: p ?? a, q: q ?? b, call: undefined, expansion: undefined });
    return this.fixed.push(this.fixed[a] && this.fixed[b] && this.fixed[c]) - 1;
  }

  /** A row with u′ = p′·slope(u). */
  feedback(op: number, operands: readonly number[], p: number, slope: (u: number) => number): number {
    const u = this.row(op, operands, Recurrence.Times, p);
    this.rows[u].q = slope(u);
    return u;
  }

  integral(p: number, q: number): number {
    return this.row(Op.Neg, [p], Recurrence.Times, p, q);
  }

  apply(op: number, a: number, b: number = a, c: number = a): number {
    const operands = [a, b, c];
    if (this.fixed[a] && this.fixed[b] && this.fixed[c]) return this.row(op, operands, Recurrence.Zero);
    return OPERATIONS[op].definition.taylor(new OperationTerms(this, op, operands), a, b, c);
  }

  pair(f: number, g: number, sign: 1 | -1, a: number): readonly [number, number] {
    const key = `${f} ${a}`;
    const known = this.pairs.get(key);
    if (known !== undefined) return known;
    const p = sign < 0 ? this.apply(Op.Neg, a) : a;
    const first = this.feedback(f, [a], a, (u) => this.row(g, [a], Recurrence.Times, p, u));
    const pair = [first, this.rows[first].q] as const;
    this.pairs.set(key, pair);
    return pair;
  }

  /** The terms of a sum or a product that changes, one by one, if its limits are known. */
  private loop(callee: NamedFunction, [first, last, ...captured]: readonly number[]): number | undefined {
    const loop = loopOf(callee);
    const [from = NaN, to = NaN] = [this.exactValues.get(first), this.exactValues.get(last)];
    const hasTerms = Number.isSafeInteger(from) && Number.isSafeInteger(to) && from <= to;
    if (loop === undefined || !hasTerms || captured.every((row) => this.fixed[row])) return undefined;
    const { tape, isProduct } = loop;
    if (
      this.rows.length + (to - from + 1) * (tape.instructionCount + tape.constants.lo.length + 2) >
      MAX_LOOP_ROWS
    )
      throw new LimitError(
        `sums and products may take at most ${MAX_LOOP_ROWS} operations in a Taylor series`,
      );
    const ring = {
      add: (a: number, b: number) => this.apply(Op.Add, a, b),
      mul: (a: number, b: number) => this.apply(Op.Mul, a, b),
    };
    return fold(ring, isProduct, from, to, (k) => this.inline(tape, [this.constant(k), ...captured])).at(-1);
  }

  /** The chain rule, if the partials are formulas: nothing else tells the derivatives of every order. */
  private call(callee: NamedFunction, operands: readonly number[]): number {
    const zero = this.constant(0);
    let change: number | undefined = zero;
    for (const [position, operand] of operands.entries()) {
      if (this.fixed[operand] || change === undefined) continue;
      const partial = callee.partials?.[position];
      const tape = typeof partial === "string" || isFormula(partial) ? programOf(partial).tape : undefined;
      const slopes = tape?.variableCount === callee.arity ? this.inline(tape, operands) : [];
      change =
        slopes.length === 1 ? this.apply(Op.Add, change, this.integral(operand, slopes[0])) : undefined;
    }
    const recurrence = change === undefined ? Recurrence.Unknown : Recurrence.Copy;
    const row = this.row(Op.Call, [zero], recurrence, change, change);
    this.rows[row].call = { callee, operands };
    this.fixed[row] = change === zero;
    return row;
  }
}

/** A lowering as the Taylor rule of one operation sees it. */
class OperationTerms implements SeriesTerms {
  private readonly lowering: Lowering;
  private readonly ownOp: number;
  private readonly operands: readonly number[];

  constructor(lowering: Lowering, op: number, operands: readonly number[]) {
    this.lowering = lowering;
    this.ownOp = op;
    this.operands = operands;
  }

  of(value: number): number {
    return this.lowering.constant(value);
  }

  pi(): number {
    return this.lowering.constant(PI.lo, PI.hi, Math.PI);
  }

  op(op: number, a: number, b?: number, c?: number): number {
    return this.lowering.apply(op, a, b, c);
  }

  own(recurrence: number, p?: number, q?: number): number {
    return this.lowering.row(this.ownOp, this.operands, recurrence, p, q);
  }

  ownByFeedback(p: number, slope: (u: number) => number): number {
    return this.lowering.feedback(this.ownOp, this.operands, p, slope);
  }

  compose(p: number, expansion: Expansion, parameter: number = this.of(0)): number {
    const row = this.own(Recurrence.Compose, p, parameter);
    this.lowering.rows[row].expansion = expansion;
    return row;
  }

  integral(p: number, q: number): number {
    return this.lowering.integral(p, q);
  }

  pair(f: number, g: number, sign: 1 | -1, a: number): readonly [number, number] {
    return this.lowering.pair(f, g, sign, a);
  }

  isFixed(row: number): boolean {
    return this.lowering.fixed[row];
  }

  exactValue(row: number): number | undefined {
    return this.lowering.exactValues.get(row);
  }
}
