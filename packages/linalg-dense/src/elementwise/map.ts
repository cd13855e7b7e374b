import type { Form } from "../arrays/dense.ts";
import { type DenseLike, type ElementIn, type FormIn, toDense } from "../arrays/input.ts";
import { type Shaped, shaped } from "../arrays/results.ts";
import type { Inferred } from "../arrays/vector.ts";
import type { ElementKind, Entry, EntryLike, Scalar } from "../elements/kinds.ts";
import { readElement } from "../elements/planes.ts";
import { tabulate } from "../storage/build.ts";
import type { Item } from "../storage/lists.ts";
import { blockOf, positionOf } from "../storage/strided.ts";

/** A new array of `f(element)`, such as `map(box, sin)`. Without a `kind`, it has the narrowest that holds the values. */
export function map<
  T extends Scalar = Scalar,
  F extends Form = Form,
  E extends EntryLike = Entry,
  K extends ElementKind | undefined = undefined,
  P extends Item = never,
>(
  a: DenseLike<T, F, P>,
  f: (element: ElementIn<P, T>) => E,
  { kind }: { kind?: K } = {},
): Shaped<Inferred<E, NoInfer<K>>, FormIn<P, F>> {
  a = toDense("map", a);
  const { rows, columns, form, layout } = a;
  // A window of its own stays inside its planes, even if f resizes a.
  const source = blockOf(a, 0, 0, rows, columns);
  const entryAt = (i: number, j: number): E =>
    f(readElement(source.kind, source.planes, positionOf(source, i, j)) as never);
  return shaped(tabulate(rows, columns, entryAt, kind, layout), form, layout) as never;
}
