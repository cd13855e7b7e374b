// A tape laid out for sweeps in both directions: every value keeps a slot of its own, since the backward sweep
// needs them all. The image is one block of memory without absolute addresses, which both machines run.

import { LimitError } from "@tightbound/interval";
import { spend } from "@tightbound/interval/internal";
import { NODE_COST } from "../graph/graph.ts";
import { Op } from "../operations/opcodes.ts";
import { Dataflow } from "../simd/dataflow.ts";
import { tightValues } from "../simd/tightness.ts";
import { INSTRUCTION_WORDS, type Tape } from "../tape/tape.ts";

/** The size of a slot and of a step. assembly/narrowing/image.ts repeats the layout. */
export const RECORD_BYTES = 32;

/** A slot starts with an interval as the two doubles (−lo, hi), NaN if empty. These words follow. */
export const SlotWord = {
  Doubt: 4,
  /** Not 0 if the value is certain to be used, and the backward sweep has something to learn from it. */
  Pending: 5,
} as const;

/**
 * The words of a step. Target and operands are byte offsets of slots; a skip's target is that of a step.
 *
 * A skip always lands on a skip or a `Select`. In those, the forward sweep notes as `Previous` the step that it
 * came from, so that the backward sweep can retrace its path.
 */
export const StepWord = {
  Op: 0,
  Flags: 1,
  Target: 2,
  A: 3,
  B: 4,
  C: 5,
  Instruction: 6,
  Previous: 7,
} as const;

/**
 * `FixedA` and `FixedB` mark constants, which are never narrowed. `Shared` values outlive a sweep.
 * `Branches` marks a skip or a `Select`.
 */
export const Flag = { Tight: 1, FixedA: 2, FixedB: 4, Shared: 8, Branches: 16 } as const;

/** 256 MB of steps. */
const MAX_STEPS = 8_000_000;

/** The steps between two byte offsets. */
export interface Sweep {
  readonly start: number;
  readonly end: number;
  /** Those of the image's `shared` slots that it computes. */
  readonly shared: readonly number[];
}

export interface Image {
  readonly flow: Dataflow;
  /** The slots, with the variables first, and then the steps. */
  readonly buffer: ArrayBuffer;
  readonly sweeps: readonly Sweep[];
  /** The variables of each sweep. */
  readonly axes: readonly (readonly number[])[];
  /** The slot of each output. */
  readonly outputs: Int32Array;
  /** The slots of the values that several sweeps compute, where one may learn from another. */
  readonly shared: Int32Array;
}

/** The byte offset of a value's slot. */
export function slotOf({ tape }: Dataflow, value: number): number {
  return RECORD_BYTES * (value >= 0 ? value : tape.variableCount + tape.instructionCount + ~value);
}

function isSkip(op: number): boolean {
  return op === Op.SkipIfFalse || op === Op.SkipIfTrue;
}

/** Finds what some outputs need, in time proportional to that part. */
class Slicer {
  /** By skip: its `Select`. */
  readonly selects = new Map<number, number>();
  private readonly skips = new Map<number, number[]>();
  private readonly flow: Dataflow;
  private readonly visits: Int32Array;
  private visit = 0;

  constructor(flow: Dataflow) {
    const { nodes, instructionCount, variableCount } = flow.tape;
    this.flow = flow;
    this.visits = new Int32Array(variableCount + instructionCount);
    // A skip is listed under the node of its `Select`, which comes later.
    const skipsByNode = new Map<number, number[]>();
    for (let instruction = 0; instruction < instructionCount; instruction++) {
      const op = flow.op(instruction);
      if (op !== Op.Select && !isSkip(op)) continue;
      const skips = skipsByNode.get(nodes[instruction]) ?? [];
      if (op === Op.Select) {
        this.skips.set(instruction, skips);
        for (const skip of skips) this.selects.set(skip, instruction);
      } else skipsByNode.set(nodes[instruction], [...skips, instruction]);
    }
  }

  get hasChoices(): boolean {
    return this.skips.size > 0;
  }

  slice(outputs: Iterable<number>): { instructions: Int32Array; axes: number[] } {
    const { flow, visits } = this;
    const { variableCount } = flow.tape;
    const [instructions, axes, open]: number[][] = [[], [], [...outputs]];
    this.visit++;
    for (let value = open.pop(); value !== undefined; value = open.pop()) {
      if (value < 0 || visits[value] === this.visit) continue;
      visits[value] = this.visit;
      const instruction = value - variableCount;
      if (instruction < 0) axes.push(value);
      else {
        instructions.push(instruction, ...(this.skips.get(instruction) ?? []));
        for (let k = 0; k < flow.operandCount(instruction); k++) open.push(flow.operand(instruction, k));
      }
    }
    return { instructions: Int32Array.from(instructions).sort(), axes: axes.sort((a, b) => a - b) };
  }
}

/** How many of the ascending numbers are at most `limit`. */
function countUpTo(ascending: Int32Array, limit: number): number {
  let [low, high] = [0, ascending.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Lays out one sweep for all outputs together, or one for each. */
export function writeImage(tape: Tape, grouping: "together" | "apart"): Image {
  const flow = new Dataflow(tape);
  const slicer = new Slicer(flow);
  const groups = grouping === "together" ? [flow.outputs] : Array.from(flow.outputs, (output) => [output]);
  const sweepCounts = new Int32Array(tape.instructionCount);
  let stepCount = 0;
  const slices = groups.map((outputs) => {
    const slice = slicer.slice(outputs);
    stepCount += slice.instructions.length;
    spend(NODE_COST * slice.instructions.length);
    if (stepCount > MAX_STEPS)
      throw new LimitError(`formulas to be narrowed may have at most ${MAX_STEPS} operations in all`);
    // A value inside a branch may go unused, and then nothing that one sweep knows of it binds another.
    if (!slicer.hasChoices) for (const instruction of slice.instructions) sweepCounts[instruction]++;
    return slice;
  });

  const { lo, hi } = flow.constants;
  let at = slotOf(flow, ~lo.length);
  const buffer = new ArrayBuffer(at + RECORD_BYTES * stepCount);
  const [doubles, words] = [new Float64Array(buffer), new Int32Array(buffer)];
  for (let k = 0; k < lo.length; k++) doubles.set([-lo[k], hi[k]], slotOf(flow, ~k) / 8);

  const isTight = tightValues(flow);
  const sweeps = slices.map(({ instructions }): Sweep => {
    const start = at;
    const shared: number[] = [];
    for (const instruction of instructions) {
      spend(NODE_COST);
      const op = flow.op(instruction);
      const value = tape.variableCount + instruction;
      const reader = slicer.selects.get(instruction) ?? instruction;
      const [a, b, c] = [0, 1, 2].map((k) => (op === Op.Call ? 0 : flow.operand(reader, k)));
      const lastSkipped = instruction + tape.code[instruction * INSTRUCTION_WORDS + 3];
      const target = isSkip(op)
        ? start + RECORD_BYTES * countUpTo(instructions, lastSkipped)
        : slotOf(flow, value);
      const flags =
        (isTight[value] ? Flag.Tight : 0) |
        (a < 0 ? Flag.FixedA : 0) |
        (b < 0 ? Flag.FixedB : 0) |
        (sweepCounts[instruction] > 1 ? Flag.Shared : 0) |
        (isSkip(op) || op === Op.Select ? Flag.Branches : 0);
      words.set([op, flags, target, slotOf(flow, a), slotOf(flow, b), slotOf(flow, c), instruction], at / 4);
      if (flags & Flag.Shared) shared.push(target);
      at += RECORD_BYTES;
    }
    return { start, end: at, shared };
  });

  const shared: number[] = [];
  for (const [instruction, count] of sweepCounts.entries())
    if (count > 1) shared.push(slotOf(flow, tape.variableCount + instruction));
  return {
    flow,
    buffer,
    sweeps,
    axes: slices.map(({ axes }) => axes),
    outputs: flow.outputs.map((value) => slotOf(flow, value)),
    shared: Int32Array.from(shared),
  };
}
