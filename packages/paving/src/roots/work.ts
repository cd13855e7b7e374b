/** A computation that yields now and then, so that a driver can stop it or let other work run. */
export type Work<Result = void> = Generator<void, Result, void>;
