// What the Tightbound packages share. Users are promised none of it: it may change in any release.

export { collectTerms } from "../algebra/collect.ts";
export { withoutConvexTerms } from "../algebra/convexity.ts";
export { exactEnd } from "../algebra/exact-ends.ts";
export { expandEntries } from "../algebra/expansion.ts";
export {
  addMultiple,
  constantOf,
  constantPolynomial,
  MINUS_ONE,
  ONE,
  type Polynomial,
  symbolsOf,
  ZERO,
} from "../algebra/polynomial.ts";
export { chain } from "../composition/chain.ts";
export { withPlainDensities } from "../composition/densities.ts";
export { withKnownLimits } from "../composition/limits.ts";
export { boundLogProducts } from "../composition/log-products.ts";
export { atMidpoints } from "../composition/midpoints.ts";
export { separateSum } from "../composition/separate.ts";
export { withUnknownsAsVariables } from "../composition/unknowns.ts";
export { weightedSum } from "../composition/weighted-sum.ts";
export { homogenize } from "../constraints/homogenize.ts";
export { MisreadValueError } from "../errors.ts";
export { hasBranches, slopesHaveBranches } from "../formula/branches.ts";
export { constantAmong, isFormula, programOf } from "../formula/compile.ts";
export { spelledAsGiven } from "../formula/spellings.ts";
export { nameWarnings, unlessGiven, valueWarnings, warningsInValue } from "../formula/warnings.ts";
export { type Congruence, congruencesOf } from "../integers/congruences.ts";
export { integerDeclaredBy, tightenedOnGrids, withoutDeclarations } from "../integers/constraints.ts";
export { type Grid, gridOf, type KnownValues } from "../integers/grids.ts";
export { hasSteps, type LiftedSteps, liftSteps } from "../integers/steps.ts";
export { type CapSide, isFar, reachOf, unitOf } from "../integrand/caps.ts";
export { Integrand } from "../integrand/integrand.ts";
export { type Place, placeOf } from "../integrand/places.ts";
export { fixRegion, type MovingLimits } from "../integrand/region.ts";
export type { Survey } from "../integrand/survey.ts";
export { MAX_REACH } from "../integrand/term-integrals.ts";
export { type Lifting, lift } from "../lifting/lift.ts";
export { consequencesOf } from "../limits/consequences.ts";
export { eliminate } from "../limits/elimination.ts";
export { inspectByLimits } from "../limits/inspect.ts";
export { Limits } from "../limits/limits.ts";
export { FAR } from "../limits/pivots.ts";
export { notationOf } from "../notations/read.ts";
export { Doubt } from "../operations/opcodes.ts";
export {
  type Coefficient,
  type PolynomialSource,
  polynomialOfCoefficients,
  polynomialOfFormula,
} from "../polynomials/sources.ts";
export type { PolynomialStep } from "../polynomials/steps.ts";
export { hasHalved, isUncertain } from "../precise/enclose.ts";
export {
  decimalOf,
  decimalText,
  excess,
  fractionOf,
  fractionText,
  gcd,
  lowestTerms,
  negated,
} from "../precise/rational.ts";
export { isAtPoint, type Settled, settleOne } from "../precise/to-double.ts";
export { calculusName } from "../syntax/calculus.ts";
export { type CatalogueEntry, catalogue, functionCatalogue, writeCall } from "../syntax/catalogue.ts";
export {
  Model,
  type ModelArithmetic,
  magnitudeOf,
  restrict,
  setBounds,
} from "../taylor/models/arithmetic.ts";
export { type Axis, axisOf, positionOf, setAxis } from "../taylor/models/axes.ts";
export { ModelBounds, type ModelEnclosure } from "../taylor/models/bounds.ts";
export { ModelSeries } from "../taylor/models/model-series.ts";
export { countOf, monomialsOf, pairCount } from "../taylor/models/monomials.ts";
export { ModelOperations } from "../taylor/models/operations.ts";
export { rangeOf } from "../taylor/models/range.ts";
export { ModelRunner } from "../taylor/models/runner.ts";
export { tighten } from "../taylor/models/tighten.ts";
export { derivativeText } from "../writing/derivative-text.ts";
export { formulaText, plainText } from "../writing/text.ts";
