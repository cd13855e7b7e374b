import type { Warning } from "@tightbound/interval";
import {
  addWarnings,
  NO_WARNINGS,
  type OptionTable,
  printAs,
  refuse,
  unknownOptions,
} from "@tightbound/interval/internal";
import { axesOf, type BoxLike, listNames, readBox } from "../boxes/box.ts";
import { project } from "../geometry/sets/operations.ts";
import { areFinite } from "../geometry/sets/rows.ts";
import { type ConvexSet, isWhole } from "../geometry/sets/set.ts";
import { type BoxKind, KINDS } from "../pavings/labelled-tree.ts";
import { Paving } from "../pavings/paving.ts";
import { type Channels, channelsOf } from "./channels.ts";
import { SERIES_COLORS } from "./color.ts";
import { boxMesh, type Mesh, setMesh } from "./meshes.ts";
import { PAVING_COLORS, sharedNames, unknownPavingOptions } from "./paving-shapes.ts";
import { checkStyle, type Style } from "./scene.ts";

/** The material of a solid. Its label names the object in the file. */
export type SolidStyle = Pick<Style, "label" | "color" | "opacity">;

/** Which of more than three variables are shown; the first three by default. */
interface OnVariables {
  readonly variables?: readonly string[];
}

/** Which of more than three axes, counted from 0, are shown; the first three by default. */
interface OnAxes {
  readonly axes?: readonly number[];
}

/** How each kind of box looks. `false` leaves a kind out, as outer boxes are unless they get a style. */
export type SolidPavingStyle = Partial<Readonly<Record<BoxKind, SolidStyle | false>>> & OnVariables;

export interface Solid {
  readonly label: string;
  readonly material: Channels;
  readonly meshes: readonly Mesh[];
}

const SOLID_OPTIONS: OptionTable<SolidStyle> = { label: true, color: true, opacity: true };

const PAVING_OPACITIES = { inner: 1, boundary: 0.4, outer: 0.1 } as const;

function requireList(what: string, list: Iterable<unknown>): void {
  if (typeof list?.[Symbol.iterator] !== "function") refuse(what, "a list", list);
}

function spaceAxes(
  variables: readonly string[],
  chosen: readonly string[] = variables.slice(0, 3),
): number[] {
  const axes = axesOf(variables, chosen);
  return axes.length === 3 ? axes : refuse("variables", "three names", chosen);
}

/** A scene of bounded solids, for `toObj`. Each method adds one object and returns the figure. */
export class Figure3D {
  /** @internal */
  readonly solids: Solid[] = [];
  /** The variables of the first named solid. It is set only once that solid is in. */
  #names: readonly string[] | undefined;

  #warnings = NO_WARNINGS;

  constructor() {
    printAs(this, ({ solids }) => `Figure3D(${listNames(solids.map(({ label }) => label))})`);
  }

  /** The options and styles that had no effect, in all the calls so far. */
  get warnings(): readonly Warning[] {
    return this.#warnings;
  }

  box(box: BoxLike, style: SolidStyle & OnVariables = {}): this {
    return this.boxes([box], style);
  }

  boxes(boxes: Iterable<BoxLike>, style: SolidStyle & OnVariables = {}): this {
    requireList("boxes", boxes);
    let names = this.#names;
    const meshes = Array.from(boxes, (box) => {
      const { variables, bounds } = readBox(box);
      const axes = spaceAxes(variables, style.variables ?? sharedNames(names, variables));
      names ??= axes.map((axis) => variables[axis]);
      return boxMesh(bounds, axes);
    });
    this.solids.push(...this.#solid("boxes", meshes, style));
    this.#names ??= names;
    return this.#warn(unknownOptions(style, { ...SOLID_OPTIONS, variables: true }));
  }

  /** An object for each kind of box. Boundary boxes are translucent, so that inner ones show through. */
  paving(paving: Paving, style: SolidPavingStyle = {}): this {
    if (!(paving instanceof Paving)) refuse("paving", "a Paving", paving);
    const { variables } = paving;
    const axes = spaceAxes(variables, style.variables ?? sharedNames(this.#names, variables));
    const { tree, labels } = paving.labelled;
    const solids = (["inner", "boundary", "outer"] as const).flatMap((kind) => {
      const own = style[kind] ?? (kind !== "outer" && {});
      if (own === false) return [];
      const meshes: Mesh[] = [];
      tree.walk((node, box) => {
        if (tree.isLeaf(node) && KINDS[labels[node]] === kind) meshes.push(boxMesh(box, axes));
      });
      const { color = PAVING_COLORS[kind].fill, opacity = PAVING_OPACITIES[kind], label } = own;
      return this.#solid(kind, meshes, { color, opacity, label });
    });
    this.solids.push(...solids);
    this.#names ??= axes.map((axis) => variables[axis]);
    return this.#warn(unknownPavingOptions(style, SOLID_OPTIONS));
  }

  /** An ellipsoid, zonotope or parallelepiped of `/geometry`. */
  shape(shape: ConvexSet, style: SolidStyle & OnAxes = {}): this {
    return this.shapes([shape], style);
  }

  shapes(shapes: Iterable<ConvexSet>, style: SolidStyle & OnAxes = {}): this {
    requireList("shapes", shapes);
    const { axes = [0, 1, 2] } = style;
    if (axes?.length !== 3) refuse("axes", "three axes", axes);
    const meshes = Array.from(shapes, (shape, k) => {
      const shadow = project(shape, axes);
      return isWhole(shadow) ? refuse(`shape ${k}`, "a bounded set", "the whole space") : setMesh(shadow);
    });
    this.solids.push(...this.#solid("shapes", meshes, style));
    return this.#warn(unknownOptions(style, { ...SOLID_OPTIONS, axes: true }));
  }

  #warn(warnings: readonly Warning[]): this {
    this.#warnings = addWarnings(this.#warnings, warnings);
    return this;
  }

  #solid(what: string, meshes: readonly Mesh[], style: SolidStyle): Solid[] {
    checkStyle(style);
    const unbounded = meshes.find(({ vertices }) => !areFinite(vertices));
    if (unbounded)
      refuse(
        what,
        "finite corners",
        unbounded.vertices.find((vertex) => !areFinite([vertex])),
      );
    const {
      label = what,
      color = SERIES_COLORS[this.solids.length % SERIES_COLORS.length],
      opacity = 1,
    } = style;
    const channels = channelsOf(color);
    if (channels === undefined || meshes.length === 0) return [];
    const [red, green, blue, alpha] = channels;
    return [{ label, material: [red, green, blue, alpha * opacity], meshes }];
  }
}
