import { numsToInterval } from "@tightbound/interval";
import { Doubt } from "../operations/opcodes.ts";
import type { BatchRunner } from "../tape/batch.ts";
import type { Tape } from "../tape/tape.ts";
import { doubleSemantics } from "./intervals.ts";
import { pointRunner } from "./points.ts";

function cell(column: Float64Array, row: number): number {
  return column[column.length === 1 ? 0 : row];
}

/** Batches without WebAssembly, one row at a time. */
export function interpreterRunner(tape: Tape): BatchRunner {
  return {
    evaluate(inputs, outputs, rows): void {
      const run = pointRunner(tape, "strict");
      const point = new Float64Array(inputs.length);
      const values = new Float64Array(outputs.length);
      for (let row = 0; row < rows; row++) {
        for (let k = 0; k < inputs.length; k++) point[k] = cell(inputs[k], row);
        run(point, values);
        for (let k = 0; k < outputs.length; k++) outputs[k][row] = values[k];
      }
    },

    enclose(inputs, outputs, rows, doubts): void {
      const semantics = doubleSemantics(tape);
      for (let row = 0; row < rows; row++) {
        const box = inputs.map(({ lo, hi }) => numsToInterval(cell(lo, row), cell(hi, row)));
        for (const [k, { value, fault }] of semantics.enclose(box).entries()) {
          const isEmpty = value.lo > value.hi;
          outputs[k].lo[row] = isEmpty ? NaN : value.lo;
          outputs[k].hi[row] = isEmpty ? NaN : value.hi;
          if (doubts) doubts[k][row] = fault?.doubt ?? Doubt.None;
        }
      }
    },
  };
}
