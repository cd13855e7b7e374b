// The state of the parser: what has been read but cannot be built yet. No formula is too deep for it.

import type { Graph } from "../graph/graph.ts";
import { IntList } from "../graph/int-list.ts";
import { and, select } from "../graph/logic.ts";
import { boundsOfSet } from "./membership.ts";
import { Level, type Operator, operators } from "./operators.ts";
import type { SourceText } from "./source-text.ts";

/** What can be pending besides an operator, which is its index in the table. */
export const Frame = {
  Nothing: -1,
  // Brackets. Only their closing symbol ends them.
  Group: -2,
  Call: -3,
  Bounds: -4,
  /** `c ?` waits for `:`. */
  Question: -5,
  /** `a if` waits for `else`. */
  If: -6,
  // Choices that wait for their last operand.
  Colon: -7,
  Else: -8,
  /** Under the next comparison of a chain: `a < b < c` is kept as (a < b), Chain, b, <, c. */
  Chain: -9,
  // More brackets: `|x|` and `Sin[x]`.
  Bars: -10,
  SquareCall: -11,
} as const;

/** A value that must not exceed another, where both are fixed: the bounds of [a, b], or 0 and a radius. */
export interface Ordering {
  readonly lower: number | undefined;
  readonly upper: number;
  readonly refuse: () => Error;
}

/** Operands and pending operators, each with its place in the text. */
export class Stacks {
  /** Three entries for each: node, start, end. */
  private readonly operands = new IntList();
  /** Three entries for each: operator or frame, start, and the number of operands below it. */
  private readonly pending = new IntList();
  private readonly graph: Graph;
  private readonly source: SourceText;
  private readonly orderings: Ordering[];

  constructor(graph: Graph, source: SourceText, orderings: Ordering[]) {
    this.graph = graph;
    this.source = source;
    this.orderings = orderings;
  }

  /** The innermost pending entry, or the one `depth` further out. */
  top(depth = 0): number {
    return this.pending.length > 3 * depth ? this.pending.peek(3 * depth + 2) : Frame.Nothing;
  }

  operator(depth = 0): Operator | undefined {
    const entry = this.top(depth);
    return entry >= 0 ? operators().all[entry] : undefined;
  }

  /** The innermost pending entry that is no operator. */
  frame(): number {
    let depth = 0;
    while (this.top(depth) >= 0) depth++;
    return this.top(depth);
  }

  pendingStart(depth = 0): number {
    return this.pending.peek(3 * depth + 1);
  }

  /** How many operands came after the innermost pending entry. */
  get newOperands(): number {
    return this.operands.length / 3 - this.pending.peek();
  }

  node(depth = 0): number {
    return this.operands.peek(3 * depth + 2);
  }

  start(depth = 0): number {
    return this.operands.peek(3 * depth + 1);
  }

  endOf(depth: number): number {
    return this.operands.peek(3 * depth);
  }

  get end(): number {
    return this.operands.peek();
  }

  open(entry: number, start: number): void {
    this.pending.push(entry);
    this.pending.push(start);
    this.pending.push(this.operands.length / 3);
  }

  close(): void {
    this.pending.length -= 3;
  }

  /** Says where the nodes about to be built come from. */
  locate(start: number, end: number): void {
    this.source.place(this.graph, start, end);
  }

  /** Puts an operand in the place of the last `count`. */
  replace(count: number, node: number, start: number, end: number): void {
    this.operands.length -= 3 * count;
    this.operands.push(node);
    this.operands.push(start);
    this.operands.push(end);
  }

  popOperand(): number {
    const node = this.node();
    this.operands.length -= 3;
    return node;
  }

  /** Builds what is pending at this level or a tighter one, up to the innermost bracket. */
  reduce(level: number): void {
    for (;;) {
      const entry = this.top();
      if (entry >= 0 && operators().all[entry].level >= level) this.buildOperator(operators().all[entry]);
      else if (entry === Frame.Chain && level < Level.Comparison) this.buildFrame(entry, 2);
      else if ((entry === Frame.Colon || entry === Frame.Else) && level <= Level.Choice)
        this.buildFrame(entry, 3);
      else return;
    }
  }

  private buildOperator({ isPrefix, builtIn, spelling, takesSet }: Operator): void {
    const count = isPrefix ? 1 : 2;
    const start = isPrefix ? this.pendingStart() : this.start(1);
    const { end, graph, source } = this;
    if (takesSet && boundsOfSet(graph, this.node()) === undefined)
      throw source.error(`expected an interval such as [0, 1] after \`${spelling}\``, this.start(), end);
    if (spelling === "±" && graph.isFixed(this.node())) {
      const refuse = (): Error => source.error("the radius is negative", start, end);
      this.orderings.push({ lower: undefined, upper: this.node(), refuse });
    }
    this.close();
    this.locate(start, end);
    const first = this.node(count - 1);
    this.replace(count, builtIn.lower(graph, first, this.node(), first), start, end);
  }

  private buildFrame(frame: number, count: number): void {
    const { end, graph } = this;
    const start = this.start(count - 1);
    this.close();
    this.locate(start, end);
    let node: number;
    if (frame === Frame.Chain) node = and(graph, this.node(1), this.node());
    else if (frame === Frame.Colon) node = select(graph, this.node(2), this.node(1), this.node());
    else node = select(graph, this.node(1), this.node(2), this.node());
    this.replace(count, node, start, end);
  }
}
