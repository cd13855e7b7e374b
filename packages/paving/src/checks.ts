// Checks of arguments and options.

import { InvalidArgumentError } from "@tightbound/interval";

export function refuse(name: string, expected: string, got: unknown): never {
  let shown = String(typeof got === "object" && got !== null ? "an object" : got);
  if (Array.isArray(got)) shown = `an array of ${got.length}`;
  if (typeof got === "string") shown = JSON.stringify(got.length > 60 ? `${got.slice(0, 60)}…` : got);
  throw new InvalidArgumentError(`${name} must be ${expected}, got ${shown}`);
}

export function checkWhole(name: string, value: unknown, least = 0, most = Number.MAX_SAFE_INTEGER): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= least && value <= most) return value;
  const range = most === Number.MAX_SAFE_INTEGER ? `from ${least}` : `from ${least} to ${most}`;
  return refuse(name, `a whole number ${range}`, value);
}

export function checkSize(name: string, value: unknown, most = Number.MAX_VALUE): number {
  if (typeof value === "number" && value >= 0 && value <= most) return value;
  return refuse(name, most === Number.MAX_VALUE ? "a finite number from 0" : `from 0 to ${most}`, value);
}

export function checkOneOf<T extends string>(name: string, value: unknown, choices: readonly T[]): T {
  return choices.includes(value as T) ? (value as T) : refuse(name, `one of ${choices.join(", ")}`, value);
}

export function checkRecord<T>(name: string, value: T): T {
  const isRecord = Object.prototype.toString.call(value) === "[object Object]";
  return isRecord ? value : refuse(name, "an object", value);
}
