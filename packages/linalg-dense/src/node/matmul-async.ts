import { availableParallelism } from "node:os";
import { requireInteger } from "@tightbound/interval/internal";
import type { Dense } from "../arrays/dense.ts";
import type { Matrix } from "../arrays/matrix.ts";
import { isDense, type Shaped, shaped } from "../arrays/results.ts";
import { isIntervalKind, type Promote, type Scalar } from "../elements/kinds.ts";
import { compiledKernels } from "../kernels/backend.ts";
import { matmulPlan } from "../kernels/matmul.ts";
import type { RightForm } from "../kernels/operands.ts";
import type { Plane } from "../kernels/plane.ts";
import { multiply, TILE } from "../kernels/product.ts";
import { copyOf } from "../storage/copy.ts";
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
export async function matmulAsync<A extends Scalar, B extends Scalar, F extends RightForm>(
  a: Matrix<A>,
  b: Dense<B, F>,
  { threads = Math.min(availableParallelism(), MAX_THREADS), signal }: MatmulAsyncOptions = {},
): Promise<Shaped<Promote<A | B>, F>> {
  requireInteger("threads", threads, 1, MAX_THREADS);
  signal?.throwIfAborted();
  // Finishing an interval product reads the factors again.
  const isReadLater = [a, b].some((factor) => isIntervalKind(factor?.kind));
  const [left, right] = [a, b].map(
    (factor): Dense =>
      isReadLater && isDense(factor) ? shaped(copyOf(factor), factor.form, "row-major") : factor,
  );
  const plan = matmulPlan("matmulAsync", left, right);
  const products = await Promise.all(plan.factors.map(([x, y]) => multiplyOnThreads(x, y, threads, signal)));
  return plan.finish(products) as Shaped<Promote<A | B>, F>;
}
