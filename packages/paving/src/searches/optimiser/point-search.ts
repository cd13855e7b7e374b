import type { FlatBox } from "../../boxes/box.ts";
import { centreOf } from "../../boxes/sides.ts";
import type { Overdue } from "../driver.ts";
import { Pacing } from "../limits.ts";
import type { Curvature } from "./curvature.ts";
import type { Incumbent } from "./incumbent.ts";
import { LocalSearch, type Manner } from "./local-search.ts";
import type { Problem } from "./problem.ts";

/** A local search is paid for with this many boxes for each of its steps, and for the steps of proving its point. */
const BOXES_PER_LOCAL_STEP = 2;
const STEPS_OF_PROOF = 2;
/** A centre that beats the best point may lie in a new basin, so it gets a local search up to this much debt. */
const NEW_BASIN_CREDIT = 200;
/** The first local search mostly does better than a vertex. Later one is tried once in so many boxes, whatever the debt. */
const FIRST_VERTEX_REST = 12;
const LONGEST_VERTEX_REST = 28;

/** Offers points to the incumbent: the centres of boxes, and what local searches make of them. */
export class PointSearch {
  /** By row: estimates of the multipliers at the best point. */
  readonly multipliers: Float64Array;
  private readonly problem: Problem;
  private readonly incumbent: Incumbent;
  private readonly localSearch: LocalSearch;
  private readonly point: FlatBox;
  /** Local searches wait while this is positive, so that they take a fixed share of the work. */
  private debt = 0;
  private searches = 0;
  private readonly vertexTries = new Pacing(FIRST_VERTEX_REST, LONGEST_VERTEX_REST);
  private readonly secondTries = new Pacing(0);

  constructor(problem: Problem, incumbent: Incumbent, curvature: Curvature) {
    this.problem = problem;
    this.incumbent = incumbent;
    this.localSearch = new LocalSearch(problem, curvature);
    this.multipliers = new Float64Array(problem.rowCount);
    this.point = problem.outer.slice();
  }

  /**
   * Tries the centre, and now and then a local search from there. Returns the value at the centre.
   * `vertex` is where a relaxation was lowest. Only a value below `cutoff` is a real gain.
   */
  seek(
    box: FlatBox,
    vertex: Float64Array | undefined,
    cutoff: number,
    isLastChance: boolean,
    isOverdue?: Overdue,
  ): number {
    const { incumbent, point } = this;
    this.placeAtCentre(box);
    const sample = incumbent.sample(point);
    if (isLastChance) this.tryCorners(box);
    if (vertex !== undefined && this.vertexTries.isDue()) this.tryVertex(box, vertex, cutoff, isOverdue);
    if (--this.debt > (incumbent.upper < cutoff ? NEW_BASIN_CREDIT : 0)) return sample;
    this.debt = Math.max(this.debt, 0);
    // The vertex and the centre take turns as the start.
    if (vertex !== undefined && ++this.searches % 2 === 0) this.placeAt(vertex);
    else this.placeAtCentre(box);
    this.descendFrom(point, isOverdue);
    if (!this.localSearch.hasStrayed || isOverdue?.() || !this.secondTries.isDue()) return sample;
    this.placeAtCentre(box);
    if (incumbent.restoration.approach(point)) this.descendFrom(point, isOverdue, { staysFeasible: true });
    this.secondTries.record(incumbent.upper < cutoff);
    return sample;
  }

  /** A local search and a proof, for the relations of the last `focus`. It moves the point. */
  descendFrom(point: FlatBox, isOverdue?: Overdue, manner?: Manner): void {
    const { incumbent, localSearch } = this;
    const { upper } = incumbent;
    localSearch.run(point, isOverdue, manner);
    if (isOverdue?.()) incumbent.sample(point);
    else incumbent.refine(point, isOverdue);
    this.debt += BOXES_PER_LOCAL_STEP * (localSearch.steps + STEPS_OF_PROOF);
    if (incumbent.upper < upper) this.multipliers.set(localSearch.multipliers);
  }

  private placeAtCentre(box: FlatBox): void {
    const { problem, point } = this;
    for (let axis = 0; axis < problem.unknownCount; axis++)
      problem.place(point, axis, centreOf(box[2 * axis], box[2 * axis + 1]));
  }

  private placeAt(vertex: Float64Array): void {
    for (const [axis, x] of vertex.entries()) this.problem.place(this.point, axis, x);
  }

  /**
   * Where the relaxation is lowest, a small box is nearly feasible, and a local search might stray from there.
   * Singular solutions, which no Newton step closes in on, mostly have some unknowns at 0.
   */
  private tryVertex(box: FlatBox, vertex: Float64Array, cutoff: number, isOverdue?: Overdue): void {
    const { problem, point, incumbent } = this;
    const { restoration } = incumbent;
    this.placeAt(vertex);
    if (incumbent.upper === Infinity || restoration.isNear(point)) incumbent.refine(point, isOverdue);
    const axes = [...vertex.keys()].filter(
      (axis) => vertex[axis] !== 0 && box[2 * axis] <= 0 && box[2 * axis + 1] >= 0,
    );
    for (const axis of axes) problem.place(point, axis, 0);
    if (axes.length > 0 && restoration.isNear(point)) incumbent.refine(point, isOverdue);
    this.vertexTries.record(incumbent.upper < cutoff);
  }

  /** A box that cannot be split may owe its bound to one end, as on a jump. */
  private tryCorners(box: FlatBox): void {
    const { problem, point, incumbent } = this;
    for (const end of [0, 1]) {
      for (let axis = 0; axis < problem.unknownCount; axis++) problem.place(point, axis, box[2 * axis + end]);
      incumbent.sampleExactly(point);
    }
    incumbent.refine(point);
  }
}
