// Chooses the kernels and owns the package's one WebAssembly memory.

import type { Kernels } from "./contract.ts";
import { base64 as fusedBinary } from "./fused.wasm.ts";
import { PlainKernels } from "./plain.ts";
import { base64 as simdBinary } from "./simd.wasm.ts";

/** Room from `start` on, with arbitrary contents. It is valid until the next `reserve`. */
export interface Arena {
  readonly kernels: Kernels;
  readonly heap: Float64Array;
  readonly start: number;
}

export type Variant = "fused" | "simd" | "plain";

interface Compiled {
  readonly variant: Variant;
  readonly module: WebAssembly.Module;
  readonly kernels: Kernels;
}

/** The doubles at the bottom of the memory that assembly/product.ts packs into. */
export const RESERVED = 163840;
export const DOUBLES_PER_PAGE = 8192;

let memory: WebAssembly.Memory | undefined;
let arena: Arena | undefined;
/** Null once WebAssembly has turned out to be missing or forbidden. */
let compiled: Compiled | null | undefined;

function instantiate(variant: Variant): Compiled | null {
  if (variant === "plain") return null;
  try {
    const text = atob(variant === "fused" ? fusedBinary : simdBinary);
    const module = new WebAssembly.Module(Uint8Array.from(text, (character) => character.charCodeAt(0)));
    memory ??= new WebAssembly.Memory({ initial: RESERVED / DOUBLES_PER_PAGE });
    const { exports } = new WebAssembly.Instance(module, { env: { memory } });
    // (1 + ε)(1 − ε) − 1 is −ε² when fused and 0 when not. Relaxed SIMD that does not fuse gains nothing.
    const probe = exports.probeFusion as (a: number, b: number, c: number) => number;
    if (variant === "fused" && probe(1 + Number.EPSILON, 1 - Number.EPSILON, -1) === 0) return null;
    return { variant, module, kernels: exports as unknown as Kernels };
  } catch {
    return null;
  }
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

/** Room for `size` doubles. What WebAssembly cannot hold goes to the plain kernels. */
export function reserve(size: number): Arena {
  if (arena && arena.start + size <= arena.heap.length) return arena;
  const kernels = compiledKernels()?.kernels;
  if (!kernels || !memory || RESERVED + size >= LARGEST_HEAP) return plainArena(size);
  const missing = RESERVED + size - memory.buffer.byteLength / 8;
  try {
    if (missing > 0) memory.grow(Math.ceil(missing / DOUBLES_PER_PAGE));
  } catch {
    return plainArena(size);
  }
  arena = { kernels, heap: new Float64Array(memory.buffer), start: RESERVED };
  return arena;
}
