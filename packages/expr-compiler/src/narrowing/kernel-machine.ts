// The same machine in WebAssembly. All images share one memory, which is a cache: when it is full it starts
// afresh, and an image is copied in again at its next use. So nothing needs freeing.

import { compileKernels, growMemory, instantiateKernels } from "@tightbound/interval/internal";
import type { Image } from "./image.ts";
import { packed } from "./kernels.wasm.ts";
import { ScalarMachine } from "./scalar-machine.ts";

interface Kernels {
  readonly memory: WebAssembly.Memory;
  heapStart(): number;
  forward(base: number, start: number, end: number, recalls: number): void;
  revise(
    base: number,
    start: number,
    end: number,
    output: number,
    lo: number,
    hi: number,
    recalls: number,
  ): number;
}

const CACHE_LINE = 64;
/** The memory has room for this many images of the largest size, so that they seldom evict each other. */
const IMAGES_HELD = 4;
const LEAST_CAPACITY = 4 << 20;

class ImageCache {
  readonly kernels: Kernels;
  /** Counts the times that the cache has started afresh. */
  generation = 0;
  /** The machine that the kernels call back. */
  running: ScalarMachine | undefined;
  private top = Infinity;

  private constructor(kernels: Kernels) {
    this.kernels = kernels;
  }

  static create(): ImageCache | undefined {
    const image = {
      forwardStep: (step: number): void => created?.running?.forwardStep(step),
      backwardStep: (step: number): boolean => created?.running?.backwardStep(step) === true,
    };
    const kernels = instantiateKernels<Kernels>(compileKernels(packed), { image });
    const created: ImageCache | undefined = kernels && new ImageCache(kernels);
    return created;
  }

  /** Makes sure that an image of this size will fit. False if the engine will not give the memory. */
  reserve(bytes: number): boolean {
    const { memory } = this.kernels;
    const wanted = this.kernels.heapStart() + Math.max(LEAST_CAPACITY, IMAGES_HELD * (bytes + CACHE_LINE));
    if (wanted <= memory.buffer.byteLength) return true;
    if (!growMemory(memory, wanted)) return false;
    this.clear();
    return true;
  }

  /** Copies an image in, and returns its address. */
  admit(buffer: ArrayBuffer): number {
    const memory = this.kernels.memory.buffer;
    if (this.top + CACHE_LINE + buffer.byteLength > memory.byteLength) this.clear();
    const base = Math.ceil(this.top / CACHE_LINE) * CACHE_LINE;
    new Uint8Array(memory).set(new Uint8Array(buffer), base);
    this.top = base + buffer.byteLength;
    return base;
  }

  private clear(): void {
    this.generation++;
    this.top = this.kernels.heapStart();
  }
}

class KernelMachine extends ScalarMachine {
  private readonly cache: ImageCache;
  private readonly kernels: Kernels;
  private generation = -1;
  private base = 0;

  constructor(image: Image, cache: ImageCache) {
    super(image);
    this.cache = cache;
    this.kernels = cache.kernels;
  }

  override ready(): void {
    const { cache } = this;
    cache.running = this;
    if (this.generation === cache.generation) return;
    const { buffer } = this.image;
    this.base = cache.admit(buffer);
    this.generation = cache.generation;
    this.doubles = new Float64Array(this.kernels.memory.buffer, this.base, buffer.byteLength / 8);
    this.words = new Int32Array(this.kernels.memory.buffer, this.base, buffer.byteLength / 4);
  }

  override forward(start: number, end: number, recalls: boolean): void {
    this.kernels.forward(this.base, start, end, recalls ? 1 : 0);
  }

  override revise(
    start: number,
    end: number,
    output: number,
    lo: number,
    hi: number,
    recalls: boolean,
  ): boolean {
    return this.kernels.revise(this.base, start, end, output, lo, hi, recalls ? 1 : 0) !== 0;
  }
}

let cache: ImageCache | "unavailable" | undefined;

/** The fastest machine that can run the image. A user's function could use the cache meanwhile, so it cannot. */
export function machineFor(image: Image): ScalarMachine {
  if (image.flow.tape.functions.length > 0) return new ScalarMachine(image);
  cache ??= ImageCache.create() ?? "unavailable";
  return cache !== "unavailable" && cache.reserve(image.buffer.byteLength)
    ? new KernelMachine(image, cache)
    : new ScalarMachine(image);
}
