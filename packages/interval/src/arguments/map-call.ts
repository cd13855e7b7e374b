/**
 * Whether a third argument shows that the second is the index that `Array.map` passes. A function with an
 * optional second operand asks, since an index is a valid operand and would give a wrong result unseen.
 */
export function isMapCall(third: unknown): boolean {
  return Array.isArray(third);
}
