// Feeds columns through the block interpreter, a chunk at a time.

import { interpreterRunner } from "../interpreter/batch.ts";
import { requireIntervalRules } from "../interpreter/intervals.ts";
import { Doubt, Op } from "../operations/opcodes.ts";
import type { BatchRunner } from "../tape/batch.ts";
import { deepestCall } from "../tape/deepest-call.ts";
import type { Tape } from "../tape/tape.ts";
import type { IntervalColumn } from "../types.ts";
import { Dataflow } from "./dataflow.ts";
import { Frame, type Layout } from "./frame.ts";
import { lowerForBoxes, lowerForOrdinaryBoxes, lowerForPoints } from "./lower.ts";
import { type SharedMemory, sharedMemory } from "./memory.ts";
import { pickRows, placeRows, sliceRows, takeMarkedRows } from "./picked-rows.ts";
import { redoBox, redoPoint } from "./rare-rows.ts";

/** Addresses must fit in signed words. */
const MAX_ADDRESS = 2147483647;

/** Fewer rows do not repay a second program, and a longer tape's two programs would take too much memory. */
const LEAST_ORDINARY_ROWS = 8;
const MOST_ORDINARY_INSTRUCTIONS = 20_000;
/** Trying does not pay once this share of the rows must be redone. The next rows then go straight to the other machine. */
const MOST_REDONE_SHARE = 0.1;
const UNTRIED_CHUNKS = 30;

type Work = "points" | `${"quick" | "tight"} ${"boxes" | "planes"}`;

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

function stageBoxes(
  memory: SharedMemory,
  frame: Frame,
  inputs: readonly IntervalColumn[],
  start: number,
  count: number,
): void {
  for (let k = 0; k < inputs.length; k++) {
    stage(memory, frame.input(k, 0), inputs[k].lo, start, count);
    stage(memory, frame.input(k, 1), inputs[k].hi, start, count);
  }
}

function deliverBoxes(
  memory: SharedMemory,
  frame: Frame,
  outputs: readonly IntervalColumn[],
  start: number,
  count: number,
): void {
  for (let k = 0; k < outputs.length; k++) {
    deliver(memory, frame.output(k, 0), outputs[k].lo, start, count);
    deliver(memory, frame.output(k, 1), outputs[k].hi, start, count);
  }
}

/** A user's function must be called once for each row, so no row of such a formula may be redone. */
function suitsPlanes(flow: Dataflow): boolean {
  const { instructionCount } = flow.tape;
  for (let instruction = 0; instruction < instructionCount; instruction++)
    if (flow.op(instruction) === Op.Call) return false;
  return instructionCount <= MOST_ORDINARY_INSTRUCTIONS;
}

class SimdRunner implements BatchRunner {
  private readonly memory: SharedMemory;
  private readonly flow: Dataflow;
  private readonly suitsPlanes: boolean;
  /** It only picks the machine, so no answer depends on it. */
  private untriedRows = 0;
  /** The last frame of each kind. It serves again unless the batch is nested at another depth. */
  private readonly frames: Partial<Record<Work, Frame>> = {};

  constructor(memory: SharedMemory, tape: Tape) {
    this.memory = memory;
    this.flow = new Dataflow(tape);
    this.suitsPlanes = suitsPlanes(this.flow);
  }

  evaluate(inputs: readonly Float64Array[], outputs: readonly Float64Array[], rows: number): void {
    const { memory } = this;
    const hasRun = this.inChunks("points", false, rows, (frame, start, count) => {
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
    requireIntervalRules(this.flow.tape);
    const tries = this.suitsPlanes && rows >= LEAST_ORDINARY_ROWS && rows > this.untriedRows;
    if (tries && this.encloseOrdinary(inputs, outputs, rows, doubts, tight)) return;
    this.untriedRows = Math.max(0, this.untriedRows - rows);
    this.encloseAny(inputs, outputs, rows, doubts, tight);
  }

  /** Both machines give the same bounds, so the choice between them never shows. */
  private encloseOrdinary(
    inputs: readonly IntervalColumn[],
    outputs: readonly IntervalColumn[],
    rows: number,
    doubts: readonly Uint8Array[] | undefined,
    tight: boolean,
  ): boolean {
    const { memory } = this;
    this.untriedRows = 0;
    return this.inChunks("planes", tight, rows, (frame, start, count) => {
      const end = start + count;
      if (this.untriedRows >= count) {
        this.untriedRows -= count;
        const ownDoubts = doubts?.map((column) => column.subarray(start, end));
        this.encloseAny(
          sliceRows(inputs, start, end),
          sliceRows(outputs, start, end),
          count,
          ownDoubts,
          tight,
        );
        return;
      }
      stageBoxes(memory, frame, inputs, start, count);
      const { firstStep, stepsEnd, firstSlot, blockRows } = frame;
      const marks = frame.outputDoubts(0);
      if (start === 0) memory.bytes.fill(0, marks, marks + count);
      const hasMarks = memory.kernels.encloseOrdinary(
        firstStep,
        stepsEnd,
        firstSlot,
        blockRows,
        count,
        marks,
        !!doubts,
      );
      deliverBoxes(memory, frame, outputs, start, count);
      for (const column of doubts ?? []) column.fill(Doubt.None, start, end);
      const left = hasMarks ? takeMarkedRows(memory.bytes.subarray(marks, marks + count), start) : [];
      if (left.length === 0) return;
      const ranges = pickRows(outputs, left);
      const ownDoubts = doubts?.map(() => new Uint8Array(left.length));
      this.encloseAny(pickRows(inputs, left), ranges, left.length, ownDoubts, tight);
      for (let k = 0; k < outputs.length; k++) {
        placeRows(ranges[k].lo, outputs[k].lo, left);
        placeRows(ranges[k].hi, outputs[k].hi, left);
        if (doubts && ownDoubts) placeRows(ownDoubts[k], doubts[k], left);
      }
      if (left.length > MOST_REDONE_SHARE * count) this.untriedRows = UNTRIED_CHUNKS * count;
    });
  }

  private encloseAny(
    inputs: readonly IntervalColumn[],
    outputs: readonly IntervalColumn[],
    rows: number,
    doubts: readonly Uint8Array[] | undefined,
    tight: boolean,
  ): void {
    const { memory } = this;
    const hasRun = this.inChunks("boxes", tight, rows, (frame, start, count) => {
      stageBoxes(memory, frame, inputs, start, count);
      const { firstStep, stepsEnd, firstSlot, blockRows } = frame;
      memory.kernels.enclose(firstStep, stepsEnd, firstSlot, blockRows, count, doubts ? frame.doubts : 0);
      deliverBoxes(memory, frame, outputs, start, count);
      for (const [k, column] of doubts?.entries() ?? [])
        column.set(memory.bytes.subarray(frame.outputDoubts(k), frame.outputDoubts(k) + count), start);
    });
    if (!hasRun) interpreterRunner(this.flow.tape).enclose(inputs, outputs, rows, doubts);
  }

  /** False, with nothing done, if there is no room for the frame. */
  private inChunks(
    layout: Layout,
    tight: boolean,
    rows: number,
    run: (frame: Frame, start: number, count: number) => void,
  ): boolean {
    const { memory } = this;
    const frame = this.frameAtTop(layout, tight);
    if (frame.end > MAX_ADDRESS || !memory.reserve(frame.end)) return false;
    const redo = layout === "points" ? redoPoint : redoBox;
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

  private frameAtTop(layout: Layout, tight: boolean): Frame {
    const work: Work = layout === "points" ? layout : `${tight ? "tight" : "quick"} ${layout}`;
    const last = this.frames[work];
    if (last?.start === this.memory.top) return last;
    const lower = { points: lowerForPoints, boxes: lowerForBoxes, planes: lowerForOrdinaryBoxes }[layout];
    this.frames[work] = new Frame(last?.program ?? lower(this.flow, tight), layout, this.memory.top);
    return this.frames[work];
  }
}

/** The WebAssembly back end for a tape, or undefined if the interpreter must run it. */
export function simdRunner(tape: Tape): BatchRunner | undefined {
  const memory = deepestCall(tape) > 0 ? undefined : sharedMemory();
  return memory && new SimdRunner(memory, tape);
}
