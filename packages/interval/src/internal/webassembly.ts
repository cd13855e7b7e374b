// Loading of embedded kernels. WebAssembly may be missing, forbidden, without SIMD or out of room. Nothing here throws
// for that: the caller gets undefined or false, and runs plain JavaScript.

export const PAGE_BYTES = 65536;

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/**
 * Kernels are embedded in hexadecimal, which gzip shrinks to a fifth less than base64, as equal bytes stay equal text.
 * Node's own decoder takes a hundredth of the time of a loop that the engine has not yet optimised.
 */
function decode(hex: string): Uint8Array<ArrayBuffer> {
  const { Buffer } = globalThis as {
    Buffer?: { from(text: string, encoding: string): Uint8Array<ArrayBuffer> };
  };
  if (Buffer !== undefined) return Buffer.from(hex, "hex");
  const bytes = new Uint8Array(hex.length / 2);
  // The low bits of "a" to "f" are 1 to 6, and only they have bit 6 set.
  const digit = (code: number): number => (code & 15) + 9 * (code >> 6);
  for (let at = 0; at < bytes.length; at++)
    bytes[at] = 16 * digit(hex.charCodeAt(2 * at)) + digit(hex.charCodeAt(2 * at + 1));
  return bytes;
}

/** Compiles the text that the build embeds, or in the command the file that a function reads. Each call compiles again. */
export function compileKernels(
  binary: string | (() => Uint8Array<ArrayBuffer>),
): WebAssembly.Module | undefined {
  return attempt(() => new WebAssembly.Module(typeof binary === "string" ? decode(binary) : binary()));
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
