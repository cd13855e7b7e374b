/** What a method has earned is forgotten beyond this many rewards, so that it soon rests when it stops paying. */
const MAX_REWARDS_KEPT = 30;
const MAX_BOXES_SAVED = 100;
/** What a method earns at each chance, so that it is tried now and then. */
const ALLOWANCE = 0.05;

/** About how many boxes a tighter bound saves by refuting one: the more unknowns, the more splits it would take instead. */
export function boxesSaved(unknownCount: number): number {
  return Math.min((unknownCount * unknownCount) / 8, MAX_BOXES_SAVED);
}

/**
 * Lets a dear method run while it earns what it costs. Amounts are multiples of the work that a box takes without
 * it. Work is counted in operations, so no clock decides anything.
 */
export class Budget {
  private balance: number;
  private readonly reward: number;

  /** `reward` is for a gain of 1, and `balance` is there at first. */
  constructor(reward: number, balance: number) {
    this.reward = reward;
    this.balance = balance;
  }

  get isInCredit(): boolean {
    return this.balance > 0;
  }

  /** To be asked once at each chance. */
  isDue(): boolean {
    this.balance += ALLOWANCE;
    return this.isInCredit;
  }

  settle(cost: number, gain: number): void {
    this.balance = Math.min(this.balance + gain * this.reward - cost, MAX_REWARDS_KEPT * this.reward);
  }
}
