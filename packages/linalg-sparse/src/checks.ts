// Checks that only sparse arrays need: their sides may be far longer than memory, and need not count from 0.

import { LimitError } from "@tightbound/interval";
import { refuse, requireInteger, type Shape } from "@tightbound/interval/internal";

/** Refuses anything but a whole number from zero up to where doubles stop counting. */
export function requireSize(name: string, size: number): void {
  requireInteger(name, size, 0, Infinity);
  if (size > Number.MAX_SAFE_INTEGER) throw new LimitError(`${name} must be below 2^53, got ${size}`);
}

/** Refuses an origin from which some index of the shape would not be an exact integer. */
export function requireOrigin(origin: number, { rows, columns }: Shape): void {
  if (!Number.isSafeInteger(origin) || origin > Number.MAX_SAFE_INTEGER - Math.max(rows, columns) + 1) {
    refuse("the origin", "an integer that keeps every index below 2^53", origin);
  }
}
