// Sparse arrays as text for people, and as JSON.

import { describeShape, type Shape } from "@tightbound/interval/internal";
import type { DenseJSON, ElementKind, Form, Scalar } from "@tightbound/linalg-dense";
import type { Compressed } from "../storage/compressed.ts";
import { coordinatesOf } from "../storage/coordinates.ts";
import { valuesOf } from "../storage/values.ts";

/** A sparse vector or matrix as `JSON.stringify` writes it. Indices count from 0 whatever the origin. */
export interface SparseJSON {
  form: Form;
  rows: number;
  columns: number;
  origin: number;
  entries: { rows: number[]; columns: number[]; values: DenseJSON };
}

/** What this file reads of a sparse array. */
interface Listed extends Shape {
  readonly form: Form;
  readonly kind: ElementKind;
  readonly origin: number;
  readonly storedCount: number;
  readonly byRows: boolean;
  read(): Compressed;
  triplets(): Iterable<[number, number, Scalar]>;
}

const MOST_ENTRIES_SHOWN = 20;

/** The shape, and the first few entries with their indices. */
export function listing(a: Listed): string {
  const lines = [`sparse ${describeShape(a)} (${a.kind}), ${a.storedCount} stored`];
  for (const [row, column, value] of a.triplets()) {
    if (lines.length > MOST_ENTRIES_SHOWN) return [...lines, "…"].join("\n");
    const place = { matrix: `${row}, ${column}`, column: row, row: column }[a.form];
    lines.push(`(${place}) ${value}`);
  }
  return lines.join("\n");
}

/** The JSON form of a vector or matrix. */
export function encode(a: Listed): SparseJSON {
  const { form, rows, columns, origin, byRows } = a;
  const entries = a.read();
  const { lines, indices } = coordinatesOf(entries);
  const [i, j] = byRows ? [lines, indices] : [indices, lines];
  return {
    form,
    rows,
    columns,
    origin,
    entries: { rows: [...i], columns: [...j], values: valuesOf(entries).toJSON() },
  };
}
