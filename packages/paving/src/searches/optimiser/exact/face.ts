// The face of the feasible set on which a point seems to lie.
//
// The equations, and the bounds and inequalities that nearly bind, are pinned in a tableau as far as they are linear and
// independent. Putting the result into the other rows may make them linear too, as x·y is once x is pinned.

import type { Fraction } from "@tightbound/expr-compiler";
import {
  addMultiple,
  constantPolynomial,
  fractionOf,
  MINUS_ONE,
  ONE,
  type Polynomial,
  ZERO,
} from "@tightbound/expr-compiler/internal";
import type { FlatBox } from "../../../boxes/box.ts";
import type { Slopes } from "../slopes.ts";
import { type ExactModel, isWithin } from "./model.ts";
import { roughly, Tableau } from "./tableau.ts";

/** It takes some tenths of a second. */
export const MAX_FACE_WORK = 3e6;
/** As shares of the units: how near a value is taken to be on a bound, and the room that a strict inequality gets. */
const SNAP = 1e-13;
const STRICT_ROOM = 1e-14;

interface Pin {
  readonly variable: number;
  readonly value: Fraction;
  /** As a share of the unit. It is −1 for an equation. */
  readonly distance: number;
}

/** Rows that are to be 0, and the others whose values then follow, up to a positive factor. */
export interface Equations {
  readonly solved: number[];
  readonly known: Map<number, Fraction>;
}

export class Face {
  /** Its first variables are the unknowns. */
  readonly tableau: Tableau;
  /** The required rows that are not linear on the face, with their forms there. */
  readonly curved = new Map<number, Polynomial>();
  private readonly model: ExactModel;
  private readonly point: FlatBox;
  private readonly slopes: Slopes;
  private readonly reach: number;
  /** The variable of each other required row. */
  private readonly slacks = new Map<number, number>();

  /** `slopes` are those at the point. What is nearer to binding than `reach` is taken to bind. */
  constructor(model: ExactModel, point: FlatBox, slopes: Slopes, reach: number) {
    this.model = model;
    this.point = point;
    this.slopes = slopes;
    this.reach = reach;
    this.tableau = new Tableau(model.inner.map(() => ZERO));
    let pins = model.inner.flatMap((_, axis) => this.start(axis));
    let rows = model.requiredRows();
    for (let forms = model.forms; forms !== undefined && this.tableau.work < MAX_FACE_WORK; pins = []) {
      for (const row of rows) {
        this.curved.delete(row);
        if (model.isLinear(forms[row])) pins.push(...this.addRow(row, forms[row]));
        else this.curved.set(row, forms[row]);
      }
      pins.sort((a, b) => a.distance - b.distance);
      const { tableau } = this;
      const pinned = pins.filter(
        ({ variable, value }) => tableau.work < MAX_FACE_WORK && tableau.pin(variable, value),
      );
      rows = [...this.curved.keys()];
      if (pinned.length === 0 || rows.length === 0) break;
      forms = model.expand(model.inner.map((_, axis) => this.formOf(axis)));
    }
  }

  /**
   * Any point where the pinned unknowns have their values and the solved rows are 0 lies on the face. That is by
   * induction, since the form of each row rests only on what was pinned before it. Undefined if there is no such point.
   */
  equations(): Equations | undefined {
    const { tableau } = this;
    const rows = [...this.curved.keys()].filter((row) => this.distanceOf(row) < this.reach);
    rows.sort((a, b) => this.distanceOf(a) - this.distanceOf(b));
    const plain = this.eliminate(rows.filter((row) => this.distanceOf(row) < 0));
    // Inequalities that depend on each other may leave no room between them, and so are solved as equations.
    const joint = rows.some((row) => this.distanceOf(row) >= 0) ? this.eliminate(rows) : plain;
    const { solved, known } = rows.some((row) => joint.known.has(row) && !plain.known.has(row))
      ? joint
      : plain;
    for (const [row, slack] of this.slacks) {
      if (tableau.isPinned(slack)) solved.push(row);
      else if (tableau.isDetermined(slack)) known.set(row, tableau.value(slack));
    }
    const isBroken = tableau.ends.some(
      (ends, variable) => tableau.isDetermined(variable) && !isWithin(tableau.value(variable), ends),
    );
    return isBroken ? undefined : { solved, known };
  }

  /** Moves an unknown to the point, or as near as its bounds allow. */
  place(axis: number, x: number): void {
    const { tableau } = this;
    if (tableau.isBasic(axis) || tableau.isPinned(axis)) return;
    const value = fractionOf(x) ?? ZERO;
    const [lo, hi] = tableau.ends[axis];
    tableau.move(
      axis,
      lo && !isWithin(value, [lo, undefined]) ? lo : hi && !isWithin(value, [undefined, hi]) ? hi : value,
    );
  }

  private start(axis: number): Pin[] {
    const { tableau, model } = this;
    const x = this.point[2 * axis];
    const unit = model.problem.unitAt(axis, x);
    const ends = model.inner[axis];
    tableau.units[axis] = unit;
    tableau.ends[axis] = [...ends];
    this.place(axis, x);
    // A factor of a product that must vanish may have no bound at 0.
    const [nearest] = [...ends, isWithin(ZERO, ends) ? ZERO : undefined]
      .flatMap((value) =>
        value ? { variable: axis, value, distance: Math.abs(roughly(value) - x) / unit } : [],
      )
      .sort((a, b) => a.distance - b.distance);
    if (nearest?.distance < SNAP) tableau.move(axis, nearest.value);
    return nearest?.distance < this.reach ? [nearest] : [];
  }

  private isStrict(row: number): boolean {
    return !this.model.problem.system.constraints.relations[row - 1].operator.includes("=");
  }

  private distanceOf(row: number): number {
    const { wanted } = this.model.problem;
    if (wanted[2 * row] === wanted[2 * row + 1]) return -1;
    return this.isStrict(row) ? Infinity : this.slopes.distanceOf(row, this.point);
  }

  private addRow(row: number, form: Polynomial): Pin[] {
    const { tableau, model } = this;
    const room = this.isStrict(row)
      ? fractionOf(STRICT_ROOM * this.slopes.scaleOf(row, this.point))
      : undefined;
    const inward = model.problem.wanted[2 * row] === 0 ? MINUS_ONE : ONE;
    const variable = model.addRow(
      tableau,
      row,
      addMultiple(new Map(form), constantPolynomial(room ?? ZERO), inward),
    );
    // The variable of a strict row is not its value, and is never pinned.
    if (!this.isStrict(row)) this.slacks.set(row, variable);
    const distance = this.distanceOf(row);
    return distance < this.reach ? [{ variable, value: ZERO, distance }] : [];
  }

  /** An unknown in terms of those that are free. All other nonbasic variables are pinned. */
  private formOf(axis: number): Polynomial {
    const { tableau } = this;
    const form = new Map<string, Fraction>();
    for (const other of tableau.nonbasic) {
      const slope = tableau.slope(axis, other);
      if (slope.numerator === 0n) continue;
      const isPinned = tableau.isPinned(other);
      addMultiple(
        form,
        constantPolynomial(isPinned ? tableau.value(other) : ONE),
        slope,
        isPinned ? "" : `${other}`,
      );
    }
    return form;
  }

  /** Solves curved rows as far as they are independent, with each monomial taken as a variable of its own. */
  private eliminate(rows: readonly number[]): Equations {
    const monomials = new Set([...this.curved.values()].flatMap((form) => [...form.keys()]));
    monomials.delete("");
    if (monomials.size * this.curved.size > MAX_FACE_WORK) return { solved: [...rows], known: new Map() };
    const columns = new Map([...monomials].map((monomial, column) => [monomial, column]));
    const tableau = new Tableau(Array(columns.size).fill(ZERO));
    const slacks = new Map<number, number>();
    for (const [row, form] of this.curved)
      slacks.set(
        row,
        tableau.add(Array.from(form, ([key, value]) => [columns.get(key) ?? tableau.one, value] as const)),
      );
    const solved = rows.filter(
      (row) => tableau.work > MAX_FACE_WORK || tableau.pin(slacks.get(row) as number, ZERO),
    );
    const known = new Map<number, Fraction>();
    for (const [row, slack] of slacks)
      if (!solved.includes(row) && tableau.isDetermined(slack)) known.set(row, tableau.value(slack));
    return { solved, known };
  }
}
