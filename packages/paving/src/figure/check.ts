// Checks of what users hand to a figure. Data is copied, so that a figure does not change behind their back.

import { refuse } from "@tightbound/interval/internal";

export function checkPair(what: string, pair: readonly [number, number]): readonly [number, number] {
  if (pair?.length !== 2 || !Number.isFinite(pair[0]) || !Number.isFinite(pair[1])) {
    refuse(what, "two finite numbers", pair);
  }
  return [pair[0], pair[1]];
}

export function checkRange(what: string, range: readonly [number, number]): readonly [number, number] {
  const [lo, hi] = checkPair(what, range);
  return lo <= hi ? [lo, hi] : refuse(what, "given with the lower end first", range);
}

/** NaN is allowed: it stands for a missing value. */
export function copyColumn(what: string, values: ArrayLike<number>, length?: number): Float64Array {
  if (typeof values !== "object" || !Number.isInteger(values?.length))
    refuse(what, "an array of numbers", values);
  if (length !== undefined && values.length !== length) refuse(what, `${length} numbers`, values.length);
  if (values instanceof Float64Array) return values.slice();
  return Float64Array.from(values, (value, index) =>
    typeof value === "number" ? value : refuse(`${what}[${index}]`, "a number", value),
  );
}
