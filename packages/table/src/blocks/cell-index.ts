// The ordinary rows of one block in the kernels' memory, with the place of each cell.

import { LimitError } from "@tightbound/interval";
import { gather, totalLength } from "../bytes.ts";
import { Kernels } from "../kernels/kernels.ts";
import { textOf } from "../text/runs.ts";
import { blockSize, inPlace, type OrdinaryRows, type RowBlock } from "./block.ts";

/** A cell's entry is the address of its start and that of its end. */
const ENTRY_BYTES = 8;

export class CellIndex {
  readonly kernels: Kernels;
  private readonly base: number;
  /** The block is immutable, so it is indexed once however often it is used. This is set only when that is done. */
  private loaded?: {
    rows: OrdinaryRows;
    text: number;
    length: number;
    entries: number;
    top: number;
    decoded?: string;
  };

  constructor(kernels: Kernels) {
    this.kernels = kernels;
    this.base = kernels.top;
  }

  /** Frees all other memory, and indexes these rows. */
  load(rows: OrdinaryRows | undefined): void {
    const { kernels, loaded } = this;
    if (loaded && loaded.rows === rows) {
      kernels.top = loaded.top;
      return;
    }
    this.loaded = undefined;
    kernels.top = this.base;
    if (!rows) return;
    const length = totalLength(rows.text);
    const text = kernels.allocate(length);
    gather(rows.text, kernels.bytes.subarray(text));
    const entries = kernels.allocate(ENTRY_BYTES * rows.width * rows.count);
    kernels.run.setSyntax(rows.delimiter.charCodeAt(0), rows.width);
    kernels.run.indexCells(text, text + length, entries);
    this.loaded = { rows, text, length, entries, top: kernels.top };
  }

  /** The address of a cell's entry. */
  entry(at: number, column: number): number {
    const { rows, entries } = this.loaded as NonNullable<CellIndex["loaded"]>;
    return entries + ENTRY_BYTES * (at * rows.width + rows.kept[column]);
  }

  /** A cell as the general reader gives it, or "" if its row is not ordinary. */
  cell(at: number, column: number): string {
    const loaded = this.loaded as NonNullable<CellIndex["loaded"]>;
    const entry = this.entry(at, column);
    const [start, end] = [this.addressAt(entry), this.addressAt(entry + 4)];
    if (start === end) return "";
    const { bytes } = this.kernels;
    loaded.decoded ??= textOf(bytes.subarray(loaded.text, loaded.text + loaded.length));
    const text =
      loaded.decoded.length === loaded.length
        ? loaded.decoded.slice(start - loaded.text, end - loaded.text)
        : textOf(bytes.subarray(start, end));
    return text.includes('"') ? text.replaceAll('""', '"') : text;
  }

  private addressAt(entry: number): number {
    const { bytes } = this.kernels;
    return bytes[entry] | (bytes[entry + 1] << 8) | (bytes[entry + 2] << 16) | (bytes[entry + 3] << 24);
  }
}

let shared: CellIndex | undefined;

/**
 * This thread's index, holding these rows; undefined without WebAssembly. It serves until the next call, so it must
 * not be kept across a pause.
 */
export function cellIndex(rows: OrdinaryRows): CellIndex;
export function cellIndex(rows: OrdinaryRows | undefined): CellIndex | undefined;
export function cellIndex(rows: OrdinaryRows | undefined): CellIndex | undefined {
  if (!shared) {
    const kernels = Kernels.create("numbers");
    // Rows are ordinary only where WebAssembly has run before.
    if (!kernels && rows) throw new LimitError("there is no memory left for a batch of rows");
    shared = kernels && new CellIndex(kernels);
  }
  shared?.load(rows);
  return shared;
}

/** The cells of one column of a block. */
export function blockCells(block: RowBlock, column: number): string[] {
  const rows = inPlace(block, block.rows);
  const index = block.ordinary && cellIndex(block.ordinary);
  const cells = new Array<string>(blockSize(block));
  for (let at = 0; at < cells.length; at++)
    cells[at] = rows[at]?.cells[column] ?? index?.cell(at, column) ?? "";
  return cells;
}
