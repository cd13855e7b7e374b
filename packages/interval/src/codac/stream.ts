// Little-endian doubles and 64-bit sizes, of which all of Codac's binary values are made.

import { requireNumber } from "../arguments/checks.ts";
import { describeValue, InvalidArgumentError, TightboundError } from "../errors.ts";

/** Bytes that are not the value asked for. */
export class CodacFormatError extends TightboundError {
  override name = "CodacFormatError";
  /** Where the fault starts. */
  readonly offset: number;

  constructor(offset: number, message: string) {
    super("INVALID_CODAC_DATA", `byte ${offset}: ${message}`);
    this.offset = offset;
  }
}

/** A position in bytes that are being read. */
export class CodacReader {
  offset = 0;
  private readonly view: DataView;

  constructor(bytes: ArrayBuffer | ArrayBufferView) {
    if (ArrayBuffer.isView(bytes)) this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    else if (bytes instanceof ArrayBuffer) this.view = new DataView(bytes);
    else
      throw new InvalidArgumentError(
        `bytes: expected a Uint8Array or an ArrayBuffer, got ${describeValue(bytes)}`,
      );
  }

  /** The bytes that are not yet read. */
  get remaining(): number {
    return this.view.byteLength - this.offset;
  }

  /** Refuses `what` unless that many bytes are left. Call it before allocating for a size that was read. */
  require(bytes: number, what: string): void {
    if (bytes > this.remaining)
      throw new CodacFormatError(this.offset, `expected ${bytes} bytes for ${what}, got ${this.remaining}`);
  }

  /** Reads a little-endian double. */
  number(): number {
    this.require(8, "a number");
    this.offset += 8;
    return this.view.getFloat64(this.offset - 8, true);
  }

  /** Reads a count of 64 bits. */
  size(): number {
    this.require(8, "a size");
    const size = this.view.getBigUint64(this.offset, true);
    if (size > 0x40000000n)
      throw new CodacFormatError(this.offset, `expected a size of at most 2³⁰, got ${size}`);
    this.offset += 8;
    return Number(size);
  }
}

/** Bytes that are being written. */
export class CodacWriter {
  private view = new DataView(new ArrayBuffer(64));
  private length = 0;

  /** Writes a little-endian double. */
  number(value: number): void {
    requireNumber(value);
    const at = this.claim();
    this.view.setFloat64(at, value, true);
  }

  /** Writes a count in 64 bits. */
  size(value: number): void {
    const at = this.claim();
    this.view.setBigUint64(at, BigInt(value), true);
  }

  /** A copy of what was written. */
  bytes(): Uint8Array {
    return new Uint8Array(this.view.buffer.slice(0, this.length));
  }

  private claim(): number {
    if (this.length === this.view.byteLength) {
      const larger = new Uint8Array(2 * this.length);
      larger.set(new Uint8Array(this.view.buffer));
      this.view = new DataView(larger.buffer);
    }
    this.length += 8;
    return this.length - 8;
  }
}
