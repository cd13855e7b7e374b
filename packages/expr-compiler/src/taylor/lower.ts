// Every operation as a few recurrences, most of them from the differential equation that it satisfies.

import { isFormula, programOf } from "../formula/compile.ts";
import type { NamedFunction } from "../graph/graph.ts";
import { Op } from "../operations/opcodes.ts";
import { arityOf } from "../operations/table.ts";
import { INSTRUCTION_WORDS, type Tape } from "../tape/tape.ts";
import { GIVEN, type GivenConstant, Recurrence, type Row, type RowProgram } from "./rows.ts";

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
  private readonly fixed: boolean[] = [];
  private readonly exactValues = new Map<number, number>();
  /** The sine and cosine of a row, circular or hyperbolic, which need each other. */
  private readonly pairs = new Map<string, readonly [number, number]>();

  given(isFixed: boolean): number {
    this.rows.push({ op: GIVEN, a: 0, b: 0, recurrence: Recurrence.Zero, p: 0, q: 0, call: undefined });
    return this.fixed.push(isFixed) - 1;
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
        open.push({ skip: this.row(op, read(a), read(a), Recurrence.Zero), last: instruction + b });
      } else if (op === Op.Select) {
        registers[target] = this.row(op, read(a), read(a), Recurrence.Hull, read(b), read(c));
        this.fixed[registers[target]] &&= this.fixed[read(b)] && this.fixed[read(c)];
      } else if (op === Op.Call) {
        registers[target] = this.call(tape.functions[a], Array.from(callOperands.subarray(b, b + c), read));
      } else registers[target] = this.apply(op, read(a), read(arityOf(op) === 2 ? b : a));
      while (open.at(-1)?.last === instruction) {
        this.rows[(open.pop() as { skip: number }).skip].p = this.rows.length;
        // What a branch computes is stale when it is skipped.
        this.pairs.clear();
      }
    }
    return Array.from(tape.outputs, read);
  }

  private constant(lo: number, hi: number = lo, nearest: number = lo): number {
    const row = this.given(true);
    this.constants.push({ row, lo, hi, nearest });
    if (lo === hi) this.exactValues.set(row, lo);
    return row;
  }

  private row(op: number, a: number, b: number, recurrence: number, p: number = a, q: number = b): number {
    this.rows.push({ op, a, b, recurrence, p, q, call: undefined });
    return this.fixed.push(this.fixed[a] && this.fixed[b]) - 1;
  }

  /** A row with u′ = p′·slope(u). */
  private feedback(op: number, a: number, b: number, p: number, slope: (u: number) => number): number {
    const u = this.row(op, a, b, Recurrence.Times, p);
    this.rows[u].q = slope(u);
    return u;
  }

  /** A row with u′ = p′·q, of which coefficient 0 is never read. */
  private integral(p: number, q: number): number {
    return this.row(Op.Neg, p, p, Recurrence.Times, p, q);
  }

  private apply(op: number, a: number, b: number = a): number {
    if (this.fixed[a] && this.fixed[b]) return this.row(op, a, b, Recurrence.Zero);
    const by = (recurrence: number, p?: number, q?: number): number => this.row(op, a, b, recurrence, p, q);
    const oneWith = (sign: number, x: number): number => this.apply(sign, this.constant(1), x);
    const square = (x: number): number => this.apply(Op.Sqr, x);
    const squares = (): number => this.apply(Op.Add, square(a), square(b));
    const minusA = (): number => this.apply(Op.Neg, a);
    switch (op) {
      case Op.Add:
        return by(Recurrence.Add);
      case Op.Sub:
        return by(Recurrence.Sub);
      case Op.Neg:
        return by(Recurrence.Neg);
      case Op.Mul:
        return by(Recurrence.Mul);
      case Op.Sqr:
        return by(Recurrence.Sqr);
      case Op.Div:
        return by(Recurrence.Div);
      case Op.Sqrt:
        return by(Recurrence.Sqrt);
      case Op.Hypot:
        return by(Recurrence.Sqrt, squares());
      case Op.Pown:
        return this.integerPower(a, b);
      case Op.Pow:
      case Op.Root:
        return this.power(op, a, b);
      case Op.Exp:
        return this.feedback(op, a, b, a, (u) => u);
      case Op.Expm1:
        return by(Recurrence.Times, a, this.apply(Op.Exp, a));
      case Op.Log:
        return by(Recurrence.Over);
      case Op.Log2:
      case Op.Log10: {
        const logOfBase = this.apply(Op.Log, this.constant(op === Op.Log2 ? 2 : 10));
        return by(Recurrence.Over, a, this.apply(Op.Mul, a, logOfBase));
      }
      case Op.Log1p:
        return by(Recurrence.Over, a, oneWith(Op.Add, a));
      case Op.Sigmoid:
        return this.feedback(op, a, b, a, (u) => this.apply(Op.Mul, u, oneWith(Op.Sub, u)));
      case Op.Sin:
      case Op.Cos:
        return this.pair(Op.Sin, Op.Cos, a)[op === Op.Sin ? 0 : 1];
      case Op.Sinh:
      case Op.Cosh:
        return this.pair(Op.Sinh, Op.Cosh, a)[op === Op.Sinh ? 0 : 1];
      case Op.Tan:
      case Op.Cot:
        return this.feedback(op, a, b, op === Op.Tan ? a : minusA(), (u) => oneWith(Op.Add, square(u)));
      case Op.Tanh:
      case Op.Coth:
        return this.feedback(op, a, b, a, (u) => oneWith(Op.Sub, square(u)));
      case Op.Asin:
      case Op.Acos: {
        const cosine = this.apply(Op.Sqrt, oneWith(Op.Sub, square(a)));
        return by(Recurrence.Over, op === Op.Asin ? a : minusA(), cosine);
      }
      case Op.Atan:
        return by(Recurrence.Over, a, oneWith(Op.Add, square(a)));
      case Op.Atan2: {
        const radius = squares();
        const along = (p: number, other: number): number =>
          this.integral(p, this.apply(Op.Div, other, radius));
        return by(Recurrence.Sub, along(a, b), along(b, a));
      }
      case Op.Asinh:
        return by(Recurrence.Over, a, this.apply(Op.Hypot, a, this.constant(1)));
      case Op.Acosh:
        return by(Recurrence.Over, a, this.apply(Op.Sqrt, this.apply(Op.Sub, square(a), this.constant(1))));
      case Op.Atanh:
      case Op.Acoth:
        return by(Recurrence.Over, a, oneWith(Op.Sub, square(a)));
      case Op.Rem:
      case Op.Mod: {
        const quotient = this.apply(op === Op.Rem ? Op.Trunc : Op.Floor, this.apply(Op.Div, a, b));
        return by(Recurrence.Sub, a, this.apply(Op.Mul, b, quotient));
      }
      // Which of two rows these follow is decided on each box.
      case Op.Abs:
        return by(Recurrence.Hull, a, minusA());
      case Op.Min:
      case Op.Max:
      case Op.Hull:
        return by(Recurrence.Hull);
      case Op.Sign:
      case Op.Floor:
      case Op.Ceil:
      case Op.Trunc:
      case Op.Round:
      case Op.Less:
      case Op.LessEqual:
      case Op.Equal:
      case Op.NotEqual:
        return by(Recurrence.Zero);
      default:
        return by(Recurrence.Unknown);
    }
  }

  private pair(sineOp: number, cosineOp: number, a: number): readonly [number, number] {
    const key = `${sineOp} ${a}`;
    const known = this.pairs.get(key);
    if (known !== undefined) return known;
    const p = sineOp === Op.Sin ? this.apply(Op.Neg, a) : a;
    const sine = this.feedback(sineOp, a, a, a, (u) => this.row(cosineOp, a, a, Recurrence.Times, p, u));
    const pair = [sine, this.rows[sine].q] as const;
    this.pairs.set(key, pair);
    return pair;
  }

  /** By squaring where the exponent allows it, since `Power` divides by the base. */
  private integerPower(base: number, exponent: number): number {
    const n = this.exactValues.get(exponent) as number;
    if (n <= 0) return this.row(Op.Pown, base, exponent, n === 0 ? Recurrence.Zero : Recurrence.Power);
    if (n === 1) return base;
    if (n === 2) return this.apply(Op.Sqr, base);
    const isOdd = n % 2 === 1;
    const lower = this.integerPower(base, this.constant(isOdd ? n - 1 : n / 2));
    return this.row(
      Op.Pown,
      base,
      exponent,
      isOdd ? Recurrence.Mul : Recurrence.Sqr,
      lower,
      isOdd ? base : lower,
    );
  }

  private power(op: number, base: number, b: number): number {
    const exponent = op === Op.Pow ? b : this.apply(Op.Div, this.constant(1), b);
    if (this.fixed[b]) return this.row(op, base, b, Recurrence.Power, base, exponent);
    return this.feedback(op, base, b, this.apply(Op.Mul, exponent, this.apply(Op.Log, base)), (u) => u);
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
    const row = this.row(Op.Call, zero, zero, recurrence, change, change);
    this.rows[row].call = { callee, operands };
    this.fixed[row] = change === zero;
    return row;
  }
}
