// The body of a definition or of a sum: a graph of its own, which is copied for each use.

import { LimitError } from "@tightbound/interval";
import { copyNode, copyNodes } from "./copy.ts";
import { Graph } from "./graph.ts";

/** The most operations that may be written out in one graph. A tower of doublings reaches it within a second. */
const MAX_EXPANSION = 1_000_000;

/** Of sums in sums, which run by recursion. */
export const MAX_NESTING = 32;

/** Counts operations that the text does not spell out. */
export function spend(graph: Graph, operations: number): void {
  graph.expansion += operations;
  if (graph.expansion > MAX_EXPANSION)
    throw new LimitError(
      `definitions, sums and derivatives may expand to at most ${MAX_EXPANSION} operations`,
    );
}

export interface Template {
  readonly graph: Graph;
  readonly roots: readonly number[];
  /** The graph whose text the places of the nodes refer to. */
  readonly home?: Graph;
}

/** The template's variables are the parameters, and then the `captured` nodes, at which the copying stopped. */
export function extract(
  home: Graph,
  root: number,
  parameters: readonly number[],
  isCaptured: (node: number) => boolean,
): [template: Template, captured: number[]] {
  const graph = new Graph(home.foldsComparisons ? undefined : "keeps comparisons");
  const copies = new Map(parameters.map((node, k) => [node, graph.addVariable(`${k}`)]));
  const captured: number[] = [];
  const inner = new Set<number>();
  const open = [root];
  for (let node = open.pop(); node !== undefined; node = open.pop()) {
    if (copies.has(node) || inner.has(node)) continue;
    if (isCaptured(node)) {
      copies.set(node, graph.addVariable(`${copies.size}`));
      captured.push(node);
    } else {
      inner.add(node);
      for (let k = home.operandCount(node) - 1; k >= 0; k--) open.push(home.operand(node, k));
    }
  }
  graph.unrollingRoom = home.unrollingRoom;
  const copyOf = (node: number): number => copies.get(node) as number;
  for (const node of Int32Array.from(inner).sort()) {
    graph.locate(...home.span(node), home.role(node));
    copies.set(node, copyNode(home, node, graph, copyOf));
  }
  spend(home, graph.size);
  return [{ graph, roots: [copyOf(root)], home }, captured];
}

/** The roots in another graph, with `inputs` for the variables. At home, a fault then points into the body's text. */
export function instantiate(
  { graph, roots, home }: Template,
  to: Graph,
  inputs: readonly number[],
): number[] {
  const [start, end, role] = to.place;
  const copies = copyNodes(graph, roots, to, inputs, (node) => {
    const [from, until] = home === to ? graph.span(node) : [start, end];
    to.locate(from, until, Math.max(role, graph.role(node)));
  });
  to.locate(start, end, role);
  return copies;
}
