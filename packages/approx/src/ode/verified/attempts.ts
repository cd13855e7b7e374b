// The ladder of methods. The linear one is quick, and sharp for points, tiny boxes and linear systems. Where it grows
// loose, Taylor models take over, at finer settings for as long as the result is loose and they pay.

import type { Search } from "@tightbound/paving/internal";
import type { IntegrationProgress } from "../types.ts";
import type { Attempt } from "./attempt.ts";
import { Flow } from "./flow.ts";
import { ModelFlow } from "./models/flow.ts";
import { type Level, levelsFor } from "./models/levels.ts";
import type { Observer } from "./observer.ts";
import type { FlowSettings, VerifiedProblem } from "./problem.ts";

/** A finer attempt that stops has paid if it came this much further. */
const TIME_GAIN = 1.01;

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
  private readonly startModels: (level: Level) => Attempt;
  private readonly levels: Level[];
  private readonly linear: Flow | undefined;
  private running: Attempt;
  /** The best of those that have ended or been set aside. */
  private kept: Attempt | undefined;
  private lastOfModels: Attempt | undefined;

  constructor(
    problem: VerifiedProblem,
    settings: FlowSettings,
    observe?: (problem: VerifiedProblem) => Observer,
  ) {
    this.levels = levelsFor(problem, settings);
    this.startModels = (level) => new ModelFlow(problem, settings, level, observe?.(problem));
    // The linear method knows only constants.
    this.linear = problem.inputs.length === 0 ? new Flow(problem, settings, observe?.(problem)) : undefined;
    this.running = this.linear ?? this.startModels(this.levels.shift() as Level);
  }

  get best(): Attempt {
    const { running, kept } = this;
    return kept === undefined || isSatisfying(running) || isBetter(running, kept) ? running : kept;
  }

  progress(): IntegrationProgress {
    return this.running.progress();
  }

  step(): void {
    const { running, linear, levels } = this;
    running.step();
    const isSetAside = running === linear && levels.length > 0 && linear.isWasting;
    if (!running.done && !isSetAside) return;
    this.kept = this.best;
    if (running !== linear) {
      const before = this.lastOfModels;
      if (before && !isComplete(running) && running.elapsed <= TIME_GAIN * before.elapsed) levels.length = 0;
      this.lastOfModels = running;
    }
    if (isSatisfying(running)) this.done = true;
    else if (levels.length > 0) this.running = this.startModels(levels.shift() as Level);
    // Where models fail, it may yet do better.
    else if (linear?.done === false) this.running = linear;
    else this.done = true;
  }
}
