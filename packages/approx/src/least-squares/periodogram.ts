// Rough frequencies of a series, whose x need not be evenly spaced.

import type { Points } from "../data/points.ts";

/** Of the transform. Half of it at most holds the data, and the rest is padding. */
const MAX_LENGTH = 4_194_304;

/** The discrete Fourier transform in place, for a length that is a power of two. Only its magnitudes are used. */
function transform(re: Float64Array, im: Float64Array): void {
  const { length } = re;
  for (let at = 1, mirror = 0; at < length; at++) {
    let bit = length >> 1;
    for (; mirror & bit; bit >>= 1) mirror ^= bit;
    mirror |= bit;
    if (at < mirror) [re[at], re[mirror], im[at], im[mirror]] = [re[mirror], re[at], im[mirror], im[at]];
  }
  for (let half = 1; half < length; half *= 2) {
    const [stepRe, stepIm] = [Math.cos(Math.PI / half), Math.sin(Math.PI / half)];
    for (let start = 0; start < length; start += 2 * half) {
      for (let a = start, turnRe = 1, turnIm = 0; a < start + half; a++) {
        const oddRe = re[a + half] * turnRe - im[a + half] * turnIm;
        const oddIm = re[a + half] * turnIm + im[a + half] * turnRe;
        re[a + half] = re[a] - oddRe;
        im[a + half] = im[a] - oddIm;
        re[a] += oddRe;
        im[a] += oddIm;
        const nextRe = turnRe * stepRe - turnIm * stepIm;
        turnIm = turnRe * stepIm + turnIm * stepRe;
        turnRe = nextRe;
      }
    }
  }
}

/** The highest frequency that the typical spacing of x can show. */
export function nyquistFrequency({ x }: Points): number {
  const gaps = x.subarray(1).map((value, at) => value - x[at]);
  return 0.5 / gaps.sort()[gaps.length >> 1];
}

/**
 * The frequencies of the strongest peaks in the spectrum of the residuals, from half a cycle in the whole range
 * up to `highest`. Each residual is shared between the two nearest cells of an even grid.
 */
export function strongestFrequencies(
  { x, weights }: Points,
  residuals: Float64Array,
  highest: number,
  count: number,
): number[] {
  const span = x[x.length - 1] - x[0];
  const cells = Math.min(Math.ceil(4 * highest * span), MAX_LENGTH / 2 - 2);
  let length = 1024;
  while (length < 4 * cells && length < MAX_LENGTH) length *= 2;
  const [re, im] = [new Float64Array(length), new Float64Array(length)];
  for (let at = 0; at < x.length; at++) {
    const position = ((x[at] - x[0]) / span) * cells;
    const [cell, amount] = [Math.floor(position), residuals[at] * (weights ? weights[at] : 1)];
    re[cell] += amount * (cell + 1 - position);
    re[cell + 1] += amount * (position - cell);
  }
  transform(re, im);
  const resolution = cells / (length * span);
  const strength = re.subarray(0, length / 2).map((part, at) => Math.hypot(part, im[at]));
  const peaks: number[] = [];
  const last = Math.min(highest / resolution, strength.length - 1);
  for (let at = Math.ceil(0.5 / span / resolution); at < last; at++) {
    if (strength[at] < strength[at - 1] || strength[at] < strength[at + 1]) continue;
    if (peaks.length === count && strength[at] <= strength[peaks[count - 1]]) continue;
    peaks.push(at);
    peaks.sort((a, b) => strength[b] - strength[a]).splice(count);
  }
  return peaks.map((at) => at * resolution);
}
