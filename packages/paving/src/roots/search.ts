// From a polynomial to its factors, and then to rising precision for just the roots that need it.

import type { PolynomialSource } from "@tightbound/expr-compiler/internal";
import { InvalidArgumentError } from "@tightbound/interval";
import { LEAST_SUBNORMAL } from "@tightbound/interval/internal";
import type { Search } from "../searches/driver.ts";
import { type BallPolynomial, enclosedBalls, exactBalls } from "./balls.ts";
import { AXIS, type Box, type Group, groupsOf, sidesMeet } from "./boxes.ts";
import { splitCommon, splitReal, squareFreeParts } from "./common-factors.ts";
import { expand, isExact } from "./expand.ts";
import { Factor, FIRST_PRECISION, isTight } from "./factor.ts";
import { encloseFamily } from "./family.ts";
import { type IntegerPolynomial, normalised } from "./gaussian.ts";
import type { RootsProgress } from "./types.ts";
import type { Work } from "./work.ts";

/** The default limits of precision. Roots of exact coefficients are sure to come apart, so theirs is higher. */
const MAX_EXACT_PRECISION = 262_144;
const MAX_ENCLOSED_PRECISION = 16_384;
/** Roots that may be equal, as coefficients are irrational, are left together from this precision on. */
const LAST_SEPARATING_PRECISION = 1024;
/** The bits of coefficients where intervals, and not rounding, will decide the widths. */
const UNCERTAIN_PRECISION = 1024;

/** A box with roots of one factor. The root 0 that shows in the powers of x has no factor. */
export interface Finding {
  readonly box: Box;
  readonly nodes: readonly number[];
  readonly factor?: Factor;
  /** With multiplicity. */
  readonly count: number;
}

interface Factorisation {
  readonly zeros: number;
  readonly exact: [IntegerPolynomial, number][];
  readonly enclosed: [BallPolynomial, number][];
  readonly isDegreeCertain: boolean;
}

function* factorise(source: PolynomialSource, bits: number): Work<Factorisation> {
  const { steps, result } = source.write(bits);
  const exact: Factorisation["exact"] = [];
  const enclosed: Factorisation["enclosed"] = [];
  let [zeros, isDegreeCertain] = [0, true];
  for (const [p, power] of yield* expand(steps, result, bits)) {
    if (p.terms.length === 0)
      throw new InvalidArgumentError("the polynomial is 0, so every number is a root");
    zeros += p.low * power;
    if (isExact(p)) {
      if (p.terms.length > 1) exact.push([p.terms, power]);
      continue;
    }
    const balls = enclosedBalls(p.terms, bits);
    isDegreeCertain &&= balls.leadingSpread < 1;
    if (balls.degree > 0) enclosed.push([balls, power]);
  }
  return { zeros, exact, enclosed, isDegreeCertain };
}

/** Of a polynomial without multiple roots. */
function* exactFactors(p: IntegerPolynomial, power: number): Work<Factor[]> {
  const pieces = p.length > 1 ? yield* splitReal(normalised(p)) : [];
  return pieces.map((piece) => new Factor(exactBalls(piece), power, piece));
}

/** Whether doubles round all of the box to 0 or its neighbours. */
function isNearZero({ re, im }: Box): boolean {
  return Math.max(-re.below, re.above, -im.below, im.above) <= LEAST_SUBNORMAL;
}

export class RootSearch implements Search<RootsProgress> {
  done = false;
  /** Why it ended without all that was asked. */
  shortfall: "precision" | "degree" | undefined;
  degree: number | undefined;
  readonly #source: PolynomialSource;
  readonly #bits: number;
  readonly #maxPrecision: number | undefined;
  readonly #work: Work = this.#run();
  #factors: Factor[] = [];
  #zeros = 0;
  #precision = FIRST_PRECISION;
  #settled = 0;
  /** The groups of the finished search. */
  #final: Group<Finding>[] | undefined;

  /** Each root is to be known to `bits` bits. */
  constructor(source: PolynomialSource, bits: number, maxPrecision: number | undefined) {
    this.#source = source;
    this.#bits = bits;
    this.#maxPrecision = maxPrecision;
  }

  step(): void {
    this.done = this.#work.next().done === true;
  }

  progress(): RootsProgress {
    return { settled: this.#settled, degree: this.degree, precision: this.#precision };
  }

  /** Boxes that are apart and hold all the roots. Each holds just the roots of its members. */
  groups(): Group<Finding>[] {
    if (this.#final) return this.#final;
    const findings: Finding[] = this.#factors.flatMap((factor) =>
      factor.clusters.map(({ box, nodes }) => ({ box, nodes, factor, count: nodes.length * factor.power })),
    );
    if (this.#zeros > 0) findings.push({ box: { re: AXIS, im: AXIS }, nodes: [0], count: this.#zeros });
    return groupsOf(findings, ({ box }) => box);
  }

  #allows(precision: number, isExact: boolean): boolean {
    const usual = isExact ? MAX_EXACT_PRECISION : MAX_ENCLOSED_PRECISION;
    return precision <= (this.#maxPrecision ?? Math.max(usual, 4 * this.#bits));
  }

  *#run(): Work {
    const { isUncertain } = this.#source;
    let coefficientBits = isUncertain ? UNCERTAIN_PRECISION + this.#bits : 2 * FIRST_PRECISION;
    let parts = yield* factorise(this.#source, coefficientBits);
    while (!parts.isDegreeCertain) {
      coefficientBits *= 2;
      if (isUncertain || !this.#allows(coefficientBits, false)) {
        this.shortfall = "degree";
        return;
      }
      parts = yield* factorise(this.#source, coefficientBits);
    }
    yield* this.#adopt(parts);
    for (const factor of isUncertain ? this.#enclosedFactors() : [])
      yield* encloseFamily(factor, this.#bits, this.#maxPrecision ?? 4 * coefficientBits);

    for (;;) {
      for (const factor of this.#factors) yield* factor.refine(this.#precision);
      const groups = this.groups();
      if (yield* this.#splitShared(groups)) continue;
      const open = groups.filter((group) => !this.#isSettled(group)).flatMap(({ members }) => members);
      this.#settled = open.reduce((rest, { count }) => rest - count, this.degree ?? 0);
      const isExact = open.every(({ factor }) => factor === undefined || factor.exact);
      if (open.length === 0 || !this.#allows(2 * this.#precision, isExact)) {
        this.shortfall = open.length > 0 ? "precision" : undefined;
        this.#final = groups;
        return;
      }
      for (const { factor, nodes } of open) if (factor?.exact || !isUncertain) factor?.open.push(...nodes);
      this.#precision *= 2;
      if (isExact || this.#precision <= coefficientBits) continue;
      coefficientBits = this.#precision;
      const finer = yield* factorise(this.#source, coefficientBits);
      if (!finer.isDegreeCertain) continue;
      yield* this.#renew(parts, finer);
      parts = finer;
    }
  }

  #enclosedFactors(): Factor[] {
    return this.#factors.filter(({ exact }) => exact === undefined);
  }

  *#adopt({ zeros, exact, enclosed }: Factorisation): Work {
    const factors = enclosed.map(([p, power]) => new Factor(p, power));
    for (const [p, power] of exact) {
      for (const [part, multiplicity] of yield* squareFreeParts(p))
        factors.push(...(yield* exactFactors(part, power * multiplicity)));
      yield;
    }
    this.#factors = factors;
    this.#zeros = zeros;
    this.degree = factors.reduce((total, { nodes, power }) => total + nodes.count * power, zeros);
  }

  /** Takes narrower coefficients. If precision has shown one to be exact, the factors may differ, and all starts again. */
  *#renew(before: Factorisation, parts: Factorisation): Work {
    const factors = this.#enclosedFactors();
    const isAlike =
      parts.zeros === this.#zeros &&
      parts.exact.length === before.exact.length &&
      parts.enclosed.length === factors.length &&
      parts.enclosed.every(
        ([p, power], k) => p.degree === factors[k].nodes.count && power === factors[k].power,
      );
    if (!isAlike) return yield* this.#adopt(parts);
    for (const [k, [p]] of parts.enclosed.entries()) factors[k].polynomial = p;
  }

  /** Where the boxes of two exact factors meet, splits off what those have in common. Returns whether any did. */
  *#splitShared(groups: readonly Group<Finding>[]): Work<boolean> {
    const replaced = new Map<Factor, Factor[]>();
    for (const { members } of groups) {
      if (members.length === 1) continue;
      const factors = [...new Set(members.flatMap(({ factor }) => (factor?.exact ? [factor] : [])))];
      for (const [k, a] of factors.entries()) {
        for (const b of factors.slice(0, k)) {
          if (replaced.has(a) || replaced.has(b) || !a.exact || !b.exact) continue;
          const [common, first, second] = yield* splitCommon(a.exact, b.exact);
          if (common.length === 1) continue;
          const ofFirst = yield* exactFactors(first, a.power);
          replaced.set(a, [...ofFirst, ...(yield* exactFactors(common, a.power + b.power))]);
          replaced.set(b, yield* exactFactors(second, b.power));
        }
      }
    }
    this.#factors = this.#factors.flatMap((factor) => replaced.get(factor) ?? factor);
    return replaced.size > 0;
  }

  #isSettled({ box, members }: Group<Finding>): boolean {
    const isEnclosed = ({ factor }: Finding): boolean => factor !== undefined && factor.exact === undefined;
    const hasEnclosed = members.some(isEnclosed);
    if (hasEnclosed && this.#source.isUncertain)
      return members.every((member) => isEnclosed(member) || isTight(member.box, this.#bits));
    const isLate = hasEnclosed && this.#precision >= LAST_SEPARATING_PRECISION;
    // A coefficient that may be 0 gives a root of which no digit is ever known.
    if (!isTight(box, this.#bits)) return isLate && this.#precision >= 2 * this.#bits && isNearZero(box);
    const [{ nodes, factor }] = members;
    if (members.length > 1 || nodes.length > 1) return isLate;
    const isDecided = isReal(box) || !sidesMeet(box.im, AXIS);
    return isDecided || isLate || (hasEnclosed && !factor?.polynomial.isReal);
  }
}

export function isReal({ im }: Box): boolean {
  return im.lo.mantissa === 0n && im.hi.mantissa === 0n;
}
