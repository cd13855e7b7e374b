// The reference machine. It serves users' functions, engines without WebAssembly, and the kernels' rare cases.

import {
  convexHull,
  disjoint,
  EMPTY,
  type Interval,
  intersection,
  interval,
  isEmpty,
  isMember,
  subset,
} from "@tightbound/interval";
import { narrowOperands } from "@tightbound/interval/internal";
import * as reverse from "@tightbound/interval/reverse";
import { encloseLane } from "../interpreter/lane.ts";
import { Doubt, Op } from "../operations/opcodes.ts";
import { arityOf, OPERATIONS } from "../operations/table.ts";
import { Flag, type Image, RECORD_BYTES, SlotWord, StepWord, slotOf } from "./image.ts";

const rev = /* @__PURE__ */ (() => ({ ...reverse, narrowOperands }))();

/**
 * Runs the sweeps of an image. All positions are byte offsets into it.
 *
 * Only a pending value is swept backwards, and only a pending user makes a value pending. So a branch that `if`
 * may not take restricts nothing, neither by its range nor by its domain.
 *
 * A sweep reads nothing that an earlier one left, however that one ended. The forward sweep writes the value, the
 * doubt and the pending flag of each step that it runs. The backward sweep visits only those steps. The one reader
 * of a branch is its `Select`, which reads it only if the condition allows it, and then it was not skipped.
 */
export class ScalarMachine {
  readonly image: Image;
  doubles: Float64Array;
  words: Int32Array;

  constructor(image: Image) {
    this.image = image;
    this.doubles = new Float64Array(image.buffer);
    this.words = new Int32Array(image.buffer);
  }

  /** Makes `doubles` and `words` usable until another machine is readied. Only the constants have a value then. */
  ready(): void {}

  /** With `recalls`, a shared value stays inside what its slot held, and is pending if that narrows it. */
  forward(start: number, end: number, recalls: boolean): void {
    const { words } = this;
    let previous = start - RECORD_BYTES;
    for (let step = start; step < end; step += RECORD_BYTES) {
      words[step / 4 + StepWord.Previous] = previous;
      previous = step;
      const op = words[step / 4 + StepWord.Op];
      const target = words[step / 4 + StepWord.Target];
      if (op === Op.SkipIfFalse || op === Op.SkipIfTrue) {
        const { lo, hi } = this.read(words[step / 4 + StepWord.A]);
        if (lo === hi && lo === (op === Op.SkipIfTrue ? 1 : 0)) step = target - RECORD_BYTES;
        continue;
      }
      const known = recalls && words[step / 4 + StepWord.Flags] & Flag.Shared ? this.read(target) : undefined;
      this.forwardStep(step);
      words[target / 4 + SlotWord.Pending] = 0;
      if (known === undefined || subset(this.read(target), known)) continue;
      if (!this.restrict(target, known)) this.write(target, EMPTY, Doubt.Undefined);
    }
  }

  /** Sweeps forwards, confines the slot `output` to [lo, hi], and sweeps back. False if that leaves no point. */
  revise(start: number, end: number, output: number, lo: number, hi: number, recalls: boolean): boolean {
    this.forward(start, end, recalls);
    if (!this.restrict(output, interval(lo, hi))) return false;
    const { words } = this;
    for (let step = end - RECORD_BYTES; step >= start; step = words[step / 4 + StepWord.Previous]) {
      const op = words[step / 4 + StepWord.Op];
      if (op === Op.SkipIfFalse || op === Op.SkipIfTrue) continue;
      const isPending = words[words[step / 4 + StepWord.Target] / 4 + SlotWord.Pending] !== 0;
      if (isPending && !this.backwardStep(step)) return false;
    }
    return true;
  }

  forwardStep(step: number): void {
    const at = step / 4;
    const target = this.words[at + StepWord.Target];
    let operands = this.operandsOf(step);
    if (this.words[at + StepWord.Op] === Op.Select) {
      const condition = this.read(operands[0]);
      operands = operands.filter((_, k) => k === 0 || isMember(2 - k, condition));
      const value = operands.slice(1).reduce((hull, slot) => convexHull(hull, this.read(slot)), EMPTY);
      this.write(target, value, this.doubtOf(operands));
      return;
    }
    const box = operands.map((slot) => this.read(slot));
    const { value, doubt } = encloseLane(this.image.flow.tape, this.words[at + StepWord.Instruction], box);
    this.write(target, value, doubt | this.doubtOf(operands));
  }

  backwardStep(step: number): boolean {
    const op = this.words[step / 4 + StepWord.Op];
    const z = this.read(this.words[step / 4 + StepWord.Target]);
    const operands = this.operandsOf(step);
    if (op === Op.Select) {
      const condition = this.read(operands[0]);
      const [mayBeTrue, mayBeFalse] = [1, 2].map(
        (k) => isMember(2 - k, condition) && !disjoint(this.read(operands[k]), z),
      );
      if (mayBeTrue === mayBeFalse) return mayBeTrue && this.restrict(operands[0], condition);
      return (
        this.restrict(operands[0], interval(mayBeTrue ? 1 : 0)) &&
        this.restrict(operands[mayBeTrue ? 1 : 2], z)
      );
    }
    const box = operands.map((slot) => this.read(slot));
    if (isEmpty(z) || box.some(isEmpty)) return false;
    // A user's function has no reverse rule, but its arguments must still be defined.
    const [a, b = a, c = a] = box;
    const narrowed = op === Op.Call ? [] : OPERATIONS[op].definition.reverse(rev, z, a, b, c);
    return operands.every((slot, k) => this.restrict(slot, narrowed[k] ?? box[k]));
  }

  /** Confines a value that is certain to be used. A constant is only tested. */
  private restrict(slot: number, range: Interval): boolean {
    const old = this.read(slot);
    const narrowed = intersection(old, range);
    if (isEmpty(narrowed)) return false;
    if (slot >= slotOf(this.image.flow, ~0)) return true;
    const doubt = this.words[slot / 4 + SlotWord.Doubt];
    if (!subset(old, range) || doubt === Doubt.Undefined) this.words[slot / 4 + SlotWord.Pending] = 1;
    this.write(slot, narrowed, doubt);
    return true;
  }

  private operandsOf(step: number): number[] {
    const { flow } = this.image;
    const op = this.words[step / 4 + StepWord.Op];
    const instruction = this.words[step / 4 + StepWord.Instruction];
    const count = op === Op.Call ? flow.operandCount(instruction) : arityOf(op);
    const slots: number[] = [];
    for (let k = 0; k < count; k++) slots.push(slotOf(flow, flow.operand(instruction, k)));
    return slots;
  }

  private doubtOf(slots: readonly number[]): number {
    return slots.reduce((doubt, slot) => doubt | this.words[slot / 4 + SlotWord.Doubt], 0);
  }

  private read(slot: number): Interval {
    const lo = 0 - this.doubles[slot / 8];
    const hi = this.doubles[slot / 8 + 1];
    return lo <= hi ? interval(lo, hi) : EMPTY;
  }

  private write(slot: number, value: Interval, doubt: number): void {
    const isVoid = isEmpty(value);
    this.doubles[slot / 8] = isVoid ? NaN : -value.lo;
    this.doubles[slot / 8 + 1] = isVoid ? NaN : value.hi;
    this.words[slot / 4 + SlotWord.Doubt] = isVoid ? Doubt.Undefined : doubt;
  }
}
