// Chooses the kernels and owns the package's one WebAssembly memory.

import {
  compileKernels,
  createMemory,
  growMemory,
  instantiateKernels,
  MACHINE_EPSILON,
} from "@tightbound/interval/internal";
import type { Kernels } from "./contract.ts";
import { packed as fusedBinary } from "./fused.wasm.ts";
import { PlainKernels } from "./plain.ts";
import { packed as simdBinary } from "./simd.wasm.ts";

/** Room from `start` on, with arbitrary contents. It is valid until the next `reserve`. */
export interface Arena {
  readonly kernels: Kernels;
  readonly heap: Float64Array;
  readonly start: number;
}

export type Variant = "fused" | "simd" | "plain";

interface Exports extends Kernels {
  probeFusion(a: number, b: number, c: number): number;
}

interface Compiled {
  readonly variant: Variant;
  readonly module: WebAssembly.Module;
  readonly kernels: Kernels;
}

/** The doubles at the bottom of the memory that assembly/product.ts packs into. */
export const RESERVED = 163840;

let memory: WebAssembly.Memory | undefined;
let arena: Arena | undefined;
/** Null once WebAssembly has turned out to be missing or forbidden. */
let compiled: Compiled | null | undefined;

function instantiate(variant: Variant): Compiled | null {
  const module =
    variant === "plain" ? undefined : compileKernels(variant === "fused" ? fusedBinary : simdBinary);
  if (module) memory ??= createMemory(8 * RESERVED, "growable");
  const kernels = memory && instantiateKernels<Exports>(module, { env: { memory } });
  if (!module || !kernels) return null;
  // (1 + ε)(1 − ε) − 1 is −ε² when fused and 0 when not. Relaxed SIMD that does not fuse gains nothing.
  if (variant === "fused" && kernels.probeFusion(1 + MACHINE_EPSILON, 1 - MACHINE_EPSILON, -1) === 0)
    return null;
  return { variant, module, kernels };
}

/** The best kernels that this engine runs, or null if it runs no WebAssembly SIMD. */
export function compiledKernels(): Compiled | null {
  if (compiled === undefined) compiled = instantiate("fused") ?? instantiate("simd");
  return compiled;
}

/** Forces a variant, or with none goes back to the best. Returns the one now in use. */
export function selectVariant(variant?: Variant): Variant {
  compiled = variant && instantiate(variant);
  arena = undefined;
  return compiledKernels()?.variant ?? "plain";
}

function plainArena(size: number): Arena {
  const heap = new Float64Array(size);
  return { kernels: new PlainKernels(heap), heap, start: 0 };
}

/** WebAssembly cannot index more, and JavaScript passes indices as 32-bit integers. */
const LARGEST_HEAP = 536870912;

let reservations = 0;

/** A stamp that changes whenever the room in the memory is given out again. */
export function currentReservation(): number {
  return reservations;
}

/** Room for `size` doubles. What WebAssembly cannot hold goes to the plain kernels. */
export function reserve(size: number): Arena {
  reservations++;
  if (arena && arena.start + size <= arena.heap.length) return arena;
  const kernels = compiledKernels()?.kernels;
  if (!kernels || !memory || RESERVED + size >= LARGEST_HEAP) return plainArena(size);
  if (!growMemory(memory, 8 * (RESERVED + size))) return plainArena(size);
  arena = { kernels, heap: new Float64Array(memory.buffer), start: RESERVED };
  return arena;
}
