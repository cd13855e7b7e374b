import {
  type Approximation,
  approximateAsync,
  type ExportFormat,
  PiecewisePolynomial,
} from "@tightbound/approx";
import { encloseEnds, encloseValue, type Formula, substitute } from "@tightbound/expr-compiler";
import { type Command, InvalidArgumentError } from "commander";
import { bindingWarnings } from "../arguments/bindings.ts";
import { readFormulaWithValues } from "../arguments/formula-values.ts";
import { addOutputOptions, isToFile } from "../arguments/output-options.ts";
import { positiveNumber, wholeNumber } from "../arguments/values.ts";
import { counted, InputError, listed } from "../errors.ts";
import { addExportOption, chooseModelTargets, type ExportFlags, modelText } from "../fit/model-output.ts";
import { ExitStatus } from "../host.ts";
import { prepareOutput, writeStdout } from "../io/output.ts";
import type { Session } from "../io/session.ts";
import { boundText } from "../report/numbers.ts";
import { addSearchOptions, type SearchFlags, withSearchLimits } from "../search/limits.ts";

interface ApproxFlags extends ExportFlags, SearchFlags {
  readonly tol: string;
  readonly maxDegree?: number;
  readonly maxPieces?: number;
}

const EXAMPLES = `
One variable has a range. Any other takes one value, such as k=1.5.

Examples:
  tightbound approx "exp(x)" "x=[0,1]" --tol 1e-13
  tightbound approx "sqrt(x)" "x=[0,1]" --tol 1e-6 --max-degree 5 -o root.c
  tightbound approx "sin(k*t)" "t=[0,2*pi]" k=3 --tol 1e-9 -o error.svg`;

/** Kept as text, so that the bound is proved against the number as written. */
function tolerance(text: string): string {
  if (/^[\d.]+(e[-+]?\d+)?$/i.test(text) && positiveNumber(text) < Infinity) return text;
  throw new InvalidArgumentError("Expected a number above 0.");
}

export function define(command: Command): void {
  command
    .description(
      "Replace a formula by a polynomial, in pieces if needed, with a proved bound on the error over a range.",
    )
    .argument("<formula>", "a formula, or @FILE to read one")
    .argument("[bindings...]", 'the range, such as "x=[0,pi/4]", and values for any other names')
    .requiredOption("--tol <e>", "the largest absolute error allowed", tolerance)
    .option(
      "--max-degree <n>",
      "cut the range into pieces above this degree (default: 24)",
      wholeNumber(0, 40),
    )
    .option("--max-pieces <n>", "give up beyond this many pieces (default: 1000)", wholeNumber(1, 100_000));
  addExportOption(addSearchOptions(command));
  addOutputOptions(command, ".txt (a formula), .json, .js, .c or .svg (a plot)").addHelpText(
    "after",
    EXAMPLES,
  );
}

/** The formula in the one variable that has a range, with the other values put in. */
function bind(
  formula: Formula,
  bindings: ReadonlyMap<string, string>,
): { f: Formula; name: string; range: string } {
  const missing = formula.variables.filter((name) => !bindings.has(name));
  if (missing.length > 0)
    throw new InputError(`no range or value for ${listed(missing)}; add one such as "${missing[0]}=[0,1]"`);
  const ranges = [...bindings].filter(([, text]) => !encloseEnds(text).isPoint);
  if (ranges.length !== 1) {
    const found = ranges.length === 0 ? "none" : listed(ranges.map(([name]) => name));
    throw new InputError(`expected a range such as "x=[0,1]" for exactly one variable, got ${found}`);
  }
  const [[name, range]] = ranges;
  const values = [...bindings].filter(([other]) => other !== name);
  const unused = values.find(([other]) => !formula.variables.includes(other));
  if (unused) throw new InputError(`the formula has no name ${unused[0]}`);
  return { f: substitute(formula, Object.fromEntries(values), { variables: [name] }), name, range };
}

function describeModel({ pieces, degree }: PiecewisePolynomial): string {
  return pieces === 1
    ? `a polynomial of degree ${degree}`
    : `${counted(pieces, "polynomial piece")} of degree ${degree} at most`;
}

function jsonFields({ model, formula, errorBound, warnings, ...rest }: Approximation): object {
  return {
    ...rest,
    formula: formula ?? null,
    errorBound: errorBound ?? null,
    degree: model?.degree,
    pieces: model?.pieces,
  };
}

export async function run(
  [source, ...operands]: readonly string[],
  flags: ApproxFlags,
  session: Session,
): Promise<ExitStatus> {
  const targets = chooseModelTargets(flags);
  const table = targets.find(({ format }) => format === "csv");
  if (table)
    throw new InputError(
      `${table.path}: this result cannot be written as .csv; use .txt, .json, .js, .c or .svg`,
    );
  const { formula, bindings, times } = await readFormulaWithValues(source, operands, session);
  session.messages.pass({ warnings: bindingWarnings(bindings) });
  const { f, name, range } = bind(formula, bindings);
  const isFile = isToFile(flags);
  const output = await prepareOutput(targets, session);
  const { maxDegree, maxPieces } = flags;
  const result = await withSearchLimits(
    flags,
    session,
    ({ pieces, fraction }: { pieces: number; fraction: number }) => ({
      label: counted(pieces, "piece"),
      fraction,
    }),
    (limits) =>
      approximateAsync(f, { [name]: range }, { ...limits, tolerance: flags.tol, maxDegree, maxPieces }),
  );

  session.messages.pass(result);
  const { errorBound, caveat } = result;
  const model =
    result.model && name in times
      ? new PiecewisePolynomial({ ...result.model.toJSON(), times: { [name]: times[name] } })
      : result.model;
  if (model !== undefined && errorBound !== undefined) {
    const summary = [
      `model        ${describeModel(model)}`,
      `error bound  ${boundText(errorBound, encloseValue(flags.tol).lo, 3)} (proved on ${name} = ${range.replace(/\s+/g, " ")}, for the coefficients as printed)`,
      ...(caveat ? [`note         the bound holds wherever the function has a value: ${caveat}`] : []),
    ];
    await output.write(async (format) =>
      format === "svg"
        ? (await import("../fit/error-plot.ts")).errorPlot(f, model, errorBound, describeModel(model))
        : modelText(model, format as ExportFormat | "json", { summary, fields: jsonFields(result) }),
    );
    if (isFile) await writeStdout(`${summary.join("\n")}\n`, session);
  } else if (flags.json && !isFile) await writeStdout(`${JSON.stringify(jsonFields(result))}\n`, session);
  if (result.status === "complete") return ExitStatus.answered;
  session.messages.error(result.message);
  return ExitStatus.unproved;
}
