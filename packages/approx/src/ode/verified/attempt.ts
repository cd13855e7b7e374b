import type { IntervalColumn } from "@tightbound/interval/internal";
import type { Search } from "@tightbound/paving/internal";
import type { Obstacle } from "../stops.ts";
import type { IntegrationProgress } from "../types.ts";
import type { Observer } from "./observer.ts";
import type { Slices } from "./slices.ts";

/** One integration of the whole set, by one method. What it has is true between any two steps. */
export interface Attempt extends Search<IntegrationProgress> {
  readonly obstacle: Obstacle | undefined;
  readonly observer: Observer | undefined;
  /** Whether the observer ended the run. */
  readonly isHalted: boolean;
  /** Whether a good share of its widths is overestimation. */
  readonly isLoose: boolean;
  /** How much time all solutions have been followed for. */
  readonly elapsed: number;
  /** When it is complete: the last states. */
  readonly bounds: IntervalColumn;
  readonly steps: number;
  /** Undefined until the states are known at a time that is a double. */
  slices(): Slices | undefined;
}
