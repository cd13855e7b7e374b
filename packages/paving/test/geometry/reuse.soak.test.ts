import { compile } from "@tightbound/expr-compiler";
import fc from "fast-check";
import { expect, test } from "vitest";
import { damagedJson, unlessRefused } from "../../../../tooling/testing/damage.ts";
import { answersAsFresh, historyOf } from "../../../../tooling/testing/history.ts";
import { runs } from "../../../../tooling/testing/soak.ts";
import { Figure, Figure3D, toIpe, toObj, toSvg } from "../../src/figure/index.ts";
import {
  boundingBox,
  contains,
  contractorOf,
  ellipsoid,
  image,
  separatorOf,
  symmetries,
  zonotope,
} from "../../src/geometry/index.ts";

const XY = ["x", "y"];
const side = fc
  .tuple(fc.integer({ min: -8, max: 8 }), fc.nat(8))
  .map(([lo, width]) => ({ lo: lo / 2, hi: (lo + width) / 2 }));
const box = fc.record({ x: side, y: side }, { noNullPrototype: true });

test.each([
  [
    "an ellipse",
    ellipsoid(
      [1, 0],
      [
        [2, 1],
        [0, 1],
      ],
    ),
  ],
  ["a flat ellipse", ellipsoid([0, 0], [[1], [1]])],
  [
    "a polygon",
    [
      [0, 0],
      [3, 1],
      [1, "[2, 2.5]"],
    ],
  ],
])("the contractors and separators of %s answer as fresh ones do", (_, shape) => {
  const create = () => {
    const [edge, sides] = [contractorOf(shape, XY, { boundary: true }), separatorOf(shape, XY)];
    const f = compile(["if(x < 0, x*y, sqrt(x))", "x - y"], { variables: XY });
    // It runs the same contractor inside a call, and throws for some boxes.
    const nested = symmetries.contractor(
      [-2, 1],
      ({ x, y }) => {
        if (x.lo === 1) throw new RangeError("cancelled");
        return x.lo < -2 ? nested({ x: 0, y: "[0, 1]" }) && edge({ x, y }) : edge({ x, y });
      },
      XY,
    );
    return {
      edge,
      sides,
      nested,
      turned: symmetries.separator([2, -1], sides, XY),
      image: (on) => image(f, on),
    };
  };
  const call = fc.tuple(fc.constantFrom(...Object.keys(create())), box).map(
    ([name, on]) =>
      (subject) =>
        subject[name](on),
  );
  fc.assert(
    fc.property(historyOf(call), (calls) => answersAsFresh({ create, calls })),
    runs(25),
  );
});

test("a contractor keeps the set that it was given", () => {
  const set = { kind: "ellipsoid", center: [0, 0], generators: [[1], [1]] };
  const contract = contractorOf(set, XY);
  set.center[0] = 9;
  expect(contract({ x: "[0, 1]", y: "[0, 1]" })).not.toBeNull();
});

test.each([
  [
    "a figure",
    () => new Figure(),
    (figure) => toSvg(figure) + toIpe(figure),
    [
      (figure) => figure.line([0, 1], [1, 2], { label: "line" }),
      (figure) => figure.line([0, 1], [1]),
      (figure) => figure.box({ y: "[0, 1]", x: "[1, 3]" }),
      (figure) => figure.box({ x: "[0, 1]", y: "[1, 3]" }, { opacity: 2 }),
      (figure) => figure.points([2, 1], [0, 1], { values: [1, 2] }),
      (figure) =>
        figure.shape(
          zonotope(
            [0, 0],
            [
              [1, 1],
              [0, 1],
            ],
          ),
          { axes: [0, 5] },
        ),
      (figure) => toSvg(figure),
    ],
  ],
  [
    "a scene",
    () => new Figure3D(),
    (figure) => JSON.stringify(toObj(figure)),
    [
      (figure) => figure.box({ x: "[0, 1]", y: "[1, 3]", z: "[2, 5]" }),
      (figure) => figure.box({ z: "[0, inf]", y: "[1, 3]", x: "[2, 5]" }),
      (figure) => figure.box({ y: "[0, 1]", x: "[1, 3]", z: "[2, 5]" }, { opacity: 2 }),
      (figure) => toObj(figure),
    ],
  ],
])("neither a refused call nor writing leaves a trace in %s", (_, create, write, calls) => {
  fc.assert(
    fc.property(historyOf(fc.constantFrom(...calls)), (history) => {
      const [used, fresh] = [create(), create()];
      for (const call of history) if (unlessRefused(() => call(used)) === used) call(fresh);
      expect(write(used)).toBe(write(fresh));
    }),
    runs(40),
  );
});

test("a damaged set is refused, or holds its centre", () => {
  fc.assert(
    fc.property(
      damagedJson(
        zonotope(
          [1, 2],
          [
            [1, 0, 1],
            [0, 1, 1],
          ],
        ),
      ),
      (set) => {
        if (unlessRefused(() => boundingBox(set))) expect(contains(set, set.center)).toBe(true);
      },
    ),
    runs(500),
  );
});
