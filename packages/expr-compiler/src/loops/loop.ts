// `sum` and `prod`. A short one is written out. Any other is a `Call`, whose operands are the two limits and what the
// term takes from outside, and whose term is a tape that runs over the values of the index.

import { ENTIRE, type Interval, interval, LimitError, mid } from "@tightbound/interval";
import { Survey, Trait } from "../chain-rule/survey.ts";
import { exactConstant } from "../graph/constants.ts";
import { callNode } from "../graph/copy.ts";
import { type Derive, Graph, type LoopRules, type NamedFunction } from "../graph/graph.ts";
import { apply } from "../graph/simplify.ts";
import { extract, instantiate, MAX_NESTING, type Template } from "../graph/template.ts";
import type { Traced } from "../interpreter/fault.ts";
import { doubleSemantics } from "../interpreter/intervals.ts";
import { walk } from "../interpreter/walk.ts";
import type { Arithmetic } from "../operations/arithmetic.ts";
import { doubleArithmetic } from "../operations/doubles.ts";
import { Doubt, Op } from "../operations/opcodes.ts";
import { INSTRUCTION_WORDS, type Tape } from "../tape/tape.ts";
import { writeTape } from "../tape/write.ts";
import { BlockRunner } from "./blocks.ts";
import { emptyValue, fold } from "./fold.ts";

/** The most operations in the sums and products of one evaluation, which take some tens of seconds. */
const MAX_WORK = 1_000_000_000;
/** A loop is written out if it takes no more nodes than this, and the graph has room. */
const MAX_UNROLLED = 20_000;
/** The cost of a product's derivative triples with each order. */
const MAX_PRODUCT_ORDER = 8;

export function loopOf(callee: NamedFunction): Loop | undefined {
  return callee.loop as Loop | undefined;
}

export function requireWork(operations: number, most: number = MAX_WORK): void {
  if (operations > most)
    throw new LimitError(
      `sums and products may take at most ${most} operations, and these need up to ${operations.toPrecision(2)}`,
    );
}

/** A bound on the operations in the loops of a tape. A loop whose limit depends on an empty input counts as none. */
export function workOf(tape: Tape, inputs: readonly Interval[]): number {
  if (!tape.functions.some(loopOf)) return 0;
  const plain = doubleSemantics(tape);
  let work = 0;
  const step = (instruction: number, operands: readonly Traced<Interval>[]): Traced<Interval> => {
    const at = instruction * INSTRUCTION_WORDS;
    if (tape.code[at] !== Op.Call) return plain.step(instruction, operands);
    work += loopOf(tape.functions[tape.code[at + 2]])?.work(operands.map(({ value }) => value)) ?? 0;
    return operands.find(({ value }) => value.lo > value.hi) ?? { value: ENTIRE, fault: undefined };
  };
  const semantics = { step, constant: plain.constant.bind(plain), decide: plain.decide.bind(plain) };
  walk(tape, semantics, inputs.map(plain.input, plain));
  return work;
}

export class Loop implements LoopRules {
  readonly isProduct: boolean;
  /** Its first variable is the index. It has one root, but for the derivative of a product: see `fold`. */
  readonly term: Template;
  readonly tape: Tape;
  readonly callee: NamedFunction;
  /** The operands by which a product has been differentiated. */
  readonly differentiatedBy: readonly number[];
  private readonly depth: number;
  /** Whether a term may jump as the operands move. A test of the index alone, such as `k < 5`, is no jump. */
  private readonly mayJump: boolean;
  private readonly derive: Derive;
  private readonly partials: NamedFunction[] = [];
  private readonly blocks: BlockRunner;

  constructor(isProduct: boolean, term: Template, derive: Derive, differentiatedBy: readonly number[] = []) {
    const { graph, roots } = term;
    this.isProduct = isProduct;
    this.term = term;
    this.derive = derive;
    this.differentiatedBy = differentiatedBy;
    this.tape = writeTape(graph, roots);
    this.blocks = new BlockRunner(this.tape, isProduct);
    this.depth =
      this.tape.functions.reduce((most, inner) => Math.max(most, loopOf(inner)?.depth ?? 0), 0) + 1;
    if (this.depth > MAX_NESTING) throw new LimitError(`sums may be nested at most ${MAX_NESTING} deep`);
    const survey = new Survey(graph, roots, graph.variableNodes.slice(1));
    this.mayJump = survey.nodes.some((node) => survey.has(node, Trait.Jumps));
    this.callee = {
      name: isProduct ? "prod" : "sum",
      arity: graph.variables.length + 1,
      point: (...operands) => this.evaluate(operands),
      interval: (...box) => this.enclose(box)[0],
      defined: false,
      continuous: !this.mayJump,
      loop: this,
    };
  }

  /** A bound on the operations for any limits in the box. */
  work([first, last, ...captured]: readonly Interval[]): number {
    const count = last.hi - first.lo + 1;
    if (!(count >= 1)) return 0;
    const inner = count < Infinity ? workOf(this.tape, [interval(first.lo, last.hi), ...captured]) : 0;
    return count * (this.tape.instructionCount + 3 ** this.differentiatedBy.length + inner);
  }

  unrolled(graph: Graph, [first, last, ...captured]: readonly number[]): number | undefined {
    const [from, to] = [graph.exactValue(first), graph.exactValue(last)];
    if (!Number.isSafeInteger(from) || !Number.isSafeInteger(to)) return undefined;
    if (from > to) return exactConstant(graph, emptyValue(this.isProduct, this.term.roots.length));
    const size = (to - from + 1) * (this.term.graph.size + 3 ** this.differentiatedBy.length);
    if (size > Math.min(MAX_UNROLLED, graph.unrollingRoom)) return undefined;
    graph.unrollingRoom -= size;
    const ring = {
      add: (a: number, b: number) => apply(graph, Op.Add, a, b),
      mul: (a: number, b: number) => apply(graph, Op.Mul, a, b),
    };
    const term = (k: number): number[] =>
      instantiate(this.term, graph, [exactConstant(graph, k), ...captured]);
    return fold(ring, this.isProduct, from, to, term).at(-1);
  }

  partial(position: number): NamedFunction {
    if (this.partials[position] === undefined) {
      const { isProduct, derive, differentiatedBy } = this;
      if (differentiatedBy.length === MAX_PRODUCT_ORDER)
        throw new LimitError(`a long product has derivatives up to order ${MAX_PRODUCT_ORDER}`);
      const graph = new Graph();
      graph.unrollingRoom = 0;
      const variables = this.term.graph.variables.map((name) => graph.addVariable(name));
      const values = instantiate(this.term, graph, variables);
      const slopes = derive(graph, values, variables[position - 1]);
      const term = { graph, roots: isProduct ? [...values, ...slopes] : slopes };
      const by = isProduct ? [...differentiatedBy, position] : [];
      this.partials[position] = new Loop(isProduct, term, derive, by).callee;
    }
    return this.partials[position];
  }

  enclose(box: readonly Interval[]): [value: Interval, doubt: number] {
    return this.encloseWith(doubleArithmetic(), box, MAX_WORK, (from, to) =>
      this.blocks.enclose(from, to, box.slice(2)),
    );
  }

  /** Checks the limits and the work, and has `run` enclose one or more terms. The limits' domain is the integers. */
  encloseWith<I>(
    m: Arithmetic<I>,
    box: readonly I[],
    mostWork: number,
    run: (from: number, to: number) => [value: I, doubt: number],
  ): [value: I, doubt: number] {
    const limits = [m.integer(box[0]), m.integer(box[1])];
    if (limits.some(m.isEmpty)) return [m.empty, Doubt.Undefined];
    if (!limits.every(m.isSingleton)) return [m.of(-Infinity, Infinity), Doubt.Undefined];
    const point = [...limits, ...box.slice(2)].map((side) => mid(m.toDoubles(side)));
    const [from, to] = point;
    this.admit(point, mostWork);
    const [value, doubt] =
      from > to ? [m.of(emptyValue(this.isProduct, this.term.roots.length)), Doubt.None] : run(from, to);
    if (doubt === Doubt.Undefined || !m.isSingleton(box[0]) || !m.isSingleton(box[1]))
      return [value, Doubt.Undefined];
    return [value, this.mayJump ? doubt : Doubt.None];
  }

  private evaluate(point: readonly number[]): number {
    const [from, to, ...captured] = point;
    if (!Number.isInteger(from) || !Number.isInteger(to)) return NaN;
    this.admit(point, MAX_WORK);
    return from > to
      ? emptyValue(this.isProduct, this.term.roots.length)
      : this.blocks.evaluate(from, to, captured);
  }

  private admit(point: readonly number[], mostWork: number): void {
    requireWork(this.work(point.map((x) => (Number.isFinite(x) ? interval(x) : ENTIRE))), mostWork);
    if (!Number.isSafeInteger(point[0]) || !Number.isSafeInteger(point[1]))
      throw new LimitError("the limits of a sum or a product must lie between -2^53 and 2^53");
  }
}

/**
 * The node of a sum or a product. Only variables and unknowns from outside become operands: an operand must have a
 * value, whereas a part of the term need have none if no term uses it.
 */
export function loopNode(
  graph: Graph,
  isProduct: boolean,
  [root, index, first, last]: readonly number[],
  derive: Derive,
): number {
  const isCaptured = (node: number): boolean =>
    graph.isVariable(node) || (node < index && graph.isUnknown(node));
  const [term, captured] = extract(graph, root, [index], isCaptured);
  return callNode(graph, new Loop(isProduct, term, derive).callee, [first, last, ...captured]);
}
