// A short way to write terms in tests. It reads a small part of the language, and shares no code with the compiler.

import type { Rational } from "../rational.ts";
import { call, constant, literal, replace, type Term, variable } from "./terms.ts";

/** The operators that group to the left, from loose to tight. */
const LEVELS = [["||"], ["&&"], ["<", "<=", ">", ">=", "=", "!="], ["+", "-"], ["*", "/", "%", "//", "mod"]];
const TOKEN = /\d+\.?\d*(?:e[+-]?\d+)?|\[.*?\]|[a-z_][\w.]*|[<>!]=|&&|\|\||\/\/|\S/gi;

export function parse(text: string): Term {
  const tokens = [...(text.match(TOKEN) ?? [])].reverse();
  const next = (): string => tokens.at(-1) ?? "";
  const takes = (token: string): boolean => next() === token && tokens.pop() !== undefined;
  const refuse = (): never => {
    throw new SyntaxError(`unexpected "${next()}" in ${text}`);
  };

  function infix(level: number): Term {
    if (level === LEVELS.length) return power();
    let left = infix(level + 1);
    while (LEVELS[level].includes(next())) {
      const [name, right] = [tokens.pop() as string, infix(level + 1)];
      left =
        name === "<=" && takes("<=")
          ? call("# <= # <= #", left, right, infix(level + 1))
          : call(name, left, right);
    }
    return left;
  }

  function power(): Term {
    if (takes("-")) return call("-#", power());
    const base = atom();
    return takes("^") ? call("^", base, power()) : base;
  }

  function atom(): Term {
    if (takes("(")) return list()[0];
    if (!/^[\w[]/.test(next())) refuse();
    const token = tokens.pop() as string;
    if (/^[\d[]/.test(token)) return literal(token);
    if (token === "pi" || token === "e") return call(token);
    return takes("(") ? call(token, ...list()) : variable(token);
  }

  function list(): Term[] {
    const items = [infix(0)];
    while (takes(",")) items.push(infix(0));
    return takes(")") ? items : refuse();
  }

  const whole = infix(0);
  return tokens.length === 0 ? whole : refuse();
}

/** As in term`${f} - 2*x`. A term or a number goes in as one operand, and a string as it is. */
export function term(pieces: TemplateStringsArray, ...values: (Term | Rational | number | string)[]): Term {
  const operands: Record<string, Term> = {};
  const slots = values.map((value, k) => {
    if (typeof value === "string") return value;
    operands[`_${k}`] = typeof value === "object" && "kind" in value ? value : constant(value);
    return `_${k}`;
  });
  return replace(parse(String.raw(pieces, ...slots)), operands);
}
