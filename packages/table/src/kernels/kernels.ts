// The WebAssembly of tables. assembly/ states what each function does.

import { LimitError } from "@tightbound/interval";
import { compileKernels, growMemory, instantiateKernels } from "@tightbound/interval/internal";
import { packed } from "./kernels.wasm.ts";

interface Exports {
  readonly memory: WebAssembly.Memory;
  freeAddress(): number;
  powersAddress(): number;
  setSyntax(delimiter: number, width: number): void;
  addLabel(start: number, end: number): void;
  ordinaryLines(start: number, end: number, rules: number, most: number): number;
  ordinaryEnd(): number;
  otherLinesEnd(start: number, limit: number, rules: number): number;
  indexCells(text: number, end: number, index: number): void;
  parseColumn(
    firstEntry: number,
    rows: number,
    value: number,
    lo: number,
    hi: number,
    undecided: number,
    places: number,
  ): number;
  parseInstants(firstEntry: number, rows: number, instants: number, valid: number): void;
  writeRows(program: number, programEnd: number, rows: number, out: number): number;
}

/** The kernels read and write whole vectors, and so a little past the end of their data. */
const MARGIN = 80;
const MAX_POWER = 343;

/** The table of assembly/powers.ts, in exact integers. */
function fillPowers(words: BigUint64Array): void {
  const store = (k: number, multiple: bigint): void => {
    const entry = multiple >> BigInt(multiple.toString(2).length - 128);
    words[2 * (MAX_POWER + k)] = entry >> 64n;
    words[2 * (MAX_POWER + k) + 1] = entry;
  };
  // 5ᵏ has the bits of 10ᵏ. Floors of floors are floors, and 2¹⁰²⁴ / 5³⁴³ still has over 128 bits.
  for (let k = 0, up = 1n << 128n, down = 1n << 1024n; k <= MAX_POWER; k++, up *= 5n, down /= 5n) {
    store(k, up);
    store(-k, down);
  }
}

/** A failure is kept too, so that each batch does not try again. */
let compiled: { module?: WebAssembly.Module } | undefined;

/** An instance with a memory of its own, which is laid out like a stack. */
export class Kernels {
  readonly run: Exports;
  /** The whole memory. `allocate` may replace it. */
  bytes: Uint8Array;
  /** The next free address. Setting it back frees what was allocated since. */
  top: number;
  /** What `writeRows` calls where it gives up. */
  writeInstead?: (step: number, row: number, out: number) => number;

  private constructor(run: Exports) {
    this.run = run;
    this.bytes = new Uint8Array(run.memory.buffer);
    this.top = 16 * Math.ceil(run.freeAddress() / 16) + MARGIN;
  }

  /** Undefined where WebAssembly cannot run. Finding cells needs no powers of ten. */
  static create(use: "cells" | "numbers"): Kernels | undefined {
    compiled ??= { module: compileKernels(packed) };
    const writeInstead = (step: number, row: number, out: number) => kernels.writeInstead?.(step, row, out);
    const run = instantiateKernels<Exports>(compiled.module, { write: { writeInstead } });
    if (!run) return undefined;
    if (use === "numbers") fillPowers(new BigUint64Array(run.memory.buffer, run.powersAddress()));
    const kernels = new Kernels(run);
    return kernels;
  }

  /** The address of so many bytes, whose content is arbitrary. */
  allocate(length: number): number {
    const address = this.top;
    this.top += 16 * Math.ceil(length / 16) + MARGIN;
    this.reach(this.top);
    return address;
  }

  /** Makes the memory reach an address. */
  reach(end: number): void {
    if (end + MARGIN <= this.bytes.length) return;
    if (end >= 2 ** 30 || !growMemory(this.run.memory, 1.25 * end + MARGIN))
      throw new LimitError("there is no memory left for a batch of rows");
    this.bytes = new Uint8Array(this.run.memory.buffer);
  }

  /** The address of a copy. */
  store({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
    const address = this.allocate(byteLength);
    this.bytes.set(new Uint8Array(buffer, byteOffset, byteLength), address);
    return address;
  }
}
