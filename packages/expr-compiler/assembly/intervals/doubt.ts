import { DISCONTINUOUS, Op, UNDEFINED } from "../opcodes";
import { all, isZero } from "../vector";
import { holdsInteger, holdsZero, lower, pair, upper } from "./pair";
import { addUp } from "./rounding";

// @inline
function jumpIf(touches: bool): u8 {
  return touches ? DISCONTINUOUS : 0;
}

// @inline
function undefinedIf(leaves: bool): u8 {
  return leaves ? UNDEFINED : 0;
}

/** False for the commonest operations, whose rules raise no doubt. */
// @inline
export function hasOwnDoubt(op: Op): bool {
  return !(
    op === Op.Add ||
    op === Op.Sub ||
    op === Op.Mul ||
    op === Op.Neg ||
    op === Op.Abs ||
    op === Op.Sqr
  );
}

/**
 * What an operation adds to its operands' doubts, where `intervalRule` has given a `result`.
 * The rules not listed give a result only where they are defined and continuous.
 */
export function ownDoubt(op: Op, x: v128, y: v128, result: v128): u8 {
  const lo = lower(x);
  const hi = upper(x);
  switch (op) {
    case Op.Div:
      return undefinedIf(holdsZero(y));
    case Op.Sqrt:
      return undefinedIf(lo < 0);
    case Op.Log:
    case Op.Log2:
    case Op.Log10:
      return undefinedIf(lo <= 0);
    case Op.Tan:
    case Op.Cot:
      return undefinedIf(upper(result) === Infinity);
    case Op.Sign:
      return jumpIf(holdsZero(x));
    case Op.Floor:
    case Op.Ceil:
      return jumpIf(holdsInteger(x));
    case Op.Trunc:
      return jumpIf(holdsInteger(x) && !(lo > -1 && hi < 1));
    case Op.Round:
      return jumpIf(holdsInteger(addUp(x, pair(0.5, 0.5))));
    case Op.Rem:
      return jumpIf(all(isZero(result)) && lo !== 0);
    case Op.Mod:
      return jumpIf(all(isZero(result)));
    case Op.Less:
    case Op.LessEqual:
    case Op.Equal:
    case Op.NotEqual:
      return jumpIf(lo <= upper(y) && lower(y) <= hi);
    default:
      return 0;
  }
}
