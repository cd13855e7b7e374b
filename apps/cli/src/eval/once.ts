// `eval` at one point or on one box.

import {
  compile,
  type DigitsResult,
  DomainError,
  encloseToDigits,
  entry,
  type Formula,
  type Fraction,
  type Inspection,
} from "@tightbound/expr-compiler";
import {
  fractionText,
  inspectByLimits,
  isAtPoint,
  type Settled,
  settleOne,
  tighten,
} from "@tightbound/expr-compiler/internal";
import { certainDigits, intersection, isCommonInterval, isEmpty, mid } from "@tightbound/interval";
import { toInterval } from "@tightbound/interval/precise";
import { chooseTargets, type OutputFlags } from "../arguments/output-options.ts";
import { counted } from "../errors.ts";
import { ExitStatus } from "../host.ts";
import { prepareOutput } from "../io/output.ts";
import type { Session } from "../io/session.ts";
import type { OptimumFlags } from "../minimize/limits.ts";
import { alignedRows } from "../report/columns.ts";
import { exactTexts } from "../report/fractions.ts";
import { describeCertainty, intervalText, jsonNumber, midpointText, resultCells } from "../report/numbers.ts";
import type { FormulaSet } from "./formula-set.ts";
import { requireValues } from "./operands.ts";
import { resultColumns } from "./row-layout.ts";
import { settledDigits, withoutRounding } from "./sharp.ts";
import type { TightResult } from "./tight.ts";

export interface OnceFlags extends OutputFlags, OptimumFlags {
  readonly digits?: number;
  readonly tight?: boolean;
}

interface Answer extends Inspection {
  /** NaN if there is none. */
  readonly value: number;
  /** What fractions and more bits found at a point, if that settled `value`. */
  readonly settled?: Settled;
  readonly exact?: Fraction;
  /** The value in floating point, if it is not within the bounds. NaN if there is none. */
  readonly stray?: number;
  /** What `--digits` found. */
  readonly precise?: DigitsResult & { readonly count: number };
  /** What `--tight` found. */
  readonly tight?: TightResult;
  /** Samples suggest that the bounds are much wider than the true range. */
  readonly isWide?: boolean;
}

type Values = ReadonlyMap<string, string>;

/** Named formulas share one budget for narrowing, but each gets at least one part in so many. */
const MOST_SHARES = 50;

function floatingValue(formula: Formula, values: Values): number {
  try {
    return formula.evaluate(values);
  } catch (error) {
    if (error instanceof DomainError) return NaN;
    throw error;
  }
}

/** The settled value if there is one, or else floating point's, unless that is proved wrong. */
function withValue(found: Omit<Answer, "value">, formula: Formula, values: Values): Answer {
  const { enclosure, defined, settled } = found;
  if (isEmpty(enclosure)) return { ...found, value: NaN };
  const float = floatingValue(formula, values);
  const isAstray = !(enclosure.lo <= float && float <= enclosure.hi);
  const value =
    settled?.value ?? (isAstray && defined && isCommonInterval(enclosure) ? mid(enclosure) : undefined);
  return value === undefined
    ? { ...found, value: float }
    : { ...found, value, ...(isAstray && { stray: float }) };
}

/** `share` is this formula's part of the budget for narrowing bounds. */
function answerOnBox(formula: Formula, values: Values, share = 1): Answer {
  const known = withoutRounding(formula, values, inspectByLimits(formula, values, share), share);
  return withValue(tighten(formula, values, known, share), formula, values);
}

function answerAtPoint(formula: Formula, values: Values, share: number): Answer {
  const found = settleOne(formula, values, formula.inspect(values), share);
  return withValue({ ...found, settled: found.value === undefined ? undefined : found }, formula, values);
}

function answerToDigits(
  formula: Formula,
  values: Values,
  count: number,
  flags: OnceFlags,
  session: Session,
): Answer {
  const result = encloseToDigits(formula, values, {
    digits: count,
    timeout: flags.timeout && 1000 * flags.timeout,
    onProgress: ({ precision }) => session.messages.progress(`working with ${precision} bits`),
  });
  const enclosure = toInterval(result.enclosure);
  // Floating point may be far off here, which is what --digits is for, so the value comes from the bounds.
  const middle = isCommonInterval(enclosure) ? mid(enclosure) : Number(result.value);
  let value = result.value && count >= 17 ? Number(result.value) : middle;
  // Across a jump, the middle of the bounds may be no value of the formula at all.
  if (!result.value && !result.continuous) value = isEmpty(enclosure) ? NaN : floatingValue(formula, values);
  return { ...result, enclosure, value, precise: { ...result, count } };
}

async function answerTightly(
  formula: Formula,
  values: Values,
  flags: OnceFlags,
  session: Session,
): Promise<Answer> {
  const { findTrueRange } = await import("./tight.ts");
  const tight = await findTrueRange(formula, values, flags, session);
  const plain = answerOnBox(formula, values);
  // The search may have proved piece by piece what one enclosure could not.
  const proofs =
    tight.defined && !plain.defined ? { defined: true, continuous: tight.continuous, cause: undefined } : {};
  return { ...plain, ...proofs, enclosure: intersection(tight.range, plain.enclosure), tight, isWide: false };
}

/** Where the least and the greatest value were found. */
function extremeRows(tight: TightResult | undefined): string[][] {
  const ends = [
    ["lowest", tight?.lowest.point],
    ["highest", tight?.highest.point],
  ] as const;
  return ends.flatMap(([label, point = {}]) => {
    const place = Object.entries(point).map(([name, x]) => `${name} = ${x}`);
    return place.length === 0 ? [] : [[label, `near ${place.join(", ")}`]];
  });
}

/** What the reader must know besides the numbers, most important first. */
function remarksOn(answer: Answer): string[] {
  const { enclosure, defined, continuous, cause, precise, tight, isWide, settled } = answer;
  const why = cause ? `: ${cause.message}` : "";
  if (isEmpty(enclosure)) return [`the formula is undefined${why}`];
  const remarks: string[] = [];
  if (!defined)
    remarks.push(`not proved defined on the whole box, and the bounds hold only where it is${why}`);
  // A jump beside a point does not bear on a value that is known there.
  else if (!continuous && !settled && !precise?.value) remarks.push(`not proved continuous${why}`);
  if (precise?.message) remarks.push(precise.message);
  if (tight?.message) remarks.push(`the bounds may be wider than the true range: ${tight.message}`);
  if (isWide) remarks.push("the bounds may be much wider than the true range; --tight searches for it");
  return remarks;
}

/** What is worth knowing of an answer that is complete. */
function asidesOn({ stray, precise }: Answer): string[] {
  if (precise?.tie)
    return [
      `a tie: the exact value lies half-way between ${precise.tie.join(" and ")}, and is rounded to the even digit`,
    ];
  if (stray === undefined) return [];
  return [
    Number.isNaN(stray)
      ? "floating point finds no value here"
      : `floating point gives ${stray}, which lies outside the bounds`,
  ];
}

function digitsOf({ settled, enclosure }: Answer): number {
  return settled ? settledDigits(settled) : certainDigits(enclosure);
}

function textReport(answer: Answer, hasExactInput: boolean): string {
  const { value, enclosure, precise, settled, exact } = answer;
  if (isEmpty(enclosure))
    return alignedRows([
      ["value", "undefined"],
      ["bounds", "[empty]"],
    ]);
  let shownValue = precise?.value ?? (Number.isNaN(value) ? "none found; see the bounds" : String(value));
  const { decimal, ratio } = exact && !precise ? exactTexts(exact) : {};
  if (!precise && answer.defined && enclosure.lo === enclosure.hi) shownValue = midpointText(enclosure);
  else shownValue = decimal ?? shownValue;
  const bounds = precise ? `[${precise.lo}, ${precise.hi}]` : intervalText(enclosure);
  let certainty = describeCertainty(enclosure, digitsOf(answer));
  if (precise)
    certainty = `${precise.value === undefined ? "fewer than " : ""}${counted(precise.count, "digit")} certain`;
  else if (answer.tight?.status === "complete" && !hasExactInput)
    certainty = "the true range, to the tolerance";
  else if (decimal !== undefined) certainty = "exact";
  else if (ratio !== undefined && enclosure.lo < enclosure.hi) certainty = `exactly ${ratio}`;
  else if (settled && enclosure.lo < 0 && enclosure.hi > 0) certainty = "zero, to within the least double";
  else if (hasExactInput && digitsOf(answer) < 8) certainty += "; --digits 20 works in higher precision";
  return alignedRows([
    ["value", shownValue],
    ["bounds", bounds],
    ["accuracy", certainty],
    ...extremeRows(answer.tight),
    ...[...remarksOn(answer), ...asidesOn(answer)].map((remark) => ["note", remark]),
  ]);
}

function jsonReport(answer: Answer): object {
  const { value, enclosure, defined, continuous, cause, precise, tight, exact, stray } = answer;
  return {
    value: jsonNumber(value),
    enclosure,
    exact: exact && fractionText(exact),
    floatingPoint: stray === undefined ? undefined : jsonNumber(stray),
    certainDigits: digitsOf(answer),
    defined,
    continuous,
    cause: cause?.message,
    ...(precise && {
      digits: precise.lo === undefined ? null : { lo: precise.lo, hi: precise.hi, value: precise.value },
      status: precise.status,
      reason: precise.reason,
      limit: precise.limit,
      tie: precise.tie,
      message: precise.message,
    }),
    ...(tight && {
      status: tight.status,
      reason: tight.reason,
      message: tight.message,
      // Warnings go to standard error.
      lowest: { ...tight.lowest, warnings: undefined },
      highest: { ...tight.highest, warnings: undefined },
    }),
  };
}

function csvCells({ value, enclosure, precise }: Answer): string {
  return precise?.lo
    ? [precise.value ?? value, precise.lo, precise.hi].join(",")
    : resultCells(value, enclosure);
}

/** Shows what the output does not, and says whether the answer is complete. */
function reportDoubts(
  answer: Answer,
  name: string | undefined,
  flags: OnceFlags,
  { messages }: Session,
): boolean {
  const remarks = remarksOn(answer).map((remark) => (name ? `${name}: ${remark}` : remark));
  if (isEmpty(answer.enclosure)) {
    messages.error([remarks[0], answer.cause?.location.excerpt ?? []].flat().join("\n"));
  } else if (flags.json || flags.output !== undefined) {
    for (const remark of remarks) messages.warn("unproved", remark);
  }
  return (
    answer.defined &&
    answer.tight?.status !== "stopped" &&
    (!answer.precise || answer.precise.value !== undefined)
  );
}

export async function evaluateOnce(
  { formula, parts, inputsOf }: FormulaSet,
  values: Values,
  flags: OnceFlags,
  session: Session,
): Promise<ExitStatus> {
  requireValues(formula.variables.filter((name) => !values.has(name)));
  const targets = chooseTargets(flags, { all: ["txt", "json", "csv"], json: "json" });
  const output = await prepareOutput(targets, session);
  const heading = resultColumns(parts).flatMap(({ columns }) => columns);
  const isNamed = parts[0].name !== undefined;
  const share = 1 / Math.min(parts.length, MOST_SHARES);
  const answers: Answer[] = [];
  const arePoints: boolean[] = [];
  for (const [part, variables] of inputsOf.entries()) {
    const single = isNamed ? compile(entry(formula, part), { variables }) : (formula as Formula);
    const isPoint = isAtPoint(single, values);
    arePoints.push(isPoint);
    if (flags.tight) answers.push(await answerTightly(single, values, flags, session));
    else if (flags.digits) answers.push(answerToDigits(single, values, flags.digits, flags, session));
    else answers.push((isPoint ? answerAtPoint : answerOnBox)(single, values, share));
  }

  await output.write((format) => {
    if (format === "csv") return `${heading}\n${answers.map(csvCells)}\n`;
    if (format === "json") {
      const results = Object.fromEntries(parts.map(({ name }, part) => [name, jsonReport(answers[part])]));
      return `${JSON.stringify(isNamed ? { results } : jsonReport(answers[0]))}\n`;
    }
    const texts = answers.map((answer, part) => textReport(answer, arePoints[part]));
    if (!isNamed) return texts[0];
    return texts.map((text, part) => `${parts[part].name}\n${text.replace(/^(?=.)/gm, "  ")}`).join("");
  });
  const areComplete = answers.map((answer, part) => reportDoubts(answer, parts[part].name, flags, session));
  return areComplete.includes(false) ? ExitStatus.unproved : ExitStatus.answered;
}
