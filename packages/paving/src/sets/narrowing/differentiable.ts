import { InvalidArgumentError } from "@tightbound/interval";

/** What is built from derivatives, or null where a user's function lacks those of that order. */
export function ifDifferentiable<T>(build: () => T): T | null {
  try {
    return build();
  } catch (error) {
    if (error instanceof InvalidArgumentError) return null;
    throw error;
  }
}
