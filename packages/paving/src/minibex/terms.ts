// Scalar expressions in Tightbound's formula language. A term that is used twice is one object, and is written
// once as a named part, so that text grows with the number of terms and never exponentially.

/** How tightly a term's text holds together. */
const Level = { Sum: 1, Product: 2, Power: 3, Atom: 4 } as const;

export interface Term {
  /** Text and operands, in the order in which they are written. */
  readonly pieces: readonly (string | Term)[];
  readonly level: number;
  /** Of the text with nothing named, roughly. */
  readonly length: number;
  readonly isConstant: boolean;
  /** Its exact value, if that is known to be a safe integer or is ±oo. */
  readonly exact?: number;
  /** How it was made, if it is a constant that holds an interval. */
  readonly onIntervals?: { readonly name: string; readonly operands: readonly Term[] };
}

/** Shorter terms are repeated rather than named. */
const LONGEST_REPEATED = 24;

function compose(level: number, pieces: readonly (string | Term)[]): Term {
  const length = pieces.reduce((total, piece) => total + piece.length, 0);
  return {
    pieces,
    level,
    length,
    isConstant: pieces.every((piece) => typeof piece === "string" || piece.isConstant),
  };
}

function resultOf(name: string, operands: readonly Term[], term: Term): Term {
  const holdsInterval = term.isConstant && operands.some(({ onIntervals }) => onIntervals);
  return holdsInterval ? { ...term, onIntervals: { name, operands } } : term;
}

const bracketed = (term: Term, least: number): (string | Term)[] =>
  term.level >= least ? [term] : ["(", term, ")"];

export const constant = (text: string): Term => compose(Level.Atom, [text]);
export const variable = (name: string): Term => ({ ...constant(name), isConstant: false });

/** A safe integer or an infinity. */
export function exactly(value: number): Term {
  const text = String(value).replace("Infinity", "inf");
  return { ...compose(value < 0 ? Level.Sum : Level.Atom, [text]), exact: value + 0 };
}

/** A decimal keeps its text, which is its exact value. */
export function decimal(text: string): Term {
  const [, whole, fraction = "", exponent = "0"] = /^(\d*)(?:\.(\d*))?(?:e(.*))?$/i.exec(
    text,
  ) as RegExpExecArray;
  const afterPoint = (whole + fraction).slice(Math.max(whole.length + Number(exponent), 0));
  if (Number.isSafeInteger(Number(text)) && !/[1-9]/.test(afterPoint)) return exactly(Number(text));
  return constant(text.replace(/\.(?!\d)/, ""));
}

export function negation(term: Term): Term {
  return term.exact === undefined
    ? resultOf("negation", [term], compose(Level.Sum, ["-", ...bracketed(term, Level.Product)]))
    : exactly(-term.exact);
}

/** Integer arithmetic in doubles is exact whenever its result is a safe integer. */
function foldIntegers(operator: string, a: number, b: number): number {
  if (operator === "+") return a + b;
  if (operator === "-") return a - b;
  if (operator === "*") return a * b;
  if (operator === "/") return a % b === 0 ? a / b : NaN;
  return b >= 0 && b <= 53 && (a !== 0 || b !== 0) ? Number(BigInt(a) ** BigInt(b)) : NaN;
}

/** `operator` is one of + - * / ^. The text keeps the order of operations. */
export function binary(operator: string, a: Term, b: Term): Term {
  if (a.exact !== undefined && b.exact !== undefined) {
    const folded = foldIntegers(operator, a.exact, b.exact);
    if (Number.isSafeInteger(folded)) return exactly(folded);
  }
  return resultOf(operator, [a, b], infix(operator, a, b));
}

function infix(operator: string, a: Term, b: Term): Term {
  if (operator === "^")
    return compose(Level.Power, [...bracketed(a, Level.Atom), "^", ...bracketed(b, Level.Atom)]);
  const level = operator === "+" || operator === "-" ? Level.Sum : Level.Product;
  const spelling = level === Level.Sum ? ` ${operator} ` : operator;
  return compose(level, [...bracketed(a, level), spelling, ...bracketed(b, level + 1)]);
}

const INTEGER_FUNCTIONS: Readonly<Record<string, (a: number, b: number) => number>> = {
  min: Math.min,
  max: Math.max,
  abs: Math.abs,
  floor: Math.floor,
  ceil: Math.ceil,
};

export function call(name: string, args: readonly Term[]): Term {
  const fold = INTEGER_FUNCTIONS[name];
  if (fold !== undefined && args.every(({ exact }) => exact !== undefined)) {
    const values = args.map(({ exact }) => exact as number);
    return exactly(values.reduce((a, b) => fold(a, b), values[0]));
  }
  const listed = args.flatMap((arg, k) => (k > 0 ? [", ", arg] : [arg]));
  return resultOf(name, args, compose(Level.Atom, [`${name}(`, ...listed, ")"]));
}

export function range(lo: Term, hi: Term): Term {
  return {
    ...compose(Level.Atom, ["[", lo, ", ", hi, "]"]),
    onIntervals: { name: "interval", operands: [lo, hi] },
  };
}

export function relation(left: Term, operator: string, right: Term): Term {
  return compose(Level.Sum, [left, ` ${operator} `, right]);
}

/** The long terms that are used more than once, each after those that it uses. */
function sharedTerms(root: Term): Term[] {
  const uses = new Map<Term, number>();
  const finished: Term[] = [];
  const pending: [Term, boolean][] = [[root, false]];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const [term, isFinished] = next;
    if (isFinished) {
      finished.push(term);
      continue;
    }
    uses.set(term, (uses.get(term) ?? 0) + 1);
    if (uses.get(term) !== 1) continue;
    pending.push([term, true]);
    for (const piece of term.pieces) {
      if (typeof piece !== "string" && piece.length > LONGEST_REPEATED) pending.push([piece, false]);
    }
  }
  return finished.filter((term) => uses.get(term) !== 1);
}

/** The formula of a term. Parts are named `prefix` and a number, and `spend` hears of every piece of text. */
export function formulaOf(root: Term, prefix: string, spend: (length: number) => void): string {
  const names = new Map<Term, string>();
  const written: string[] = [];
  const write = (...pieces: (string | Term)[]): void => {
    const pending = pieces.reverse();
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      const piece = typeof next === "string" ? next : (names.get(next) ?? next);
      if (typeof piece === "string") {
        spend(piece.length);
        written.push(piece);
      } else for (let k = piece.pieces.length - 1; k >= 0; k--) pending.push(piece.pieces[k]);
    }
  };
  for (const term of sharedTerms(root)) {
    const name = `${prefix}${names.size + 1}`;
    write(name, " := ", term, "; ");
    names.set(term, name);
  }
  write(root);
  return written.join("");
}
