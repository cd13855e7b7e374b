// What a view computes. It is plain data, which crosses from the worker to the page and is the same in Node.

import type { IntervalColumn } from "@tightbound/interval";
import type { AxisOptions } from "@tightbound/paving/figure";
import type { Problem } from "../state/problem.ts";

export type Span = readonly [number, number];

/** What a layer means. The theme gives it a colour. */
export type Ink = "proved" | "inside" | "doubt" | "float" | "second" | "third" | "fourth";

export type Layer = { readonly ink: Ink; readonly label?: string } & (
  | {
      readonly kind: "boxes";
      readonly x: IntervalColumn;
      readonly y: IntervalColumn;
      /** The least width and height in pixels, so that no box vanishes. Default: 1. */
      readonly thickness?: number;
      readonly opacity?: number;
      /** From 0 to 1 for each box: a heat map. */
      readonly shades?: Float64Array;
    }
  | { readonly kind: "line" | "points" | "marks"; readonly x: Float64Array; readonly y: Float64Array }
);

export interface Chart {
  readonly x: Pick<AxisOptions, "dates"> & { readonly label: string; readonly span: Span };
  readonly y: { readonly label: string; readonly span: Span };
  readonly layers: readonly Layer[];
  /** Whether both axes have one unit, so that a circle should look round. */
  readonly isMap?: boolean;
}

/** A stretch of a result. Certain digits are proved, uncertain ones may be right, and wrong ones are not. */
export interface Run {
  readonly text: string;
  readonly trust?: "certain" | "uncertain" | "wrong";
}

export interface Row {
  readonly label: string;
  readonly value: readonly Run[];
  readonly detail?: string;
}

/** Other ways to the same answer. */
export interface Recipe {
  readonly command: string;
  readonly typescript: string;
}

export interface Answer {
  readonly verdict: "proved" | "partial" | "estimate";
  readonly summary: string;
  readonly rows: readonly Row[];
  readonly notes?: readonly string[];
  readonly chart?: Chart;
  /** For export, as named columns. */
  readonly data: readonly (readonly [name: string, cells: ArrayLike<number | string>])[];
  readonly recipe: Recipe;
}

/** What is wrong with the input, and where. */
export interface Fault {
  readonly message: string;
  readonly field?: string;
  /** Offsets in that field's text. */
  readonly place?: Span;
  /** Text to put in that place. */
  readonly suggestion?: string;
  /** What to call that edit, where the text alone would say nothing. */
  readonly action?: string;
}

/** What the form must offer, once the formula or table has been read. */
export interface Needs {
  readonly variables?: readonly string[];
  readonly columns?: readonly string[];
}

/** What is told while the work goes on. A draft is a true but coarser answer. */
export type Report =
  | { readonly kind: "needs"; readonly needs: Needs }
  | { readonly kind: "warnings"; readonly warnings: readonly Fault[] }
  | { readonly kind: "progress"; readonly label: string; readonly fraction?: number }
  | { readonly kind: "draft"; readonly answer: Answer };

export type Outcome =
  { readonly kind: "answer"; readonly answer: Answer } | { readonly kind: "fault"; readonly fault: Fault };

export interface Job extends Problem {
  readonly signal: AbortSignal;
  readonly report: (report: Report) => void;
}
