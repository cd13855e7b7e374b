import * as algebraic from "./algebraic.ts";
import * as circular from "./circular.ts";
import * as exponential from "./exponential.ts";
import { factorial } from "./factorial.ts";
import { Op } from "./opcodes.ts";
import type { Operation } from "./operation.ts";
import * as powers from "./powers.ts";
import * as remainders from "./remainders.ts";
import * as steps from "./steps.ts";

/**
 * The rules of each opcode but `Select`, `Call` and the skips, which steer a run and which each back end knows.
 *
 * A new function takes an opcode, its rules here and in reverse.ts, a name in syntax/functions.ts and, for speed, a SIMD kernel.
 */
export const OPERATIONS: Readonly<Record<number, Operation>> = /* @__PURE__ */ (() => ({
  [Op.Add]: algebraic.add,
  [Op.Sub]: algebraic.sub,
  [Op.Mul]: algebraic.mul,
  [Op.Div]: algebraic.div,
  [Op.Neg]: algebraic.neg,
  [Op.Abs]: algebraic.abs,
  [Op.Sqr]: algebraic.sqr,
  [Op.Sqrt]: algebraic.sqrt,
  [Op.Hypot]: algebraic.hypot,
  [Op.Min]: algebraic.min,
  [Op.Max]: algebraic.max,
  [Op.Hull]: algebraic.hull,
  [Op.Pown]: powers.pown,
  [Op.Pow]: powers.pow,
  [Op.Root]: powers.root,
  [Op.Exp]: exponential.exp,
  [Op.Expm1]: exponential.expm1,
  [Op.Log]: exponential.log,
  [Op.Log2]: exponential.log2,
  [Op.Log10]: exponential.log10,
  [Op.Log1p]: exponential.log1p,
  [Op.Sigmoid]: exponential.sigmoid,
  [Op.Sinh]: exponential.sinh,
  [Op.Cosh]: exponential.cosh,
  [Op.Tanh]: exponential.tanh,
  [Op.Coth]: exponential.coth,
  [Op.Asinh]: exponential.asinh,
  [Op.Acosh]: exponential.acosh,
  [Op.Atanh]: exponential.atanh,
  [Op.Acoth]: exponential.acoth,
  [Op.Sin]: circular.sin,
  [Op.Cos]: circular.cos,
  [Op.Tan]: circular.tan,
  [Op.Cot]: circular.cot,
  [Op.Asin]: circular.asin,
  [Op.Acos]: circular.acos,
  [Op.Atan]: circular.atan,
  [Op.Atan2]: circular.atan2,
  [Op.Sign]: steps.sign,
  [Op.Floor]: steps.floor,
  [Op.Ceil]: steps.ceil,
  [Op.Trunc]: steps.trunc,
  [Op.Round]: steps.round,
  [Op.Less]: steps.less,
  [Op.LessEqual]: steps.lessEqual,
  [Op.Equal]: steps.equal,
  [Op.NotEqual]: steps.notEqual,
  [Op.Rem]: remainders.rem,
  [Op.Mod]: remainders.mod,
  [Op.Factorial]: factorial,
}))();

/** How many of the words a, b and c are operands. Those of a `Call` are elsewhere. */
export function arityOf(op: number): number {
  if (op === Op.Select) return 3;
  if (op === Op.Call) return 0;
  return op === Op.SkipIfFalse || op === Op.SkipIfTrue ? 1 : OPERATIONS[op].arity;
}
