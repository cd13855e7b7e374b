export { type Integration, integrate, integrateAsync } from "./ordinary/integrate.ts";
export type { IntegrateOptions, RightHandSide } from "./ordinary/run.ts";
export type {
  Equations,
  EquationsLike,
  IntegrationOptions,
  IntegrationOutcome,
  IntegrationProgress,
  IntegrationStopReason,
  Values,
  ValuesLike,
} from "./types.ts";
export type { FirstEvent, Invariance, Witness } from "./verified/conditions/types.ts";
export {
  type VerifiedIntegration,
  verifiedIntegrate,
  verifiedIntegrateAsync,
} from "./verified/integrate.ts";
export type { VerifiedIntegrateOptions } from "./verified/run.ts";
