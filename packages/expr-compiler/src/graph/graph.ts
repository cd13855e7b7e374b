import type { Interval } from "@tightbound/interval";
import { Op } from "../operations/opcodes.ts";
import { arityOf, OPERATIONS } from "../operations/table.ts";
import type { UserFunction } from "../types.ts";
import { ConstantTable } from "./constant-table.ts";
import { IntList } from "./int-list.ts";

/** The kinds of node that are no operation. */
export const Leaf = { Variable: 254, Constant: 255 } as const;

/** Why a node is there. A `Clamp` is a derived `Min` or `Max` that changes only enclosures, and has no kink. */
export const Role = { Written: 0, Derived: 1, Clamp: 2 } as const;

/** A user's function, with its name and arity settled. */
export interface NamedFunction extends UserFunction {
  readonly name: string;
  readonly arity: number;
  /** Present if it is no function of the user's, but a sum or a product that is not written out. */
  readonly loop?: LoopRules;
}

/** What the layers below `loops` need of a sum or a product. Its first two operands are the limits. */
export interface LoopRules {
  enclose(box: readonly Interval[]): [value: Interval, doubt: number];
  /** Its terms written out, if the limits are known and the terms are few. */
  unrolled(graph: Graph, operands: readonly number[]): number | undefined;
  /** Its derivative by an operand that is no limit, as a function of the same operands. */
  partial(position: number): NamedFunction;
}

/** Adds the derivatives of the roots by a variable or a parameter, and returns them. */
export type Derive = (graph: Graph, roots: readonly number[], variable: number) => number[];

// A node's words: kind and flags, a, b, c, start, end. A leaf's a is its index; a `Call` is laid out as on a tape.
const NODE_WORDS = 6;
const KIND = 0xff;
const BOOLEAN = 0x100;
const VARIES = 0x200;
const ROLE_SHIFT = 10;
/** What it takes to read, derive or lay out a node, in operations. */
export const NODE_COST = 200;

function hash(kind: number, a: number, b: number, c: number): number {
  const mixed = Math.imul(
    Math.imul(Math.imul(a, 0x9e3779b1) ^ b, 0x85ebca6b) ^ (c + (kind << 24)),
    0xc2b2ae35,
  );
  return mixed ^ (mixed >>> 15);
}

/**
 * Formulas as one acyclic graph, in which equal parts are one node and so one value.
 *
 * A node is a number, greater than those of its operands: counting up visits operands first and counting down
 * visits users first, so no pass needs recursion. Nodes never change. `apply` in simplify.ts adds operations.
 */
export class Graph {
  size = 0;
  /** Off for constraints, where `1 < 2` must stay apart from the number 1. */
  readonly foldsComparisons: boolean;
  /** Whether a comparison has become a number. */
  hasFoldedComparison = false;
  /** The operations that definitions, sums and derivatives have copied or added. */
  expansion = 0;
  /** How many more operations may come of writing sums out. */
  unrollingRoom = 200_000;
  readonly variables: string[] = [];
  readonly variableNodes: number[] = [];
  readonly constants = new ConstantTable();
  readonly functions: NamedFunction[] = [];

  private readonly words = new IntList();
  private readonly callOperands = new IntList();
  private readonly variablesByName = new Map<string, number>();
  /** Made at the first call, since most formulas have none and maps are slow to make. */
  private functionIndices: Map<NamedFunction, number> | undefined;
  private callsByKey: Map<string, number> | undefined;
  /** Each node's first user, or 0. It is found here, next to recent nodes, and needs no slot in `table`. */
  private readonly firstUsers = new IntList();
  /** The other operations, by open addressing. It is at most half full, and 0 marks a free slot. */
  private table = new Int32Array(16);
  private tableLoad = 0;
  private start = 0;
  private end = 0;
  private newRole: number = Role.Written;

  constructor(mode?: "keeps comparisons") {
    this.foldsComparisons = mode === undefined;
  }

  /** Says which text the nodes added from now on come from. A shared node keeps its first place. */
  locate(start: number, end: number, role: number = Role.Written): void {
    this.start = start;
    this.end = end;
    this.newRole = role;
  }

  /** What `locate` was last told. */
  get place(): [start: number, end: number, role: number] {
    return [this.start, this.end, this.newRole];
  }

  role(node: number): number {
    return this.word(node, 0) >> ROLE_SHIFT;
  }

  /** An opcode, or a `Leaf`. */
  kind(node: number): number {
    return this.word(node, 0) & KIND;
  }

  /** The index of a variable, a constant or a call's function. */
  index(node: number): number {
    return this.word(node, 1);
  }

  operandCount(node: number): number {
    const kind = this.kind(node);
    if (kind >= Leaf.Variable) return 0;
    return kind === Op.Call ? this.word(node, 3) : arityOf(kind);
  }

  /** For any operation but a `Call`, positions up to 2 may be asked for: the spare ones repeat the first. */
  operand(node: number, position: number): number {
    if (this.kind(node) === Op.Call) return this.callOperands.items[this.word(node, 2) + position];
    return this.word(node, 1 + position);
  }

  span(node: number): [start: number, end: number] {
    return [this.word(node, 4), this.word(node, 5)];
  }

  /** Whether its only values are 0 and 1. */
  isBoolean(node: number): boolean {
    return (this.word(node, 0) & BOOLEAN) !== 0;
  }

  /** Whether it depends on no variable and no function of the user's. */
  isFixed(node: number): boolean {
    return (this.word(node, 0) & VARIES) === 0;
  }

  /** Whether it is a variable or a parameter. */
  isVariable(node: number): boolean {
    return this.kind(node) === Leaf.Variable;
  }

  /** Whether it is an interval constant, of which a copy would be another unknown. */
  isUnknown(node: number): boolean {
    if (this.kind(node) !== Leaf.Constant) return this.kind(node) === Op.Hull && this.isFixed(node);
    return this.constants.text[this.index(node)].startsWith("[");
  }

  /** The double that the node is exactly, if it is such a constant, and otherwise NaN. */
  exactValue(node: number): number {
    if (this.kind(node) !== Leaf.Constant) return NaN;
    const { lo, hi } = this.constants;
    const index = this.index(node);
    return lo[index] === hi[index] ? lo[index] : NaN;
  }

  findVariable(name: string): number | undefined {
    return this.variablesByName.get(name);
  }

  addVariable(name: string): number {
    const node = this.append(Leaf.Variable | VARIES, this.variables.length, 0, 0);
    this.variables.push(name);
    this.variableNodes.push(node);
    this.variablesByName.set(name, node);
    return node;
  }

  /** Stands for an index or an argument while a body is read. It is replaced before any root can need it. */
  addParameter(): number {
    return this.append(Leaf.Variable | VARIES, -1, 0, 0);
  }

  /** Gives a variable that was declared ahead of the text its first place there. */
  placeVariable(node: number): void {
    if (this.word(node, 5) === 0) this.words.items.set([this.start, this.end], node * NODE_WORDS + 4);
  }

  findNumber(text: string): number | undefined {
    return this.constants.find(text);
  }

  /** A constant that is one real number, which later uses of the same text share. A double has the text "". */
  addNumber(text: string, enclosure: Interval, nearest: number): number {
    const node = this.addUncertain(text, enclosure, nearest);
    this.constants.share(this.index(node), node);
    return node;
  }

  /** An unknown member of an interval, independent of every other. */
  addUncertain(text: string, enclosure: Interval, nearest: number): number {
    const { lo, hi } = enclosure;
    const flags = lo === hi && (lo === 0 || lo === 1) ? BOOLEAN : 0;
    return this.append(Leaf.Constant | flags, this.constants.add(text, enclosure, nearest), 0, 0);
  }

  /** The node of an operation, as given. Operands that it does not have repeat a. */
  operation(op: number, a: number, b: number, c: number): number {
    const flagsOfAll = this.word(a, 0) & this.word(b, 0);
    const isBoolean = OPERATIONS[op]?.isBoolean || ((op === Op.Min || op === Op.Max) && flagsOfAll & BOOLEAN);
    const head =
      op | (isBoolean ? BOOLEAN : 0) | ((this.word(a, 0) | this.word(b, 0) | this.word(c, 0)) & VARIES);
    // Each `Hull` is an unknown of its own, and a clamp must not stand in for a written `Min` or `Max`.
    if (op === Op.Hull || this.newRole === Role.Clamp) return this.append(head, a, b, c);

    const newest = Math.max(a, b, c);
    const firstUser = this.firstUsers.items[newest];
    if (firstUser === 0) {
      this.firstUsers.items[newest] = this.size;
      return this.append(head, a, b, c);
    }
    if (this.matches(firstUser, op, a, b, c)) return firstUser;
    if (2 * this.tableLoad >= this.table.length) this.growTable();
    const slot = this.findSlot(op, a, b, c);
    if (this.table[slot] === 0) {
      this.table[slot] = this.append(head, a, b, c);
      this.tableLoad++;
    }
    return this.table[slot];
  }

  call(callee: NamedFunction, operands: readonly number[]): number {
    this.functionIndices ??= new Map();
    this.callsByKey ??= new Map();
    const index = this.functionIndices.get(callee) ?? this.functions.push(callee) - 1;
    this.functionIndices.set(callee, index);
    const key = `${index} ${operands.join()}`;
    let node = this.callsByKey.get(key);
    if (node === undefined) {
      node = this.append(Op.Call | VARIES, index, this.callOperands.length, operands.length);
      for (const operand of operands) this.callOperands.push(operand);
      this.callsByKey.set(key, node);
    }
    return node;
  }

  private word(node: number, offset: number): number {
    return this.words.items[node * NODE_WORDS + offset];
  }

  private append(head: number, a: number, b: number, c: number): number {
    const { words } = this;
    words.push(head | (this.newRole << ROLE_SHIFT));
    words.push(a);
    words.push(b);
    words.push(c);
    words.push(this.start);
    words.push(this.end);
    this.firstUsers.push(0);
    return this.size++;
  }

  private matches(node: number, op: number, a: number, b: number, c: number): boolean {
    return (
      this.kind(node) === op &&
      this.word(node, 1) === a &&
      this.word(node, 2) === b &&
      this.word(node, 3) === c
    );
  }

  /** The slot that holds this operation, or else the free one where it belongs. */
  private findSlot(op: number, a: number, b: number, c: number): number {
    const { table } = this;
    const mask = table.length - 1;
    let slot = hash(op, a, b, c) & mask;
    while (table[slot] !== 0 && !this.matches(table[slot], op, a, b, c)) slot = (slot + 1) & mask;
    return slot;
  }

  private growTable(): void {
    const nodes = this.table;
    this.table = new Int32Array(2 * nodes.length);
    for (const node of nodes) {
      if (node === 0) continue;
      this.table[this.findSlot(this.kind(node), this.word(node, 1), this.word(node, 2), this.word(node, 3))] =
        node;
    }
  }
}
