// For tests that go on calculating with the oracle's values: formulas in x and y whose values are fractions.

import fc from "fast-check";
import type { Rational } from "../rational.ts";
import { DECIMALS, formulas } from "./generator.ts";
import { valueAt } from "./oracle.ts";
import { isExact } from "./reals.ts";
import type { Term } from "./terms.ts";

const RATIONAL = "/ / / -# abs min max % mod floor ceil trunc sign < >= = != not && nor xor if".split(" ");

export const rationalFormulas: fc.Arbitrary<Term> = formulas({ only: RATIONAL, numbers: DECIMALS, depth: 4 });

/** The value at [x, y], or undefined if there is none. The rare case whose fraction grows too long is skipped. */
export function exactValue(term: Term, [x, y]: readonly number[], pieces?: bigint[]): Rational | undefined {
  const value = valueAt(term, { x, y }, pieces);
  if (value === "undefined") return undefined;
  fc.pre(value !== "unsure" && isExact(value));
  return value.lo;
}
