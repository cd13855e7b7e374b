// From chunks of text or bytes, cut anywhere, to whole lines.

import { InvalidArgumentError } from "@tightbound/interval";
import { describeValue } from "@tightbound/interval/internal";
import { MatrixMarketError } from "./error.ts";

/** The format allows 1024 characters, but files with longer comments exist. */
const LONGEST_LINE = 0x100000;

/** Bytes are decoded in pieces, since a string has a greatest length. */
const BYTES_AT_A_TIME = 0x1000000;

/** Takes line number `line`, which is the characters `start` … `end` − 1 of `text`. */
export type LineVisitor = (text: string, start: number, end: number, line: number) => void;

function decoderFor(first: number, second: number): TextDecoder {
  if (first === 0x1f && second === 0x8b)
    throw new MatrixMarketError(1, "the data is compressed with gzip; decompress it first");
  if (first === 0xff && second === 0xfe) return new TextDecoder("utf-16le");
  return new TextDecoder(first === 0xfe && second === 0xff ? "utf-16be" : "utf-8");
}

/** Splits at LF, CRLF or CR. Bytes are UTF-8, or UTF-16 after a byte order mark. */
export class LineSplitter {
  readonly #visit: LineVisitor;
  #line = 0;
  #unfinished = "";
  #endedWithReturn = false;
  #decoder: TextDecoder | undefined;
  #firstByte: number | undefined;

  constructor(visit: LineVisitor) {
    this.#visit = visit;
  }

  /** Takes the next chunk. */
  write(chunk: string | Uint8Array): void {
    if (typeof chunk === "string") this.#split(chunk);
    else if (ArrayBuffer.isView(chunk)) this.#decode(chunk);
    else throw new InvalidArgumentError(`expected Matrix Market text or bytes, got ${describeValue(chunk)}`);
  }

  /** Passes on a last line that has no line end, and returns the number of lines. */
  end(): number {
    if (this.#decoder !== undefined) this.#split(this.#decoder.decode());
    else if (this.#firstByte !== undefined) this.#split(String.fromCharCode(this.#firstByte));
    if (this.#unfinished !== "") this.#split("\n");
    return this.#line;
  }

  #decode(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    if (this.#decoder === undefined) {
      const held = this.#firstByte === undefined ? [] : [this.#firstByte];
      const [first, second] = [...held, ...bytes.subarray(0, 2)];
      this.#firstByte = first;
      if (second === undefined) return;
      this.#decoder = decoderFor(first, second);
      this.#split(this.#decoder.decode(Uint8Array.from(held), { stream: true }));
    }
    for (let start = 0; start < bytes.length; start += BYTES_AT_A_TIME) {
      this.#split(this.#decoder.decode(bytes.subarray(start, start + BYTES_AT_A_TIME), { stream: true }));
    }
  }

  #split(text: string): void {
    if (text === "") return;
    let start = this.#endedWithReturn && text[0] === "\n" ? 1 : 0;
    this.#endedWithReturn = text.endsWith("\r");
    let feed = text.indexOf("\n", start);
    let carriage = text.indexOf("\r", start);
    while (feed >= 0 || carriage >= 0) {
      const end = carriage < 0 || (feed >= 0 && feed < carriage) ? feed : carriage;
      this.#requireRoom(end - start);
      if (this.#unfinished === "") {
        this.#visit(text, start, end, ++this.#line);
      } else {
        const whole = this.#unfinished + text.slice(start, end);
        this.#unfinished = "";
        this.#visit(whole, 0, whole.length, ++this.#line);
      }
      start = end === carriage && feed === end + 1 ? end + 2 : end + 1;
      if (feed >= 0 && feed < start) feed = text.indexOf("\n", start);
      if (carriage >= 0 && carriage < start) carriage = text.indexOf("\r", start);
    }
    this.#requireRoom(text.length - start);
    this.#unfinished += text.slice(start);
  }

  #requireRoom(added: number): void {
    if (this.#unfinished.length + added > LONGEST_LINE) {
      throw new MatrixMarketError(this.#line + 1, `a line may have at most ${LONGEST_LINE} characters`);
    }
  }
}
