// The layers inside one package. Its layers.json orders the parts of `src`; deeper folders need only be free of cycles.
import { posix } from "node:path";
import type { SourceFile } from "./sources.ts";

/** Lowest first. Each layer names files and folders of `src`, which import only from lower layers. */
export type Layers = readonly (readonly string[])[];

/** An import, seen from the deepest folder that holds both of its ends. */
interface Edge {
  readonly from: string;
  readonly to: string;
  readonly description: string;
}

function edgesOf({ path, imports }: SourceFile): Edge[] {
  return imports
    .filter((specifier) => specifier.startsWith("."))
    .map((specifier) => {
      const target = posix.join(posix.dirname(path), specifier.replace(/\?.*/, ""));
      const [from, to] = [path.split("/"), target.split("/")];
      const depth = from.findIndex((name, level) => name !== to[level]) + 1;
      return {
        from: from.slice(0, depth).join("/"),
        to: to.slice(0, depth).join("/"),
        description: `${path} imports ${target}`,
      };
    })
    .filter(({ to }) => !to.startsWith("..") && !to.endsWith(".wasm.ts"));
}

function orderFaults(files: readonly SourceFile[], edges: readonly Edge[], layers: Layers): string[] {
  const parts = new Set(files.map(({ path }) => path.split("/")[0]));
  const listed = layers.flat();
  const layerOf = (part: string): number => layers.findIndex((layer) => layer.includes(part));
  return [
    ...[...parts].filter((part) => !listed.includes(part)).map((part) => `layers.json leaves out ${part}`),
    ...listed
      .filter((part, index) => !parts.has(part) || listed.indexOf(part) !== index)
      .map((part) => `layers.json lists ${part} twice, or it holds no source`),
    ...edges
      .filter(({ from, to }) => listed.includes(from) && layerOf(to) >= layerOf(from))
      .map(({ from, to, description }) => `${description}, but ${to} is not in a layer below ${from}`),
  ];
}

/** One cycle for each edge that leads a depth-first walk back onto its own path. */
function cycleFaults(edges: readonly Edge[]): string[] {
  const leaving = new Map<string, Map<string, Edge>>();
  for (const edge of edges) leaving.set(edge.from, (leaving.get(edge.from) ?? new Map()).set(edge.to, edge));
  const faults: string[] = [];
  const finished = new Set<string>();
  const visit = (part: string, trail: readonly Edge[]): void => {
    if (finished.has(part)) return;
    const start = trail.findIndex(({ from }) => from === part);
    if (start >= 0) {
      const steps = trail.slice(start).map(({ description }) => description);
      faults.push(`a cycle of imports: ${steps.join("; ")}`);
      return;
    }
    for (const edge of leaving.get(part)?.values() ?? []) visit(edge.to, [...trail, edge]);
    finished.add(part);
  };
  for (const part of leaving.keys()) visit(part, []);
  return faults;
}

export function folderFaults(files: readonly SourceFile[], layers: Layers): string[] {
  const edges = files.flatMap(edgesOf);
  return [...orderFaults(files, edges, layers), ...cycleFaults(edges)];
}
