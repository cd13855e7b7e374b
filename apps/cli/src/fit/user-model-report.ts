// A fit of the user's model as text, JSON, a table of residuals or a plot.

import { exportModel, type ModelFit, type ParameterPaving } from "@tightbound/approx";
import { type Formula, substitute } from "@tightbound/expr-compiler";
import { formatInterval } from "@tightbound/interval";
import type { Box } from "@tightbound/paving";
import { csvCell } from "@tightbound/table";
import { withTimesComment } from "../arguments/model-file.ts";
import { counted, listed } from "../errors.ts";
import { alignedRows } from "../report/columns.ts";
import { jsonNumber, valueText } from "../report/numbers.ts";
import type { ModelTable } from "./user-model-data.ts";

export interface ModelOutcome {
  readonly model: Formula;
  readonly table: ModelTable;
  readonly fit: ModelFit;
  /** With `--error`. */
  readonly agreement?: ParameterPaving & { readonly error: string };
}

const MAX_TITLE_LENGTH = 70;

function rounded(value: number, digits = 6): string {
  return Number.isFinite(value) ? String(Number(value.toPrecision(digits))) : "unknown";
}

function boxText(box: Box): string {
  return Object.entries(box)
    .map(([name, side]) => `${name}=${formatInterval(side, { digits: 8 })}`)
    .join(" ");
}

function agreementRows({
  error,
  paving,
  searched,
  assumed,
  cutOff,
}: NonNullable<ModelOutcome["agreement"]>): string[][] {
  const { hull, counts, volume } = paving;
  const existence = counts.inner > 0 ? "some are proved to exist" : "none is proved to exist";
  const guess = `assumed for ${listed(assumed)}, so a set further away is not ruled out`;
  return [
    [
      `within ±${error}`,
      hull
        ? `parameters that keep every residual so lie in ${boxText(hull)}`
        : "no parameters in the box searched keep every residual so",
    ],
    ...(hull ? [["", `${existence}; their volume is in ${formatInterval(volume, { digits: 4 })}`]] : []),
    [
      "searched",
      `${boxText(searched)} (${assumed.length > 0 ? guess : "given, or proved to hold them all"})`,
    ],
    ...(cutOff.length > 0 ? [["", `the set may go on beyond that box in ${listed(cutOff)}`]] : []),
  ];
}

/** Lines for people. */
export function summaryOf({ table, fit, agreement }: ModelOutcome): string[] {
  const { rows, degreesOfFreedom, residualDeviation, rSquared, baseline } = fit.statistics;
  const { weights, uncertainties } = table.data;
  const inputs = [...table.predictors].map(([name, { label }]) =>
    name === label ? name : `${name} = ${label}`,
  );
  const parameters = Object.entries(fit.parameters).map(([name, { value, enclosure, standardError }]) => [
    name,
    String(value),
    rounded(standardError),
    enclosure ? formatInterval(enclosure) : "not proved",
  ]);
  const proof = fit.linear
    ? "the one least-squares solution"
    : "a strict local minimum of the sum of squares";
  const scatter = uncertainties
    ? "the scatter in units of --sigma; near 1 if those are right"
    : `the typical ${weights ? "weighted " : ""}distance of a point from the model`;
  const notes = [
    [
      "bounds",
      fit.verified
        ? `proved to hold ${proof}, for the data as written; they say nothing of noise`
        : "none: these values are only the best that were found",
    ],
    [
      "standard error",
      `an estimate of how far ${uncertainties ? "errors the size of --sigma move" : "noise in the data moves"} the parameter`,
    ],
    ["residual deviation", `${rounded(residualDeviation)}: ${scatter}`],
    [
      "R²",
      `${rounded(rSquared, 10)}: the share of the variation about ${baseline === "mean" ? "the mean" : "0"} that the model accounts for`,
    ],
    ["max residual", rounded(fit.maxResidual)],
    [
      "data",
      `${table.y.label}${inputs.length > 0 ? ` for ${inputs.join(", ")}` : ""}; ${counted(rows, "row")}, ${counted(degreesOfFreedom, "degree")} of freedom`,
    ],
    ...(agreement ? agreementRows(agreement) : []),
  ];
  const text = `${alignedRows([["parameter", "value", "standard error", "bounds"], ...parameters])}\n${alignedRows(notes)}`;
  return text.trimEnd().split(/[\n\u2028\u2029]/);
}

/** The summary is in comments, so the whole is a formula. */
export function formulaFile(outcome: ModelOutcome): string {
  const lines = [...summaryOf(outcome).map((line) => `# ${line}`.trimEnd()), outcome.fit.formula, ""];
  return withTimesComment(lines.join("\n"), outcome.table.times);
}

/** A function of the predictors, with the fitted values put in. */
export function codeFile(outcome: ModelOutcome, format: "javascript" | "c"): string {
  const { model, table, fit } = outcome;
  const variables = model.variables.filter((name) => table.predictors.has(name));
  const values = Object.fromEntries(Object.entries(fit.parameters).map(([name, { value }]) => [name, value]));
  const legend = variables.map((name, at) => `x${at} is ${name}`);
  const comments = [...summaryOf(outcome), "", model.source, ...legend];
  return exportModel(substitute(model, values, { variables }), { format, comments });
}

function agreementFields({ paving, warnings, ...rest }: ParameterPaving, hasPaving: boolean): object {
  const { volume, counts, hull } = paving;
  return { ...rest, volume, ...counts, hull, paving: hasPaving ? paving : undefined };
}

/** A file also gets the paving itself. */
export function jsonReport({ table, fit, agreement }: ModelOutcome, isFile: boolean): string {
  const { formula, verified, linear, maxResidual, statistics } = fit;
  const parameters = Object.entries(fit.parameters).map(
    ([name, { value, enclosure = null, standardError }]) => [
      name,
      { value, enclosure, standardError: jsonNumber(standardError) },
    ],
  );
  const numbers = Object.entries({ maxResidual, ...statistics }).map(([key, value]) => [
    key,
    typeof value === "number" ? jsonNumber(value) : value,
  ]);
  const report = {
    formula,
    parameters: Object.fromEntries(parameters),
    verified,
    ...(fit.verified ? {} : { reason: fit.reason, message: fit.message, line: table.lines[fit.row ?? -1] }),
    linear,
    ...Object.fromEntries(numbers),
    columns: Object.fromEntries([...table.predictors].map(([name, { label }]) => [name, label])),
    times: table.times,
    agreement: agreement && agreementFields(agreement, isFile),
  };
  return `${JSON.stringify(report)}\n`;
}

/** The model at the fitted values, for columns of its predictors. */
function valuesAt(
  { model, fit }: ModelOutcome,
  columns: readonly (readonly [string, Float64Array])[],
  rows: number,
): Float64Array {
  const parameters = Object.entries(fit.parameters).map(([name, { value }]) => [name, value] as const);
  return model.evaluateMany(new Map<string, number | Float64Array>([...parameters, ...columns]), { rows });
}

function fittedValues(outcome: ModelOutcome): Float64Array {
  const { predictors, lines } = outcome.table;
  return valuesAt(
    outcome,
    [...predictors].map(([name, { values }]) => [name, values]),
    lines.length,
  );
}

export function residualTable(outcome: ModelOutcome): string {
  const { table, fit } = outcome;
  const columns = [...table.predictors.values(), table.y];
  const planes = [table.lines, ...columns.map(({ values }) => values), fittedValues(outcome), fit.residuals];
  const rows = Array.from(table.lines, (_, row) => `${planes.map((plane) => valueText(plane[row]))}\n`);
  return `${["line", ...columns.map(({ label }) => csvCell(label)), "model", "residual"]}\n${rows.join("")}`;
}

/** Against the predictor if there is one, and else against the model's own values. With `--error`, the set of parameters. */
export async function picture(outcome: ModelOutcome): Promise<string> {
  const { model, table, fit, agreement } = outcome;
  if (agreement)
    return (await import("../pave/picture.ts")).picture(agreement.paving, [
      `Parameters with every residual within ±${agreement.error}`,
    ]);
  const { fitPlot } = await import("./plot.ts");
  const text = [
    ...`${table.y.label} = ${model.source}`.slice(0, 4 * MAX_TITLE_LENGTH).replaceAll(/\s+/g, " "),
  ];
  const title =
    text.slice(0, MAX_TITLE_LENGTH).join("") +
    (text.length > MAX_TITLE_LENGTH ? "…" : "") +
    (fit.verified ? "" : " (not proved)");
  const shared = { title, yLabel: table.y.label, y: table.y.values, residuals: fit.residuals };
  if (table.predictors.size === 0) return fitPlot({ ...shared, xLabel: "line", x: table.lines });
  if (table.predictors.size > 1)
    return fitPlot({ ...shared, xLabel: "model", x: fittedValues(outcome), curve: (xs) => xs });
  const [[name, { label, values }]] = table.predictors;
  return fitPlot({
    ...shared,
    xLabel: label,
    xScale: table.times?.[name],
    x: values,
    curve: (xs) => valuesAt(outcome, [[name, xs]], xs.length),
  });
}
