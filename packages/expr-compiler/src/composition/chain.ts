import { Assembly } from "../formula/assembly.ts";
import { describedFormula, programOf } from "../formula/compile.ts";
import type { Formula } from "../types.ts";

/**
 * One vector of single formulas, in which a variable that has the name of an earlier entry stands for that entry.
 * Each is copied once, so the work is linear however they depend on each other.
 */
export function chain(names: readonly string[], formulas: readonly Formula[]): Formula<string[]> {
  const places = new Map(names.map((name, k) => [name, k]));
  const isEarlier = (name: string, k: number): boolean => (places.get(name) ?? k) < k;
  const assembly = new Assembly(
    new Set(formulas.flatMap(({ variables }, k) => variables.filter((name) => !isEarlier(name, k)))),
  );
  const programs = formulas.map(programOf);
  const roots: number[] = [];
  for (const [k, program] of programs.entries()) {
    const inputs = formulas[k].variables.map((name) =>
      isEarlier(name, k) ? roots[places.get(name) as number] : assembly.variableNodes([name])[0],
    );
    roots.push(assembly.add(program, program.roots, inputs)[0]);
  }
  return describedFormula(assembly.finish([roots.length], roots), () => formulas.map(({ source }) => source));
}
