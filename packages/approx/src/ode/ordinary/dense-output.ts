import { refuse } from "@tightbound/interval/internal";

/** For each step and state: the value at its start, and four terms of the interpolant. */
const TERMS = 5;

/** The solution between the steps: on each, the cubic that matches both values and slopes, plus a quartic term. */
export class DenseOutput {
  /** In the order of integration. */
  readonly times: number[];
  /** At the last time. */
  readonly last: Float64Array;
  private readonly terms: number[] = [];

  constructor(time: number, state: Float64Array) {
    this.times = [time];
    this.last = state.slice();
  }

  /** Adds a step to `state`. `bulge` is the coefficient of θ²(1 − θ)² over the length, or undefined for none. */
  add(
    time: number,
    state: Float64Array,
    firstSlope: Float64Array,
    lastSlope: Float64Array,
    bulge?: Float64Array,
  ): void {
    const { times, last, terms } = this;
    const length = time - times[times.length - 1];
    for (let i = 0; i < last.length; i++) {
      const change = state[i] - last[i];
      const lead = length * firstSlope[i] - change;
      terms.push(last[i], change, lead, change - length * lastSlope[i] - lead, length * (bulge?.[i] ?? 0));
    }
    times.push(time);
    last.set(state);
  }

  /** One state at a share θ of a step. */
  valueIn(step: number, theta: number, state: number): number {
    const { terms } = this;
    const at = (step * this.last.length + state) * TERMS;
    const rest = 1 - theta;
    return (
      terms[at] +
      theta * (terms[at + 1] + rest * (terms[at + 2] + theta * (terms[at + 3] + rest * terms[at + 4])))
    );
  }

  at(time: number): number[] {
    const { times } = this;
    const [first, final] = [times[0], times[times.length - 1]];
    if (typeof time !== "number" || !(time >= Math.min(first, final) && time <= Math.max(first, final)))
      refuse("time", `a number from ${first} to ${final}`, time);
    if (time === final) return Array.from(this.last);
    let step = 0;
    for (let end = times.length - 1; end - step > 1; ) {
      const middle = (step + end) >> 1;
      if (first < final ? times[middle] <= time : times[middle] >= time) step = middle;
      else end = middle;
    }
    const theta = (time - times[step]) / (times[step + 1] - times[step]);
    return Array.from(this.last, (_, state) => this.valueIn(step, theta, state));
  }

  /** The states at each step, and at enough times between that none is more than `spacing` from the next. */
  sample(spacing: number): { times: number[]; columns: number[][] } {
    const times: number[] = [];
    const columns = Array.from(this.last, (): number[] => []);
    for (let step = 0; step + 1 < this.times.length; step++) {
      const [start, end] = [this.times[step], this.times[step + 1]];
      const pieces = Math.max(Math.ceil(Math.abs(end - start) / spacing - 1e-9), 1);
      for (let piece = 0; piece < pieces; piece++) {
        const time = start + (end - start) * (piece / pieces);
        if (time === times.at(-1) || time === end) continue;
        times.push(time);
        for (const [state, column] of columns.entries())
          column.push(this.valueIn(step, piece / pieces, state));
      }
    }
    times.push(this.times[this.times.length - 1]);
    for (const [state, column] of columns.entries()) column.push(this.last[state]);
    return { times, columns };
  }
}
