// A simplex tableau in integers. Each basic variable is a linear form in the nonbasic ones, which may have any value.
//
// An entry is a minor of the integer rows that were added, over the determinant of the basis, so each division here is
// exact (Bareiss, 1968). A row that a pivot does not change keeps its entries and the determinant of its own time.

import type { Fraction } from "@tightbound/expr-compiler";
import { excess, lowestTerms, ONE } from "@tightbound/expr-compiler/internal";
import { bitLength, spend } from "@tightbound/interval/internal";

/** An operation on integers of this many bits takes about twice as long as one on short ones. */
const BITS_PER_WORK = 256;
/** And one on short ones as long as this many on doubles. */
const OPERATIONS_PER_WORK = 50;

interface Row {
  readonly entries: bigint[];
  /** Positive. */
  divisor: bigint;
  /** The entries times the nonbasic `values`. */
  total: bigint;
}

/** An undefined end is infinite. */
export type Ends = [lo: Fraction | undefined, hi: Fraction | undefined];

export const signOf = (n: bigint): number => (n > 0n ? 1 : n < 0n ? -1 : 0);

/** A double near the fraction, to guide a choice. */
export function roughly({ numerator, denominator }: Fraction): number {
  if (Number(denominator) < Infinity) return Number(numerator) / Number(denominator);
  const shift = BigInt(bitLength(denominator) - 64);
  return Number(numerator >> shift) / Number(denominator >> shift);
}

/** The least factor that makes `multiple` a multiple of the denominator. */
function missingFactor(multiple: bigint, { denominator }: Fraction): bigint {
  return multiple % denominator === 0n ? 1n : lowestTerms({ numerator: multiple, denominator }).denominator;
}

export class Tableau {
  /** By variable. Only `pin` and the algorithms heed them. */
  readonly ends: Ends[];
  /** By variable: a typical size, to guide choices. */
  readonly units: number[];
  /** By variable: about the multiple that it is of its form. */
  readonly scales: number[];
  /** By column. */
  readonly nonbasic: number[];
  /** The variable that is pinned at 1, for constant terms. */
  readonly one: number;
  /** The operations so far, weighted by their length. */
  work = 0;
  /** By variable: its row if it is basic, and otherwise its column. */
  private readonly places: (Row | number)[];
  /** By column, over `scale`. */
  private readonly values: bigint[];
  private spent = 0;
  private scale = 1n;
  private determinant = 1n;

  /** It starts with these variables nonbasic and without bounds, and then `one`. */
  constructor(values: readonly Fraction[]) {
    this.one = values.length;
    this.nonbasic = [...values.keys(), this.one];
    this.places = [...this.nonbasic];
    this.values = this.nonbasic.map(() => 0n);
    this.units = this.nonbasic.map(() => 1);
    this.scales = [...this.units];
    this.ends = this.nonbasic.map(() => [undefined, undefined]);
    for (const [variable, value] of values.entries()) this.move(variable, value);
    this.pin(this.one, ONE);
  }

  isBasic(variable: number): boolean {
    return typeof this.places[variable] !== "number";
  }

  isPinned(variable: number): boolean {
    const [lo, hi] = this.ends[variable];
    return lo !== undefined && lo === hi && !this.isBasic(variable);
  }

  /** Whether the pinned variables leave it only one value. */
  isDetermined(variable: number): boolean {
    return this.nonbasic.every(
      (other) => this.isPinned(other) || this.slope(variable, other).numerator === 0n,
    );
  }

  value(variable: number): Fraction {
    const place = this.places[variable];
    return typeof place === "number"
      ? { numerator: this.values[place], denominator: this.scale }
      : { numerator: place.total, denominator: place.divisor * this.scale };
  }

  /** Of any variable, by a nonbasic one. */
  slope(variable: number, by: number): Fraction {
    const place = this.places[variable];
    return typeof place === "number"
      ? { numerator: variable === by ? 1n : 0n, denominator: 1n }
      : { numerator: place.entries[this.places[by] as number], denominator: place.divisor };
  }

  /** Whether its bounds let it rise (1) or fall (−1) from its value. */
  canMove(variable: number, direction: number): boolean {
    const end = this.ends[variable][direction > 0 ? 1 : 0];
    return end === undefined || signOf(excess(end, this.value(variable))) === direction;
  }

  /** Adds a basic variable, which is a positive multiple of this form in the first variables. */
  add(terms: readonly (readonly [variable: number, coefficient: Fraction])[]): number {
    let multiple = 1n;
    for (const [, coefficient] of terms) multiple *= missingFactor(multiple, coefficient);
    const entries = this.nonbasic.map(() => 0n);
    let unit = 0;
    for (const [variable, { numerator, denominator }] of terms) {
      const weight = (numerator * multiple) / denominator;
      const place = this.places[variable];
      if (typeof place === "number") entries[place] += weight * this.determinant;
      else for (const [column, entry] of this.refreshed(place).entries()) entries[column] += weight * entry;
      this.work += typeof place === "number" ? 1 : entries.length;
      if (variable !== this.one) unit += Math.abs(Number(weight)) * this.units[variable];
    }
    this.ends.push([undefined, undefined]);
    this.units.push(unit || 1);
    this.scales.push(Number(multiple));
    return this.places.push({ entries, divisor: this.determinant, total: this.totalOf(entries) }) - 1;
  }

  /** Gives a nonbasic variable a new value. */
  move(variable: number, value: Fraction): void {
    const column = this.places[variable] as number;
    const change = this.scaled(value) - this.values[column];
    if (change === 0n) return;
    this.values[column] += change;
    for (const place of this.places)
      if (typeof place !== "number") place.total += place.entries[column] * change;
  }

  /** Exchanges a basic variable, which takes the value, for a nonbasic one by which its slope is not 0. */
  pivot(leaving: number, entering: number, value: Fraction): void {
    const { places, determinant } = this;
    spend(OPERATIONS_PER_WORK * (this.work - this.spent));
    this.spent = this.work;
    const row = places[leaving] as Row;
    const column = places[entering] as number;
    const entries = this.refreshed(row);
    const sign = BigInt(signOf(entries[column]));
    const pivot = sign * entries[column];
    const cost = entries.length * (1 + (bitLength(pivot) / BITS_PER_WORK) ** 2);
    for (let k = 0; k < entries.length; k++) entries[k] *= -sign;
    entries[column] = sign * determinant;
    this.values[column] = this.scaled(value);
    for (const other of places) {
      if (typeof other === "number" || other === row || other.entries[column] === 0n) continue;
      const own = other.entries;
      const weight = own[column];
      own[column] = 0n;
      for (let k = 0; k < own.length; k++)
        if (own[k] !== 0n || entries[k] !== 0n)
          own[k] = (own[k] * pivot + weight * entries[k]) / other.divisor;
      other.divisor = pivot;
      other.total = this.totalOf(own);
      this.work += cost;
    }
    this.work += cost + places.length;
    this.determinant = row.divisor = pivot;
    row.total = this.totalOf(entries);
    places[entering] = row;
    places[leaving] = column;
    this.nonbasic[column] = leaving;
  }

  /** The variable with the greatest effect on a basic one, among the nonbasic ones that `weight` finds positive. */
  strongest(variable: number, weight: (other: number, sign: number) => number): number | undefined {
    let best: number | undefined;
    let greatest = -1;
    for (const other of this.nonbasic) {
      const slope = this.slope(variable, other);
      const share =
        slope.numerator === 0n || this.isPinned(other) ? 0 : weight(other, signOf(slope.numerator));
      const effect = share > 0 ? share * Math.abs(roughly(slope)) * this.units[other] || 0 : -1;
      if (effect > greatest) [best, greatest] = [other, effect];
    }
    return best;
  }

  /** Fixes a variable at a value for good. If it `isDetermined`, nothing changes and the result is false. */
  pin(variable: number, value: Fraction): boolean {
    const entering = this.strongest(variable, () => 1);
    if (entering === undefined) return false;
    if (entering === variable) this.move(variable, value);
    else this.pivot(variable, entering, value);
    this.ends[variable] = [value, value];
    return true;
  }

  private refreshed(row: Row): bigint[] {
    const { entries, divisor } = row;
    if (divisor === this.determinant) return entries;
    for (let k = 0; k < entries.length; k++) entries[k] = (entries[k] * this.determinant) / divisor;
    row.total = this.totalOf(entries);
    row.divisor = this.determinant;
    return entries;
  }

  private totalOf(entries: readonly bigint[]): bigint {
    let total = 0n;
    for (let k = 0; k < entries.length; k++) if (this.values[k] !== 0n) total += entries[k] * this.values[k];
    return total;
  }

  /** The value times `scale`, which grows until that is an integer. */
  private scaled(value: Fraction): bigint {
    const factor = missingFactor(this.scale, value);
    if (factor !== 1n) {
      this.scale *= factor;
      for (let k = 0; k < this.values.length; k++) this.values[k] *= factor;
      for (const place of this.places) if (typeof place !== "number") place.total *= factor;
    }
    return (value.numerator * this.scale) / value.denominator;
  }
}
