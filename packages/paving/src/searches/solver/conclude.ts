// From the findings of any number of searches to a list in which each solution stands once.

import { unlessStopped } from "@tightbound/interval/internal";
import { type FlatBox, growHull, toBox } from "../../boxes/box.ts";
import { clipBox, isInside, meet } from "../../boxes/sides.ts";
import { certify, type Proof, type RootTest, type Verdict } from "./certify.ts";
import { widened } from "./clusters.ts";
import { provesByDegree } from "./degree.ts";
import { ExactPoints } from "./exact-points.ts";
import { LimitTest } from "./limit-test.ts";
import type { Problem } from "./problem.ts";
import type { Findings } from "./search.ts";
import { SecondSearch } from "./second-search.ts";
import { touchingGroups } from "./touching.ts";
import type { Solution, UnprovedReason } from "./types.ts";

/** Limits are tried on clusters until this many have resisted. */
const MAX_LIMIT_FAILURES = 32;

function hullOf(boxes: readonly FlatBox[]): FlatBox {
  const hull = boxes[0].slice();
  for (const box of boxes) growHull(hull, box);
  return hull;
}

/** Hulls that hold the boxes and keep apart from each other. */
export function clustersOf(problem: Problem, boxes: readonly FlatBox[]): FlatBox[] {
  for (let hulls = boxes; ; ) {
    const merged = touchingGroups(hulls, (box) => widened(problem, box)).map(hullOf);
    if (merged.length === hulls.length) return merged;
    hulls = merged;
  }
}

/** Drops the clusters that hold only a pole, or that lie where a limit is no solution. */
function withoutPoles(problem: Problem, clusters: readonly FlatBox[]): FlatBox[] {
  const test = new LimitTest(problem);
  const kept: FlatBox[] = [];
  for (const cluster of clusters)
    if (kept.length >= MAX_LIMIT_FAILURES || !test.refutes(cluster)) kept.push(cluster);
  return kept;
}

/** Whether two clusters are close, and the equations between them are zero but for rounding. */
function areOneRoot(problem: Problem, first: FlatBox, second: FlatBox): boolean {
  const { system } = problem;
  const both = hullOf([first, second]);
  if (!both.every(Number.isFinite) || problem.diameterOf(both) > 0.5 || !system.focus(both)) return false;
  const values = new Float64Array(system.wanted.length);
  const isNoise = (row: number): boolean =>
    Math.abs(values[2 * row] + values[2 * row + 1]) <= 16 * (values[2 * row + 1] - values[2 * row]);
  return [0.31, 0.73].every((share) => {
    const between = both.map((_, k) => first[k | 1] + share * (second[k & ~1] - first[k | 1]));
    system.narrower.enclose(between, values);
    return system.equations.length > 0 && system.equations.every(isNoise);
  });
}

/** Around a multiple root, rounding refutes some boxes by luck. This joins the pieces that are left. */
function acrossNoise(problem: Problem, clusters: FlatBox[]): FlatBox[] {
  const joined: FlatBox[] = [];
  for (const cluster of clusters.sort(compareBoxes)) {
    const last = joined.at(-1);
    if (last !== undefined && areOneRoot(problem, last, cluster)) growHull(last, cluster);
    else joined.push(cluster);
  }
  return joined;
}

/** Proofs whose boxes meet are of one solution if a box lies in the other's region. Others become unproved. */
function distinct(proofs: readonly Proof[], unproved: FlatBox[]): Proof[] {
  return touchingGroups(proofs, ({ box }) => box).flatMap((group) => {
    const [first] = group;
    const isSame = (other: Proof): boolean =>
      isInside(other.box, first.region) || isInside(first.box, other.region);
    if (!group.every(isSame)) {
      unproved.push(hullOf(group.map(({ box }) => box)));
      return [];
    }
    const box = first.box.slice();
    for (const other of group) clipBox(box, other.box);
    return [{ box, region: first.region }];
  });
}

function diagnose({ system, newton, unknowns }: Problem, box: FlatBox): UnprovedReason {
  system.focus(box);
  if (system.equations.length < unknowns.length) return "underdetermined";
  if (!box.every(Number.isFinite)) return "unbounded";
  newton.jacobian.update(box);
  const range = new Float64Array(2);
  const isSmooth = (row: number): boolean =>
    newton.jacobian.isSmooth(row) && system.narrower.encloseOne(row, box, range) === 0;
  if (!system.equations.every(isSmooth)) return "not-smooth";
  return unknowns.length === 0 ? "overdetermined" : "singular";
}

export function compareBoxes(a: FlatBox, b: FlatBox): number {
  // Sides that overlap may hold the same value, and then the next side decides.
  for (let k = 0; k < a.length; k += 2) if (a[k + 1] < b[k] || b[k + 1] < a[k]) return a[k] < b[k] ? -1 : 1;
  return 0;
}

interface Entry {
  readonly box: FlatBox;
  readonly region?: FlatBox;
  readonly reason?: UnprovedReason;
  readonly hasAtMostOne?: boolean;
  readonly exact?: Solution["exact"];
}

/** Drops the clusters that a proof accounts for, and the proofs of bare points that are part of a cluster. */
function withoutRepeats(entries: readonly Entry[]): Entry[] {
  return touchingGroups(entries, ({ box, region }) => region ?? box).flatMap((group) => {
    const proofs = group.filter(({ region }) => region !== undefined) as Proof[];
    const clusters = group.filter(
      ({ box, region }) => region === undefined && !proofs.some((proof) => isInside(box, proof.region)),
    );
    const standsAlone = ({ box, region }: Proof): boolean =>
      !isInside(region, box) || !clusters.some((cluster) => isInside(box, cluster.box));
    return [...proofs.filter(standsAlone), ...clusters];
  });
}

function isBarePoint({ unknowns }: Problem, box: FlatBox): boolean {
  return unknowns.every((axis) => box[2 * axis] === box[2 * axis + 1]);
}

/** Adds an exact solution. That settles a box that was known to hold at most one. */
function withExactPoint(
  problem: Problem,
  points: ExactPoints,
  entry: Entry,
  entries: readonly Entry[],
): Entry {
  const { box, reason } = entry;
  const point = reason === undefined && isBarePoint(problem, box) ? undefined : points.within(box);
  if (point === undefined) return entry;
  if (reason !== undefined) {
    // Another box may list the same solution.
    if (entries.some((other) => other !== entry && meet(other.box, point.box))) return entry;
    if (!entry.hasAtMostOne) return { ...entry, exact: point.values };
  }
  return isBarePoint(problem, point.box) ? { box: point.box } : { box: point.box, exact: point.values };
}

/** It pauses between its costly parts, and leaves out those that are still to come once `isStopped` holds. */
export function* conclude(
  problem: Problem,
  findings: Findings,
  isStopped: () => boolean,
): Generator<void, Solution[]> {
  const unproved = [...findings.unproved];
  // A search that was stopped is not kept waiting.
  const second = findings.open.length === 0 ? new SecondSearch(problem, isStopped) : undefined;
  const byDegree: RootTest | undefined = second && ((...test) => provesByDegree(...test, isStopped));
  const proofs: Proof[] = [];
  for (const proof of distinct(findings.proved, unproved)) {
    proofs.push(second?.polish(proof) ?? proof);
    yield;
  }
  const entries: Entry[] = [];
  const record = (verdict: Verdict): void => {
    if (verdict.kind === "proved") proofs.push(verdict);
    else if (verdict.kind !== "none")
      entries.push({ box: verdict.box, reason: verdict.kind, hasAtMostOne: true });
  };
  const gathered = (boxes: readonly FlatBox[]): FlatBox[] =>
    acrossNoise(problem, withoutPoles(problem, clustersOf(problem, boxes)));
  // A root that was cut in pieces, as an uncertain one may be, can often be proved as a whole.
  for (const hull of gathered(unproved)) {
    yield;
    const verdict = unlessStopped(isStopped, () => certify(problem, hull, byDegree));
    if (verdict !== undefined) {
      record(verdict.kind === "proved" && second ? { ...verdict, ...second.polish(verdict) } : verdict);
      continue;
    }
    const reason = diagnose(problem, hull);
    if (second === undefined || (reason !== "singular" && reason !== "not-smooth")) {
      entries.push({ box: hull, reason });
      continue;
    }
    const { verdicts, undecided } = yield* second.search(hull);
    verdicts.forEach(record);
    // Without a proof between them, the pieces stay one region, for the reason that it had.
    if (verdicts.length === 0 && undecided.length > 0) entries.push({ box: hullOf(undecided), reason });
    else for (const box of gathered(undecided)) entries.push({ box, reason: diagnose(problem, box) });
  }
  const doubtful: FlatBox[] = [];
  for (const proof of distinct(proofs, doubtful)) entries.push(proof);
  for (const box of doubtful) entries.push({ box, reason: diagnose(problem, box) });

  const found = withoutRepeats(entries).sort((a, b) => compareBoxes(a.box, b.box));
  const points = new ExactPoints(problem, isStopped);
  const confirmed: Entry[] = [];
  for (const entry of found) {
    confirmed.push(withExactPoint(problem, points, entry, found));
    yield;
  }
  const unexplored = clustersOf(problem, findings.open).map((box): Entry => ({ box, reason: "unexplored" }));
  return [...confirmed, ...unexplored].map(({ box: bounds, reason, exact }) => {
    const box = toBox(problem.variables, bounds);
    const solution: Solution = reason === undefined ? { box, unique: true } : { box, unique: false, reason };
    return exact ? { ...solution, exact } : solution;
  });
}
