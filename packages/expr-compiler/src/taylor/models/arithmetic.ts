// Sums and products of Taylor models, written in place. Nothing here allocates once the spare models exist.
//
// Coefficients are doubles, and every rounding error goes into the radius. Since |t| ≤ 1, no monomial exceeds 1 in
// size, so errors in coefficients move a polynomial by at most the sum of their sizes. Below, ‖P‖ is the sum of the
// sizes of P's coefficients, and u = 2⁻⁵³. An overflow leaves ∞ or NaN behind, which `finish` turns into [−∞, ∞].

import { addUp, subDown } from "@tightbound/interval";
import { gamma, radiusAbout, sumAbove, sumError } from "@tightbound/interval/internal";
import { Doubt } from "../../operations/opcodes.ts";
import type { Monomials } from "./monomials.ts";

/** What any operation costs besides its coefficients, in products of coefficients. */
const OVERHEAD = 100;

/**
 * A function f of t in [−1, 1]ⁿ. Wherever f has a value, that lies within `radius` of the polynomial, and also in
 * [lo, hi]. The coefficients are finite, and the radius is infinite only at degree 0. With lo > hi, f has no value.
 */
export class Model {
  /** Those above `degree` are stale. */
  readonly coefficients: Float64Array;
  /** By degree from 1: the sum of the sizes of those coefficients, as rounded. */
  readonly norms: number[] = [0];
  degree = 0;
  radius = Infinity;
  lo = -Infinity;
  hi = Infinity;
  /** The arithmetic leaves this to its callers. */
  doubt: number = Doubt.None;

  constructor(size: number) {
    this.coefficients = new Float64Array(size);
  }
}

/** Any function with values in [lo, hi]. NaN means that nothing is known. */
export function setBounds(out: Model, lo: number, hi: number): Model {
  const centre = centreOf(lo, hi);
  const isBounded = Number.isFinite(centre);
  out.degree = 0;
  out.coefficients[0] = isBounded ? centre : 0;
  out.radius = isBounded ? radiusAbout(centre, lo, hi) : Infinity;
  out.lo = Number.isNaN(lo) ? -Infinity : lo;
  out.hi = Number.isNaN(hi) ? Infinity : hi;
  return out;
}

/** Takes in that the values lie in [lo, hi]. A polynomial that then says no more than the bounds is dropped. */
export function restrict(out: Model, lo: number, hi: number): void {
  out.lo = Math.max(out.lo, lo);
  out.hi = Math.min(out.hi, hi);
  if (out.lo > out.hi) setBounds(out, Infinity, -Infinity);
  else if (out.degree === 0 || 2 * out.radius >= out.hi - out.lo) setBounds(out, out.lo, out.hi);
}

export function magnitudeOf({ lo, hi }: Model): number {
  return Math.max(-lo, hi);
}

function centreOf(lo: number, hi: number): number {
  return lo === hi ? lo : 0.5 * lo + 0.5 * hi;
}

/** At least a sum of non-negative doubles that took so many roundings. A sum of zeros is exact. */
function totalAbove(sum: number, roundings: number): number {
  return sum === 0 ? 0 : sumAbove(sum, roundings);
}

export function normOf(a: Model, degree: number): number {
  return degree === 0 ? Math.abs(a.coefficients[0]) : a.norms[degree];
}

/** Each result has the bounds that its polynomial and radius give over all of [−1, 1]ⁿ. */
export class ModelArithmetic {
  readonly monomials: Monomials;
  /** About how many products of coefficients all its operations were worth. */
  work = 0;
  readonly #spare: Model[] = [];

  constructor(monomials: Monomials) {
    this.monomials = monomials;
  }

  /** A model to write into, which no one else has. */
  take(): Model {
    return this.#spare.pop() ?? new Model(this.monomials.size);
  }

  release(model: Model): void {
    this.#spare.push(model);
  }

  /** Exactly centre + scale·tₖ. */
  setVariable(out: Model, variable: number, centre: number, scale: number): void {
    out.coefficients.fill(0, 0, this.monomials.ends[1]);
    out.coefficients[0] = centre;
    out.coefficients[variable + 1] = scale;
    this.finish(out, 1, 0);
  }

  copy(out: Model, a: Model): Model {
    for (let m = 0, end = this.monomials.ends[a.degree]; m < end; m++)
      out.coefficients[m] = a.coefficients[m];
    for (let degree = 1; degree <= a.degree; degree++) out.norms[degree] = a.norms[degree];
    out.degree = a.degree;
    out.radius = a.radius;
    out.lo = a.lo;
    out.hi = a.hi;
    out.doubt = a.doubt;
    return out;
  }

  /** a + sign·b. `out` may be either. The error of each sum is found exactly, so that a − a has no more radius. */
  add(out: Model, a: Model, b: Model, sign: 1 | -1 = 1): void {
    const { ends } = this.monomials;
    const x = a.coefficients;
    const y = b.coefficients;
    const z = out.coefficients;
    const shared = ends[Math.min(a.degree, b.degree)];
    let error = 0;
    for (let m = 0; m < shared; m++) {
      const sum = x[m] + sign * y[m];
      error += Math.abs(sumError(x[m], sign * y[m], sum));
      z[m] = sum;
    }
    for (let m = shared, end = ends[a.degree]; m < end; m++) z[m] = x[m];
    for (let m = shared, end = ends[b.degree]; m < end; m++) z[m] = sign * y[m];
    this.finish(out, Math.max(a.degree, b.degree), totalAbove(a.radius + b.radius + error, shared + 2));
  }

  /** Adds anything in [lo, hi]. */
  addInterval(out: Model, lo: number, hi: number): void {
    const term = setBounds(this.take(), lo, hi);
    this.add(out, out, term);
    this.release(term);
  }

  /**
   * a times anything in [lo, hi]. `out` may be a.
   *
   * With a = P + δ and a factor c + ε, the product is c·P + c·δ + ε·a. Each coefficient of c·P is rounded once.
   */
  scale(out: Model, a: Model, lo: number, hi: number = lo): void {
    const x = a.coefficients;
    const z = out.coefficients;
    const factor = centreOf(lo, hi);
    const end = this.monomials.ends[a.degree];
    let size = 0;
    for (let m = 0; m < end; m++) {
      z[m] = factor * x[m];
      size += Math.abs(z[m]);
    }
    const spread = lo === hi ? 0 : radiusAbout(factor, lo, hi) * magnitudeOf(a);
    const radius = sumAbove(Math.abs(factor) * a.radius + spread + gamma(1) * size, end + 3);
    this.finish(out, a.degree, lo === hi && Math.abs(lo) === 1 ? a.radius : radius);
  }

  /**
   * a·b, with the terms above `order` in the radius. `out` is neither.
   *
   * With a = P + δ and b = Q + ε, the product is P·Q + P·ε + δ·b, and likewise with the roles swapped. Let Pᵢ be the
   * part of P of degree i. A coefficient of degree d is a sum of one product for each divisor of its monomial. There
   * are k ≤ 2ᵈ of those, so all of degree d err by at most γₖ·Σ ‖Pᵢ‖·‖Qⱼ‖ over i + j = d. A Pᵢ·Qⱼ that is dropped is
   * at most ‖Pᵢ‖·‖Qⱼ‖ in size. If i = j, its terms that are squares keep their sign, and the whole does if a is b.
   * Half of those goes to the constant, and only half to the radius. What is left is at least ½·‖Pᵢ‖·‖Qᵢ‖, so the
   * errors in both are within those of 8·size roundings of it.
   */
  multiply(out: Model, a: Model, b: Model, order: number = this.monomials.order): void {
    const { ends, size } = this.monomials;
    const x = a.coefficients;
    const y = b.coefficients;
    const degree = Math.min(order, a.degree + b.degree);
    for (let m = 0, end = ends[degree]; m < end; m++) out.coefficients[m] = 0;
    this.accumulate(out.coefficients, a, b, degree, 1);

    let error = 0;
    let offset = 0;
    let normA = 0;
    let normB = 0;
    for (let j = 0; j <= b.degree; j++) normB += normOf(b, j);
    for (let i = 0; i <= a.degree; i++) {
      normA += normOf(a, i);
      for (let j = 0; j <= b.degree; j++) {
        const block = normOf(a, i) * normOf(b, j);
        if (i + j <= order) error += gamma(Math.min(i + j < 30 ? 1 << (i + j) : size, ends[i + j])) * block;
        else if (i !== j) error += block;
        else if (a === b) {
          offset += 0.5 * block;
          error += 0.5 * block;
        } else {
          let squares = 0;
          for (let m = ends[i - 1]; m < ends[i]; m++) {
            offset += 0.5 * (x[m] * y[m]);
            squares += Math.abs(x[m] * y[m]);
          }
          error += block - 0.5 * squares;
        }
      }
    }
    if (offset !== 0) {
      out.coefficients[0] += offset;
      error += gamma(1) * Math.abs(out.coefficients[0]);
    }
    error += Math.min(
      normA * b.radius + a.radius * magnitudeOf(b),
      normB * a.radius + b.radius * magnitudeOf(a),
    );
    this.finish(out, degree, sumAbove(error, 8 * size + (a.degree + 2) * (b.degree + 2)));
  }

  /** Adds weight·P·Q up to a degree. Monomials i < j are taken together, which halves the table and its reads. */
  accumulate(z: Float64Array, a: Model, b: Model, degree: number, weight: number): void {
    const { ends, rows, products } = this.monomials;
    const x = a.coefficients;
    const y = b.coefficients;
    let work = 0;
    for (let d = 0, i = 0; 2 * d <= degree; d++) {
      const endA = ends[Math.min(a.degree, degree - d)];
      const endB = ends[Math.min(b.degree, degree - d)];
      const shared = Math.min(endA, endB);
      for (const end = ends[d]; i < end; i++) {
        const xi = i < endA ? weight * x[i] : 0;
        const yi = i < endB ? weight * y[i] : 0;
        const row = rows[i];
        let next = i + 1;
        if (xi !== 0 && yi !== 0) {
          z[products[row + i]] += xi * y[i];
          for (; next < shared; next++) z[products[row + next]] += xi * y[next] + yi * x[next];
        }
        if (xi !== 0) for (let j = next; j < endB; j++) z[products[row + j]] += xi * y[j];
        if (yi !== 0) for (let j = next; j < endA; j++) z[products[row + j]] += yi * x[j];
        work += (xi !== 0 ? endB : 0) + (yi !== 0 ? endA : 0);
      }
    }
    this.work += work;
  }

  /**
   * Puts centre + scale·tₖ in the place of tₖ, where |centre| + |scale| ≤ 1 + 2⁻⁴⁰. A scale of 0 fixes the variable.
   *
   * Each run of monomials that differ only in tₖ is shifted by Horner's scheme. A coefficient of tₖᵉ passes through
   * at most 3e + 1 roundings, into terms whose sizes add up to its own times (|centre| + |scale|)ᵉ, which γ has room
   * for. An underflow is magnified 2ᵉ ≤ 2³² times at most, in fewer than 2²⁶ products, and the margin covers that.
   */
  shift(out: Model, variable: number, centre: number, scale: number): void {
    const { ends, rows, products } = this.monomials;
    const exponents = this.monomials.exponentsOf(variable);
    const z = out.coefficients;
    const row = rows[variable + 1];
    const scratch = this.take();
    const run = scratch.coefficients;
    let error = 0;
    for (let degree = 0, first = 0; degree < out.degree; degree++) {
      const top = out.degree - degree;
      for (; first < ends[degree]; first++) {
        if (exponents[first] > 0) continue;
        for (let e = 0, m = first; e <= top; m = e++ < top ? products[row + m] : 0) {
          run[e] = z[m];
          error += (3 * e + 1) * Math.abs(z[m]);
        }
        for (let e = 0, m = first; e <= top; m = e++ < top ? products[row + m] : 0) {
          for (let j = top - 1; j >= e; j--) run[j] += centre * run[j + 1];
          z[m] = run[e];
          for (let j = e + 1; j <= top; j++) run[j] *= scale;
        }
      }
    }
    this.release(scratch);
    this.work += out.degree * ends[out.degree];
    this.finish(out, out.degree, sumAbove(out.radius + gamma(1) * error, 2 * ends[out.degree] + 4));
  }

  /**
   * The integral of a by tₖ from 0, for an a that has a value all along. `out` is not a.
   *
   * Each coefficient is rounded once. The path is no longer than 1, so the radius carries over.
   */
  integrate(out: Model, a: Model, variable: number): void {
    const { ends, rows, products, order } = this.monomials;
    const exponents = this.monomials.exponentsOf(variable);
    const degree = Math.min(order, a.degree + 1);
    out.coefficients.fill(0, 0, ends[degree]);
    let kept = 0;
    let dropped = 0;
    for (let m = 0; m < ends[a.degree]; m++) {
      const coefficient = a.coefficients[m] / (exponents[m] + 1);
      if (m < ends[order - 1]) {
        out.coefficients[products[rows[variable + 1] + m]] = coefficient;
        kept += Math.abs(coefficient);
      } else dropped += Math.abs(coefficient);
    }
    this.finish(out, degree, sumAbove(a.radius + dropped + gamma(1) * kept, ends[a.degree] + 4));
  }

  /** Completes a model whose coefficients are written. A square lies in [0, 1], and any other monomial in [−1, 1]. */
  finish(out: Model, degree: number, radius: number): void {
    const { ends, isSquare } = this.monomials;
    const z = out.coefficients;
    let below = radius;
    let above = radius;
    out.degree = 0;
    for (let d = 1, m = 1; d <= degree; d++) {
      let either = 0;
      let positive = 0;
      let negative = 0;
      for (const end = ends[d]; m < end; m++) {
        if (isSquare[m] === 0) either += Math.abs(z[m]);
        else if (z[m] > 0) positive += z[m];
        else negative -= z[m];
      }
      out.norms[d] = either + positive + negative;
      if (out.norms[d] !== 0) out.degree = d;
      below += either + negative;
      above += either + positive;
    }
    this.work += ends[degree] * 3 + OVERHEAD;
    if (!(radius >= 0 && 2 * (Math.abs(z[0]) + below + above) < Infinity)) {
      setBounds(out, -Infinity, Infinity);
      return;
    }
    out.radius = radius;
    out.lo = subDown(z[0], totalAbove(below, ends[degree] + degree));
    out.hi = addUp(z[0], totalAbove(above, ends[degree] + degree));
  }
}
