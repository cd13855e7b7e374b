// An initial value problem from the operands: equations, values, the time span and @files, in any order.

import { splitRange } from "@tightbound/approx/internal";
import { readBindings } from "../arguments/bindings.ts";
import { splitFunctions, withFunctions } from "../arguments/definitions.ts";
import { InputError, quoted } from "../errors.ts";
import { readText } from "../io/input.ts";
import type { Session } from "../io/session.ts";
import type { OdeFlags } from "./flags.ts";

export interface OdeProblem {
  readonly equations: readonly string[];
  /** The unknowns, and their derivatives below the order of their equations. */
  readonly states: readonly string[];
  /** Initial values and parameters, as text. */
  readonly values: ReadonlyMap<string, string>;
  readonly from: string;
  /** A number is infinite. */
  readonly to: string | number;
  /** The conditions, each after the functions that it calls. */
  readonly until: string | undefined;
  readonly always: readonly string[] | undefined;
}

const LEFT_SIDE = /^\s*([\p{L}_][\p{L}\p{N}\p{M}_]*(?:\[\d+\])*)('*)\s*=(?!=)(.*)$/su;
const LEIBNIZ = /^\s*d([^\s/=]+)\s*\/\s*d[^\s=]+\s*=/u;
/** The library refuses a higher one. */
const MAX_LISTED_ORDER = 100;

async function expandFiles(
  operands: readonly string[],
  session: Session,
  encoding?: string,
): Promise<string[]> {
  let texts: string[] = [];
  for (const operand of operands) {
    if (operand.startsWith("@")) {
      const lines = (await readText(operand.slice(1), session, encoding))
        .replaceAll(/#.*/g, "")
        .split(/[\r\n;]/);
      texts = texts.concat(lines.filter((line) => line.trim() !== ""));
    } else texts.push(operand);
  }
  return texts.map((text) => text.replaceAll(/[′’]/g, "'").replaceAll("″", "''"));
}

function splitSpan(time: string, text: string): [string, string] {
  const span = splitRange(text);
  if (span !== undefined) return span;
  throw new InputError(
    `${time}: expected the first and the last time, as in "${time}=[0,10]", got ${quoted(text)}`,
  );
}

/** The highest derivative of a name is its equation. The lower ones, as `x'=0` beside `x''=-x`, are initial values. */
export async function readOdeProblem(
  operands: readonly string[],
  session: Session,
  { time, encoding, until, always }: OdeFlags,
): Promise<OdeProblem> {
  const { functions, rest: texts } = splitFunctions(await expandFiles(operands, session, encoding));
  const sides = texts.map((text) => LEFT_SIDE.exec(text));
  const orders = new Map<string, number>();
  for (const side of sides) if (side) orders.set(side[1], Math.max(orders.get(side[1]) ?? 0, side[2].length));
  const equations: string[] = [];
  const states: string[] = [];
  const values = new Map<string, string>();
  for (const [at, side] of sides.entries()) {
    const unknown = side?.[1] ?? LEIBNIZ.exec(texts[at])?.[1];
    if (unknown === undefined) {
      throw new InputError(
        `expected an equation such as "x'=-x" or a value such as x=1 (put quotes around each), got ${quoted(texts[at])}`,
      );
    }
    if (side === null || (side[2] !== "" && side[2].length === orders.get(side[1]))) {
      const right = texts[at].indexOf("=") + 1;
      equations.push(texts[at].slice(0, right) + withFunctions(texts[at].slice(right), functions));
      const order = Math.min(side?.[2].length ?? 1, MAX_LISTED_ORDER);
      for (let k = 0; k < order; k++) states.push(unknown + "'".repeat(k));
      continue;
    }
    const [text, base, primes, value] = side;
    const name = base + primes;
    if (values.has(name)) throw new InputError(`${name} is given twice, the second time as ${quoted(text)}`);
    // The span may run backward, which no interval does.
    if (name !== time && primes === "") readBindings([text]);
    values.set(name, value.trim());
  }
  if (equations.length === 0)
    throw new InputError(`expected an equation such as "x'=-x"; without the quotes, a shell drops the prime`);
  // A run until a condition needs no last time.
  const given = values.get(time);
  const span = until === undefined || given?.startsWith("[") ? given : `[${given ?? 0}, inf]`;
  if (span === undefined) {
    throw new InputError(
      `no time span is given; add one such as "${time}=[0,10]", or name another variable with --time`,
    );
  }
  values.delete(time);
  const [from, last] = splitSpan(time, span);
  const isOpen = until !== undefined && /^[+-]?(?:inf(?:inity)?|∞)$/i.test(last);
  const to = isOpen ? (last.startsWith("-") ? -Infinity : Infinity) : last;
  const readCondition = async (text: string): Promise<string> =>
    withFunctions(text.startsWith("@") ? await readText(text.slice(1), session, encoding) : text, functions);
  return {
    equations,
    states,
    values,
    from,
    to,
    until: until === undefined ? undefined : await readCondition(until),
    always: always && (await Promise.all(always.map(readCondition))),
  };
}
