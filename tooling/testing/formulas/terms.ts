// The tests' own trees of formulas. The libraries get them as text, and the oracle evaluates them as they are.

import fc from "fast-check";
import { fromDecimal, fromDouble, type Rational, reduce } from "../rational.ts";

export type Term =
  | { readonly kind: "variable"; readonly name: string }
  | { readonly kind: "number"; readonly text: string; readonly value: Rational }
  | { readonly kind: "call"; readonly name: string; readonly args: readonly Term[] };

/**
 * How an operation is written, with `#` for each operand, or undefined for a function. Its name is that of a function,
 * the sign of an infix operator, or such a pattern itself: `sin`, `+`, `-#`, `# in [#, #]`.
 */
function patternOf(name: string): string | undefined {
  return name.includes("#") ? name : /^\w/.test(name) ? undefined : `# ${name} #`;
}

/** fast-check shows a term as its text. */
const printable = {
  [fc.toStringMethod](this: Term): string {
    return JSON.stringify(textOf(this));
  },
};

const made = (fields: Term): Term => Object.assign(Object.create(printable), fields);

export const variable = (name: string): Term => made({ kind: "variable", name });

export const call = (name: string, ...args: Term[]): Term => made({ kind: "call", name, args });

/**
 * A decimal, or an interval constant such as `[1, 2]`. What is proved must hold for each value of an interval,
 * so the oracle may take any. It takes the end that is further from zero.
 */
export function literal(text: string): Term {
  const ends = text.replace(/[[\]]/g, "").split(",");
  const furthest = ends.reduce((a, b) => (Math.abs(Number(a)) > Math.abs(Number(b)) ? a : b));
  return made({ kind: "number", text, value: fromDecimal(furthest) });
}

/** Exactly that double or fraction. */
export function constant(value: number | Rational): Term {
  const { num, den } = reduce(typeof value === "number" ? fromDouble(value) : value);
  return den === 1n ? literal(`${num}`) : call("/", literal(`${num}`), literal(`${den}`));
}

export function textOf(term: Term): string {
  if (term.kind !== "call") return term.kind === "variable" ? term.name : term.text;
  const { name, args } = term;
  const pattern = patternOf(name);
  if (pattern === undefined) {
    // Some functions take named arguments, which a bare `x = 1` would look like.
    const isBracketed = (arg: Term): boolean => name !== "if" && arg.kind === "call" && arg.name === "=";
    const texts = args.map((arg) => (isBracketed(arg) ? `(${textOf(arg)})` : textOf(arg)));
    return args.length === 0 ? name : `${name}(${texts.join(", ")})`;
  }
  const operands = args.map((arg) => {
    const isCompound = arg.kind === "call" ? patternOf(arg.name) !== undefined : textOf(arg).startsWith("-");
    return isCompound ? `(${textOf(arg)})` : textOf(arg);
  });
  return pattern.replaceAll("#", () => operands.shift() as string);
}

/** Replaces variables, all at once. */
export function replace(term: Term, values: Readonly<Record<string, Term>>): Term {
  if (term.kind === "call") return call(term.name, ...term.args.map((arg) => replace(arg, values)));
  return term.kind === "variable" ? (values[term.name] ?? term) : term;
}

/** The term and all that is in it. */
export function partsOf(term: Term): Term[] {
  return term.kind === "call" ? [term, ...term.args.flatMap(partsOf)] : [term];
}
