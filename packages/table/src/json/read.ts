// JSON and JSON Lines as rows. A list of rows, and lines, are streamed.

import { LimitError } from "@tightbound/interval";
import { looksLikeValue } from "../cells/kinds.ts";
import { quoted, TableError } from "../errors.ts";
import { MAX_CELLS_AHEAD, MAX_COLUMNS, MAX_JSON_LENGTH, SAMPLE_LINES } from "../limits.ts";
import { decoderFor } from "../text/decode.ts";
import { CellKind, type Row, type TableOptions, type TypedTable } from "../types.ts";
import { type Container, Scanner } from "./scanner.ts";
import { rowsOfObject } from "./shapes.ts";

interface Entry extends Container {
  readonly line: number;
}

const BATCH_CELLS = 8192;
const COMMA = 44;

async function* textPieces(
  head: Uint8Array,
  chunks: AsyncIterable<Uint8Array>,
  options: TableOptions,
): AsyncGenerator<string> {
  const decoder = decoderFor(head, options);
  for await (const chunk of chunks) {
    // UTF-8 is held until its line ends, and JSON may be one line. A comma ends a character just as surely.
    const end = chunk.lastIndexOf(COMMA) + 1;
    const text = decoder.decode(chunk.subarray(0, end));
    yield text +
      (end > 0 && decoder.heldBytes > 0 ? decoder.decode() : "") +
      decoder.decode(chunk.subarray(end));
    if (decoder.heldBytes > MAX_JSON_LENGTH)
      throw new LimitError(`a JSON value is longer than the limit of ${MAX_JSON_LENGTH} characters`);
  }
  yield decoder.decode();
}

/** What `step` gives until it gives null, a batch for each stretch of text. */
async function* stepped(
  scanner: Scanner,
  step: () => Entry | null,
  first: Entry[] = [],
): AsyncGenerator<Entry[]> {
  for (let [entries, cells] = [first, 0]; ; [entries, cells] = [[], 0]) {
    let entry = scanner.attempt(step);
    for (; entry; entry = scanner.attempt(step)) {
      entries.push(entry);
      cells += 1 + entry.values.length;
      if (cells > BATCH_CELLS) break;
    }
    yield entries;
    if (entry === null) return;
    if (entry === undefined) await scanner.readMore();
  }
}

async function* numbered(rows: Iterable<Container>): AsyncGenerator<Entry[]> {
  let [entries, line, cells]: [Entry[], number, number] = [[], 0, 0];
  for (const row of rows) {
    entries.push({ ...row, line: ++line });
    cells += 1 + row.values.length;
    if (cells <= BATCH_CELLS) continue;
    yield entries;
    [entries, cells] = [[], 0];
  }
  yield entries;
}

/** The rows of the file, and what messages call one. */
async function entriesOf(
  scanner: Scanner,
  options: TableOptions,
): Promise<[AsyncGenerator<Entry[]>, "row" | "line"]> {
  if (await scanner.take(() => scanner.skip("["))) {
    let count = 0;
    const nextInList = (): Entry | null => {
      if (scanner.skip("]")) return scanner.peek() === "" ? null : scanner.fail("nothing after the list");
      const { keys, values } = scanner.container();
      if (!scanner.skip(",") && scanner.peek() !== "]") scanner.fail('"," or "]"');
      return { keys, values, line: ++count };
    };
    return [stepped(scanner, nextInList), "row"];
  }
  const nextLine = (): Entry | null => {
    if (scanner.peek() === "") return null;
    const line = scanner.lineNumber;
    const { keys, values } = scanner.container();
    return { keys, values, line };
  };
  const first = (await scanner.take(nextLine)) as Entry;
  const isAlone = (await scanner.take(() => scanner.peek())) === "";
  return isAlone
    ? [numbered(rowsOfObject(first, options)), "row"]
    : [stepped(scanner, nextLine, [first]), "line"];
}

/** The names in a first list that has only words, as a spreadsheet's rows have, above lists with values. */
function headerOf([first, ...others]: readonly Entry[], width: number): string[] | undefined {
  const names = first.values.map(({ text }) => text);
  const isHeader =
    !first.keys &&
    names.length === width &&
    first.values.every(({ kind, text }) => kind === CellKind.text && !looksLikeValue(text.trim())) &&
    others.some(({ values }) => values.some(({ text }) => looksLikeValue(text)));
  return isHeader ? names.map((name, at) => name.trim() || `column ${at + 1}`) : undefined;
}

/** The columns are the keys of the first rows, in the order in which they appear, or the places in lists. */
export async function openJson(
  head: Uint8Array,
  chunks: AsyncIterable<Uint8Array>,
  options: TableOptions,
): Promise<TypedTable> {
  const [batches, noun] = await entriesOf(new Scanner(textPieces(head, chunks, options)), options);
  const ahead: Entry[] = [];
  const columns = new Map<string, number>();
  for (
    let length = 0;
    ahead.length * Math.max(columns.size, 1) < MAX_CELLS_AHEAD && length < MAX_JSON_LENGTH;
  ) {
    const next = await batches.next();
    if (next.done) break;
    for (const entry of next.value) {
      ahead.push(entry);
      for (const [at, { text }] of entry.values.entries()) {
        const key = entry.keys?.[at] ?? `column ${at + 1}`;
        if (!columns.has(key)) columns.set(key, columns.size);
        length += text.length;
      }
    }
    if (columns.size > MAX_COLUMNS)
      throw new LimitError(`the rows have more keys than the limit of ${MAX_COLUMNS}`);
  }
  if (columns.size === 0) throw new TableError("INVALID_TABLE", "the JSON has no rows with values");
  const hasKeys = ahead[0].keys !== undefined;
  const header = options.header === false ? undefined : headerOf(ahead, columns.size);
  if (header) ahead.shift();
  const lateKeys = new Set<string>();

  function rowOf({ line, keys, values }: Entry): Row {
    const cells = new Array<string>(columns.size).fill("");
    const kinds = new Array<string | undefined>(columns.size);
    let fault: string | undefined;
    if ((keys !== undefined) !== hasKeys)
      fault = `it is ${hasKeys ? "a list among objects" : "an object among lists"}`;
    else if (!keys && values.length !== columns.size)
      fault = `it has ${values.length} values for ${columns.size} columns`;
    for (let at = 0; at < values.length; at++) {
      const column = keys ? columns.get(keys[at]) : at < columns.size ? at : undefined;
      if (column !== undefined) {
        if (kinds[column]) fault = `it has the key ${quoted(keys?.[at] ?? "")} twice`;
        cells[column] = values[at].text;
        kinds[column] = values[at].kind;
      } else if (keys && !lateKeys.has(keys[at]) && lateKeys.size < MAX_COLUMNS) {
        lateKeys.add(keys[at]);
        const message = `${noun} ${line}: the key ${quoted(keys[at])} is not read, as the first ${ahead.length} rows lack it`;
        options.onWarning?.({ kind: "layout", message });
      }
    }
    let pattern = "";
    for (let column = 0; column < kinds.length; column++) pattern += kinds[column] ?? CellKind.none;
    return { line, cells, kinds: pattern, fault };
  }

  const step = Math.ceil(BATCH_CELLS / columns.size);
  function* inBatches(entries: readonly Entry[]): Generator<Row[]> {
    for (let at = 0; at < entries.length; at += step) yield entries.slice(at, at + step).map(rowOf);
  }
  const sampleSize = Math.min(SAMPLE_LINES, Math.ceil(MAX_CELLS_AHEAD / columns.size));
  async function* rest(): AsyncGenerator<Row[]> {
    yield* inBatches(ahead.slice(sampleSize));
    for await (const entries of batches) yield* inBatches(entries);
  }
  return {
    names: header ?? [...columns.keys()],
    hasNames: hasKeys || header !== undefined,
    noun,
    sample: ahead.slice(0, sampleSize).map(rowOf),
    rest: rest(),
  };
}
