// Bounds on one formula over box after box, by Taylor models of an order that suits a given amount of work.

import { convexHull, EMPTY, ENTIRE, type Interval, intersection, isMember } from "@tightbound/interval";
import { withUnknownsAsVariables } from "../../composition/unknowns.ts";
import { programOf } from "../../formula/compile.ts";
import { liveNodes } from "../../graph/copy.ts";
import type { Graph } from "../../graph/graph.ts";
import { workOf } from "../../loops/loop.ts";
import { Doubt } from "../../operations/opcodes.ts";
import type { Tape } from "../../tape/tape.ts";
import type { Formula } from "../../types.ts";
import type { Model } from "./arithmetic.ts";
import { axisOf, isRange, setAxis } from "./axes.ts";
import { MAX_VARIABLES, monomialsOf, pairCount } from "./monomials.ts";
import { constantModel, ModelOperations } from "./operations.ts";
import { type ModelRange, rangeOf } from "./range.ts";
import { ModelRunner } from "./runner.ts";

const HIGHEST_ORDER = 8;
/** In one variable products are cheap, and a multiple root needs an order as high as its multiplicity. */
const HIGHEST_ORDER_IN_ONE = 16;
/** What an operation costs at the lowest order, in products of coefficients: this, and some for each variable. */
const LEAST_WORK = 500;
const LEAST_WORK_PER_VARIABLE = 8;
/** So many undecided comparisons are split into cases, of which each has up to three. */
const MAX_ASSUMPTIONS = 3;

export interface ModelEnclosure extends ModelRange {
  readonly doubt: number;
}

export class ModelBounds {
  /** The intervals in the formula's text. A box has these after the sides of the variables. */
  readonly unknowns: readonly Interval[];
  readonly #graph: Graph;
  readonly tape: Tape;
  /** All that it has done, in products of coefficients. */
  work = 0;
  /** By side: whether the formula depends on it. */
  readonly #isUsed: readonly boolean[];
  readonly #workPerBox: number;
  readonly #mostWork: number;
  /** By the number of variables and the order. */
  readonly #machines = new Map<string, readonly [ModelOperations, ModelRunner]>();

  /** The order is the highest whose products take about `workPerBox`, or else 1. After `mostWork` intervals finish a box. */
  constructor(formula: Formula, workPerBox: number, mostWork: number) {
    const { formula: lifted, unknowns } = withUnknownsAsVariables(formula);
    const { graph, roots, tape } = programOf(lifted);
    this.unknowns = unknowns;
    this.#graph = graph;
    this.tape = tape;
    const isLive = liveNodes(graph, roots);
    this.#isUsed = Array.from(graph.variableNodes, (node) => isLive[node] === 1);
    this.#workPerBox = workPerBox;
    this.#mostWork = mostWork;
  }

  /** Undefined if even the lowest order would take more than `mostWork` on the sides of the variables. */
  static ifAffordable(
    formula: Formula,
    sides: readonly Interval[],
    workPerBox: number,
    mostWork: number,
  ): ModelBounds | undefined {
    const { tape } = programOf(formula);
    const perOperation = LEAST_WORK + LEAST_WORK_PER_VARIABLE * Math.min(sides.length, MAX_VARIABLES);
    const isAffordable = (tape.instructionCount + workOf(tape, sides)) * perOperation <= mostWork;
    return isAffordable ? new ModelBounds(formula, workPerBox, mostWork) : undefined;
  }

  /** With a `goal`, the bounds are only as sharp as it takes to leave that number out, if they can. */
  over(box: readonly Interval[], goal?: number): ModelEnclosure {
    const moves = box.map((side, k) => this.#isUsed[k] && isRange(side));
    const variableCount = Math.min(moves.filter(Boolean).length, MAX_VARIABLES);
    const [operations, runner] = this.#machineFor(variableCount, box);
    const { arithmetic } = operations;
    const before = arithmetic.work;
    operations.workLimit = before + this.#mostWork;
    let variable = 0;
    const inputs = box.map((side, k) =>
      moves[k] && variable < variableCount
        ? setAxis(arithmetic, arithmetic.take(), variable++, axisOf(side))
        : constantModel(side),
    );
    const [model] = runner.run(inputs);
    const { doubt } = model;
    const range = rangeOf(arithmetic, model, goal);
    const byCases = doubt === Doubt.None ? ENTIRE : this.#byCases(operations, runner, inputs);
    for (const input of inputs) if (input.coefficients.length > 1) arithmetic.release(input);
    this.work += arithmetic.work - before;
    return { ...range, bounds: intersection(range.bounds, byCases), doubt };
  }

  #machineFor(variableCount: number, box: readonly Interval[]): readonly [ModelOperations, ModelRunner] {
    const operationCount = Math.max(this.tape.instructionCount + workOf(this.tape, box), 10);
    const highest = variableCount === 1 ? HIGHEST_ORDER_IN_ONE : HIGHEST_ORDER;
    let order = 1;
    while (order < highest && operationCount * pairCount(variableCount, order + 1) <= this.#workPerBox)
      order++;
    const key = `${variableCount} ${order}`;
    let machine = this.#machines.get(key);
    if (machine === undefined) {
      const operations = new ModelOperations(monomialsOf(variableCount, order));
      machine = [operations, new ModelRunner(this.tape, operations)];
      this.#machines.set(key, machine);
    }
    return machine;
  }

  /**
   * At each point, the difference of two nodes has one sign, which settles every comparison of the two. So the values
   * lie in the hull of those under each sign, and `(x <= 2)*a + (x > 2)*b` is a or b, and never 0 or a + b.
   * A run in which the difference has no value is covered by any sign, since the comparison is then not used.
   */
  #byCases(operations: ModelOperations, runner: ModelRunner, inputs: readonly Model[]): Interval {
    const [graph, tape] = [this.#graph, this.tape];
    const assumed = new Map<string, number>();
    const explore = (): Interval => {
      let open: { pair: string; signs: number[] } | undefined;
      const [model] = runner.run(inputs, (instruction, difference) => {
        const [a, b] = [0, 1].map((k) => graph.operand(tape.nodes[instruction], k));
        const [pair, direction] = a < b ? [`${a} ${b}`, 1] : [`${b} ${a}`, -1];
        const sign = assumed.get(pair);
        if (sign !== undefined) return direction * sign;
        const signs = [difference.lo < 0 && -1, isMember(0, difference) && 0, difference.hi > 0 && 1];
        open ??= { pair, signs: signs.filter((s) => s !== false).map((s) => direction * s) };
        return undefined;
      });
      if (open === undefined || assumed.size === MAX_ASSUMPTIONS || operations.isSpent)
        return assumed.size === 0 ? ENTIRE : rangeOf(operations.arithmetic, model).bounds;
      let bounds = EMPTY;
      for (const sign of open.signs) {
        assumed.set(open.pair, sign);
        bounds = convexHull(bounds, explore());
      }
      assumed.delete(open.pair);
      return bounds;
    };
    return explore();
  }
}
