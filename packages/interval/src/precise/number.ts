import { requireRounding } from "../arguments/checks.ts";
import { dyadic, reduced, sizeOf } from "../bigfloat/rounded.ts";
import { describeValue, InvalidArgumentError, LimitError } from "../errors.ts";
import { bitLength, type Dyadic, type Rounding, roundDyadic, toDyadic } from "../float/dyadic.ts";
import { INSPECT } from "../inspect.ts";
import { type Bound, MAX_EXPONENT, MAX_PRECISION } from "./bound.ts";
import { boundText } from "./bound-text.ts";

/** Exactly mantissa · 2^exponent. Results are frozen and have an odd or zero mantissa. */
export interface BinaryFraction {
  readonly mantissa: bigint;
  readonly exponent: number;
}

/** A bound or a measure. As a result, a plain number is ±Infinity or NaN; as an operand, it is any double. */
export type PreciseNumber = BinaryFraction | number;

class PrintableFraction implements BinaryFraction {
  readonly mantissa: bigint;
  readonly exponent: number;

  constructor({ mantissa, exponent }: Dyadic) {
    this.mantissa = mantissa;
    this.exponent = exponent + 0;
    Object.freeze(this);
  }

  toString(): string {
    return boundText(this, {}, "nearest");
  }

  toJSON(): string {
    return exactText(this);
  }

  [INSPECT](): string {
    return this.toString();
  }
}

/** A bound in the form that users see. */
export function publish(x: Bound): PreciseNumber {
  return typeof x === "number" || x instanceof PrintableFraction ? x : new PrintableFraction(reduced(x));
}

/** A published bound in hexadecimal, which loses nothing. */
export function exactText(x: Bound): string {
  return boundText(x, { notation: "hex" }, "nearest");
}

/** Whether x is a double, a BigInt or a binary fraction, such as one sent by a worker. */
export function isNumeric(x: unknown): x is PreciseNumber | bigint {
  if (typeof x !== "object" || x === null) return typeof x === "number" || typeof x === "bigint";
  const { mantissa, exponent } = x as Partial<BinaryFraction>;
  return typeof mantissa === "bigint" && Number.isInteger(exponent);
}

/** The exact value of a user's number. Infinities and NaN pass through. */
export function toBound(x: PreciseNumber | bigint): Bound {
  if (x instanceof PrintableFraction) return x;
  if (!isNumeric(x)) throw new InvalidArgumentError(`expected a number, got ${describeValue(x)}`);
  if (typeof x === "number") return Number.isFinite(x) ? reduced(toDyadic(x)) : x;
  const exact = reduced(typeof x === "bigint" ? dyadic(x) : x);
  const length = bitLength(exact.mantissa);
  if (length > MAX_PRECISION) {
    throw new LimitError(`a number may have at most ${MAX_PRECISION} significant bits, got ${length}`);
  }
  const size = sizeOf(exact);
  if (length > 0 && (size > MAX_EXPONENT || size <= -MAX_EXPONENT)) {
    throw new LimitError(
      `a number must lie between 2^-${MAX_EXPONENT} and 2^${MAX_EXPONENT}, got 2^${size - 1}`,
    );
  }
  return exact;
}

/** x correctly rounded to a double. */
export function toNumber(x: PreciseNumber | bigint, rounding: Rounding = "nearest"): number {
  requireRounding(rounding);
  const exact = toBound(x);
  return typeof exact === "number" ? exact : roundDyadic(exact, rounding);
}
