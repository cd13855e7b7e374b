import { InvalidArgumentError } from "@tightbound/interval";
import { describeShape, describeValue, INSPECT } from "@tightbound/interval/internal";
import type { ElementKind, EntryFor, EntryLike, EntryLikeFor, Scalar } from "../elements/kinds.ts";
import { type Planes, readElement } from "../elements/planes.ts";
import { StaleViewError } from "../errors.ts";
import { requireSameShape } from "../shapes.ts";
import { copyDisjoint, copyInto, layoutOf } from "../storage/copy.ts";
import { type Item, isPlain, type Plain, type Row, tabulateEntries, tabulateRows } from "../storage/lists.ts";
import {
  allocate,
  blockOf,
  type Layout,
  MAX_ELEMENTS,
  positionOf,
  repeated,
  requireSize,
  type Strided,
  transposed,
} from "../storage/strided.ts";
import { type DenseJSON, encode } from "../text/json.ts";
import { format } from "../text/table.ts";

/** Which way a vector lies. */
export type Orientation = "column" | "row";

/** What tells matrices, column vectors and row vectors apart, in the types and at run time. */
export type Form = Orientation | "matrix";

/** What an array and all its views share. It goes stale when its owner moves to larger storage. */
export interface Memory {
  isStale: boolean;
}

interface Capacity {
  readonly rows: number;
  readonly columns: number;
  readonly layout: Layout;
}

/** A plain array as the elements of an array of a known form. */
function storageOfForm(list: Plain<Item>, form: Form): Strided & { form: Form } {
  if (form === "matrix") return { ...tabulateRows(list as Plain<Row>), form };
  const column = tabulateEntries(list as Plain<EntryLike>);
  return { ...(form === "row" ? transposed(column) : column), form };
}

/** Who else sees the storage: nobody, the user who supplied it, or the array that this one is a view of. */
export type Origin = Layout | "wrapped" | Memory;

/**
 * What vectors and matrices share: a strided window on planes of doubles. A column vector is n×1 and a row
 * vector 1×n. Element (i, j) is at `offset + i * rowStride + j * columnStride` in each of the `planes`.
 */
export abstract class Dense<T extends Scalar = Scalar, F extends Form = Form> implements Strided {
  readonly kind: ElementKind;
  readonly form: F;
  readonly offset: number;
  readonly rows: number;
  readonly columns: number;
  readonly rowStride: number;
  readonly columnStride: number;
  /** @internal */
  memory: Memory;
  // Not a #field, so that deep comparisons in users' tests see the elements.
  private heldPlanes: Planes;
  #capacity: Capacity | undefined;

  /** @internal */
  constructor(storage: Strided, form: F, origin: Origin) {
    this.kind = storage.kind;
    this.form = form;
    this.offset = storage.offset;
    this.rows = storage.rows;
    this.columns = storage.columns;
    this.rowStride = storage.rowStride;
    this.columnStride = storage.columnStride;
    this.heldPlanes = storage.planes;
    this.memory = typeof origin === "object" ? origin : { isStale: false };
    if (typeof origin === "string" && origin !== "wrapped") {
      this.#capacity = { rows: this.rows, columns: this.columns, layout: origin };
    }
  }

  /** The live storage: `[values]`, `[re, im]`, `[lo, hi]` or `[re.lo, re.hi, im.lo, im.hi]`. Empty elements are NaN. */
  get planes(): Planes {
    if (this.memory.isStale) throw new StaleViewError();
    return this.heldPlanes;
  }

  /** Whether the storage belongs to another vector or matrix, or to the caller of `wrap`. A view cannot be resized. */
  get isView(): boolean {
    return this.#capacity === undefined;
  }

  /** Whether neighbours in a row or neighbours in a column are closer in memory. */
  get layout(): Layout {
    return this.#capacity?.layout ?? layoutOf(this);
  }

  /** A packed copy that shares nothing with this array. */
  abstract clone(): Dense<T, F>;

  /** Copies the elements of `source`, whose kind may be narrower. The two may overlap. */
  assign(source: Dense<Extract<Scalar, EntryFor<T>>, F> | Plain<Item<EntryLikeFor<T>>>): this {
    if (!isPlain(source)) requireDense("assign", source);
    const given = isPlain(source) ? storageOfForm(source, this.form) : (source as Dense);
    requireSameShape("assign", this, given);
    copyInto(this, given);
    return this;
  }

  /** Sets every element to `value`. */
  fill(value: EntryLikeFor<T>): this {
    copyDisjoint(this, repeated(value, this.rows, this.columns, this.kind));
    return this;
  }

  /** The elements, row by row whatever the layout. */
  *[Symbol.iterator](): IterableIterator<T> {
    for (let i = 0; i < this.rows; i++) {
      for (let j = 0; j < this.columns; j++)
        yield readElement(this.kind, this.planes, positionOf(this, i, j)) as T;
    }
  }

  /** The elements in aligned columns, as `format` prints them. */
  toString(): string {
    return format(this);
  }

  /** What `fromJSON` reads back to the bit. */
  toJSON(): DenseJSON {
    return encode(this);
  }

  /** @internal */
  [INSPECT](): string {
    return `${describeShape(this)} (${this.kind})\n${this.memory.isStale ? "stale view" : format(this)}`;
  }

  /** @internal */
  ownCapacity(operation: string): Capacity {
    if (this.#capacity !== undefined) return this.#capacity;
    throw new InvalidArgumentError(
      `${operation}: a view or a wrapped array cannot change its size; clone it first`,
    );
  }

  /** @internal Takes over packed storage, of which the first rows and columns are in use. Older views go stale. */
  moveTo(storage: Strided, layout: Layout, rows: number, columns: number): void {
    this.memory.isStale = true;
    this.memory = { isStale: false };
    this.heldPlanes = storage.planes;
    this.#capacity = { rows: storage.rows, columns: storage.columns, layout };
    Object.assign(this, { rows, columns, rowStride: storage.rowStride, columnStride: storage.columnStride });
  }

  /** @internal */
  reserveShape(rows: number, columns: number): void {
    const room = this.ownCapacity("reserve");
    requireSize(rows, columns);
    if (rows > room.rows || columns > room.columns)
      this.#reallocate(Math.max(rows, room.rows), Math.max(columns, room.columns));
  }

  /** @internal */
  resizeShape(rows: number, columns: number): void {
    const room = this.ownCapacity("resize");
    requireSize(rows, columns);
    if (rows > room.rows || columns > room.columns) {
      // Growing by half makes a run of small steps linear in all; spare room must not dwarf the elements.
      const roomyRows = rows > room.rows ? Math.max(rows, Math.ceil(1.5 * room.rows)) : room.rows;
      const roomyColumns =
        columns > room.columns ? Math.max(columns, Math.ceil(1.5 * room.columns)) : room.columns;
      const isAffordable =
        roomyRows * roomyColumns <=
        Math.min(MAX_ELEMENTS, 4 * Math.max(rows * columns, room.rows * room.columns));
      this.#reallocate(isAffordable ? roomyRows : rows, isAffordable ? roomyColumns : columns);
    }
    const keptRows = Math.min(rows, this.rows);
    const keptColumns = Math.min(columns, this.columns);
    Object.assign(this, { rows, columns });
    for (const gained of [
      blockOf(this, keptRows, 0, rows - keptRows, columns),
      blockOf(this, 0, keptColumns, keptRows, columns - keptColumns),
    ]) {
      copyDisjoint(gained, repeated(0, gained.rows, gained.columns));
    }
  }

  #reallocate(rowCapacity: number, columnCapacity: number): void {
    const storage = allocate(this.kind, rowCapacity, columnCapacity, this.layout);
    const rows = Math.min(this.rows, rowCapacity);
    const columns = Math.min(this.columns, columnCapacity);
    copyDisjoint(blockOf(storage, 0, 0, rows, columns), blockOf(this, 0, 0, rows, columns));
    this.moveTo(storage, this.layout, rows, columns);
  }
}

/** Refuses anything but a vector or a matrix. */
export function requireDense(operation: string, value: unknown): asserts value is Dense {
  if (value instanceof Dense) return;
  throw new InvalidArgumentError(`${operation}: expected a vector or a matrix, got ${describeValue(value)}`);
}
