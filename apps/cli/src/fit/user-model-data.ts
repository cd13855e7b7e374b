// Which names of the user's model are columns, and the data in them.

import type { ModelData, TimeScales } from "@tightbound/approx";
import type { Formula } from "@tightbound/expr-compiler";
import { constantAmong, nameWarnings } from "@tightbound/expr-compiler/internal";
import type { NumericColumn } from "@tightbound/table";
import { readAssignments } from "../arguments/bindings.ts";
import type { TableFlags } from "../arguments/table-options.ts";
import { InputError, listed, quoted } from "../errors.ts";
import type { Session } from "../io/session.ts";
import { type TableInput, withTable } from "../io/table-input.ts";
import { columnLabel, readFitColumns, timeScales, type WeightFlags } from "./columns.ts";

export interface ColumnFlags extends WeightFlags, TableFlags {
  readonly x?: string;
  readonly y?: string;
  readonly column?: readonly string[];
}

export interface LabelledColumn {
  readonly label: string;
  readonly values: Float64Array;
}

export interface ModelTable {
  /** What messages call the file. */
  readonly name: string;
  /** What they call one of its `lines`. */
  readonly noun: string;
  readonly data: ModelData;
  readonly lines: Float64Array;
  readonly predictors: ReadonlyMap<string, LabelledColumn>;
  readonly y: LabelledColumn;
  readonly times?: TimeScales;
}

/** The columns that `--column` and `--x` give to variables. */
export function chosenColumns(flags: ColumnFlags): Map<string, string> {
  const given = [...(flags.column ?? []), ...(flags.x === undefined ? [] : [`x=${flags.x}`])];
  return readAssignments(given, "--column VARIABLE=HEADER");
}

function describeColumns({ table }: TableInput): string {
  return table.hasHeader
    ? `its columns are ${listed(table.names.map(quoted))}`
    : `it has no header, and its columns are numbered 1 to ${table.numberOf(table.names.length - 1)}`;
}

function withoutUnit(header: string): string {
  return header.replace(/\s*[[(].*/s, "").trim();
}

/** The names by which a model could use the table's columns. */
function predictorNames(flags: ColumnFlags, { table }: TableInput): string[] {
  const response = table.findColumn(flags.y ?? "y");
  return table.hasHeader ? table.names.filter((_, column) => column !== response).map(withoutUnit) : [];
}

/** Only a name as it is spelled, a unit aside: the parameter `t` must not turn into the column `T`. */
function ownColumn(variable: string, { table }: TableInput): number | undefined {
  const column = table.hasHeader ? table.findColumn(variable) : undefined;
  return column !== undefined && withoutUnit(table.names[column]) === variable ? column : undefined;
}

function predictorColumns(
  model: Formula,
  chosen: ReadonlyMap<string, string>,
  starts: readonly string[],
  input: TableInput,
): Map<string, number> {
  const { table, name, onWarning } = input;
  const columns = new Map<string, number>();
  for (const variable of model.variables) {
    const header = chosen.get(variable);
    const column = header === undefined ? ownColumn(variable, input) : table.column(header);
    if (column === undefined) continue;
    if (!starts.includes(variable)) columns.set(variable, column);
    else if (header !== undefined) throw new InputError(`${variable} is given both a column and a start`);
    else
      onWarning({
        kind: "layout",
        message: `${variable} has a start, so it is a parameter and not the column of that name`,
      });
  }
  const hidden = constantAmong(model, table.hasHeader ? table.names : []);
  if (hidden !== undefined) {
    const message = `${hidden} is taken as the constant; for the column of that name, add --column ${hidden}=${hidden}`;
    onWarning({ kind: "layout", message });
  }
  const open = model.variables.filter((variable) => !columns.has(variable) && !starts.includes(variable));
  if (columns.size > 0) {
    for (const variable of open) {
      const similar = table.hasHeader ? table.findColumn(variable) : undefined;
      if (similar === undefined || [...columns.values()].includes(similar)) continue;
      const message = `${variable} is taken as a parameter; for the column ${quoted(table.names[similar])}, add --column ${variable}=${table.numberOf(similar)}`;
      onWarning({ kind: "layout", message });
    }
    return columns;
  }
  // With no predictor yet, a name in another letter case can only mean its column.
  for (const variable of open) {
    const column = table.hasHeader ? table.findColumn(variable) : undefined;
    if (column !== undefined) columns.set(variable, column);
  }
  if (columns.size > 0 || model.variables.length === 1) return columns;
  const example = open.includes("x") ? "x" : (open.at(-1) ?? "x");
  throw new InputError(
    `${name}: no name in the model is a column; ${describeColumns(input)}\nChoose one with --column "${example}=${table.hasHeader ? "HEADER" : "1"}".`,
  );
}

function responseColumn(
  flags: ColumnFlags,
  predictors: ReadonlyMap<string, number>,
  input: TableInput,
): number {
  const { table, name } = input;
  const weighting = flags.weights ?? flags.sigma;
  const taken = [...predictors.values(), weighting === undefined ? undefined : table.column(weighting)];
  const spare = [...table.names.keys()].filter((column) => !taken.includes(column));
  const column =
    flags.y === undefined
      ? (table.findColumn("y") ?? (spare.length === 1 ? spare[0] : undefined))
      : table.column(flags.y);
  if (column === undefined)
    throw new InputError(`${name}: choose the measurements with --y; ${describeColumns(input)}`);
  const [variable] = [...predictors].find(([, own]) => own === column) ?? [];
  if (variable === undefined) return column;
  throw new InputError(
    `${name}: the model uses ${variable}, which is the column to be fitted; write only what it equals`,
  );
}

/** A column of floats has no text, and is exact as it is. */
function cells({ text, value }: NumericColumn): ModelData["y"] {
  return text.length > 0 ? (text as string[]) : value;
}

/** `starts` names the variables that are parameters for certain. */
export function readModelTable(
  path: string,
  model: Formula,
  starts: readonly string[],
  flags: ColumnFlags,
  session: Session,
): Promise<ModelTable> {
  const chosen = chosenColumns(flags);
  const stray = [...chosen.keys(), ...starts].find((name) => !model.variables.includes(name));
  if (stray !== undefined)
    throw new InputError(`the model has no name ${stray}; it has ${listed(model.variables) || "none"}`);
  const expectedNames = [flags.y, flags.weights, flags.sigma, ...chosen.values()].flatMap(
    (name) => name ?? [],
  );
  return withTable(path, { ...flags, expectedNames }, session, async (input) => {
    const usable = [...chosen.keys(), ...predictorNames(flags, input)];
    const doubts = nameWarnings([model.source], model.variables, { given: starts, columns: usable });
    session.messages.pass({ warnings: doubts });
    const predictors = predictorColumns(model, chosen, starts, input);
    const wanted = [...predictors.values(), responseColumn(flags, predictors, input)];
    const { lines, columns, weights, uncertainties } = await readFitColumns(input, wanted, flags, {
      keepText: "unless floats",
    });
    const scales = weights ?? uncertainties;
    const bad = scales?.lo.findIndex((lo) => !(lo > 0)) ?? -1;
    if (scales && bad >= 0)
      throw new InputError(
        `${input.name}: ${input.table.noun} ${lines[bad]}: ${weights ? "a weight" : "an uncertainty"} must be above 0, got ${cells(scales)[bad]}`,
      );
    const infinite = columns
      .map(({ lo, hi }) => lo.findIndex((low, row) => !Number.isFinite(low) || !Number.isFinite(hi[row])))
      .find((row) => row >= 0);
    if (infinite !== undefined)
      throw new InputError(
        `${input.name}: ${input.table.noun} ${lines[infinite]}: a number is too large for a fit`,
      );
    const names = [...predictors.keys()];
    const labelled = wanted.map((column, at) => ({
      label: columnLabel(input.table, column),
      values: columns[at].value,
    }));
    return {
      name: input.name,
      noun: input.table.noun,
      lines,
      data: {
        predictors: Object.fromEntries(names.map((name, at) => [name, cells(columns[at])])),
        y: cells(columns[names.length]),
        weights: weights && cells(weights),
        uncertainties: uncertainties && cells(uncertainties),
      },
      predictors: new Map(names.map((name, at) => [name, labelled[at]])),
      y: labelled[names.length],
      times: timeScales(input.table, predictors),
    };
  });
}
