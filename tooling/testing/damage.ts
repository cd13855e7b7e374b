// Valid files with a few random faults, for fuzzing the code that loads them.

import fc from "fast-check";

type Path = readonly string[];

function pathsIn(value: unknown, path: Path = []): Path[] {
  const children = typeof value === "object" && value !== null ? Object.entries(value) : [];
  return [path, ...children.flatMap(([key, child]) => pathsIn(child, [...path, key]))];
}

const ODD_VALUES = [null, true, 0, -1, 0.5, 2 ** 53, 1e308, -1e308, 5e-324, "", "Infinity", [], {}, [[]]];
const ODD_OBJECTS: object[] = [{ length: 1e9 }, { toString: 1, valueOf: 1 }, { lo: 1, hi: 0 }];

/** JSON in which up to three parts are removed, or replaced by odd values or by other parts. */
export function damagedJson(valid: unknown): fc.Arbitrary<unknown> {
  const text = JSON.stringify(valid);
  const paths = pathsIn(JSON.parse(text));
  const at = (root: unknown, path: Path): unknown => path.reduce((node, key) => Object(node)[key], root);
  const replacement = fc.oneof(
    fc.constantFrom<unknown>(undefined, ...ODD_VALUES, ...ODD_OBJECTS),
    fc.constantFrom(...paths).map((path) => at(JSON.parse(text), path)),
    fc.jsonValue({ maxDepth: 2 }),
  );
  const edit = fc.tuple(fc.constantFrom(...paths), replacement);
  return fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) => {
    const holder = { json: JSON.parse(text) };
    for (const [path, value] of edits) {
      const keys = ["json", ...path];
      Reflect.set(Object(at(holder, keys.slice(0, -1))), keys[keys.length - 1], structuredClone(value));
    }
    return JSON.parse(JSON.stringify(holder)).json;
  });
}

/** Up to four stretches of a sequence are each replaced by some other items, or by none. */
export function spliced<Item>(valid: readonly Item[], item: fc.Arbitrary<Item>): fc.Arbitrary<Item[]> {
  const edit = fc.tuple(fc.nat(valid.length), fc.nat(3), fc.array(item, { maxLength: 3 }));
  return fc.array(edit, { minLength: 1, maxLength: 4 }).map((edits) => {
    const items = [...valid];
    for (const [start, count, others] of edits) items.splice(start, count, ...others);
    return items;
  });
}

/** Text with some characters replaced by its own, by any others, or by `words`. */
export function damagedText(valid: string, words: readonly string[] = []): fc.Arbitrary<string> {
  const piece = fc.oneof(
    fc.constantFrom(...valid),
    fc.constantFrom("", ...words),
    fc.string({ unit: "binary", maxLength: 1 }),
  );
  return spliced([...valid], piece).map((pieces) => pieces.join(""));
}

/** The result of a loader, or undefined if it refused with one of our errors. Any other error is passed on. */
export function unlessRefused<Result>(load: () => Result): Result | undefined {
  try {
    return load();
  } catch (error) {
    for (let type = Object(error); type !== null; type = Object.getPrototypeOf(type))
      if (type.constructor?.name === "TightboundError") return undefined;
    throw error;
  }
}
