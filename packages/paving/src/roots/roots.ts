import {
  type Coefficient,
  isFormula,
  type PolynomialSource,
  polynomialOfCoefficients,
  polynomialOfFormula,
} from "@tightbound/expr-compiler/internal";
import { InvalidArgumentError } from "@tightbound/interval";
import {
  type OptionTable,
  refuse,
  requireChoice,
  requireInteger,
  requireRecord,
  unknownOptions,
} from "@tightbound/interval/internal";
import { bitsForDigits, MAX_PRECISION } from "@tightbound/interval/precise";
import {
  checkSearchOptions,
  runSearch,
  runSearchAsync,
  SEARCH_OPTIONS,
  type StopReason,
} from "../searches/driver.ts";
import { rootsOf } from "./report.ts";
import { RootSearch } from "./search.ts";
import type { PolynomialInput, RootsOptions, RootsResult } from "./types.ts";

const MAX_DIGITS = 10_000;
/** A box of this many bits rounds outward to doubles that are at most two units apart, and nearly always one. */
const DOUBLE_BITS = 64;
/** With this many digits more, the digits that were asked for are nearly always those of the root, rounded. */
const SPARE_DIGITS = 4;

function readSource(input: PolynomialInput, { values, order }: RootsOptions): PolynomialSource {
  if (typeof input === "string" || isFormula(input)) {
    if (order !== undefined)
      throw new InvalidArgumentError("order is for coefficients, but a formula was given");
    if (values !== undefined) requireRecord("values", values);
    return polynomialOfFormula(input as string, values ?? {});
  }
  if (!Array.isArray(input) && !ArrayBuffer.isView(input))
    refuse("the polynomial", "a formula or a list of coefficients", input);
  if (values !== undefined)
    throw new InvalidArgumentError("values are for a formula, but coefficients were given");
  const chosen = requireChoice("order", order ?? "descending", ["descending", "ascending"] as const);
  return polynomialOfCoefficients(Array.from(input as ArrayLike<Coefficient>), chosen);
}

function prepare(
  input: PolynomialInput,
  options: RootsOptions,
): [RootSearch, (stop?: StopReason) => RootsResult] {
  checkSearchOptions(options);
  const { digits, maxPrecision } = options;
  if (digits !== undefined) requireInteger("digits", digits, 1, MAX_DIGITS);
  if (maxPrecision !== undefined) requireInteger("maxPrecision", maxPrecision, 64, MAX_PRECISION);
  const known: OptionTable<RootsOptions> = {
    ...SEARCH_OPTIONS,
    digits: true,
    values: true,
    order: true,
    maxPrecision: true,
  };
  const source = readSource(input, options);
  const warnings = [...unknownOptions(options, known), ...source.warnings];
  const bits = Math.max(DOUBLE_BITS, digits === undefined ? 0 : bitsForDigits(digits + SPARE_DIGITS));
  const search = new RootSearch(source, bits, maxPrecision);
  const conclude = (stop?: StopReason): RootsResult => {
    const reason = stop ?? search.shortfall;
    const { degree } = search;
    return {
      ...(reason === undefined ? { status: "complete" } : { status: "stopped", reason }),
      ...(degree === undefined ? {} : { degree }),
      roots: rootsOf(search.groups(), digits),
      warnings,
    };
  };
  return [search, conclude];
}

/**
 * Encloses every complex root of a polynomial, in boxes that are apart and whose counts are proved. With interval
 * coefficients, the result holds for every choice of them.
 *
 * @throws {InvalidArgumentError} for what is no polynomial in one variable, and for the zero polynomial.
 * @throws {LimitError} for a degree above 10,000, or for exact coefficients of too many bits.
 */
export function polynomialRoots(polynomial: PolynomialInput, options: RootsOptions = {}): RootsResult {
  const [search, conclude] = prepare(polynomial, options);
  return conclude(runSearch(search, options));
}

/** `polynomialRoots`, pausing for the event loop, so that a page stays alive and an abort gets through. */
export async function polynomialRootsAsync(
  polynomial: PolynomialInput,
  options: RootsOptions = {},
): Promise<RootsResult> {
  const [search, conclude] = prepare(polynomial, options);
  return conclude(await runSearchAsync(search, options));
}
