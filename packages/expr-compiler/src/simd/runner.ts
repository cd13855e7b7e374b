// Feeds columns through the block interpreter, a chunk at a time.

import { interpreterRunner } from "../interpreter/batch.ts";
import { requireIntervalRules } from "../interpreter/intervals.ts";
import type { BatchRunner } from "../tape/batch.ts";
import { deepestCall } from "../tape/deepest-call.ts";
import type { Tape } from "../tape/tape.ts";
import type { IntervalColumn } from "../types.ts";
import { Dataflow } from "./dataflow.ts";
import { Frame } from "./frame.ts";
import { lowerForBoxes, lowerForPoints } from "./lower.ts";
import { type SharedMemory, sharedMemory } from "./memory.ts";
import { redoBox, redoPoint } from "./rare-rows.ts";

/** Addresses must fit in signed words. */
const MAX_ADDRESS = 2147483647;

type Work = "points" | "boxes" | "tight boxes";

/** Copies rows from `start` on to an address. A value that all rows share stays in place after the first chunk. */
function stage(
  { doubles }: SharedMemory,
  address: number,
  column: Float64Array,
  start: number,
  count: number,
): void {
  if (column.length !== 1) doubles.set(column.subarray(start, start + count), address / 8);
  else if (start === 0) doubles.fill(column[0], address / 8, address / 8 + count);
}

function deliver(
  { doubles }: SharedMemory,
  address: number,
  column: Float64Array,
  start: number,
  count: number,
): void {
  column.set(doubles.subarray(address / 8, address / 8 + count), start);
}

class SimdRunner implements BatchRunner {
  private readonly memory: SharedMemory;
  private readonly flow: Dataflow;
  /** The last frame of each kind. It serves again unless the batch is nested at another depth. */
  private readonly frames: Partial<Record<Work, Frame>> = {};

  constructor(memory: SharedMemory, tape: Tape) {
    this.memory = memory;
    this.flow = new Dataflow(tape);
  }

  evaluate(inputs: readonly Float64Array[], outputs: readonly Float64Array[], rows: number): void {
    const { memory } = this;
    const hasRun = this.inChunks("points", rows, (frame, start, count) => {
      for (let k = 0; k < inputs.length; k++) stage(memory, frame.input(k, 0), inputs[k], start, count);
      memory.kernels.evaluate(frame.firstStep, frame.stepsEnd, frame.firstSlot, frame.blockRows, count);
      for (let k = 0; k < outputs.length; k++) deliver(memory, frame.output(k, 0), outputs[k], start, count);
    });
    if (!hasRun) interpreterRunner(this.flow.tape).evaluate(inputs, outputs, rows);
  }

  enclose(
    inputs: readonly IntervalColumn[],
    outputs: readonly IntervalColumn[],
    rows: number,
    doubts?: readonly Uint8Array[],
    tight = false,
  ): void {
    const { memory } = this;
    requireIntervalRules(this.flow.tape);
    const hasRun = this.inChunks(tight ? "tight boxes" : "boxes", rows, (frame, start, count) => {
      for (let k = 0; k < inputs.length; k++) {
        stage(memory, frame.input(k, 0), inputs[k].lo, start, count);
        stage(memory, frame.input(k, 1), inputs[k].hi, start, count);
      }
      memory.kernels.enclose(
        frame.firstStep,
        frame.stepsEnd,
        frame.firstSlot,
        frame.blockRows,
        count,
        doubts ? frame.doubts : 0,
      );
      for (let k = 0; k < outputs.length; k++) {
        deliver(memory, frame.output(k, 0), outputs[k].lo, start, count);
        deliver(memory, frame.output(k, 1), outputs[k].hi, start, count);
        doubts?.[k].set(memory.bytes.subarray(frame.outputDoubts(k), frame.outputDoubts(k) + count), start);
      }
    });
    if (!hasRun) interpreterRunner(this.flow.tape).enclose(inputs, outputs, rows, doubts);
  }

  /** False, with nothing done, if there is no room for the frame. */
  private inChunks(
    work: Work,
    rows: number,
    run: (frame: Frame, start: number, count: number) => void,
  ): boolean {
    const { memory } = this;
    const frame = this.frameAtTop(work);
    if (frame.end > MAX_ADDRESS || !memory.reserve(frame.end)) return false;
    const redo = work === "points" ? redoPoint : redoBox;
    frame.install(memory);
    memory.withFrame(
      frame.end,
      (step, row) => redo(memory, frame, step, row),
      () => {
        for (let start = 0; start < rows; start += frame.chunkRows)
          run(frame, start, Math.min(frame.chunkRows, rows - start));
      },
    );
    return true;
  }

  private frameAtTop(work: Work): Frame {
    const last = this.frames[work];
    if (last?.start === this.memory.top) return last;
    const program =
      last?.program ??
      (work === "points" ? lowerForPoints(this.flow) : lowerForBoxes(this.flow, work === "tight boxes"));
    this.frames[work] = new Frame(program, work === "points" ? 1 : 2, this.memory.top);
    return this.frames[work];
  }
}

/** The WebAssembly back end for a tape, or undefined if the interpreter must run it. */
export function simdRunner(tape: Tape): BatchRunner | undefined {
  const memory = deepestCall(tape) > 0 ? undefined : sharedMemory();
  return memory && new SimdRunner(memory, tape);
}
