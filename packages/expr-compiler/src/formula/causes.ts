// Faults in words.

import { formatInterval, type Interval, integer, interval, isEmpty } from "@tightbound/interval";
import { Leaf, type NamedFunction, Role } from "../graph/graph.ts";
import type { Fault, Traced } from "../interpreter/fault.ts";
import { Doubt, Op } from "../operations/opcodes.ts";
import { OPERATIONS } from "../operations/table.ts";
import { abridge, type SourceText } from "../syntax/source-text.ts";
import type { Cause, Inspection } from "../types.ts";
import type { Program } from "./program.ts";

function placeOf({ graph, texts }: Program, node: number): [text: SourceText, start: number, end: number] {
  const [start, end] = graph.span(node);
  let [first, last] = [0, texts.length - 1];
  while (first < last) {
    const middle = (first + last + 1) >> 1;
    if (texts[middle].offset <= start) first = middle;
    else last = middle - 1;
  }
  const text = texts[first];
  return [text, start - text.offset, end - text.offset];
}

export function quote(program: Program, node: number): string {
  const [text, start, end] = placeOf(program, node);
  return text.quote(start, end);
}

function complaint<T>(op: number, { doubt, isCertain, operands }: Fault<T>): string {
  if (op === Op.Call) {
    return isCertain
      ? "has no value"
      : `is not proved to be ${doubt === Doubt.Undefined ? "defined" : "continuous"}`;
  }
  if (doubt === Doubt.Discontinuous) return "may jump";
  const { domain } = OPERATIONS[op];
  const [a, b = a, c = a] = operands as readonly number[];
  // At a point, ∞ − ∞ and its like give NaN inside the domain.
  const isOverflow = typeof a === "number" && domain?.hasPoint(a, b, c) !== false;
  if (domain === undefined || isOverflow) return "has no floating-point value after an overflow";
  return isCertain ? domain.complaint.replace(/^\w+/, "$&s") : `may ${domain.complaint}`;
}

type Operand = number | Interval;

/** The first index at which the term of a sum or a product has no value, if that is why the whole has none. */
function failingIndex(loop: NamedFunction, [first, last, ...captured]: Operand[]): number | undefined {
  const isPoint = typeof first === "number";
  const run = (isPoint ? loop.point : loop.interval) as (...operands: Operand[]) => Operand;
  const fails = (...limits: number[]): boolean => {
    const value = run(...limits.map((k) => (isPoint ? k : interval(k))), ...captured);
    return typeof value === "number" ? Number.isNaN(value) : isEmpty(value);
  };
  let [from, to] = [first, last].map((limit) => (isPoint ? (limit as number) : integer(limit).lo));
  if (!Number.isInteger(from) || !Number.isInteger(to)) return undefined;
  while (from < to) {
    const middle = from + Math.floor((to - from) / 2);
    if (fails(from, middle)) to = middle;
    else from = middle + 1;
  }
  return fails(from, to) ? from : undefined;
}

/** Names the part of the text that a fault arose in, and its operands. */
export function explain<T>(program: Program, fault: Fault<T>, toDoubles: (value: T) => Operand): Cause {
  const { graph } = program;
  const node = fault.node < 0 ? graph.variableNodes[~fault.node] : fault.node;
  const [text, start, end] = placeOf(program, node);
  const location = text.locate(start, end);
  if (fault.node < 0)
    return { message: `\`${abridge(graph.variables[~fault.node])}\` is the empty set`, location };

  const part = quote(program, node);
  if (graph.role(node) !== Role.Written) {
    const doubt =
      fault.doubt === Doubt.Discontinuous ? "may jump" : `${fault.isCertain ? "does" : "may"} not exist`;
    return { message: `the derivative of \`${part}\` ${doubt}`, location };
  }
  const op = graph.kind(node);
  const culprit = fault.doubt === Doubt.Undefined ? OPERATIONS[op]?.domain?.culprit : undefined;
  const values = new Set<string>();
  const operands = fault.operands.map((value) => toDoubles(value));
  for (const [position, value] of operands.entries()) {
    const operand = graph.operand(node, position);
    const name = quote(program, operand);
    // A constant speaks for itself, and a step inside a lowered function has no text of its own.
    if (position !== (culprit ?? position) || graph.kind(operand) === Leaf.Constant || name === part)
      continue;
    values.add(`${name} = ${show(value)}`);
  }
  const where = values.size > 0 ? ` at ${[...values].join(", ")}` : "";
  const callee = op === Op.Call ? graph.functions[graph.index(node)] : undefined;
  let needs = "";
  if (callee?.loop && fault.doubt === Doubt.Undefined) {
    const index = fault.isCertain ? failingIndex(callee, operands) : undefined;
    needs =
      index === undefined
        ? "; it needs whole numbers as limits, and a value for each term"
        : `; the term with the index ${index} has none`;
  }
  return { message: `\`${part}\` ${complaint(op, fault)}${where}${needs}`, location };
}

function show(x: Operand): string {
  return typeof x === "number" ? String(x) : x.lo === x.hi ? String(x.lo) : formatInterval(x);
}

/** An enclosure with what is proved about it. */
export function inspection<I>(
  program: Program,
  { value, fault }: Traced<I>,
  toDoubles: (x: I) => Interval,
): Inspection<I> {
  if (fault === undefined) return { enclosure: value, defined: true, continuous: true };
  const cause = explain(program, fault, toDoubles);
  return { enclosure: value, defined: fault.doubt !== Doubt.Undefined, continuous: false, cause };
}
