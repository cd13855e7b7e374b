import { InvalidArgumentError } from "@tightbound/interval";
import { describeShape, describeValue, INSPECT } from "@tightbound/interval/internal";
import {
  type Dense,
  type DenseLike,
  type ElementKind,
  type EntryFor,
  type Form,
  type Scalar,
  type Shaped,
  StaleViewError,
} from "@tightbound/linalg-dense";
import {
  type EntryLikeFor,
  elementArithmetic,
  type Item,
  isPlain,
  type Plain,
  requireSameShape,
  toDense,
  toVector,
} from "@tightbound/linalg-dense/internal";
import { requireOrigin, requireSize } from "../checks.ts";
import { Compressed, isZeroAt } from "../storage/compressed.ts";
import { flipped } from "../storage/coordinates.ts";
import { put, remove, replace } from "../storage/edits.ts";
import { denseZeros, nonZerosOf, positionsIn, scatter, widened } from "../storage/values.ts";
import {
  countIn,
  extract,
  fits,
  innerWindow,
  isWhole,
  leftEdge,
  someSegment,
  type Window,
  wholeWindow,
} from "../storage/window.ts";
import { encode, listing, type SparseJSON } from "./text.ts";

/** A sparse or dense vector or matrix, or a view of one. */
export type AnyArray<T extends Scalar = Scalar, F extends Form = Form> = Sparse<T, F> | Dense<T, F>;

/** The same, or a plain array of entries or of rows. */
export type AnyArrayLike<T extends Scalar = Scalar, F extends Form = Form, P = Item> =
  AnyArray<T, F> | Plain<P>;

/** What an array and all its views share. */
interface Store {
  entries: Compressed;
}

/** Where an array's entries are, and whether the storage's lines are its rows. */
export interface Placement {
  readonly store: Store;
  readonly window: Window;
  readonly byRows: boolean;
  readonly isView: boolean;
}

/** Whether a constructor was called by this package, and not by a user. */
export function isPlacement(source: unknown): source is Placement {
  return (source as Partial<Placement> | undefined)?.store?.entries instanceof Compressed;
}

/** The placement of an array that takes over this storage. */
export function owning(entries: Compressed, byRows: boolean): Placement {
  return {
    store: { entries },
    window: wholeWindow(entries.lineCount, entries.lineLength),
    byRows,
    isView: false,
  };
}

/** What sparse vectors and matrices share. An element with no stored entry is an exact zero; a stored entry may be zero too. */
export abstract class Sparse<T extends Scalar = Scalar, F extends Form = Form> {
  readonly kind: ElementKind;
  readonly form: F;
  /** Whether the entries belong to another vector or matrix. A view can be written, but not resized. */
  readonly isView: boolean;
  /** @internal */
  readonly byRows: boolean;
  // Not #fields, so that deep comparisons in users' tests see the entries.
  private readonly store: Store;
  private window: Window;
  #origin: number;

  /** @internal */
  constructor({ store, window, byRows, isView }: Placement, form: F, origin = 0) {
    this.kind = store.entries.kind;
    this.form = form;
    this.isView = isView;
    this.byRows = byRows;
    this.store = store;
    this.window = window;
    this.#origin = origin;
  }

  /** The number of rows. */
  get rows(): number {
    return this.byRows ? this.window.lineCount : this.window.lineLength;
  }

  /** The number of columns. */
  get columns(): number {
    return this.byRows ? this.window.lineLength : this.window.lineCount;
  }

  /** The first index, for this array's methods. Operations pair elements by place and return arrays that count from 0. */
  get origin(): number {
    return this.#origin;
  }

  /** The number of stored entries, stored zeros included. */
  get storedCount(): number {
    return this.showsAll ? this.#storage.count : countIn(this.#storage, this.window);
  }

  /** The share of the elements that are stored, from 0 to 1. */
  get density(): number {
    return this.storedCount / Math.max(1, this.rows * this.columns);
  }

  /** How many entries fit before the storage has to move. */
  get capacity(): number {
    return this.isView ? this.storedCount : this.#storage.indices.length;
  }

  /** Makes indices count from `origin`, here and in views and copies taken later. */
  setOrigin(origin: number): this {
    requireOrigin(origin, this);
    this.#origin = origin;
    return this;
  }

  /** Replaces all entries by those of a sparse array or the non-zeros of a dense one, whose kind may be narrower. The two may overlap. */
  assign(source: AnyArrayLike<Extract<Scalar, EntryFor<T>>, F, Item<EntryLikeFor<T>>>): this {
    const { form } = this;
    const given: AnyArray =
      form !== "matrix" && isPlain(source) ? toVector("assign", source, form) : toAnyArray("assign", source);
    requireSameShape("assign", this, given);
    replace(this.#storage, this.window, widened(entriesOf(given, this.byRows), this.kind));
    return this;
  }

  /** Erases every entry. The shape and the capacity stay. */
  clear(): this {
    replace(
      this.#storage,
      this.window,
      new Compressed(this.kind, this.window.lineCount, this.window.lineLength),
    );
    return this;
  }

  /** Erases the entries that are exactly zero. */
  dropZeros(): this {
    const entries = this.read();
    const isKept = (_line: number, _index: number, k: number): boolean => !isZeroAt(entries.planes, k);
    replace(this.#storage, this.window, entries.filter(isKept));
    return this;
  }

  /** Makes room for `capacity` entries. */
  reserve(capacity: number): this {
    const storage = this.#owned("reserve");
    requireSize("the capacity", capacity);
    if (capacity > storage.indices.length) storage.moveEntries(capacity);
    return this;
  }

  /** Gives back the room that no entry uses. */
  shrink(): this {
    this.#owned("shrink").shrink();
    return this;
  }

  /** Exchanges the elements with those of another array of this kind. Sizes may differ unless one is a view. */
  swap(other: Sparse<T, F>): this {
    if (!(other instanceof Sparse) || other.form !== this.form || other.kind !== this.kind) {
      const got =
        other instanceof Sparse ? `${describeValue(other)} of ${other.kind} elements` : describeValue(other);
      throw new InvalidArgumentError(
        `swap: expected a sparse array of this form with ${this.kind} elements, got ${got}`,
      );
    }
    const mine = this.read(other.byRows);
    const theirs = other.read(this.byRows);
    if (this.isView || other.isView) {
      requireSameShape("swap", this, other);
      const kept = mine.clone();
      replace(this.#storage, this.window, theirs);
      replace(other.#storage, other.window, kept);
    } else {
      this.#adopt(theirs);
      other.#adopt(mine);
    }
    return this;
  }

  /** A dense copy. */
  toDense(): Shaped<T, F> {
    const dense = denseZeros(this, this.kind, this.byRows);
    const entries = this.read();
    scatter(dense, positionsIn(dense, entries, this.byRows), entries);
    return dense as Shaped<T, F>;
  }

  /** The shape, and the first few entries with their indices. */
  toString(): string {
    return listing(this);
  }

  /** What `fromJSON` reads back to the bit. */
  toJSON(): SparseJSON {
    return encode(this);
  }

  /** @internal */
  [INSPECT](): string {
    return fits(this.store.entries, this.window) ? this.toString() : `stale view of a ${describeShape(this)}`;
  }

  /** @internal Whether this is an owner, or a view of all of one. */
  get showsAll(): boolean {
    return isWhole(this.#storage, this.window);
  }

  /** @internal The entries by rows or by columns, for reading only: this may be the live storage. */
  read(byRows: boolean = this.byRows): Compressed {
    const storage = this.#storage;
    const entries = this.showsAll ? storage : extract(storage, this.window);
    return byRows === this.byRows ? entries : flipped(entries);
  }

  /** @internal The entries in storage that shares nothing with this array. */
  copy(byRows: boolean, kind: ElementKind = this.kind): Compressed {
    const entries = widened(this.read(byRows), kind);
    return entries === this.#storage ? entries.clone() : entries;
  }

  /** @internal The entries as they are now, with indices from the origin. */
  *triplets(): IterableIterator<[number, number, T]> {
    const { byRows, origin } = this;
    const { slots, lines, starts, indices, planes } = this.copy(byRows);
    const { read } = elementArithmetic(this.kind);
    for (let slot = 0; slot < slots; slot++) {
      for (let k = starts[slot]; k < starts[slot + 1]; k++) {
        yield [
          (byRows ? lines[slot] : indices[k]) + origin,
          (byRows ? indices[k] : lines[slot]) + origin,
          read(planes, k) as T,
        ];
      }
    }
  }

  // The methods below take rows and columns that are already checked and count from 0.

  /** @internal The entry at a place, if one is stored. */
  storedAt(row: number, column: number): T | undefined {
    const storage = this.#storage;
    const position = storage.find(this.#lineOf(row, column), this.#indexOf(row, column));
    return position < 0 ? undefined : (elementArithmetic(this.kind).read(storage.planes, position) as T);
  }

  /** @internal Whether no entry of the whole storage lies at this place or after it. */
  isPastEnd(row: number, column: number): boolean {
    return this.#storage.isPastEnd(this.#lineOf(row, column), this.#indexOf(row, column));
  }

  /** @internal Stores a value, which is checked before anything changes. */
  storeAt(row: number, column: number, value: EntryLikeFor<T>): void {
    put(this.#storage, this.#lineOf(row, column), this.#indexOf(row, column), value);
  }

  /** @internal Erases the entry at a place, and says whether there was one. */
  eraseAt(row: number, column: number): boolean {
    return remove(this.#storage, this.#lineOf(row, column), this.#indexOf(row, column));
  }

  /** @internal Erases the entries that `test` accepts, once it has seen them all, and counts them. */
  eraseMatching(test: (value: T, row: number, column: number) => boolean): number {
    const seen = this.copy(this.byRows);
    const { read } = elementArithmetic(this.kind);
    const accepted = seen.filter((line: number, index: number, k: number): boolean => {
      const value = read(seen.planes, k) as T;
      return this.byRows ? test(value, line, index) : test(value, index, line);
    });
    // The test may have edited or resized this array, so the entries are read again.
    const entries = this.read();
    const kept = entries.filter(
      (line: number, index: number): boolean => line >= accepted.lineCount || accepted.find(line, index) < 0,
    );
    const erased = entries.count - kept.count;
    replace(this.#storage, this.window, kept);
    return erased;
  }

  /** @internal For a vector, the index of the first entry. */
  firstStored(): number | undefined {
    const storage = this.#storage;
    let first: number | undefined;
    someSegment(storage, this.window, (line: number, from: number): boolean => {
      first = line + (storage.indices[from] - leftEdge(this.window, line));
      return true;
    });
    return first;
  }

  /** @internal The placement of a view of a block. */
  block(row: number, column: number, rows: number, columns: number): Placement {
    const { store, window, byRows } = this;
    const inner = byRows
      ? innerWindow(window, row, column, rows, columns)
      : innerWindow(window, column, row, columns, rows);
    return { store, window: inner, byRows, isView: true };
  }

  /** @internal The placement of a view with rows and columns exchanged. */
  transposed(): Placement {
    return { store: this.store, window: this.window, byRows: !this.byRows, isView: true };
  }

  /** @internal */
  resizeShape(rows: number, columns: number): void {
    const storage = this.#owned("resize");
    requireSize("a size", rows);
    requireSize("a size", columns);
    requireOrigin(this.#origin, { rows, columns });
    const [lineCount, lineLength] = this.byRows ? [rows, columns] : [columns, rows];
    const eraseFrom = (line: number, index: number): void => {
      const outside = innerWindow(
        this.window,
        line,
        index,
        storage.lineCount - line,
        storage.lineLength - index,
      );
      replace(storage, outside, new Compressed(this.kind, 0, 0));
    };
    if (lineCount < storage.lineCount) eraseFrom(lineCount, 0);
    if (lineLength < storage.lineLength) eraseFrom(0, lineLength);
    storage.reshape(lineCount, lineLength);
    this.#adopt(storage);
  }

  get #storage(): Compressed {
    const { entries } = this.store;
    if (!this.isView || fits(entries, this.window)) return entries;
    const message = "this view's owner has shrunk and no longer holds it; take the view again";
    throw Object.assign(new StaleViewError(), { message });
  }

  #owned(operation: string): Compressed {
    if (!this.isView) return this.store.entries;
    throw new InvalidArgumentError(`${operation}: a view cannot change its size; clone it first`);
  }

  #adopt(entries: Compressed): void {
    this.store.entries = entries;
    this.window = wholeWindow(entries.lineCount, entries.lineLength);
  }

  #lineOf(row: number, column: number): number {
    return this.window.firstLine + (this.byRows ? row : column);
  }

  #indexOf(row: number, column: number): number {
    return this.byRows ? leftEdge(this.window, row) + column : leftEdge(this.window, column) + row;
  }
}

/** The operand as a vector or a matrix. A plain array becomes a dense one, and a plain vector lies as `partner` does. */
export function toAnyArray(operation: string, value: unknown, partner?: unknown): AnyArray {
  return value instanceof Sparse ? value : toDense(operation, value as DenseLike, partner);
}

/** The entries of a sparse array or the non-zeros of a dense one, for reading only. */
export function entriesOf(a: AnyArray, byRows: boolean): Compressed {
  return a instanceof Sparse ? a.read(byRows) : nonZerosOf(a, byRows);
}
