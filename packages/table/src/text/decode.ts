// Bytes to text, in whichever encoding they were saved.

import { InvalidArgumentError } from "@tightbound/interval";
import { concatenate, startsWith } from "../bytes.ts";
import { quoted, TableError } from "../errors.ts";
import type { TableOptions } from "../types.ts";

export type DecodeOptions = Pick<TableOptions, "encoding" | "onWarning">;

/** Enough to recognise UTF-16 and binary files. */
export const HEAD_BYTES = 1024;

export interface Decoder {
  /** The text that is complete so far. Without a chunk, all that is left. */
  decode(chunk?: Uint8Array): string;
  /** How many bytes are held back until their line ends. */
  readonly heldBytes: number;
  /** Whether each line that is valid UTF-8 is read as that, whatever came before it. */
  readonly isLineWise?: boolean;
}

const [LINE_FEED, CARRIAGE_RETURN] = [10, 13];

const FOREIGN_FORMATS: readonly (readonly [signature: string, description: string])[] = [
  ["\xd0\xcf\x11\xe0", "an .xls or password-protected workbook; save it as plain .xlsx or CSV"],
  ["%PDF-", "a PDF document, not text"],
  ["\x1f\x8b", "compressed with gzip; unpack it first"],
  ["\xff\xfe\0\0", "UTF-32; save it as UTF-8"],
  ["\0\0\xfe\xff", "UTF-32; save it as UTF-8"],
];

function markedEncoding(head: Uint8Array): string | undefined {
  if (startsWith(head, "\xff\xfe")) return "utf-16le";
  return startsWith(head, "\xfe\xff") ? "utf-16be" : undefined;
}

/** Digits and separators in UTF-16 have a zero in every other byte, and other text has no zeros at all. */
function unmarkedUtf16(head: Uint8Array): string | undefined {
  const zeros = [0, 0];
  head.forEach((byte, at) => {
    if (byte === 0) zeros[at % 2]++;
  });
  const [even, odd] = zeros;
  if (Math.max(even, odd) < head.length / 8) return undefined;
  if (odd > 8 * even) return "utf-16le";
  return even > 8 * odd ? "utf-16be" : undefined;
}

function isBinary(head: Uint8Array): boolean {
  const controls = head.filter((byte) => byte < 9 || (byte > 13 && byte < 26));
  return controls.includes(0) || controls.length > 2 + head.length / 50;
}

function declaredDecoder(encoding: string): Decoder {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(encoding);
  } catch {
    throw new InvalidArgumentError(
      `${quoted(encoding)} is not an encoding: expected a name such as utf-8, windows-1250 or shift_jis`,
    );
  }
  return { heldBytes: 0, decode: (chunk) => decoder.decode(chunk, { stream: chunk !== undefined }) };
}

/**
 * UTF-8, but Windows-1252 for each line that is not valid UTF-8. Deciding by the line makes the result
 * independent of where chunks end, and of how late the first such byte comes.
 */
class LineWiseDecoder implements Decoder {
  readonly isLineWise = true;
  heldBytes = 0;
  private held: Uint8Array[] = [];
  private readonly utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  private readonly legacy = new TextDecoder("windows-1252");
  private hasWarned = false;
  private readonly onWarning: DecodeOptions["onWarning"];

  constructor(onWarning: DecodeOptions["onWarning"]) {
    this.onWarning = onWarning;
  }

  decode(chunk?: Uint8Array): string {
    const end = chunk ? chunk.findLastIndex(isLineEnd) + 1 : 0;
    if (chunk && end === 0) {
      this.held.push(chunk);
      this.heldBytes += chunk.length;
      return "";
    }
    const lines = concatenate(chunk ? [...this.held, chunk.subarray(0, end)] : this.held);
    this.held = chunk ? [chunk.subarray(end)] : [];
    this.heldBytes = chunk ? chunk.length - end : 0;
    return this.asUtf8(lines) ?? this.lineByLine(lines);
  }

  private asUtf8(bytes: Uint8Array): string | undefined {
    try {
      return this.utf8.decode(bytes);
    } catch {
      return undefined;
    }
  }

  private lineByLine(bytes: Uint8Array): string {
    let text = "";
    let start = 0;
    for (let at = 0; at < bytes.length; at++) {
      if (!isLineEnd(bytes[at]) && at < bytes.length - 1) continue;
      const line = bytes.subarray(start, at + 1);
      text += (mayBeUtf8(line) ? this.asUtf8(line) : undefined) ?? this.asLegacy(line);
      start = at + 1;
    }
    return text;
  }

  private asLegacy(line: Uint8Array): string {
    // Without `stream`, some versions of Node take this encoding for Latin-1 and lose € and the dashes.
    const text = this.legacy.decode(line, { stream: true });
    if (!this.hasWarned) {
      const message = `not UTF-8, so read as Windows-1252, as in ${quoted(text.trim())}; --encoding names another`;
      this.onWarning?.({ kind: "encoding", message });
    }
    this.hasWarned = true;
    return text;
  }
}

function isLineEnd(byte: number): boolean {
  return byte === LINE_FEED || byte === CARRIAGE_RETURN;
}

/** A cheap necessary test, which spares a thrown error on each line of a legacy file. */
function mayBeUtf8(line: Uint8Array): boolean {
  const at = line.findIndex((byte) => byte >= 0x80);
  return at < 0 || (line[at] >= 0xc2 && (line[at + 1] & 0xc0) === 0x80);
}

/** The decoder for a file that starts with `head`. A byte-order mark overrides the option. */
export function decoderFor(head: Uint8Array, { encoding, onWarning }: DecodeOptions): Decoder {
  const foreign = FOREIGN_FORMATS.find(([signature]) => startsWith(head, signature));
  if (foreign) throw new TableError("INVALID_TABLE", `the file is ${foreign[1]}`);
  const start = head.subarray(0, HEAD_BYTES);
  const chosen = startsWith(head, "\xef\xbb\xbf") ? undefined : encoding;
  const known = markedEncoding(start) ?? chosen ?? unmarkedUtf16(start);
  if (known !== undefined) return declaredDecoder(known);
  if (isBinary(start)) throw new TableError("INVALID_TABLE", "the file holds binary data, not text");
  return new LineWiseDecoder(onWarning);
}

/** Line ends as "\n", without byte-order marks and the end-of-file mark of DOS. */
export function cleanText(text: string): string {
  return text.replace(/\r\n?/g, "\n").replaceAll("\ufeff", "").replaceAll("\x1a", "");
}

/**
 * A whole text file, such as a formula, decoded as a table would be.
 *
 * @throws {TableError} for a binary file.
 */
export function decodeText(bytes: Uint8Array, options: DecodeOptions = {}): string {
  const decoder = decoderFor(bytes, options);
  return cleanText(decoder.decode(bytes) + decoder.decode());
}
