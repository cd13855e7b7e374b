// The limits of a call, and its last time. A run until a condition with no end is repeated over ever longer spans.

import { Deadline, requireLimits, requireObject } from "@tightbound/interval/internal";
import type { IntegrationOutcome } from "../types.ts";
import { pointOf } from "../values.ts";
import type { FirstEvent } from "./conditions/types.ts";
import type { VerifiedIntegrateOptions } from "./run.ts";

const DEFAULT_MAX_STEPS = 100_000;
/** The spans are the powers of this, so that all before the last cost little. */
const GROWTH = 8;
const LONGEST_SPAN = 2 ** 30;

export class Horizon {
  private readonly given: VerifiedIntegrateOptions;
  private readonly deadline: Deadline;
  private readonly isOpen: boolean;
  private length = GROWTH;

  constructor(options: VerifiedIntegrateOptions) {
    requireObject("options", options);
    requireLimits(options);
    this.given = options;
    this.deadline = new Deadline(options);
    this.isOpen = options.until !== undefined && (options.to === Infinity || options.to === -Infinity);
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
  extend({ status, event }: IntegrationOutcome & { readonly event?: FirstEvent }): boolean {
    if (!this.isOpen || status === "stopped" || event?.met === "all" || this.length >= LONGEST_SPAN)
      return false;
    this.length *= GROWTH;
    return true;
  }
}
