// A user's function may throw, or call the very contractor that called it. So scratch space belongs to one call at
// a time, and is dropped if that call throws.

import type { FlatContractor } from "./scope.ts";

/** Keeps an object between its uses. It is out of reach during one, so a nested use gets another. */
export class Spare<T> {
  readonly #create: () => T;
  #idle: T | undefined;

  constructor(create: () => T) {
    this.#create = create;
  }

  take(): T {
    const taken = this.#idle ?? this.#create();
    this.#idle = undefined;
    return taken;
  }

  /** Only after a use that ran to its end, and never from a `finally`. */
  giveBack(object: T): void {
    this.#idle = object;
  }
}

/** A contractor that any number of bindings and nested calls may share, of ones that have scratch space. */
export function reentrant(create: () => FlatContractor): FlatContractor {
  const spare = new Spare(create);
  spare.giveBack(create());
  return (box) => {
    const contract = spare.take();
    const isKept = contract(box);
    spare.giveBack(contract);
    return isKept;
  };
}
