// A model and its data as one formula for the residual of a row, and columns for all its variables but the parameters.

import {
  compile,
  type Formula,
  type IntervalColumn,
  type Source,
  substitute,
} from "@tightbound/expr-compiler";
import { constantAmong, nameWarnings, unlessGiven } from "@tightbound/expr-compiler/internal";
import type { PackedColumn } from "@tightbound/interval";
import {
  EMPTY,
  type Interval,
  InvalidArgumentError,
  InvalidTextError,
  isCommonInterval,
  LimitError,
  mid,
  nextUp,
  parseInterval,
  parseNumber,
  type Warning,
} from "@tightbound/interval";
import { packedCells, refuse, requireList, requireObject } from "@tightbound/interval/internal";
import * as precise from "@tightbound/interval/precise";
import type { Packed } from "../data/samples.ts";
import { nearestDouble } from "./minimum.ts";
import type { ExactColumn, FitFailure, ModelData } from "./types.ts";

/** The proof takes time cubic in this. */
const MAX_PARAMETERS = 200;
/** A block has about this many entries of second derivatives, so memory does not grow with the rows. */
const BLOCK_ENTRIES = 200_000;

export interface Column extends IntervalColumn {
  readonly cells: ExactColumn;
  readonly nearest: Float64Array;
}

/** Some consecutive rows of every column. */
export interface Block {
  readonly first: number;
  readonly rows: number;
  readonly points: readonly Float64Array[];
  readonly intervals: readonly IntervalColumn[];
}

export interface Problem {
  readonly model: Formula;
  readonly parameters: readonly string[];
  /** The parameters, and then a name for each column. */
  readonly variables: readonly string[];
  /** The predictors that the model uses, then y, then any weights or uncertainties. */
  readonly columns: readonly Column[];
  readonly predictorCount: number;
  readonly rows: number;
  readonly blocks: readonly Block[];
  /** scale·(model − y), and the scale, whose square is the row's weight. */
  readonly residual: Formula;
  readonly scale: Formula;
  readonly warnings: readonly Warning[];
}

/** Empty for text that is no number. */
function encloseCell(text: string): Interval {
  try {
    return parseInterval(text);
  } catch (error) {
    if (error instanceof InvalidTextError) return EMPTY;
    throw error;
  }
}

/** The cells are copied, since the caller may change them while an asynchronous fit pauses. */
function readColumn(what: string, given: ExactColumn | PackedColumn, rows?: number): Column {
  const cells = packedCells(given) ?? Array.from(requireList(what, given as ExactColumn));
  rows ??= cells.length;
  if (cells.length !== rows) refuse(what, `${rows} cells, as y has`, cells.length);
  const [nearest, lo, hi] = [0, 1, 2].map(() => new Float64Array(rows));
  for (let row = 0; row < rows; row++) {
    const cell = cells[row];
    if (typeof cell === "string") {
      const enclosure = encloseCell(cell);
      if (!isCommonInterval(enclosure)) refuse(`${what}[${row}]`, "a finite number", cell);
      nearest[row] = /^[-+]?[\d.]+(e[-+]?\d+)?$/i.test(cell) ? parseNumber(cell) : mid(enclosure);
      lo[row] = enclosure.lo;
      hi[row] = enclosure.hi;
    } else if (Number.isFinite(cell)) {
      nearest[row] = cell;
      lo[row] = cell;
      hi[row] = cell;
    } else refuse(`${what}[${row}]`, "a finite number", cell);
  }
  return { cells, nearest, lo, hi };
}

function readScales({ weights, uncertainties }: Packed<ModelData>, rows: number): Column[] {
  if (weights && uncertainties) throw new InvalidArgumentError("give weights or uncertainties, not both");
  const cells = weights ?? uncertainties;
  if (cells === undefined) return [];
  const what = weights ? "weights" : "uncertainties";
  const column = readColumn(what, cells, rows);
  const bad = column.lo.findIndex((lo) => lo <= 0);
  return bad < 0 ? [column] : refuse(`${what}[${bad}]`, "a number above 0", column.cells[bad]);
}

function blocksOf(columns: readonly Column[], rows: number, parameterCount: number): Block[] {
  const size = Math.max(Math.min(4096, Math.floor(BLOCK_ENTRIES / parameterCount ** 2)), 2 * parameterCount);
  return Array.from({ length: Math.ceil(rows / size) }, (_, at) => {
    const first = at * size;
    const part = (plane: Float64Array): Float64Array => plane.subarray(first, first + size);
    return {
      first,
      rows: Math.min(size, rows - first),
      points: columns.map(({ nearest }) => part(nearest)),
      intervals: columns.map(({ lo, hi }) => ({ lo: part(lo), hi: part(hi) })),
    };
  });
}

function unusedName(stem: string, taken: readonly string[]): string {
  let name = stem;
  while (taken.includes(name)) name += "_";
  return name;
}

/** Other unused columns are harmless, but one named `e` was probably meant. */
function warningsOf(
  source: string | Formula,
  model: Formula,
  { predictors }: Packed<ModelData>,
): readonly Warning[] {
  const columns = Object.keys(predictors);
  const name = constantAmong(model, columns);
  const all = [
    ...unlessGiven(model.warnings, columns),
    ...nameWarnings([source], model.variables, { columns }),
  ];
  const warnings = [...new Map(all.map((warning) => [warning.message, warning])).values()];
  if (name === undefined) return warnings;
  const message = `\`${name}\` has a column, but is a constant in the model. To use the column, list it in compile's \`variables\`.`;
  return [...warnings, { code: "UNUSED_RANGE", message }];
}

export function readProblem(source: string | Formula, data: Packed<ModelData>): Problem {
  const model = typeof source === "string" ? compile(source) : source;
  if (typeof model?.source !== "string") refuse("model", "one formula", source);
  requireObject("data", data);
  requireObject("predictors", data.predictors);
  const measured = readColumn("y", data.y);
  const predictors = model.variables.filter((name) => Object.hasOwn(data.predictors, name));
  const parameters = model.variables.filter((name) => !Object.hasOwn(data.predictors, name));
  if (parameters.length === 0)
    throw new InvalidArgumentError("the model has no parameter: each of its names is a column");
  if (parameters.length > MAX_PARAMETERS)
    throw new LimitError(`a model may have ${MAX_PARAMETERS} parameters, got ${parameters.length}`);
  const rows = data.y.length;
  const scales = readScales(data, rows);
  const columns = [
    ...predictors.map((name) => readColumn(name, data.predictors[name], rows)),
    measured,
    ...scales,
  ];
  const [y, s, fitted] = ["y", "s", "fitted"].map((stem) => unusedName(stem, model.variables));
  const variables = [...parameters, ...predictors, y, ...scales.map(() => s)];
  const scale = data.weights ? `sqrt(${s})` : data.uncertainties ? `(1/${s})` : "1";
  return {
    model,
    parameters,
    variables,
    columns,
    predictorCount: predictors.length,
    rows,
    blocks: blocksOf(columns, rows, parameters.length),
    residual: substitute(compile(`${scale}*(${fitted} - ${y})`), { [fitted]: model }, { variables }),
    scale: compile(scale, { variables }),
    warnings: warningsOf(source, model, data),
  };
}

/** The same problem on evenly spaced rows, of which there are `most` at most. */
export function thinned(problem: Problem, most: number): Problem {
  if (problem.rows <= most) return problem;
  const pick = (plane: Float64Array): Float64Array =>
    Float64Array.from({ length: most }, (_, at) => plane[Math.floor((at * problem.rows) / most)]);
  const columns = problem.columns.map(({ nearest, lo, hi }) => {
    const cells = pick(nearest);
    return { cells, nearest: cells, lo: pick(lo), hi: pick(hi) };
  });
  return { ...problem, columns, rows: most, blocks: blocksOf(columns, most, problem.parameters.length) };
}

/** The shortest decimal that rounds to the double nearest to the centre, so that "0.1±0.05" gives "0.1" itself. */
function centreOfCell(text: string): string {
  return String(nearestDouble(precise.parseInterval(text, 128)));
}

/** The same problem with each interval cell at its centre. Undefined if every cell is one number. */
export function centred(problem: Problem): Problem | undefined {
  const isWide = ({ lo, hi }: Column, row: number): boolean => hi[row] > nextUp(lo[row]);
  const { rows, parameters } = problem;
  if (!problem.columns.some((column) => column.lo.some((_, row) => isWide(column, row)))) return undefined;
  const columns = problem.columns.map((column) => {
    const cells = Array.from(column.cells, (cell, row) =>
      isWide(column, row) ? centreOfCell(cell as string) : cell,
    );
    return readColumn("a centre", cells, rows);
  });
  return { ...problem, columns, blocks: blocksOf(columns, rows, parameters.length) };
}

export function cellsOf({ columns }: Problem, row: number): (number | string)[] {
  return columns.map(({ cells }) => cells[row]);
}

/** Says why a formula of the problem's variables fails on a row. */
export function rowFailure(
  reason: FitFailure["reason"],
  summary: string,
  row: number,
  inspection: ReturnType<Formula<Source>["inspect"]>,
): FitFailure {
  const cause = [inspection].flat(2).find((entry) => entry.cause)?.cause?.message;
  return { verified: false, reason, row, message: `${summary}: ${cause ?? "a value overflows"}` };
}
