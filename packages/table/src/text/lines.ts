import { LimitError } from "@tightbound/interval";
import { TableError } from "../errors.ts";
import { MAX_LINE_LENGTH } from "../limits.ts";
import { cleanText, type Decoder } from "./decode.ts";

/** Whole lines joined by "\n", with none at the end. */
export interface LineBlock {
  readonly firstLine: number;
  readonly text: string;
}

export function countOf(character: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

/** Bytes to cut at a time: few enough that their rows die young, which is what keeps the collector cheap. */
export const BLOCK_BYTES = 16_384;

/** Cuts a stream at line ends of any convention. */
export class LineCutter {
  /** The number of the next line. Whoever takes whole lines past the cutter adds them. */
  line = 1;
  private readonly decoder: Decoder;
  private unfinished = "";
  private endedInReturn = false;

  constructor(decoder: Decoder) {
    this.decoder = decoder;
  }

  get isAtLineStart(): boolean {
    return this.unfinished === "" && this.decoder.heldBytes === 0 && !this.endedInReturn;
  }

  /** The lines that end in this chunk, if any do. */
  cut(chunk: Uint8Array): LineBlock | undefined {
    const { unfinished, decoder } = this;
    const text = this.nextText(chunk);
    const end = text.lastIndexOf("\n");
    const firstLength = unfinished.length + (end < 0 ? text.length + decoder.heldBytes : text.indexOf("\n"));
    if (firstLength > MAX_LINE_LENGTH) {
      throw new LimitError(`line ${this.line} is longer than the limit of ${MAX_LINE_LENGTH} characters`);
    }
    this.unfinished = end < 0 ? unfinished + text : text.slice(end + 1);
    return end < 0 ? undefined : this.block(unfinished + text.slice(0, end));
  }

  /** The last line, if it has no line end. */
  finish(): LineBlock | undefined {
    const text = this.unfinished + this.nextText();
    this.unfinished = "";
    return text === "" ? undefined : this.block(text);
  }

  private block(text: string): LineBlock {
    const firstLine = this.line;
    const zero = text.indexOf("\0");
    if (zero >= 0) {
      const place = firstLine + countOf("\n", text.slice(0, zero));
      throw new TableError("INVALID_TABLE", `line ${place} holds binary data, not text`);
    }
    this.line += countOf("\n", text) + 1;
    return { firstLine, text };
  }

  private nextText(chunk?: Uint8Array): string {
    const decoded = this.decoder.decode(chunk);
    // A CR LF that two chunks share is one line end.
    const text = this.endedInReturn && decoded[0] === "\n" ? decoded.slice(1) : decoded;
    if (decoded !== "") this.endedInReturn = decoded.endsWith("\r");
    return cleanText(text);
  }
}
