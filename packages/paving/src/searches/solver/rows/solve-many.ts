import { type ConstraintsInput, encloseValue } from "@tightbound/expr-compiler";
import { type IntervalColumn, InvalidArgumentError } from "@tightbound/interval";
import {
  atPlace,
  packedCells,
  packedPlanes,
  refuse,
  requireRecord,
  unknownOptions,
} from "@tightbound/interval/internal";
import type { Side } from "../../../boxes/box.ts";
import { checkSearchOptions } from "../../driver.ts";
import { SOLVE_OPTIONS } from "../solve.ts";
import { type CellColumn, RowSolver } from "./row-solver.ts";
import type { ParameterColumn, SolveManyOptions, SolveManyResult } from "./types.ts";

type ByName<T> = Readonly<Record<string, T>>;

/** A copy, since the caller may change its arrays while the search pauses. */
function readColumn(name: string, column: ParameterColumn): CellColumn {
  const [lower, upper] = [(column as IntervalColumn)?.lo, (column as IntervalColumn)?.hi].map(packedPlanes);
  if (lower && upper) return { lo: lower.lo.slice(), hi: upper.hi.slice() };
  const cells: ArrayLike<unknown> | undefined = Array.isArray(column) ? [...column] : packedCells(column);
  if (cells === undefined) return refuse(`the column ${name}`, "an array, or the arrays lo and hi", column);
  if (cells instanceof Float64Array) return { lo: cells, hi: cells };
  const [lo, hi] = [0, 1].map(() => new Float64Array(cells.length).fill(NaN));
  for (let row = 0; row < cells.length; row++) {
    const cell = cells[row] ?? NaN;
    if (typeof cell === "number") lo[row] = hi[row] = cell;
    else if (typeof cell !== "string") refuse(`row ${row} of ${name}`, "a number or text", cell);
    else if (cell.trim() !== "")
      ({ lo: lo[row], hi: hi[row] } = atPlace(`row ${row} of ${name}`, () => encloseValue(cell)));
  }
  return { lo, hi, textAt: (row) => (typeof cells[row] === "string" ? cells[row] : undefined) };
}

function begin(
  constraints: ConstraintsInput,
  domain: ByName<Side>,
  parameters: ByName<ParameterColumn>,
  options: SolveManyOptions,
): [RowSolver, CellColumn[], (result: SolveManyResult) => SolveManyResult] {
  checkSearchOptions(options);
  requireRecord("domain", domain);
  requireRecord("parameters", parameters);
  const names = Object.keys(parameters);
  if (names.length === 0)
    throw new InvalidArgumentError("expected a column for at least one parameter, got none");
  const columns = names.map((name) => readColumn(name, parameters[name]));
  const rows = columns[0].lo.length;
  for (const [k, { lo, hi }] of columns.entries()) {
    const odd = [lo.length, hi.length].find((length) => length !== rows);
    if (odd !== undefined)
      throw new InvalidArgumentError(`the column ${names[k]} has ${odd} rows, but ${names[0]} has ${rows}`);
  }
  const solver = new RowSolver(constraints, { ...domain }, names, { ...options, onProgress: undefined });
  const warnings = [...unknownOptions(options, SOLVE_OPTIONS), ...solver.warnings];
  return [solver, columns, (result) => ({ ...result, warnings })];
}

/**
 * `solve` for each row of some columns of parameters. Every row gets all its solutions in the domain, each proved or
 * with the reason why not, whatever the other rows are.
 */
export function solveMany(
  constraints: ConstraintsInput,
  domain: ByName<Side>,
  parameters: ByName<ParameterColumn>,
  options: SolveManyOptions = {},
): SolveManyResult {
  const [solver, columns, withWarnings] = begin(constraints, domain, parameters, options);
  return withWarnings(solver.solve(columns, options));
}

/** `solveMany`, with pauses for the event loop, so that `signal` can stop it at any time. */
export async function solveManyAsync(
  constraints: ConstraintsInput,
  domain: ByName<Side>,
  parameters: ByName<ParameterColumn>,
  options: SolveManyOptions = {},
): Promise<SolveManyResult> {
  const [solver, columns, withWarnings] = begin(constraints, domain, parameters, options);
  return withWarnings(await solver.solveAsync(columns, options));
}
