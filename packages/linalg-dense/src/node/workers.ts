/// <reference types="node" />
// A pool of threads that multiply tiles. A worker is made from text and is sent the compiled kernels, so it
// needs no file of its own and survives any bundling; the pool libraries all load workers from files.

import { Worker } from "node:worker_threads";
import { PAGE_BYTES } from "@tightbound/interval/internal";
import { RESERVED } from "../kernels/backend.ts";
import { copyPlane, type Plane } from "../kernels/plane.ts";
import { multiplyTile, TILE, tileRoom } from "../kernels/product.ts";

/** The product c = a·b, on shared memory. Workers claim its tiles by counting `next` up, and count those that they finish in `done`. */
interface Job {
  readonly a: Plane;
  readonly b: Plane;
  readonly c: Plane;
  /** The side of a tile, at most `TILE`. */
  readonly side: number;
  readonly next: Int32Array;
  readonly done: Int32Array;
}

/** An idle worker holds some megabytes, so it goes after this many milliseconds. */
const IDLE_TIME = 10_000;

function workerSource(): string {
  const pages = Math.ceil((8 * (RESERVED + tileRoom(TILE, TILE, TILE))) / PAGE_BYTES);
  return `
    const { parentPort, workerData } = process.getBuiltinModule("node:worker_threads");
    const memory = new WebAssembly.Memory({ initial: ${pages} });
    const kernels = new WebAssembly.Instance(workerData, { env: { memory } }).exports;
    const arena = { kernels, heap: new Float64Array(memory.buffer), start: ${RESERVED} };
    const multiplyTile = ${multiplyTile};
    parentPort.on("message", ({ a, b, c, side, next, done }) => {
      const across = Math.ceil(c.columns / side);
      const count = across * Math.ceil(c.rows / side);
      for (let tile; (tile = Atomics.add(next, 0, 1)) < count; ) {
        multiplyTile(arena, a, b, c, Math.floor(tile / across) * side, (tile % across) * side, side);
        Atomics.add(done, 0, 1);
      }
      parentPort.postMessage(null);
    });`;
}

const pool: Thread[] = [];
/** Fresh shared memory is slow to touch, and is freed only when every worker has collected its garbage. */
const spareMemory: Float64Array[] = [];

/** One worker, which answers its jobs in order and keeps the process alive only while it has some. */
class Thread {
  readonly #worker: Worker;
  readonly #waiting: { resolve: () => void; reject: (error: unknown) => void }[] = [];
  #retirement: NodeJS.Timeout | undefined;

  constructor(kernels: WebAssembly.Module) {
    this.#worker = new Worker(workerSource(), { eval: true, workerData: kernels, execArgv: [] });
    this.#worker.on("message", () => this.#answer());
    this.#worker.on("error", (error) => this.#end(error));
    this.#worker.on("exit", (code) => this.#end(new Error(`the worker exited with code ${code}`)));
    this.#worker.unref();
  }

  run(job: Job): Promise<void> {
    return new Promise((resolve, reject) => {
      // Answers are matched to jobs by their order, so a job that could not be sent must leave no trace.
      this.#worker.postMessage(job);
      this.#waiting.push({ resolve, reject });
      clearTimeout(this.#retirement);
      this.#worker.ref();
    });
  }

  #answer(): void {
    this.#waiting.shift()?.resolve();
    if (this.#waiting.length > 0) return;
    this.#worker.unref();
    this.#retirement = setTimeout(() => {
      this.#end(undefined);
      void this.#worker.terminate();
    }, IDLE_TIME).unref();
  }

  #end(error: unknown): void {
    if (pool.includes(this)) pool.splice(pool.indexOf(this), 1);
    spareMemory.length = 0;
    for (const { reject } of this.#waiting.splice(0)) reject(error);
  }
}

function borrowMemory(length: number): Float64Array {
  const fitting = spareMemory.findIndex((memory) => memory.length >= length);
  if (fitting >= 0) return spareMemory.splice(fitting, 1)[0];
  spareMemory.length = 0;
  return new Float64Array(new SharedArrayBuffer(8 * length));
}

/** How a product is shared out. */
export interface Sharing {
  readonly side: number;
  readonly threads: number;
  readonly kernels: WebAssembly.Module;
  readonly signal: AbortSignal | undefined;
}

/** a·b on the workers. The factors are copied before the first wait. */
export async function multiplyShared(
  a: Plane,
  b: Plane,
  { side, threads, kernels, signal }: Sharing,
): Promise<Plane> {
  const [bAt, cAt] = [a.data.length, a.data.length + b.data.length];
  const end = cAt + a.rows * b.columns;
  const memory = borrowMemory(end);
  memory.set(a.data);
  memory.set(b.data, bAt);
  const job: Job = {
    a: { ...a, data: memory.subarray(0, bAt) },
    b: { ...b, data: memory.subarray(bAt, cAt) },
    c: { rows: a.rows, columns: b.columns, data: memory.subarray(cAt, end) },
    side,
    next: new Int32Array(new SharedArrayBuffer(4)),
    done: new Int32Array(new SharedArrayBuffer(4)),
  };
  // There are never more tiles than entries.
  const skipRemainingTiles = (): void => void Atomics.store(job.next, 0, job.c.data.length);
  signal?.addEventListener("abort", skipRemainingTiles);
  try {
    while (pool.length < threads) pool.push(new Thread(kernels));
    await Promise.all(pool.slice(0, threads).map((thread) => thread.run(job)));
  } finally {
    signal?.removeEventListener("abort", skipRemainingTiles);
  }
  try {
    signal?.throwIfAborted();
    // A tile that was skipped still holds part of an earlier product.
    if (Atomics.load(job.done, 0) < Math.ceil(a.rows / side) * Math.ceil(b.columns / side))
      throw new DOMException("matmulAsync: the product was stopped before its end", "AbortError");
    return copyPlane(job.c);
  } finally {
    spareMemory.push(memory);
  }
}
