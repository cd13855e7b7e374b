import type { Rectangle } from "@tightbound/approx/internal";
import { plainText } from "@tightbound/expr-compiler/internal";
import type { Answer, Job, Layer, Recipe } from "../compute/answer.ts";
import { boundColumns, boxesOf, evenSteps, spanText } from "../compute/geometry.ts";
import { drawGraph, equationFor, type Graph } from "../compute/graph.ts";
import { counted } from "../compute/numbers.ts";
import { bindings, command, literal, program } from "../compute/recipe.ts";

const SAMPLES = 200;

function ordinaryPlot({ formula, axis, parameters, chart }: Graph): Layer {
  const x = evenSteps(chart.x.span, SAMPLES - 1);
  const y = formula.evaluateMany({ ...parameters, [axis]: x }, { rows: SAMPLES });
  return { kind: "line", x, y, ink: "float", label: `an ordinary plot of ${SAMPLES} samples` };
}

/** Boxes that touch count once. */
function countPlaces(boxes: readonly Rectangle[]): number {
  const ends = new Set(boxes.map(({ x }) => x.hi));
  return boxes.filter(({ x }) => !ends.has(x.lo)).length;
}

/** The command line draws a graph as the set where y equals the function. */
function recipeFor({ formula, axis, domain, chart }: Graph): Recipe {
  let up = "y";
  while (new RegExp(`\\b${up}\\b`).test(plainText(formula)) || up in domain) up += "_";
  const equation = equationFor(plainText(formula), up);
  const box = { ...domain, [up]: spanText(chart.y.span) };
  return {
    command: command("pave", [equation, ...bindings(box)], ["--axes", `${axis},${up}`, "-o", "plot.svg"]),
    typescript: program(
      { paving: "pave", "paving/figure": "Figure, toSvg" },
      `const { paving } = pave(${literal(equation)}, ${literal(box)});`,
      `console.log(toSvg(new Figure().paving(paving, { variables: ${literal([axis, up])} })));`,
    ),
  };
}

export function plotView(job: Job): Answer {
  const graph = drawGraph(job);
  const { sharp, loose, breaks, chart } = graph;
  const boxes = [
    ...[...sharp, ...loose].map((box) => ({ ...box, continuous: 1 })),
    ...breaks.map((box) => ({ ...box, continuous: 0 })),
  ].sort((a, b) => a.x.lo - b.x.lo);
  const { x, y } = boxesOf(boxes);
  const comparison = job.fields.compare === "samples" ? [ordinaryPlot(graph)] : [];
  const places = breaks.length > 0 ? ` It may break at ${counted(countPlaces(breaks), "marked place")}.` : "";
  return {
    verdict: "proved",
    summary:
      boxes.length === 0
        ? "The function has no value in this range."
        : `Every point of the graph lies in what is drawn.${places}`,
    rows: [],
    notes:
      loose.length > 0
        ? ["Where the band is pale, the graph may be thinner than it. Zoom in to sharpen it."]
        : [],
    chart: { ...chart, layers: [...comparison, ...chart.layers] },
    data: [
      ...boundColumns(graph.axis, x),
      ...boundColumns("value", y),
      ["continuous", boxes.map(({ continuous }) => continuous)],
    ],
    recipe: recipeFor(graph),
  };
}
