export { integrate, integrateAsync } from "./integrate.ts";
export type {
  Integral,
  IntegralDigits,
  IntegralLimit,
  IntegralOptions,
  IntegralProgress,
  IntegralRange,
  IntegralStopReason,
} from "./types.ts";
