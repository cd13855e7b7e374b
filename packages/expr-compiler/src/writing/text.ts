// A compiled formula as text again, for jobs and checkpoints, which hold no code.

import { parseInterval } from "@tightbound/interval";
import { toPrecise } from "@tightbound/interval/precise";
import { programOf } from "../formula/compile.ts";
import { arrange, MAX_LENGTH, type Program } from "../formula/program.ts";
import { type Graph, Leaf, Role } from "../graph/graph.ts";
import { isStatement } from "../graph/logic.ts";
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

function constantText({ constants }: Graph, index: number): string {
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
  if (graph.role(node) !== Role.Written) return false;
  if (graph.kind(node) !== Leaf.Constant) return graph.kind(node) === Op.Hull;
  return graph.constants.text[graph.index(node)].startsWith("[");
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
    let parts = "";
    for (const node of nodes) {
      const text = this.textOf(node, texts);
      if (text === undefined) return undefined;
      const isNamed = this.uses[node] > 1 && (graph.operandCount(node) > 0 || /^\[|^max|.{30}/.test(text));
      if (isNamed) parts += `${this.prefix}${node} := ${text}; `;
      texts.set(node, isNamed ? `${this.prefix}${node}` : text);
    }
    const result = texts.get(root) as string;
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

  private textOf(node: number, texts: ReadonlyMap<number, string>): string | undefined {
    const { graph } = this;
    const kind = graph.kind(node);
    if (kind === Op.Call) return undefined;
    if (kind === Leaf.Constant) return constantText(graph, graph.index(node));
    if (kind === Leaf.Variable) {
      const name = graph.variables[graph.index(node)];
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
  const isAsWritten = program.isWritten && program.graph.functions.length === 0;
  const entries = isAsWritten ? program.texts.map(({ text }) => text) : writeEntries(program);
  return entries && (arrange(program.shape, entries) as Shaped<S, string>);
}

/** A formula in the plain notation, which definitions and other text can be put around. */
export function plainText(formula: Formula): string {
  const text = formulaText(formula) ?? formula.source;
  return notationOf(text) === "plain" ? text : (writeEntries(programOf(formula))?.[0] ?? text);
}
