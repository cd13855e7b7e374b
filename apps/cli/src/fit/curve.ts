// `fit --method`: from a table to a model and its report.

import { DataError, type Fit, fit, fitGrid, type Model, type TimeScales } from "@tightbound/approx";
import { csvCell } from "@tightbound/table";
import { isToFile } from "../arguments/output-options.ts";
import type { TableFlags } from "../arguments/table-options.ts";
import { counted, InputError } from "../errors.ts";
import { ExitStatus } from "../host.ts";
import { prepareOutput, writeStdout } from "../io/output.ts";
import type { Session } from "../io/session.ts";
import { withTable } from "../io/table-input.ts";
import { boundText, jsonNumber } from "../report/numbers.ts";
import {
  chooseColumns,
  columnLabel,
  type FitColumns,
  readFitColumns,
  timeScales,
  type WeightFlags,
} from "./columns.ts";
import { chooseMethod, type Method, type MethodFlags } from "./method-flags.ts";
import { chooseModelTargets, type ExportFlags, type ModelFormat, modelText } from "./model-output.ts";

export interface CurveFlags extends MethodFlags, WeightFlags, ExportFlags, TableFlags {
  readonly x?: string;
  readonly y?: string;
}

interface Outcome {
  readonly result: Fit<Model>;
  readonly data: FitColumns;
  /** Of x, y and, on a grid, z. */
  readonly labels: readonly string[];
  readonly dateUnit?: string;
}

/** On a terminal, a longer formula would scroll its summary out of sight. */
const MAX_SHOWN_FORMULA = 2000;
/** What `compile` takes. */
const MAX_FORMULA = 60_000_000;

function fitColumns(
  method: Method,
  data: FitColumns,
  times: TimeScales | undefined,
  flags: CurveFlags,
): Fit<Model> {
  const { lines, columns } = data;
  const [x, y, z] = columns;
  const { repeated, extrapolate, ends, degree, period, harmonics, lambda, jumps, tol } = flags;
  if (method === "bilinear") return fitGrid({ x, y, z, lines, times }, { repeated, extrapolate });
  const weighting = { weights: data.weights?.value, uncertainties: data.uncertainties?.value };
  return fit(
    { x, y, lines, times, ...weighting },
    { method, repeated, extrapolate, ends, degree, period, harmonics, lambda, jumps, tolerance: tol },
  );
}

function fitTable(path: string, method: Method, flags: CurveFlags, session: Session): Promise<Outcome> {
  const expectedNames = [flags.x, flags.y, flags.z, flags.weights, flags.sigma].flatMap((name) => name ?? []);
  return withTable(path, { ...flags, expectedNames }, session, async (input) => {
    const columns = chooseColumns(method === "bilinear" ? ["x", "y", "z"] : ["x", "y"], flags, input);
    const data = await readFitColumns(input, columns, flags);
    const labels = columns.map((column) => columnLabel(input.table, column));
    const times = timeScales(
      input.table,
      columns.slice(0, -1).map((column, at) => ["xy"[at], column]),
    );
    try {
      return { result: fitColumns(method, data, times, flags), data, labels, dateUnit: input.table.dateUnit };
    } catch (error) {
      // The library calls every place in a file a line.
      if (error instanceof DataError)
        error.message = error.message.replace(/\bline(?= \d)/g, input.table.noun);
      if (!(error instanceof DataError && error.code === "REPEATED_POINT" && method !== "pieces"))
        throw error;
      const other = method === "bilinear" ? "" : ", and --method smooth passes between them";
      throw new InputError(`${input.name}: ${error.message}\n--repeated mean takes their mean${other}.`);
    }
  });
}

function summaryOf({ result, data, labels }: Outcome, flags: CurveFlags): string[] {
  const { description, notes, maxResidual, rmsResidual } = result;
  const variables = labels.slice(0, -1).map((label, at) => `${"xy"[at]} = ${label}`);
  const reach = result.model.extrapolate ? "it goes on outside them" : "it is undefined outside them";
  return [
    `model         ${description}`,
    `gives         ${labels.at(-1)} for ${variables.join(", ")}`,
    `data          ${counted(data.lines.length, "point")}; ${reach}`,
    `max residual  ${boundText(maxResidual, flags.tol)} (proved, for the formula as printed)`,
    `rms residual  ${Number(rmsResidual.toPrecision(6))}`,
    ...notes,
  ];
}

function fieldsOf({ result, data, labels, dateUnit }: Outcome): object {
  const { method, description, notes, maxResidual, rmsResidual, withinTolerance, lambda, scores } = result;
  const [x, y, z] = labels;
  return {
    maxResidual: jsonNumber(maxResidual),
    rmsResidual: jsonNumber(rmsResidual),
    ...{ withinTolerance, method, description, notes, lambda, scores },
    points: data.lines.length,
    pieces: result.model.kind === "piecewise-polynomial" ? result.model.pieces : undefined,
    columns: { x, y, z },
    dates: dateUnit,
  };
}

function residualTable({ result: { residuals }, data: { lines, columns }, labels }: Outcome): string {
  const rows = Array.from(residuals, (residual, at) => {
    const cells = columns.map(({ value }) => value[at]);
    return `${[lines[at], ...cells, cells[cells.length - 1] - residual, residual]}\n`;
  });
  return `${["line", ...labels.map((label) => csvCell(label)), "model", "residual"]}\n${rows.join("")}`;
}

async function picture({ result, data, labels }: Outcome, tolerance?: number): Promise<string> {
  const { fitPlot, surfacePlot } = await import("./plot.ts");
  const { model, description, residuals } = result;
  const [x, y, z] = data.columns.map(({ value }) => value);
  const [xLabel, yLabel, zLabel] = labels;
  const shared = {
    title: description[0].toUpperCase() + description.slice(1),
    xLabel,
    yLabel,
    xScale: model.times?.x,
    x,
    y,
    residuals,
  };
  return model.kind === "bilinear-grid"
    ? surfacePlot({ ...shared, yScale: model.times?.y, zLabel, z, surface: (u, v) => model.evaluate(u, v) })
    : fitPlot({ ...shared, tolerance, curve: (xs) => model.evaluateMany(xs) });
}

async function render(outcome: Outcome, format: ModelFormat, flags: CurveFlags): Promise<string> {
  if (format === "svg") return picture(outcome, flags.tol);
  if (format === "csv") return residualTable(outcome);
  return modelText(outcome.result.model, format, {
    summary: summaryOf(outcome, flags),
    fields: fieldsOf(outcome),
  });
}

function shortened(text: string): string {
  const start = text.lastIndexOf("\n", text.length - 2) + 1;
  if (text.length - start <= MAX_SHOWN_FORMULA) return text;
  return `${text.slice(0, start + 300)} …\n# The formula has ${text.length - start - 1} characters; -o model.txt writes it all.\n`;
}

export async function fitCurve(path: string, flags: CurveFlags, session: Session): Promise<ExitStatus> {
  const [method, targets] = [chooseMethod(flags), chooseModelTargets(flags)];
  const output = await prepareOutput(targets, session);
  const outcome = await fitTable(path, method, flags, session);
  session.messages.pass(outcome.result);
  const { isTTY } = session.host.stdout;
  let isTooLong = false;
  await output.write(async (format) => {
    const text = await render(outcome, format, flags);
    isTooLong ||= (format === "formula" || format === "json") && text.length > MAX_FORMULA;
    return isTTY && !flags.output && format === "formula" ? shortened(text) : text;
  });
  if (isToFile(flags)) {
    const summary = summaryOf(outcome, flags).map((line) => `${line.replace(/\p{Cc}/gu, " ")}\n`);
    await writeStdout(summary.join(""), session);
  }
  if (isTooLong) {
    const advice = "--tol gives a shorter one, and --export c or js has no such limit";
    session.messages.warn("long formula", `eval takes no formula above ${MAX_FORMULA} characters; ${advice}`);
  }
  if (outcome.result.withinTolerance === false) {
    const bound = boundText(outcome.result.maxResidual);
    session.messages.error(`--tol is not proved: with rounding, the residuals are bounded only by ${bound}`);
    return ExitStatus.unproved;
  }
  return Number.isFinite(outcome.result.maxResidual) ? ExitStatus.answered : ExitStatus.unproved;
}
