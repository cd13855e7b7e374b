// Turns an integral whose limits move, with outer variables or with parameters, into one over a fixed box.

import type { Interval } from "@tightbound/interval";
import { Assembly } from "../formula/assembly.ts";
import { describedFormula, programOf } from "../formula/compile.ts";
import { exactConstant } from "../graph/constants.ts";
import { copyNode, liveNodes, operandsOf } from "../graph/copy.ts";
import type { Graph } from "../graph/graph.ts";
import { apply } from "../graph/simplify.ts";
import { doubleSemantics } from "../interpreter/intervals.ts";
import { Op } from "../operations/opcodes.ts";
import { writeTape } from "../tape/write.ts";
import type { Formula } from "../types.ts";
import { Separator, type UnitVariable } from "./separation.ts";

/** A number is ±∞, and at most one of the two is. */
export interface MovingLimits {
  readonly name: string;
  readonly from: Formula | number;
  readonly to: Formula | number;
}

export interface FixedRegion {
  /** With the Jacobian. After the given variables, it has one for each interval constant. */
  readonly formula: Formula;
  /** That alone, in the same variables. */
  readonly jacobian: Formula;
  /** The new range of each variable whose limits moved. */
  readonly ranges: ReadonlyMap<string, readonly [lo: number, hi: number]>;
  readonly constants: readonly Interval[];
}

/** Further interval constants stay what they are, since each parameter costs an integral. */
const MAX_CONSTANTS = 8;

/** A copy of the root in its own graph. `replace` sees each node with the copies of its operands, and may give another. */
function rebuilt(
  graph: Graph,
  root: number,
  replace: (node: number, operands: number[]) => number | undefined,
): number {
  const isLive = liveNodes(graph, [root]);
  const copies: number[] = [];
  const copyOf = (node: number): number => copies[node];
  for (let node = 0; node <= root; node++) {
    if (!isLive[node]) continue;
    graph.locate(...graph.span(node), graph.role(node));
    const operands = operandsOf(graph, node);
    const isSame = operands.every((operand) => copies[operand] === operand);
    copies[node] =
      replace(node, operands.map(copyOf)) ?? (isSame ? node : copyNode(graph, node, graph, copyOf));
  }
  return copies[root];
}

/** Wherever the result is defined, so is the root, with the same value. `limits` must stay a part of the integrand. */
function separated(
  graph: Graph,
  root: number,
  units: readonly UnitVariable[],
  limits: readonly number[],
): number {
  if (units.length === 0) return root;
  const isKept = liveNodes(graph, limits);
  const separator = new Separator(graph, (node) => isKept[node] === 1);
  return rebuilt(graph, root, (node, [a, b]) => {
    const op = graph.kind(node);
    const isPower = op === Op.Sqrt || op === Op.Pow;
    if (isKept[node] || !(isPower || op === Op.Log || op === Op.Div)) return undefined;
    const factors = separator.factors(op === Op.Div ? b : a, units);
    if (op === Op.Div) return factors?.reduce((quotient, factor) => apply(graph, op, quotient, factor), a);
    return factors
      ?.map((factor) => apply(graph, op, factor, b ?? factor))
      .reduce((x, y) => apply(graph, isPower ? Op.Mul : Op.Add, x, y));
  });
}

/** Each of `moving` may depend on those before it, and on the rest of the `variables`. */
export function fixRegion(
  formula: Formula,
  variables: readonly string[],
  moving: readonly MovingLimits[],
): FixedRegion {
  const assembly = new Assembly(variables);
  const { graph } = assembly;
  const values = new Map(variables.map((name, k) => [name, graph.variableNodes[k]]));
  const ranges = new Map<string, [number, number]>();
  const constants: Interval[] = [];
  const units: UnitVariable[] = [];
  const limits: number[] = [];
  const added = (part: Formula): number => {
    const program = programOf(part);
    const first = graph.size;
    const [root] = assembly.add(
      program,
      program.roots,
      part.variables.map((name) => values.get(name) as number),
    );
    const named = rebuilt(graph, root, (node) => {
      if (node < first || !graph.isUnknown(node) || constants.length >= MAX_CONSTANTS) return undefined;
      const [{ value, fault }] = doubleSemantics(writeTape(graph, [node])).enclose([]);
      if (fault) return undefined;
      constants.push(value);
      return graph.addVariable(`constant ${constants.length}`);
    });
    return separated(graph, named, units, limits);
  };
  const of = (x: number): number => exactConstant(graph, x);
  let jacobian = of(1);
  for (const { name, from, to } of moving) {
    const unit = values.get(name) as number;
    const [a, b] = [from, to].map((limit) => (typeof limit === "number" ? undefined : added(limit)));
    let [start, slope, lo] = [a ?? (b as number), 0, 0];
    if (a === undefined || b === undefined) {
      const outward = Math.sign((a === undefined ? from : to) as number);
      slope = of(outward);
      // The product with 0 keeps the domain of the finite limit in force.
      const factor = apply(
        graph,
        Op.Add,
        of(a === undefined ? -outward : outward),
        apply(graph, Op.Mul, of(0), start),
      );
      jacobian = apply(graph, Op.Mul, jacobian, factor);
      ranges.set(name, [0, Infinity]);
    } else {
      const isNegationOf = (x: number, y: number): boolean =>
        graph.kind(x) === Op.Neg && graph.operand(x, 0) === y;
      if (a === of(0)) slope = b;
      else if (isNegationOf(a, b) || isNegationOf(b, a)) [start, slope, lo] = [of(0), b, -1];
      else {
        [start, slope] = [Op.Add, Op.Sub].map((op) => apply(graph, Op.Div, apply(graph, op, b, a), of(2)));
        lo = -1;
      }
      jacobian = apply(graph, Op.Mul, jacobian, slope);
      ranges.set(name, [lo, 1]);
      units.unshift({ node: unit, lo });
    }
    limits.push(start, slope);
    values.set(name, apply(graph, Op.Add, start, apply(graph, Op.Mul, slope, unit)));
  }
  const root = apply(graph, Op.Mul, added(formula), jacobian);
  const formulaOf = (node: number): Formula =>
    describedFormula(assembly.finish([], [node]), () => formula.source);
  return { formula: formulaOf(root), jacobian: formulaOf(jacobian), ranges, constants };
}
