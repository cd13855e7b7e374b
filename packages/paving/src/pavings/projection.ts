// Projection: the shadows of the inner and boundary boxes are sorted into a new tree.

import { interval, mid } from "@tightbound/interval";
import type { FlatBox } from "../boxes/box.ts";
import { type BoxTree, ROOT } from "../boxes/box-tree.ts";
import { PavingBuilder } from "./builder.ts";
import {
  BOUNDARY,
  INNER,
  isAllowedThroughout,
  type LabelledTree,
  labelOver,
  OUTER,
  someTouching,
} from "./labelled-tree.ts";

interface Shadow {
  readonly leaf: number;
  readonly bounds: readonly number[];
  /** Whether the inside of the shadow is proved to lie in the projection. */
  readonly isSolid: boolean;
}

/** How many inner boxes over a cell are asked to vouch for its faces. */
const MAX_WITNESSES = 4;

function shadowsOf({ tree, labels }: LabelledTree, axes: readonly number[]): Shadow[] {
  // A box that is flat on a cut shares all its points with its neighbours, so its label proves nothing alone.
  const cutAxes = new Set<number>();
  for (const node of tree.bottomUp()) if (!tree.isLeaf(node)) cutAxes.add(tree.axis(node));
  const dropped = [...cutAxes].filter((axis) => !axes.includes(axis));
  const kept = axes.flatMap((axis) => [2 * axis, 2 * axis + 1]);
  const shadows: Shadow[] = [];
  tree.walk((leaf, box) => {
    if (!tree.isLeaf(leaf) || labels[leaf] === OUTER) return;
    const isSolid = labels[leaf] === INNER && dropped.every((axis) => box[2 * axis] < box[2 * axis + 1]);
    shadows.push({ leaf, bounds: kept.map((bound) => box[bound]), isSolid });
  });
  return shadows;
}

function covers({ bounds }: Shadow, cell: FlatBox): boolean {
  for (let k = 0; k < cell.length; k += 2)
    if (bounds[k] > cell[k] || bounds[k + 1] < cell[k + 1]) return false;
  return true;
}

/** The median edge on the axis that has most edges. Some shadow must fail to cover the cell. */
function chooseCut(shadows: readonly Shadow[], cell: FlatBox): { axis: number; cut: number } {
  let [axis, most]: [number, number[]] = [0, []];
  for (let k = 0; k < cell.length; k += 2) {
    const edges: number[] = [];
    for (const { bounds } of shadows) {
      if (bounds[k] > cell[k]) edges.push(bounds[k]);
      if (bounds[k + 1] < cell[k + 1]) edges.push(bounds[k + 1]);
    }
    if (edges.length > most.length) [axis, most] = [k / 2, edges];
  }
  return { axis, cut: Float64Array.from(most).sort()[most.length >> 1] };
}

/** Labels every cell, and returns for each inner one some leaves of the source that cover it. */
function sortShadows(result: PavingBuilder, all: Shadow[]): Map<number, number[]> {
  const witnesses = new Map<number, number[]>();
  const waiting = new Map([[ROOT, all]]);
  result.tree.walk((node, cell) => {
    let shadows = waiting.get(node) as Shadow[];
    waiting.delete(node);
    const covering = shadows.filter((shadow) => covers(shadow, cell));
    const solid = covering.filter(({ isSolid }) => isSolid).map(({ leaf }) => leaf);
    if (solid.length > 0) {
      const step = Math.ceil(solid.length / MAX_WITNESSES);
      witnesses.set(
        node,
        solid.filter((_, index) => index % step === step >> 1),
      );
      return result.mark(node, INNER);
    }
    if (covering.length > 0) shadows = [covering[0], ...shadows.filter(({ isSolid }) => isSolid)];
    if (shadows.length === 0) return result.mark(node, OUTER);
    if (shadows.length === 1 && covering.length > 0) return result.mark(node, BOUNDARY);

    const { axis, cut } = chooseCut(shadows, cell);
    const left = result.split(node, axis, cut);
    const [lo, hi] = [2 * axis, 2 * axis + 1];
    const [below, above]: Shadow[][] = [[], []];
    for (const shadow of shadows) {
      const { bounds } = shadow;
      if (bounds[lo] < cut) below.push(shadow);
      if (bounds[hi] > cut) above.push(shadow);
      // A shadow that is flat on the cut goes to one side: the flat child, if there is one.
      if (bounds[lo] === cut && bounds[hi] === cut) (cut === cell[hi] ? above : below).push(shadow);
    }
    waiting.set(left, below).set(left + 1, above);
  });
  return witnesses;
}

/** Whether some boxes, all within `whole`, cover it. */
function isCovered(whole: FlatBox, parts: readonly FlatBox[]): boolean {
  const isThick = (part: FlatBox): boolean =>
    part.every((bound, k) => bound !== part[k ^ 1] || whole[k] === whole[k ^ 1]);
  const cells = new PavingBuilder([], whole);
  const shadows = parts.filter(isThick).map((part) => ({ leaf: ROOT, bounds: [...part], isSolid: true }));
  return sortShadows(cells, shadows).size === cells.tree.leafCount;
}

function clip(box: FlatBox, to: FlatBox): FlatBox {
  return box.map((bound, k) => (k & 1 ? Math.min(bound, to[k]) : Math.max(bound, to[k])));
}

/** Proves closed boxes of the projection, by finding copies of them in the source set. */
class Lifter {
  readonly #source: LabelledTree;
  readonly #axes: readonly number[];

  constructor(source: LabelledTree, axes: readonly number[]) {
    this.#source = source;
    this.#axes = axes;
  }

  /** Whether the copy of `part` at the height of the leaf's centre lies in the source set. */
  fitsAt(leaf: number, part: FlatBox): boolean {
    const centre = this.#source.tree.boxOf(leaf).map((_, k, box) => mid(interval(box[k & ~1], box[k | 1])));
    return labelOver(this.#source, this.#placed(part, centre)) === INNER;
  }

  /** The parts of a box that the inner leaves over it prove. */
  provedParts(box: FlatBox): FlatBox[] {
    const { tree, labels } = this.#source;
    return touchingLeaves(tree, this.#placed(box, tree.root.slice()))
      .filter((leaf) => labels[leaf] === INNER)
      .flatMap((leaf) => {
        const part = clip(shadowOf(tree.boxOf(leaf), this.#axes), box);
        return this.fitsAt(leaf, part) ? [part] : [];
      });
  }

  #placed(part: FlatBox, into: FlatBox): FlatBox {
    for (let k = 0; k < part.length; k++) into[2 * this.#axes[k >> 1] + (k & 1)] = part[k];
    return into;
  }
}

function touchingLeaves(tree: BoxTree, box: FlatBox): number[] {
  const leaves: number[] = [];
  someTouching(tree, box, (leaf) => {
    leaves.push(leaf);
    return false;
  });
  return leaves;
}

/**
 * An inner box proves only the inside of its shadow, and two shadows may abut along a crack in the set. So a
 * face of an inner cell becomes a flat boundary box, unless each of its points is proved to lie in the
 * projection or is already left in doubt by a neighbour. The cheap proofs are tried first.
 */
function markDoubtfulFaces(result: PavingBuilder, witnesses: Map<number, number[]>, lifter: Lifter): void {
  const { tree } = result;
  const doubtedParts = (face: FlatBox): FlatBox[] =>
    touchingLeaves(tree, face)
      .filter((leaf) => result.labels[leaf] !== INNER)
      .map((leaf) => clip(tree.boxOf(leaf), face));
  for (const [leaf, sourceLeaves] of witnesses) {
    const cell = tree.boxOf(leaf);
    const isWitnessed = (part: FlatBox): boolean =>
      sourceLeaves.some((witness) => lifter.fitsAt(witness, part));
    if (isWitnessed(cell)) continue;
    let rest = leaf;
    for (const [k, bound] of cell.entries()) {
      const face = cell.slice().fill(bound, k & ~1, (k | 1) + 1);
      if (!Number.isFinite(bound) || isAllowedThroughout(result, face, OUTER) || isWitnessed(face)) continue;
      if (isCovered(face, [...doubtedParts(face), ...lifter.provedParts(face)])) continue;
      const left = result.split(rest, k >> 1, bound);
      result.mark(left + (k & 1), BOUNDARY);
      rest = left + 1 - (k & 1);
    }
  }
}

function shadowOf(box: FlatBox, axes: readonly number[]): FlatBox {
  return Float64Array.from(axes.flatMap((axis) => [box[2 * axis], box[2 * axis + 1]]));
}

export function project(source: LabelledTree, axes: readonly number[]): LabelledTree {
  const variables = axes.map((axis) => source.variables[axis]);
  const result = new PavingBuilder(variables, shadowOf(source.tree.root, axes));
  markDoubtfulFaces(result, sortShadows(result, shadowsOf(source, axes)), new Lifter(source, axes));
  return result.snapshot();
}
