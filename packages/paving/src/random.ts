import { checkWhole } from "./checks.ts";

/** Doubles in [0, 1), with 53 random bits each. */
export type Random = () => number;

/** For whatever draws random numbers. */
export interface SeedOptions {
  /** A whole number. The same seed gives the same result. Default: 1. */
  readonly seed?: number;
}

const TWO_TO_32 = 4294967296;

/** Doty-Humphrey's small fast counting generator, whose counter guarantees a period of 2³² or more. */
export function seededRandom(seed = 1): Random {
  checkWhole("seed", seed);
  let [a, b, c, counter] = [0, seed | 0, (seed / TWO_TO_32) | 0, 1];
  const word = (): number => {
    const sum = (a + b + counter) | 0;
    counter = (counter + 1) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + sum) | 0;
    return sum >>> 0;
  };
  // Neighbouring seeds need some rounds to drift apart.
  for (let round = 0; round < 16; round++) word();
  return () => ((word() >>> 11) * TWO_TO_32 + word()) / 9007199254740992;
}
