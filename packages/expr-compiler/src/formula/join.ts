// One program of entries of which some are compiled already.

import { InvalidArgumentError } from "@tightbound/interval";
import { liveNodes } from "../graph/copy.ts";
import { respelled } from "../notations/read.ts";
import { abridge } from "../syntax/source-text.ts";
import type { CompileOptions } from "../types.ts";
import { Assembly } from "./assembly.ts";
import { readVariables } from "./options.ts";
import { compileProgram, type Program, type Shape } from "./program.ts";

/** The program's variables as `variables` spells them. As for text, it must list those that occur. */
function listedNames({ graph, roots, texts }: Program, variables: ReadonlySet<string>): readonly string[] {
  const isListed = graph.variables.every((name) => variables.has(name));
  if (isListed) return graph.variables;
  const names = respelled(texts, graph.variables, [...variables]);
  const isLive = liveNodes(graph, roots);
  const missing = names.find((name, k) => isLive[graph.variableNodes[k]] && !variables.has(name));
  if (missing !== undefined) throw new InvalidArgumentError(`variables must list \`${abridge(missing)}\``);
  return names;
}

/** The variables of all entries, in order of first use. `written` is the program of those that are text. */
function variablesInOrder(entries: readonly (Program | string)[], { graph, texts }: Program): Set<string> {
  const names = new Set<string>();
  let next = 0;
  for (const [k, entry] of entries.entries()) {
    const end = texts[k].offset + texts[k].text.length;
    for (; next < graph.variables.length && graph.span(graph.variableNodes[next])[0] < end; next++)
      names.add(graph.variables[next]);
    if (typeof entry !== "string") for (const name of entry.graph.variables) names.add(name);
  }
  return names;
}

/** The roots of all entries in turn, by default as a vector. `options.functions` serves those that are text. */
export function joinPrograms(
  entries: readonly (Program | string)[],
  options: CompileOptions,
  shape?: Shape,
): Program {
  // Each text keeps its index, which an error names.
  const written = compileProgram(
    entries.map((entry) => (typeof entry === "string" ? entry : "0")),
    options,
  );
  const declared = readVariables(options);
  const variables = declared === undefined ? variablesInOrder(entries, written) : new Set(declared);
  const assembly = new Assembly(variables);
  const writtenRoots = assembly.add(written);
  const roots = entries.flatMap((entry, k) => {
    if (typeof entry === "string") return writtenRoots[k];
    return assembly.add(entry, entry.roots, assembly.variableNodes(listedNames(entry, variables)));
  });
  const statements = entries.flatMap((entry, k) =>
    typeof entry === "string" ? written.statements()[k] : entry.statements(),
  );
  return assembly.finish(shape ?? [roots.length], roots, statements);
}
