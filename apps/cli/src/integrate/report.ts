import type { Integral } from "@tightbound/approx/integral";
import { certainDigits, formatNumber, isCommonInterval, isMember, mid } from "@tightbound/interval";
import { counted } from "../errors.ts";
import { alignedRows } from "../report/columns.ts";
import { describeCertainty, intervalText, midpointText } from "../report/numbers.ts";
import type { IntegralProblem } from "./problem.ts";

const LEAST_SHOWN = 3;

/** The middle of the bounds, to the digits that are certain. */
function valueText({ enclosure }: Integral): string {
  const digits = certainDigits(enclosure);
  if (enclosure.lo === enclosure.hi) return midpointText(enclosure);
  if (digits === 0 && isMember(0, enclosure) && Math.abs(mid(enclosure)) < (enclosure.hi - enclosure.lo) / 4)
    return "0";
  return formatNumber(mid(enclosure), { digits: Math.max(digits, LEAST_SHOWN) });
}

export function textReport(
  { ranges, parameters }: IntegralProblem,
  result: Integral,
  count: number | undefined,
): string {
  const { enclosure, digits, variables } = result;
  const over = variables.map((name) => `${name} from ${ranges[name].join(" to ")}`);
  const values = Object.entries(parameters).map(([name, text]) => `${name} = ${text}`);
  // With several names, this shows which were integrated over.
  const note = over.length + values.length > 1 ? [["over", over.join(", ")]] : [];
  if (values.length > 0) note.push(["for", values.join(", ")]);
  if (!isCommonInterval(enclosure)) return alignedRows([["bounds", intervalText(enclosure)], ...note]);
  const certainty = `${digits?.value === undefined ? "fewer than " : ""}${counted(count ?? 0, "digit")} certain`;
  return alignedRows([
    ["value", digits?.value ?? valueText(result)],
    ["bounds", digits ? `[${digits.lo}, ${digits.hi}]` : intervalText(enclosure)],
    ["accuracy", digits ? certainty : describeCertainty(enclosure)],
    ...note,
  ]);
}

export function jsonReport(result: Integral, count: number | undefined): string {
  const { status, enclosure, reason, message, variables, digits } = result;
  const value = isCommonInterval(enclosure) ? mid(enclosure) : null;
  const precise = digits ? { lo: digits.lo, hi: digits.hi, value: digits.value } : null;
  const fields = {
    status,
    enclosure,
    value,
    certainDigits: Math.min(certainDigits(enclosure), 17),
    variables,
    reason,
    message,
  };
  return `${JSON.stringify(count === undefined ? fields : { ...fields, digits: precise })}\n`;
}
