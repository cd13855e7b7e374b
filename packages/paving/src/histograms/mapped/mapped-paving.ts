import { type Interval, InvalidArgumentError, mid, toInterval, type Warning } from "@tightbound/interval";
import {
  printAs,
  refuse,
  requireBetween,
  requireInteger,
  requireRecord,
  seededRandom,
  unknownOptions,
  withWarnings,
} from "@tightbound/interval/internal";
import { axesOf, type Box, type BoxLike, toBox } from "../../boxes/box.ts";
import { BoxTree } from "../../boxes/box-tree.ts";
import type { SeedOptions } from "../../seed-options.ts";
import { type Point, readPoint } from "../points.ts";
import {
  byName,
  describeFrame,
  FRAME_OPTIONS,
  type FrameOptions,
  isInside,
  makeFrame,
  type PerVariable,
  subFrame,
} from "../tree/frame.ts";
import { leavesOf, nameOf, shapeOf, treeOfShape } from "../tree/shape.ts";
import { logOf, type Wide, wide } from "../wide.ts";
import { enclosed, INTERVAL, type Operation, type Pieces, REAL } from "./algebra.ts";
import { Distribution } from "./distribution.ts";
import { integral, overlay, project } from "./operations.ts";

type Value = number | Interval;

/** Intervals if either kind is. */
type Promoted<A extends Value, B extends Value> = [A | B] extends [number] ? number : Interval;

type Operand<T extends Value> = MappedPaving<T> | T;

/** A box of a mapped paving, and the value on it. */
export interface MappedLeaf<T extends Value = number> {
  readonly name: string;
  readonly box: Box;
  readonly value: T;
}

const MAX_SAMPLED_NUMBERS = 500_000_000;

/**
 * A function that is constant on each leaf of a regular paving. It is immutable. With real values the operations
 * are floating point, with an exponent that cannot overflow between steps; with intervals they enclose.
 */
export class MappedPaving<T extends Value = number> {
  readonly #pieces: Pieces<unknown>;
  #distribution?: Distribution;

  /** @internal */
  constructor(pieces: Pieces<unknown>) {
    this.#pieces = pieces;
    const kind = pieces.algebra === REAL ? "real" : "interval";
    printAs(
      this,
      () => `MappedPaving(${describeFrame(pieces.frame)}; ${kind} values, leaves: ${this.leafCount})`,
    );
  }

  /** The function with these values on the leaves of a shape such as "2,2,1", from left to right. */
  static from<T extends Value>(
    root: BoxLike,
    shape: string,
    values: readonly T[],
    options: FrameOptions = {},
  ): MappedPaving<Promoted<T, number>> & { readonly warnings: readonly Warning[] } {
    const frame = makeFrame(root, options);
    const tree = treeOfShape(frame, typeof shape === "string" ? shape : refuse("shape", "text", shape));
    if (!Array.isArray(values) || values.length !== tree.leafCount)
      refuse("values", `an array of ${tree.leafCount}`, values);
    const isReal = values.every(Number.isFinite);
    const held: unknown[] = [];
    for (const [k, leaf] of leavesOf(tree).entries())
      held[leaf] = isReal ? wide(values[k]) : toInterval(values[k]);
    const pieces = { frame, tree, values: held, algebra: isReal ? REAL : INTERVAL };
    return withWarnings(new MappedPaving(pieces), unknownOptions(options, FRAME_OPTIONS));
  }

  /** The mean of functions over one root box. */
  static average<T extends Value>(functions: readonly MappedPaving<T>[]): MappedPaving<T> {
    if (!Array.isArray(functions) || !(functions[0] instanceof MappedPaving))
      refuse("the functions", "an array of one or more mapped pavings", functions);
    // By halves, so that no tree is copied more than log n times.
    const sum = (from: number, to: number): MappedPaving<T> =>
      to - from === 1
        ? functions[from]
        : sum(from, (from + to) >> 1).#apply("add", sum((from + to) >> 1, to));
    return sum(0, functions.length).#apply("div", functions.length);
  }

  get variables(): readonly string[] {
    return this.#pieces.frame.variables;
  }

  get leafCount(): number {
    return this.#pieces.tree.leafCount;
  }

  get shape(): string {
    return shapeOf(this.#pieces.tree);
  }

  /** From left to right. */
  leaves(): MappedLeaf<T>[] {
    return leavesOf(this.#pieces.tree).map((leaf) => this.#describe(leaf));
  }

  /** Undefined outside the root box. */
  valueAt(point: Point): T | undefined {
    const leaf = this.#leafAt(point);
    return leaf === undefined ? undefined : this.#show(this.#pieces.values[leaf]);
  }

  /** The logarithm of the value, even where that is outside the doubles. −Infinity outside the root box. */
  logAt(this: MappedPaving, point: Point): number {
    const leaf = this.#leafAt(point);
    return leaf === undefined ? -Infinity : logOf(this.#real().values[leaf]);
  }

  add<U extends Value>(other: Operand<U>): MappedPaving<Promoted<T, U>> {
    return this.#apply("add", other);
  }

  sub<U extends Value>(other: Operand<U>): MappedPaving<Promoted<T, U>> {
    return this.#apply("sub", other);
  }

  mul<U extends Value>(other: Operand<U>): MappedPaving<Promoted<T, U>> {
    return this.#apply("mul", other);
  }

  /** Real values divide by zero as doubles do. */
  div<U extends Value>(other: Operand<U>): MappedPaving<Promoted<T, U>> {
    return this.#apply("div", other);
  }

  /** The real function of the intervals' midpoints. */
  midpoints(): MappedPaving {
    const f = this.#pieces;
    if (f.algebra === REAL) return new MappedPaving(f);
    return new MappedPaving({
      ...f,
      values: f.values.map((value) => wide(mid(value as Interval))),
      algebra: REAL,
    });
  }

  integral(): T {
    return this.#show(integral(this.#pieces));
  }

  /** Divided by its integral. */
  normalize(): MappedPaving<T> {
    const f = this.#pieces;
    const total = integral(f);
    const { lo, hi } = f.algebra.enclose(total);
    if (!(lo <= hi) || (lo === 0 && hi === 0) || (f.algebra === REAL && lo === -Infinity && hi === Infinity))
      throw new InvalidArgumentError("expected a function whose integral is finite and not 0");
    return new MappedPaving({ ...f, values: f.values.map((value) => f.algebra.div(value, total)) });
  }

  /** The integral of the absolute difference. */
  l1Distance<U extends Value>(other: Operand<U>): Promoted<T, U> {
    const f = this.#apply("sub", other).#pieces;
    const distance = integral({ ...f, values: f.values.map((value) => f.algebra.abs(value)) });
    return f.algebra.show(distance) as Promoted<T, U>;
  }

  /** The other variables integrated out. These keep the order that they have here. */
  marginal(variables: readonly string[]): MappedPaving<T> {
    const kept = axesOf(this.variables, variables).sort((a, b) => a - b);
    return new MappedPaving(project(this.#pieces, kept, new Map()));
  }

  /** The function of the other variables where these are fixed. `normalize` makes it the conditional density. */
  slice(at: PerVariable): MappedPaving<T> {
    const { frame } = this.#pieces;
    const names = Object.keys(requireRecord("the fixed values", at));
    const axes = axesOf(this.variables, names);
    const point = readPoint(at, names);
    if (!isInside(subFrame(frame, axes).root, point))
      throw new InvalidArgumentError(`expected a slice through the root box, got ${names} = ${point}`);
    const fixed = new Map(axes.map((axis, k) => [axis, point[k]]));
    const kept = [...this.variables.keys()].filter((axis) => !fixed.has(axis));
    if (kept.length === 0) throw new InvalidArgumentError("a slice must leave a variable free; use valueAt");
    return new MappedPaving(project(this.#pieces, kept, fixed));
  }

  /** The fewest of the highest leaves that hold this share of the integral, highest first. */
  coverageRegion(this: MappedPaving, probability: number): MappedLeaf[] {
    requireBetween("probability", probability, 0, 1);
    const leaves = this.#asDistribution().region(probability);
    return leaves.map((leaf) => this.#describe(leaf));
  }

  /** The share of the integral where the function is at least as high as here. Near 1 marks an outlier. */
  coverage(this: MappedPaving, point: Point): number {
    const { coverage } = this.#asDistribution();
    const leaf = this.#leafAt(point);
    return leaf === undefined ? 1 : coverage[leaf];
  }

  /** Random points with a density in proportion to the function, as columns. */
  sample(this: MappedPaving, count: number, options: SeedOptions = {}): Record<string, Float64Array> {
    requireInteger("count", count, 0, Math.floor(MAX_SAMPLED_NUMBERS / this.variables.length));
    const random = seededRandom(requireRecord("options", options).seed);
    return byName(this.variables, this.#asDistribution().sample(count, random));
  }

  #apply<R extends Value>(operation: Operation, other: Operand<Value>): MappedPaving<R> {
    let f = this.#pieces;
    let g = other instanceof MappedPaving ? other.#pieces : this.#constant(other);
    if (f.algebra !== g.algebra) [f, g] = [enclosed(f), enclosed(g)];
    return new MappedPaving(overlay(f, g, f.algebra[operation]));
  }

  #constant(value: Value): Pieces<unknown> {
    const { frame } = this.#pieces;
    const tree = new BoxTree(frame.root);
    if (Number.isFinite(value)) return { frame, tree, values: [wide(value as number)], algebra: REAL };
    return { frame, tree, values: [toInterval(value)], algebra: INTERVAL };
  }

  #real(): Pieces<Wide> {
    if (this.#pieces.algebra === REAL) return this.#pieces as Pieces<Wide>;
    throw new InvalidArgumentError("expected real values, got intervals; take midpoints() first");
  }

  #asDistribution(): Distribution {
    this.#distribution ??= new Distribution(this.#real());
    return this.#distribution;
  }

  #leafAt(point: Point): number | undefined {
    const { tree } = this.#pieces;
    const at = readPoint(point, this.variables);
    return isInside(tree.root, at) ? tree.leafAt(at) : undefined;
  }

  #show(value: unknown): T {
    return this.#pieces.algebra.show(value) as T;
  }

  #describe(leaf: number): MappedLeaf<T> {
    const { tree, values } = this.#pieces;
    return {
      name: nameOf(tree, leaf),
      box: toBox(this.variables, tree.boxOf(leaf)),
      value: this.#show(values[leaf]),
    };
  }
}
