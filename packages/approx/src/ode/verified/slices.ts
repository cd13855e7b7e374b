// The tube, as it is laid down step by step.

import { addUp, divUp, subDown, subUp } from "@tightbound/interval";
import type { IntervalColumn } from "@tightbound/interval/internal";
import { newColumn, sumBound } from "./polynomials.ts";
import type { FlowSettings } from "./problem.ts";
import type { Step } from "./step.ts";

/** By default a slice moves by about this share of the solution's size, until the tube is long. */
const MOTION_PER_SLICE = 0.02;
const MAX_PIECES_BY_MOTION = 64;
const MAX_FINE_SLICES = 100_000;

/** Into how many slices a step is cut that lasts a share of the span, and moves by a share of the solution's size. */
export function sliceCount(settings: FlowSettings, time: number, motion: number, recorded: number): number {
  const byTime = Math.max(Math.ceil(time * settings.slices), 1);
  if (!settings.followsMotion || recorded > MAX_FINE_SLICES) return byTime;
  return Math.max(byTime, Math.min(Math.ceil(motion / MOTION_PER_SLICE), MAX_PIECES_BY_MOTION));
}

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
  private readonly slice: IntervalColumn;

  constructor(time: number, states: IntervalColumn) {
    this.times.push(time);
    this.gates = Array.from(states.lo, (lo, i) => ({ lo: [lo], hi: [states.hi[i]] }));
    this.slices = this.gates.map(() => ({ lo: [], hi: [] }));
    this.gate = newColumn(states.lo.length);
    this.slice = newColumn(states.lo.length);
  }

  /** Adds a slice up to a time, and the gate there. */
  append(time: number, slice: IntervalColumn, gate: IntervalColumn): void {
    for (let i = 0; i < this.gates.length; i++) {
      this.slices[i].lo.push(slice.lo[i]);
      this.slices[i].hi.push(slice.hi[i]);
      this.gates[i].lo.push(gate.lo[i]);
      this.gates[i].hi.push(gate.hi[i]);
    }
    this.times.push(time);
  }

  /** Adds a step of the linear method that ends at `end` with the given states, cut into at most `pieces` slices. */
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
      this.slice.lo[i] = Math.max(lower, step.enclosure.lo[i]);
      this.slice.hi[i] = Math.min(upper, step.enclosure.hi[i]);
    }
    this.append(time, this.slice, states);
  }
}
