import {
  type PolynomialInput,
  polynomialRootsAsync,
  type RootsOptions,
  type RootsProgress,
  type RootsResult,
} from "@tightbound/paving";
import type { Command } from "commander";
import { checkValue, readAssignments } from "../arguments/bindings.ts";
import { splitFunctions } from "../arguments/definitions.ts";
import { readFormula } from "../arguments/formula.ts";
import { addOutputOptions, chooseTargets, type OutputFlags } from "../arguments/output-options.ts";
import { wholeNumber } from "../arguments/values.ts";
import { InputError, located } from "../errors.ts";
import { ExitStatus } from "../host.ts";
import { inputName, readText } from "../io/input.ts";
import { prepareOutput } from "../io/output.ts";
import type { Session } from "../io/session.ts";
import { checkCoefficient, splitCoefficients } from "../roots/coefficients.ts";
import { csvReport, jsonReport, textReport } from "../roots/report.ts";
import { addSearchOptions, describeStop, type SearchFlags, withSearchLimits } from "../search/limits.ts";

interface Flags extends OutputFlags, SearchFlags {
  readonly digits?: number;
  readonly coefficients?: boolean;
  readonly ascending?: boolean;
  readonly encoding?: string;
}

const EXAMPLES = `
The variable is the one name that has no value. Beside it, i is the imaginary unit.

Examples:
  tightbound roots "x^5 - x - 1"
  tightbound roots "z^3 = 2 + i" --digits 50
  tightbound roots "x^2 - a*x + 1" "a=[2.9,3.1]"
  tightbound roots --coefficients 1 0 -2
  tightbound roots --coefficients --ascending @list.txt -o roots.svg`;

const NUMBERS = /^[-+\d\s.,;]+$/;

export function define(command: Command): void {
  command
    .description("Enclose every complex root of a polynomial, and prove how many each enclosure holds.")
    .argument("<polynomial...>", "a formula, an equation or @FILE, and values such as a=2; or coefficients")
    .option("--coefficients", "read coefficients, from the highest power down: 1 0 -2 is x^2 - 2")
    .option("--ascending", "read coefficients, from the constant up")
    .option("--digits <n>", "give each root to this many significant digits", wholeNumber(1, 10_000))
    .option("--encoding <name>", "the encoding of the file, if it is not detected");
  addOutputOptions(addSearchOptions(command), ".txt, .json, .csv or .svg").addHelpText("after", EXAMPLES);
}

async function readCoefficients(
  operands: readonly string[],
  flags: Flags,
  session: Session,
): Promise<string[]> {
  const [first] = operands;
  if (operands.length > 1) return operands.map((cell, k) => checkCoefficient(cell.replace(/,$/, ""), k));
  return splitCoefficients(
    first.startsWith("@") ? await readText(first.slice(1), session, flags.encoding) : first,
  );
}

async function readPolynomial(
  operands: readonly string[],
  flags: Flags,
  session: Session,
): Promise<[PolynomialInput, RootsOptions]> {
  if (flags.coefficients || flags.ascending)
    return [
      await readCoefficients(operands, flags, session),
      { order: flags.ascending ? "ascending" : "descending" },
    ];
  const all = operands.join(" ").replace(/^\[(.*)\]$/, "$1");
  if (NUMBERS.test(all) && /\d[\s,;]+[-+]?[\d.]/.test(all))
    throw new InputError("expected a formula; to give a list of coefficients, add --coefficients");
  const { functions, rest } = splitFunctions(operands);
  if (rest.length === 0) throw new InputError("expected a polynomial after the definitions");
  const values = readAssignments(rest.slice(1), "a parameter's value, such as a=0.5");
  // The library checks those that may be complex.
  for (const [name, text] of values) if (!/[ijI]/.test(text)) checkValue(name, text);
  const formula = await readFormula(rest[0], session, {
    encoding: flags.encoding,
    given: [...values.keys()],
    functions,
  });
  return [formula, { values: Object.fromEntries(values) }];
}

function explain({ reason }: RootsResult): string {
  if (reason === "degree")
    return "the leading coefficient may be 0, so the number of roots is not known, and some may be of any size";
  return reason === "precision"
    ? "the limit of precision was reached before every root was settled"
    : describeStop(reason);
}

export async function run(operands: readonly string[], flags: Flags, session: Session): Promise<ExitStatus> {
  const targets = chooseTargets(flags, { all: ["txt", "json", "csv", "svg"], json: "json" });
  const [polynomial, options] = await readPolynomial(operands, flags, session);
  const output = await prepareOutput(targets, session);
  const result = await withSearchLimits(
    flags,
    session,
    ({ settled, degree, precision }: RootsProgress) =>
      degree
        ? { label: `${settled} of ${degree} roots, at ${precision} bits`, fraction: settled / degree }
        : { label: "expanding" },
    (limits) => polynomialRootsAsync(polynomial, { ...limits, ...options, digits: flags.digits }),
  ).catch((error) => {
    throw operands[0].startsWith("@") ? located(inputName(operands[0].slice(1)), error) : error;
  });
  session.messages.pass(result);
  await output.write(async (format) =>
    format === "svg"
      ? (await import("../roots/picture.ts")).picture(result)
      : { txt: textReport, json: jsonReport, csv: csvReport }[format](result, flags.digits),
  );
  if (result.status === "complete") return ExitStatus.answered;
  session.messages.error(explain(result));
  return ExitStatus.unproved;
}
