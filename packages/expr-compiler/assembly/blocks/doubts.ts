// Each vector of the constants and slots has one byte of doubt, at `doubts` + its address / 16.

import { hasOwnDoubt, ownDoubt } from "../intervals/doubt";
import { isEmpty, isThin, upper } from "../intervals/pair";
import { Op, UNDEFINED } from "../opcodes";
import { addressAt, Extra, operandAt, operandOf, opOf, targetOf } from "./program";

// @inline
function operandDoubt(step: usize, index: usize, row: usize, firstSlot: usize, doubts: usize): u8 {
  return load<u8>(doubts + (addressAt(step, index, row << 4, firstSlot) >> 4));
}

/** The doubts of eight rows at once. A constant has none. */
// @inline
function eightDoubts(address: usize, row: usize, firstSlot: usize, doubts: usize): u64 {
  return address < firstSlot ? 0 : load<u64>(doubts + (address >> 4) + row);
}

function selectedDoubt(step: usize, row: usize, firstSlot: usize, doubts: usize): u8 {
  const condition = operandAt(step, 0, row << 4, firstSlot);
  const own = operandDoubt(step, 0, row, firstSlot, doubts);
  const whenTrue = operandDoubt(step, 1, row, firstSlot, doubts);
  const whenFalse = operandDoubt(step, 2, row, firstSlot, doubts);
  if (!isThin(condition)) return own | whenTrue | whenFalse;
  return own | (upper(condition) === 0 ? whenFalse : whenTrue);
}

/** Works out the doubts of a step's target, once its rule has run. A rare row gets its own when it is redone. */
export function trackDoubts(step: usize, rows: usize, firstSlot: usize, doubts: usize): void {
  const op = opOf(step);
  const results = targetOf(step);
  const target = doubts + (results >> 4);
  if (op === Extra.Load) {
    for (let row: usize = 0; row < rows; row++)
      store<u8>(target + row, isEmpty(v128.load(results + (row << 4))) ? UNDEFINED : 0);
    return;
  }
  if (op === Op.Select) {
    for (let row: usize = 0; row < rows; row++)
      store<u8>(target + row, selectedDoubt(step, row, firstSlot, doubts));
    return;
  }
  const a = operandOf(step, 0);
  const b = operandOf(step, 1);
  for (let row: usize = 0; row < rows; row += 8) {
    store<u64>(target + row, eightDoubts(a, row, firstSlot, doubts) | eightDoubts(b, row, firstSlot, doubts));
  }
  if (!hasOwnDoubt(op)) return;
  for (let row: usize = 0; row < rows; row++) {
    const result = v128.load(results + (row << 4));
    if (isEmpty(result)) continue;
    const own = ownDoubt(
      op,
      operandAt(step, 0, row << 4, firstSlot),
      operandAt(step, 1, row << 4, firstSlot),
      result,
    );
    store<u8>(target + row, load<u8>(target + row) | own);
  }
}

export function storeDoubts(step: usize, start: usize, rows: usize, firstSlot: usize, doubts: usize): void {
  const target = operandOf(step, 3) + start;
  for (let row: usize = 0; row < rows; row++)
    store<u8>(target + row, operandDoubt(step, 0, row, firstSlot, doubts));
}
