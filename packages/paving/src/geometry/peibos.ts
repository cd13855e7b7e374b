// PEIBOS: parallelepipeds around the image of a boundary that is given as symmetric copies of one chart.

import { compile, compose, type Formula } from "@tightbound/expr-compiler";
import { formatInterval, InvalidArgumentError, LimitError, type Warning } from "@tightbound/interval";
import { type OptionTable, refuse, requireArray, unknownOptions } from "@tightbound/interval/internal";
import type { BoxLike } from "../boxes/box.ts";
import {
  checkSearchOptions,
  runSearch,
  runSearchAsync,
  SEARCH_OPTIONS,
  type Search,
  type SearchOptions,
  type StopReason,
} from "../searches/driver.ts";
import { inOrder, readSides, requireBounded, unusedSides } from "./arguments.ts";
import { requireAxisOrder } from "./axis-order.ts";
import { settle } from "./sets/enclose.ts";
import { Linearisation, readFormula, requireArity, type VectorFormulaLike } from "./sets/linearisation.ts";
import { diagonal } from "./sets/rows.ts";
import { boundingBox, makeSet, type Parallelepiped } from "./sets/set.ts";
import { requireSymmetry, type Symmetry, symmetries } from "./symmetries.ts";

/** How far `peibos` has come. */
export interface PeibosProgress {
  readonly pieces: number;
  /** The share of the work that is done, from 0 to 1. */
  readonly fraction: number;
}

/** Options of `peibos`. A step is one piece. */
export interface PeibosOptions extends SearchOptions<PeibosProgress> {
  /** ε: the cube is halved until no side is longer. Default: 0.125. */
  readonly tolerance?: number;
  /** Each gives a copy of the chart. Default: the identity alone. */
  readonly symmetries?: readonly Symmetry[];
  /** Added to each copy. Default: none. */
  readonly offset?: BoxLike;
}

/** A cover. When it is stopped, some pieces are coarser than was asked. */
export type PeibosResult = {
  /** Together they hold every value of f on the copies. Where it cannot be bounded, a piece is the whole space. */
  readonly pieces: Parallelepiped[];
  /** Whether f and the chart are proved to have a value everywhere on the copies. */
  readonly defined: boolean;
  /** Parts of the input that had no effect. */
  readonly warnings: readonly Warning[];
} & ({ readonly status: "complete" } | { readonly status: "stopped"; readonly reason: StopReason });

const OPTIONS: OptionTable<PeibosOptions> = {
  ...SEARCH_OPTIONS,
  tolerance: true,
  symmetries: true,
  offset: true,
};

const MAX_PIECES = 2_000_000;

/** Part of the cube of one copy. Its numbers are short binary fractions, so halving is exact. */
interface Cell {
  readonly copy: Linearisation;
  readonly center: readonly number[];
  readonly radii: readonly number[];
}

function translated(f: Formula<string[]>, offset: BoxLike): Formula<string[]> {
  const sides = readSides("offset", inOrder(offset, f.variables), f.variables.length);
  requireBounded("offset", sides);
  const variables = sides.map((_, axis) => `x${axis}`);
  return compose(
    f,
    compile(
      sides.map((side, axis) => `x${axis} + ${formatInterval(side)}`),
      { variables },
    ),
  );
}

class Cover implements Search<PeibosProgress> {
  readonly #pending: Cell[];
  readonly #chart: Formula<string[]>;
  readonly #tolerance: number;
  readonly #total: number;
  readonly #pieces: Parallelepiped[] = [];
  readonly #warnings: readonly Warning[];
  #steps = 0;
  #defined = true;

  constructor(f: VectorFormulaLike, chart: VectorFormulaLike, options: PeibosOptions) {
    checkSearchOptions(options);
    const [map, surface] = [readFormula("f", f), readFormula("chart", chart)];
    const [dimension, parameters] = [surface.source.length, surface.variables];
    requireArity("f", map, dimension);
    requireAxisOrder("f", map.variables);
    if (parameters.length === 0)
      throw new InvalidArgumentError("chart: expected at least one variable, got none");
    const {
      tolerance = 0.125,
      offset,
      symmetries: list = [map.variables.map((_, axis) => axis + 1)],
    } = options;
    if (!(typeof tolerance === "number" && tolerance > 0)) refuse("tolerance", "a number above 0", tolerance);
    requireArray("symmetries", list);
    for (const [k, symmetry] of list.entries()) requireSymmetry(`symmetries[${k}]`, symmetry, dimension);
    this.#warnings = [...unknownOptions(options, OPTIONS), ...unusedSides(offset, map.variables)];
    this.#chart = surface;
    this.#tolerance = tolerance;
    this.#total = list.length;
    for (let side = 2; side > tolerance; side /= 2) this.#total *= 2 ** parameters.length;
    if (this.#total > MAX_PIECES)
      throw new LimitError(
        `expected at most ${MAX_PIECES} pieces, but a tolerance of ${tolerance} gives ${this.#total}`,
      );
    const outer = offset === undefined ? map : translated(map, offset);
    const [center, radii] = [parameters.map(() => 0), parameters.map(() => 1)];
    this.#pending = list
      .map((symmetry) => new Linearisation(compose(outer, symmetries.formula(symmetry, surface))))
      .map((copy) => ({ copy, center, radii }))
      .reverse();
  }

  get done(): boolean {
    return this.#pending.length === 0;
  }

  step(): void {
    let cell = this.#pending.pop() as Cell;
    for (
      let radius = Math.max(...cell.radii);
      2 * radius > this.#tolerance;
      radius = Math.max(...cell.radii)
    ) {
      const { copy, center } = cell;
      const axis = cell.radii.indexOf(radius);
      const radii = cell.radii.map((each, k) => (k === axis ? radius / 2 : each));
      const half = (side: number): Cell => ({
        copy,
        center: center.map((middle, k) => (k === axis ? middle + side * radii[k] : middle)),
        radii,
      });
      this.#pending.push(half(1));
      cell = half(-1);
    }
    this.#cover(cell);
    this.#steps++;
  }

  progress(): PeibosProgress {
    return { pieces: this.#pieces.length, fraction: this.#steps / this.#total };
  }

  /** Cells that are still pending, a few for each copy, are covered as they are. */
  conclude(reason: StopReason | undefined): PeibosResult {
    while (!this.done) this.#cover(this.#pending.pop() as Cell);
    const cover = { pieces: this.#pieces, defined: this.#defined, warnings: this.#warnings };
    return reason === undefined ? { status: "complete", ...cover } : { status: "stopped", reason, ...cover };
  }

  #cover({ copy, center, radii }: Cell): void {
    const cube = makeSet("parallelepiped", center, diagonal(radii));
    const box = boundingBox(cube);
    const { sum, defined } = copy.imageOf(cube, box);
    // The composition forgets the entries of the chart that f does not use.
    this.#defined &&= defined && this.#chart.inspect(box).every((entry) => entry.defined);
    if (sum !== undefined) this.#pieces.push(settle("parallelepiped", sum));
  }
}

/**
 * Covers f(σ(chart([−1, 1]ᵐ)) + offset), for each symmetry σ, with parallelepipeds. Each is the tangent patch of a
 * cell of the cube, thickened by a bound on the remainder, so its thickness goes with the square of the tolerance.
 *
 * @throws {LimitError} for more than 2,000,000 pieces.
 */
export function peibos(
  f: VectorFormulaLike,
  chart: VectorFormulaLike,
  options: PeibosOptions = {},
): PeibosResult {
  const cover = new Cover(f, chart, options);
  return cover.conclude(runSearch(cover, options));
}

/** `peibos`, pausing for the event loop so that an abort gets through. */
export async function peibosAsync(
  f: VectorFormulaLike,
  chart: VectorFormulaLike,
  options: PeibosOptions = {},
): Promise<PeibosResult> {
  const cover = new Cover(f, chart, options);
  return cover.conclude(await runSearchAsync(cover, options));
}
