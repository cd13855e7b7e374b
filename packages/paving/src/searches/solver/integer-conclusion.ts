// With its integers fixed, a system is a real one. So the findings are concluded for each of their values apart.

import { exactDecimal } from "@tightbound/interval/internal";
import { type FlatBox, readBox, toBox } from "../../boxes/box.ts";
import { meet } from "../../boxes/sides.ts";
import { IntegerSystem } from "../integers/system.ts";
import { Ties } from "../integers/ties.ts";
import type { Proof } from "./certify.ts";
import { clustersOf, compareBoxes, conclude } from "./conclude.ts";
import { amongLargeIntegers } from "./large-integers.ts";
import type { Problem } from "./problem.ts";
import type { Findings } from "./search.ts";
import type { Solution, UnprovedReason } from "./types.ts";

/** So many regions of integers beyond 2⁵³ are searched in BigInt. */
const MAX_LARGE_REGIONS = 100;

export function boundsOf({ variables }: Problem, { box }: Solution): FlatBox {
  return readBox(box, variables).bounds;
}

/** In the order of a result. */
export function sorted(problem: Problem, solutions: readonly Solution[]): Solution[] {
  const isLast = (solution: Solution): number => Number(!solution.unique && solution.reason === "unexplored");
  return solutions
    .map((solution) => ({ solution, bounds: boundsOf(problem, solution) }))
    .sort((a, b) => isLast(a.solution) - isLast(b.solution) || compareBoxes(a.bounds, b.bounds))
    .map(({ solution }) => solution);
}

/** `conclude`, for a problem that may have integers. */
export function* concludeByIntegers(
  problem: Problem,
  findings: Findings,
  isStopped: () => boolean,
): Generator<void, Solution[]> {
  const { integers, system, variables, unknowns } = problem;
  if (integers === undefined || !(system instanceof IntegerSystem))
    return yield* conclude(problem, findings, isStopped);
  const groups = new Map<string, { proved: Proof[]; unproved: FlatBox[] }>();
  const groupOf = (box: FlatBox): { proved: Proof[]; unproved: FlatBox[] } => {
    const key = integers.axes.map((axis) => box[2 * axis]).join();
    if (!groups.has(key)) groups.set(key, { proved: [], unproved: [] });
    return groups.get(key) ?? groupOf(box);
  };
  const rounded = (boxes: readonly FlatBox[]): FlatBox[] =>
    boxes.map((box) => box.slice()).filter((box) => integers.round(box));
  const beyond: FlatBox[] = [];
  // A checkpoint of version 2 may hold proofs that took an integer for a real unknown.
  for (const proof of findings.proved) if (integers.round(proof.box)) groupOf(proof.box).proved.push(proof);
  for (const box of rounded(findings.unproved))
    (integers.areFixed(box) ? groupOf(box).unproved : beyond).push(box);

  const ties = new Ties(system, problem.sides, unknowns);
  const solutions: Solution[] = [];
  // Of the open boxes, `conclude` need only know that there are some.
  const open = findings.open.slice(0, 1);
  for (const group of groups.values()) {
    const first = group.proved[0]?.box ?? group.unproved[0];
    if (unknowns.length === 0 && group.proved.length > 0) {
      solutions.push({ box: toBox(variables, first), unique: true });
      continue;
    }
    const values = integers.axes.map((axis) => [variables[axis], exactDecimal(first[2 * axis])]);
    for (const found of yield* conclude(problem.fixedAt(first), { ...group, open }, isStopped)) {
      if (!found.unique && (found.reason === "unexplored" || ties.refute(boundsOf(problem, found)))) continue;
      solutions.push(
        found.exact ? { ...found, exact: { ...Object.fromEntries(values), ...found.exact } } : found,
      );
    }
  }
  const unproved = (box: FlatBox, reason: UnprovedReason): Solution => ({
    box: toBox(variables, box),
    unique: false,
    reason,
  });
  const listed = beyond.length > 0 ? solutions.map((solution) => boundsOf(problem, solution)) : [];
  let triesLeft = open.length === 0 ? MAX_LARGE_REGIONS : 0;
  for (const box of rounded(clustersOf(problem, beyond))) {
    const isWorthwhile = triesLeft-- > 0 && !listed.some((other) => meet(other, box));
    const found = isWorthwhile ? yield* amongLargeIntegers(problem, system, box, isStopped) : undefined;
    solutions.push(...(found ?? [unproved(box, "unbounded")]));
  }
  for (const box of clustersOf(problem, findings.open)) solutions.push(unproved(box, "unexplored"));
  return sorted(problem, solutions);
}
