import { encloseEnds, encloseValue } from "@tightbound/expr-compiler";
import { plainText } from "@tightbound/expr-compiler/internal";
import { formatInterval, isEmpty, mid } from "@tightbound/interval";
import {
  type Minimum,
  minimizeAsync,
  type Solution,
  solveAsync,
  type UnprovedReason,
} from "@tightbound/paving";
import type { Answer, Job, Layer, Recipe, Row } from "../compute/answer.ts";
import { boundColumns, boxesOf, planesOf } from "../compute/geometry.ts";
import { drawGraph, equationFor, type Graph } from "../compute/graph.ts";
import { counted, enclosureRow, textRow } from "../compute/numbers.ts";
import { bindings, command, literal, program } from "../compute/recipe.ts";

const MAX_ROOTS = 1000;
const MAX_LISTED = 50;

const DOUBTS: Readonly<Partial<Record<UnprovedReason, string>>> = {
  singular: "the slope may be zero, as at a double root",
  boundary: "it may lie just outside the range",
  "not-smooth": "the function may have a pole, jump or kink",
  unexplored: "the search stopped first",
};

/** An uncertain parameter is defined inside the formula. In the domain it would be one more unknown. */
function searchFor({ formula, axis, domain }: Graph): { source: string; domain: Record<string, string> } {
  const entries = Object.entries(domain);
  const uncertain = entries.filter(([name, text]) => name !== axis && !encloseEnds(text).isPoint);
  const definitions = uncertain.map(([name, text]) => `${name} := ${formatInterval(encloseValue(text))}; `);
  return {
    source: definitions.join("") + plainText(formula),
    domain: Object.fromEntries(entries.filter((entry) => !uncertain.includes(entry))),
  };
}

function rootRow(axis: string, solution: Solution, index: number): Row {
  if (solution.unique) return enclosureRow(`Root ${index + 1}`, solution.box[axis]);
  return textRow("Possible root", formatInterval(solution.box[axis]), DOUBTS[solution.reason]);
}

function minimumRows(axis: string, { minimum, point, status, reason }: Minimum): Row[] {
  const row = enclosureRow("Global minimum", minimum);
  const place = point ? `near ${axis} = ${Number(point[axis].toPrecision(10))} · ` : "";
  const shortfall = status === "stopped" ? `not narrowed further (${reason}) · ` : "";
  return isEmpty(minimum) ? [] : [{ ...row, detail: place + shortfall + row.detail }];
}

function marks(axis: string, solutions: readonly Solution[], { minimum, point }: Minimum): Layer[] {
  const roots = Float64Array.from(
    solutions.filter(({ unique }) => unique),
    ({ box }) => mid(box[axis]),
  );
  const doubts = solutions
    .filter(({ unique }) => !unique)
    .map(({ box }) => ({ x: box[axis], y: { lo: 0, hi: 0 } }));
  const lowest = Float64Array.from(point && minimum.lo > -Infinity ? [point[axis]] : []);
  return [
    { ...boxesOf(doubts), ink: "doubt", label: "possible root", thickness: 8 },
    { kind: "marks", x: roots, y: roots.map(() => 0), ink: "second", label: "proved root" },
    { kind: "marks", x: lowest, y: lowest.map(() => minimum.hi), ink: "third", label: "global minimum" },
  ];
}

function summaryOf(solutions: readonly Solution[]): string {
  if (solutions.length === 0) return "There is no root in this range.";
  const proved = solutions.filter(({ unique }) => unique).length;
  const places = counted(solutions.length - proved, "marked place");
  if (proved === 0) return `No root is proved. There is none outside ${places}.`;
  const rest = proved < solutions.length ? `outside ${places}` : "in this range";
  return `${counted(proved, "root")}. There is no other ${rest}.`;
}

function recipeFor(source: string, domain: Readonly<Record<string, string>>): Recipe {
  const equation = equationFor(source, "0");
  const ranges = bindings(domain);
  return {
    command: `${command("solve", [equation, ...ranges])}\n${command("minimize", [source, ...ranges])}`,
    typescript: program(
      { paving: "minimize, solve" },
      `const domain = ${literal(domain)};`,
      `const { solutions } = solve(${literal(equation)}, domain);`,
      "for (const { box, unique } of solutions) console.log(Object.values(box).join(), unique);",
      `console.log(String(minimize(${literal(source)}, domain).minimum));`,
    ),
  };
}

export async function rootsView(job: Job): Promise<Answer> {
  const graph = drawGraph(job);
  const { axis, chart } = graph;
  const { signal, report } = job;
  const { source, domain } = searchFor(graph);
  const recipe = recipeFor(source, domain);
  report({
    kind: "draft",
    answer: { verdict: "partial", summary: "Searching…", rows: [], chart, data: [], recipe },
  });
  const { solutions, status } = await solveAsync(equationFor(source, "0"), domain, {
    signal,
    maxSolutions: MAX_ROOTS,
    onProgress: ({ proved, fraction }) =>
      report({ kind: "progress", label: `${counted(proved, "root")} so far`, fraction }),
  });
  const lowest = await minimizeAsync(source, domain, {
    signal,
    onProgress: ({ open }) => report({ kind: "progress", label: `Seeking the minimum: ${open} boxes open` }),
  });
  const notes =
    solutions.length > MAX_LISTED ? [`The first ${MAX_LISTED} are listed. The export has all.`] : [];
  if (status === "stopped")
    notes.push(signal.aborted ? "The search was cancelled." : `The search stops at ${MAX_ROOTS} roots.`);
  return {
    verdict: solutions.every(({ unique }) => unique) && lowest.status === "complete" ? "proved" : "partial",
    summary: summaryOf(solutions),
    rows: [
      ...minimumRows(axis, lowest),
      ...solutions.slice(0, MAX_LISTED).map((root, at) => rootRow(axis, root, at)),
    ],
    notes,
    chart: { ...chart, layers: [...chart.layers, ...marks(axis, solutions, lowest)] },
    data: [
      ["kind", [...solutions.map(({ unique }) => (unique ? "root" : "possible root")), "minimum"]],
      ...boundColumns("bound", planesOf([...solutions.map(({ box }) => box[axis]), lowest.minimum])),
    ],
    recipe,
  };
}
