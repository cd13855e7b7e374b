export { FormulaTrajectory } from "./analytic.ts";
export { type Applied, apply, applyEach } from "./apply.ts";
export { codacMatrixTrajectory, codacTrajectory, codacVectorTrajectory } from "./codac.ts";
export type { Form, FormOf, Nested, ValueOf } from "./layout.ts";
export type { DifferenceScheme } from "./polyline.ts";
export type { Times } from "./times.ts";
export { SampledTrajectory, Trajectory } from "./trajectory.ts";
export type { BoundLists } from "./tubes/build.ts";
export {
  type ContractOptions,
  contractDerivative,
  contractObservation,
  type Observation,
  type Observed,
} from "./tubes/contract.ts";
export type { Direction } from "./tubes/propagate.ts";
export type { TubeRow } from "./tubes/table.ts";
export type { Track } from "./tubes/track.ts";
export { Tube, type TubeBounds } from "./tubes/tube.ts";
