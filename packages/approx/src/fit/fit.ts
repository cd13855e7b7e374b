import { InvalidArgumentError, type Warning } from "@tightbound/interval";
import { requireChoice, unknownOptions, withWarnings } from "@tightbound/interval/internal";
import { type Dated, withoutDates } from "../data/dates.ts";
import { largestMagnitude, mergeSamples, type Points } from "../data/points.ts";
import {
  type Column,
  type Data,
  type EnclosedColumn,
  type Packed,
  placeIn,
  readColumn,
  readCoordinate,
  readSamples,
  type Samples,
} from "../data/samples.ts";
import { bilinearGrid } from "../interpolation/grid.ts";
import { BilinearGrid } from "../model/bilinear.ts";
import type { CurveParts } from "../model/domain.ts";
import type { Curve, Model } from "../model/model.ts";
import { PiecewisePolynomial } from "../model/piecewise.ts";
import { TrigonometricSeries } from "../model/trigonometric.ts";
import { residualBound } from "../residual-bound.ts";
import { fewestPieces } from "../segmentation/fewest-pieces.ts";
import { chooseMethod, type MethodScore } from "./auto.ts";
import { type Built, build, interpolant, plural, rounded } from "./methods.ts";
import {
  checkGridOptions,
  checkOptions,
  FIT_OPTIONS,
  type FitMethod,
  type FitOptions,
  GRID_OPTIONS,
  type GridOptions,
  INTERPOLATE_OPTIONS,
  INTERPOLATION_METHODS,
  type InterpolateOptions,
  impliedMethod,
  isInterpolation,
} from "./options.ts";

/** A model, and how close it is to the data. */
export interface Fit<M extends Model = Curve> {
  readonly model: M;
  /** The one that was used, which "auto" chooses. */
  readonly method: Exclude<FitMethod, "auto"> | "bilinear";
  /** The model in a few words, and sentences on how it was chosen. They may be reworded. */
  readonly description: string;
  readonly notes: readonly string[];
  /** Proved: no measurement as written is further than this from the formula that `exportModel` prints. */
  readonly maxResidual: number;
  /** Measured less modelled, in the order of the data, and their unweighted root mean square. In floating point. */
  readonly residuals: Float64Array;
  readonly rmsResidual: number;
  /** From "pieces": whether `maxResidual` is within the tolerance. Only rounding can prevent that. */
  readonly withinTolerance?: boolean;
  /** From "smooth". */
  readonly lambda?: number;
  /** From "auto": each candidate's error in cross-validation, the least first. */
  readonly scores?: readonly MethodScore[];
  /** Parts of the input that had no effect. */
  readonly warnings: readonly Warning[];
}

/** Measurements z at each crossing (x, y) of a grid: one entry of each column for each crossing, in any order. */
export interface GridData extends Pick<Data, "x" | "y" | "lines"> {
  readonly z: Column;
}

type Closeness = Pick<Fit, "maxResidual" | "residuals" | "rmsResidual">;

function closeness(
  model: Model,
  coordinates: readonly EnclosedColumn[],
  measured: EnclosedColumn,
): Closeness {
  const [x, y] = coordinates.map(({ value }) => value);
  const modelled =
    model.kind === "bilinear-grid"
      ? x.map((first, at) => model.evaluate(first, y[at]))
      : model.evaluateMany(x);
  const residuals = modelled.map((value, at) => measured.value[at] - value);
  const unit = largestMagnitude(residuals) || 1;
  const squares = residuals.reduce((total, residual) => total + (residual / unit) * (residual / unit), 0);
  const rmsResidual = unit * Math.sqrt(squares / residuals.length);
  return { maxResidual: residualBound(model, coordinates, measured), residuals, rmsResidual };
}

function withParts(model: Curve, { extrapolate, times }: CurveParts): Curve {
  if (!extrapolate && !times) return model;
  return model.kind === "trigonometric-series"
    ? new TrigonometricSeries({ ...model, extrapolate, times })
    : new PiecewisePolynomial({ ...model, extrapolate, times });
}

function buildPieces(samples: Samples, points: Points, options: FitOptions): Built {
  if (samples.weights)
    throw new InvalidArgumentError(
      "the method pieces takes no weights: its tolerance holds for every point alike",
    );
  const { tolerance = 0, degree = 1, jumps = false } = options;
  const { model, jump, free, joined } = fewestPieces(samples, points, { tolerance, degree, jumps });
  const notes: string[] = [];
  if (jump > 0) {
    const remedy = joined === undefined ? "" : ` Joined ones would number ${joined}.`;
    notes.push(`The pieces jump by up to ${rounded(jump, 3)}, between points of the data.${remedy}`);
  }
  if (model.pieces > free) notes.push(`If they could jump, ${plural(free, "piece")} would do.`);
  const pieces = plural(model.pieces, jump === 0 && model.pieces > 1 ? "joined piece" : "piece");
  return { model, description: `${pieces} of degree ${degree}`, notes };
}

/**
 * Fits a model of one variable, and proves a bound on its residuals.
 *
 * @throws {DataError} if the method cannot take these data.
 */
export function fit(data: Packed<Data> | Packed<Dated<Data, "x">>, options: FitOptions = {}): Fit {
  checkGridOptions(options);
  const { method: asked = impliedMethod(options), repeated = "refuse", extrapolate, tolerance } = options;
  checkOptions(asked, options);
  const { numeric, times } = withoutDates<Data, "x">(data, ["x"]);
  const samples = readSamples(numeric);
  const points = mergeSamples(samples, isInterpolation(asked) ? repeated : "mean");
  const choice = asked === "auto" ? chooseMethod(points) : { method: asked };
  const { method } = choice;
  const built = method === "pieces" ? buildPieces(samples, points, options) : build(points, method, options);
  const model = withParts(built.model, { extrapolate, times });
  const warnings = unknownOptions(options, FIT_OPTIONS);
  const result = { ...built, method, model, ...closeness(model, [samples.x], samples.y), warnings };
  if ("reason" in choice) return { ...result, scores: choice.scores, notes: [choice.reason, ...built.notes] };
  return tolerance === undefined ? result : { ...result, withinTolerance: result.maxResidual <= tolerance };
}

/** The model that `fit` gives for a method through the points, without the time that the proof takes. */
export function interpolate(
  data: Packed<Data> | Packed<Dated<Data, "x">>,
  options: InterpolateOptions = {},
): PiecewisePolynomial & Pick<Fit, "warnings"> {
  checkGridOptions(options);
  const { method = "spline", repeated = "refuse", extrapolate } = options;
  checkOptions(requireChoice("method", method, INTERPOLATION_METHODS), options);
  const { numeric, times } = withoutDates<Data, "x">(data, ["x"]);
  const model = interpolant(mergeSamples(readSamples(numeric), repeated), method, options);
  return withWarnings(
    withParts(model, { extrapolate, times }) as PiecewisePolynomial,
    unknownOptions(options, INTERPOLATE_OPTIONS),
  );
}

/** Interpolates bilinearly on a grid, and proves a bound on the residuals. Throws as `fit` does. */
export function fitGrid(
  given: Packed<GridData> | Packed<Dated<GridData, "x" | "y">>,
  options: GridOptions = {},
): Fit<BilinearGrid> {
  checkGridOptions(options);
  const { numeric: data, times } = withoutDates<GridData, "x" | "y">(given, ["x", "y"]);
  const place = placeIn(data.lines);
  const x = readCoordinate("x", data.x, place);
  const y = readCoordinate("y", data.y, place, x.value.length);
  const z = readColumn("z", data.z, place, x.value.length);
  const grid = bilinearGrid({ x, y, z, place }, options.repeated ?? "refuse");
  const { extrapolate } = options;
  const model = extrapolate || times ? new BilinearGrid({ ...grid, extrapolate, times }) : grid;
  const description = `bilinear on a grid of ${grid.xBreaks.length} × ${grid.yBreaks.length} points`;
  const warnings = unknownOptions(options, GRID_OPTIONS);
  return { model, method: "bilinear", description, notes: [], ...closeness(model, [x, y], z), warnings };
}
