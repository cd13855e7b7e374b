// A compiled formula as text again, for jobs and checkpoints, which hold no code.

import { parseInterval } from "@tightbound/interval";
import { toPrecise } from "@tightbound/interval/precise";
import { programOf } from "../formula/compile.ts";
import { arrange, MAX_LENGTH, type Program } from "../formula/program.ts";
import { liveNodes, operandsOf } from "../graph/copy.ts";
import { type Graph, Leaf, Role } from "../graph/graph.ts";
import { isStatement } from "../graph/logic.ts";
import { type Loop, loopOf } from "../loops/loop.ts";
import { notationOf } from "../notations/read.ts";
import { Op } from "../operations/opcodes.ts";
import { OPERATIONS } from "../operations/table.ts";
import { isPlainName } from "../syntax/lexer.ts";
import type { Formula, FormulaInput, Shaped, Source } from "../types.ts";

/** The shortest decimal may only be near the double, and then the text is hexadecimal. */
function exactText(value: number): string {
  const { lo, hi } = parseInterval(String(value));
  if (lo === hi) return String(value);
  const { mantissa, exponent } = toPrecise(Math.abs(value)).lo as { mantissa: bigint; exponent: number };
  return `${value < 0 ? "-" : ""}0x${mantissa.toString(16)}p${exponent}`;
}

export function constantText({ constants }: Graph, index: number): string {
  const [text, lo, hi] = [constants.text[index], constants.lo[index], constants.hi[index]];
  // These two spellings cannot be a variable's name in text.
  if (text === "pi" || text === "e") return `Math.${text.toUpperCase()}`;
  // The infinitesimal of derivatives is 0 in floating point, whereas an interval as written is its midpoint.
  if (text.startsWith("[") && lo === 0 && constants.nearest[index] === 0)
    return `max([${exactText(-hi)}, ${exactText(hi)}], 0)`;
  const number = lo === hi ? exactText(lo) : text;
  return number.startsWith("-") ? `(${number})` : number;
}

/** What stands before, between and after the operands. */
function spellingOf(op: number): [opening: string, separator: string, closing: string] {
  if (op === Op.Select) return ["if(", ", ", ")"];
  const { symbol, names, parameters } = OPERATIONS[op].definition;
  if (symbol === undefined) return [`${names?.split(" ")[0]}(`, ", ", ")"];
  return parameters.length === 1 ? [`(${symbol}`, "", ")"] : ["(", ` ${symbol} `, ")"];
}

/** Whether the node is an unknown that was written. Those that derivatives add only stand for bounds. */
function isWrittenUnknown(graph: Graph, node: number): boolean {
  return graph.role(node) === Role.Written && (graph.kind(node) === Op.Hull || graph.isUnknown(node));
}

/** Writes each root in time proportional to its own part of the graph. */
class Writer {
  private readonly graph: Graph;
  /** By node: the last root, counted from 1, that needs it. */
  private readonly needers: Int32Array;
  private readonly uses: Int32Array;
  private rootCount = 0;
  /** No variable's name starts so. */
  private prefix = "_";
  /** The definitions that the root being written needs, and the names of its long sums and products. */
  private definitions = "";
  private readonly loopNames = new Map<Loop, string | undefined>();

  constructor(graph: Graph) {
    this.graph = graph;
    this.needers = new Int32Array(graph.size);
    this.uses = new Int32Array(graph.size);
    for (const name of graph.variables) while (name.startsWith(this.prefix)) this.prefix += "_";
  }

  /** A value that is used twice becomes a named part, so the text is linear in the graph. */
  write(root: number, asStatement: boolean): string | undefined {
    const { graph } = this;
    const nodes = this.needed(root);
    if (nodes === undefined) return undefined;
    const texts = new Map<number, string>();
    this.definitions = "";
    this.loopNames.clear();
    let parts = "";
    for (const node of nodes) {
      const text = this.textOf(graph, node, texts, graph.variables);
      if (text === undefined) return undefined;
      const isNamed = this.uses[node] > 1 && (graph.operandCount(node) > 0 || /^\[|^max|.{30}/.test(text));
      if (isNamed) parts += `${this.prefix}${node} := ${text}; `;
      texts.set(node, isNamed ? `${this.prefix}${node}` : text);
    }
    const result = texts.get(root) as string;
    parts = this.definitions + parts;
    if (asStatement === isStatement(graph, root)) return parts + result;
    // Neither changes the value. They give it the form of a statement, or take that away.
    return parts + (asStatement ? `if(true, ${result}, true)` : `${result} + false`);
  }

  /** In ascending order. Undefined if an earlier root has one of the unknowns: no text ties two formulas so. */
  private needed(root: number): Int32Array | undefined {
    const { graph, needers, uses } = this;
    const nodes: number[] = [];
    this.rootCount++;
    for (const open = [root]; open.length > 0; ) {
      const node = open.pop() as number;
      if (needers[node] === this.rootCount) {
        uses[node]++;
        continue;
      }
      if (needers[node] > 0 && isWrittenUnknown(graph, node)) return undefined;
      needers[node] = this.rootCount;
      uses[node] = 1;
      nodes.push(node);
      for (let k = 0; k < graph.operandCount(node); k++) open.push(graph.operand(node, k));
    }
    return Int32Array.from(nodes).sort();
  }

  /** Defines a function for a loop, and one for each value that its term uses twice. */
  private loopName(loop: Loop): string | undefined {
    if (this.loopNames.has(loop)) return this.loopNames.get(loop);
    const { prefix } = this;
    const name = `${prefix}f${this.loopNames.size}`;
    this.loopNames.set(loop, name);
    const { graph, roots } = loop.term;
    const parameters = graph.variables.map((_, k) => `${prefix}p${k}`);
    const isLive = liveNodes(graph, [roots[0]]);
    const uses = new Int32Array(graph.size);
    for (const [node, live] of isLive.entries())
      if (live) for (const operand of operandsOf(graph, node)) uses[operand]++;
    const texts = new Map<number, string>();
    for (const [node, live] of isLive.entries()) {
      const text = live ? this.textOf(graph, node, texts, parameters) : "";
      if (text === undefined) return undefined;
      const call = uses[node] > 1 && text.length > 30 ? `${name}n${node}(${parameters})` : undefined;
      if (call !== undefined) this.definitions += `${call} := ${text}; `;
      texts.set(node, call ?? text);
    }
    const operands = [`${prefix}first`, `${prefix}last`, ...parameters.slice(1)];
    let body = `${loop.callee.name}(${texts.get(roots[0])}, ${parameters[0]}, ${operands.slice(0, 2)})`;
    for (const position of loop.differentiatedBy) body = `diff(${body}, ${operands[position]})`;
    this.definitions += `${name}(${operands}) := ${body}; `;
    return name;
  }

  private textOf(
    graph: Graph,
    node: number,
    texts: ReadonlyMap<number, string>,
    variables: readonly string[],
  ): string | undefined {
    const kind = graph.kind(node);
    if (kind === Op.Call) {
      const loop = loopOf(graph.functions[graph.index(node)]);
      const name = loop && this.loopName(loop);
      return name && `${name}(${operandsOf(graph, node).map((operand) => texts.get(operand))})`;
    }
    if (kind === Leaf.Constant) return constantText(graph, graph.index(node));
    if (kind === Leaf.Variable) {
      const name = variables[graph.index(node)];
      return isPlainName(name) ? name : undefined;
    }
    // Joined by `+`, which engines do without copying, so a deep formula is not copied at each level.
    const [opening, separator, closing] = spellingOf(kind);
    let text = opening;
    for (let k = 0; k < graph.operandCount(node); k++)
      text += (k > 0 ? separator : "") + texts.get(graph.operand(node, k));
    return text + closing;
  }
}

function writeEntries(program: Program): string[] | undefined {
  const writer = new Writer(program.graph);
  const statements = program.statements();
  const entries: string[] = [];
  let length = 0;
  for (const [k, root] of program.roots.entries()) {
    const text = writer.write(root, statements[k]);
    length += text?.length ?? Infinity;
    if (length > MAX_LENGTH) return undefined;
    entries.push(text as string);
  }
  return entries;
}

/**
 * Text that means just what the formula does, as a formula and as a constraint, when it is compiled with the
 * formula's `variables`. It is undefined if the formula calls a user's function, if a variable's name cannot be
 * written, if two entries share an interval constant, or if the text would be too long to compile.
 */
export function formulaText<S extends Source>(formula: FormulaInput<S>): Shaped<S, string> | undefined {
  const program = programOf(formula as FormulaInput<Source>);
  const isAsWritten = program.isWritten && program.graph.functions.every(loopOf);
  const entries = isAsWritten ? program.texts.map(({ text }) => text) : writeEntries(program);
  return entries && (arrange(program.shape, entries) as Shaped<S, string>);
}

/** A formula in the plain notation, which definitions and other text can be put around. */
export function plainText(formula: Formula): string {
  const text = formulaText(formula) ?? formula.source;
  // `diff` needs its variable to stay one, which a definition before the text would prevent.
  return notationOf(text) === "plain" && !/diff\s*\(/i.test(text)
    ? text
    : (writeEntries(programOf(formula))?.[0] ?? text);
}
