// Stops long work that has no partial result, such as compiling, from however deep inside it.

/** Some milliseconds of work. A job that is smaller always runs to its end. */
const OPERATIONS_PER_LOOK = 4_000_000;

/** What unwinds the work. It is no `TightboundError`, so no handler of bad input takes it for one. */
class Unwinding extends Error {}

/** That of the innermost `unlessStopped`, which puts back the one before it however it ends. */
let meter: ((operations: number) => void) | undefined;

/** Counts work, in units of about one arithmetic operation. Inside `unlessStopped`, it may throw. */
export function spend(operations: number): void {
  meter?.(operations);
}

/** The result of synchronous work, or undefined if `isStopped` held when `spend` asked it. */
export function unlessStopped<T>(isStopped: (() => boolean) | undefined, work: () => T): T | undefined {
  const outer = meter;
  let spent = 0;
  meter =
    isStopped &&
    ((operations): void => {
      spent += operations;
      if (spent < OPERATIONS_PER_LOOK) return;
      spent = 0;
      if (isStopped()) throw new Unwinding();
    });
  try {
    return work();
  } catch (error) {
    if (error instanceof Unwinding) return undefined;
    throw error;
  } finally {
    meter = outer;
  }
}
