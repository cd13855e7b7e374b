// Where a program's parts lie in memory: constants, slots, doubts, steps, and then the staged columns.

import { aligned, type SharedMemory } from "./memory.ts";
import { Extra, Field, type Program, STEP_WORDS } from "./program.ts";

const VECTOR_BYTES = 16;
/** Slots are multiples of this, since the unrolled loops work in such groups. */
const GROUP_BYTES = 128;
const MAX_SLOT_BYTES = 4096;
/** Slots shrink to fit the first cache level, but not so far that dispatch takes over, until they miss the second. */
const FIRST_CACHE_BYTES = 32768;
const SECOND_CACHE_BYTES = 1 << 20;
const MIN_EFFICIENT_SLOT_BYTES = 1024;
/** Columns are copied in and out in chunks of about this size in all. */
const STAGING_BYTES = 1 << 17;

function slotBytesFor(slotCount: number): number {
  const fitting = (cache: number): number => GROUP_BYTES * Math.floor(cache / GROUP_BYTES / slotCount);
  const wanted = Math.min(MAX_SLOT_BYTES, Math.max(MIN_EFFICIENT_SLOT_BYTES, fitting(FIRST_CACHE_BYTES)));
  return Math.max(GROUP_BYTES, Math.min(wanted, fitting(SECOND_CACHE_BYTES)));
}

/** What a vector holds: two points, one box as (−lo, hi), or the same bound of two boxes. */
export type Layout = "points" | "boxes" | "planes";

/** Addresses are in bytes. */
export class Frame {
  readonly program: Program;
  /** The doubles in a value: 1 for points and 2 for intervals. */
  readonly width: 1 | 2;
  readonly start: number;
  readonly firstSlot: number;
  readonly firstStep: number;
  readonly stepsEnd: number;
  readonly end: number;
  /** The doubt of the vector at an address is the byte at `doubts` + address / 16. */
  readonly doubts: number;
  readonly blockRows: number;
  readonly chunkRows: number;
  private readonly layout: Layout;
  private readonly constantBytes: number;
  private readonly slotBytes: number;
  private readonly staging: number;
  private image: { constants: Float64Array; steps: Int32Array } | undefined;

  constructor(program: Program, layout: Layout, start: number) {
    const { tape, constants } = program.flow;
    this.program = program;
    const width = layout === "points" ? 1 : 2;
    this.width = width;
    this.layout = layout;
    this.constantBytes = layout === "planes" ? 2 * VECTOR_BYTES : VECTOR_BYTES;
    this.start = start;
    this.slotBytes = slotBytesFor(program.slotCount);
    this.blockRows = this.slotBytes / (8 * width);
    const planes = width * (tape.variableCount + tape.outputs.length);
    this.chunkRows = this.blockRows * Math.max(1, Math.floor(STAGING_BYTES / (8 * planes * this.blockRows)));

    this.firstSlot = aligned(start + this.constantBytes * constants.lo.length);
    const slotsEnd = this.address(program.slotCount);
    this.doubts = slotsEnd - start / VECTOR_BYTES;
    this.firstStep = aligned(this.doubts + slotsEnd / VECTOR_BYTES);
    this.stepsEnd = this.firstStep + 4 * program.words.length;
    this.staging = aligned(this.stepsEnd);
    this.end = aligned(this.outputDoubts(tape.outputs.length));
  }

  /** Of a slot or constant. */
  address(operand: number): number {
    return operand < 0
      ? this.start + this.constantBytes * ~operand
      : this.firstSlot + this.slotBytes * operand;
  }

  /** Plane 0 holds points or lower bounds, and plane 1 upper bounds. */
  input(variable: number, plane: number): number {
    return this.staging + 8 * this.chunkRows * (this.width * variable + plane);
  }

  output(index: number, plane: number): number {
    return this.input(this.program.flow.tape.variableCount + index, plane);
  }

  outputDoubts(index: number): number {
    return this.output(this.program.flow.outputs.length, 0) + this.chunkRows * index;
  }

  /** Copies the constants and steps into memory, and clears the constants' doubts. */
  install(memory: SharedMemory): void {
    this.image ??= { constants: this.constantVectors(), steps: this.placedSteps() };
    memory.doubles.set(this.image.constants, this.start / 8);
    memory.words.set(this.image.steps, this.firstStep / 4);
    memory.bytes.fill(
      0,
      this.doubts + this.start / VECTOR_BYTES,
      this.doubts + this.firstSlot / VECTOR_BYTES,
    );
  }

  private constantVectors(): Float64Array {
    const { nearest, lo, hi } = this.program.flow.constants;
    const lanes = this.constantBytes / 8;
    const vectors = new Float64Array(lanes * lo.length);
    for (let k = 0; k < lo.length; k++) {
      for (let lane = 0; lane < lanes; lane++)
        vectors[lanes * k + lane] = this.layout === "points" ? nearest[k] : 2 * lane < lanes ? -lo[k] : hi[k];
    }
    return vectors;
  }

  /** The steps with addresses for operands. `Load` gets its planes, and `Store` its planes and doubts. */
  private placedSteps(): Int32Array {
    const steps = this.program.words.toArray();
    for (let at = 0; at < steps.length; at += STEP_WORDS) {
      for (let k = at + Field.Target; k < at + Field.Instruction; k++) steps[k] = this.address(steps[k]);
      const column = steps[at + Field.Instruction];
      if (steps[at + Field.Op] === Extra.Load) {
        steps.set([this.input(column, 0), this.input(column, 1)], at + Field.Operands);
      } else if (steps[at + Field.Op] === Extra.Store) {
        steps.set(
          [this.output(column, 0), this.output(column, 1), this.outputDoubts(column)],
          at + Field.Operands + 1,
        );
      }
    }
    return steps;
  }
}
