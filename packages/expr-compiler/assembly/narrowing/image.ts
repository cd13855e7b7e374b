// The layout of src/narrowing/image.ts, which says what the fields mean.

export const RECORD_BYTES: usize = 32;

export const TIGHT: i32 = 1;
export const FIXED_A: i32 = 2;
export const FIXED_B: i32 = 4;
export const SHARED: i32 = 8;
export const BRANCHES: i32 = 16;

// @inline
export function opOf(step: usize): i32 {
  return load<i32>(step);
}

// @inline
export function flagsOf(step: usize): i32 {
  return load<i32>(step, 4);
}

// @inline
export function targetOf(base: usize, step: usize): usize {
  return base + load<usize>(step, 8);
}

// @inline
export function operandOf(base: usize, step: usize, position: usize): usize {
  return base + load<usize>(step + 4 * position, 12);
}

// @inline
export function previousOf(step: usize): usize {
  return load<usize>(step, 28);
}

// @inline
export function setPrevious(step: usize, previous: usize): void {
  store<usize>(step, previous, 28);
}

// @inline
export function doubtOf(slot: usize): i32 {
  return load<i32>(slot, 16);
}

// @inline
export function setDoubt(slot: usize, doubt: i32): void {
  store<i32>(slot, doubt, 16);
}

// @inline
export function pendingOf(slot: usize): i32 {
  return load<i32>(slot, 20);
}

// @inline
export function setPending(slot: usize, pending: i32): void {
  store<i32>(slot, pending, 20);
}

/** Has the scalar rule write a step's value and doubt. */
export declare function forwardStep(offset: usize): void;

/** Has the scalar rule narrow a step's operands. False if no point is left. */
export declare function backwardStep(offset: usize): bool;
