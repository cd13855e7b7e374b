// The tube, as it is laid down step by step.

import { addUp, divUp, subDown, subUp } from "@tightbound/interval";
import type { IntervalColumn } from "@tightbound/interval/internal";
import { newColumn, sumBound } from "./polynomials.ts";
import type { Step } from "./step.ts";

/** Bounds of one state, in the order of integration. */
export interface Track {
  readonly lo: number[];
  readonly hi: number[];
}

/** Gate k holds the states at times[k], and slice k those from there to the next time. */
export interface Slices {
  readonly times: number[];
  /** By state. */
  readonly gates: readonly Track[];
  readonly slices: readonly Track[];
}

export class SliceRecord implements Slices {
  readonly times: number[] = [];
  readonly gates: Track[];
  readonly slices: Track[];
  private readonly gate: IntervalColumn;

  constructor(time: number, states: IntervalColumn) {
    this.times.push(time);
    this.gates = Array.from(states.lo, (lo, i) => ({ lo: [lo], hi: [states.hi[i]] }));
    this.slices = this.gates.map(() => ({ lo: [], hi: [] }));
    this.gate = newColumn(states.lo.length);
  }

  /** Adds a step that ends at `end` with the given states, cut into at most `pieces` slices. */
  add(step: Step, end: number, states: IntervalColumn, pieces: number): void {
    const { times, gate } = this;
    const start = times[times.length - 1];
    for (let piece = 1; piece < pieces; piece++) {
      const time = start + (end - start) * (piece / pieces);
      if (time === times[times.length - 1] || time === end) continue;
      step.statesAt({ lo: time, hi: time }, gate);
      this.addSlice(step, time, gate);
    }
    this.addSlice(step, end, states);
  }

  /**
   * Between two gates a solution lies in their hull if it is monotonic. Otherwise it strays from its chord by
   * −(s − a)(b − s)·x″/2, at most (b − a)²/4 times coefficient 2 over the enclosure. Without smoothness, it is
   * within (b − a)/2 times its speed of the nearer gate.
   */
  private addSlice(step: Step, time: number, states: IntervalColumn): void {
    const last = this.times.length - 1;
    const before = this.times[last];
    const half = divUp(subUp(Math.max(time, before), Math.min(time, before)), 2 * step.unit);
    const { lo, hi, stride } = step.remainder.solution;
    for (let i = 0; i < step.count; i++) {
      const gates = this.gates[i];
      let lower = Math.min(gates.lo[last], states.lo[i]);
      let upper = Math.max(gates.hi[last], states.hi[i]);
      const rate = i * stride + 1;
      if (lo[rate] < 0 && hi[rate] > 0) {
        const stray = half * Math.max(-lo[rate], hi[rate]);
        const isSmooth = step.degree > 1;
        lower = subDown(lower, sumBound(isSmooth ? Math.max(hi[rate + 1], 0) * half * half : stray));
        upper = addUp(upper, sumBound(isSmooth ? Math.max(-lo[rate + 1], 0) * half * half : stray));
      }
      this.slices[i].lo.push(Math.max(lower, step.enclosure.lo[i]));
      this.slices[i].hi.push(Math.min(upper, step.enclosure.hi[i]));
      gates.lo.push(states.lo[i]);
      gates.hi.push(states.hi[i]);
    }
    this.times.push(time);
  }
}
