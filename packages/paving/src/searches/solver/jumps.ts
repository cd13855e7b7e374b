// A box across a jump is neither refuted nor proved, however small it is. Such regions are searched again with an
// integer for each step, so that every piece between jumps is a smooth system of its own.

import { hasSteps, liftSteps } from "@tightbound/expr-compiler/internal";
import type { FlatBox } from "../../boxes/box.ts";
import { meet } from "../../boxes/sides.ts";
import { statementsOf } from "../integers/statements.ts";
import { intervalsOf } from "../limits.ts";
import { boundsOf, concludeByIntegers, sorted } from "./integer-conclusion.ts";
import { Problem } from "./problem.ts";
import { type Findings, SolverSearch } from "./search.ts";
import type { Solution } from "./types.ts";

/** A region gets this many steps, and all ends when this many regions have used them up. */
const MAX_STEPS = 500;
const MAX_FAILURES = 8;
/** The integers must leave the system within the limit on unknowns. */
const MAX_VARIABLES = 1000;

/** The problem with integers for its steps, which come after its own variables. */
function inPieces({ system, variables, splittable, outer, sides, integers }: Problem): Problem | undefined {
  const nameOf = (axis: number): string => variables[axis];
  const lifted = liftSteps(undefined, system.constraints, splittable.map(nameOf), intervalsOf(outer));
  if (lifted === undefined) return undefined;
  const all = lifted.constraints.variables;
  const domain = Object.fromEntries(
    all.map((name, axis) => [name, sides[axis] ?? lifted.ranges[axis - variables.length]]),
  );
  return new Problem(statementsOf(lifted.constraints), domain, {
    integers: [...(integers?.axes.map(nameOf) ?? []), ...all.slice(variables.length)],
  });
}

function withoutSteps({ variables }: Problem, solution: Solution): Solution {
  const own = <T>(values: Readonly<Record<string, T>>): Record<string, T> =>
    Object.fromEntries(
      variables.filter((name) => Object.hasOwn(values, name)).map((name) => [name, values[name]]),
    );
  return { ...solution, box: own(solution.box), ...(solution.exact && { exact: own(solution.exact) }) };
}

/** What the region holds, or undefined if the steps run out. */
function* searchPieces(
  pieces: Problem,
  search: SolverSearch,
  region: FlatBox,
  isStopped: () => boolean,
): Generator<void, Solution[] | undefined> {
  const box = pieces.outer.slice();
  box.set(region);
  search.clear();
  search.absorb({ proved: [], unproved: [], open: [box] }, 1);
  for (let left = MAX_STEPS; !search.done; left--) {
    if (left === 0 || isStopped()) return undefined;
    search.step(isStopped);
    yield;
  }
  return yield* concludeByIntegers(pieces, search.findings(), isStopped);
}

/** The solutions of any problem, from the findings of its search. */
export function* concludeAcrossJumps(
  problem: Problem,
  findings: Findings,
  isStopped: () => boolean,
): Generator<void, Solution[]> {
  const solutions = yield* concludeByIntegers(problem, findings, isStopped);
  const isWorthwhile =
    findings.open.length === 0 &&
    solutions.some(({ unique }) => !unique) &&
    problem.variables.length <= MAX_VARIABLES &&
    hasSteps(problem.system.constraints.formula);
  const pieces = isWorthwhile ? inPieces(problem) : undefined;
  if (pieces === undefined) return solutions;

  const search = new SolverSearch(pieces);
  const boxes = solutions.map((solution) => boundsOf(problem, solution));
  const results: Solution[] = [];
  let failures = 0;
  for (const [k, solution] of solutions.entries()) {
    const isOpen = !solution.unique && failures < MAX_FAILURES && boxes[k].every(Number.isFinite);
    const found = isOpen ? yield* searchPieces(pieces, search, boxes[k], isStopped) : undefined;
    const parts = found?.map((each) => withoutSteps(problem, each)) ?? [];
    const bounds = parts.map((part) => boundsOf(problem, part));
    const unproved = parts.filter(({ unique }) => !unique).length;
    // A proof is of one piece, so it stands only if no other box can hold a solution in its own.
    const isApart = (box: FlatBox): boolean =>
      [...boxes, ...bounds].every((other) => other === box || other === boxes[k] || !meet(box, other));
    const isGain =
      found && (parts.length === 0 || unproved < Math.min(parts.length, 2)) && bounds.every(isApart);
    if (isGain) boxes.push(...bounds);
    else if (isOpen) failures++;
    results.push(...(isGain ? parts : [solution]));
  }
  return sorted(problem, results);
}
