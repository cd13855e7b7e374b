// A derivative as people write one. `derivative` also guards its result against jumps and keeps infinite slopes
// apart from missing ones, which searches need and readers do not.

import { InvalidArgumentError } from "@tightbound/interval";
import { forwardSweep } from "../chain-rule/forward.ts";
import { Partials } from "../chain-rule/partials.ts";
import { Survey } from "../chain-rule/survey.ts";
import { GraphTerms } from "../chain-rule/terms.ts";
import { calculusWith, compileProgram, RULE_READER } from "../formula/program.ts";
import { liveNodes, operandsOf } from "../graph/copy.ts";
import { type Derive, Graph, Leaf, Role } from "../graph/graph.ts";
import { type Loop, loopOf } from "../loops/loop.ts";
import { Op } from "../operations/opcodes.ts";
import { OPERATIONS } from "../operations/table.ts";
import type { Rule } from "../operations/terms.ts";
import { abridge } from "../syntax/source-text.ts";
import { Algebra, type Form } from "./algebra.ts";
import { Binding, bracketed } from "./phrases.ts";
import { constantText } from "./text.ts";

/** Sums are written out up to about this many operations in all. */
const UNROLLING_ROOM = 400;
/** The derivative of a longer product divides by its factors, since leaving each out in turn takes quadratic time. */
const MAX_FACTORS_LEFT_OUT = 1000;

/** The rules of the chain rule, for points at which every part is differentiable. */
class PlainTerms extends GraphTerms {
  override follow(rule: Rule, node: number): number {
    const { graph } = this;
    return graph.kind(node) === Op.Abs ? this.op(Op.Sign, graph.operand(node, 0)) : super.follow(rule, node);
  }

  /** The rules of powers add `a = 0` to a, to keep a logarithm from failing. */
  override add(a: number, b: number): number {
    const { graph } = this;
    const isShield =
      graph.kind(b) === Op.Equal && graph.role(b) !== Role.Written && operandsOf(graph, b).includes(a);
    return isShield ? a : super.add(a, b);
  }

  override recip(a: number): number {
    return this.graph.exactValue(a) === 0 ? this.anySlope() : super.recip(a);
  }

  override anySlope(): never {
    throw new InvalidArgumentError("a part of the formula has no derivative that a formula can express");
  }

  override unless(_: number, slope: number): number {
    return slope;
  }

  /** A hull stands for the slopes at a kink. */
  override select(condition: number, whenTrue: number, whenFalse: number): number {
    const isKink = this.graph.kind(whenTrue) === Op.Hull && this.graph.role(whenTrue) !== Role.Written;
    return isKink ? whenFalse : super.select(condition, whenTrue, whenFalse);
  }

  override step(a: number, b: number): number {
    return this.op(Op.Less, b, a);
  }

  override clamp(_: number, a: number): number {
    return a;
  }

  override infinitesimal(): number {
    return this.of(0);
  }
}

const derivePlainly: Derive = (graph, roots, variable) => {
  const terms = new PlainTerms(graph, new Survey(graph, roots, [variable]));
  return forwardSweep(terms, new Partials(terms, RULE_READER), roots, variable).map(
    (node) => node ?? terms.of(0),
  );
};

class Simplifier {
  readonly algebra = new Algebra();
  private readonly variables: ReadonlySet<string>;
  private readonly graphs = new Map<Graph, number>();

  constructor(variables: readonly string[]) {
    this.variables = new Set(variables);
  }

  /** The form of a root, given those of the graph's variables. It stands inside `depth` sums. */
  formOf(graph: Graph, root: number, inputs: readonly Form[], depth: number): Form {
    const isLive = liveNodes(graph, [root]);
    const forms: Form[] = [];
    for (let node = 0; node <= root; node++) {
      if (isLive[node] === 0) continue;
      const operands = operandsOf(graph, node).map((operand) => forms[operand]);
      const kind = graph.kind(node);
      if (kind === Leaf.Variable) forms[node] = inputs[graph.index(node)];
      else if (graph.isUnknown(node)) forms[node] = this.unknown(graph, node, operands, depth);
      else if (kind === Leaf.Constant) forms[node] = this.constant(graph, node);
      else if (kind !== Op.Call) forms[node] = this.operation(kind, operands);
      else {
        const loop = loopOf(graph.functions[graph.index(node)]) as Loop;
        forms[node] = this.loop(loop, loop.term.roots.length - 1, operands, depth);
      }
    }
    return forms[root];
  }

  name(text: string, isIndex = false): Form {
    return this.algebra.of(this.algebra.book.phrase(Binding.Atom, [text], isIndex ? { uses: text } : {}));
  }

  private constant(graph: Graph, node: number): Form {
    const text = graph.constants.text[graph.index(node)];
    const isNamed = (text === "pi" || text === "e") && !this.variables.has(text);
    return isNamed ? this.name(text) : this.algebra.number(constantText(graph, graph.index(node)));
  }

  /** One in a sum is a new unknown for each term, so it counts as using the index. */
  private unknown(graph: Graph, node: number, bounds: readonly Form[], depth: number): Form {
    const { algebra, graphs } = this;
    if (!graphs.has(graph)) graphs.set(graph, graphs.size);
    const [lo, hi] = bounds.map((bound) => algebra.phraseOf(bound));
    const pieces = lo === undefined ? [constantText(graph, graph.index(node))] : ["[", lo, ", ", hi, "]"];
    const uses = depth > 0 ? this.indexName(depth - 1) : undefined;
    const unknown = `${graphs.get(graph)} ${node} ${depth}`;
    return algebra.of(algebra.book.phrase(Binding.Atom, pieces, { unknown, uses }));
  }

  private operation(op: number, operands: readonly Form[]): Form {
    const { algebra } = this;
    const [a, b, c] = operands;
    if (op === Op.Add) return algebra.add(a, b);
    if (op === Op.Sub) return algebra.add(a, algebra.neg(b));
    if (op === Op.Neg) return algebra.neg(a);
    if (op === Op.Mul) return algebra.mul(a, b);
    if (op === Op.Div) return algebra.mul(a, algebra.pow(b, algebra.integer(-1)));
    if (op === Op.Sqr) return algebra.pow(a, algebra.integer(2));
    if (op === Op.Pow || op === Op.Pown) return algebra.pow(a, b);
    if (op === Op.Select)
      return algebra.phraseOf(b) === algebra.phraseOf(c) ? b : algebra.call("if", operands);
    const { symbol, names } = OPERATIONS[op].definition;
    if (symbol === undefined) return algebra.call(names?.split(" ")[0] as string, operands);
    // A comparison, with a number on its right.
    const isMirrored = a.every(({ factors }) => factors.size === 0);
    const [left, right] = (isMirrored ? [b, a] : [a, b]).map((side) =>
      bracketed(algebra.phraseOf(side), Binding.Sum),
    );
    const sign = isMirrored ? symbol.replace("<", ">") : symbol;
    return algebra.of(algebra.book.phrase(Binding.Comparison, [...left, ` ${sign} `, ...right]));
  }

  /** One part of a loop's result, as `fold` numbers them. */
  private loop(loop: Loop, part: number, [first, last, ...captured]: readonly Form[], depth: number): Form {
    const { algebra } = this;
    const { graph, roots } = loop.term;
    const name = this.indexName(depth);
    const index = this.name(name, true);
    const term = (which: number): Form => this.formOf(graph, roots[which], [index, ...captured], depth + 1);
    const over = (word: string, body: Form): Form => {
      if (word === "sum" && body.length === 0) return body;
      const [text, from, to] = [body, first, last].map((form) => algebra.phraseOf(form));
      const pieces = [`${word}(`, text, `, ${name}, `, from, ", ", to, ")"];
      return algebra.of(algebra.book.phrase(Binding.Atom, pieces, { binds: name }));
    };
    if (part === 0) return over(loop.isProduct ? "prod" : "sum", term(0));
    if (part === 1 && algebra.integerOf(last) - algebra.integerOf(first) > MAX_FACTORS_LEFT_OUT)
      return algebra.mul(over("prod", term(0)), over("sum", this.operation(Op.Div, [term(1), term(0)])));
    // By Leibniz's rule, as a sum over the first factor that is differentiated.
    const [previous, next] = [-1, 1].map((step) => algebra.add(index, algebra.integer(step)));
    let rest: Form = [];
    for (let subset = part; subset > 0; subset = (subset - 1) & part)
      rest = algebra.add(
        rest,
        algebra.mul(term(subset), this.loop(loop, part ^ subset, [next, last, ...captured], depth + 1)),
      );
    return over("sum", algebra.mul(this.loop(loop, 0, [first, previous, ...captured], depth + 1), rest));
  }

  /** One for each depth. The name after an underscore in a variable's would be refused as its subscript. */
  private indexName(depth: number): string {
    const isFree = (name: string): boolean =>
      ![...this.variables].some(
        (variable) => variable === name || variable.split("_").slice(1).join().includes(name),
      );
    const letter = ["k", "j", "i", "m"].filter(isFree)[depth];
    let name = letter ?? `k${depth}`;
    while (!isFree(name)) name = `_${name}`;
    return name;
  }
}

/**
 * The derivative of a formula by each of `by` in turn, as simplified text in the same `variables`. It equals the
 * derivative wherever each part of the formula has one.
 */
export function derivativeText(source: string, variables: readonly string[], by: readonly string[]): string {
  let text = source;
  for (const name of by) {
    const graph = new Graph();
    graph.unrollingRoom = UNROLLING_ROOM;
    const { roots, tape } = compileProgram(text, { variables }, false, graph, calculusWith(derivePlainly));
    const variable = graph.findVariable(name);
    const isLimit = (node: number): boolean =>
      graph.kind(node) === Op.Call &&
      operandsOf(graph, node)
        .slice(0, 2)
        .includes(variable as number);
    if (tape.nodes.some(isLimit))
      throw new InvalidArgumentError(
        `\`${abridge(name)}\` is a limit of a sum or a product, so it has no derivative by it`,
      );
    if (variable === undefined) return "0";
    const [slope] = derivePlainly(graph, roots, variable);
    const simplifier = new Simplifier(variables);
    const { algebra } = simplifier;
    const inputs = variables.map((each) => simplifier.name(each));
    const phrase = algebra.phraseOf(simplifier.formOf(graph, slope, inputs, 0));
    text = algebra.book.write(phrase, (each) => graph.findVariable(each) !== undefined);
  }
  return text;
}
