import { type Graph, Leaf, type NamedFunction } from "../graph/graph.ts";
import { IntList } from "../graph/int-list.ts";
import { Op } from "../operations/opcodes.ts";
import { type Schedule, schedule } from "./schedule.ts";
import { type Constants, INSTRUCTION_WORDS, type Tape } from "./tape.ts";

/** The tape that computes the roots from all of the graph's variables. */
export function writeTape(graph: Graph, roots: readonly number[]): Tape {
  return new TapeWriter(graph, schedule(graph, roots)).write(roots);
}

class TapeWriter {
  private readonly graph: Graph;
  private readonly plan: Schedule;
  private readonly code: Int32Array;
  private readonly nodes: Int32Array;
  /** By node: the operand that holds its value. */
  private readonly places: Int32Array;
  private readonly usedConstants = new IntList();
  private readonly callOperands = new IntList();
  /** For each of the graph's functions that the roots need, its index on the tape. */
  private readonly callees: number[] = [];
  private readonly functions: NamedFunction[] = [];
  private readonly freeRegisters = new IntList();
  private registerCount: number;
  private instructionCount = 0;

  constructor(graph: Graph, plan: Schedule) {
    this.graph = graph;
    this.plan = plan;
    this.code = new Int32Array(plan.instructionCount * INSTRUCTION_WORDS);
    this.nodes = new Int32Array(plan.instructionCount);
    this.places = new Int32Array(graph.size);
    this.registerCount = graph.variables.length;
  }

  write(roots: readonly number[]): Tape {
    this.writeRegions();
    const outputs = Int32Array.from(roots, (root) => this.place(root));
    return {
      code: this.code,
      instructionCount: this.instructionCount,
      variableCount: this.graph.variables.length,
      registerCount: this.registerCount,
      constants: this.constants(),
      outputs,
      functions: this.functions,
      callOperands: this.callOperands.toArray(),
      nodes: this.nodes,
    };
  }

  private writeRegions(): void {
    const { first, next } = this.plan;
    // For each `Select` under way: its node, the branch being written (0 or 1), and where that branch starts.
    const open = new IntList();
    let node = first[0];
    while (node >= 0 || open.length > 0) {
      if (node < 0) {
        this.closeBranch(open.pop());
        const branch = open.pop();
        node = open.pop();
        if (branch === 0) {
          node = this.openBranch(open, node, 1);
          continue;
        }
      } else if (this.graph.kind(node) === Op.Select) {
        node = this.openBranch(open, node, 0);
        continue;
      }
      this.writeOperation(node);
      node = next[node];
    }
  }

  /** Returns the branch's first node. A branch without any needs no skip. */
  private openBranch(open: IntList, select: number, branch: number): number {
    const node = this.plan.first[this.plan.branches[select] + branch];
    open.push(select);
    open.push(branch);
    open.push(this.instructionCount);
    if (node >= 0) {
      const at = this.begin(branch === 0 ? Op.SkipIfFalse : Op.SkipIfTrue, select);
      this.code[at + 2] = this.place(this.graph.operand(select, 0));
    }
    return node;
  }

  private closeBranch(skip: number): void {
    if (this.instructionCount > skip)
      this.code[skip * INSTRUCTION_WORDS + 3] = this.instructionCount - skip - 1;
  }

  private begin(op: number, node: number): number {
    const at = this.instructionCount * INSTRUCTION_WORDS;
    this.code[at] = op;
    this.nodes[this.instructionCount++] = node;
    return at;
  }

  private writeOperation(node: number): void {
    const { graph, code, freeRegisters } = this;
    const op = graph.kind(node);
    const count = graph.operandCount(node);
    const at = this.begin(op, node);
    // The target is taken before any operand is released, so it is none of them.
    this.places[node] = freeRegisters.length > 0 ? freeRegisters.pop() : this.registerCount++;
    code[at + 1] = this.places[node];
    if (op === Op.Call) {
      const index = graph.index(node);
      this.callees[index] ??= this.functions.push(graph.functions[index]) - 1;
      code.set([this.callees[index], this.callOperands.length, count], at + 2);
    }
    for (let position = 0; position < count; position++) {
      const operand = graph.operand(node, position);
      const place = this.place(operand);
      if (op === Op.Call) this.callOperands.push(place);
      else code[at + 2 + position] = place;
      if (--this.plan.uses[operand] === 0 && place >= graph.variables.length) freeRegisters.push(place);
    }
  }

  private place(node: number): number {
    const kind = this.graph.kind(node);
    if (kind === Leaf.Variable) return this.graph.index(node);
    if (kind === Leaf.Constant && this.places[node] === 0) {
      this.places[node] = ~this.usedConstants.length;
      this.usedConstants.push(this.graph.index(node));
    }
    return this.places[node];
  }

  private constants(): Constants {
    const { items, length } = this.usedConstants;
    const all = this.graph.constants;
    const pick = (values: Float64Array): Float64Array => {
      const picked = new Float64Array(length);
      for (let k = 0; k < length; k++) picked[k] = values[items[k]];
      return picked;
    };
    const text = Array.from({ length }, (_, k) => all.text[items[k]]);
    return { nearest: pick(all.nearest), lo: pick(all.lo), hi: pick(all.hi), text };
  }
}
