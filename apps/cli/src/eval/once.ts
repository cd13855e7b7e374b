// `eval` at one point or on one box.

import {
  compile,
  type DigitsResult,
  DomainError,
  encloseToDigits,
  entry,
  type Formula,
  type Inspection,
} from "@tightbound/expr-compiler";
import { inspectByLimits, tighten } from "@tightbound/expr-compiler/internal";
import { certainDigits, intersection, isCommonInterval, isEmpty, mid } from "@tightbound/interval";
import { toInterval } from "@tightbound/interval/precise";
import { chooseTargets, type OutputFlags } from "../arguments/output-options.ts";
import { ExitStatus } from "../host.ts";
import { prepareOutput } from "../io/output.ts";
import type { Session } from "../io/session.ts";
import type { OptimumFlags } from "../minimize/limits.ts";
import { alignedRows } from "../report/columns.ts";
import { describeCertainty, intervalText, jsonNumber, midpointText, resultCells } from "../report/numbers.ts";
import type { FormulaSet } from "./formula-set.ts";
import { requireValues } from "./operands.ts";
import { resultColumns } from "./row-layout.ts";
import type { TightResult } from "./tight.ts";

export interface OnceFlags extends OutputFlags, OptimumFlags {
  readonly digits?: number;
  readonly tight?: boolean;
}

interface Answer extends Inspection {
  /** NaN if there is none. */
  readonly value: number;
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

/** `share` is this formula's part of the budget for narrowing bounds on a box. */
function answerInDoubles(formula: Formula, values: Values, share = 1): Answer {
  const inspection = tighten(formula, values, inspectByLimits(formula, values, share), share);
  return { ...inspection, value: isEmpty(inspection.enclosure) ? NaN : floatingValue(formula, values) };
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
  if (!result.value && !result.continuous) value = answerInDoubles(formula, values).value;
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
  const plain = answerInDoubles(formula, values);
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
function remarksOn({ enclosure, defined, continuous, cause, precise, tight, isWide }: Answer): string[] {
  const why = cause ? `: ${cause.message}` : "";
  if (isEmpty(enclosure)) return [`the formula is undefined${why}`];
  const remarks: string[] = [];
  if (!defined)
    remarks.push(`not proved defined on the whole box, and the bounds hold only where it is${why}`);
  else if (!continuous) remarks.push(`not proved continuous${why}`);
  if (precise?.message) remarks.push(precise.message);
  if (tight?.message) remarks.push(`the bounds may be wider than the true range: ${tight.message}`);
  if (isWide) remarks.push("the bounds may be much wider than the true range; --tight searches for it");
  return remarks;
}

function textReport(answer: Answer, hasExactInput: boolean): string {
  const { value, enclosure, precise } = answer;
  if (isEmpty(enclosure))
    return alignedRows([
      ["value", "undefined"],
      ["bounds", "[empty]"],
    ]);
  let shownValue = precise?.value ?? (Number.isNaN(value) ? "none found; see the bounds" : String(value));
  if (!precise && answer.defined && enclosure.lo === enclosure.hi) shownValue = midpointText(enclosure);
  const bounds = precise ? `[${precise.lo}, ${precise.hi}]` : intervalText(enclosure);
  let certainty = describeCertainty(enclosure);
  if (precise)
    certainty = `${precise.value === undefined ? "fewer than " : ""}${precise.count} digits certain`;
  else if (answer.tight?.status === "complete" && !hasExactInput)
    certainty = "the true range, to the tolerance";
  else if (hasExactInput && certainDigits(enclosure) < 8)
    certainty += "; --digits 20 works in higher precision";
  return alignedRows([
    ["value", shownValue],
    ["bounds", bounds],
    ["accuracy", certainty],
    ...extremeRows(answer.tight),
    ...remarksOn(answer).map((remark) => ["note", remark]),
  ]);
}

function jsonReport({ value, enclosure, defined, continuous, cause, precise, tight }: Answer): object {
  return {
    value: jsonNumber(value),
    enclosure,
    certainDigits: certainDigits(enclosure),
    defined,
    continuous,
    cause: cause?.message,
    ...(precise && {
      digits: precise.lo === undefined ? null : { lo: precise.lo, hi: precise.hi, value: precise.value },
      status: precise.status,
      reason: precise.reason,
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
  const answers: Answer[] = [];
  for (const [part, variables] of inputsOf.entries()) {
    const single = isNamed ? compile(entry(formula, part), { variables }) : (formula as Formula);
    if (flags.tight) answers.push(await answerTightly(single, values, flags, session));
    else if (flags.digits) answers.push(answerToDigits(single, values, flags.digits, flags, session));
    else answers.push(answerInDoubles(single, values, 1 / Math.min(parts.length, MOST_SHARES)));
  }

  const hasExactInput = ![...parts.map(({ source }) => source), ...values.values()].some(
    (text) => /±|\\pm|\+\/?-/.test(text) || (text.includes("[") && /(?<![\p{L}\d\]])\[/u.test(text)),
  );
  await output.write((format) => {
    if (format === "csv") return `${heading}\n${answers.map(csvCells)}\n`;
    if (format === "json") {
      const results = Object.fromEntries(parts.map(({ name }, part) => [name, jsonReport(answers[part])]));
      return `${JSON.stringify(isNamed ? { results } : jsonReport(answers[0]))}\n`;
    }
    const texts = answers.map((answer) => textReport(answer, hasExactInput));
    if (!isNamed) return texts[0];
    return texts.map((text, part) => `${parts[part].name}\n${text.replace(/^(?=.)/gm, "  ")}`).join("");
  });
  const areComplete = answers.map((answer, part) => reportDoubts(answer, parts[part].name, flags, session));
  return areComplete.includes(false) ? ExitStatus.unproved : ExitStatus.answered;
}
