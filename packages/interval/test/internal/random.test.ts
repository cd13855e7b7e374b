// The vectors were drawn from the released generators. They must never change.
import { describe, expect, it } from "vitest";
import {
  hashedFraction,
  indexedRandom,
  lehmerRandom,
  nextCongruential,
  seededRandom,
} from "../../src/internal/index.ts";

const firstThree = (random) => [0, 1, 2].map((index) => random(index));

describe("released random numbers", () => {
  it("seededRandom", () => {
    expect([undefined, 0, Number.MAX_SAFE_INTEGER].map((seed) => firstThree(seededRandom(seed)))).toEqual([
      [0.4718119558607894, 0.6354093397694582, 0.16493232548645187],
      [0.22070578580661215, 0.9230339465478049, 0.979869001812177],
      [0.4430972907508026, 0.28877503546574546, 0.5000218686562039],
    ]);
    for (const seed of [-1, 0.5, 2 ** 53, "1"]) expect(() => seededRandom(seed)).toThrow(/^seed must be/);
  });

  it("lehmerRandom", () => {
    expect([1, -7.5, 2 ** 40].map((seed) => firstThree(lehmerRandom(seed)))).toEqual([
      [4.495587202019797e-5, 0.17006489828697635, 0.20270521063483563],
      [0.00020230142409089088, 0.7652920422913935, 0.4121734478567603],
      [0.02303988441035146, 0.15826037207537347, 0.38642045035325945],
    ]);
  });

  it("indexedRandom", () => {
    expect([indexedRandom(1, 0), indexedRandom(2024, 3)].map(firstThree)).toEqual([
      [0.18633630480299151, 0.07921800694410178, 0.7051959025452835],
      [0.3547686208865532, 0.6576478028804175, 0.8244158278276249],
    ]);
  });

  it("nextCongruential", () => {
    const states = [0x2545f491, ...[-493411140, -1927628565, 459995470]];
    expect(states.slice(0, -1).map(nextCongruential)).toEqual(states.slice(1));
  });

  it("hashedFraction", () => {
    expect([1, 2, 1000003].map(hashedFraction)).toEqual([
      0.9473596934694797, 0.9992388982791454, 0.30449228757061064,
    ]);
  });
});
