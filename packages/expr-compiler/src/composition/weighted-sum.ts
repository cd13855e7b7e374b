import { Assembly } from "../formula/assembly.ts";
import { describedFormula, programOf } from "../formula/compile.ts";
import type { Formula, Source } from "../types.ts";
import { sumOf } from "./weighted-terms.ts";

/** The sum of the entries that `isUsed`, each times a weight. The weights of all entries are further variables. */
export function weightedSum(formula: Formula<Source>, isUsed: (entry: number) => boolean): Formula {
  const program = programOf(formula);
  // No name of a user's has a space.
  const names = program.roots.map((_, entry) => `weight ${entry}`);
  const assembly = new Assembly([...formula.variables, ...names]);
  const weights = assembly.variableNodes(names);
  const terms = assembly.add(program).map((root, entry) => [root, weights[entry]] as const);
  const sum = sumOf(
    assembly.graph,
    terms.filter((_, entry) => isUsed(entry)),
  );
  return describedFormula(assembly.finish([], [sum]), () => "a weighted sum");
}
