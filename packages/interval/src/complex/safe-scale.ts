import { MACHINE_EPSILON } from "../float/rounding-bounds.ts";

/** A power of four that moves a point this large or small away from overflow and from the subnormals. */
export function safeScale(x: number, y: number): number {
  const size = Math.max(Math.abs(x), Math.abs(y));
  if (size > 1e307) return 0.0625;
  return size < 1e-290 ? 1 / (MACHINE_EPSILON * MACHINE_EPSILON) : 1;
}
