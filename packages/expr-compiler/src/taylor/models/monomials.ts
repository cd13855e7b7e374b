// The monomials of a polynomial in several variables, and the table of their products.
//
// They are numbered by degree, so those up to any degree are a prefix. Monomial 0 is 1, and monomial k + 1 is
// variable k. Each other one is its parent times its last variable, and a parent's children are neighbours.

import { LimitError } from "@tightbound/interval";

/** The bound on underflow in `ModelArithmetic.shift` holds up to here. */
export const MAX_ORDER = 32;
export const MAX_VARIABLES = 1000;
const MAX_SIZE = 100_000;
const MAX_PAIRS = 10_000_000;
const TABLES_KEPT = 16;

/** How many monomials in so many variables have at most this degree. */
export function countOf(variables: number, degree: number): number {
  let count = 1;
  for (let k = 1; k <= degree; k++) count = Math.round((count * (variables + k)) / k);
  return count;
}

/** How many products of coefficients one product of full polynomials takes. */
export function pairCount(variables: number, order: number): number {
  return countOf(2 * variables, order);
}

export class Monomials {
  readonly variableCount: number;
  readonly order: number;
  readonly size: number;
  /** By degree: how many monomials have at most that degree. */
  readonly ends: Int32Array;
  readonly parent: Int32Array;
  readonly lastVariable: Int32Array;
  /** Monomial m times a variable k from its last on is `children[m] + k`. */
  readonly children: Int32Array;
  /** 1 for a square, which is never negative. */
  readonly isSquare: Uint8Array;
  /** Monomial i times monomial j is `products[rows[i] + j]`. The variables have rows, and all up to half the order. */
  readonly rows: Int32Array;
  readonly products: Int32Array;
  readonly #exponents: Uint8Array[] = [];

  constructor(variableCount: number, order: number) {
    const ends = Int32Array.from({ length: order + 1 }, (_, degree) => countOf(variableCount, degree));
    const size = ends[order];
    this.variableCount = variableCount;
    this.order = order;
    this.size = size;
    this.ends = ends;
    const [parent, last, children] = [0, 1, 2].map(() => new Int32Array(size));
    this.parent = parent;
    this.lastVariable = last;
    this.children = children;
    this.isSquare = new Uint8Array(size);
    this.isSquare[0] = 1;
    for (let m = 0, next = 1; m < ends[order - 1]; m++) {
      children[m] = next - last[m];
      if (m > 0 && next < size) this.isSquare[next] = this.isSquare[parent[m]];
      for (let k = last[m]; k < variableCount; k++, next++) {
        parent[next] = m;
        last[next] = k;
      }
    }

    const highest = Math.max(1, order >> 1);
    const rows = new Int32Array(ends[highest] + 1);
    for (let degree = 0, i = 0; degree <= highest; degree++)
      for (; i < ends[degree]; i++) rows[i + 1] = rows[i] + ends[order - degree];
    const products = new Int32Array(rows[ends[highest]]);
    for (let i = 0; i < ends[highest]; i++) {
      const k = last[i];
      for (let j = 0, at = rows[i]; at < rows[i + 1]; j++, at++) {
        if (i === 0) products[at] = j;
        else if (parent[i] > 0) products[at] = products[rows[k + 1] + products[rows[parent[i]] + j]];
        else if (k >= last[j]) products[at] = children[j] + k;
        else products[at] = children[products[rows[i] + parent[j]]] + last[j];
      }
    }
    this.rows = rows;
    this.products = products;
  }

  /** By monomial: the exponent of this variable. */
  exponentsOf(variable: number): Uint8Array {
    if (this.#exponents[variable] === undefined) {
      const exponents = new Uint8Array(this.size);
      for (let m = 1; m < this.size; m++)
        exponents[m] = exponents[this.parent[m]] + (this.lastVariable[m] === variable ? 1 : 0);
      this.#exponents[variable] = exponents;
    }
    return this.#exponents[variable];
  }
}

let tables: Map<string, Monomials> | undefined;

/** For an order from 1 to `MAX_ORDER`. */
export function monomialsOf(variables: number, order: number): Monomials {
  if (variables > MAX_VARIABLES)
    throw new LimitError(`a Taylor model may have at most ${MAX_VARIABLES} variables, got ${variables}`);
  const fits = (n: number): boolean =>
    countOf(variables, n) <= MAX_SIZE && pairCount(variables, n) <= MAX_PAIRS;
  if (!fits(order)) {
    let most = order;
    while (!fits(most)) most--;
    throw new LimitError(
      `a Taylor model in ${variables} variables may have order ${most} at most, got ${order}`,
    );
  }
  const key = `${variables} ${order}`;
  if (tables === undefined || (tables.size === TABLES_KEPT && !tables.has(key))) tables = new Map();
  const found = tables.get(key) ?? new Monomials(variables, order);
  tables.set(key, found);
  return found;
}
