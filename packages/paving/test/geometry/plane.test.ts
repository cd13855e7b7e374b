import { EMPTY, ENTIRE, interval, isMember } from "@tightbound/interval";
import { Vector } from "@tightbound/linalg-dense";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { finiteDouble, stepped } from "../../../../tooling/testing/doubles.ts";
import { abs, add, compare, div, encloses, mul, ratio, sub } from "../../../../tooling/testing/rational.ts";
import {
  collinear,
  convexHull,
  intersectConvexPolygons,
  intersectLines,
  intersectSegments,
  mergePoints,
  orientation,
  polygonArea,
  polygonBox,
  polygonContains,
  rotate,
} from "../../src/geometry/index.ts";
import { turnOf } from "../../src/geometry/plane/orientation.ts";
import { cosSin, crossOf, dot, exact, minus, plus, signOf, turn, ZERO } from "./exact.ts";

const NAMES = ["clockwise", "collinear", "counterclockwise"];
const small = fc.integer({ min: -4, max: 4 });
const gridPoint = fc.tuple(small, small);
const hardPoint = fc.tuple(finiteDouble, finiteDouble);
const SCALES = [1, 0.1, 5e-324, 1e-162, 1e154, 2 ** 1019];
const scaledPoints = (minLength, maxLength = minLength) =>
  fc
    .tuple(fc.array(gridPoint, { minLength, maxLength }), fc.constantFrom(...SCALES))
    .map(([points, scale]) => points.map(([x, y]) => [x * scale + 0, y * scale + 0]));
/** A box, and one of its points. */
const uncertain = fc
  .tuple(gridPoint, fc.array(fc.constantFrom(0, 0, 0, 0.25, 1), { minLength: 4, maxLength: 4 }))
  .map(([[x, y], [a, b, c, d]]) => ({
    point: [x, y],
    box: [interval(x - a, x + b), interval(y - c, y + d)],
  }));
const holds = (box, point) => box.every((side, axis) => encloses(side, exact(point)[axis]));
const isOnSegment = (a, b, p) =>
  turn(a, b, p) === 0 && signOf(dot(minus(exact(a), exact(p)), minus(exact(b), exact(p)))) <= 0;
const edgesOf = (polygon) => polygon.map((a, k) => [a, polygon[(k + 1) % polygon.length]]);
const isInHull = (hull, p) =>
  hull.length > 2
    ? edgesOf(hull).every(([a, b]) => turn(a, b, p) >= 0)
    : edgesOf(hull).some(([a, b]) => isOnSegment(a, b, p));

/** The common point of two lines that are not parallel. */
function crossingOf(...ends) {
  const [a, b, c, d] = ends.map(exact);
  const denominator = crossOf(minus(b, a), minus(d, c));
  if (signOf(denominator) === 0) return undefined;
  const t = div(crossOf(minus(c, a), minus(d, c)), denominator);
  return plus(
    a,
    minus(b, a).map((entry) => mul(t, entry)),
  );
}

function commonPoints(a, b, c, d) {
  const candidates = [a, b, c, d, crossingOf(a, b, c, d) ?? a];
  return candidates.filter((p) => isOnSegment(a, b, p) && isOnSegment(c, d, p));
}

function expectHull(points) {
  const hull = convexHull(points);
  const given = new Set(points.map(String));
  expect(hull.every((vertex) => given.has(String(vertex)))).toBe(true);
  expect(new Set(hull.map(String)).size).toBe(hull.length);
  expect(points.every((point) => isInHull(hull, point))).toBe(true);
  if (hull.length > 2) expect(edgesOf(hull).every(([a, b], k) => turn(hull.at(k - 1), a, b) > 0)).toBe(true);
}

describe("orientation and the hull", () => {
  it.each([0, 1019, 510, -540, -1021])(
    "agree with integers on a nearly collinear grid times 2^%i",
    (exponent) => {
      const scale = 2 ** exponent;
      const [q, r] = [
        [12 * scale, 12 * scale],
        [24 * scale, 24 * scale],
      ];
      const grid = [];
      let wrong = 0;
      for (let i = 0; i < 128; i++) {
        for (let j = 0; j < 128; j++) {
          const p = [stepped(scale / 2, i), stepped(scale / 2, j)];
          // In units of 2⁻⁵³ times the scale.
          const [x, y] = [i, j].map((k) => (1n << 52n) + BigInt(k));
          const sign = Math.sign(
            Number(((12n << 53n) - x) * ((24n << 53n) - y) - ((12n << 53n) - y) * ((24n << 53n) - x)),
          );
          wrong += Number(orientation(p, q, r) !== NAMES[sign + 1]);
          wrong += Number(
            convexHull([p, q, r]).join() !==
              [
                [p, r, q],
                [p, r],
                [p, q, r],
              ][sign + 1].join(),
          );
          grid.push(p);
        }
      }
      expect(wrong).toBe(0);
      expect(convexHull([...grid, q, r])).toEqual([grid[0], grid[127 * 128], r, grid[127]]);
    },
  );

  it("is exact for doubles of any sizes, and beside a line", () => {
    fc.assert(
      fc.property(hardPoint, hardPoint, hardPoint, small, (a, b, c, steps) => {
        const near = [a[0] / 2 + b[0] / 2, stepped(a[1] / 4 + b[1] / 4, steps) * 2].map((x) =>
          Number.isFinite(x) ? x : 0,
        );
        for (const p of [c, near]) expect(orientation(a, b, p)).toBe(NAMES[turn(a, b, p) + 1]);
      }),
      { numRuns: 2000 },
    );
  });

  it("is exact where the roundings of the determinant are as large as they can be", () => {
    // Just above 1, half an ulp is the greatest relative error, and each of the four differences loses nearly that.
    const nearOne = fc.noBias(fc.integer()).map((k) => 1 + Math.abs(Math.sin(k)) / 64);
    const lost = fc.constantFrom(0.499 * 2 ** -52, -0.499 * 2 ** -52);
    const property = fc.property(
      fc.tuple(lost, lost),
      fc.tuple(nearOne, nearOne),
      nearOne,
      small,
      (a, b, factor, steps) => {
        const c = [stepped(-factor * b[0], steps), -factor * b[1]];
        const sign = turn(a, b, c);
        expect([orientation(a, b, c), turnOf(a, b, c)]).toEqual([NAMES[sign + 1], sign]);
      },
    );
    fc.assert(property, { numRuns: 2000 });
  });

  it("answers for boxes exactly when all their corners agree", () => {
    const corners = ([x, y]) => [x.lo, x.hi].flatMap((across) => [y.lo, y.hi].map((up) => [across, up]));
    fc.assert(
      fc.property(uncertain, uncertain, uncertain, (...all) => {
        const [a, b, c] = all.map(({ box }) => corners(box));
        const signs = [...new Set(a.flatMap((p) => b.flatMap((q) => c.map((r) => turn(p, q, r)))))];
        expect(orientation(all[0].box, all[1].box, all[2].box)).toBe(
          signs.length > 1 ? "unknown" : NAMES[signs[0] + 1],
        );
      }),
    );
  });

  it("takes text, vectors, and empty or unbounded boxes", () => {
    expect(orientation(Vector.from([0, 0]), { x: 1, y: 0 }, ["0.1", "0.1"])).toBe("counterclockwise");
    expect(orientation([0, 0], [1, 0], [ENTIRE, "[1, inf]"])).toBe("counterclockwise");
    expect(orientation([0, 0], [1, 1], [ENTIRE, 1])).toBe("unknown");
    expect(orientation([0, 0], [1, 0], [EMPTY, 1])).toBe("unknown");
    expect(() => orientation([0, 0], [1, NaN], [0, 1])).toThrow(/b\[1\]: expected a finite number/);
    expect(() => orientation([0, 0], [1, 0], [0, 1, 2])).toThrow(/c: expected 2 coordinates, got 3/);
    expect(
      convexHull([
        ["[0, 1]", 0],
        [EMPTY, 9],
        [0, 1],
      ]),
    ).toEqual([
      [0, 0],
      [1, 0],
      [0, 1],
    ]);
    expect(convexHull([])).toEqual([]);
    expect(() =>
      convexHull([
        [0, 0],
        [ENTIRE, 1],
      ]),
    ).toThrow(/points\[1\]\[0\]: expected a bounded/);
  });

  it("gives the hull of any points", () => {
    fc.assert(fc.property(fc.oneof(scaledPoints(1, 12), fc.array(hardPoint, { minLength: 1 })), expectHull));
    expectHull(Array.from({ length: 1500 }, (_, k) => [Math.sin(k * k), Math.cos(k) * Math.cos(7 * k)]));
    expectHull(Array.from({ length: 600 }, (_, k) => [k, k === 77 ? 0 : 2 * k]));
  });

  it("tells whether points are collinear", () => {
    const areCollinear = (points) =>
      points.every((a) => points.every((b) => points.every((c) => turn(a, b, c) === 0)));
    fc.assert(
      fc.property(fc.array(uncertain, { maxLength: 4 }), (all) => {
        const truth = areCollinear(all.map(({ point }) => point));
        expect(collinear(all.map(({ point }) => point))).toBe(truth);
        expect(collinear(all.map(({ box }) => box))).not.toBe(!truth);
      }),
      { numRuns: 400 },
    );
    expect(
      collinear([
        [0, 0],
        [0, 0],
        [1, 2],
        [3, 6],
      ]),
    ).toBe(true);
    expect(
      collinear([
        ["[0, 1]", 5],
        ["[0, 2]", 5],
        [1, 5],
      ]),
    ).toBe(true);
  });
});

describe("segments", () => {
  it("meet as exact fractions say, at every scale", () => {
    fc.assert(
      fc.property(scaledPoints(4), ([a, b, c, d]) => {
        const common = commonPoints(a, b, c, d);
        const { meet, box } = intersectSegments([a, b], [c, d]);
        expect(meet).toBe(common.length > 0);
        expect(common.every((point) => holds(box, point))).toBe(true);
        const [crossing, lines] = [crossingOf(a, b, c, d), intersectLines([a, b], [c, d])];
        if (crossing) expect([lines.meet, holds(lines.box, crossing)]).toEqual([true, true]);
      }),
      { numRuns: 600 },
    );
  });

  it("lose no meeting of uncertain ends", () => {
    fc.assert(
      fc.property(uncertain, uncertain, uncertain, uncertain, (a, b, c, d) => {
        const ends = [a, b, c, d].map(({ point }) => point);
        const [common, crossing] = [commonPoints(...ends), crossingOf(...ends)];
        const { meet, box } = intersectSegments([a.box, b.box], [c.box, d.box]);
        expect(meet).not.toBe(common.length === 0);
        expect(common.every((point) => holds(box, point))).toBe(true);
        if (crossing) expect(holds(intersectLines([a.box, b.box], [c.box, d.box]).box, crossing)).toBe(true);
      }),
      { numRuns: 600 },
    );
  });

  it.each([2 ** 1000, 2 ** -1000])("cross in a tight box at the scale %d", (size) => {
    const { box } = intersectSegments(
      [
        [0, 0],
        [size, size],
      ],
      [
        [0, size],
        [size, 0],
      ],
    );
    expect(box).toEqual([interval(size / 2), interval(size / 2)]);
  });

  it("have lines that are parallel, the same, or not lines at all", () => {
    const base = [
      [0, 1],
      [1, 1],
    ];
    expect(
      intersectLines(base, [
        [0, 2],
        [5, 2],
      ]),
    ).toEqual({ meet: false, box: null });
    expect(
      intersectLines(base, [
        [7, 1],
        [5, 1],
      ]),
    ).toEqual({ meet: true, box: [ENTIRE, interval(1)] });
    expect(
      intersectLines(base, [
        [3, 3],
        [3, 3],
      ]).meet,
    ).toBe("unknown");
    expect(
      intersectLines(base, [
        [3, 3],
        [4, 4],
      ]).box,
    ).toEqual([interval(1), interval(1)]);
  });
});

describe("polygons", () => {
  /** Counts the crossings of a slanted ray, which meets no point of the grid. */
  function isInPolygon(polygon, p) {
    const far = plus(exact(p), [ratio(1009n << 1100n), ratio(997n << 1100n)]);
    if (edgesOf(polygon).some(([a, b]) => isOnSegment(a, b, p))) return true;
    const crossed = edgesOf(polygon).filter(
      ([a, b]) => turn(p, far, a) * turn(p, far, b) < 0 && turn(a, b, p) * turn(a, b, far) < 0,
    );
    return crossed.reduce((sum, [a, b]) => sum + turn(a, b, p), 0) !== 0;
  }
  const areaOf = (polygon) =>
    abs(
      div(
        edgesOf(polygon).reduce((sum, [a, b]) => add(sum, crossOf(exact(a), exact(b))), ZERO),
        ratio(2n),
      ),
    );

  it("contain points exactly, and have their area enclosed", () => {
    fc.assert(
      fc.property(scaledPoints(1, 8), ([point, ...polygon]) => {
        expect(polygonContains(polygon, point)).toBe(isInPolygon(polygon, point));
        expect(encloses(polygonArea(polygon), areaOf(polygon))).toBe(true);
      }),
      { numRuns: 400 },
    );
    expect(
      polygonArea([
        [1e15, 1e15],
        [1e15 + 3, 1e15],
        [1e15, 1e15 + 1],
      ]),
    ).toEqual(interval(1.5));
  });

  it("say nothing false of uncertain vertices", () => {
    fc.assert(
      fc.property(uncertain, fc.array(uncertain, { maxLength: 6 }), (query, all) => {
        const [points, boxes] = [all.map(({ point }) => point), all.map(({ box }) => box)];
        expect(polygonContains(boxes, query.box)).not.toBe(!isInPolygon(points, query.point));
        expect(encloses(polygonArea(boxes), areaOf(points))).toBe(true);
        expect(points.every((point) => holds(polygonBox(boxes), point))).toBe(true);
      }),
      { numRuns: 400 },
    );
    expect(
      polygonContains(
        [
          [0, 0],
          ["[4, 5]", 0],
          [0, 4],
        ],
        ["[1, 1.5]", 1],
      ),
    ).toBe(true);
  });

  it("intersect in a polygon that holds every exact vertex, and little more", () => {
    fc.assert(
      fc.property(scaledPoints(2, 12), fc.nat(), (points, cut) => {
        const at = 1 + (cut % (points.length - 1));
        const [p, q] = [points.slice(0, at), points.slice(at)].map((part) => convexHull(part));
        const corners = [
          ...[...p, ...q].filter((vertex) => isInHull(p, vertex) && isInHull(q, vertex)),
          ...edgesOf(p).flatMap((first) => edgesOf(q).flatMap((second) => commonPoints(...first, ...second))),
        ];
        const result = intersectConvexPolygons(p, q);
        expect(corners.every((corner) => isInHull(result, corner))).toBe(true);
        expect(result.length > 0).toBe(corners.length > 0);
        const size = Math.max(...points.flat().map(Math.abs));
        const isNear = (vertex, corner) =>
          minus(exact(vertex), exact(corner)).every((gap) => compare(abs(gap), 1e-14 * size) <= 0);
        if (size > 1e-9 && size < 1e9)
          expect(result.every((vertex) => corners.some((corner) => isNear(vertex, corner)))).toBe(true);
      }),
      { numRuns: 300 },
    );
  });
});

describe("points", () => {
  it("rotate within their box", () => {
    const angle = fc.double({ min: -7, max: 7, noNaN: true }).map(Math.fround);
    fc.assert(
      fc.property(uncertain, uncertain, angle, fc.constantFrom(0, 0.5, 3), (from, center, theta, width) => {
        const [[cos, sin], [x, y]] = [
          cosSin(exact([theta])[0]),
          minus(exact(from.point), exact(center.point)),
        ];
        fc.pre(Math.abs(theta) > 1e-10);
        const moved = plus(exact(center.point), [
          sub(mul(x, cos), mul(y, sin)),
          add(mul(x, sin), mul(y, cos)),
        ]);
        expect(holds(rotate(from.box, interval(theta, theta + width), center.box), moved)).toBe(true);
      }),
    );
    const [x, y] = rotate([4, 5], "[0, pi/2]", [1, 1]);
    expect([x.lo, x.hi, y.lo, y.hi]).toEqual([-3, 4, 4, 6].map((bound) => expect.closeTo(bound, 13)));
    expect(rotate([1, 0], ENTIRE).map(String)).toEqual(["[-1, 1]", "[-1, 1]"]);
    expect(rotate([ENTIRE, 1], 0)).toEqual([ENTIRE, interval(1)]);
    expect(rotate([1, 1], EMPTY)).toEqual([EMPTY, EMPTY]);
  });

  it("merge as repeated merging of pairs does", () => {
    const overlap = (a, b) => a.every((side, axis) => side.lo <= b[axis].hi && b[axis].lo <= side.hi);
    fc.assert(
      fc.property(fc.array(uncertain, { maxLength: 30, size: "max" }), (all) => {
        let merged = [];
        for (let { box } of all) {
          for (
            let other = merged.find((each) => overlap(each, box));
            other;
            other = merged.find((each) => overlap(each, box))
          ) {
            merged = merged.filter((each) => each !== other);
            box = box.map((side, axis) =>
              interval(Math.min(side.lo, other[axis].lo), Math.max(side.hi, other[axis].hi)),
            );
          }
          merged.push(box);
        }
        expect(
          mergePoints(all.map(({ box }) => box))
            .map(String)
            .sort(),
        ).toEqual(merged.map(String).sort());
      }),
    );
    const [strip, ...rest] = mergePoints([
      [ENTIRE, 0],
      [5, "[0, 1]"],
      [EMPTY, 3],
    ]);
    expect([isMember(1, strip[1]), rest]).toEqual([true, []]);
  });
});
