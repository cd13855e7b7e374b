// The ladder of methods. The linear one is quick, and sharp for points, tiny boxes and linear systems. Where it grows
// loose, Taylor models take over, at finer settings for as long as the result is loose and they pay. A plain box is
// tried after the first of those.

import type { IntervalColumn } from "@tightbound/interval/internal";
import type { Search } from "@tightbound/paving/internal";
import type { IntegrationProgress } from "../types.ts";
import type { Attempt } from "./attempt.ts";
import { BoxFlow } from "./box-flow.ts";
import { Flow } from "./flow.ts";
import { ModelFlow } from "./models/flow.ts";
import { levelsFor } from "./models/levels.ts";
import type { Observer } from "./observer.ts";
import type { FlowSettings, VerifiedProblem } from "./problem.ts";

/** When two attempts by models stop, a third is tried if this many times the second's gain would reach the end. */
const HOPED_GAIN = 4;
/** Models that take this share of their steps across jumps owe their errors to those, and finer ones only crawl. */
const CRAWLING_SHARE = 0.1;

export function isComplete({ done, obstacle }: Attempt): boolean {
  return done && obstacle === undefined;
}

function isSatisfying(attempt: Attempt): boolean {
  return attempt.isHalted || (isComplete(attempt) && (attempt.observer?.isSatisfied?.() ?? !attempt.isLoose));
}

function isBetter(attempt: Attempt, other: Attempt): boolean {
  if (isComplete(attempt) !== isComplete(other)) return isComplete(attempt);
  if (!isComplete(attempt)) return attempt.elapsed > other.elapsed;
  const [mine, theirs] = [attempt.bounds, other.bounds];
  let balance = 0;
  for (let i = 0; i < mine.lo.length; i++) {
    const [width, otherWidth] = [mine.hi[i] - mine.lo[i], theirs.hi[i] - theirs.lo[i]];
    balance += (otherWidth - width) / (otherWidth + width) || 0;
  }
  return balance >= 0;
}

export class Attempts implements Search<IntegrationProgress> {
  done = false;
  /** The last states of each attempt that is complete. */
  readonly endings: IntervalColumn[] = [];
  private readonly duration: number;
  /** The attempts that are still to be made. */
  private readonly models: (() => Attempt)[];
  private box: (() => Attempt) | undefined;
  private readonly linear: Flow | undefined;
  private running: Attempt;
  /** The best of those that have ended or been set aside. */
  private kept: Attempt | undefined;
  private lastOfModels: ModelFlow | undefined;

  constructor(
    problem: VerifiedProblem,
    settings: FlowSettings,
    observe?: (problem: VerifiedProblem) => Observer,
  ) {
    const { span, inputs } = problem;
    this.duration = Math.abs(span.to.lo - span.from.lo);
    this.models = levelsFor(problem, settings).map(
      (level) => () => new ModelFlow(problem, settings, level, observe?.(problem)),
    );
    if (this.models.length > 0) this.box = () => new BoxFlow(problem, settings, observe?.(problem));
    // The linear method knows only constants.
    this.linear = inputs.length === 0 ? new Flow(problem, settings, observe?.(problem)) : undefined;
    this.running = this.linear ?? (this.next() as Attempt);
  }

  get best(): Attempt {
    const { running, kept } = this;
    return kept === undefined || isSatisfying(running) || isBetter(running, kept) ? running : kept;
  }

  progress(): IntegrationProgress {
    return this.running.progress();
  }

  step(): void {
    const { running, linear, models } = this;
    running.step();
    const isSetAside = running === linear && models.length > 0 && linear.isWasting;
    if (!running.done && !isSetAside) return;
    this.kept = this.best;
    if (isComplete(running)) this.endings.push(running.bounds);
    if (running instanceof ModelFlow) {
      if (!this.isPromising(running)) models.length = 0;
      this.lastOfModels = running;
    } else if (running instanceof BoxFlow && this.outdoesModels(running)) models.length = 0;
    const next = isSatisfying(running) ? undefined : this.next();
    this.done = next === undefined;
    this.running = next ?? running;
  }

  /** Whether finer models may do better than these, which have ended. */
  private isPromising(attempt: Attempt): boolean {
    const { linear, lastOfModels } = this;
    if (isComplete(attempt)) return lastOfModels === undefined || this.kept === attempt;
    if (lastOfModels === undefined) return linear?.obstacle === undefined || attempt.elapsed > linear.elapsed;
    return attempt.elapsed + HOPED_GAIN * (attempt.elapsed - lastOfModels.elapsed) >= this.duration;
  }

  /** Whether the box, which has ended, is the best so far on a field whose jumps hold the models back. */
  private outdoesModels(box: Attempt): boolean {
    // A condition that is still open may need the models' correlations.
    if (box.observer !== undefined || !isComplete(box) || this.kept !== box) return false;
    return (this.lastOfModels?.jumpShare ?? 0) >= CRAWLING_SHARE;
  }

  private next(): Attempt | undefined {
    const { linear, box } = this;
    if (box !== undefined && this.lastOfModels !== undefined) {
      this.box = undefined;
      return box();
    }
    // Where models fail, the linear method may yet do better if it was set aside.
    return this.models.shift()?.() ?? (linear?.done === false ? linear : undefined);
  }
}
