// The two limits of a range, as they were written.

import { isFormula } from "@tightbound/expr-compiler/internal";
import { InvalidArgumentError, isEmpty, toInterval } from "@tightbound/interval";
import { describeValue } from "@tightbound/interval/internal";
import type { IntegralLimit, IntegralRange } from "./types.ts";

const INFINITE = /^\s*([-+−]?)\s*(?:inf|infinity|∞|oo|\\infty)\s*$/i;

/** The two ends of `[a, b]`, each of which may be a formula with commas of its own. Undefined for other text. */
export function splitRange(text: string): [string, string] | undefined {
  const inner = /^\s*\[(.*)\]\s*$/s.exec(text)?.[1] ?? "";
  const commas: number[] = [];
  for (let at = 0, depth = 0; at < inner.length; at++) {
    if ("([{".includes(inner[at])) depth++;
    else if (")]}".includes(inner[at]) && --depth < 0) return undefined;
    else if (inner[at] === "," && depth === 0) commas.push(at);
  }
  return commas.length === 1
    ? [inner.slice(0, commas[0]).trim(), inner.slice(commas[0] + 1).trim()]
    : undefined;
}

function isLimit(limit: unknown): limit is IntegralLimit {
  return typeof limit === "number" ? !Number.isNaN(limit) : typeof limit === "string" || isFormula(limit);
}

/** An infinite limit is a number. */
export function limitsOf(range: IntegralRange): IntegralLimit[] {
  let ends: unknown = typeof range === "string" ? splitRange(range) : range;
  if (typeof range === "object" && range !== null && "lo" in range) {
    const bounds = toInterval(range);
    ends = isEmpty(bounds) ? undefined : [bounds.lo, bounds.hi];
  }
  if (!Array.isArray(ends) || ends.length !== 2 || !ends.every(isLimit))
    throw new InvalidArgumentError(
      `expected two limits, as in [0, pi] or [0, inf], got ${describeValue(range)}`,
    );
  return ends.map((end) => {
    if (typeof end === "string" && end.trim() === "")
      throw new InvalidArgumentError("a limit is missing; write inf for an infinite one");
    if (typeof end === "string" && end.includes("+-"))
      throw new InvalidArgumentError(
        `\`+-\` in ${describeValue(end)} has two readings; write ± for a tolerance, or - to subtract`,
      );
    const sign = typeof end === "string" ? INFINITE.exec(end)?.[1] : undefined;
    return sign === undefined ? end : sign === "" || sign === "+" ? Infinity : -Infinity;
  });
}
