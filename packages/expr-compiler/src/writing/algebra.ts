// Sums of products with exact coefficients, in which like terms and like factors are collected. Unlike the rewrites
// of the graph, these may widen the domain: x/x is 1.

import { Binding, bracketed, type Phrase, PhraseBook } from "./phrases.ts";

/** In lowest terms, with a positive denominator. */
type Ratio = readonly [numerator: bigint, denominator: bigint];

interface Monomial {
  readonly coefficient: Ratio;
  /** Whole exponents, none of which is 0. */
  readonly factors: ReadonlyMap<Phrase, number>;
}

/** No two terms have the same factors, and none is zero. */
export type Form = readonly Monomial[];

/** Longer sums and products are closed into one phrase, which keeps the work linear. */
const MAX_TERMS = 32;
const MAX_FACTORS = 12;
/** Larger coefficients and exponents stay unevaluated. */
const MAX_COEFFICIENT = 10n ** 40n;
const MAX_EXPONENT = 1_000_000;

const UNIT: Ratio = [1n, 1n];
const DECIMAL = /^\(?(-?\d{0,30})\.?(\d{0,30})(?:e([-+]?[0-2]?\d))?\)?$/i;

const magnitude = (n: bigint): bigint => (n < 0n ? -n : n);

function ratio(numerator: bigint, denominator: bigint): Ratio {
  let [a, b] = [magnitude(numerator), magnitude(denominator)];
  while (b > 0n) [a, b] = [b, a % b];
  const divisor = denominator < 0n ? -a : a;
  return [numerator / divisor, denominator / divisor];
}

const isLarge = ([p, q]: Ratio): boolean => magnitude(p) > MAX_COEFFICIENT || q > MAX_COEFFICIENT;

/** What stands above and below the bar. A short decimal is written as one, but 1/2 and 1/4 stay fractions. */
function coefficientTexts([signed, q]: Ratio): [above: string, below: string] {
  const p = magnitude(signed);
  for (let places = 1; q > 1n && (p > 1n || q > 8n) && places <= 30; places++) {
    if (10n ** BigInt(places) % q !== 0n) continue;
    const digits = `${(p * 10n ** BigInt(places)) / q}`.padStart(places + 1, "0");
    if (digits.replace(/^0+/, "").length > `${p}${q}`.length) break;
    return [`${digits.slice(0, -places)}.${digits.slice(-places)}`, "1"];
  }
  return [`${p}`, `${q}`];
}

const keyOf = ({ factors }: Monomial): string =>
  [...factors]
    .map(([{ id }, exponent]) => `${id}^${exponent}`)
    .sort()
    .join();

const isName = ({ pieces }: Phrase): boolean => pieces.length === 1;

export class Algebra {
  readonly book = new PhraseBook();
  /** What the phrases that are sums, and those that are powers with other than whole exponents, were made from. */
  private readonly sums = new Map<Phrase, Form>();
  private readonly powers = new Map<Phrase, readonly [base: Form, exponent: Form]>();

  integer(value: number): Form {
    return value === 0 ? [] : [{ coefficient: [BigInt(value), 1n], factors: new Map() }];
  }

  /** A literal, which may be in brackets. */
  number(text: string): Form {
    const [, whole, fraction = "", exponent = 0] = DECIMAL.exec(text) ?? [];
    if (whole === undefined) return this.of(this.book.phrase(Binding.Atom, [text]));
    const shift = Number(exponent) - fraction.length;
    const [digits, scale] = [BigInt(whole + fraction), 10n ** BigInt(Math.abs(shift))];
    const coefficient = shift < 0 ? ratio(digits, scale) : ratio(digits * scale, 1n);
    return digits === 0n ? [] : [{ coefficient, factors: new Map() }];
  }

  of(phrase: Phrase, exponent = 1): Form {
    return [{ coefficient: UNIT, factors: new Map([[phrase, exponent]]) }];
  }

  call(name: string, args: readonly Form[]): Form {
    const list = args.flatMap((arg, k) => (k > 0 ? [", ", this.phraseOf(arg)] : [this.phraseOf(arg)]));
    return this.of(this.book.phrase(Binding.Atom, [`${name}(`, ...list, ")"]));
  }

  /** The whole number that a form is, or NaN. */
  integerOf(form: Form): number {
    if (form.length !== 1) return form.length === 0 ? 0 : NaN;
    const [{ coefficient, factors }] = form;
    return factors.size === 0 && coefficient[1] === 1n ? Number(coefficient[0]) : NaN;
  }

  neg(form: Form): Form {
    return form.map(({ coefficient: [p, q], factors }) => ({ coefficient: [-p, q], factors }));
  }

  add(first: Form, second: Form): Form {
    if (first.length === 0 || second.length === 0) return first.length === 0 ? second : first;
    const terms = new Map<string, Monomial>();
    for (const term of [...this.opened(first), ...this.opened(second)]) {
      const key = keyOf(term);
      const [[p, q], [r, s]] = [terms.get(key)?.coefficient ?? [0n, 1n], term.coefficient];
      const coefficient = ratio(p * s + r * q, q * s);
      if (isLarge(coefficient) && p !== 0n) terms.set(`${key} ${terms.size}`, term);
      else terms.set(key, { coefficient, factors: term.factors });
    }
    const sum = [...terms.values()].filter(({ coefficient }) => coefficient[0] !== 0n);
    return sum.length > MAX_TERMS ? this.of(this.phraseOf(sum)) : sum;
  }

  mul(first: Form, second: Form): Form {
    if (first.length === 0 || second.length === 0) return [];
    const [a, b] = [this.monomial(first), this.monomial(second)];
    const coefficient = ratio(a.coefficient[0] * b.coefficient[0], a.coefficient[1] * b.coefficient[1]);
    const factors = new Map(a.factors);
    for (const [factor, exponent] of b.factors) factors.set(factor, (factors.get(factor) ?? 0) + exponent);
    this.absorbBases(factors);
    for (const [factor, exponent] of factors) if (exponent === 0) factors.delete(factor);
    const product = [{ coefficient, factors }];
    const isLong =
      factors.size > MAX_FACTORS || [...factors.values()].some((n) => Math.abs(n) > MAX_EXPONENT);
    return isLong || isLarge(coefficient) ? this.of(this.phraseOf(product)) : this.unwrapped(product);
  }

  pow(base: Form, exponent: Form): Form {
    const n = this.integerOf(exponent);
    if (n === 0) return this.integer(1);
    if (n === 1 || (base.length === 0 && n > 0)) return base;
    if (!(Math.abs(n) <= MAX_EXPONENT)) return this.of(this.generalPower(base, exponent));
    if (base.length === 0) return this.of(this.phraseOf(base), n);
    const { coefficient, factors } = this.monomial(base);
    const [p, q] = n < 0 ? [coefficient[1], coefficient[0]] : coefficient;
    const size = BigInt(Math.abs(n));
    const isUnit = magnitude(p) === magnitude(q);
    const isTooLarge =
      (!isUnit && Math.abs(n) > 1 && Math.abs(n) * `${magnitude(p)}${magnitude(q)}`.length > 60) ||
      [...factors.values()].some((power) => Math.abs(power * n) > MAX_EXPONENT);
    if (isTooLarge) return this.of(this.phraseOf(base), n);
    const raised = new Map([...factors].map(([factor, power]) => [factor, power * n]));
    return this.unwrapped([{ coefficient: ratio(p ** size, q ** size), factors: raised }]);
  }

  phraseOf(form: Form): Phrase {
    if (form.length === 0) return this.book.phrase(Binding.Atom, ["0"]);
    // A constant goes last, and a positive term first if there is one.
    const terms = form.toSorted((a, b) => Number(a.factors.size === 0) - Number(b.factors.size === 0));
    const positive = terms.findIndex(({ coefficient }) => coefficient[0] > 0n);
    if (positive > 0) terms.unshift(...terms.splice(positive, 1));
    const pieces = terms.flatMap((term, k) => {
      const sizeOfTerm = this.unsigned(term);
      if (term.coefficient[0] < 0n) return [k > 0 ? " - " : "-", ...bracketed(sizeOfTerm, Binding.Product)];
      return k > 0 ? [" + ", ...bracketed(sizeOfTerm, Binding.Product)] : bracketed(sizeOfTerm, Binding.Sum);
    });
    if (terms.length === 1 && positive === 0) return this.unsigned(terms[0]);
    const phrase = this.book.phrase(Binding.Sum, pieces);
    if (form.length > 1 && form.length <= MAX_TERMS) this.sums.set(phrase, form);
    return phrase;
  }

  private unsigned({ coefficient, factors }: Monomial): Phrase {
    const sorted = [...factors].sort(([a], [b]) => Number(isName(b)) - Number(isName(a)) || a.id - b.id);
    const [above, below] = coefficientTexts(coefficient).map((number, side) => [
      ...(number === "1" ? [] : [this.book.phrase(Binding.Atom, [number])]),
      ...sorted
        .filter(([, n]) => n < 0 === (side === 1))
        .map(([factor, n]) => this.raised(factor, Math.abs(n))),
    ]);
    const product = (list: Phrase[]): Phrase => {
      if (list.length <= 1) return list[0] ?? this.book.phrase(Binding.Atom, ["1"]);
      const pieces = list.flatMap((factor, k) => [
        ...(k > 0 ? ["*"] : []),
        ...bracketed(factor, Binding.Product),
      ]);
      return this.book.phrase(Binding.Product, pieces);
    };
    if (below.length === 0) return product(above);
    const pieces = [
      ...bracketed(product(above), Binding.Product),
      "/",
      ...bracketed(product(below), Binding.Power),
    ];
    return this.book.phrase(Binding.Product, pieces);
  }

  private raised(base: Phrase, exponent: number): Phrase {
    return exponent === 1
      ? base
      : this.book.phrase(Binding.Power, [...bracketed(base, Binding.Atom), `^${exponent}`]);
  }

  private generalPower(base: Form, exponent: Form): Phrase {
    const [below, above] = [base, exponent].map((form) => bracketed(this.phraseOf(form), Binding.Atom));
    const phrase = this.book.phrase(Binding.Power, [...below, "^", ...above]);
    this.powers.set(phrase, [base, exponent]);
    return phrase;
  }

  /** x·x^(n − 1) is xⁿ. */
  private absorbBases(factors: Map<Phrase, number>): void {
    for (const [factor, count] of [...factors]) {
      const [base, exponent] = (count === 1 && factors.get(factor) === 1 && this.powers.get(factor)) || [];
      if (base === undefined || exponent === undefined) continue;
      const lone = this.phraseOf(base);
      const extra = factors.get(lone) ?? 0;
      // A division stays, since the power may have a value where the base is 0.
      if (extra <= 0) continue;
      const merged = this.generalPower(base, this.add(exponent, this.integer(extra)));
      factors.delete(lone);
      factors.delete(factor);
      factors.set(merged, (factors.get(merged) ?? 0) + 1);
    }
  }

  private monomial(form: Form): Monomial {
    return form.length === 1 ? form[0] : this.of(this.phraseOf(form))[0];
  }

  /** The terms of a multiple of a sum. */
  private opened(form: Form): Form {
    if (form.length !== 1 || form[0].factors.size !== 1) return form;
    const [{ coefficient, factors }] = form;
    const [[factor, exponent]] = factors;
    const terms = exponent === 1 ? this.sums.get(factor) : undefined;
    return terms?.flatMap((term) => this.mul([{ coefficient, factors: new Map() }], [term])) ?? form;
  }

  /** The terms of a sum whose coefficient is 1. */
  private unwrapped(form: Form): Form {
    const [p, q] = form[0].coefficient;
    if (p !== 1n || q !== 1n || form[0].factors.size !== 1) return form;
    const [[factor, exponent]] = form[0].factors;
    return (exponent === 1 && this.sums.get(factor)) || form;
  }
}
