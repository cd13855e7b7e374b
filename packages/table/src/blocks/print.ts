// Rows of output from a list of fields: by the kernels where they can, and else as strings, with the same result.

import { formatNumber, type Rounding } from "@tightbound/interval";
import { totalLength } from "../bytes.ts";
import type { Kernels } from "../kernels/kernels.ts";
import { blockSize, inPlace, type RowBlock } from "./block.ts";
import { type CellIndex, cellIndex } from "./cell-index.ts";

/** A cell of the block. `write` gives its text; the kernels write the same for the ordinary cells that they can. */
export interface CellField {
  readonly column: number;
  /** A number that was read, in standard spelling; any cell as `csvCell` writes it; or the inside of a JSON string. */
  readonly style: "number" | "csv" | "json";
  /** Whether a number with a decimal comma is written with a point. */
  readonly hasCommas: boolean;
  write(cell: string, at: number): string;
}

/** An element of a plane as `formatNumber` writes it, and nothing for NaN. Digits are at most 17. */
export interface NumberField {
  readonly numbers: Float64Array;
  readonly digits?: number;
  readonly rounding?: Rounding;
  /** JSON has infinities as strings. */
  readonly quotesInfinity?: boolean;
}

/** One of two lists. NaN in a plane of doubles, or 0 in one of bytes, picks the second. */
export interface ChoiceField {
  readonly test: Float64Array | Uint8Array;
  readonly present: readonly Field[];
  readonly absent: readonly Field[];
}

/** Any text, made for each row that comes to it. */
export interface TextField {
  text(at: number): string;
}

export type Field = string | CellField | NumberField | ChoiceField | TextField;

/** assembly/write.ts has the same list, with the meaning of each. */
const Step = {
  literal: 0,
  shortest: 1,
  rounded: 2,
  skip: 3,
  skipIfNaN: 4,
  skipIfZero: 5,
  other: 6,
  number: 7,
  csv: 8,
  json: 9,
} as const;
const STEP_WORDS = 4;
const ROUNDINGS: readonly Rounding[] = ["down", "up", "nearest"];
/** As in -0.0000012345678901234567. */
const MAX_NUMBER_BYTES = 25;
/** Fewer rows are written before the kernels would have started. */
const LEAST_KERNEL_ROWS = 100;

function numberText({ numbers, digits, rounding, quotesInfinity }: NumberField, at: number): string {
  if (Number.isNaN(numbers[at])) return "";
  const text = formatNumber(numbers[at], { digits, rounding });
  return quotesInfinity && !Number.isFinite(numbers[at]) ? `"${text}"` : text;
}

function rowText(fields: readonly Field[], cells: readonly string[], at: number): string {
  let text = "";
  for (const field of fields) {
    if (typeof field === "string") text += field;
    else if ("numbers" in field) text += numberText(field, at);
    else if ("text" in field) text += field.text(at);
    else if ("column" in field) text += field.write(cells[field.column], at);
    else {
      const isAbsent = field.test instanceof Uint8Array ? field.test[at] === 0 : Number.isNaN(field.test[at]);
      text += rowText(isAbsent ? field.absent : field.present, cells, at);
    }
  }
  return text;
}

/** Fields as steps in the kernels' memory. */
class Program {
  readonly words: number[] = [];
  /** By step: the field, if the kernels may give up on it. */
  readonly fields: (CellField | NumberField | TextField | undefined)[] = [];
  /** The most that the kernels write for all rows. */
  outputBytes = 0;
  private readonly index: CellIndex;
  private readonly block: RowBlock;
  private readonly columns = new Set<number>();

  constructor(index: CellIndex, block: RowBlock) {
    this.index = index;
    this.block = block;
  }

  add(fields: readonly Field[]): void {
    const { kernels } = this.index;
    let literal = "";
    let mayAppend = false;
    for (const [at, field] of fields.entries()) {
      if (typeof field === "string") {
        literal += field;
        if (typeof fields[at + 1] === "string") continue;
        const code = literal.charCodeAt(0);
        if (mayAppend && literal.length === 1 && code > 0 && code < 0x80) {
          this.words[this.words.length - STEP_WORDS] |= code << 8;
          this.outputBytes += blockSize(this.block);
        } else {
          const bytes = new TextEncoder().encode(literal);
          this.step(undefined, bytes.length, Step.literal, kernels.store(bytes), bytes.length);
        }
        literal = "";
      } else if ("numbers" in field) {
        const { digits, rounding = "nearest" } = field;
        const kind = digits === undefined && rounding === "nearest" ? Step.shortest : Step.rounded;
        const address = kernels.store(field.numbers);
        this.step(field, MAX_NUMBER_BYTES, kind, address, digits ?? 17, ROUNDINGS.indexOf(rounding));
      } else if ("column" in field) {
        this.addCell(field);
      } else if ("text" in field) {
        this.step(field, 0, Step.other);
      } else {
        const kind = field.test instanceof Uint8Array ? Step.skipIfZero : Step.skipIfNaN;
        const test = this.step(undefined, 0, kind, kernels.store(field.test));
        this.add(field.present);
        const skip = this.step(undefined, 0, Step.skip);
        this.skipToEnd(test);
        this.add(field.absent);
        this.skipToEnd(skip);
      }
      // One character can join the step before it, if every row that comes here has run that step.
      mayAppend = typeof field !== "string" && !("test" in field);
    }
  }

  private addCell(field: CellField): void {
    const { ordinary } = this.block;
    if (!ordinary) {
      this.step(field, 0, Step.other);
      return;
    }
    // Different cells of a row are together no longer than it is. Each may gain two quotes and an apostrophe.
    if (this.columns.size === 0 || this.columns.has(field.column))
      this.outputBytes += totalLength(ordinary.text);
    this.columns.add(field.column);
    this.step(field, 3, Step[field.style], this.index.entry(0, field.column), Number(field.hasCommas));
  }

  private step(field: Program["fields"][number], mostBytes: number, ...words: number[]): number {
    for (let word = 0; word < STEP_WORDS; word++) this.words.push(words[word] ?? 0);
    this.outputBytes += mostBytes * blockSize(this.block);
    return this.fields.push(field) - 1;
  }

  private skipToEnd(step: number): void {
    this.words[STEP_WORDS * step + 2] = 4 * STEP_WORDS * (this.fields.length - 1 - step);
  }
}

/** Writes text as UTF-8, and returns the address after it. */
function writeText({ bytes }: Kernels, text: string, out: number): number {
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= 0x80) return out + new TextEncoder().encodeInto(text, bytes.subarray(out)).written;
    bytes[out + at] = code;
  }
  return out + text.length;
}

/** The fields of each row, as UTF-8. The result may lie in the kernels' memory, and serves until the next call on any block. */
export function printRows(block: RowBlock, fields: readonly Field[]): Uint8Array {
  const { rows, ordinary } = block;
  const index = ordinary || rows.length >= LEAST_KERNEL_ROWS ? cellIndex(ordinary) : undefined;
  if (!index)
    return new TextEncoder().encode(rows.map(({ cells }, at) => rowText(fields, cells, at)).join(""));
  const { kernels } = index;
  const program = new Program(index, block);
  program.add(fields);
  const steps = kernels.store(Uint32Array.from(program.words));
  const start = kernels.allocate(program.outputBytes);
  const others = inPlace(block, rows);
  let end = start + program.outputBytes;
  const writeInstead = (step: number, at: number, out: number): number => {
    const field = program.fields[step] as CellField | NumberField | TextField;
    const text =
      "numbers" in field
        ? numberText(field, at)
        : "text" in field
          ? field.text(at)
          : field.write(others[at]?.cells[field.column] ?? index.cell(at, field.column), at);
    end += 3 * text.length;
    kernels.reach(end);
    return writeText(kernels, text, out);
  };
  // V8 puts a function that is written straight into a property among the old objects, where it would keep the block alive.
  kernels.writeInstead = writeInstead;
  const written = kernels.run.writeRows(steps, steps + 4 * program.words.length, blockSize(block), start);
  return kernels.bytes.subarray(start, written);
}
