// The block program that src/simd/lower.ts writes; src/simd/program.ts describes its fields.

/** Loops take this many bytes of a slot at a time, and may run past the last row to fill them. */
export const GROUP_BYTES: usize = 128;
/** As in src/simd/frame.ts. */
export const MAX_SLOT_BYTES: usize = 4096;
export const STEP_BYTES: usize = 32;

/** Steps that are not operations of the tape. */
export enum Extra {
  Load = -1,
  Store = -2,
  Sum = -3,
}

export enum Rounding {
  Quick,
  Tight,
  Multiple,
}

export enum Term {
  None,
  Slot,
  Constant,
  Scaled,
  Product,
}

// @inline
export function opOf(step: usize): i32 {
  return load<i32>(step);
}

// @inline
export function variantOf(step: usize): i32 {
  return load<i32>(step, 4);
}

// @inline
export function targetOf(step: usize): usize {
  return load<usize>(step, 8);
}

/** An operand's address, or for `Load` and `Store` the start of a staged column. */
// @inline
export function operandOf(step: usize, index: usize): usize {
  return load<usize>(step + 4 * index, 12);
}

/** All ones for a slot and 0 for a constant, which serves every row: it masks the offset of a row. */
// @inline
export function offsetMask(address: usize, firstSlot: usize): usize {
  return address >= firstSlot ? usize.MAX_VALUE : 0;
}

/** Has the scalar rule redo one row of a step. It may throw, and may run other programs meanwhile. */
export declare function redoRow(step: usize, row: usize): void;

// @inline
export function addressAt(step: usize, index: usize, at: usize, firstSlot: usize): usize {
  const address = operandOf(step, index);
  return address + (at & offsetMask(address, firstSlot));
}

// @inline
export function operandAt(step: usize, index: usize, at: usize, firstSlot: usize): v128 {
  return v128.load(addressAt(step, index, at, firstSlot));
}
