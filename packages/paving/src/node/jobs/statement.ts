// A problem as JSON: text and numbers, never code. Numbers are their shortest decimals, which give back every bit.

import { encloseValue } from "@tightbound/expr-compiler";
import { type Interval, interval } from "@tightbound/interval";
import { exactDecimal, readRange } from "@tightbound/interval/internal";
import { Vector } from "@tightbound/linalg-dense";
import { type BoxLike, isPair, type Side } from "../../boxes/box.ts";
import type { Tolerance } from "../../boxes/ranges.ts";
import { JobError } from "../errors.ts";

const GOALS = ["solve", "minimize", "maximize", "pave"] as const;

/** All that decides what the answer is. Limits on the work are not part of it. */
export interface Statement {
  readonly goal: (typeof GOALS)[number];
  readonly objective?: string;
  readonly constraints: string | readonly string[];
  readonly domain: BoxLike;
  readonly integers?: readonly string[];
  readonly tolerance?: Tolerance;
  readonly relativeTolerance?: number;
  readonly equationTolerance?: number | string;
}

function mapValues<T, U>(
  values: Readonly<Record<string, T>> | readonly T[],
  change: (value: T) => U,
): U[] | Record<string, U> {
  if (Array.isArray(values)) return values.map(change);
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, change(value)]));
}

/** Text stays text, a number is a list of one, an interval a list of two, and `[lo, hi]` with text has `ends`. */
function writeValue(value: unknown): unknown {
  if (typeof value === "string") return value;
  if (typeof value === "number") return [String(value)];
  if (isPair(value) && value.some((end) => typeof end === "string")) return { ends: value.map(writeValue) };
  const { lo, hi } = readRange(value as Side);
  return [String(lo), String(hi)];
}

function isTexts(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((each) => typeof each === "string");
}

function readSide(value: unknown): Side {
  const { ends } = Object(value);
  return Array.isArray(ends) && ends.length === 2
    ? [readValue(ends[0]), readValue(ends[1])]
    : readValue(value);
}

function readValue(value: unknown): string | number | Interval {
  if (typeof value === "string") return value;
  const [lo, hi = lo] = isTexts(value) && value.length <= 2 ? value.map(Number) : [];
  if (!(lo <= hi)) throw new JobError("in the problem: expected text, a number or an interval");
  return (value as string[]).length === 1 ? lo : interval(lo, hi);
}

/** Equal text means the same problem. The statement must have been found valid. */
export function writeStatement(statement: Statement): string {
  const { goal, objective, constraints, domain, integers, tolerance, relativeTolerance, equationTolerance } =
    statement;
  const sides =
    domain instanceof Vector ? (domain.toArray() as Interval[]).map((side) => encloseValue(side)) : domain;
  const amount = (value: Tolerance | undefined): unknown =>
    typeof value === "object" ? mapValues(value, (each) => each?.toString()) : value?.toString();
  return JSON.stringify({
    goal,
    objective,
    constraints,
    domain: mapValues<unknown, unknown>(sides, writeValue),
    integers: integers?.length ? [...new Set(integers)].sort() : undefined,
    tolerance: amount(tolerance),
    relativeTolerance: amount(relativeTolerance),
    equationTolerance:
      typeof equationTolerance === "number" ? exactDecimal(equationTolerance) : equationTolerance,
  });
}

/** Checks the shape. Compiling the problem checks the rest, as it does for any caller. */
export function readStatement(json: unknown): Statement {
  const { goal, objective, constraints, domain, integers, tolerance, relativeTolerance, equationTolerance } =
    Object(json);
  const demand = (holds: boolean, expected: string): void => {
    if (!holds) throw new JobError(`in the problem: expected ${expected}`);
  };
  demand(GOALS.includes(goal), `one of the goals ${GOALS.join(", ")}`);
  demand(goal === "solve" || goal === "pave" || typeof objective === "string", "an objective as text");
  demand(typeof constraints === "string" || isTexts(constraints), "constraints as text");
  demand(typeof domain === "object" && domain !== null, "a domain");
  demand(integers === undefined || (isTexts(integers) && goal !== "pave"), "the names of integers");
  const amount = (value: unknown): number | undefined => {
    demand(value === undefined || typeof value === "string", "a tolerance as text");
    return value === undefined ? undefined : Number(value);
  };
  return {
    goal,
    objective,
    constraints,
    domain: mapValues(domain, readSide),
    integers,
    tolerance: tolerance instanceof Object ? (mapValues(tolerance, amount) as Tolerance) : amount(tolerance),
    relativeTolerance: amount(relativeTolerance),
    equationTolerance,
  };
}
