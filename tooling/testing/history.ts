import { deepStrictEqual } from "node:assert";
import fc from "fast-check";

/** One use of a reusable object. It may fail, abort, throw, or use the object again from a callback. */
export type Call<Subject> = (subject: Subject) => unknown;

export interface History<Subject> {
  /** Makes a new object, with new callbacks if it has any. */
  readonly create: () => Subject;
  readonly calls: readonly Call<Subject>[];
  /** Copies an answer into plain data. By default that is a structured clone, which misses private fields. */
  readonly snapshot?: (answer: unknown) => unknown;
}

type Outcome = { readonly answer: unknown } | { readonly thrown: string };

function attempt<Subject>(call: Call<Subject>, subject: Subject): Outcome {
  try {
    return { answer: call(subject) };
  } catch (error) {
    if (error instanceof Error && error.name === "AssertionError") throw error;
    return { thrown: String(error) };
  }
}

/**
 * Checks that no answer depends on an earlier call. The calls are made in turn on one object, and each must
 * answer or throw as it does on a new one. An answer that the caller kept must not change afterwards.
 * The new objects are asked first and in reverse order, so that state which all objects share differs too.
 */
export function answersAsFresh<Subject>({
  create,
  calls,
  snapshot = structuredClone,
}: History<Subject>): void {
  const record = (outcome: Outcome): unknown =>
    "answer" in outcome ? { answer: snapshot(outcome.answer) } : outcome;
  const fresh = calls
    .toReversed()
    .map((call) => record(attempt(call, create())))
    .reverse();
  const subject = create();
  const kept = calls.map((call, index) => {
    const outcome = attempt(call, subject);
    deepStrictEqual({ call: index, outcome: record(outcome) }, { call: index, outcome: fresh[index] });
    return outcome;
  });
  deepStrictEqual({ keptAnswers: kept.map(record) }, { keptAnswers: fresh });
}

/** Histories long enough for one call to spoil another. */
export function historyOf<Step>(step: fc.Arbitrary<Step>): fc.Arbitrary<Step[]> {
  return fc.array(step, { minLength: 2, maxLength: 12, size: "max" });
}
