import { compile, FormulaSyntaxError } from "@tightbound/expr-compiler";
import { InvalidArgumentError, type Warning } from "@tightbound/interval";
import { isScalar, mapped, type Shape, scalar, shaped, sizeOf, termOf, type Value } from "./arrays.ts";
import {
  type Block,
  type Declaration,
  type Definition,
  type Integrality,
  readBlocks,
  type Statement,
} from "./blocks.ts";
import { checkLimit, MinibexError, type Place, quoted, type Warnings } from "./errors.ts";
import { Evaluator, Scope } from "./evaluator.ts";
import type { Relation } from "./expressions.ts";
import { call, constant, exactly, range, relation, type Term, variable } from "./terms.ts";
import { type Token, Tokens } from "./tokens.ts";

/** A problem as plain data. Every formula is text that `compile` takes, with its numbers exact. */
export interface MinibexProblem {
  /** In the order of declaration. `x(2)` is `x_2`, and `A(1,2)` is `A_1_2`. */
  variables: string[];
  /** Each variable's range as text, such as "[0, 2*pi]". */
  domain: Record<string, string>;
  /** Scalar relations, such as "x^2 + y^2 <= 1". `integer(x)` is "x = floor(x)". */
  constraints: string[];
  /** What to minimise, if the file says. */
  objective?: string;
  /** Where the file has two readings, if anywhere. Each message starts with the line and the column. */
  warnings?: Warning[];
}

/** Whether a formula reads the name as a variable, and not as a word of its own such as `e` or `mod`. */
function isFreeName(name: string): boolean {
  if (/_/.test(name)) return true;
  try {
    return compile(name).variables.length === 1;
  } catch (error) {
    if (error instanceof FormulaSyntaxError) return false;
    throw error;
  }
}

/** "_2_1" for the entry of row 2 and column 1. */
function suffixOf({ pages, rows, columns }: Shape, index: number): string {
  const [page, row, column] = [index / (rows * columns), (index / columns) % rows, index % columns].map(
    (k) => Math.floor(k) + 1,
  );
  if (pages !== undefined) return `_${page}_${row}_${column}`;
  return rows > 1 && columns > 1 ? `_${row}_${column}` : `_${index + 1}`;
}

class ProblemReader {
  readonly #evaluator: Evaluator;
  readonly #globals: Scope;
  readonly #domain = new Map<string, string>();
  readonly #constraints: string[] = [];
  /** Every name in the variables block: scalars keep theirs, so entries of arrays must avoid them. */
  readonly #declared = new Set<string>();
  #objective: string | undefined;
  /** No variable starts with this. */
  #partPrefix = "_t";

  constructor(warnings: Warnings) {
    this.#evaluator = new Evaluator(warnings);
    this.#globals = new Scope(this.#evaluator.constants);
  }

  read(block: Block): void {
    if (block.kind === "function") this.#defineFunction(block);
    else if (block.kind === "constraints") this.#run(block.body, new Scope(this.#globals));
    else if (block.kind === "minimize") {
      if (this.#objective !== undefined) throw new MinibexError(block.at, "there is already an objective");
      const term = termOf(this.#evaluator.value(block.objective, this.#globals), block.at);
      this.#objective = this.#evaluator.formula(term, this.#partPrefix, block.at);
    } else if (block.kind === "constants") {
      for (const declaration of block.declarations) this.#defineConstant(declaration);
    } else {
      for (const { name } of block.declarations) this.#declared.add(name.text);
      for (const declaration of block.declarations) this.#defineVariable(declaration);
    }
  }

  problem(end: Place): MinibexProblem {
    if (this.#domain.size === 0) throw new MinibexError(end, "the file declares no variables");
    if (this.#objective === undefined && this.#constraints.length === 0) {
      throw new MinibexError(end, "the file has neither constraints nor an objective");
    }
    const warnings = this.#evaluator.warnings.list();
    return {
      variables: [...this.#domain.keys()],
      domain: Object.fromEntries(this.#domain),
      constraints: this.#constraints,
      ...(this.#objective !== undefined && { objective: this.#objective }),
      ...(warnings.length > 0 && { warnings }),
    };
  }

  #requireNew({ name }: Declaration | Definition): void {
    if (!this.#globals.has(name.text) && !this.#evaluator.functions.has(name.text)) return;
    throw new MinibexError(name, `${quoted(name.text)} is declared twice`);
  }

  /** The body is tried once, which finds its faults even if it is never called, and rules out recursion. */
  #defineFunction(definition: Definition): void {
    this.#requireNew(definition);
    const placeholders = definition.parameters.map((parameter): Value => {
      const shape = this.#evaluator.shapeOf(parameter);
      return { ...shape, terms: Array(sizeOf(shape)).fill(variable(parameter.name.text)) };
    });
    this.#evaluator.apply(definition, placeholders, definition.name);
    this.#evaluator.functions.set(definition.name.text, definition);
  }

  /** The declared value, each entry proved to be a constant that is defined. */
  #valueOf({ name, value }: Declaration, shape: Shape | undefined): Value {
    const written = value && this.#evaluator.value(value, this.#globals);
    for (const term of new Set(written?.terms))
      if (term.exact === undefined) this.#evaluator.enclose(term, name);
    const given = written ?? { rows: 1, columns: 1, terms: [range(exactly(-Infinity), exactly(Infinity))] };
    return shaped(given, shape ?? given, name);
  }

  #defineConstant(declaration: Declaration): void {
    this.#requireNew(declaration);
    const shape = declaration.sizes.length > 0 ? this.#evaluator.shapeOf(declaration) : undefined;
    this.#evaluator.constants.define(declaration.name, this.#valueOf(declaration, shape));
  }

  #defineVariable(declaration: Declaration): void {
    this.#requireNew(declaration);
    const { name, sizes } = declaration;
    const shape = this.#evaluator.shapeOf(declaration);
    checkLimit("variables", this.#domain.size + sizeOf(shape), name);
    const terms = this.#valueOf(declaration, shape).terms.map((side, index) => {
      let own = sizes.length === 0 ? name.text : name.text + suffixOf(shape, index);
      while (this.#domain.has(own) || (own !== name.text && this.#declared.has(own)) || !isFreeName(own))
        own += "_";
      while (own.startsWith(this.#partPrefix))
        this.#partPrefix += own[this.#partPrefix.length] === "t" ? "u" : "t";
      this.#domain.set(own, this.#evaluator.formula(side, "part", name));
      return variable(own);
    });
    this.#globals.define(name, { ...shape, terms });
  }

  #run(body: readonly Statement[], scope: Scope): void {
    for (const statement of body) {
      if (statement.kind === "loop")
        this.#evaluator.repeat(statement.counter, scope, (inner) => this.#run(statement.body, inner));
      else if (statement.kind === "integer") this.#requireIntegers(statement, scope);
      else this.#relate(statement, scope);
    }
    for (const name of scope.unused.values()) this.#settleUnused(name, scope.values.get(name.text) as Value);
  }

  /** IBEX ignores `name = …` if nothing uses the name, so an equation with a misspelt left side would vanish. */
  #settleUnused(name: Token, value: Value): void {
    const text = quoted(name.text);
    if (name.text.toLowerCase() !== "pi") {
      throw new MinibexError(
        name,
        `${text} is not declared, and nothing uses it as a name for the right side: declare it, or delete the line`,
      );
    }
    const problem = `${text} is read as π, but IBEX takes it for a new name and drops the equation; write \`pi\``;
    this.#evaluator.warnings.add("IBEX_PI_SPELLING", name, problem);
    this.#constrain([scalar(constant("pi")), value], { ...name, text: "=" });
  }

  /** It stays a constraint, which the searches know, so that no program that reads the problem can overlook it. */
  #requireIntegers({ at, operand }: Integrality, scope: Scope): void {
    const value = this.#evaluator.value(operand, scope);
    this.#constrain([value, mapped(value, (term) => call("floor", [term]))], { ...at, text: "=" });
  }

  #relate({ left, operator, right }: Relation, scope: Scope): void {
    const evaluator = this.#evaluator;
    const { text } = left.at;
    const isNew = left.kind === "name" && !scope.has(text) && text !== "oo" && !evaluator.usedAsPi.has(text);
    if (isNew && (operator.text === "=" || operator.text === ":=")) {
      scope.define(left.at, evaluator.value(right, scope));
      scope.unused.set(left.at.text, left.at);
      return;
    }
    if (operator.text === ":=") throw new MinibexError(operator, "`:=` needs a new name on its left");
    this.#constrain([evaluator.value(left, scope), evaluator.value(right, scope)], operator);
  }

  #constrain(sides: readonly Value[], operator: Token): void {
    const evaluator = this.#evaluator;
    const shape = isScalar(sides[0]) ? sides[1] : sides[0];
    evaluator.spend(sizeOf(shape), operator);
    const [lefts, rights] = sides.map((side) => shaped(side, shape, operator).terms);
    for (const [k, term] of lefts.entries()) {
      for (const each of this.#relationsOf(term, operator, rights[k])) {
        checkLimit("constraints", this.#constraints.length + 1, operator);
        this.#constraints.push(evaluator.formula(each, this.#partPrefix, operator));
      }
    }
  }

  /** Membership becomes an inequality for each finite bound. */
  #relationsOf(left: Term, operator: Token, right: Term): Term[] {
    if (operator.text !== "in") return [relation(left, operator.text, right)];
    const [lo, hi] = this.#evaluator.ends(right, operator);
    if (right.onIntervals === undefined) return [relation(left, "=", right)];
    return [
      ...(lo.exact === -Infinity ? [] : [relation(left, ">=", lo)]),
      ...(hi.exact === Infinity ? [] : [relation(left, "<=", hi)]),
    ];
  }
}

/**
 * Reads a problem in Minibex, the language of IBEX. Constants, functions, loops and arrays are expanded.
 *
 * @throws {MinibexError} naming the line of what is wrong or unsupported.
 * @throws {LimitError} if the file or its expansion is past a documented limit.
 */
export function parseMinibex(text: string): MinibexProblem {
  if (typeof text !== "string")
    throw new InvalidArgumentError(`expected the text of a file, got ${typeof text}`);
  checkLimit("characters in the file", text.length, { line: 1, column: 1 });
  const tokens = new Tokens(text);
  const reader = new ProblemReader(tokens.warnings);
  for (const block of readBlocks(tokens)) reader.read(block);
  return reader.problem(tokens.current);
}
