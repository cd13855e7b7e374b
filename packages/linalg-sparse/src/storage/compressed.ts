// The one storage format of sparse vectors and matrices. Nothing here knows any arithmetic.

import { LimitError } from "@tightbound/interval";
import type { ElementKind, Planes } from "@tightbound/linalg-dense";
import { elementArithmetic } from "@tightbound/linalg-dense/internal";

/** Indices are 32-bit integers wherever the size allows, and doubles beyond. */
export type Indices = Int32Array | Float64Array;

/** The most entries that one vector or matrix may store. */
export const MAX_ENTRIES = 0x40000000;

/** The largest size whose indices, even counted from 1, fit an Int32Array. */
export const MAX_NARROW_SIZE = 0x7fffffff;

/** Room for `count` indices below `size`. */
export function allocateIndices(size: number, count: number): Indices {
  return size <= MAX_NARROW_SIZE ? new Int32Array(count) : new Float64Array(count);
}

/** Refuses more entries than can be stored, before anything is allocated for them. */
export function requireEntryCount(count: number): void {
  if (count > MAX_ENTRIES) {
    throw new LimitError(`a sparse array stores at most ${MAX_ENTRIES} entries, got ${count}`);
  }
}

/** Zeros for `count` elements. */
export function allocatePlanes(kind: ElementKind, count: number): Float64Array[] {
  const planes: Float64Array[] = [];
  for (let p = elementArithmetic(kind).planeCount; p > 0; p--) planes.push(new Float64Array(count));
  return planes;
}

/** The first position in `from` … `to` − 1 whose value is at least `key`, or `to`. */
export function lowerBound(sorted: Indices, from: number, to: number, key: number): number {
  let low = from;
  let high = to;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < key) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Whether the element at a position is exactly zero. NaN and empty elements are not. */
export function isZeroAt(planes: Planes, position: number): boolean {
  for (let p = 0; p < planes.length; p++) if (planes[p][position] !== 0) return false;
  return true;
}

function movedInto<A extends Indices>(target: A, source: Indices, count: number): A {
  if (count > 0) target.set(source.subarray(0, count));
  return target;
}

function grown(room: number, needed: number): number {
  return Math.max(needed, Math.min(MAX_ENTRIES, 2 * room + 4));
}

/**
 * Entries sorted by line (a row or a column), and within a line by index. Only lines with entries take a slot, so
 * memory does not depend on the shape: slot s holds line `lines[s]` at positions `starts[s]` … `starts[s + 1]` − 1
 * of `indices` and `planes`. No slot is empty, no place occurs twice, and the arrays may have spare room.
 */
export class Compressed {
  readonly kind: ElementKind;
  lineCount: number;
  lineLength: number;
  slots = 0;
  lines: Indices;
  starts: Int32Array;
  indices: Indices;
  planes: Planes;

  constructor(kind: ElementKind, lineCount: number, lineLength: number, capacity = 0) {
    requireEntryCount(capacity);
    this.kind = kind;
    this.lineCount = lineCount;
    this.lineLength = lineLength;
    this.lines = allocateIndices(lineCount, Math.min(lineCount, capacity));
    this.starts = new Int32Array(this.lines.length + 1);
    this.indices = allocateIndices(lineLength, capacity);
    this.planes = allocatePlanes(kind, capacity);
  }

  /** Storage for places alone, with no planes. `withValues` completes it. */
  static pattern(lineCount: number, lineLength: number, capacity: number): Compressed {
    const places = new Compressed("real", lineCount, lineLength);
    places.planes = [];
    places.moveEntries(capacity);
    return places;
  }

  /** The number of entries. */
  get count(): number {
    return this.starts[this.slots];
  }

  /** The first slot that holds this line or a later one. */
  slotFrom(line: number): number {
    return this.slots === this.lineCount ? line : lowerBound(this.lines, 0, this.slots, line);
  }

  /** The slot of a line, or −1 if it has no entries. */
  slotOf(line: number): number {
    const slot = this.slotFrom(line);
    return slot < this.slots && this.lines[slot] === line ? slot : -1;
  }

  /** The position of the first entry at this place or after it. */
  seek(line: number, index: number): number {
    const slot = this.slotFrom(line);
    if (slot === this.slots || this.lines[slot] !== line) return this.starts[slot];
    return lowerBound(this.indices, this.starts[slot], this.starts[slot + 1], index);
  }

  /** The position of the entry at this place, or −1. */
  find(line: number, index: number): number {
    const slot = this.slotOf(line);
    if (slot < 0) return -1;
    const end = this.starts[slot + 1];
    const position = lowerBound(this.indices, this.starts[slot], end, index);
    return position < end && this.indices[position] === index ? position : -1;
  }

  /** Whether this place comes after every entry. */
  isPastEnd(line: number, index: number): boolean {
    if (this.slots === 0) return true;
    const last = this.lines[this.slots - 1];
    return line > last || (line === last && index > this.indices[this.count - 1]);
  }

  /** Adds a place past the end and returns its position. The caller writes the value, and reads `planes` only afterwards. */
  push(line: number, index: number): number {
    const position = this.count;
    const isNewLine = this.slots === 0 || this.lines[this.slots - 1] !== line;
    this.ensure(position + 1, isNewLine ? this.slots + 1 : this.slots);
    if (isNewLine) this.lines[this.slots++] = line;
    this.indices[position] = index;
    this.starts[this.slots] = position + 1;
    return position;
  }

  /** Adds an entry past the end, with the value at position `from` of `source`. */
  pushCopy(line: number, index: number, source: Planes, from: number): void {
    const position = this.push(line, index);
    for (let p = 0; p < source.length; p++) this.planes[p][position] = source[p][from];
  }

  /** Makes room, doubling so that a run of small steps is linear in all. */
  ensure(entries: number, slots: number): void {
    if (entries > this.indices.length) this.moveEntries(grown(this.indices.length, entries));
    if (slots > this.lines.length) this.moveSlots(grown(this.lines.length, slots));
  }

  /** Moves the entries to arrays with exactly this much room. */
  moveEntries(capacity: number): void {
    requireEntryCount(capacity);
    const { count } = this;
    const indices = movedInto(allocateIndices(this.lineLength, capacity), this.indices, count);
    this.planes = this.planes.map(
      (plane: Float64Array): Float64Array => movedInto(new Float64Array(capacity), plane, count),
    );
    this.indices = indices;
  }

  /** Moves the slots to arrays with exactly this much room. */
  moveSlots(capacity: number): void {
    const lines = movedInto(allocateIndices(this.lineCount, capacity), this.lines, this.slots);
    this.starts = movedInto(new Int32Array(capacity + 1), this.starts, this.slots + 1);
    this.lines = lines;
  }

  /** Gives back all spare room. */
  shrink(): this {
    if (this.indices.length > this.count) this.moveEntries(this.count);
    if (this.lines.length > this.slots) this.moveSlots(this.slots);
    return this;
  }

  /** Changes the shape, which must still hold every entry. */
  reshape(lineCount: number, lineLength: number): void {
    const isNarrow = (size: number): boolean => size <= MAX_NARROW_SIZE;
    const keepsTypes =
      isNarrow(lineCount) === isNarrow(this.lineCount) && isNarrow(lineLength) === isNarrow(this.lineLength);
    this.lineCount = lineCount;
    this.lineLength = lineLength;
    if (keepsTypes) return;
    this.moveEntries(this.indices.length);
    this.moveSlots(this.lines.length);
  }

  /** A copy of the places that takes over the given values, exactly one for each entry. */
  withValues({ kind, planes }: { kind: ElementKind; planes: Planes }): Compressed {
    const copy = new Compressed(kind, this.lineCount, this.lineLength);
    copy.slots = this.slots;
    copy.lines = this.lines.slice(0, this.slots);
    copy.starts = this.starts.slice(0, this.slots + 1);
    copy.indices = this.indices.slice(0, this.count);
    copy.planes = planes;
    return copy;
  }

  /** A copy that shares nothing. */
  clone(): Compressed {
    const planes = this.planes.map((plane: Float64Array): Float64Array => plane.slice(0, this.count));
    return this.withValues({ kind: this.kind, planes });
  }

  /** Calls `visit` for each entry, in order. */
  forEach(visit: (line: number, index: number, position: number) => void): void {
    const { slots, lines, starts, indices } = this;
    for (let slot = 0; slot < slots; slot++) {
      for (let k = starts[slot], end = starts[slot + 1]; k < end; k++) visit(lines[slot], indices[k], k);
    }
  }

  /** A copy with the entries that `keep` accepts. */
  filter(keep: (line: number, index: number, position: number) => boolean): Compressed {
    const kept = new Compressed(this.kind, this.lineCount, this.lineLength);
    this.forEach((line: number, index: number, position: number): void => {
      if (keep(line, index, position)) kept.pushCopy(line, index, this.planes, position);
    });
    return kept;
  }
}
