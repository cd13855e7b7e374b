// Instances of the WebAssembly kernels. Each has a memory of its own, which never grows and is collected with its arrays.

import { compileKernels, createMemory, instantiateKernels } from "@tightbound/interval/internal";
import { packed } from "./kernels.wasm.ts";

type Kernel = (...addressesAndCounts: number[]) => void;

/** The functions of assembly/index.ts. */
export interface Kernels {
  readonly byRows: Kernel;
  readonly byColumns: Kernel;
  readonly subtractProducts: Kernel;
}

const MOST_BYTES = 0x7fff0000;
/** A process can hold about 13,000 memories, and other code needs its share. */
const MOST_MEMORIES = 1024;

let collected: FinalizationRegistry<undefined> | undefined;
let memoryCount = 0;
/** Null once WebAssembly has turned out to be missing, forbidden or out of room. */
let compiled: WebAssembly.Module | null | undefined;

/** A zeroed memory with the kernels on it, if one can be had. */
export function instantiate(bytes: number): { buffer: ArrayBuffer; kernels: Kernels } | undefined {
  if (compiled === null || memoryCount >= MOST_MEMORIES || bytes > MOST_BYTES) return undefined;
  compiled ??= compileKernels(packed);
  const memory = compiled && createMemory(bytes, "fixed");
  const kernels = memory && instantiateKernels<Kernels>(compiled, { env: { memory } });
  if (!memory || !kernels) {
    compiled = null;
    return undefined;
  }
  collected ??= new FinalizationRegistry((): number => memoryCount--);
  collected.register(memory.buffer, undefined);
  memoryCount++;
  return { buffer: memory.buffer, kernels };
}
