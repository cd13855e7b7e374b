/** The seed of every property test, unless TIGHTBOUND_SEED gives another. */
export const CI_SEED = 1788;

/** `npm run soak` sets this, to repeat the property tests with more runs than CI can afford. */
const effort = Number(process.env.TIGHTBOUND_EFFORT ?? 1);

/** fast-check's parameters for a property that CI runs `count` times. */
export function runs(count: number): { numRuns: number } {
  return { numRuns: Math.ceil(count * effort) };
}
