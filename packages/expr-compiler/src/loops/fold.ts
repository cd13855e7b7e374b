/** Addition and multiplication of numbers, intervals, nodes or whatever else a back end has. */
export interface Ring<T> {
  readonly add: (a: T, b: T) => T;
  readonly mul: (a: T, b: T) => T;
}

/** The value of a loop without terms, whose terms would have this many parts. */
export function emptyValue(isProduct: boolean, parts: number): number {
  return isProduct && parts === 1 ? 1 : 0;
}

/**
 * The sum or product of the terms `from` ≤ k ≤ `to`, by halves, so that each passes through only log n roundings.
 *
 * A term is a list. For the derivative of a product by d operands it has 2ᵈ parts: part s is the factor's derivative
 * by the operands whose bits are set in s. Leibniz's rule multiplies such lists without dividing, so a factor may be
 * zero. The last part of the result is the derivative by all d.
 */
export function fold<T>(
  ring: Ring<T>,
  isProduct: boolean,
  from: number,
  to: number,
  term: (k: number) => T[],
): T[] {
  if (from === to) return term(from);
  const middle = from + Math.floor((to - from) / 2);
  const x = fold(ring, isProduct, from, middle, term);
  const y = fold(ring, isProduct, middle + 1, to, term);
  if (!isProduct) return [ring.add(x[0], y[0])];
  return x.map((_, set) => {
    let total = ring.mul(x[0], y[set]);
    for (let subset = set; subset > 0; subset = (subset - 1) & set)
      total = ring.add(total, ring.mul(x[subset], y[set ^ subset]));
    return total;
  });
}
