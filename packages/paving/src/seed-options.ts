/** For whatever draws random numbers. */
export interface SeedOptions {
  /** A whole number. The same seed gives the same result. Default: 1. */
  readonly seed?: number;
}
