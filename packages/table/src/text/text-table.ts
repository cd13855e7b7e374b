import { InvalidArgumentError, LimitError } from "@tightbound/interval";
import { quoted } from "../errors.ts";
import { MAX_PREAMBLE_LENGTH, SAMPLE_LENGTH, SAMPLE_LINES } from "../limits.ts";
import type { LineRules, RawRow, RawTable, TableOptions } from "../types.ts";
import { decoderFor } from "./decode.ts";
import { detectDelimiter } from "./delimiter.ts";
import { withoutFence } from "./fence.ts";
import { BLOCK_BYTES, type LineBlock, LineCutter } from "./lines.ts";
import { isComment, RowSplitter } from "./row-splitter.ts";
import { RunFinder } from "./run-finder.ts";

/** Excel's first line `sep=;`. */
const DECLARATION = /^"?sep=([^"])"?[\s,;]*$/i;

async function* piecesOf(chunks: AsyncIterable<Uint8Array>, size: () => number): AsyncGenerator<Uint8Array> {
  for await (let chunk of chunks) {
    while (chunk.length > 0) {
      const piece = chunk.subarray(0, size());
      chunk = chunk.subarray(piece.length);
      yield piece;
    }
  }
}

async function* lineBlocks(pieces: AsyncIterable<Uint8Array>, cutter: LineCutter): AsyncGenerator<LineBlock> {
  for await (const piece of pieces) {
    const block = cutter.cut(piece);
    if (block) yield block;
  }
  const last = cutter.finish();
  if (last) yield last;
}

/** The first lines and, unless the file ends with them, the others that came in the same block. */
async function readSample(
  blocks: AsyncIterator<LineBlock>,
): Promise<{ lines: string[]; surplus?: string[] }> {
  const lines: string[] = [];
  let count = 0;
  let contentLength = 0;
  let length = 0;
  for (let next = await blocks.next(); !next.done; next = await blocks.next()) {
    const block = next.value.text.split("\n");
    for (const [at, line] of block.entries()) {
      lines.push(line);
      length += line.length + 1;
      if (line.trim() !== "" && !isComment(line)) {
        count++;
        contentLength += line.length;
      }
      const isEnough = count >= SAMPLE_LINES || (count >= 3 && contentLength >= SAMPLE_LENGTH);
      // Under a header, lines such as `#1042,5` may be the data.
      const hasTable = count >= 2 || (count === 1 && line[0] === "#" && /^#\w+[,;\t]/.test(line));
      if (isEnough || (hasTable && length > MAX_PREAMBLE_LENGTH))
        return { lines, surplus: block.slice(at + 1) };
      if (length > MAX_PREAMBLE_LENGTH) {
        throw new LimitError(`no table starts within the limit of ${MAX_PREAMBLE_LENGTH} characters`);
      }
    }
  }
  return { lines };
}

/** Delimited or space-separated text. Only the sample is read before this returns. */
export async function openText(
  head: Uint8Array,
  chunks: AsyncIterable<Uint8Array>,
  options: TableOptions,
): Promise<RawTable> {
  if (options.delimiter !== undefined && !/^[^"\r\n\d.+-]$/.test(options.delimiter)) {
    throw new InvalidArgumentError(
      `${quoted(options.delimiter)} is not a delimiter: expected one character that is no part of a number`,
    );
  }
  const decoder = decoderFor(head, options);
  const cutter = new LineCutter(decoder);
  let finder: RunFinder | undefined;
  const pieces = piecesOf(chunks, () => (finder ? Infinity : BLOCK_BYTES));
  const { lines: written, surplus } = await readSample(lineBlocks(pieces, cutter));
  const lines = withoutFence(written);
  const declared = DECLARATION.exec(lines[0] ?? "")?.[1];
  if (declared !== undefined) lines[0] = "";
  const delimiter = options.delimiter ?? declared ?? detectDelimiter(lines, options.decimal);
  const splitter = new RowSplitter(delimiter);
  const sample = splitter.split({ firstLine: 1, text: lines.join("\n") });
  if (!surplus) splitter.finish();

  let rules: LineRules | undefined;
  let mayScan = decoder.isLineWise;
  const rowsOf = (block?: LineBlock): RawRow[][] => (block ? [splitter.split(block)] : []);

  async function* rest(): AsyncGenerator<RawRow[]> {
    if (surplus?.length) yield splitter.split({ firstLine: lines.length + 1, text: surplus.join("\n") });
    for await (const piece of pieces) {
      if (rules && mayScan && !finder) {
        finder = RunFinder.create(delimiter, cutter, splitter);
        mayScan = finder !== undefined;
      }
      yield* finder ? finder.rows(piece, () => rules as LineRules) : rowsOf(cutter.cut(piece));
    }
    if (finder) yield* finder.flush();
    yield* rowsOf(cutter.finish());
    splitter.finish();
  }
  function scan(latest: LineRules): void {
    rules = latest;
  }
  return { delimiter, sample, rest: rest(), scan };
}
