// Whether one polynomial passes through a run of gates, by Stiefel's exchange algorithm.

import { interpolatingPowers } from "../interpolation/lagrange.ts";
import { horner } from "../model/powers.ts";

/** At each x a model must lie within `slack` of `centre`. A slack may be 0. */
export interface Gates {
  readonly x: Float64Array;
  readonly centre: Float64Array;
  readonly slack: Float64Array;
  /** What rounding may add to a value. */
  readonly noise: number;
}

const MAX_EXCHANGES = 200;

/**
 * The `level` at which a polynomial of degree n − 2 errs by ±level·slack, alternately, at the n reference gates.
 * Its divided difference of order n − 1 is 0, which is one linear equation. No polynomial does better on them.
 */
function levelOf({ x, centre, slack }: Gates, reference: readonly number[]): number {
  const span = x[reference[reference.length - 1]] - x[reference[0]];
  let [imbalance, room] = [0, 0];
  for (const [k, at] of reference.entries()) {
    let product = 1;
    for (const other of reference) if (other !== at) product *= Math.abs(x[at] - x[other]) / span;
    imbalance += ((k % 2 === 0 ? 1 : -1) * (centre[at] - centre[reference[0]])) / product;
    room += slack[at] / product;
  }
  return imbalance === 0 ? 0 : imbalance / room;
}

/** Puts a gate into the reference so that the signs of the errors still alternate. */
function exchange(reference: number[], gate: number, isAboveModel: boolean, level: number): void {
  const hasSameSign = (k: number): boolean => ((k % 2 === 0) === level >= 0) === isAboveModel;
  const next = reference.findIndex((at) => at > gate);
  const last = reference.length - 1;
  if (next === 0 && !hasSameSign(0)) {
    reference.pop();
    reference.unshift(gate);
  } else if (next < 0 && !hasSameSign(last)) {
    reference.shift();
    reference.push(gate);
  } else if (next < 0) reference[last] = gate;
  else reference[hasSameSign(next) ? next : next - 1] = gate;
}

/**
 * The polynomial, in powers of x − origin, that uses the least share of the slack of gates `first` to `last`;
 * undefined if none passes through them all. With too few gates to fix it, it has a lower degree.
 */
export function threadGates(
  gates: Gates,
  [first, last]: readonly [number, number],
  degree: number,
  origin: number,
): Float64Array | undefined {
  const { x, centre, slack, noise } = gates;
  if (last - first <= degree)
    return interpolatingPowers(x.subarray(first, last + 1), centre.subarray(first, last + 1), origin);
  const reference = Array.from(
    { length: degree + 2 },
    (_, k) => first + Math.round((k * (last - first)) / (degree + 1)),
  );
  for (let exchanges = 0; ; exchanges++) {
    const level = levelOf(gates, reference);
    if (!(Math.abs(level) <= 1)) return undefined;
    const nodes = reference.slice(0, -1);
    const values = nodes.map((at, k) => centre[at] - (k % 2 === 0 ? level : -level) * slack[at]);
    const powers = interpolatingPowers(
      nodes.map((at) => x[at]),
      values,
      origin,
    );
    let [worst, worstExcess, worstError, passes] = [-1, noise, 0, true];
    for (let at = first; at <= last; at++) {
      const error = centre[at] - horner(powers, x[at] - origin);
      const excess = Math.abs(error) - Math.abs(level) * slack[at];
      passes &&= Math.abs(error) <= slack[at] + noise;
      if (excess > worstExcess) [worst, worstExcess, worstError] = [at, excess, error];
    }
    const isDone = worst < 0 || reference.includes(worst) || exchanges === MAX_EXCHANGES;
    if (isDone) return passes ? powers : undefined;
    exchange(reference, worst, worstError > 0, level);
  }
}
