// The package's one WebAssembly instance. Its memory is a stack of frames, one for each batch in progress,
// since a user's function may start another batch from inside the first.

import { compileKernels, growMemory, instantiateKernels } from "@tightbound/interval/internal";
import { packed } from "./kernels.wasm.ts";

export interface Kernels {
  readonly memory: WebAssembly.Memory;
  heapStart(): number;
  evaluate(program: number, end: number, firstSlot: number, blockRows: number, rows: number): void;
  enclose(
    program: number,
    end: number,
    firstSlot: number,
    blockRows: number,
    rows: number,
    doubts: number,
  ): void;
  encloseOrdinary(
    program: number,
    end: number,
    firstSlot: number,
    blockRows: number,
    rows: number,
    marks: number,
    wantsDoubts: boolean,
  ): number;
}

/** Redoes one row of the step at an address with the scalar rule. */
export type RowHandler = (step: number, row: number) => void;

/** A cache line. */
const ALIGNMENT = 64;

export function aligned(bytes: number): number {
  return Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
}

export class SharedMemory {
  readonly kernels: Kernels;
  /** Where the next frame starts. */
  top: number;
  private handler: RowHandler | undefined;
  // Growth replaces these views, so none may be kept across a call into the kernels.
  doubles = new Float64Array();
  words = new Int32Array();
  bytes = new Uint8Array();

  private constructor(kernels: Kernels) {
    this.kernels = kernels;
    this.top = aligned(kernels.heapStart());
  }

  static create(): SharedMemory | undefined {
    const redoRow: RowHandler = (step, row) => memory?.handler?.(step, row);
    const kernels = instantiateKernels<Kernels>(compileKernels(packed), { program: { redoRow } });
    const memory: SharedMemory | undefined = kernels && new SharedMemory(kernels);
    return memory;
  }

  /** Makes room up to an address, or returns false if the engine will not. */
  reserve(end: number): boolean {
    if (end <= this.bytes.length) return true;
    const { memory } = this.kernels;
    if (!growMemory(memory, end)) return false;
    this.doubles = new Float64Array(memory.buffer);
    this.words = new Int32Array(memory.buffer);
    this.bytes = new Uint8Array(memory.buffer);
    return true;
  }

  /** Runs `work` with the reserved memory from `top` to `end` as its own. */
  withFrame(end: number, handler: RowHandler, work: () => void): void {
    const outer = { top: this.top, handler: this.handler };
    this.top = end;
    this.handler = handler;
    try {
      work();
    } finally {
      this.top = outer.top;
      this.handler = outer.handler;
    }
  }
}

let shared: SharedMemory | "unavailable" | undefined;

/** Undefined where WebAssembly or its SIMD instructions are missing or forbidden. */
export function sharedMemory(): SharedMemory | undefined {
  shared ??= SharedMemory.create() ?? "unavailable";
  return shared === "unavailable" ? undefined : shared;
}
