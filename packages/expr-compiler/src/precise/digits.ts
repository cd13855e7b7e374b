import type { Warning } from "@tightbound/interval";
import { Deadline, type OptionTable, unknownOptions } from "@tightbound/interval/internal";
import {
  bitsForDigits,
  formatNumber,
  isEmpty,
  isMember,
  isSingleton,
  MAX_PRECISION,
  type PreciseInterval,
  parseInterval,
  roundToDigits,
} from "@tightbound/interval/precise";
import { programOf } from "../formula/compile.ts";
import { arrange } from "../formula/program.ts";
import type { Bindings, FormulaInput, Inspection, Shaped, Source } from "../types.ts";
import {
  type ExactInspection,
  hasHalved,
  hasUncertainInput,
  type PreciseValueOrRange,
  preciseInspector,
  requirePrecision,
} from "./enclose.ts";
import { type Decimal, decimalOf, decimalText } from "./rational.ts";
import { type ArithmeticLimit, Run } from "./run.ts";

/** Options of `encloseToDigits`. The timeout and the signal are checked between precisions. */
export interface DigitsOptions {
  /** The significant digits wanted. */
  readonly digits: number;
  /** The most bits to work with. Default: 16,384, or four times what the digits need if that is more. */
  readonly maxPrecision?: number;
  /** In milliseconds. */
  readonly timeout?: number;
  readonly signal?: AbortSignal;
  /** Called before each precision is tried. */
  readonly onProgress?: (progress: { readonly precision: number }) => void;
}

/** Why the digits are not certain. "precision" is the limit `maxPrecision`, unless the result names a `limit`. */
export type DigitsStopReason = "undefined" | "precision" | "uncertain-input" | "timeout" | "aborted";

interface Bounds extends ExactInspection {
  /** The bits that the enclosure was computed with. */
  readonly precision: number;
  /** The bounds in decimal, rounded outward to five digits more than were asked for. Absent if there are none. */
  readonly lo?: string;
  readonly hi?: string;
  /** The two roundings that the exact value lies half-way between. `value` is the one with an even last digit. */
  readonly tie?: readonly [below: string, above: string];
  /** The limit of the arithmetic that was met, which no precision passes. */
  readonly limit?: ArithmeticLimit;
}

/** The correctly rounded `value`, or the `reason` and a `message` of one line. The bounds hold either way. */
export type DigitsResult = Bounds & { readonly warnings: readonly Warning[] } & (
    | {
        readonly status: "complete";
        readonly value: string;
        readonly reason?: undefined;
        readonly message?: undefined;
      }
    | {
        readonly status: "stopped";
        readonly value?: undefined;
        readonly reason: DigitsStopReason;
        readonly message: string;
      }
  );

const OPTIONS: OptionTable<DigitsOptions> = {
  digits: true,
  maxPrecision: true,
  timeout: true,
  signal: true,
  onProgress: true,
};

const GUARD_BITS = 32;
const GUARD_DIGITS = 5;
const LEAST_DEFAULT_LIMIT = 16_384;
/** For each precision. */
const FRACTION_WORK = 500_000;

const LIMITS: Readonly<Record<ArithmeticLimit, string>> = {
  overflow: "a number overflows the limit of the exponent range, 2^1073741824",
  underflow: "a number underflows the limit of the exponent range, 2^-1073741824",
  factorial: "factorials are computed up to the limit of 100000!, and gamma(n + 1) goes further",
  angle: "an angle is beyond the limit of 2^1048576 for circular functions",
};

/**
 * Doubles the working precision until the formula is proved to be defined and its value is known, correctly
 * rounded, to the digits asked for.
 */
export function encloseToDigits<S extends Source>(
  formula: FormulaInput<S>,
  values: Bindings<PreciseValueOrRange>,
  options: DigitsOptions,
): Shaped<S, DigitsResult> {
  const program = programOf(formula);
  const needed = bitsForDigits(options?.digits) + GUARD_BITS;
  const { digits, onProgress } = options;
  const { maxPrecision = Math.min(MAX_PRECISION, Math.max(LEAST_DEFAULT_LIMIT, 4 * needed)) } = options;
  requirePrecision("maxPrecision", maxPrecision);
  const deadline = new Deadline(options);
  const warnings = [...program.warnings, ...unknownOptions(options, OPTIONS)];
  const inspect = preciseInspector(program, values);

  const results: (DigitsResult | undefined)[] = program.roots.map(() => undefined);
  let coarser: Inspection<PreciseInterval>[] | undefined;
  for (let bits = needed; results.includes(undefined); bits *= 2) {
    // The last step is at least a doubling too, so that a width that rounding causes is seen to shrink.
    const precision = (coarser ? 2 * bits : bits) > maxPrecision ? maxPrecision : bits;
    onProgress?.({ precision });
    const run = new Run(precision, FRACTION_WORK);
    const inspections = inspect(run);
    const interruption = deadline.interruption();
    for (const [k, found] of inspections.entries()) {
      if (results[k] !== undefined) continue;
      const tied = found.exact && roundTie(decimalOf(found.exact), digits);
      const value = tied?.value ?? (found.defined ? roundToDigits(found.enclosure, digits) : undefined);
      let reason: DigitsStopReason | undefined = isEmpty(found.enclosure) ? "undefined" : interruption;
      if (precision === maxPrecision && reason !== "undefined") {
        const isStuck = coarser !== undefined && !hasHalved(coarser[k].enclosure, found.enclosure);
        reason = isStuck && hasUncertainInput(program, values) ? "uncertain-input" : "precision";
      }
      if (value !== undefined)
        results[k] = { status: "complete", value, ...tied, ...bounds(found, precision, digits), warnings };
      else if (reason !== undefined) {
        const limit = reason === "precision" ? run.limit : undefined;
        const message = limit ? LIMITS[limit] : describeStop(reason, found, precision, digits);
        const stop = { reason, message, ...(limit && { limit }) };
        results[k] = { status: "stopped", ...stop, ...bounds(found, precision, digits), warnings };
      }
    }
    coarser = inspections;
  }
  return arrange(program.shape, results) as Shaped<S, DigitsResult>;
}

function bounds(found: ExactInspection, precision: number, digits: number): Bounds {
  if (isEmpty(found.enclosure)) return { ...found, precision };
  const decimal = found.exact && !isSingleton(found.enclosure) ? decimalOf(found.exact) : undefined;
  if (decimal !== undefined && decimal.digits.length <= digits + GUARD_DIGITS)
    return { ...found, precision, lo: decimalText(decimal), hi: decimalText(decimal) };
  const lo = formatNumber(found.enclosure.lo, { digits: digits + GUARD_DIGITS, rounding: "down" });
  const hi = formatNumber(found.enclosure.hi, { digits: digits + GUARD_DIGITS, rounding: "up" });
  return { ...found, precision, lo, hi };
}

/** No precision rounds a tie that is no binary fraction, but its digits do. The even neighbour is the value. */
function roundTie(
  decimal: Decimal | undefined,
  digits: number,
): { value: string; tie: [string, string] } | undefined {
  if (decimal?.digits.length !== digits + 1 || !decimal.digits.endsWith("5")) return undefined;
  const inner = BigInt(decimal.digits.slice(0, digits));
  const [near, far] = [inner, inner + 1n].map((whole) => {
    const text = `${decimal.sign}${whole}e${decimal.exponent + 1}`;
    return roundToDigits(parseInterval(text, bitsForDigits(digits) + GUARD_BITS), digits) as string;
  });
  return { value: inner % 2n === 0n ? near : far, tie: decimal.sign === "" ? [near, far] : [far, near] };
}

function describeStop(
  reason: DigitsStopReason,
  { enclosure, defined, cause }: Inspection<PreciseInterval>,
  precision: number,
  digits: number,
): string {
  if (reason === "undefined") return `${cause?.message}`;
  const wanted = digits === 1 ? "1 digit" : `${digits} digits`;
  if (reason === "timeout") return `time ran out at ${precision} bits, short of ${wanted}`;
  if (reason === "aborted") return `stopped at ${precision} bits, short of ${wanted}`;
  if (!defined)
    return `the formula is not proved to be defined at the limit of ${precision} bits: ${cause?.message}`;
  if (reason === "uncertain-input")
    return `the inputs are too uncertain for ${wanted}: more precision did not help`;
  const limit = `the limit of ${precision} bits does not give ${wanted}`;
  if (cause !== undefined) return `${limit}: ${cause.message}`;
  if (isMember(0, enclosure)) return `${limit}: the bounds hold zero, and the value may be exactly zero`;
  const isTie = roundToDigits(enclosure, digits + 1) !== undefined;
  return isTie ? `${limit}: the value may lie exactly half-way between two roundings` : limit;
}
