// What the views of one function share: reading it, and its chart.

import type { Graph as Curve } from "@tightbound/approx/internal";
import type { Chart, Job, Layer } from "./answer.ts";
import { boxesOf } from "./geometry.ts";
import { FieldError, readFormula, readSpan, readValues } from "./inputs.ts";
import { type Trace, trace } from "./trace.ts";

export interface Graph extends Curve, Trace {
  /** The parameters and the range, as text. */
  readonly domain: Readonly<Record<string, string>>;
  readonly chart: Chart;
}

/** A formula's definitions and its final expression, without comments. */
function partsOf(source: string): [definitions: string, expression: string] {
  const text = source.replaceAll(/#[^\n]*|"[^"]*"|\/\*.*?\*\//gs, " ").trim();
  const body = text.replace(/;$/, "");
  const start = body.lastIndexOf(";") + 1;
  return [body.slice(0, start), body.slice(start).trim()];
}

/** The constraint that a formula equals `other`. The brackets keep a comparison in it from being taken apart. */
export function equationFor(source: string, other: string): string {
  const [definitions, expression] = partsOf(source);
  return `${definitions}(${expression}) = ${other}`;
}

/** To the compiler an equation is a function that is 0 or 1, which is never what is meant here. */
function refuseEquation(source: string): void {
  const [, expression] = partsOf(source);
  let depth = 0;
  for (const [token] of /\?|\belse\b/.test(expression) ? [] : expression.matchAll(/[()]|[<>!~]?=+/g)) {
    if (token === "(") depth++;
    else if (token === ")") depth--;
    else if (depth === 0 && token[0] === "=")
      throw new FieldError(
        "formula",
        "expected a function, got an equation: for y = a write a, and for a = b write a - b",
      );
  }
}

/** The function runs over x or, without one, over its first variable. The others are parameters. */
export function drawGraph(job: Job): Graph {
  const formula = readFormula(job);
  // The `=` that starts a spreadsheet's formula makes no equation.
  refuseEquation(formula.source.replace(/^\s*=/, ""));
  const axis = formula.variables.includes("x") ? "x" : (formula.variables[0] ?? "x");
  const parameters = readValues(
    job,
    formula.variables.filter((name) => name !== axis),
  );
  const across = readSpan(job, "x");
  const curve = { formula, axis, parameters };
  const traced = trace(curve, across, job.fields.y.trim() === "" ? undefined : readSpan(job, "y"));
  const layers: Layer[] = [
    { ...boxesOf(traced.loose), ink: "inside", label: "somewhere in here", thickness: 2 },
    { ...boxesOf(traced.breaks), ink: "doubt", label: "possible pole, jump or gap", thickness: 1.5 },
    { ...boxesOf(traced.sharp), ink: "proved", label: "the graph", thickness: 2 },
  ];
  const chart = { x: { label: axis, span: across }, y: { label: `f(${axis})`, span: traced.span }, layers };
  return { ...curve, ...traced, domain: { [axis]: job.fields.x.trim(), ...parameters }, chart };
}
