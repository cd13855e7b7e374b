// The one generator of random formulas and constraints. Its functions are those of the compiler's table.

import { type CatalogueEntry, catalogue } from "@tightbound/expr-compiler/internal";
import fc from "fast-check";
import { hasMeaning } from "./oracle.ts";
import { call, literal, type Term, variable } from "./terms.ts";

export interface Operation {
  readonly name: string;
  readonly entry: CatalogueEntry;
}

function nameOf({ form, names }: CatalogueEntry): string {
  const spellings = names.map((name) =>
    form === "prefix" ? `${name}#` : form === "postfix" ? `#${name}` : name,
  );
  return spellings.find(hasMeaning) ?? spellings[0];
}

/**
 * Every function and operator, under a name that the oracle knows if there is one. An operator that is a word is
 * written as the function of that name. Memberships come with the constraints, and `±` as interval constants.
 */
export const OPERATIONS: readonly Operation[] = catalogue()
  .filter(({ takesSet, isUncertain }) => !takesSet && !isUncertain)
  .filter(({ form, names }) => form === "function" || !names.every((name) => /^\w/.test(name)))
  .map((entry) => ({ name: nameOf(entry), entry }));

function operationNamed(name: string): Operation {
  const found = OPERATIONS.find((each) => each.name === name);
  if (found === undefined) throw new Error(`there is no operation ${name}`);
  return found;
}

export interface Vocabulary {
  /** Default: x and y. */
  readonly variables?: readonly string[];
  /** The most levels of operations. Default: 3. */
  readonly depth?: number;
  /** What to draw from besides sums, products and whole powers. Default: all operations. */
  readonly only?: readonly string[];
  /** Of the whole powers. Default: from −2 to 5. */
  readonly exponents?: readonly string[];
  /** Decimals, interval constants and named constants. Default: `NUMBERS`. */
  readonly numbers?: readonly string[];
}

/** Doubles, which hit jumps and poles exactly, and decimals, which are no doubles. */
export const DECIMALS = ["1", "2", "3", "0", "0.5", "4", "-1", "0.1", "0.3", "2.7", "-0.7", "1e-3"];
export const NUMBERS = [...DECIMALS, ...DECIMALS, "[1,2]", "[-0.3,0.1]", "pi", "e"];

const ARITHMETIC = ["+", "+", "-", "-", "*", "*"];
const EXPONENTS = ["2", "2", "2", "3", "3", "4", "5", "0", "-2"];
const COMPARISONS = ["<", "<=", ">", ">=", "<", "<=", ">", ">=", "=", "!="];
const MEMBERSHIPS = [
  ["0.1", "1"],
  ["-1", "0.5"],
  ["0", "2.7"],
];
const CONNECTIVES = ["&&", "||", "not", "if"];

/**
 * Grows one formula. Each draws on only a few operations, so that those meet each other, and so that many formulas
 * are free of whatever would hide a fault by making them undefined or flat.
 */
class Grower {
  readonly #random: fc.Random;
  readonly #variables: readonly string[];
  readonly #numbers: readonly string[];
  readonly #exponents: readonly string[];
  readonly #favourites: readonly Operation[];
  readonly #mayBranch: boolean;
  /** The parts so far. Using one again makes a shared node in the compiler's graph. */
  readonly #grown: Term[] = [];

  constructor(
    random: fc.Random,
    { variables = ["x", "y"], only, numbers = NUMBERS, exponents = EXPONENTS }: Vocabulary,
  ) {
    this.#random = random;
    this.#variables = variables;
    this.#numbers = numbers;
    this.#exponents = exponents;
    const allowed = only?.map(operationNamed) ?? OPERATIONS;
    const count = allowed.length === 0 ? 0 : random.nextInt(1, 4);
    this.#favourites = Array.from({ length: count }, () => this.#pick(allowed));
    if (only === undefined && this.#chance(25)) this.#favourites = [...this.#favourites, operationNamed("/")];
    this.#mayBranch = (only?.includes("if") ?? true) && this.#chance(40);
  }

  formula(depth: number): Term {
    if (depth <= 0) return this.#chance(75) ? variable(this.#pick(this.#variables)) : this.#number();
    const grown = this.#operation(depth - 1);
    if (depth <= 2) this.#grown.push(grown);
    return grown;
  }

  constraint(depth: number, connectives: number): Term {
    if (connectives > 0 && this.#chance(45)) {
      const name = this.#pick(CONNECTIVES);
      const length = name === "not" ? 1 : name === "if" ? 3 : 2;
      return call(name, ...Array.from({ length }, () => this.constraint(depth - 1, connectives - 1)));
    }
    const left = depth > 0 ? this.formula(depth) : variable(this.#pick(this.#variables));
    if (this.#chance(85))
      return call(
        this.#pick(COMPARISONS),
        left,
        this.#chance(70) ? this.#number() : this.#operand(depth - 1),
      );
    const [lo, hi] = this.#pick(MEMBERSHIPS).map(literal);
    return this.#pick([
      call("# in [#, #]", left, lo, hi),
      call("# not in [#, #]", left, lo, hi),
      call("# <= # <= #", lo, left, hi),
    ]);
  }

  #operation(depth: number): Term {
    if (this.#mayBranch && this.#chance(30)) {
      const condition = this.constraint(this.#random.nextInt(0, Math.min(depth, 1)), 1);
      return call("if", condition, this.#operand(depth), this.#operand(depth));
    }
    if (this.#favourites.length > 0 && this.#chance(45)) {
      const { name, entry } = this.#pick(this.#favourites);
      const operands = entry.parameters.map((parameter) =>
        entry.integers.includes(parameter) && this.#chance(80) ? this.#integer(depth) : this.#operand(depth),
      );
      return call(name, ...operands, ...(entry.isVariadic && this.#chance(25) ? [this.#operand(depth)] : []));
    }
    if (this.#chance(18)) return call("^", this.#operand(depth), literal(this.#pick(this.#exponents)));
    return call(this.#pick(ARITHMETIC), this.#operand(depth), this.#operand(depth));
  }

  #operand(depth: number): Term {
    if (this.#grown.length > 0 && this.#chance(10)) return this.#pick(this.#grown);
    return this.formula(this.#chance(25) ? 0 : depth);
  }

  #integer(depth: number): Term {
    return this.#chance(50) ? literal(`${this.#random.nextInt(0, 5)}`) : call("round", this.#operand(depth));
  }

  #number(): Term {
    const text = this.#pick(this.#numbers);
    return hasMeaning(text) ? call(text) : literal(text);
  }

  #pick<Item>(items: readonly Item[]): Item {
    return items[this.#random.nextInt(0, items.length - 1)];
  }

  #chance(percent: number): boolean {
    return this.#random.nextInt(0, 99) < percent;
  }
}

/** Simpler terms, boldest first. A constraint stays a constraint, and the ends of a set stay as they are. */
function* simpler(term: Term, isConstraint: boolean, first: string): Generator<Term> {
  if (term.kind !== "call") {
    if (term.kind === "number" && term.text !== "1") yield literal("1");
    return;
  }
  const { name, args } = term;
  const isConnective = isConstraint && CONNECTIVES.includes(name);
  if (!isConstraint) yield* [variable(first), literal("1")];
  if (!isConstraint || isConnective) yield* args;
  for (const [k, arg] of (name.includes("[") ? args.slice(0, 1) : args).entries())
    for (const part of simpler(arg, isConnective, first)) yield call(name, ...args.with(k, part));
}

class Terms extends fc.Arbitrary<Term> {
  readonly #vocabulary: Vocabulary;
  readonly #isConstraint: boolean;

  constructor(vocabulary: Vocabulary, isConstraint: boolean) {
    super();
    this.#vocabulary = vocabulary;
    this.#isConstraint = isConstraint;
  }

  generate(random: fc.Random): fc.Value<Term> {
    const { depth = 3 } = this.#vocabulary;
    const grower = new Grower(random, this.#vocabulary);
    const levels = Math.min(random.nextInt(1, depth + 1), depth);
    return new fc.Value(
      this.#isConstraint ? grower.constraint(levels, 2) : grower.formula(levels),
      undefined,
    );
  }

  canShrinkWithoutContext(_: unknown): _ is Term {
    return false;
  }

  shrink(term: Term): fc.Stream<fc.Value<Term>> {
    const candidates = simpler(term, this.#isConstraint, this.#vocabulary.variables?.[0] ?? "x");
    return fc.stream(candidates).map((each) => new fc.Value(each, undefined));
  }
}

/** Random formulas, with branches, logic, jumps, restricted domains, shared parts and decimals. */
export const formulas = (vocabulary: Vocabulary = {}): fc.Arbitrary<Term> => new Terms(vocabulary, false);

/** Comparisons and memberships of random formulas, joined by `and`, `or`, `not` and `if`. */
export const constraints = (vocabulary: Vocabulary = {}): fc.Arbitrary<Term> => new Terms(vocabulary, true);

/** Each operation alone, on the variables x, y and z. */
export const SINGLE_OPERATIONS: readonly Term[] = OPERATIONS.map(({ name, entry }) =>
  call(name, ...entry.parameters.map((_, k) => variable("xyz"[k % 3]))),
);
