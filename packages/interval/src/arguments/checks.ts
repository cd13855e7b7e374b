// Checks of arguments that the types promise but a JavaScript caller may get wrong. Each returns what it checked.

import { describeValue, InvalidArgumentError } from "../errors.ts";
import type { Rounding } from "../float/dyadic.ts";

/** Throws "`name` must be `expected`, got …". */
export function refuse(name: string, expected: string, value: unknown): never {
  return refuseDescribed(name, expected, describeValue(value));
}

/** The same, for a value that the caller has put into words. */
export function refuseDescribed(name: string, expected: string, description: string): never {
  throw new InvalidArgumentError(`${name} must be ${expected}, got ${description}`);
}

export function requireChoice<T>(name: string, value: unknown, choices: readonly T[]): T {
  return choices.includes(value as T) ? (value as T) : refuse(name, `one of ${choices.join(", ")}`, value);
}

export function requireInteger(
  name: string,
  value: unknown,
  least = 0,
  most: number = Number.MAX_SAFE_INTEGER,
): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= least && value <= most) return value;
  const isOpen = most >= Number.MAX_SAFE_INTEGER && !(typeof value === "number" && value > most);
  const range = isOpen && least >= 0 ? `from ${least}` : `from ${least} to ${most}`;
  return refuse(name, `${least < 0 ? "an integer" : "a whole number"} ${range}`, value);
}

/** Both ends are allowed. So ∞ is by default, as in a limit, and is not if `most` is `Number.MAX_VALUE`. */
export function requireBetween(name: string, value: unknown, least: number, most = Infinity): number {
  if (typeof value === "number" && value >= least && value <= most) return value;
  if (most === Infinity) return refuse(name, `a number that is at least ${least}`, value);
  if (most === Number.MAX_VALUE) return refuse(name, `a finite number from ${least}`, value);
  return refuse(name, `a number from ${least} to ${most}`, value);
}

export function requireFinite(name: string, value: unknown): number {
  return Number.isFinite(value) ? (value as number) : refuse(name, "a finite number", value);
}

export function requirePositive(name: string, value: unknown): number {
  if (typeof value === "number" && value > 0 && value < Infinity) return value;
  return refuse(name, "a finite number above 0", value);
}

export function requireText(name: string, value: unknown): string {
  return typeof value === "string" ? value : refuse(name, "text", value);
}

export function requireFunction<T>(name: string, value: T): T {
  return typeof value === "function" ? value : refuse(name, "a function", value);
}

/** Any object, an array included. */
export function requireObject<T>(name: string, value: T): T {
  return typeof value === "object" && value !== null ? value : refuse(name, "an object", value);
}

/** An object that holds its contents as fields: no array, `Map` or the like. */
export function requireRecord<T>(name: string, value: T): T {
  const isRecord = Object.prototype.toString.call(value) === "[object Object]";
  return isRecord ? value : refuse(name, "an object", value);
}

export function requireArray<T>(name: string, value: T): T {
  return Array.isArray(value) ? value : refuse(name, "an array", value);
}

/** An array or a typed array. The items are not looked at. */
export function requireList<T>(name: string, value: T): T {
  return Array.isArray(value) || ArrayBuffer.isView(value) ? value : refuse(name, "a list of numbers", value);
}

/** A list of finite numbers as a `Float64Array`, which is the list itself if it is one. */
export function finiteList(name: string, values: ArrayLike<number>, length?: number): Float64Array {
  requireList(name, values);
  if (length !== undefined && values.length !== length) refuse(name, `${length} numbers`, values.length);
  const list =
    values instanceof Float64Array
      ? values
      : Float64Array.from(values, (value) => (typeof value === "number" ? value : NaN));
  for (let at = 0; at < list.length; at++) {
    if (!Number.isFinite(list[at])) refuse(`${name}[${at}]`, "a finite number", values[at]);
  }
  return list;
}

export function requireRounding(rounding: Rounding): void {
  if (rounding !== "nearest" && rounding !== "down")
    requireChoice("rounding", rounding, ["down", "up", "nearest"]);
}

/**
 * Reading a field of `"down"` finds nothing, so a rounding given in place of `{ rounding }` would pass unseen.
 * A number is let through: it is the index that `Array.map` passes.
 */
export function requireOptions(options: unknown): void {
  if (options === null || (typeof options !== "object" && typeof options !== "number")) {
    throw new InvalidArgumentError(`expected the options as an object, got ${describeValue(options)}`);
  }
}

/** For an operand, which has no name. NaN and the infinities pass. */
export function requireNumber(value: unknown): void {
  if (typeof value !== "number")
    throw new InvalidArgumentError(`expected a number, got ${describeValue(value)}`);
}

export function requireRatio(ratio: number): void {
  if (!(typeof ratio === "number" && ratio > 0 && ratio < 1))
    refuse("bisect: the ratio", "between 0 and 1", ratio);
}
