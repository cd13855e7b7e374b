// The exact ends of a constant that holds intervals, as formulas. IBEX evaluates such a constant to one interval.

import { binary, call, exactly, negation, type Term } from "./terms.ts";

export type Ends = readonly [lo: Term, hi: Term];

const INCREASING = /^(?:sqrt|exp|ln|log|asin|atan|sinh|tanh|asinh|acosh|atanh|min|max)$/;

const isInfinite = ({ exact }: Term): boolean => !Number.isFinite(exact ?? 0);

function sumOf(a: Ends, b: Ends): Ends {
  const end = (k: number): Term => [a[k], b[k]].find(isInfinite) ?? binary("+", a[k], b[k]);
  return [end(0), end(1)];
}

const negated = ([lo, hi]: Ends): Ends => [negation(hi), negation(lo)];

/** A product, or a quotient that is defined, is monotone in each operand, so its ends are at the corners. */
function cornersOf(operator: string, a: Ends, b: Ends): Ends | undefined {
  if (operator === "*" && a[0] === a[1] && b[0] !== b[1]) return cornersOf(operator, b, a);
  const scale = b[0] === b[1] ? b[0].exact : undefined;
  if (scale) {
    const [lo, hi] = a.map((end) =>
      isInfinite(end) ? end : binary(operator, end, exactly(Math.abs(scale))),
    );
    return scale > 0 ? [lo, hi] : negated([lo, hi]);
  }
  if ([...a, ...b].some(isInfinite)) return undefined;
  const corners = [...new Set(a)].flatMap((x) => [...new Set(b)].map((y) => binary(operator, x, y)));
  return [call("min", corners), call("max", corners)];
}

/** The nearest and the farthest from 0. */
function magnitudesOf([lo, hi]: Ends): Ends {
  return [call("max", [lo, negation(hi), exactly(0)]), call("max", [negation(lo), hi])];
}

function applied(name: string, operands: readonly Ends[]): Ends | undefined {
  const [a, b] = operands;
  if (name === "interval") return [a[0], b[1]];
  if (name === "negation") return negated(a);
  if (name === "+" || name === "-") return sumOf(a, name === "+" ? b : negated(b));
  if (name === "*" || name === "/") return cornersOf(name, a, b);
  if (operands.flat().some(isInfinite)) return undefined;
  if (name === "abs") return magnitudesOf(a);
  if (INCREASING.test(name)) {
    const [lo, hi] = [0, 1].map((k) =>
      call(
        name,
        operands.map((ends) => ends[k]),
      ),
    );
    return [lo, hi];
  }
  const power = name === "sqr" ? 2 : /^(?:\^|pow)$/.test(name) && b[0] === b[1] ? b[0].exact : undefined;
  if (power === undefined || power < 1) return undefined;
  const [lo, hi] = (power % 2 === 0 ? magnitudesOf(a) : a).map((end) => binary("^", end, exactly(power)));
  return [lo, hi];
}

/**
 * The ends of a constant that is proved to be defined; both are the term itself if it holds no interval.
 * Undefined if an operation on an interval has no rule here. `known` keeps the ends of terms between calls.
 */
export function endsOf(root: Term, known: Map<Term, Ends | undefined>): Ends | undefined {
  const isOpen = (term: Term): boolean => term.onIntervals !== undefined && !known.has(term);
  const lookUp = (term: Term): Ends | undefined => (term.onIntervals ? known.get(term) : [term, term]);
  // A long sum is a deep term, so this keeps a stack of its own.
  const pending = [root];
  for (let term = pending.pop(); term !== undefined; term = pending.pop()) {
    if (term.onIntervals === undefined || known.has(term)) continue;
    const open = term.onIntervals.operands.filter(isOpen);
    if (open.length > 0) {
      for (const each of [term, ...open]) pending.push(each);
      continue;
    }
    const operands = term.onIntervals.operands.map(lookUp);
    known.set(
      term,
      operands.includes(undefined) ? undefined : applied(term.onIntervals.name, operands as Ends[]),
    );
  }
  return lookUp(root);
}
