// Where steps end, and how short they may be.

import { nextDown, nextUp } from "@tightbound/interval";
import type { TimeSpan } from "../values.ts";
import { type Instant, LEAST_ERROR } from "./step.ts";

/** Steps this short, as a share of the time gone by, mean a singularity rather than mere loss of accuracy. */
export const COLLAPSED_STEP = 1e-9;
/** A step of first order is taken at any accuracy when it is this short, as a share of the span. */
export const FINEST_STEP = 1e-22;
/** Near time 0, where the doubles are dense, no step is shorter than this. */
export const SHORTEST_STEP = 1e10 * LEAST_ERROR;

/** Where a step of about this length from a double ends. */
export function endAfter({ to, direction }: TimeSpan, now: number, length: number): Instant {
  const time = direction > 0 ? Math.max(now + length, nextUp(now)) : Math.min(now - length, nextDown(now));
  const isLast = direction > 0 ? time >= to.lo : time <= to.hi;
  return isLast ? to : { lo: time, hi: time };
}
