// Between compressed storage and lists of entries in any order.

import { addDown, addUp } from "@tightbound/interval";
import type { ElementKind, Planes } from "@tightbound/linalg-dense";
import { isIntervalKind } from "@tightbound/linalg-dense/internal";
import { allocateIndices, Compressed, type Indices } from "./compressed.ts";

/** Entry k lies in line `lines[k]` at `indices[k]`, both counted from 0, and has the value at position k of the planes. */
export interface Coordinates {
  readonly kind: ElementKind;
  readonly lineCount: number;
  readonly lineLength: number;
  readonly lines: Indices;
  readonly indices: Indices;
  readonly planes: Planes;
}

/** `order`, stably sorted by keys below `size`: by counting, unless the counters would dwarf the entries. */
function sortedBy(order: Int32Array, keys: Indices, size: number): Int32Array {
  const { length } = order;
  let sorted = 1;
  while (sorted < length && keys[order[sorted - 1]] <= keys[order[sorted]]) sorted++;
  if (sorted >= length) return order;
  if (size > 8 * length) return order.sort((a: number, b: number): number => keys[a] - keys[b]);
  const next = new Int32Array(size + 1);
  for (let k = 0; k < length; k++) next[keys[k] + 1]++;
  for (let key = 0; key < size; key++) next[key + 1] += next[key];
  const result = new Int32Array(length);
  for (let k = 0; k < length; k++) result[next[keys[order[k]]]++] = order[k];
  return result;
}

function firstIntegers(count: number): Int32Array {
  const integers = new Int32Array(count);
  for (let k = 0; k < count; k++) integers[k] = k;
  return integers;
}

/** Adds a value to the last entry. Even planes of intervals hold lower bounds, odd ones upper bounds. */
function addToLast({ kind, planes, count }: Compressed, source: Planes, from: number): void {
  for (let p = 0; p < planes.length; p++) {
    const x = planes[p][count - 1];
    const y = source[p][from];
    if (isIntervalKind(kind)) planes[p][count - 1] = p % 2 === 0 ? addDown(x, y) : addUp(x, y);
    else planes[p][count - 1] = x + y;
  }
}

function packed(entries: Coordinates, order: Int32Array): Compressed {
  const { kind, lineCount, lineLength, lines, indices, planes } = entries;
  const result = new Compressed(kind, lineCount, lineLength, order.length);
  for (let n = 0; n < order.length; n++) {
    const k = order[n];
    if (result.isPastEnd(lines[k], indices[k])) result.pushCopy(lines[k], indices[k], planes, k);
    else addToLast(result, planes, k);
  }
  return result.shrink();
}

/** Sorts entries into storage. Those at one place are summed in the order given, outward for intervals. */
export function compress(entries: Coordinates): Compressed {
  const byIndex = sortedBy(firstIntegers(entries.lines.length), entries.indices, entries.lineLength);
  return packed(entries, sortedBy(byIndex, entries.lines, entries.lineCount));
}

/** The entries in order. Indices and planes are shared with the storage. */
export function coordinatesOf(a: Compressed): Coordinates {
  const { kind, lineCount, lineLength, slots, starts, planes, count } = a;
  const lines = allocateIndices(lineCount, count);
  for (let slot = 0; slot < slots; slot++) {
    for (let k = starts[slot]; k < starts[slot + 1]; k++) lines[k] = a.lines[slot];
  }
  return { kind, lineCount, lineLength, lines, indices: a.indices.subarray(0, count), planes };
}

/** The same entries by columns instead of rows, or the reverse. */
export function flipped(a: Compressed): Compressed {
  const { kind, lineCount, lineLength, lines, indices, planes } = coordinatesOf(a);
  return packed(
    { kind, lineCount: lineLength, lineLength: lineCount, lines: indices, indices: lines, planes },
    sortedBy(firstIntegers(a.count), indices, lineLength),
  );
}
