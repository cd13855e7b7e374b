// A formula with steps is a continuous one of further integers: floor(u) is the integer k with k ≤ u < k + 1.
// Each half-open piece between two jumps is then one value of those integers.

import { ENTIRE, type Interval, isEmpty } from "@tightbound/interval";
import { movingNodes } from "../composition/separate.ts";
import type { Condition, Constraints, Relation } from "../constraints/constraints.ts";
import { Assembly } from "../formula/assembly.ts";
import { describedFormula, programOf } from "../formula/compile.ts";
import { exactConstant } from "../graph/constants.ts";
import { copyNode, liveNodes, operandsOf } from "../graph/copy.ts";
import type { Graph } from "../graph/graph.ts";
import { apply } from "../graph/simplify.ts";
import { Op } from "../operations/opcodes.ts";
import type { Formula, FormulaInput, Source } from "../types.ts";
import { vectorOf } from "./constraints.ts";
import { isIntegerPart } from "./grids.ts";

/**
 * Every integer adds to the cost of each box, so a table of many pieces is searched faster as it is written. A
 * threshold compares plain variables and constants. Other comparisons narrow little, and pay only if they are few.
 */
const MAX_ROUNDINGS = 200;
const MAX_THRESHOLDS = 40;
const MAX_COMPARISONS = 6;

/** A problem over the variables that it had, and after them one integer for each step. */
export interface LiftedSteps {
  readonly objective: Formula | undefined;
  /** Each point has one value of the integers, within `ranges`, that satisfies the added constraints, or none if it has no value. */
  readonly constraints: Constraints;
  /** The value of each integer, in terms of the variables before it. */
  readonly values: Formula<readonly string[]>;
  readonly ranges: readonly Interval[];
}

function isRounding(op: number): boolean {
  return isIntegerPart(op) || op === Op.Mod || op === Op.Rem;
}

function isComparison(op: number): boolean {
  return op === Op.Less || op === Op.LessEqual || op === Op.Equal || op === Op.NotEqual || op === Op.Sign;
}

/** Whether a formula rounds, takes a remainder or a sign, or uses a comparison as a value. */
export function hasSteps(formula: FormulaInput<Source>): boolean {
  const { graph, tape } = programOf(formula);
  return tape.nodes.some((node) => isRounding(graph.kind(node)) || isComparison(graph.kind(node)));
}

/** 1 for each node that must have a value for the roots to have one, since it stands outside every branch. */
function unconditionalNodes(graph: Graph, roots: readonly number[]): Uint8Array {
  const isNeeded = new Uint8Array(graph.size);
  for (const root of roots) isNeeded[root] = 1;
  for (let node = graph.size - 1; node >= 0; node--) {
    if (isNeeded[node] === 0 || graph.kind(node) === Op.Call) continue;
    const count = graph.kind(node) === Op.Select ? 1 : graph.operandCount(node);
    for (let k = 0; k < count; k++) isNeeded[graph.operand(node, k)] = 1;
  }
  return isNeeded;
}

/**
 * The steps that can become integers. The added constraints need a value everywhere, so a step in a branch must
 * have one all over the box. One of an interval constant would need an integer for each value of that.
 */
function liftableNodes(
  assembly: Assembly,
  roots: readonly number[],
  unknowns: readonly string[],
  box: readonly Interval[],
): Set<number> {
  const { graph } = assembly;
  const isLive = liveNodes(graph, roots);
  const nodes = [...isLive.keys()].filter((node) => isLive[node] === 1);
  const moves = movingNodes(graph, assembly.variableNodes(unknowns));
  const isUncertain = movingNodes(
    graph,
    nodes.filter((node) => graph.isUnknown(node) || graph.kind(node) === Op.Hull),
  );
  const isNeeded = unconditionalNodes(graph, roots);
  const isNegation = (node: number): boolean =>
    graph.isBoolean(graph.operand(node, 0)) && graph.exactValue(graph.operand(node, 1)) === 0.5;
  const movable = nodes.filter((node) => moves[node] === 1 && isUncertain[node] === 0);
  const roundings = movable.filter((node) => isRounding(graph.kind(node)));
  const comparisons = movable.filter((node) => isComparison(graph.kind(node)) && !isNegation(node));
  const isThreshold = (node: number): boolean =>
    operandsOf(graph, node).every((operand) => graph.isVariable(operand) || moves[operand] === 0);
  const ifFew = (kind: number[], most: number): number[] => (kind.length <= most ? kind : []);
  const steps = [
    ...ifFew(roundings, MAX_ROUNDINGS),
    ...ifFew(comparisons.filter(isThreshold), MAX_THRESHOLDS),
    ...ifFew(
      comparisons.filter((node) => !isThreshold(node)),
      MAX_COMPARISONS,
    ),
  ];
  if (steps.length === 0) return new Set();
  const quotients = steps.map((node) =>
    graph.kind(node) === Op.Mod || graph.kind(node) === Op.Rem
      ? apply(graph, Op.Div, graph.operand(node, 0), graph.operand(node, 1))
      : node,
  );
  const found = vectorOf(assembly, quotients).inspect(box);
  return new Set(
    steps.filter((node, k) => {
      const size = Math.max(-found[k].enclosure.lo, found[k].enclosure.hi);
      // Past the safe integers, no double could name the piece that a point is in.
      const isCountable = size >= 0 && (size <= Number.MAX_SAFE_INTEGER || size === Infinity);
      return isCountable && (isNeeded[node] === 1 || found[k].defined);
    }),
  );
}

/**
 * Writes every step by `floor`, `ceil` and `<`. Steps that jump at the same place then share an integer, or have
 * theirs tied together, so that no search has to refute a piece on which both `x < 0.3` and `x >= 0.3` fail.
 */
class Lifter {
  readonly rows: number[] = [];
  readonly operators: Relation["operator"][] = [];
  readonly conditions: Condition[] = [];
  readonly values: number[] = [];
  readonly #graph: Graph;
  readonly #firstRow: number;
  /** By the node of its value. */
  readonly #integers = new Map<number, number>();

  constructor(graph: Graph, firstRow: number) {
    this.#graph = graph;
    this.#firstRow = firstRow;
  }

  /** The value of a step with these operands. */
  lift(op: number, a: number, b: number): number {
    const [zero, one] = [this.#number(0), this.#number(1)];
    switch (op) {
      case Op.Floor:
      case Op.Ceil:
        return this.#rounded(op, a);
      case Op.Trunc:
      case Op.Round: {
        const size = this.#apply(Op.Add, this.#apply(Op.Abs, a), this.#number(op === Op.Round ? 0.5 : 0));
        const sign = this.#apply(Op.Sub, one, this.#apply(Op.Mul, this.#number(2), this.#less(a, zero)));
        return this.#apply(Op.Mul, sign, this.#rounded(Op.Floor, size));
      }
      case Op.Mod:
      case Op.Rem: {
        const quotient = this.lift(op === Op.Mod ? Op.Floor : Op.Trunc, this.#apply(Op.Div, a, b), zero);
        return this.#apply(Op.Sub, a, this.#apply(Op.Mul, b, quotient));
      }
      case Op.Sign:
        return this.#apply(Op.Sub, this.#less(zero, a), this.#less(a, zero));
      case Op.Less:
        return this.#less(a, b);
      case Op.LessEqual:
        return this.#apply(Op.Sub, one, this.#less(b, a));
      case Op.NotEqual:
        return this.#apply(Op.Add, this.#less(a, b), this.#less(b, a));
      default:
        return this.#apply(Op.Sub, one, this.lift(Op.NotEqual, a, b));
    }
  }

  #rounded(op: number, u: number): number {
    return this.#integerFor(this.#apply(op, u), (k) => {
      const excess = op === Op.Floor ? this.#apply(Op.Sub, u, k) : this.#apply(Op.Sub, k, u);
      this.conditions.push(this.#row(excess, ">=", 0), this.#row(excess, "<", 1));
      const other = this.#integers.get(this.#apply(op === Op.Floor ? Op.Ceil : Op.Floor, u));
      if (other === undefined) return;
      const gap = op === Op.Floor ? this.#apply(Op.Sub, other, k) : this.#apply(Op.Sub, k, other);
      this.conditions.push(this.#row(gap, "<=", 1));
    });
  }

  #less(a: number, b: number): number {
    return this.#integerFor(this.#apply(Op.Less, a, b), (k) => {
      const difference = this.#apply(Op.Sub, a, b);
      const whenTrue = { all: [this.#row(k, ">=", 1), this.#row(difference, "<", 0)] };
      const whenFalse = { all: [this.#row(k, "<=", 0), this.#row(difference, ">=", 0)] };
      this.conditions.push({ any: [whenTrue, whenFalse] });
      const other = this.#integers.get(this.#apply(Op.Less, b, a));
      if (other !== undefined) this.conditions.push(this.#row(this.#apply(Op.Add, k, other), "<=", 1));
    });
  }

  #integerFor(value: number, constrain: (integer: number) => void): number {
    let integer = this.#integers.get(value);
    if (integer !== undefined) return integer;
    let name = `step_${this.values.push(value)}`;
    while (this.#graph.findVariable(name) !== undefined) name += "_";
    integer = this.#graph.addVariable(name);
    constrain(integer);
    this.#integers.set(value, integer);
    return integer;
  }

  #row(left: number, operator: Relation["operator"], right: number): number {
    this.rows.push(this.#apply(Op.Sub, left, this.#number(right)));
    return this.#firstRow + this.operators.push(operator) - 1;
  }

  #number(value: number): number {
    return exactConstant(this.#graph, value);
  }

  #apply(op: number, a: number, b?: number): number {
    return apply(this.#graph, op, a, b);
  }
}

/** Each pass settles one more level of nested steps. A step without any value keeps the whole line. */
function rangesOf(values: Formula<readonly string[]>, box: readonly Interval[]): Interval[] {
  let ranges = values.variables.slice(box.length).map(() => ENTIRE);
  for (let isGaining = true, left = ranges.length; isGaining && left > 0; left--) {
    const found = values.enclose([...box, ...ranges]).map((range) => (isEmpty(range) ? ENTIRE : range));
    isGaining = found.some(({ lo, hi }, k) => lo > ranges[k].lo || hi < ranges[k].hi);
    ranges = found;
  }
  return ranges;
}

/**
 * The same problem on the box, with an integer in place of each step of the `unknowns`. Undefined if there is none
 * to replace. The objective must have the variables of the constraints.
 */
export function liftSteps(
  objective: Formula | undefined,
  constraints: Constraints,
  unknowns: readonly string[],
  box: readonly Interval[],
): LiftedSteps | undefined {
  const assembly = new Assembly(constraints.variables);
  const { graph } = assembly;
  const roots = [constraints.formula, objective].flatMap((each) =>
    each ? assembly.add(programOf(each)) : [],
  );
  const liftable = liftableNodes(assembly, roots, unknowns, box);
  if (liftable.size === 0) return undefined;

  const rowCount = constraints.relations.length;
  const lifter = new Lifter(graph, rowCount);
  const replaced: number[] = [];
  for (const [node, isLive] of liveNodes(graph, roots).entries()) {
    const operands = operandsOf(graph, node).map((operand) => replaced[operand]);
    const [a, b = a, c] = operands;
    graph.locate(...graph.span(node), graph.role(node));
    if (liftable.has(node)) replaced.push(lifter.lift(graph.kind(node), a, b));
    else if (isLive === 0 || operands.every((each, k) => each === graph.operand(node, k)))
      replaced.push(node);
    // A test against ½ is far from its jump once the integers are fixed.
    else if (graph.kind(node) === Op.Select)
      replaced.push(graph.operation(Op.Select, apply(graph, Op.Less, exactConstant(graph, 0.5), a), b, c));
    else replaced.push(copyNode(graph, node, graph, (operand) => replaced[operand]));
  }
  const lifted = roots.map((root) => replaced[root]);
  const formula = vectorOf(assembly, [...lifted.slice(0, rowCount), ...lifter.rows]);
  const values = vectorOf(assembly, lifter.values);
  const constraint = constraints.conditions.length;
  return {
    objective: objective && describedFormula(assembly.finish([], [lifted[rowCount]]), () => objective.source),
    constraints: {
      variables: formula.variables,
      formula,
      relations: [
        ...constraints.relations,
        ...lifter.operators.map((operator) => ({ operator, constraint })),
      ],
      conditions: [...constraints.conditions, ...lifter.conditions],
    },
    values,
    ranges: rangesOf(values, box),
  };
}
