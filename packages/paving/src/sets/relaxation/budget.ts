/** What a method has earned is forgotten beyond this many rewards, so that it soon rests when it stops paying. */
const MAX_REWARDS_KEPT = 30;

const MAX_BOXES_SAVED = 100;

/** About how many boxes it saves to refute one by a tighter bound: the more unknowns, the more splits are needed instead. */
export function boxesSaved(unknownCount: number): number {
  return Math.min((unknownCount * unknownCount) / 8, MAX_BOXES_SAVED);
}

/**
 * Lets a dear method run while it pays. It earns a little at each chance, so that it is tried now and then, and more
 * for each success, and it spends its work. Amounts are in operations on intervals, so no clock decides anything.
 */
export class Budget {
  private balance: number;
  private readonly allowance: number;
  private readonly reward: number;

  /** `allowance` comes at each chance, `reward` for a box that is refuted, and `balance` is there at first. */
  constructor(allowance: number, reward: number, balance: number) {
    this.allowance = allowance;
    this.reward = reward;
    this.balance = balance;
  }

  /** To be asked once at each chance. */
  isDue(): boolean {
    this.balance += this.allowance;
    return this.balance > 0;
  }

  /** `gain` is 1 for a box that was refuted, and less for one that was narrowed. */
  settle(work: number, gain: number): void {
    this.balance = Math.min(this.balance + gain * this.reward - work, MAX_REWARDS_KEPT * this.reward);
  }
}
