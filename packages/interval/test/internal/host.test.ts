import { deepStrictEqual } from "node:assert";
import { inspect } from "node:util";
import { afterEach, describe, expect, it, vi } from "vitest";
import * as F from "../../src/internal/index.ts";
import { packKernel, unpackKernel } from "../../src/internal/kernel-text.ts";

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

describe("Deadline", () => {
  it("follows the clock, and puts an abort first", () => {
    const clock = vi.spyOn(performance, "now").mockReturnValue(1000);
    const controller = new AbortController();
    const deadline = new F.Deadline({ timeout: 50, signal: controller.signal });
    const state = () => [deadline.elapsed(), deadline.remaining(), deadline.interruption()];
    expect(new F.Deadline({ timeout: 0 }).isOverdue()).toBe(true);
    clock.mockReturnValue(1049);
    expect(state()).toEqual([49, 1, undefined]);
    clock.mockReturnValue(1060);
    expect(state()).toEqual([60, 0, "timeout"]);
    controller.abort();
    expect(deadline.interruption()).toBe("aborted");
    expect([new F.Deadline().remaining(), new F.Deadline().interruption()]).toEqual([Infinity, undefined]);
  });

  it("refuses bad limits by name", () => {
    expect(() => new F.Deadline({ timeout: NaN })).toThrow(/^timeout must be/);
    for (const name of ["timeout", "signal", "onProgress"])
      expect(() => F.requireLimits({ [name]: -1 })).toThrow(`${name} must be`);
  });
});

describe("the WebAssembly loader", () => {
  /** (module (import "e" "m" (memory 1)) (export "m" (memory 0))) */
  const binary = packKernel(Buffer.from("0061736d010000000208010165016d020001070501016d0200", "hex"));

  it("unpacks every byte that was packed, from printable text", () => {
    const bytes = Uint8Array.from({ length: 5000 }, (_, at) => (at < 256 ? at : (at * at) % 251));
    expect(packKernel(bytes)).toMatch(/^[#-~]+$/);
    expect(unpackKernel(packKernel(bytes))).toEqual(bytes);
  });

  it("decodes without Node's Buffer", () => {
    vi.stubGlobal("Buffer", undefined);
    const module = F.compileKernels(binary);
    vi.unstubAllGlobals();
    expect(WebAssembly.Module.exports(module)).toEqual([{ name: "m", kind: "memory" }]);
  });

  it("links a module to a memory, which grows only if it may", () => {
    const memory = F.createMemory(1, "growable");
    expect(F.instantiateKernels(F.compileKernels(binary), { e: { m: memory } }).m).toBe(memory);
    const { buffer } = memory;
    expect([F.growMemory(memory, F.PAGE_BYTES), memory.buffer === buffer]).toEqual([true, true]);
    expect([F.growMemory(memory, F.PAGE_BYTES + 1), memory.buffer.byteLength]).toEqual([
      true,
      2 * F.PAGE_BYTES,
    ]);
    expect(F.growMemory(F.createMemory(1, "fixed"), F.PAGE_BYTES + 1)).toBe(false);
  });

  it("gives nothing where the engine refuses", () => {
    expect(F.instantiateKernels(F.compileKernels(binary), {})).toBeUndefined();
    expect(F.instantiateKernels(F.compileKernels("abcd"), {})).toBeUndefined();
    vi.stubGlobal("WebAssembly", undefined);
    expect([F.compileKernels(binary), F.createMemory(1, "fixed")]).toEqual([undefined, undefined]);
  });
});

it("printAs changes how a record prints, and nothing else", () => {
  const record = F.printAs({ n: 1 }, ({ n }) => `n is ${n}`);
  expect(inspect([record])).toBe("[ n is 1 ]");
  deepStrictEqual([record, structuredClone(record)], [{ n: 1 }, { n: 1 }]);
});
