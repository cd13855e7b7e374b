// The rows of `eval` as Parquet or Arrow: the kept columns with their types, and the results as doubles.

import { blockCells, blockSize, CellKind, type StoredBatch, type Table } from "@tightbound/table";
import {
  type ColumnType,
  cellVector,
  DOUBLE,
  doubleVector,
  type Field,
  type GroupWriter,
  openWriter,
  type RowGroup,
  TypeSurvey,
} from "@tightbound/table/writers";
import { listed, quoted } from "../errors.ts";
import type { Messages } from "../io/messages.ts";
import type { Piece } from "../io/output.ts";
import { Spool } from "../io/spool.ts";
import type { Batch } from "./batch.ts";
import { withDecimalPoint } from "./row-formats.ts";
import { type RowLayout, STORED_FORMATS } from "./row-layout.ts";

/** Rows of text are written in groups of about this many cells. */
const GROUP_CELLS = 300_000;
/** Between semicolons this may be a whole number with a point for its thousands. */
const MAY_BE_THOUSANDS = /^-?[1-9]\d{0,2}\.\d{3}$/;

/** A group of kept columns, and the planes of its results. */
type Part = readonly [kept: RowGroup, results: readonly Float64Array[]];

/** Gathers batches into groups. */
interface Collector {
  /** The group that this batch completes, if it does and the types are known. */
  add(batch: Batch, results: readonly Float64Array[], origin?: StoredBatch): Promise<Part | undefined>;
  /** Of the kept columns. Asked once, when the first group is due. */
  fields(): Field[];
  rest?(): AsyncIterable<Part>;
  close?(): Promise<void>;
}

/** The input's own groups, whose columns need not pass through text. */
function groupCollector({ kept }: RowLayout, fields: readonly Field[]): Collector {
  let planes: Float64Array[] = [];
  return {
    fields: () => kept.map(({ column, name }) => ({ ...fields[column], name })),
    async add(batch, results, origin) {
      const { group, start } = origin as StoredBatch;
      if (group.length > (planes[0]?.length ?? 0)) planes = results.map(() => new Float64Array(group.length));
      for (const [at, plane] of planes.entries()) plane.set(results[at], start);
      if (start + blockSize(batch) < group.length) return undefined;
      const chosen: RowGroup = {
        length: group.length,
        vector: (at) => group.vector(kept[at].column),
        original: async (at) => group.original?.(kept[at].column),
      };
      return [chosen, planes.map((plane) => plane.subarray(0, group.length))];
    },
  };
}

interface Cells {
  /** By kept column. Undefined is a null. */
  readonly columns: (string | undefined)[][];
  /** By batch, and then by plane. */
  readonly results: (readonly Float64Array[])[];
  length: number;
}

/** Any row may need a wider type than those before it, so the rows wait in a temporary file until all have been seen. */
function cellCollector(
  { kept, results: formulas }: RowLayout,
  table: Table | undefined,
  messages: Messages,
): Collector {
  const known = kept.map(({ column }) => table?.stored?.fields[column]?.type);
  const surveys = kept.map(() => new TypeSurvey());
  const mayBeGrouped = kept.map(
    ({ column, isSwept }) => !isSwept && table?.delimiter === ";" && !table.decimalMark(column),
  );
  // The numbers of a typed file have points, and its text stays text.
  const hasCommas = kept.map((column) => column.hasCommas && !table?.isTyped);
  /** Text such as "2,50 €" keeps its marks, and so must the numbers beside it. */
  const hasOtherMarks = kept.map(() => false);
  const spool = new Spool<Cells>();
  const empty = (): Cells => ({ columns: kept.map(() => []), results: [], length: 0 });
  let held = empty();
  const typeOf = (at: number): ColumnType => known[at] ?? surveys[at].type;

  function partOf({ columns, results, length }: Cells): Part {
    const planes = results[0].map((_, at) => {
      const plane = new Float64Array(length);
      let start = 0;
      for (const batch of results) {
        plane.set(batch[at], start);
        start += batch[at].length;
      }
      return plane;
    });
    const vector: RowGroup["vector"] = async (at) => {
      const isRespelled = hasCommas[at] && !(hasOtherMarks[at] && typeOf(at).kind === "text");
      return cellVector(
        isRespelled ? columns[at].map((cell) => cell && withDecimalPoint(cell)) : columns[at],
        typeOf(at),
      );
    };
    return [{ length, vector }, planes];
  }

  return {
    fields() {
      const wide = kept.filter((_, at) => surveys[at].isTooWide).map(({ name }) => quoted(name));
      if (wide.length > 0)
        messages.warn(
          "layout",
          `${listed(wide)} is written as text, as no decimal of 38 digits holds all its numbers exactly`,
        );
      return kept.map(({ name }, at) => ({ name, type: typeOf(at) }));
    },
    async add(batch, results) {
      const count = blockSize(batch);
      for (const [at, { column }] of kept.entries()) {
        const [cells, survey] = [blockCells(batch, column), known[at] ? undefined : surveys[at]];
        for (let row = 0; row < count; row++) {
          // Only JSON tells empty text from a null. Its batches have no ordinary rows, so `rows` are all.
          const isText = survey && batch.rows[row]?.kinds?.[column] === CellKind.text;
          const cell = cells[row] || (isText ? "" : undefined);
          held.columns[at].push(cell);
          if (cell === undefined) continue;
          const spelled = hasCommas[at] ? withDecimalPoint(cell) : cell;
          hasOtherMarks[at] ||= hasCommas[at] && spelled === cell && /\d[.,]\d/.test(cell);
          survey?.add(spelled, isText || (mayBeGrouped[at] && MAY_BE_THOUSANDS.test(cell)));
        }
      }
      held.results.push(results.map((plane) => plane.slice()));
      held.length += count;
      if (held.length * (kept.length + formulas.length) >= GROUP_CELLS) {
        await spool.add(held);
        held = empty();
      }
      return undefined;
    },
    async *rest() {
      for await (const cells of spool.items()) yield partOf(cells);
      if (held.length > 0) yield partOf(held);
    },
    close: () => spool.close(),
  };
}

/** Each step that it gives has a piece for each of the layout's formats, which is empty for text. */
export class StoredOutput {
  private readonly layout: RowLayout;
  private readonly collector: Collector;
  private readonly messages: Messages;
  private writers: (GroupWriter | undefined)[] | undefined;

  constructor(layout: RowLayout, table: Table | undefined, isSwept: boolean, messages: Messages) {
    this.layout = layout;
    this.messages = messages;
    this.collector =
      table?.stored && !isSwept
        ? groupCollector(layout, table.stored.fields)
        : cellCollector(layout, table, messages);
  }

  private openWriters(): Promise<(GroupWriter | undefined)[]> {
    const results = this.layout.results.flatMap(({ columns }) =>
      columns.map((name) => ({ name, type: DOUBLE })),
    );
    const kept = this.collector.fields();
    return Promise.all(
      this.layout.formats.map((extension) => {
        const format = STORED_FORMATS[extension];
        const nested = kept.filter(({ type, origin }) => type.kind === "nested" && origin?.format !== format);
        if (format && nested.length > 0)
          this.messages.warn(
            "layout",
            `the nested values of ${listed(nested.map(({ name }) => quoted(name)))} are written to ${format} as JSON text`,
          );
        return format && openWriter(format, [...kept, ...results]);
      }),
    );
  }

  private async *steps(write: (writer: GroupWriter) => Promise<Uint8Array[]>): AsyncGenerator<Piece[]> {
    this.writers ??= await this.openWriters();
    for (const [at, writer] of this.writers.entries())
      for (const piece of writer ? await write(writer) : [])
        yield this.writers.map((_, other) => (other === at ? piece : ""));
  }

  private write([kept, results]: Part): AsyncGenerator<Piece[]> {
    const width = this.layout.kept.length;
    const vector: RowGroup["vector"] = async (at) =>
      at < width ? kept.vector(at) : doubleVector(results[at - width]);
    return this.steps((writer) => writer.write({ ...kept, vector }));
  }

  /** Passes on the pieces of text. Those of the other formats hold the planes of the results, and serve only now. */
  async *add(batch: Batch, pieces: readonly Uint8Array[], origin?: StoredBatch): AsyncGenerator<Piece[]> {
    const { formats, results: formulas } = this.layout;
    yield pieces.map((piece, at) => (STORED_FORMATS[formats[at]] ? "" : piece));
    const [{ buffer }, count] = [
      pieces[formats.findIndex((format) => STORED_FORMATS[format])],
      blockSize(batch),
    ];
    const results = Array.from(
      { length: formulas.flatMap(({ columns }) => columns).length },
      (_, at) => new Float64Array(buffer, 8 * count * at, count),
    );
    const part = await this.collector.add(batch, results, origin);
    if (part) yield* this.write(part);
  }

  async *end(): AsyncGenerator<Piece[]> {
    for await (const part of this.collector.rest?.() ?? []) yield* this.write(part);
    yield* this.steps((writer) => writer.end());
  }

  async close(): Promise<void> {
    await this.collector.close?.();
  }
}
