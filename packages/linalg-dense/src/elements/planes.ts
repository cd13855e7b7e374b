// One element in and out of its planes.

import { type Interval, numsToInterval } from "@tightbound/interval";
import {
  type ComplexInterval,
  complex,
  complexInterval,
  parseComplexInterval,
} from "@tightbound/interval/complex";
import { type RangeLike, readRange } from "@tightbound/interval/internal";
import { type ElementKind, type EntryLike, kindOfEntry, requireWidening, type Scalar } from "./kinds.ts";

/**
 * One array for each double of an element, all indexed alike: `[values]`, `[re, im]`, `[lo, hi]` or
 * `[re.lo, re.hi, im.lo, im.hi]`. An empty element is NaN in every plane.
 */
export type Planes = readonly Float64Array[];

/** The interval in planes 0 and 1, or in the pair that starts at `first`. */
export function readInterval(planes: Planes, at: number, first = 0): Interval {
  return numsToInterval(planes[first][at], planes[first + 1][at]);
}

/** Stores an interval in planes 0 and 1. */
export function writeInterval(planes: Planes, at: number, { lo, hi }: Interval): void {
  planes[0][at] = lo > hi ? NaN : lo;
  planes[1][at] = lo > hi ? NaN : hi;
}

/** Stores a rectangle, which is empty if either side is. */
export function writeComplexInterval(planes: Planes, at: number, { re, im }: ComplexInterval): void {
  const isEmpty = re.lo > re.hi || im.lo > im.hi;
  planes[0][at] = isEmpty ? NaN : re.lo;
  planes[1][at] = isEmpty ? NaN : re.hi;
  planes[2][at] = isEmpty ? NaN : im.lo;
  planes[3][at] = isEmpty ? NaN : im.hi;
}

/** The element at a position in the planes. */
export function readElement(kind: ElementKind, planes: Planes, at: number): Scalar {
  if (kind === "real") return planes[0][at];
  if (kind === "interval") return readInterval(planes, at);
  if (kind === "complex") return complex(planes[0][at], planes[1][at]);
  return complexInterval(readInterval(planes, at), readInterval(planes, at, 2));
}

/** Stores an entry of this kind or a narrower one. Nothing is written if it is invalid. */
export function writeElement(kind: ElementKind, planes: Planes, at: number, entry: EntryLike): void {
  requireWidening(kindOfEntry(entry), kind);
  if (kind === "real") {
    planes[0][at] = entry as number;
  } else if (kind === "interval") {
    writeInterval(planes, at, readRange(entry as RangeLike));
  } else if (typeof entry === "string") {
    writeComplexInterval(planes, at, parseComplexInterval(entry));
  } else {
    const { re, im } = typeof entry === "object" && "re" in entry ? entry : { re: entry, im: 0 };
    if (kind === "complex") {
      planes[0][at] = re as number;
      planes[1][at] = im as number;
    } else {
      writeComplexInterval(planes, at, { re: readRange(re as RangeLike), im: readRange(im as RangeLike) });
    }
  }
}
