// Contractors and separators for polygons and convex sets.

import { formatInterval, type Interval, interval, nextDown, nextUp } from "@tightbound/interval";
import { type OptionTable, requireRecord, unknownOptions } from "@tightbound/interval/internal";
import { Matrix } from "@tightbound/linalg-dense";
import { verifiedInverse } from "@tightbound/linalg-dense/verified";
import type { FlatBox } from "../boxes/box.ts";
import { type BuiltContractor, makeContractor } from "../sets/contractors/contractor.ts";
import { allOf } from "../sets/flat/combine.ts";
import type { Memory } from "../sets/flat/memory.ts";
import { type FlatContractor, inScope, Scope } from "../sets/flat/scope.ts";
import { FALSE, NOT_TRUE, TRUE } from "../sets/outcomes.ts";
import { simpleOutline } from "../sets/outline.ts";
import { readSeparator } from "../sets/separators/algebra.ts";
import { type BuiltSeparator, makeSeparator } from "../sets/separators/separator.ts";
import { requireVariables } from "./arguments.ts";
import { onEdges, onSide } from "./plane/outline.ts";
import { type PlaneBox, type Polygon, readPolygon } from "./plane/point.ts";
import { contains, isProvedOutside } from "./sets/membership.ts";
import { areBounded } from "./sets/rows.ts";
import {
  boundingBox,
  type ConvexSet,
  isWhole,
  looksLikeSet,
  makeSet,
  requireSet,
  type Zonotope,
} from "./sets/set.ts";
import { vertices } from "./sets/vertices.ts";

/** An ellipsoid, zonotope or parallelepiped, or a polygon, which may be just a segment. */
export type Shape = ConvexSet | Polygon;

/** Options of `contractorOf`. */
export interface ShapeOptions {
  /** For the edges or the surface alone. Default: false. */
  readonly boundary?: boolean;
}

const OPTIONS: OptionTable<ShapeOptions> = { boundary: true };

/** Each makes a contractor on the shape's own axes. The boundary is part of the inside, so `outside` may drop it. */
interface Sides {
  readonly dimension: number;
  inside(memory?: Memory): FlatContractor;
  outside(memory?: Memory): FlatContractor;
  boundary(): FlatContractor;
}

function polygonSides(corners: readonly PlaneBox[]): Sides {
  return {
    dimension: 2,
    inside: () => onSide(corners, true),
    outside: () => onSide(corners, false),
    boundary: () => onEdges(corners),
  };
}

/** G⁻¹(x − c) is in the unit ball or cube, with each number an interval around the exact one. */
function constraintOf({ kind, center, generators }: ConvexSet): string | undefined {
  if (generators.length !== generators[0].length) return undefined;
  const proof = verifiedInverse(Matrix.from(generators));
  if (!proof.verified || !areBounded(proof.inverse.toArray())) return undefined;
  const term = (entry: Interval, axis: number): string =>
    `${formatInterval(entry)}*(x${axis} - ${formatInterval(center[axis])})`;
  const coordinates = proof.inverse.toArray().map((row) => `(${row.map(term).join(" + ")})`);
  return kind === "ellipsoid"
    ? `${coordinates.map((text) => `${text}^2`).join(" + ")} <= 1`
    : coordinates.map((text) => `${text} >= -1 and ${text} <= 1`).join(" and ");
}

/** For the closure of a set. A limit of its points has some of them within an ulp, so they are in the widened box. */
function closureOf(contract: FlatContractor): FlatContractor {
  return (box) => {
    const wider = box.map((bound, k) => (k & 1 ? nextUp(bound) : nextDown(bound)));
    return contract(wider) && clipTo(box, wider);
  };
}

function clipTo(box: FlatBox, bounds: FlatBox): boolean {
  for (let k = 0; k < box.length; k += 2) {
    box[k] = Math.max(box[k], bounds[k]);
    box[k + 1] = Math.min(box[k + 1], bounds[k + 1]);
    if (box[k] > box[k + 1]) return false;
  }
  return true;
}

function setSides(set: ConvexSet): Omit<Sides, "boundary"> {
  const dimension = set.center.length;
  if (isWhole(set)) return { dimension, inside: () => () => true, outside: () => () => false };
  const bounds = boundingBox(set);
  const flatBounds = Float64Array.from(bounds.flatMap(({ lo, hi }) => [lo, hi]));
  const clip: FlatContractor = (box) => clipTo(box, flatBounds);
  const constraint = constraintOf(set);
  if (constraint !== undefined) {
    const [plan, names] = [readSeparator(constraint), bounds.map((_, axis) => `x${axis}`)];
    return {
      dimension,
      inside: (memory) => allOf([clip, plan.bind(new Scope(names, memory), TRUE)]),
      outside: (memory) => plan.bind(new Scope(names, memory), NOT_TRUE),
    };
  }
  // A flat set, or one of many generators, keeps or drops a box whole.
  const sidesOf = (box: FlatBox): Interval[] =>
    bounds.map((_, axis) => interval(box[2 * axis], box[2 * axis + 1]));
  return {
    dimension,
    inside: () => (box) => clip(box) && !isProvedOutside(set, sidesOf(box)),
    outside: () => (box) => contains(set, sidesOf(box)) !== true,
  };
}

function sidesOfShape(shape: Shape): Sides {
  if (!looksLikeSet(shape)) return polygonSides(readPolygon(shape));
  requireSet("shape", shape);
  if (shape.kind !== "ellipsoid" && shape.center.length === 2 && !isWhole(shape))
    return polygonSides(vertices(shape as Zonotope) as PlaneBox[]);
  // A set is plain data, which its owner may change later.
  const sides = setSides(makeSet(shape.kind, shape.center, shape.generators));
  return { ...sides, boundary: () => allOf([sides.inside(), closureOf(sides.outside())]) };
}

function readShape(shape: Shape, variables: readonly string[]): Sides {
  const sides = sidesOfShape(shape);
  requireVariables(variables, sides.dimension);
  return sides;
}

/** A contractor for a shape, or for its boundary. `variables` names its axes. */
export function contractorOf(
  shape: Shape,
  variables: readonly string[],
  options: ShapeOptions = {},
): BuiltContractor {
  const { inside, boundary } = readShape(shape, variables);
  const make = requireRecord("options", options).boundary ? boundary : inside;
  const outline = simpleOutline(variables, unknownOptions(options, OPTIONS));
  return makeContractor({ ...outline, bind: (scope) => inScope(scope, outline.variables, make()) });
}

/** A separator for a shape. With uncertain vertices, a point is inside or outside only if it is for all of them. */
export function separatorOf(shape: Shape, variables: readonly string[]): BuiltSeparator {
  const { inside, outside } = readShape(shape, variables);
  const outline = simpleOutline(variables);
  return makeSeparator({
    ...outline,
    bind: (scope, outcomes) =>
      outcomes & (TRUE | FALSE)
        ? inScope(scope, outline.variables, (outcomes & TRUE ? inside : outside)(scope.memory))
        : () => false,
  });
}
