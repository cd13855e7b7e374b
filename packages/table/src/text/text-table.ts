import { InvalidArgumentError, LimitError } from "@tightbound/interval";
import { quoted } from "../errors.ts";
import { MAX_PREAMBLE_LENGTH, SAMPLE_LENGTH, SAMPLE_LINES } from "../limits.ts";
import type { RawRow, RawTable, TableOptions } from "../types.ts";
import { decoderFor } from "./decode.ts";
import { detectDelimiter } from "./delimiter.ts";
import { withoutFence } from "./fence.ts";
import { type LineBlock, lineBlocks } from "./lines.ts";
import { isComment, RowSplitter } from "./row-splitter.ts";

/** Excel's first line `sep=;`. */
const DECLARATION = /^"?sep=([^"])"?[\s,;]*$/i;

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
  const blocks = lineBlocks(chunks, decoderFor(head, options));
  const { lines: written, surplus } = await readSample(blocks);
  const lines = withoutFence(written);
  const declared = DECLARATION.exec(lines[0] ?? "")?.[1];
  if (declared !== undefined) lines[0] = "";
  const delimiter = options.delimiter ?? declared ?? detectDelimiter(lines, options.decimal);
  const splitter = new RowSplitter(delimiter);
  const sample = splitter.split({ firstLine: 1, text: lines.join("\n") });
  if (!surplus) splitter.finish();

  async function* rest(): AsyncGenerator<RawRow[]> {
    if (surplus?.length) yield splitter.split({ firstLine: lines.length + 1, text: surplus.join("\n") });
    for await (const block of blocks) yield splitter.split(block);
    splitter.finish();
  }
  return { delimiter, sample, rest: rest() };
}
