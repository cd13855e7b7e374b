export { type PlotOptions, plotHistogram } from "../figure/plot-histogram.ts";
export {
  type EncloseFormulaOptions,
  encloseFormula,
  type FormulaEnclosure,
} from "../histograms/builders/enclose-formula.ts";
export { type Posterior, type PosteriorOptions, samplePosterior } from "../histograms/builders/posterior.ts";
export type { BuildProgress } from "../histograms/builders/priority.ts";
export { type BuildOptions, type BuildResult, histogram, refine } from "../histograms/builders/refine.ts";
export type { ChooseFrameOptions } from "../histograms/choose-frame.ts";
export { combine } from "../histograms/combine.ts";
export {
  Histogram,
  type HistogramNode,
  type HistogramOptions,
  type HistogramSummary,
  type InsertOptions,
} from "../histograms/histogram.ts";
export type { HistogramJSON } from "../histograms/json.ts";
export { type MappedLeaf, MappedPaving } from "../histograms/mapped/mapped-paving.ts";
export type { PackedPoints, Point, Points } from "../histograms/points.ts";
export type { PenaltyOptions, Score } from "../histograms/scores.ts";
export type { FrameOptions, PerVariable } from "../histograms/tree/frame.ts";
export type { SplitLimits } from "../histograms/tree/limits.ts";
export { randomShape } from "../histograms/tree/shape.ts";
export type { SeedOptions } from "../seed-options.ts";
