import { availableParallelism } from "node:os";
import { requireInteger } from "@tightbound/interval/internal";
import { type DenseLike, type MatrixLike, toDense, toMatrix } from "../arrays/input.ts";
import { isIntervalKind, type Scalar } from "../elements/kinds.ts";
import { compiledKernels } from "../kernels/backend.ts";
import { matmulPlan } from "../kernels/matmul.ts";
import type { Product, RightForm } from "../kernels/operands.ts";
import type { Plane } from "../kernels/plane.ts";
import { multiply, TILE } from "../kernels/product.ts";
import type { Item, Row } from "../storage/lists.ts";
import { multiplyShared } from "./workers.ts";

/** How `matmulAsync` runs. */
export interface MatmulAsyncOptions {
  /** The most worker threads to use, from 1 to 256. Default: the number of processors. */
  threads?: number;
  /** Stops the work; the promise is rejected with the signal's reason. */
  signal?: AbortSignal;
}

const MAX_THREADS = 256;
/** Below this many multiplications, about half a millisecond of work, threads gain nothing. */
const SMALL_PRODUCT = 5e6;

async function multiplyOnThreads(a: Plane, b: Plane, threads: number, signal?: AbortSignal): Promise<Plane> {
  const kernels = compiledKernels();
  if (!kernels || a.data.length * b.columns < SMALL_PRODUCT) return multiply(a, b);
  const tiles = (side: number): number => Math.ceil(a.rows / side) * Math.ceil(b.columns / side);
  // Large tiles copy less, but each thread needs a few for the load to even out.
  let side = TILE;
  while (side > TILE / 4 && tiles(side) < 2 * threads) side /= 2;
  return multiplyShared(a, b, {
    side,
    threads: Math.min(threads, tiles(side)),
    kernels: kernels.module,
    signal,
  });
}

/**
 * `matmul` on worker threads. The factors are read before this returns, so they may be changed at once.
 * A small product, or any product where there is no WebAssembly, runs on the calling thread.
 */
export async function matmulAsync<
  A extends Scalar = Scalar,
  B extends Scalar = Scalar,
  F extends RightForm = RightForm,
  P extends Row = never,
  Q extends Item = never,
>(
  a: MatrixLike<A, P>,
  b: DenseLike<B, F, Q>,
  { threads = Math.min(availableParallelism(), MAX_THREADS), signal }: MatmulAsyncOptions = {},
): Promise<Product<A, B, F, P, Q>> {
  requireInteger("threads", threads, 1, MAX_THREADS);
  signal?.throwIfAborted();
  a = toMatrix("matmulAsync", a);
  b = toDense("matmulAsync", b);
  // Finishing an interval product reads the factors again.
  const isReadLater = isIntervalKind(a.kind) || isIntervalKind(b.kind);
  const plan = isReadLater
    ? matmulPlan("matmulAsync", a.clone(), b.clone())
    : matmulPlan("matmulAsync", a, b);
  const products = await Promise.all(plan.factors.map(([x, y]) => multiplyOnThreads(x, y, threads, signal)));
  return plan.finish(products) as never;
}
