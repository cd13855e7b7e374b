// A JSON form that loses nothing. JSON has no NaN, infinity or −0, so those are written as text.

import { type IntervalJSON, InvalidArgumentError, intervalFromJSON } from "@tightbound/interval";
import { describeValue, located, requireChoice } from "@tightbound/interval/internal";
import {
  type ElementKind,
  type Entry,
  isComplexKind,
  isIntervalKind,
  planeCount,
} from "../elements/kinds.ts";
import type { Planes } from "../elements/planes.ts";
import { tabulate } from "../storage/build.ts";
import { placeOf } from "../storage/copy.ts";
import { positionOf, requireSize, type Strided } from "../storage/strided.ts";

type NumberJSON = number | "NaN" | "Infinity" | "-Infinity" | "-0";
type PartJSON = NumberJSON | IntervalJSON;

/** A vector or matrix as `JSON.stringify` writes it. The elements are listed row by row. */
export interface DenseJSON {
  form: "matrix" | "column" | "row";
  kind: ElementKind;
  rows: number;
  columns: number;
  elements: (PartJSON | { re: PartJSON; im: PartJSON })[];
}

function encodeNumber(x: number): NumberJSON {
  if (Object.is(x, -0)) return "-0";
  return Number.isFinite(x) ? x : (String(x) as NumberJSON);
}

function encodePart(kind: ElementKind, planes: Planes, part: number, at: number): PartJSON {
  if (!isIntervalKind(kind)) return encodeNumber(planes[part][at]);
  const lo = planes[2 * part][at] + 0;
  const hi = planes[2 * part + 1][at] + 0;
  return Number.isNaN(lo) ? null : ({ lo: encodeNumber(lo), hi: encodeNumber(hi) } as IntervalJSON);
}

/** The JSON form of a vector or matrix. */
export function encode(a: Strided & Pick<DenseJSON, "form">): DenseJSON {
  const { form, kind, rows, columns, planes } = a;
  const elements: DenseJSON["elements"] = [];
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      const at = positionOf(a, i, j);
      const re = encodePart(kind, planes, 0, at);
      elements.push(isComplexKind(kind) ? { re, im: encodePart(kind, planes, 1, at) } : re);
    }
  }
  return { form, kind, rows, columns, elements };
}

function decodePart(kind: ElementKind, json: unknown): Entry {
  if (isIntervalKind(kind)) return intervalFromJSON(json);
  if (typeof json === "number" || ["NaN", "Infinity", "-Infinity", "-0"].includes(json as string))
    return Number(json);
  throw new InvalidArgumentError(`expected a number, got ${describeValue(json)}`);
}

function decodeElement(kind: ElementKind, json: unknown): Entry {
  if (!isComplexKind(kind)) return decodePart(kind, json);
  const { re, im } = Object(json);
  return { re: decodePart(kind, re), im: decodePart(kind, im) } as Entry;
}

/** Row-major storage from what `encode` wrote. The shape is checked against the elements before anything is allocated. */
export function decode<F extends DenseJSON["form"]>(
  json: unknown,
  forms: F[],
): { storage: Strided; form: F } {
  const { form, kind, rows, columns, elements } = Object(json);
  requireChoice('fromJSON: "form"', form, forms);
  planeCount(kind);
  requireSize(rows, columns);
  if ((form === "column" && columns !== 1) || (form === "row" && rows !== 1)) {
    throw new InvalidArgumentError(`fromJSON: a ${form} vector cannot be ${rows}×${columns}`);
  }
  if (!Array.isArray(elements) || elements.length !== rows * columns) {
    const got = Array.isArray(elements) ? elements.length : describeValue(elements);
    throw new InvalidArgumentError(
      `fromJSON: expected ${rows * columns} elements for ${rows}×${columns}, got ${got}`,
    );
  }
  const entryAt = (i: number, j: number): Entry => {
    try {
      return decodeElement(kind, elements[i * columns + j]);
    } catch (error) {
      throw located(error, `fromJSON: ${placeOf({ rows, columns }, i, j)}`);
    }
  };
  return { storage: tabulate(rows, columns, entryAt, kind), form };
}
