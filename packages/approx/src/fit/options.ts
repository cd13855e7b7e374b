// The methods, their options, and which option belongs to which method.

import { InvalidArgumentError } from "@tightbound/interval";
import {
  finiteList,
  type OptionTable,
  requireChoice,
  requireInteger,
  requireObject,
  requirePositive,
} from "@tightbound/interval/internal";
import type { SplineEnds } from "../interpolation/cubics.ts";
import { MAX_DEGREE } from "../interpolation/lagrange.ts";

const MAX_HARMONICS = 200;
const MAX_PIECE_DEGREE = 12;

/** The methods that pass through the points. */
export type InterpolationMethod = "linear" | "spline" | "pchip" | "lagrange";

/** The kind of curve. "auto" chooses one from the data. */
export type FitMethod = InterpolationMethod | "polynomial" | "trig" | "smooth" | "pieces" | "auto";

/** Options of `fitGrid`, which `interpolate` and `fit` take too. */
export interface GridOptions {
  /** What a method through the points does with different values at one place. Default: "refuse". */
  readonly repeated?: "refuse" | "mean";
  /** Whether the model goes on outside the data. Default: false, and it is undefined there. */
  readonly extrapolate?: boolean;
}

/** Options of `interpolate`. */
export interface InterpolateOptions extends GridOptions {
  /** Default: "spline". */
  readonly method?: InterpolationMethod;
  /** Of "spline": "not-a-knot" (the default), "natural", or the slopes at the two ends. */
  readonly ends?: SplineEnds;
}

/** Options of `fit`. One that the method would ignore is refused. */
export interface FitOptions extends Omit<InterpolateOptions, "method"> {
  /** Default: the one that the other options imply, as `degree` does "polynomial", or else "auto". */
  readonly method?: FitMethod;
  /** Of "polynomial" and of the trend of "trig", where the default is to choose; of "pieces", where it is 1. */
  readonly degree?: number;
  /** Of "trig". Default: found from the data. */
  readonly period?: number;
  readonly harmonics?: number;
  /** Of "smooth": λ in Σ w·residual² + λ∫f″². Default: chosen by generalised cross-validation. */
  readonly lambda?: number;
  /** Needed by "pieces": the most that a residual may be. */
  readonly tolerance?: number;
  /** Of "pieces": let them jump where that takes fewer. Default: false, but constants always jump. */
  readonly jumps?: boolean;
}

export const INTERPOLATION_METHODS: readonly InterpolationMethod[] = [
  "linear",
  "spline",
  "pchip",
  "lagrange",
];

/** The methods that take each option. With no `method`, the first option here that is given implies its first. */
const METHODS_OF: Readonly<Record<string, readonly FitMethod[]>> = {
  tolerance: ["pieces"],
  jumps: ["pieces"],
  period: ["trig"],
  harmonics: ["trig"],
  lambda: ["smooth"],
  ends: ["spline"],
  degree: ["polynomial", "trig", "pieces"],
  repeated: INTERPOLATION_METHODS,
};

export const GRID_OPTIONS: OptionTable<GridOptions> = { repeated: true, extrapolate: true };

export const INTERPOLATE_OPTIONS: OptionTable<InterpolateOptions> = {
  repeated: true,
  extrapolate: true,
  method: true,
  ends: true,
};

export const FIT_OPTIONS: OptionTable<FitOptions> = {
  repeated: true,
  extrapolate: true,
  method: true,
  ends: true,
  degree: true,
  period: true,
  harmonics: true,
  lambda: true,
  tolerance: true,
  jumps: true,
};

export function impliedMethod(options: FitOptions): FitMethod {
  const given = Object.keys(METHODS_OF).find((name) => options[name as keyof FitOptions] !== undefined);
  return given === undefined ? "auto" : METHODS_OF[given][0];
}

export function isInterpolation(method: FitMethod): method is InterpolationMethod {
  return (INTERPOLATION_METHODS as readonly string[]).includes(method);
}

export function checkGridOptions(options: GridOptions): void {
  requireObject("options", options);
  requireChoice("repeated", options.repeated ?? "refuse", ["refuse", "mean"]);
  requireChoice("extrapolate", options.extrapolate ?? false, [true, false]);
}

/** An option that the method would ignore is refused, as the result would not be what was asked for. */
export function checkOptions(method: FitMethod, options: FitOptions): void {
  requireChoice("method", method, [
    ...INTERPOLATION_METHODS,
    "polynomial",
    "trig",
    "smooth",
    "pieces",
    "auto",
  ]);
  for (const [name, methods] of Object.entries(METHODS_OF)) {
    if (options[name as keyof FitOptions] === undefined || methods.includes(method)) continue;
    throw new InvalidArgumentError(`${name} applies to the method ${methods.join(" or ")}, not to ${method}`);
  }
  const { ends, degree, period, harmonics, lambda, tolerance, jumps } = options;
  if (typeof ends === "string") requireChoice("ends", ends, ["not-a-knot", "natural"]);
  else if (ends !== undefined) finiteList("ends", ends, 2);
  if (degree !== undefined)
    requireInteger("degree", degree, 0, method === "pieces" ? MAX_PIECE_DEGREE : MAX_DEGREE);
  if (period !== undefined) requirePositive("period", period);
  if (harmonics !== undefined) requireInteger("harmonics", harmonics, 1, MAX_HARMONICS);
  if (lambda !== undefined) requirePositive("lambda", lambda);
  if (method === "pieces") requirePositive("tolerance", tolerance as number);
  requireChoice("jumps", jumps ?? false, [true, false]);
}
