// Memory that serves batch after batch. New buffers for each would set off a full collection every few batches.

/** Room for the planes of one batch. Their content is arbitrary at first, and they serve until the next `clear`. */
export class Scratch {
  private readonly buffers: ArrayBuffer[] = [];
  private used = 0;

  clear(): void {
    this.used = 0;
  }

  readonly doubles = (length: number): Float64Array => new Float64Array(this.take(8 * length), 0, length);

  readonly bytes = (length: number): Uint8Array => new Uint8Array(this.take(length), 0, length);

  private take(byteLength: number): ArrayBuffer {
    this.buffers[this.used] = holding(byteLength, this.buffers[this.used]);
    return this.buffers[this.used++];
  }
}

/** The spare buffer if it is large enough, or else one with room for batches that are a little larger. */
export function holding(byteLength: number, spare: ArrayBuffer | undefined): ArrayBuffer {
  return spare && spare.byteLength >= byteLength ? spare : new ArrayBuffer(Math.ceil(1.25 * byteLength));
}
