// Expands expressions into terms: constants, function calls, sums and array operations are all written out.

import { encloseValue } from "@tightbound/expr-compiler";
import { type Interval, TightboundError } from "@tightbound/interval";
import { spend } from "@tightbound/interval/internal";
import {
  costOf,
  crossed,
  diagonalOf,
  indexed,
  mapped,
  operate,
  type Shape,
  type Span,
  scalar,
  shaped,
  sizeOf,
  stacked,
  termOf,
  transposed,
  type Value,
} from "./arrays.ts";
import type { Declaration, Definition } from "./blocks.ts";
import { type Ends, endsOf } from "./bounds.ts";
import { checkLimit, MinibexError, type Place, quoted, type Warnings } from "./errors.ts";
import type { Argument, Counter, Expression, Suffix } from "./expressions.ts";
import { binary, call, constant, decimal, exactly, formulaOf, negation, range, type Term } from "./terms.ts";
import type { Token } from "./tokens.ts";

/** Names with their values, within an outer scope. */
export class Scope {
  readonly values = new Map<string, Value>();
  /** Names that stand for an expression and that nothing has used yet. */
  readonly unused = new Map<string, Token>();
  readonly #outer: Scope | undefined;

  constructor(outer?: Scope) {
    this.#outer = outer;
  }

  has(name: string): boolean {
    return this.values.has(name) || (this.#outer?.has(name) ?? false);
  }

  use(name: string): Value | undefined {
    this.unused.delete(name);
    return this.values.get(name) ?? this.#outer?.use(name);
  }

  define(name: Token, value: Value): void {
    if (this.values.has(name.text)) throw new MinibexError(name, `${quoted(name.text)} is declared twice`);
    this.values.set(name.text, value);
  }
}

/** What a step of expansion takes, in operations. */
const STEP_COST = 200;
const UNARY = /^(?:a?(?:sin|cos|tan)h?|exp|ln|log|sqrt|sqr|abs|sign|floor|ceil|sinc|trace|inf|sup|mid)$/;
/** IBEX's other functions, each with what to do instead. */
const UNSUPPORTED = new Map([
  ["atanhc", "write `atanh(x)/x`"],
  ["atanhccc", "write its formula out"],
  ["integer", "`integer(x)` is a whole constraint, and has no value"],
]);

/** The least and most arguments of a built-in function. */
function arityOf(name: string): [number, number] | undefined {
  if (UNARY.test(name)) return [1, 1];
  if (name === "min" || name === "max") return [2, Infinity];
  if (name === "atan2" || name === "pow" || name === "diff" || name === "cross") return [2, 2];
  return name === "chi" ? [3, 3] : undefined;
}

export class Evaluator {
  /** Functions see these, and not the variables. */
  readonly constants = new Scope();
  readonly functions = new Map<string, Definition>();
  #steps = 0;
  #characters = 0;
  #depth = 0;
  #openFunctions = 0;
  readonly #ends = new Map<Term, Ends | undefined>();
  /** The spellings of `pi` that have been read as π. IBEX knows only the one in lower case. */
  readonly usedAsPi = new Set(["pi"]);
  readonly warnings: Warnings;

  constructor(warnings: Warnings) {
    this.warnings = warnings;
  }

  /** Counts work before it is done. */
  spend(steps: number, at: Place): void {
    this.#steps += steps;
    spend(STEP_COST * steps);
    checkLimit("steps of expansion", this.#steps, at);
  }

  formula(term: Term, partPrefix: string, at: Place): string {
    return formulaOf(term, partPrefix, (length) => {
      this.#characters += length;
      checkLimit("characters of formulas", this.#characters, at);
    });
  }

  /** Bounds on a constant term, which must be proved to have a value. */
  enclose(term: Term, at: Place): Interval {
    if (!term.isConstant) throw new MinibexError(at, "expected a constant, got an expression with variables");
    const text = this.formula(term, "part", at);
    try {
      return encloseValue(text);
    } catch (error) {
      if (!(error instanceof TightboundError)) throw error;
      const cause = error.message.split("\n", 1)[0].replace(/ \(line \d+, column \d+\)$/, "");
      throw new MinibexError(at, `${quoted(text)} has no value: ${cause}`);
    }
  }

  /** The exact ends of a constant. They are one term if it holds no interval. */
  ends(term: Term, at: Place): Ends {
    if (term.exact === undefined && !this.#ends.has(term)) this.enclose(term, at);
    const ends = endsOf(term, this.#ends);
    if (ends) return ends;
    const text = quoted(this.formula(term, "part", at));
    throw new MinibexError(at, `finding the ends of ${text} is not supported: write it as \`[a, b]\``);
  }

  integer(expression: Expression, scope: Scope): number {
    const term = termOf(this.value(expression, scope), expression.at);
    if (term.exact !== undefined) return term.exact;
    const { lo, hi } = this.enclose(term, expression.at);
    if (lo === hi && Number.isSafeInteger(lo)) return lo;
    throw new MinibexError(
      expression.at,
      `expected a whole number, got ${lo === hi ? lo : `[${lo}, ${hi}]`}`,
    );
  }

  shapeOf({ name, sizes }: Declaration): Shape {
    const lengths = sizes.map((size) => {
      const length = this.integer(size, this.constants);
      if (length < 1) throw new MinibexError(size.at, `expected a size of at least 1, got ${length}`);
      return length;
    });
    const pages = lengths.length === 3 ? lengths.shift() : undefined;
    const shape = { pages, rows: lengths[0] ?? 1, columns: lengths[1] ?? 1 };
    this.spend(sizeOf(shape), name);
    return shape;
  }

  /** Runs the body in a scope of its own for each value of the counter. */
  repeat({ name, from, to }: Counter, scope: Scope, body: (scope: Scope) => void): void {
    const [first, last] = [this.integer(from, scope), this.integer(to, scope)];
    this.spend(Math.max(last - first + 1, 0), name);
    for (let count = first; count <= last; count++) {
      const inner = new Scope(scope);
      inner.define(name, scalar(exactly(count)));
      body(inner);
    }
  }

  value(expression: Expression, scope: Scope): Value {
    const value = this.#valueOrInfinity(expression, scope);
    if (Number.isFinite(value.terms[0].exact ?? 0)) return value;
    throw new MinibexError(expression.at, "`oo` may only be a bound of an interval");
  }

  #valueOrInfinity(expression: Expression, scope: Scope): Value {
    this.spend(1, expression.at);
    checkLimit("levels of nesting through function calls", ++this.#depth, expression.at);
    const value = this.#expand(expression, scope);
    this.#depth--;
    return value;
  }

  #expand(expression: Expression, scope: Scope): Value {
    const { at } = expression;
    switch (expression.kind) {
      case "number":
        return scalar(decimal(at.text));
      case "name":
        return scope.use(at.text) ?? this.#predefined(at);
      case "negation":
        return mapped(this.#counted(this.#valueOrInfinity(expression.operand, scope), at), negation);
      case "chain": {
        let result = this.value(expression.first, scope);
        for (const [operator, operand] of expression.rest)
          result = this.#operate(operator, result, this.value(operand, scope));
        return result;
      }
      case "suffixed":
        return this.#suffixed(expression.operand, expression.suffixes, scope);
      case "row":
      case "column": {
        const items = expression.items.map((item) => this.#counted(this.value(item, scope), at));
        return stacked(items, expression.kind === "column", at);
      }
      case "interval": {
        const [lo, hi] = [expression.lo, expression.hi].map((bound) =>
          termOf(this.#valueOrInfinity(bound, scope), at),
        );
        const term = range(lo, hi);
        this.enclose(term, at);
        return scalar(term);
      }
      case "ball": {
        const [, radius] = this.ends(termOf(this.value(expression.radius, scope), at), at);
        return mapped(this.#counted(this.value(expression.center, scope), at), (center) => {
          const [lo, hi] = this.ends(center, at);
          const term = range(binary("-", lo, radius), binary("+", hi, radius));
          this.enclose(term, at);
          return term;
        });
      }
      case "relation":
        throw new MinibexError(at, `expected a value, got a relation with ${quoted(at.text)}`);
      case "sum": {
        let total: Value | undefined;
        this.repeat(expression.counter, scope, (inner) => {
          const summand = this.value(expression.body, inner);
          total = total ? this.#operate({ ...at, text: "+" }, total, summand) : summand;
        });
        return total ?? scalar(exactly(0));
      }
    }
  }

  #counted(value: Value, at: Place): Value {
    this.spend(sizeOf(value), at);
    return value;
  }

  #operate(operator: Token, a: Value, b: Value): Value {
    this.spend(costOf(operator, a, b), operator);
    return operate(operator, a, b);
  }

  #predefined(name: Token): Value {
    if (name.text === "oo") return scalar(exactly(Infinity));
    if (name.text.toLowerCase() === "pi") {
      this.usedAsPi.add(name.text);
      return scalar(constant("pi"));
    }
    const isFunction = this.functions.has(name.text) || arityOf(name.text.toLowerCase());
    throw new MinibexError(
      name,
      `${quoted(name.text)} ${isFunction ? "needs its arguments" : "is not declared here"}`,
    );
  }

  #suffixed(operand: Expression, suffixes: readonly Suffix[], scope: Scope): Value {
    const isCall = operand.kind === "name" && suffixes[0].at.text === "(" && !scope.has(operand.at.text);
    let value = isCall ? this.#call(operand.at, suffixes[0].args, scope) : this.value(operand, scope);
    for (const { at, args } of isCall ? suffixes.slice(1) : suffixes) {
      if (value.pages !== undefined) this.spend((value.rows * value.columns) >> 6, at);
      const spans = args.map((arg) => this.#span(arg, scope));
      value = this.#counted(at.text === "'" ? transposed(value, at) : indexed(value, spans, at), at);
    }
    return value;
  }

  #span({ from, to }: Argument, scope: Scope): Span {
    if (from === undefined) return undefined;
    const first = this.integer(from, scope);
    return [first, to === undefined ? first : this.integer(to, scope)];
  }

  #call(name: Token, args: readonly Argument[], scope: Scope): Value {
    const builtIn = name.text.toLowerCase();
    const definition = this.functions.get(name.text);
    const arity = definition
      ? [definition.parameters.length, definition.parameters.length]
      : arityOf(builtIn);
    const refusal = (why: string): Error => new MinibexError(name, `${quoted(name.text)} ${why}`);
    if (arity === undefined) {
      const remedy = UNSUPPORTED.get(builtIn);
      throw refusal(remedy ? `is not supported: ${remedy}` : "is not declared here");
    }
    const [least, most] = arity;
    if (args.length < least || args.length > most) {
      throw refusal(
        `takes ${most > least ? "at least " : ""}${least} argument${most > 1 ? "s" : ""}, got ${args.length}`,
      );
    }
    const values = args.map(({ from, to }) => {
      if (from === undefined || to !== undefined) throw refusal("takes values, got a range");
      return this.value(from, scope);
    });
    return definition ? this.apply(definition, values, name) : this.#applyBuiltIn(builtIn, values, name);
  }

  /** Those without a case here have the same name in our formulas. */
  #applyBuiltIn(name: string, values: readonly Value[], at: Place): Value {
    if (name === "cross") return crossed(values[0], values[1], at);
    if (name === "trace") {
      const problem =
        "`trace(A)` is the diagonal of A, as in IBEX, and not its sum; for that, write `sum(i=1:n, A(i,i))`";
      this.warnings.add("IBEX_TRACE", at, problem);
      return this.#counted(diagonalOf(values[0], at), at);
    }
    const terms = values.map((value) => termOf(value, at));
    // In a function, two parameters may stand for one variable, and the text could not tell them apart.
    if (name === "diff" && (this.#openFunctions > 0 || terms[1].isConstant || terms[1].pieces.length > 1))
      throw new MinibexError(at, "`diff` is read only by one scalar variable, and outside functions");
    // IBEX's has no value at 0.
    if (name === "sinc") return scalar(binary("+", call(name, terms), binary("/", exactly(0), terms[0])));
    if (name !== "inf" && name !== "sup" && name !== "mid") return scalar(call(name, terms));
    const [lo, hi] = this.ends(terms[0], at);
    if (name !== "mid") return scalar(name === "inf" ? lo : hi);
    const middle = binary("/", binary("+", lo, hi), exactly(2));
    if ([lo, hi].every(({ exact }) => Number.isFinite(exact ?? 0))) return scalar(middle);
    throw new MinibexError(at, "an unbounded interval has no `mid`");
  }

  apply({ parameters, locals, result }: Definition, values: readonly Value[], at: Place): Value {
    const scope = new Scope(this.constants);
    for (const [k, parameter] of parameters.entries()) {
      const shape = this.shapeOf(parameter);
      if (sizeOf(values[k]) === 1 && sizeOf(shape) > 1) {
        throw new MinibexError(
          at,
          `expected ${sizeOf(shape)} values for ${quoted(parameter.name.text)}, got a scalar`,
        );
      }
      scope.define(parameter.name, shaped(values[k], shape, at));
    }
    this.#openFunctions++;
    for (const [name, expression] of locals) scope.values.set(name.text, this.value(expression, scope));
    const value = this.value(result, scope);
    this.#openFunctions--;
    return value;
  }
}
