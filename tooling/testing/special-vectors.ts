// mpmath's values of the special functions, from packages/interval/test/vectors/special.

import { readdirSync, readFileSync } from "node:fs";
import { stepped } from "./doubles.ts";
import * as Q from "./rational.ts";

export interface SpecialVector {
  readonly name: string;
  readonly args: readonly number[];
  /** The value to 45 digits. */
  readonly digits: string;
}

const FOLDER = new URL("../../packages/interval/test/vectors/special/", import.meta.url);

/** The vectors by the name of their function. */
export function specialVectors(): Map<string, SpecialVector[]> {
  const byName = new Map<string, SpecialVector[]>();
  for (const file of readdirSync(FOLDER)) {
    for (const line of readFileSync(new URL(file, FOLDER), "utf8").trim().split("\n")) {
      const [name, args, digits] = line.split("\t");
      byName.set(name, [...(byName.get(name) ?? []), { name, args: args.split(",").map(Number), digits }]);
    }
  }
  return byName;
}

/** Bounds on the truth behind the digits. A value far outside the doubles is moved to 10^±400, where it rounds alike. */
export function truthOf(digits: string): readonly [Q.Rational, Q.Rational] {
  const [mantissa, exponent = "0"] = digits.split("e");
  const value = Q.fromDecimal(`${mantissa}e${Math.max(-400, Math.min(Number(exponent), 400))}`);
  const [less, more] = [-1n, 1n].map((side) => Q.mul(value, Q.ratio(10n ** 44n + side, 10n ** 44n)));
  return value.num < 0n ? [more, less] : [less, more];
}

/** What is wrong with bounds on a vector's value, if they miss it or are more than `ulps` steps apart. */
export function faultOf(
  { lo, hi }: { lo: number; hi: number },
  { name, args, digits }: SpecialVector,
  ulps = 4,
): string[] {
  const [least, most] = truthOf(digits);
  const holds = lo <= hi && Q.compare(most, lo) >= 0 && Q.compare(least, hi) <= 0;
  let limit = ulps === Infinity ? hi : lo;
  for (let k = 0; k < ulps && limit < hi; k++) limit = stepped(limit, 1);
  return holds && hi <= limit ? [] : [`${name}(${args}) is ${digits}, got [${lo}, ${hi}]`];
}
