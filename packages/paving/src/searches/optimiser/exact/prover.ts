// Proves feasible points where interval Newton alone cannot: with dependent equations, or with no room around them.

import type { Fraction } from "@tightbound/expr-compiler";
import { fractionOf } from "@tightbound/expr-compiler/internal";
import type { FlatBox } from "../../../boxes/box.ts";
import { Newton } from "../../../sets/narrowing/newton.ts";
import type { Overdue } from "../../driver.ts";
import { guessesIn } from "../../exact-numbers.ts";
import { CLEARANCES, NEAR, type Restoration } from "../restoration.ts";
import { Slopes } from "../slopes.ts";
import { type Equations, Face, MAX_FACE_WORK } from "./face.ts";
import { makeFeasible } from "./feasibility.ts";
import { boundsAround, type ExactModel, isWithin, type Proof } from "./model.ts";
import { signOf } from "./tableau.ts";

/**
 * How near to binding a constraint is taken to bind, as shares of the units. Where the constraints are singular,
 * a local search gets only the square root of its usual accuracy.
 */
const REACHES = [1e-9, 1e-6, NEAR];

export class ExactProver {
  private readonly model: ExactModel;
  private readonly restoration: Restoration;
  private readonly slopes: Slopes;
  private newton: Newton | undefined;
  private newtonAxes = "";

  constructor(model: ExactModel, restoration: Restoration) {
    this.model = model;
    this.restoration = restoration;
    this.slopes = new Slopes(model.problem);
  }

  /** Near a point, for the relations of the last `focus`. */
  prove(point: FlatBox, isOverdue?: Overdue): Proof | undefined {
    const { model, slopes } = this;
    const { forms } = model;
    if (forms === undefined) return undefined;
    slopes.update(point);
    // The simplex method finds out for itself which linear constraints bind.
    if (model.requiredRows().every((row) => model.isLinear(forms[row])))
      return this.byPivots(new Face(model, point, slopes, 0), isOverdue);
    const breach = slopes.breachAt(point);
    for (const reach of REACHES) {
      if (isOverdue?.() || !(breach < reach)) continue;
      const proof =
        this.onFace(new Face(model, point, slopes, reach), point, isOverdue) ??
        this.atShortFractions(point, reach);
      if (proof) return proof;
    }
    return undefined;
  }

  private byPivots({ tableau }: Face, isOverdue?: Overdue): Proof | undefined {
    const limit = tableau.work + MAX_FACE_WORK;
    for (const _ of makeFeasible(tableau)) if (tableau.work > limit || isOverdue?.()) return undefined;
    return this.model.verify(this.model.inner.map((_, axis) => tableau.value(axis)));
  }

  private onFace(face: Face, point: FlatBox, isOverdue?: Overdue): Proof | undefined {
    const { problem } = this.model;
    const { tableau, curved } = face;
    if (curved.size === 0) return this.byPivots(face, isOverdue);
    const equations = face.equations();
    if (equations === undefined) return undefined;
    const wanted = problem.wanted.slice();
    for (const row of equations.solved) wanted.set([0, 0], 2 * row);
    for (const row of equations.known.keys()) wanted.set([-Infinity, Infinity], 2 * row);
    const room = problem.inner.slice();
    for (let axis = 0; axis < problem.unknownCount; axis++)
      if (tableau.isDetermined(axis)) problem.place(room, axis, boundsAround(tableau.value(axis))[0]);
    const isFlat = !equations.solved.some((row) => curved.has(row));
    for (const clearance of CLEARANCES) {
      const candidate = point.slice();
      const isAtRest = this.restoration.run(candidate, clearance, room, wanted);
      for (let axis = 0; isFlat && axis < problem.unknownCount; axis++) face.place(axis, candidate[2 * axis]);
      const proof = isFlat ? this.byPivots(face, isOverdue) : this.byNewton(face, equations, candidate);
      if (proof || (!isAtRest && clearance > CLEARANCES[0])) return proof;
    }
    return undefined;
  }

  /**
   * Newton's proof holds for every value in the sides that it leaves alone, and so for the exact ones of the pinned
   * unknowns. Its zero is then on the face, where the determined unknowns and the known rows have their exact values.
   */
  private byNewton({ tableau }: Face, { solved, known }: Equations, box: FlatBox): Proof | undefined {
    const { system, unknowns, inner } = this.model.problem;
    const axes = [...unknowns.keys()].filter((axis) => !tableau.isPinned(axis));
    if (axes.length < solved.length) return undefined;
    if (this.newtonAxes !== axes.join()) this.newton = undefined;
    this.newton ??= new Newton(system.constraints.formula, system.narrower, axes);
    this.newtonAxes = axes.join();
    const determined = [...unknowns.keys()].filter((axis) => tableau.isDetermined(axis));
    const setDetermined = (): void => {
      for (const axis of determined) box.set(boundsAround(tableau.value(axis)), 2 * axis);
    };
    setDetermined();
    const relations = solved.map((row) => row - 1);
    if (!this.newton.prove(box, relations, box.slice())) return undefined;
    setDetermined();
    const isInRange = (axis: number): boolean =>
      determined.includes(axis)
        ? isWithin(tableau.value(axis), this.model.inner[axis])
        : inner[2 * axis] <= box[2 * axis] && box[2 * axis + 1] <= inner[2 * axis + 1];
    const enclose = (_: FlatBox, ranges: Float64Array): number => {
      const doubt = system.tight.enclose(box, ranges);
      for (const row of solved) ranges.fill(0, 2 * row - 2, 2 * row);
      for (const [row, { numerator }] of known) ranges.fill(signOf(numerator), 2 * row - 2, 2 * row);
      return doubt;
    };
    return unknowns.every((_, axis) => isInRange(axis)) && system.holds(box, { enclose }) === true
      ? { box }
      : undefined;
  }

  /** Where singular constraints meet in one point, only that very point can be proved. */
  private atShortFractions(point: FlatBox, reach: number): Proof | undefined {
    const { problem } = this.model;
    const around = point.map((x, at) => {
      const margin = reach * problem.unitAt(at >> 1, x);
      return at & 1 ? x + margin : x - margin;
    });
    for (const guess of guessesIn(around, [...problem.unknowns.keys()])) {
      const proof = this.model.verify(guess.map((text) => fractionOf(text) as Fraction));
      if (proof) return proof;
    }
    return undefined;
  }
}
