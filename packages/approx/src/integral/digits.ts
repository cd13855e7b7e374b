// An integral in higher precision. The cells and the remainders are still found in doubles, and only the sums are not.

import { enclosePrecise } from "@tightbound/expr-compiler";
import { hasHalved, type Place } from "@tightbound/expr-compiler/internal";
import { type Interval, intersection, mag, mig, wid } from "@tightbound/interval";
import { bitLength, MACHINE_EPSILON } from "@tightbound/interval/internal";
import * as precise from "@tightbound/interval/precise";
import type { Steps } from "../stepwise.ts";
import { type Cell, type Cells, isStuck, type Side } from "./cells.ts";
import { preciseRule, type Rule } from "./legendre.ts";
import type { Quadrature } from "./quadrature.ts";
import { type Remainder, Remainders } from "./remainders.ts";
import { STEP_WORK } from "./work.ts";

type Precise = precise.PreciseInterval;

/** Each cell aims this many bits below the error that the sum may have. */
const BITS_FOR_CELLS = 12;
const GUARD_BITS = 24;
/** The bits are doubled if the digits are not settled, but only so often: the integral may be 0, or a tie. */
const MAX_PASSES = 3;
/** The nodes of a rule cost the square of their number, so longer rules would not repay the cells that they save. */
const BITS_PER_NODE = 10;
const LEAST_LONGEST_RULE = 32;
const MOST_NODES_BY_TAYLOR = 64;
const BOUND_BITS = 32;
const DOUBLE_BITS = 56;
/** The most work that `sharpened` takes, and the relative width that needs none. */
const SHARPENING_STEPS = 1000;
const SHARP = 16 * MACHINE_EPSILON;

/** One sum over all the cells, for errors of about 2^logTarget. */
class PreciseSum {
  readonly #cells: Cells;
  readonly #bits: number;
  readonly #logTarget: number;
  readonly #remainders: Remainders;
  readonly #rules = new Map<number, Rule<Precise[]>>();

  constructor(cells: Cells, bits: number, logTarget: number) {
    const longest = LEAST_LONGEST_RULE + bits / BITS_PER_NODE;
    const sizes = [1 / 16, 1 / 8, 1 / 4, 1 / 2, 3 / 4, 1].map(
      (share) => 2 * Math.ceil((share * longest) / 2),
    );
    this.#cells = cells;
    this.#bits = bits;
    this.#logTarget = logTarget;
    this.#remainders = new Remainders(cells, sizes, Math.max(MOST_NODES_BY_TAYLOR, sizes[0]));
  }

  *sum(sides: readonly Side[]): Steps<Precise> {
    const cells = this.#cells;
    const open = yield* cells.bounded([cells.cell(sides)]);
    if (!Array.isArray(open)) return precise.ENTIRE;
    let total = precise.interval(0);
    for (let cell = open.pop(); cell !== undefined; cell = open.pop()) {
      while (cells.work.completesStep()) yield;
      const { value, volume, survey, isRegular } = cell;
      let part = precise.toPrecise(value);
      if (isRegular && survey.range.lo === survey.range.hi)
        part = precise.mul(survey.range, this.#volumeOf(cell), this.#bits);
      else if (Math.log2(value.hi - value.lo) > this.#logTarget) {
        const plan = isRegular ? this.#remainders.choose(cell, this.#logTarget - Math.log2(volume.hi)) : -1;
        const halves = typeof plan === "number" ? cells.halves(cell, plan) : undefined;
        const parts = halves && (yield* cells.bounded(halves));
        if (Array.isArray(parts) && !isStuck(cell, parts)) {
          for (const each of parts) open.push(each);
          continue;
        }
        if (typeof plan !== "number") part = precise.intersection(part, yield* this.#byRule(cell, plan));
      }
      total = precise.add(total, part, this.#bits);
    }
    return total;
  }

  #valueOf({ lo, hi, formula }: Place): Precise {
    return formula
      ? enclosePrecise(formula, [], { precision: this.#bits }).enclosure
      : precise.interval(lo, hi);
  }

  #lengthOf({ from, to }: Side): Precise {
    return precise.sub(this.#valueOf(to), this.#valueOf(from), this.#bits);
  }

  #volumeOf({ sides }: Cell): Precise {
    return sides.map((side) => this.#lengthOf(side)).reduce((a, b) => precise.mul(a, b, this.#bits));
  }

  *#byRule(cell: Cell, remainders: readonly Remainder[]): Steps<Precise> {
    const bits = this.#bits;
    const rules: Rule<Precise[]>[] = [];
    let error = precise.interval(0);
    for (const [axis, { nodes, factor, base }] of remainders.entries()) {
      const rule = this.#rules.get(nodes) ?? (yield* preciseRule(nodes, bits));
      this.#rules.set(nodes, rule);
      const half = precise.div(this.#lengthOf(cell.sides[axis]), 2, bits);
      const middle = precise.add(this.#valueOf(cell.sides[axis].from), half, bits);
      rules.push({
        nodes: rule.nodes.map((node) => precise.fma(half, node, middle, bits)),
        weights: rule.weights,
      });
      error = precise.fma(
        precise.interval(-factor, factor),
        precise.pown(base, -2 * nodes, BOUND_BITS),
        error,
        BOUND_BITS,
      );
    }
    return precise.mul(precise.add(yield* this.#mean(rules, []), error, bits), this.#volumeOf(cell), bits);
  }

  *#mean(rules: readonly Rule<Precise[]>[], point: readonly Precise[]): Steps<Precise> {
    const precision = this.#bits;
    if (point.length === rules.length) {
      const { integrand, work } = this.#cells;
      work.spend(integrand.preciseWork(precision));
      while (work.completesStep()) yield;
      return enclosePrecise(integrand.formula, point, { precision }).enclosure;
    }
    const { nodes, weights } = rules[point.length];
    let sum = precise.interval(0);
    for (const [k, node] of nodes.entries())
      sum = precise.fma(weights[k], yield* this.#mean(rules, [...point, node]), sum, precision);
    return sum;
  }
}

/** About the binary logarithm of a finite number above 0, which may be below the least double. */
function logOf(x: precise.PreciseNumber): number {
  return typeof x === "number" ? Math.log2(x) : x.exponent + bitLength(x.mantissa);
}

export class Digits {
  /** Holds the integral at every moment. */
  enclosure: Precise;
  readonly #size: number;

  /** From finite bounds in doubles, and about the integral of |f|. */
  constructor(enclosure: Interval, size: number) {
    this.enclosure = precise.toPrecise(enclosure);
    this.#size = size;
  }

  /** Ends when the digits are certain, or more bits do not help. The integrand must have no parameters. */
  *run(cells: Cells, sides: readonly Side[], digits: number): Steps<void> {
    const needed = precise.bitsForDigits(digits) + GUARD_BITS;
    for (
      let pass = 0;
      pass < MAX_PASSES && precise.roundToDigits(this.enclosure, digits) === undefined;
      pass++
    ) {
      const before = this.enclosure;
      const logSize = logOf(precise.isMember(0, before) ? precise.mag(before) : precise.mig(before));
      const logTarget = logSize - needed * 2 ** pass - BITS_FOR_CELLS;
      const bits = Math.ceil(Math.max(Math.log2(this.#size), logSize) - logTarget) + GUARD_BITS * 2 ** pass;
      this.enclosure = precise.intersection(before, yield* new PreciseSum(cells, bits, logTarget).sum(sides));
      if (pass > 0 && !hasHalved(before, this.enclosure)) return;
    }
  }
}

/**
 * Narrower bounds than rounding left in doubles, if a sum in higher precision takes little work. A second sum
 * follows if the first shows that the integral is far smaller than it seemed.
 */
export function* sharpened(cells: Cells, sides: readonly Side[], quadrature: Quadrature): Steps<Interval> {
  let { enclosure } = quadrature;
  const { work, integrand } = cells;
  const last = work.total + SHARPENING_STEPS;
  const isAffordable =
    quadrature.nodes * integrand.preciseWork(2 * DOUBLE_BITS) < SHARPENING_STEPS * STEP_WORK;
  for (let pass = 0; isAffordable && pass < 2 && wid(enclosure) > SHARP * mig(enclosure); pass++) {
    const logTarget =
      Math.log2(mig(enclosure) || mag(enclosure)) - DOUBLE_BITS - (mig(enclosure) > 0 ? 0 : DOUBLE_BITS);
    const bits = Math.ceil(Math.log2(Math.max(quadrature.size, mag(enclosure))) - logTarget) + GUARD_BITS;
    const steps = new PreciseSum(cells, bits, logTarget).sum(sides);
    let next = steps.next();
    for (; !next.done && work.total < last; next = steps.next()) yield;
    if (!next.done) break;
    enclosure = intersection(enclosure, precise.toInterval(next.value));
    if (mig(enclosure) === 0) break;
  }
  return enclosure;
}
