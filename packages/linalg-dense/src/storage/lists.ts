// Plain arrays, and storage made of them. A list of entries is a vector, and a list of lists is a matrix by rows.

import { InvalidArgumentError } from "@tightbound/interval";
import { refuse, requireObject } from "@tightbound/interval/internal";
import type { ElementKind, EntryLike } from "../elements/kinds.ts";
import { ShapeError } from "../errors.ts";
import { tabulate } from "./build.ts";
import type { Layout, Strided } from "./strided.ts";

/** An array, a typed array or any other iterable. */
export type List<E> = ArrayLike<E> | Iterable<E>;

/** An array or a typed array of items P. */
export type Plain<P> = ArrayLike<P> & object;

/** One row of a matrix. */
export type Row<E = EntryLike> = Plain<E>;

/** An entry of a vector, or a row of a matrix. */
export type Item<E = EntryLike> = E | Row<E>;

/** Whether a value is an array or a typed array. */
export function isPlain(value: unknown): value is Plain<Item> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

/** Whether a plain array holds the rows of a matrix. */
export function isNested(list: Plain<unknown>): boolean {
  return Array.isArray(list) && list.length > 0 && list.every(isPlain);
}

/** An array, typed array or other iterable as something to index. Text is refused: it is one entry, not a list. */
export function listOf<E>(name: string, list: List<E>): ArrayLike<E> {
  if (typeof list === "object" && list !== null) {
    if (Symbol.iterator in list)
      return Array.isArray(list) || ArrayBuffer.isView(list) ? (list as ArrayLike<E>) : [...list];
    if (typeof list.length === "number") return list;
  }
  return refuse(name, "an array", list);
}

/** A column with these entries. */
export function tabulateEntries(entries: List<EntryLike>, kind?: ElementKind): Strided {
  const list = listOf("the entries", entries);
  return tabulate(list.length, 1, (i: number): EntryLike => list[i], kind);
}

/** A matrix with these rows. */
export function tabulateRows(rows: List<List<EntryLike>>, kind?: ElementKind, layout?: Layout): Strided {
  const lists = Array.from(listOf("the rows", rows), (row, i) => listOf(`row ${i}`, row));
  const columns = lists[0]?.length ?? 0;
  for (const [i, { length }] of lists.entries()) {
    if (length !== columns)
      throw new ShapeError("Matrix.from", `row ${i} has length ${length}, but row 0 has length ${columns}`);
  }
  return tabulate(lists.length, columns, (i: number, j: number): EntryLike => lists[i][j], kind, layout);
}

/** The list and the options that a user gave to a constructor. Other libraries take sizes there, so those get a hint. */
export function constructorArguments<L, O>(
  name: string,
  list: unknown,
  options: unknown = {},
): [list: L, options: O] {
  if (typeof list === "number") {
    throw new InvalidArgumentError(
      `new ${name} takes an array of the elements, got ${list}; ${name}.zeros takes a size`,
    );
  }
  return [list as L, requireObject(`new ${name}: the options`, options) as O];
}
