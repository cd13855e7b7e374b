// Loading of embedded kernels. WebAssembly may be missing, forbidden, without SIMD or out of room. Nothing here throws
// for that: the caller gets undefined or false, and runs plain JavaScript.

import { unpackKernel } from "./kernel-text.ts";

export const PAGE_BYTES = 65536;

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** Compiles the text that the build embeds, or in the command the file that a function reads. Each call compiles again. */
export function compileKernels(
  binary: string | (() => Uint8Array<ArrayBuffer>),
): WebAssembly.Module | undefined {
  return attempt(() => new WebAssembly.Module(typeof binary === "string" ? unpackKernel(binary) : binary()));
}

/** The exports of a new instance. */
export function instantiateKernels<Kernels>(
  module: WebAssembly.Module | undefined,
  imports: WebAssembly.Imports,
): Kernels | undefined {
  return module && attempt(() => new WebAssembly.Instance(module, imports).exports as Kernels);
}

/** A zeroed memory of at least this size. A fixed one never grows, so views of it stay valid. */
export function createMemory(bytes: number, growth: "growable" | "fixed"): WebAssembly.Memory | undefined {
  const initial = Math.ceil(bytes / PAGE_BYTES);
  return attempt(
    () => new WebAssembly.Memory(growth === "fixed" ? { initial, maximum: initial } : { initial }),
  );
}

/** Whether the memory now has at least this size. If it had to grow, earlier views of it are detached. */
export function growMemory(memory: WebAssembly.Memory, bytes: number): boolean {
  const missing = bytes - memory.buffer.byteLength;
  return missing <= 0 || attempt(() => memory.grow(Math.ceil(missing / PAGE_BYTES))) !== undefined;
}
