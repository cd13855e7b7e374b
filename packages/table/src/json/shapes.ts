// The tables that a file of one JSON object may be: pandas' orients, lists by column, and rows inside a wrapper.

import { quoted, quotedList, TableError } from "../errors.ts";
import { CellKind, type TableOptions } from "../types.ts";
import { type Container, Scanner, type Value } from "./scanner.ts";

const NULL: Value = { kind: CellKind.none, text: "" };

function isList({ kind, text }: Value): boolean {
  return kind === CellKind.nested && text[0] === "[";
}

function isObject({ kind, text }: Value): boolean {
  return kind === CellKind.nested && text[0] === "{";
}

function opened({ text }: Value, name: string): Container {
  try {
    return new Scanner(text).container();
  } catch (error) {
    if (!(error instanceof TableError)) throw error;
    throw new TableError("INVALID_TABLE", `within ${quoted(name)}, ${error.message}`);
  }
}

function* rowsIn(list: Value, name: string, keys?: readonly string[]): Generator<Container> {
  for (const [at, value] of opened(list, name).values.entries()) {
    const row = value.kind === CellKind.nested ? opened(value, name) : undefined;
    if (!row || (keys && row.values.length !== keys.length)) {
      const expected = keys ? `a list of ${keys.length} values` : "an object or a list";
      throw new TableError("INVALID_TABLE", `row ${at + 1}: expected ${expected}, got ${quoted(value.text)}`);
    }
    yield { keys: row.keys ?? keys, values: row.values };
  }
}

function* fromLists(keys: readonly string[], columns: readonly Container[]): Generator<Container> {
  const lengths = columns.map(({ values }) => values.length);
  const odd = lengths.findIndex((length) => length !== lengths[0]);
  if (odd > 0) {
    const message = `the list ${quoted(keys[odd])} has ${lengths[odd]} values, but ${quoted(keys[0])} has ${lengths[0]}`;
    throw new TableError("INVALID_TABLE", message);
  }
  for (let row = 0; row < lengths[0]; row++) yield { keys, values: columns.map(({ values }) => values[row]) };
}

/** Columns whose cells are paired by their labels. */
function* fromLabelled(keys: readonly string[], columns: readonly Container[]): Generator<Container> {
  const cells = columns.map(({ keys: labels = [], values }, column) => {
    const byLabel = new Map(labels.map((label, at) => [label, values[at]]));
    if (byLabel.size === labels.length) return byLabel;
    throw new TableError(
      "AMBIGUOUS_TABLE",
      `the column ${quoted(keys[column])} has one label for several rows`,
    );
  });
  for (const label of new Set(columns.flatMap(({ keys: labels = [] }) => labels)))
    yield { keys, values: cells.map((column) => column.get(label) ?? NULL) };
}

/** Whether objects in an object are columns and not rows. The wanted names tell, or else which keys are an index. */
function areColumns(
  outer: readonly string[],
  inner: readonly string[],
  { expectedNames = [] }: TableOptions,
): boolean {
  const hasWanted = (keys: readonly string[]): boolean => expectedNames.some((name) => keys.includes(name));
  const isIndex = (keys: readonly string[]): boolean => keys.every((key) => /^-?\d[\d.:TZ -]*$/.test(key));
  if (hasWanted(outer) !== hasWanted(inner)) return hasWanted(outer);
  if (isIndex(outer) !== isIndex(inner)) return isIndex(inner);
  throw new TableError(
    "AMBIGUOUS_TABLE",
    `the columns may be ${quotedList(outer)} or ${quotedList(inner)}; save the JSON as a list of rows, as pandas does with orient="records"`,
  );
}

/** The rows of a file that is one object, which is itself the only row unless it has the shape of a table. */
export function rowsOfObject(object: Container, options: TableOptions): Iterable<Container> {
  const { keys = [], values } = object;
  const member = (key: string): Value => values[keys.indexOf(key)] ?? NULL;
  const members = (): Container[] => values.map((value, at) => opened(value, keys[at]));
  const tables = keys.filter((_, at) => isList(values[at]) && /^\[\s*[[{]/.test(values[at].text));
  const isWanted = options.expectedNames?.some((name) => keys.includes(name) && !tables.includes(name));
  if (!isWanted && isList(member("columns")) && isList(member("data"))) {
    const names = opened(member("columns"), "columns").values.map(({ text }) => text);
    return rowsIn(member("data"), "data", names);
  }
  if (!isWanted && tables.length === 1) {
    const others = keys.filter((key) => key !== tables[0] && key !== "schema");
    const message = `the rows are those of ${quoted(tables[0])}; ${quotedList(others)} beside it ${others.length === 1 ? "is" : "are"} not read`;
    if (others.length > 0) options.onWarning?.({ kind: "layout", message });
    return rowsIn(member(tables[0]), tables[0]);
  }
  if (!isWanted && tables.length > 1)
    throw new TableError(
      "AMBIGUOUS_TABLE",
      `the JSON holds several tables, ${quotedList(tables)}; save the one to read by itself`,
    );
  if (values.length > 0 && values.every(isList)) return fromLists(keys, members());
  if (values.length === 0 || !values.every(isObject)) return [object];
  const inner = members();
  return areColumns(keys, inner[0].keys ?? [], options) ? fromLabelled(keys, inner) : inner;
}
