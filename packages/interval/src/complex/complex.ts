import { isMapCall } from "../arguments/map-call.ts";
import { describeValue, InvalidArgumentError } from "../errors.ts";
import { INSPECT } from "../inspect.ts";

/** The complex number re + im·i, whose parts are exactly these doubles. */
export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** A complex number, or a real one. */
export type ComplexLike = Complex | number;

class DoubleComplex implements Complex {
  declare readonly re: number;
  declare readonly im: number;

  constructor(re: number, im: number) {
    this.re = re;
    this.im = im;
  }

  toString(): string {
    return `${this.re} ${this.im < 0 ? "-" : "+"} ${Math.abs(this.im)}i`;
  }

  [INSPECT](): string {
    return this.toString();
  }
}

/**
 * The complex number re + im·i.
 *
 * @throws {InvalidArgumentError} if a part is not a number.
 */
export function complex(re: number, im?: number): Complex;
export function complex(re: number, im = 0, mapped?: unknown): Complex {
  if (isMapCall(mapped)) return complex(re);
  if (typeof re !== "number" || typeof im !== "number") {
    throw new InvalidArgumentError(
      `the parts of a complex number are numbers, got ${describeValue(re)} and ${describeValue(im)}`,
    );
  }
  return new DoubleComplex(re, im);
}

/** An operand as a complex number. */
export function toComplex(z: ComplexLike): Complex {
  if (z instanceof DoubleComplex) return z;
  if (typeof z === "number") return complex(z);
  if (typeof z?.re === "number" && typeof z.im === "number") return complex(z.re, z.im);
  throw new InvalidArgumentError(`expected a number or { re, im } with two numbers, got ${describeValue(z)}`);
}
