/// <reference types="node" />
// Batches in slices: on the calling thread, or on a pool if the first slices show that the rest will take long.

import { availableParallelism } from "node:os";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { PackedColumn } from "@tightbound/interval";
import { InvalidArgumentError } from "@tightbound/interval";
import {
  type OptionTable,
  requireBetween,
  requireInteger,
  unknownOptions,
} from "@tightbound/interval/internal";
import { readBatch, withWarnings } from "../formula/columns.ts";
import { compile, programOf } from "../formula/compile.ts";
import type {
  BatchInput,
  Bindings,
  FormulaInput,
  IntervalColumn,
  IntervalInput,
  MayWarn,
  PointInput,
} from "../types.ts";
import { formulaText } from "../writing/text.ts";
import { type FormulaText, planesOf, type Slice } from "./slice.ts";

/** How a batch runs. */
export interface AsyncBatchOptions {
  /** From 1 to 256. Default: the number of cores. */
  readonly threads?: number;
  /** Threads start only if one would need this many more milliseconds. Default: 500. */
  readonly shareAbove?: number;
  /** Stops the work; the promise is rejected with the signal's reason. */
  readonly signal?: AbortSignal;
  /** As for `compile`. */
  readonly variables?: readonly string[];
}

type Options = AsyncBatchOptions & { readonly tight?: boolean };

const OPTIONS: OptionTable<Options> = {
  threads: true,
  shareAbove: true,
  signal: true,
  variables: true,
  tight: true,
};

const MAX_THREADS = 256;
const FIRST_ROWS = 1024;
/** Slices double until they take this long, or hold this many numbers. */
const SLICE_MS = 10;
const MAX_SLICE_NUMBERS = 1_048_576;

/** Calls `work` on several lanes at once, each with a way to run slices on the pool. */
async function onPool(
  threads: number,
  formula: FormulaText,
  work: (run: (slice: Slice) => Promise<Float64Array[]>) => Promise<void>,
): Promise<void> {
  const [{ Piscina }, { url }] = await Promise.all([import("piscina"), import("./thread.ts")]);
  // A thread inherits Node's options, and with this one it could load no file.
  const execArgv = process.execArgv.some((option) => option.startsWith("--input-type")) ? [] : undefined;
  const pool = new Piscina({
    filename: url,
    name: "work",
    minThreads: threads,
    maxThreads: threads,
    execArgv,
  });
  const lanes = Array.from({ length: 2 * threads }, () => work((slice) => pool.run({ ...formula, slice })));
  await Promise.all(lanes).finally(() => pool.destroy());
}

async function runBatch(
  kind: Slice["kind"],
  input: FormulaInput,
  given: Bindings<BatchInput>,
  options: Options,
): Promise<Float64Array[]> {
  const {
    threads = Math.min(availableParallelism(), MAX_THREADS),
    shareAbove = 500,
    signal,
    tight,
  } = options;
  requireInteger("threads", threads, 1, MAX_THREADS);
  requireBetween("shareAbove", shareAbove, 0);
  const formula = compile(input, { variables: options.variables });
  const program = programOf(formula);
  if (program.shape.length > 0)
    throw new InvalidArgumentError(`expected one formula, got ${program.roots.length}`);
  // A thread gets the formula as text. One that calls a user's function has none, and stays here.
  const source = threads > 1 ? formulaText(formula) : undefined;
  const { inputs, rows } = readBatch(program, given, kind, undefined);
  const planes = Array.from({ length: kind === "points" ? 1 : 2 }, () => new Float64Array(rows));
  let size = FIRST_ROWS;
  let next = 0;

  const runNext = async (run: (slice: Slice) => Float64Array[] | Promise<Float64Array[]>): Promise<void> => {
    signal?.throwIfAborted();
    const [from, to] = [next, Math.min(next + size, rows)];
    next = to;
    // Copies, since a view would take its whole buffer to the thread.
    const columns = inputs.map(({ lo, hi }): IntervalInput => {
      if (lo.length < rows) return kind === "points" ? lo[0] : { lo: lo[0], hi: hi[0] };
      return lo === hi ? lo.slice(from, to) : { lo: lo.slice(from, to), hi: hi.slice(from, to) };
    });
    const parts = await run({ kind, tight, rows: to - from, columns });
    for (const [k, part] of parts.entries()) planes[k].set(part, from);
  };

  while (next < rows) {
    const start = performance.now();
    await runNext((slice) => planesOf(formula, slice));
    const elapsed = performance.now() - start;
    // The first slice also pays for compiling.
    const isSettled = next > FIRST_ROWS && (elapsed >= SLICE_MS || size * inputs.length >= MAX_SLICE_NUMBERS);
    if (!isSettled) size *= next > FIRST_ROWS ? 2 : 1;
    else if (source !== undefined && ((rows - next) / size) * elapsed > shareAbove) {
      await onPool(threads, { source, variables: formula.variables }, async (run) => {
        while (next < rows) await runNext(run);
      });
    } else await nextTurn();
  }
  return planes;
}

/** `evaluateMany` of one formula, on several threads. The columns must not change until it ends. */
export async function evaluateManyAsync(
  input: FormulaInput,
  columns: Bindings<PointInput | PackedColumn>,
  options: AsyncBatchOptions = {},
): Promise<Float64Array> {
  const [values] = await runBatch("points", input, columns, options);
  return values;
}

/** `encloseMany` of one formula, on several threads. The columns must not change until it ends. */
export async function encloseManyAsync(
  input: FormulaInput,
  columns: Bindings<BatchInput>,
  options: AsyncBatchOptions & { readonly tight?: boolean } = {},
): Promise<IntervalColumn & MayWarn> {
  const [lo, hi] = await runBatch("intervals", input, columns, options);
  return withWarnings({ lo, hi }, unknownOptions(options, OPTIONS));
}
