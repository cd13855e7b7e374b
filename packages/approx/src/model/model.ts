import { refuse, requireChoice, requireObject } from "@tightbound/interval/internal";
import { BilinearGrid } from "./bilinear.ts";
import { FORMAT, VERSION } from "./json-header.ts";
import { PiecewisePolynomial } from "./piecewise.ts";
import { TrigonometricSeries } from "./trigonometric.ts";

/** A model of one variable. */
export type Curve = PiecewisePolynomial | TrigonometricSeries;

/** Any model. `kind` tells them apart. */
export type Model = Curve | BilinearGrid;

/** The model that `toJSON` wrote, from the parsed JSON. Fields that it does not know are ignored. */
export function modelFromJSON(json: unknown): Model {
  requireObject("a model", json);
  const parts = json as ReturnType<Model["toJSON"]>;
  if (parts.format !== FORMAT) refuse("format", `"${FORMAT}"`, parts.format);
  if (parts.version !== VERSION) refuse("version", `${VERSION}, which this release reads`, parts.version);
  requireChoice("kind", parts.kind, ["piecewise-polynomial", "trigonometric-series", "bilinear-grid"]);
  if (parts.kind === "bilinear-grid") return new BilinearGrid(parts);
  return parts.kind === "trigonometric-series"
    ? new TrigonometricSeries(parts)
    : new PiecewisePolynomial(parts);
}
