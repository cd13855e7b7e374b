// Solutions as text.

import { type Interval, isCommonInterval } from "@tightbound/interval";
import type { Solution, SolveResult, UnprovedReason } from "@tightbound/paving";
import { csvCell } from "@tightbound/table/csv";
import { counted } from "../errors.ts";
import { alignedRows } from "../report/columns.ts";
import { boundCells, describeCertainty, intervalText, midpointText } from "../report/numbers.ts";

const EXPLANATIONS: Readonly<Record<UnprovedReason, string>> = {
  singular: "it may hold a multiple root, roots close together, a curve of them, or none",
  boundary: "a root may lie on either side of an inequality or of the domain's edge",
  "not-smooth": "a formula may be undefined here, or have a jump or a kink",
  overdetermined: "some equations have one root here, where the others may or may not hold",
  underdetermined: "there are fewer equations than unknowns",
  unbounded: "it reaches infinity",
  unexplored: "the search stopped before it was done here",
};

function summary({ status, solutions }: SolveResult): string {
  const proved = solutions.filter(({ unique }) => unique).length;
  const doubtful = solutions.length - proved;
  const found = proved === 1 ? "1 solution, proved unique" : `${proved} solutions, each proved unique`;
  if (status === "complete" && doubtful === 0)
    return proved === 0 ? "It is proved that there is no solution." : `${found}. There is no other.`;
  const start = proved === 0 ? "No solution is proved. Any" : `${found}. Any other`;
  return `${start} lies in ${doubtful === 1 ? "the" : "one of the"} ${counted(doubtful, "unproved region").replace(/^1 /, "")}.`;
}

function sideCells(side: Interval, isProved: boolean): string[] {
  const bounds = intervalText(side);
  return isProved && isCommonInterval(side)
    ? [midpointText(side), bounds, describeCertainty(side)]
    : [bounds];
}

export function textReport(result: SolveResult): string {
  const counts = { solution: 0, region: 0 };
  const blocks = result.solutions.map((solution) => {
    const heading = solution.unique
      ? `solution ${++counts.solution}`
      : `unproved region ${++counts.region}: ${EXPLANATIONS[solution.reason]}`;
    const rows = Object.entries(solution.box).map(([name, side]) => [
      `  ${name}`,
      ...sideCells(side, solution.unique),
    ]);
    return `${heading}\n${alignedRows(rows)}`;
  });
  return `${blocks.join("")}${summary(result)}\n`;
}

export function csvReport({ variables, solutions }: SolveResult): string {
  const header = variables.flatMap((name) => [csvCell(`${name}_lo`), csvCell(`${name}_hi`)]);
  const line = (solution: Solution): string => {
    const bounds = variables.map((name) => boundCells(solution.box[name].lo, solution.box[name].hi, ","));
    return `${bounds.join(",")},${solution.unique},${solution.unique ? "" : solution.reason}\n`;
  };
  return `${header.join(",")},unique,reason\n${solutions.map(line).join("")}`;
}

export function jsonReport({ warnings, ...result }: SolveResult): string {
  return `${JSON.stringify(result)}\n`;
}
