import type { Warning } from "@tightbound/interval";
import { Deadline, type OptionTable, unknownOptions } from "@tightbound/interval/internal";
import {
  bitsForDigits,
  formatNumber,
  isEmpty,
  isMember,
  isSingleton,
  MAX_PRECISION,
  mul,
  type PreciseInterval,
  roundToDigits,
  strictPrecedes,
  wid,
} from "@tightbound/interval/precise";
import { bind } from "../formula/bindings.ts";
import { programOf } from "../formula/compile.ts";
import { arrange, type Program } from "../formula/program.ts";
import { isPair } from "../formula/values.ts";
import { loopOf } from "../loops/loop.ts";
import { Op } from "../operations/opcodes.ts";
import { INSTRUCTION_WORDS, type Tape } from "../tape/tape.ts";
import type { Bindings, FormulaInput, Inspection, Shaped, Source } from "../types.ts";
import { type PreciseValueOrRange, preciseInspector, requirePrecision } from "./enclose.ts";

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

/** Why the digits are not certain. "precision" is the limit `maxPrecision`. */
export type DigitsStopReason = "undefined" | "precision" | "uncertain-input" | "timeout" | "aborted";

interface Bounds extends Inspection<PreciseInterval> {
  /** The bits that the enclosure was computed with. */
  readonly precision: number;
  /** The bounds in decimal, rounded outward to five digits more than were asked for. Absent if there are none. */
  readonly lo?: string;
  readonly hi?: string;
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
    const inspections = inspect(precision);
    const interruption = deadline.interruption();
    for (const [k, found] of inspections.entries()) {
      if (results[k] !== undefined) continue;
      const value = found.defined ? roundToDigits(found.enclosure, digits) : undefined;
      let reason: DigitsStopReason | undefined = isEmpty(found.enclosure) ? "undefined" : interruption;
      if (precision === maxPrecision && reason !== "undefined") {
        const isStuck = coarser !== undefined && !hasHalved(coarser[k].enclosure, found.enclosure);
        reason = isStuck && hasUncertainInput(program, values) ? "uncertain-input" : "precision";
      }
      if (value !== undefined)
        results[k] = { status: "complete", value, ...bounds(found, precision, digits), warnings };
      else if (reason !== undefined) {
        const message = describeStop(reason, found, precision, digits);
        results[k] = { status: "stopped", reason, message, ...bounds(found, precision, digits), warnings };
      }
    }
    coarser = inspections;
  }
  return arrange(program.shape, results) as Shaped<S, DigitsResult>;
}

function bounds(found: Inspection<PreciseInterval>, precision: number, digits: number): Bounds {
  if (isEmpty(found.enclosure)) return { ...found, precision };
  const lo = formatNumber(found.enclosure.lo, { digits: digits + GUARD_DIGITS, rounding: "down" });
  const hi = formatNumber(found.enclosure.hi, { digits: digits + GUARD_DIGITS, rounding: "up" });
  return { ...found, precision, lo, hi };
}

function hasHalved(before: PreciseInterval, after: PreciseInterval): boolean {
  const [wide, narrow] = [wid(before, 16), wid(after, 16)];
  return narrow !== Infinity && (wide === Infinity || strictPrecedes(mul(narrow, 2, 16), wide));
}

/** Whether an interval, or a user's rule in doubles, adds a width that no precision removes. */
function hasUncertainInput(program: Program, values: Bindings<PreciseValueOrRange>): boolean {
  const isWide = (value: PreciseValueOrRange): boolean => {
    if (isPair(value)) return value[0] !== value[1] || isWide(value[0]);
    return typeof value === "string" ? /[[±?]|\+\/?[-−]/.test(value) : !isSingleton(value);
  };
  const addsWidth = ({ constants, code, functions }: Tape): boolean =>
    constants.text.some(isWide) ||
    code.some((word, at) => at % INSTRUCTION_WORDS === 0 && word === Op.Hull) ||
    functions.map(loopOf).some((loop) => loop === undefined || addsWidth(loop.tape));
  return bind(program, values, isWide).includes(true) || addsWidth(program.tape);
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
