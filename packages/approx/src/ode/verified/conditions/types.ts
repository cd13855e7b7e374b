import type { Interval } from "@tightbound/interval";
import type { Box } from "@tightbound/paving";

/** What a run proved about `until`. The first time of a solution is the infimum of the later times at which it holds. */
export interface FirstEvent {
  /** Which solutions meet the condition within the span. "some" is proof that one does and another does not. */
  readonly met: "all" | "some" | "none" | "unknown";
  /** Holds the first time of each solution that meets it by the time reached. Undefined if none can. */
  readonly time: Interval | undefined;
  /** Holds the states of each such solution at its own first time. */
  readonly states: Box | undefined;
  /** Whether the condition is proved to hold at the start itself. That instant alone does not count. */
  readonly holdsAtStart: boolean;
}

/** A solution that is proved to break a condition. */
export interface Witness {
  /** Its choice among the uncertain values. It breaks the condition whatever the others are. */
  readonly values: Readonly<Record<string, number>>;
  /** Mostly one double. If the condition fails only for an instant, as `x != 0` may, that instant lies within it. */
  readonly time: Interval;
  readonly states: Box;
}

/** What a run proved about `always`. If it is unknown, the condition holds up to the time reached outside `doubt`. */
export type Invariance =
  | { readonly verdict: "proved" }
  | { readonly verdict: "refuted"; readonly witness: Witness }
  | { readonly verdict: "unknown"; readonly doubt: Interval | undefined };
