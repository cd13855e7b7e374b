// Whether an explicit run crawled because the system is stiff. It is only advice, and no proof rests on it.

import type { Warning } from "@tightbound/interval";
import type { Field, IntegrationOutcome } from "./types.ts";

/** A run as rows of times, in any order that is monotonic. */
export interface SampledRun {
  readonly field: Field;
  readonly times: ArrayLike<number>;
  readonly count: number;
  stateAt(row: number, state: number): number;
  readonly direction: number;
}

/** A run of fewer steps has not crawled, and one that a limit stopped needs this many for a judgement. */
const MANY_STEPS = 5000;
const ENOUGH_STEPS = 100;
/** In a stiff run, the mean step is at least this share of the time in which the fastest mode decays, */
const LEAST_DECAY = 0.2;
/** while it moves no state by more than this share of its size. */
const MOST_MOTION = 0.005;
const PLACES = 7;
const POWER_ITERATIONS = 12;
const NUDGE = 1e-7;

/** The real part of the Jacobian's dominant eigenvalue, by the power method on differences of the field. */
function dominantRate(field: Field, time: number, state: Float64Array): number {
  const [base, image] = [state.slice(), state.slice()];
  const nudge = NUDGE * (Math.hypot(...state) || 1);
  let vector = state.map((_, i) => Math.sin(1 + i * i));
  let rate = 0;
  field(time, state, base);
  for (let k = 0; k < POWER_ITERATIONS; k++) {
    const length = Math.hypot(...vector);
    const unit = vector.map((entry) => entry / length);
    field(
      time,
      state.map((value, i) => value + nudge * unit[i]),
      image,
    );
    vector = image.map((value, i) => (value - base[i]) / nudge);
    rate = vector.reduce((sum, entry, i) => sum + entry * unit[i], 0);
    if (!vector.some((entry) => Math.abs(entry) > 0)) break;
  }
  return rate;
}

function isStiff({ field, times, count, stateAt, direction }: SampledRun, steps: number): boolean {
  for (let i = 0; i < count; i++) {
    let [motion, size] = [0, 0];
    for (let row = 1; row < times.length; row++) {
      motion += Math.abs(stateAt(row, i) - stateAt(row - 1, i));
      size = Math.max(size, Math.abs(stateAt(row, i)), Math.abs(stateAt(row - 1, i)));
    }
    if (motion > (2 + MOST_MOTION * steps) * size) return false;
  }
  const meanStep = Math.abs(times[times.length - 1] - times[0]) / steps;
  const rows = Array.from({ length: PLACES }, (_, k) => Math.floor(((k + 0.5) / PLACES) * times.length));
  const decaying = rows.filter((row) => {
    const state = Float64Array.from({ length: count }, (_, i) => stateAt(row, i));
    return -direction * dominantRate(field, times[row], state) * meanStep > LEAST_DECAY;
  });
  return decaying.length > PLACES / 2;
}

/** The outcome, with `advice` in its message or its warnings if the run crawled. */
export function withStiffness(
  outcome: IntegrationOutcome,
  advice: string,
  sample: () => SampledRun,
): IntegrationOutcome {
  const { reason, steps, message, warnings } = outcome;
  const isLimited = reason === "max-steps" || reason === "timeout" || reason === "aborted";
  if (steps < (isLimited ? ENOUGH_STEPS : MANY_STEPS) || !isStiff(sample(), steps)) return outcome;
  const finding = `the system is stiff, which keeps the steps short; ${advice}`;
  if (isLimited) return { ...outcome, message: `${message?.split(";")[0]}; ${finding}` };
  const warning: Warning = { code: "STIFF", message: finding };
  return { ...outcome, warnings: [...warnings, warning] };
}
