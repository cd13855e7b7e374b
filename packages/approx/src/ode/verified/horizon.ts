// The limits of a call, and its last time. A run until a condition with no end is repeated over ever longer spans.

import { Deadline, requireLimits, requireObject } from "@tightbound/interval/internal";
import type { IntegrationOutcome } from "../types.ts";
import { pointOf } from "../values.ts";
import type { FirstEvent, Invariance } from "./conditions/types.ts";
import type { VerifiedIntegrateOptions } from "./run.ts";

const DEFAULT_MAX_STEPS = 100_000;
/** The spans are the powers of this, so that all before the last cost little. */
const GROWTH = 8;
const LONGEST_SPAN = 2 ** 60;
/** A span is at least this share of the first time, so that it holds many doubles. */
const LEAST_SHARE = 2 ** -40;

const NO_END = "the longest span was tried, and not every solution has met the condition by then";

type Findings = IntegrationOutcome & { readonly event?: FirstEvent; readonly always?: Invariance };

export class Horizon {
  private readonly given: VerifiedIntegrateOptions;
  private readonly deadline: Deadline;
  private readonly isOpen: boolean;
  private length: number;

  constructor(options: VerifiedIntegrateOptions) {
    requireObject("options", options);
    requireLimits(options);
    this.given = options;
    this.deadline = new Deadline(options);
    this.isOpen = options.until !== undefined && (options.to === Infinity || options.to === -Infinity);
    this.length = this.isOpen ? Math.max(GROWTH, LEAST_SHARE * Math.abs(pointOf(options.from ?? 0))) : 0;
  }

  /** With the time that is left now, so that reading the equations counts. */
  get limits(): VerifiedIntegrateOptions {
    const { given, deadline } = this;
    return { ...given, maxSteps: given.maxSteps ?? DEFAULT_MAX_STEPS, timeout: deadline.remaining() };
  }

  /** For the next run. */
  get options(): VerifiedIntegrateOptions {
    const { given, length } = this;
    if (!this.isOpen) return given;
    return { ...this.limits, to: pointOf(given.from ?? 0) + Math.sign(given.to as number) * length };
  }

  /** Whether a longer run is to follow this one. */
  extend({ status, event }: Findings): boolean {
    if (!this.isOpen || status === "stopped" || event?.met === "all" || this.length >= LONGEST_SPAN)
      return false;
    this.length *= GROWTH;
    return true;
  }

  /** What the last run says of the whole span. If that has no end, it is settled only when every solution has ended. */
  settle<Result extends Findings>(result: Result): Result {
    const { status, event, always } = result;
    if (!this.isOpen || event === undefined || event.met === "all") return result;
    return Object.assign(
      result,
      { event: { ...event, met: "unknown" } },
      always?.verdict === "proved" && { always: { verdict: "unknown", doubt: undefined } },
      status === "complete" && { status: "stopped", reason: "max-steps", message: NO_END },
    );
  }
}
