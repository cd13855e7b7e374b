export type { Coordinate, MatrixLike } from "./arguments.ts";
export { solveDiscreteLyapunov } from "./lyapunov.ts";
export { type PeibosOptions, type PeibosProgress, type PeibosResult, peibos, peibosAsync } from "./peibos.ts";
export { convexHull } from "./plane/hull.ts";
export { mergePoints } from "./plane/merge.ts";
export { collinear, type Orientation, orientation } from "./plane/orientation.ts";
export type { PlaneBox, Point, PointLike, Polygon, Segment } from "./plane/point.ts";
export { intersectConvexPolygons, polygonArea, polygonBox, polygonContains } from "./plane/polygons.ts";
export { rotate } from "./plane/rotate.ts";
export { intersectLines, intersectSegments, type Meeting } from "./plane/segments.ts";
export { ellipsoid, encloseAs, parallelepiped, zonotope } from "./sets/enclose.ts";
export { type ImageResult, image } from "./sets/image.ts";
export type { VectorFormula, VectorFormulaLike } from "./sets/linearisation.ts";
export { contains } from "./sets/membership.ts";
export { linearImage, minkowskiSum, project, reduceOrder } from "./sets/operations.ts";
export { type SampleOptions, sample } from "./sets/sample.ts";
export {
  boundingBox,
  type ConvexSet,
  type Ellipsoid,
  type Parallelepiped,
  type SetKind,
  type Zonotope,
} from "./sets/set.ts";
export { subset } from "./sets/subset.ts";
export { vertices } from "./sets/vertices.ts";
export { contractorOf, type Shape, type ShapeOptions, separatorOf } from "./shapes.ts";
export { proveStability, type StabilityOptions, type StabilityResult } from "./stability.ts";
export { type Symmetry, symmetries } from "./symmetries.ts";
