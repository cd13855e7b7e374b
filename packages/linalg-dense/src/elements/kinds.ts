import { type Interval, InvalidArgumentError } from "@tightbound/interval";
import type { Complex, ComplexInterval } from "@tightbound/interval/complex";
import { describeValue, refuse } from "@tightbound/interval/internal";

/** The type of element that each kind names. */
export interface ElementTypes {
  real: number;
  complex: Complex;
  interval: Interval;
  complexInterval: ComplexInterval;
}

/** What the elements of a vector or matrix are. */
export type ElementKind = keyof ElementTypes;

/** An element of any kind. */
export type Scalar = ElementTypes[ElementKind];

type RealEntry = number | string | Interval;

/** What may be given for an element. Text is exact, so it is enclosed in an interval. */
export type Entry = RealEntry | { readonly re: RealEntry; readonly im: RealEntry };

/** `[lo, hi]`. The length is checked at run time, so that a `number[]` will do. */
export type Pair = readonly RealEntry[];

/** What may be given for a real or interval element. */
export type RealEntryLike = RealEntry | Pair;

/** What may be given where only an element can be meant, so that a pair is a range and not a vector. */
export type EntryLike = Entry | Pair;

/** The entries that an element of type T holds without loss. */
export type EntryFor<T> = T extends number
  ? number
  : T extends Complex
    ? number | Complex
    : T extends Interval
      ? RealEntry
      : Entry;

/** The same, and `[lo, hi]` if T is a set. */
export type EntryLikeFor<T> = EntryFor<T> | (T extends number | Complex ? never : Pair);

/** The narrowest element type that holds every entry in the union E: `Promote<Complex | Interval>` is `ComplexInterval`. */
export type Promote<E> = [E] extends [number]
  ? number
  : [E] extends [number | Complex]
    ? Complex
    : [E] extends [RealEntryLike]
      ? Interval
      : ComplexInterval;

/** The type of the real part, absolute value or norm of a T. */
export type RealOf<T> = T extends number | Complex ? number : Interval;

/** The type of the midpoint or of a bound of a T. */
export type PointOf<T> = T extends number | Interval ? number : Complex;

/** The type of an enclosure of a T. */
export type EnclosureOf<T> = T extends number | Interval ? Interval : ComplexInterval;

/** Whether elements of this kind have an imaginary part. */
export function isComplexKind(kind: ElementKind): boolean {
  return kind === "complex" || kind === "complexInterval";
}

/** Whether elements of this kind are sets. */
export function isIntervalKind(kind: ElementKind): boolean {
  return kind === "interval" || kind === "complexInterval";
}

/** The kind with or without an imaginary part, and with or without bounds. */
export function kindWith(isComplex: boolean, isInterval: boolean): ElementKind {
  if (isInterval) return isComplex ? "complexInterval" : "interval";
  return isComplex ? "complex" : "real";
}

/** The narrowest kind that holds elements of both kinds. */
export function commonKind(a: ElementKind, b: ElementKind): ElementKind {
  return kindWith(isComplexKind(a) || isComplexKind(b), isIntervalKind(a) || isIntervalKind(b));
}

/** How many doubles make one element. */
export function planeCount(kind: ElementKind): number {
  if (kind === "real") return 1;
  if (kind === "complex" || kind === "interval") return 2;
  if (kind === "complexInterval") return 4;
  return refuse("the kind", "one of real, complex, interval, complexInterval", kind);
}

/** The narrowest kind that holds the entry. */
export function kindOfEntry(entry: EntryLike): ElementKind {
  if (typeof entry === "number") return "real";
  if (typeof entry === "string") return "interval";
  if (typeof entry === "object" && entry !== null) {
    if (Array.isArray(entry) && entry.length === 2) return "interval";
    if ("lo" in entry && "hi" in entry) return "interval";
    if ("re" in entry && "im" in entry) {
      return typeof entry.re === "number" && typeof entry.im === "number" ? "complex" : "complexInterval";
    }
  }
  throw new InvalidArgumentError(
    `expected a number, text, an interval, [lo, hi] or a complex value, got ${describeValue(entry)}`,
  );
}

/** Refuses to put `source` elements where they would lose their bounds or their imaginary part. */
export function requireWidening(source: ElementKind, target: ElementKind): void {
  if (source === target || commonKind(source, target) === target) return;
  const remedy = isIntervalKind(source) && !isIntervalKind(target) ? "mid" : "real";
  throw new InvalidArgumentError(
    `${target} elements cannot hold ${source} values; use the kind "${commonKind(source, target)}", or take ${remedy}() first`,
  );
}
