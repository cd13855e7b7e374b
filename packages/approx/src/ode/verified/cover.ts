// The mean-value form overestimates by the square of a box's width. So a wide box is followed in parts.

import type { Formula } from "@tightbound/expr-compiler";
import { bisect, type Interval } from "@tightbound/interval";
import type { Search } from "@tightbound/paving/internal";
import { MAX_STORED_VALUES } from "../stops.ts";
import type { IntegrationProgress } from "../types.ts";
import type { TimeSpan } from "../values.ts";
import { Flow, type FlowSettings } from "./flow.ts";
import { initialState } from "./start.ts";

export interface VerifiedProblem {
  readonly field: Formula<string[]>;
  /** The number of states. */
  readonly count: number;
  /** The initial values, then the parameters. */
  readonly values: readonly Interval[];
  readonly span: TimeSpan;
}

interface Part {
  readonly values: readonly Interval[];
  /** Which value each source of the flow is. */
  readonly sources: readonly number[];
  readonly flow: Flow;
  /** How many cuts in a row, down to this part, gained little. */
  futileCuts: number;
}

/** A part that reaches the end is cut if its overestimation is more than this share of the whole result's width, */
const LOOSE_SHARE = 0.1;
/** and more than this share of the solution's size, which rounding may explain. */
const ROUNDING_SHARE = 1e-8;
/** A cut pays if both halves get this much further, or keep at most this share of the overestimation. */
const TIME_GAIN = 1.01;
const EXCESS_LEFT = 0.8;
const MAX_FUTILE_CUTS = 2;

/** Parts whose values cover the problem's. A part is replaced only when both its halves have run. */
export class Cover implements Search<IntegrationProgress> {
  done = false;
  private readonly problem: VerifiedProblem;
  private readonly settings: FlowSettings;
  private readonly maxParts: number;
  private readonly parts: Part[];
  private running: Part;
  private cut: { readonly whole: Part; readonly halves: readonly Part[] } | undefined;

  constructor(problem: VerifiedProblem, settings: FlowSettings, maxParts: number) {
    this.problem = problem;
    this.settings = settings;
    this.maxParts = maxParts;
    this.running = this.startPart(problem.values);
    this.parts = [this.running];
  }

  /** The one that got least far comes first. */
  get flows(): Flow[] {
    return this.parts.map(({ flow }) => flow).sort((first, second) => first.lead(second));
  }

  progress(): IntegrationProgress {
    return this.running.flow.progress();
  }

  step(): void {
    this.running.flow.step();
    if (!this.running.flow.done) return;
    if (this.cut?.halves[0] === this.running) {
      this.running = this.cut.halves[1];
      return;
    }
    if (this.cut !== undefined) this.replace(this.cut.whole, this.cut.halves);
    const whole = this.hasRoom() ? this.worstPart() : undefined;
    this.done = whole === undefined;
    if (whole === undefined) return;
    const { influence } = whole.flow.watch;
    const at = whole.sources[influence.indexOf(Math.max(...influence))] ?? whole.sources[0];
    const halves = bisect(whole.values[at]).map((half) => this.startPart(whole.values.with(at, half)));
    this.cut = { whole, halves };
    this.running = halves[0];
  }

  private startPart(values: readonly Interval[]): Part {
    const { field, count, span } = this.problem;
    const initial = initialState(values, count);
    const flow = new Flow(field, initial, span, this.settings);
    return { values, sources: initial.sources, flow, futileCuts: 0 };
  }

  private hasRoom(): boolean {
    const times = this.parts.reduce((sum, { flow }) => sum + (flow.record?.times.length ?? 0), 0);
    return this.parts.length < this.maxParts && 3 * times * this.problem.count < MAX_STORED_VALUES;
  }

  private replace(whole: Part, halves: readonly Part[]): void {
    const { flow } = whole;
    // A half can fare worse by chance, and then the whole stands.
    if (halves.some((half) => half.flow.lead(flow) < 0)) {
      whole.futileCuts = MAX_FUTILE_CUTS;
      return;
    }
    const excess = Math.max(...flow.watch.excess);
    for (const half of halves) {
      const hasPaid =
        flow.obstacle === undefined
          ? Math.max(...half.flow.watch.excess) < EXCESS_LEFT * excess
          : half.flow.obstacle === undefined || half.flow.elapsed > TIME_GAIN * flow.elapsed;
      half.futileCuts = hasPaid ? 0 : whole.futileCuts + 1;
    }
    this.parts.splice(this.parts.indexOf(whole), 1, ...halves);
  }

  /** The part that stopped first or, if none stopped, the loosest. Undefined if no cut is worth making. */
  private worstPart(): Part | undefined {
    const { flows } = this;
    const isOpen = (part: Part): boolean => part.sources.length > 0 && part.futileCuts < MAX_FUTILE_CUTS;
    if (flows[0].obstacle !== undefined)
      return this.parts.find((part) => part.flow === flows[0] && isOpen(part));
    let worst: Part | undefined;
    let worstShare = LOOSE_SHARE;
    for (let i = 0; i < this.problem.count; i++) {
      const lower = Math.min(...flows.map(({ bounds }) => bounds.lo[i]));
      const upper = Math.max(...flows.map(({ bounds }) => bounds.hi[i]));
      for (const part of this.parts.filter(isOpen)) {
        const { excess, size } = part.flow.watch;
        const share = excess[i] / (upper - lower);
        if (share > worstShare && excess[i] > ROUNDING_SHARE * size) [worst, worstShare] = [part, share];
      }
    }
    return worst;
  }
}
