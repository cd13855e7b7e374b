// Solutions as text.

import { fractionOf } from "@tightbound/expr-compiler/internal";
import { type Interval, isCommonInterval } from "@tightbound/interval";
import type {
  DecimalBounds,
  DigitsShortfall,
  Solution,
  SolveResult,
  UnprovedReason,
} from "@tightbound/paving";
import { csvCell } from "@tightbound/table/csv";
import { counted } from "../errors.ts";
import { alignedRows } from "../report/columns.ts";
import { exactTexts } from "../report/fractions.ts";
import { boundCells, describeCertainty, intervalText, midpointText } from "../report/numbers.ts";
import type { Nearest } from "./nearest.ts";

const EXPLANATIONS: Readonly<Record<UnprovedReason, string>> = {
  singular: "it may hold a multiple root, roots close together, a curve of them, or none",
  boundary: "a root may lie on either side of an inequality or of the domain's edge",
  "not-smooth": "a formula may be undefined here, or have a jump, a kink or no known derivative",
  overdetermined: "some equations have one root here, where the others may or may not hold",
  underdetermined: "there are fewer equations than unknowns",
  unbounded: "it reaches infinity",
  unexplored: "the search stopped before it was done here",
};

export const SHORTFALLS: Readonly<Record<DigitsShortfall, string>> = {
  "uncertain-input": "an interval among the inputs leaves it too uncertain",
  precision: "the limit of the precision was reached",
  timeout: "the time ran out",
  aborted: "it was interrupted",
};

function explain({ reason, exact, box }: Extract<Solution, { unique: false }>): string {
  if (reason === "unbounded" && Object.values(box).every(isCommonInterval))
    return "it holds integers that are too large to be listed";
  return exact && reason === "singular"
    ? "it may hold a multiple root, roots close together, or a curve of them"
    : EXPLANATIONS[reason];
}

function summary({ solutions }: SolveResult): string {
  const proved = solutions.filter(({ unique }) => unique).length;
  const doubtful = solutions.length - proved;
  const found = proved === 1 ? "1 solution, proved unique" : `${proved} solutions, each proved unique`;
  if (doubtful === 0)
    return proved === 0 ? "It is proved that there is no solution." : `${found}. There is no other.`;
  const exact = solutions.filter((solution) => solution.exact && !solution.unique).length;
  const known = [
    proved > 0 && found,
    exact > 0 && `${counted(exact, "exact solution")}, not proved unique`,
  ].filter(Boolean);
  const start = known.length === 0 ? "No solution is proved. Any" : `${known.join(". ")}. Any other`;
  return `${start} lies in ${doubtful === 1 ? "the" : "one of the"} ${counted(doubtful, "unproved region").replace(/^1 /, "")}.`;
}

function exactCells(exact: string | undefined): ReturnType<typeof exactTexts> {
  const fraction = exact === undefined ? undefined : fractionOf(exact);
  return fraction ? exactTexts(fraction) : {};
}

function sideCells(side: Interval, isProved: boolean, exact: string | undefined): string[] {
  const bounds = intervalText(side);
  if (!isProved || !isCommonInterval(side)) return [bounds];
  const { decimal, ratio } = exactCells(exact);
  const certainty = decimal ? "exact" : ratio ? `exactly ${ratio}` : describeCertainty(side);
  return [decimal ?? midpointText(side), bounds, certainty];
}

function digitCells({ lo, hi, value }: DecimalBounds, isShort: boolean, exact: string | undefined): string[] {
  const { decimal, ratio } = exactCells(exact);
  if (lo === hi || decimal) return [decimal ?? lo, "exact"];
  if (value !== undefined) return [value, ratio ? `exactly ${ratio}` : "correctly rounded"];
  if (isShort) return [`[${lo}, ${hi}]`];
  const holdsZero = lo === "0" || hi === "0" || lo.startsWith("-") !== hi.startsWith("-");
  return [`[${lo}, ${hi}]`, holdsZero ? "may be exactly 0" : "may lie half-way between two roundings"];
}

function parameterBlock(parameters: SolveResult["parameters"]): string {
  const rows = Object.entries(parameters ?? {}).map(([name, text]) => [`  ${name}`, text]);
  return rows.length > 0 ? `${rows.length > 1 ? "parameters" : "parameter"}\n${alignedRows(rows)}` : "";
}

function blocksOf(solutions: readonly Solution[], parameters: SolveResult["parameters"] = {}): string {
  const counts = { solution: 0, region: 0 };
  const blocks = solutions.map((solution) => {
    const heading = solution.unique
      ? `solution ${++counts.solution}`
      : `unproved region ${++counts.region}: ${explain(solution)}`;
    const exact = new Map(Object.entries(solution.exact ?? {}));
    const { digits, shortfall } = solution;
    const rows = Object.entries(solution.box)
      .filter(([name]) => !Object.hasOwn(parameters, name))
      .map(([name, side]) => [
        `  ${name}`,
        ...(digits
          ? digitCells(digits[name], shortfall !== undefined, exact.get(name))
          : sideCells(side, solution.unique, exact.get(name))),
      ]);
    const point = [...exact]
      .map(([name, text]) => `${name} = ${exactCells(text).decimal ?? text}`)
      .join(", ");
    const note = point && !solution.unique ? `  ${point} solves it exactly\n` : "";
    const lack = shortfall ? `  short of the digits: ${SHORTFALLS[shortfall]}\n` : "";
    return `${heading}\n${alignedRows(rows)}${note}${lack}`;
  });
  return parameterBlock(parameters) + blocks.join("");
}

export function textReport(result: SolveResult): string {
  return `${blocksOf(result.solutions, result.parameters)}${summary(result)}\n`;
}

export function nearestReport(
  { solutions, count, isComplete }: Nearest,
  { parameters }: SolveResult,
): string {
  const which = `These are the ${solutions.length} nearest to 0${isComplete ? "" : " of those found"}`;
  return `${blocksOf(solutions, parameters)}${which}. The search found ${count}, and there may be infinitely many.\n`;
}

export function csvReport({ variables, solutions }: SolveResult): string {
  const header = variables.flatMap((name) => [csvCell(`${name}_lo`), csvCell(`${name}_hi`)]);
  const line = (solution: Solution): string => {
    const digits = new Map(Object.entries(solution.digits ?? {}));
    const bounds = variables.map((name) => {
      const refined = digits.get(name);
      return refined
        ? `${refined.lo},${refined.hi}`
        : boundCells(solution.box[name].lo, solution.box[name].hi, ",");
    });
    return `${bounds.join(",")},${solution.unique},${solution.unique ? "" : solution.reason}\n`;
  };
  return `${header.join(",")},unique,reason\n${solutions.map(line).join("")}`;
}

export function jsonReport({ warnings, ...result }: SolveResult): string {
  return `${JSON.stringify(result)}\n`;
}
