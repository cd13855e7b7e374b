// Plain bounds on every step of a formula over a box, and which variables its doubts depend on.

import { type Interval, isEmpty } from "@tightbound/interval";
import { encloseStep, type Steps } from "../limits/steps.ts";
import { Doubt, Op } from "../operations/opcodes.ts";

/** Variables from this one on share a bit of a mask. */
const LAST_BIT = 8;
/** Marks a doubt, even one that depends on no variable. */
const DOUBTED = 1 << (LAST_BIT + 1);

export interface Survey {
  readonly ranges: readonly Interval[];
  /** Of the first output. */
  readonly range: Interval;
  /** 0 if that is proved defined on the whole box. Otherwise bit k is set if a doubt depends on variable k. */
  readonly troubles: number;
  /** What each step adds itself. */
  readonly doubts: readonly number[];
}

export class Surveyor {
  readonly program: Steps;
  /** For each step, bit k is set if it depends on variable k. */
  readonly masks: readonly number[];

  constructor(program: Steps) {
    const masks: number[] = [];
    for (const [k, { operands }] of program.steps.entries()) {
      const own = k < program.variableCount ? 1 << Math.min(k, LAST_BIT) : 0;
      masks.push(operands.reduce((mask, operand) => mask | masks[operand], own));
    }
    this.program = program;
    this.masks = masks;
  }

  survey(box: readonly Interval[]): Survey {
    const { steps, outputs } = this.program;
    const ranges = [...box];
    const doubts: number[] = box.map(() => Doubt.None);
    const troubles = [...doubts];
    for (let k = box.length; k < steps.length; k++) {
      const step = steps[k];
      const { operands } = step;
      const values: Interval[] = [];
      let trouble = 0;
      for (const operand of operands) {
        values.push(ranges[operand]);
        trouble |= troubles[operand];
      }
      const found = encloseStep(step, values);
      if (step.op === Op.Select && values[0].lo === values[0].hi)
        trouble = troubles[operands[0]] | troubles[operands[values[0].lo === 1 ? 1 : 2]];
      // Other branches may be taken where the condition comes out otherwise.
      else if (step.op === Op.Select && trouble !== 0) trouble |= this.masks[operands[0]];
      if (found[1] === Doubt.Undefined || isEmpty(found[0])) trouble |= DOUBTED | this.masks[k];
      ranges.push(found[0]);
      doubts.push(found[1]);
      troubles.push(trouble);
    }
    return { ranges, range: ranges[outputs[0]], troubles: troubles[outputs[0]], doubts };
  }
}
