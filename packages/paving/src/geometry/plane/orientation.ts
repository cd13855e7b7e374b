import {
  Accumulator,
  and,
  disjoint,
  type Interval,
  isCommonInterval,
  isSingleton,
  mul,
  mulDown,
  mulUp,
  sub,
  subDown,
  subUp,
  type Truth,
} from "@tightbound/interval";
import { errorAbove, gamma, UNDERFLOW_MARGIN } from "@tightbound/interval/internal";
import {
  cornersOf,
  hullOf,
  isExact,
  isVoid,
  type PlaneBox,
  type Point,
  type PointLike,
  readPoint,
  readPoints,
} from "./point.ts";

/** Which way three points turn, with the y axis upward. */
export type Orientation = "counterclockwise" | "clockwise" | "collinear" | "unknown";

/** The least and the greatest of the signs −1, 0 and 1 that a quantity may have. */
export type Signs = readonly [least: number, greatest: number];

/**
 * Whether left − right has the sign of the determinant whose two products they are. With u = 2⁻⁵³, each has three
 * roundings, so their exact difference errs by under (3u + 13u²)(|left| + |right|), plus 2⁻¹⁰⁷⁴ if they underflow.
 * If their signs agree that sum is |left + right|, and if not it is |left − right|, which dwarfs its own error. The
 * constants leave room for the roundings here. An infinity or NaN anywhere makes the comparison fail.
 */
function isSignCertain(left: number, right: number): boolean {
  return Math.abs(left - right) > errorAbove(Math.abs(left + right), 4);
}

/** (b − a) × (d − c), multiplied out and so with no rounding. */
export function exactCross(
  [ax, ay]: Point,
  [bx, by]: Point,
  [cx, cy]: Point,
  [dx, dy]: Point,
  zero: Accumulator = new Accumulator(),
): Accumulator {
  return zero.addDot([bx, -bx, -ax, ax, -by, by, ay, -ay], [dy, cy, dy, cy, dx, cx, dx, cx]);
}

/** To make a sum costs as much as to fill it. This one is cleared before each use, in which no user's code runs. */
let turnSum: Accumulator | undefined;

/** (a − b)(c − d) if no step rounds, or else NaN. */
function unroundedProduct(a: number, b: number, c: number, d: number): number {
  const [first, second] = [a - b, c - d];
  if (first === 0 || second === 0) return 0;
  const areDoubles = subDown(a, b) === subUp(a, b) && subDown(c, d) === subUp(c, d);
  return areDoubles && mulDown(first, second) === mulUp(first, second) ? first * second : NaN;
}

function exactTurn(ax: number, ay: number, bx: number, by: number, cx: number, cy: number): number {
  // Points of a grid are often collinear, and seldom need the long sum.
  const left = unroundedProduct(bx, ax, cy, ay);
  const right = unroundedProduct(by, ay, cx, ax);
  if (left === right) return 0;
  turnSum ??= new Accumulator();
  return (
    Math.sign(left - right) || exactCross([ax, ay], [bx, by], [ax, ay], [cx, cy], turnSum.clear()).sign()
  );
}

/** The exact sign of (b − a) × (c − a), for finite coordinates. */
export function turn(ax: number, ay: number, bx: number, by: number, cx: number, cy: number): number {
  const left = (bx - ax) * (cy - ay);
  const right = (by - ay) * (cx - ax);
  return isSignCertain(left, right) ? 2 * +(left > right) - 1 : exactTurn(ax, ay, bx, by, cx, cy);
}

export const turnOf = (a: Readonly<Point>, b: Readonly<Point>, c: Readonly<Point>): number =>
  turn(a[0], a[1], b[0], b[1], c[0], c[1]);

/** Encloses (b − a) × (d − c); tightly, if all four are exact. */
export function cross(a: PlaneBox, b: PlaneBox, c: PlaneBox, d: PlaneBox): Interval {
  const only = ([x, y]: PlaneBox): Point => [x.lo, y.lo];
  if ([a, b, c, d].every(isExact)) return exactCross(only(a), only(b), only(c), only(d)).enclose();
  return sub(mul(sub(b[0], a[0]), sub(d[1], c[1])), mul(sub(b[1], a[1]), sub(d[0], c[0])));
}

/**
 * The signs of (b − a) × (c − a) over three boxes that are not empty. It is affine in each coordinate, so its
 * extremes are at corners, and for bounded boxes both signs are attained.
 */
export function turns(a: PlaneBox, b: PlaneBox, c: PlaneBox): Signs {
  if (![...a, ...b, ...c].every(isCommonInterval)) {
    const forms = [cross(a, b, a, c), cross(b, c, b, a), cross(c, a, c, b)];
    return [
      Math.max(...forms.map(({ lo }) => Math.sign(lo))),
      Math.min(...forms.map(({ hi }) => Math.sign(hi))),
    ];
  }
  const [seconds, thirds] = [cornersOf(b), cornersOf(c)];
  const signs = cornersOf(a).flatMap((p) => seconds.flatMap((q) => thirds.map((r) => turnOf(p, q, r))));
  return [Math.min(...signs), Math.max(...signs)];
}

const NAMES = ["clockwise", "collinear", "counterclockwise"] as const;

export function isPlainPoint(point: unknown): point is Point {
  return Array.isArray(point) && point.length === 2 && Number.isFinite(point[0]) && Number.isFinite(point[1]);
}

function carefulOrientation(a: PointLike, b: PointLike, c: PointLike): Orientation {
  if (isPlainPoint(a) && isPlainPoint(b) && isPlainPoint(c)) return NAMES[turnOf(a, b, c) + 1];
  const boxes = [readPoint("a", a), readPoint("b", b), readPoint("c", c)] as const;
  if (boxes.some(isVoid)) return "unknown";
  const [least, greatest] = turns(...boxes);
  return least === greatest ? NAMES[least + 1] : "unknown";
}

/** The engine folds the constants of a closure, and not those of another module. At this speed that shows. */
function quickOrientation(relativeError: number, margin: number): typeof carefulOrientation {
  return (a, b, c) => {
    // Plain pairs cost a few nanoseconds, so each coordinate is read once, and an index takes the place of a branch.
    const p = a as Point;
    const q = b as Point;
    const r = c as Point;
    if (p?.length === 2 && q?.length === 2 && r?.length === 2) {
      const ax = p[0];
      const ay = p[1];
      const bx = q[0];
      const by = q[1];
      const cx = r[0];
      const cy = r[1];
      if (
        typeof ax === "number" &&
        typeof ay === "number" &&
        typeof bx === "number" &&
        typeof by === "number" &&
        typeof cx === "number" &&
        typeof cy === "number"
      ) {
        const left = (bx - ax) * (cy - ay);
        const right = (by - ay) * (cx - ax);
        const determinant = left - right;
        // `isSignCertain`, written out, since even an inlined call shows at this speed.
        if (Math.abs(determinant) > relativeError * Math.abs(left + right) + margin)
          return NAMES[+(determinant > 0) << 1];
      }
    }
    return carefulOrientation(a, b, c);
  };
}

/**
 * The way that a, b and c turn. It is exact for all finite doubles. For bounded boxes it is "unknown" only if
 * their points do not all turn alike.
 */
export const orientation: (a: PointLike, b: PointLike, c: PointLike) => Orientation =
  /* @__PURE__ */ quickOrientation(/* @__PURE__ */ gamma(4), UNDERFLOW_MARGIN);

/** The two boxes that lie farthest apart along an axis. */
function extremes(boxes: readonly PlaneBox[], axis: number): PlaneBox[] {
  return [
    boxes.reduce((first, box) => (box[axis].hi < first[axis].hi ? box : first)),
    boxes.reduce((last, box) => (box[axis].lo > last[axis].lo ? box : last)),
  ];
}

/** Whether one line holds all the points. For two segments, give their four ends. */
export function collinear(points: readonly PointLike[]): Truth {
  const boxes = readPoints("points", points);
  if (boxes.some(isVoid)) return "unknown";
  if (boxes.length < 3 || boxes.reduce(hullOf).some(isSingleton)) return true;
  let answer: Truth = "unknown";
  for (const axis of [0, 1]) {
    const [a, b] = extremes(boxes, axis);
    // Two points fix a line only if they differ.
    let areOnLine: Truth = boxes.length === 3 && a !== b ? true : disjoint(a[axis], b[axis]) || "unknown";
    for (const box of boxes) {
      if (box === a || box === b) continue;
      const [least, greatest] = turns(a, b, box);
      if (least > 0 || greatest < 0) return false;
      areOnLine = and(areOnLine, least === greatest || "unknown");
    }
    if (areOnLine === true) answer = true;
  }
  return answer;
}
