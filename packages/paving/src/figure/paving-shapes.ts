import type { Warning } from "@tightbound/interval";
import { refuse, unknownOptions } from "@tightbound/interval/internal";
import { axesOf } from "../boxes/box.ts";
import { BOUNDARY, type BoxKind, INNER, KINDS, type LabelledTree, OUTER } from "../pavings/labelled-tree.ts";
import { type Boxes, checkStyle, type Style } from "./scene.ts";

/** Which variables are shown, and how each kind of box looks. `false` leaves a kind out. */
export interface PavingStyle extends Partial<Readonly<Record<BoxKind, Style | false>>> {
  /** One or two; the first two by default. The paving is projected onto them. */
  readonly variables?: readonly string[];
}

export const PAVING_COLORS = {
  inner: { fill: "#6aaed6", color: "#2f77ad" },
  boundary: { fill: "#f5a623", color: "#b86e00" },
  outer: { fill: "#f3f4f6", color: "#d0d4da" },
} as const;

/** `known` are the options that the style of one kind of box has. */
export function unknownPavingOptions(
  style: PavingStyle,
  known: Readonly<Record<string, true>>,
): readonly Warning[] {
  return [
    ...unknownOptions(style, { variables: true, inner: true, boundary: true, outer: true }),
    ...[style.inner, style.boundary, style.outer].flatMap((own) => unknownOptions(own, known)),
  ];
}

/** The axes to show. With one, boxes stand on it with a height of 1. */
export function planeAxes(variables: readonly string[], chosen: readonly string[] | undefined): number[] {
  const axes = axesOf(variables, chosen ?? variables.slice(0, 2));
  return axes.length <= 2 ? axes : refuse("variables", "one or two names", chosen);
}

/** A figure's variables if a new shape has them too, whatever its own order. */
export function sharedNames(
  names: readonly string[] | undefined,
  variables: readonly string[],
): readonly string[] | undefined {
  return names?.every((name) => variables.includes(name)) ? names : undefined;
}

export function pushShadow(bounds: number[], box: ArrayLike<number>, [x, y]: readonly number[]): void {
  if (y === undefined) bounds.push(box[2 * x], box[2 * x + 1], 0, 1);
  else bounds.push(box[2 * x], box[2 * x + 1], box[2 * y], box[2 * y + 1]);
}

/**
 * A layer for each kind of box, from back to front. Boundary boxes are in front, so thin ones show.
 * In a projection inner boxes are, since one inner point over a place settles it.
 */
export function pavingShapes(
  { tree, labels }: LabelledTree,
  axes: readonly number[],
  style: PavingStyle,
): Boxes[] {
  const isProjected = axes.length < tree.dimension;
  const bounds: number[][] = [[], [], [], []];
  tree.walk((node, box) => {
    if (tree.isLeaf(node) && !(isProjected && labels[node] === OUTER))
      pushShadow(bounds[labels[node]], box, axes);
  });
  if (isProjected) pushShadow(bounds[OUTER], tree.root, axes);
  const isShown = (label: number): boolean => style[KINDS[label]] !== false && bounds[label].length > 0;
  const layers = (isProjected ? [OUTER, BOUNDARY, INNER] : [OUTER, INNER, BOUNDARY]).filter(isShown);
  const legend = [INNER, BOUNDARY, OUTER].filter(isShown);
  return layers.map((label, layer) => {
    const kind = KINDS[label];
    const own = style[kind] || {};
    checkStyle(own);
    const fill = own.fill ?? own.color ?? PAVING_COLORS[kind].fill;
    // Overlapping shadows have no outlines worth seeing.
    const color = own.color ?? (isProjected ? "none" : (own.fill ?? PAVING_COLORS[kind].color));
    return {
      kind: "boxes",
      look: {
        ...own,
        label: own.label ?? kind,
        fill,
        color,
        fillOpacity: 1,
        lineWidth: own.lineWidth ?? 0.4,
      },
      bounds: Float64Array.from(bounds[label]),
      tiles: label === OUTER ? "backdrop" : "foreground",
      legendShift: legend.indexOf(label) - layer,
    };
  });
}
