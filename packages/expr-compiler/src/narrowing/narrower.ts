import { spend } from "@tightbound/interval/internal";
import { programOf } from "../formula/compile.ts";
import { requireIntervalRules } from "../interpreter/intervals.ts";
import type { Tape } from "../tape/tape.ts";
import type { FormulaInput, Source } from "../types.ts";
import { type Image, RECORD_BYTES, SlotWord, writeImage } from "./image.ts";
import { machineFor } from "./kernel-machine.ts";
import type { ScalarMachine } from "./scalar-machine.ts";
import type { BoxDoubt, Narrower } from "./types.ts";

/** The doubles from one slot to the next. */
const STRIDE = RECORD_BYTES / 8;

/** A side that creeps towards a limit, or along a half-line, could keep a round going almost for ever. */
const MAX_REVISIONS_PER_OUTPUT = 100;

/** What a step of a sweep takes, in operations. Revisions are counted in batches, whose size is a power of two. */
const STEP_COST = 10;
const REVISIONS_PER_COUNT = 64;
/** Starting a sweep costs about as much as this many operations. */
const WORK_PER_REVISION = 4;

/** Prepares a formula for enclosing and narrowing single boxes. */
export function createNarrower(formula: FormulaInput<Source>): Narrower {
  const { tape } = programOf(formula);
  const create = (): Narrower => new TapeNarrower(tape, machineFor);
  return tape.functions.length > 0 ? reentrant(create) : create();
}

/** A user's function may call the narrower that called it. So each call takes one that no other call is using. */
function reentrant(create: () => Narrower): Narrower {
  const idle = [create()];
  const use = <T>(call: (narrower: Narrower) => T): T => {
    const narrower = idle.pop() ?? create();
    try {
      return call(narrower);
    } finally {
      idle.push(narrower);
    }
  };
  const { variableCount, outputCount, operationCount } = idle[0];
  return {
    variableCount,
    outputCount,
    operationCount,
    get work() {
      return idle[0]?.work;
    },
    axesOf: (output) => use((narrower) => narrower.axesOf(output)),
    enclose: (...args) => use((narrower) => narrower.enclose(...args)),
    encloseOne: (...args) => use((narrower) => narrower.encloseOne(...args)),
    narrow: (...args) => use((narrower) => narrower.narrow(...args)),
    propagate: (...args) => use((narrower) => narrower.propagate(...args)),
  };
}

/** Runs one call at a time. Each call sets all the state that it reads, so an exception leaves none behind. */
export class TapeNarrower implements Narrower {
  readonly variableCount: number;
  readonly outputCount: number;
  readonly operationCount: number;
  work = 0;
  readonly #tape: Tape;
  readonly #createMachine: (image: Image) => ScalarMachine;
  // Each is set up when it is first needed.
  #together: ScalarMachine | undefined;
  #apart: ScalarMachine | undefined;
  /** By variable: the outputs that mention it. */
  #users: number[][] = [];
  /** By output: the work of a revision. */
  #costs = new Float64Array(0);
  /** A ring of the outputs that wait for revision. */
  readonly #queue: Int32Array;
  /** Counts the calls of `propagate`. A mark is the round that made it, so none holds in a later one. */
  #round = 0;
  /** By output. */
  readonly #queuedIn: Float64Array;
  readonly #preparedIn: Float64Array;
  /** By slot. */
  #setIn = new Float64Array(0);
  /** By variable: its width when its outputs were last queued. */
  readonly #widths: Float64Array;

  constructor(tape: Tape, createMachine: (image: Image) => ScalarMachine) {
    requireIntervalRules(tape);
    this.variableCount = tape.variableCount;
    this.outputCount = tape.outputs.length;
    this.operationCount = tape.instructionCount;
    this.#tape = tape;
    this.#createMachine = createMachine;
    this.#queue = new Int32Array(this.outputCount);
    this.#queuedIn = new Float64Array(this.outputCount);
    this.#preparedIn = new Float64Array(this.outputCount);
    this.#widths = new Float64Array(this.variableCount);
  }

  axesOf(output: number): readonly number[] {
    return this.#machineApart().image.axes[output];
  }

  enclose(box: Float64Array, ranges: Float64Array, doubts?: Uint8Array): BoxDoubt {
    this.#together ??= this.#createMachine(writeImage(this.#tape, "together"));
    const machine = this.#together;
    spend(STEP_COST * this.operationCount);
    const { sweeps, axes, outputs } = machine.image;
    load(machine, axes[0], box);
    machine.forward(sweeps[0].start, sweeps[0].end, false);
    let combined = 0;
    for (let output = 0; output < outputs.length; output++) {
      const doubt = readOutput(machine, outputs[output], ranges, 2 * output);
      if (doubts !== undefined) doubts[output] = doubt;
      combined |= doubt;
    }
    return combined;
  }

  encloseOne(output: number, box: Float64Array, range: Float64Array): BoxDoubt {
    const machine = this.#machineApart();
    const { sweeps, axes, outputs } = machine.image;
    load(machine, axes[output], box);
    machine.forward(sweeps[output].start, sweeps[output].end, false);
    return readOutput(machine, outputs[output], range, 0);
  }

  narrow(output: number, box: Float64Array, lo: number, hi: number): boolean {
    const machine = this.#machineApart();
    const axes = machine.image.axes[output];
    load(machine, axes, box);
    if (!revise(machine, output, lo, hi, false)) return false;
    const { doubles } = machine;
    for (let k = 0; k < axes.length; k++) store(doubles, axes[k], box);
    return true;
  }

  propagate(
    box: Float64Array,
    ranges: Float64Array,
    ratio = 0.1,
    changedAxis = -1,
    reached?: number[],
  ): boolean {
    const machine = this.#machineApart();
    machine.ready();
    const { doubles, image } = machine;
    const { variableCount, outputCount } = this;
    const queue = this.#queue;
    const queuedIn = this.#queuedIn;
    const widths = this.#widths;
    const costs = this.#costs;
    const round = ++this.#round;
    if (reached === undefined) {
      for (let axis = 0; axis < variableCount; axis++) this.#loadSide(doubles, axis, box);
      for (let k = 0; k < image.shared.length; k++) forget(doubles, image.shared[k]);
    } else {
      reached.length = 0;
      if (changedAxis >= 0) this.#reach(doubles, changedAxis, box, reached);
    }
    let waiting = 0;
    const starters = changedAxis < 0 ? undefined : this.#users[changedAxis];
    for (; waiting < (starters?.length ?? outputCount); waiting++) {
      queue[waiting] = starters === undefined ? waiting : starters[waiting];
      queuedIn[queue[waiting]] = round;
    }

    for (let head = 0, budget = MAX_REVISIONS_PER_OUTPUT * outputCount; waiting > 0 && budget > 0; budget--) {
      if ((budget & (REVISIONS_PER_COUNT - 1)) === 1)
        spend((REVISIONS_PER_COUNT * STEP_COST * this.operationCount) / outputCount);
      const output = queue[head];
      if (++head === outputCount) head = 0;
      waiting--;
      queuedIn[output] = 0;
      if (reached !== undefined) this.#prepare(machine, output, box, reached);
      this.work += costs[output];
      if (!revise(machine, output, ranges[2 * output], ranges[2 * output + 1], true)) return false;
      const axes = image.axes[output];
      for (let k = 0; k < axes.length; k++) {
        const axis = axes[k];
        const width = widthOf(doubles, axis);
        if (!(width < (1 - ratio) * widths[axis])) continue;
        widths[axis] = width;
        const users = this.#users[axis];
        for (let u = 0; u < users.length; u++) {
          if (queuedIn[users[u]] === round) continue;
          queuedIn[users[u]] = round;
          const tail = head + waiting++;
          queue[tail < outputCount ? tail : tail - outputCount] = users[u];
        }
      }
    }
    if (reached === undefined) for (let axis = 0; axis < variableCount; axis++) store(doubles, axis, box);
    else for (const axis of reached) store(doubles, axis, box);
    return true;
  }

  #loadSide(doubles: Float64Array, axis: number, box: Float64Array): void {
    doubles[STRIDE * axis] = -box[2 * axis];
    doubles[STRIDE * axis + 1] = box[2 * axis + 1];
    this.#widths[axis] = widthOf(doubles, axis);
  }

  #reach(doubles: Float64Array, axis: number, box: Float64Array, reached: number[]): void {
    this.#setIn[axis] = this.#round;
    this.#loadSide(doubles, axis, box);
    reached.push(axis);
  }

  /** Sets the variables and shared values of an output, unless this round has set them. */
  #prepare({ doubles, image }: ScalarMachine, output: number, box: Float64Array, reached: number[]): void {
    const setIn = this.#setIn;
    const round = this.#round;
    if (this.#preparedIn[output] === round) return;
    this.#preparedIn[output] = round;
    for (const axis of image.axes[output])
      if (setIn[axis] !== round) this.#reach(doubles, axis, box, reached);
    for (const slot of image.sweeps[output].shared) {
      if (setIn[slot / RECORD_BYTES] !== round) forget(doubles, slot);
      setIn[slot / RECORD_BYTES] = round;
    }
  }

  #machineApart(): ScalarMachine {
    if (this.#apart === undefined) {
      const image = writeImage(this.#tape, "apart");
      this.#users = Array.from({ length: this.variableCount }, () => []);
      for (const [output, axes] of image.axes.entries())
        for (const axis of axes) this.#users[axis].push(output);
      this.#costs = Float64Array.from(
        image.sweeps,
        ({ start, end }) => WORK_PER_REVISION + (end - start) / RECORD_BYTES,
      );
      this.#setIn = new Float64Array(this.variableCount + this.operationCount);
      this.#apart = this.#createMachine(image);
    }
    return this.#apart;
  }
}

function forget(doubles: Float64Array, slot: number): void {
  doubles[slot >> 3] = Infinity;
  doubles[(slot >> 3) + 1] = Infinity;
}

/** An infinite bound counts as a huge one, so that gaining a bound shows as progress. */
function widthOf(doubles: Float64Array, axis: number): number {
  const below = doubles[STRIDE * axis];
  const above = doubles[STRIDE * axis + 1];
  return Math.min(below, 1e307) + Math.min(above, 1e307);
}

function revise(machine: ScalarMachine, output: number, lo: number, hi: number, recalls: boolean): boolean {
  const { sweeps, outputs, flow } = machine.image;
  const slot = outputs[output];
  if (!(lo <= hi && lo < Infinity && hi > -Infinity)) return false;
  if (flow.outputs[output] < 0)
    return -machine.doubles[slot >> 3] <= hi && lo <= machine.doubles[(slot >> 3) + 1];
  return machine.revise(sweeps[output].start, sweeps[output].end, slot, lo, hi, recalls);
}

function load(machine: ScalarMachine, axes: readonly number[], box: Float64Array): void {
  machine.ready();
  const { doubles } = machine;
  for (let k = 0; k < axes.length; k++) {
    doubles[STRIDE * axes[k]] = -box[2 * axes[k]];
    doubles[STRIDE * axes[k] + 1] = box[2 * axes[k] + 1];
  }
}

/** No bound comes out as −0. */
function store(doubles: Float64Array, axis: number, box: Float64Array): void {
  box[2 * axis] = 0 - doubles[STRIDE * axis];
  box[2 * axis + 1] = 0 + doubles[STRIDE * axis + 1];
}

function readOutput(
  { doubles, words }: ScalarMachine,
  slot: number,
  ranges: Float64Array,
  at: number,
): BoxDoubt {
  ranges[at] = 0 - doubles[slot >> 3];
  ranges[at + 1] = 0 + doubles[(slot >> 3) + 1];
  return words[(slot >> 2) + SlotWord.Doubt];
}
