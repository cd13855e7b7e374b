/** A unit is about a tenth of a microsecond. */
export const STEP_WORK = 10_000;

/** Work is counted and not timed, so that a limit on steps means the same on every machine. */
export class Work {
  /** In steps. */
  total = 0;
  #spent = 0;

  spend(work: number): void {
    this.#spent += work;
    this.total += work / STEP_WORK;
  }

  /** Whether a step's worth has been done, which this call then counts. A caller yields while it is true. */
  completesStep(): boolean {
    if (this.#spent < STEP_WORK) return false;
    this.#spent -= STEP_WORK;
    return true;
  }
}
