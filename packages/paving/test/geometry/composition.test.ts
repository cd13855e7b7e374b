// Geometry, histograms and figures take what the other entry points give, and say what they ignore.

import { inspect } from "node:util";
import { compile } from "@tightbound/expr-compiler";
import { expect, test } from "vitest";
import { encloses, ratio } from "../../../../tooling/testing/rational.ts";
import { Figure, Figure3D } from "../../src/figure/index.ts";
import {
  contains,
  contractorOf,
  ellipsoid,
  image,
  orientation,
  peibos,
  proveStability,
  rotate,
  symmetries,
} from "../../src/geometry/index.ts";
import { pave } from "../../src/index.ts";
import {
  encloseFormula,
  Histogram,
  histogram,
  MappedPaving,
  refine,
  samplePosterior,
} from "../../src/stats/index.ts";

const disc = ellipsoid(
  [0, 0],
  [
    [2, 0],
    [0, 1],
  ],
);
const points = { x: [1, 2, 3, 4] };
const cube = { x: [0, 1], y: [0, 1], z: [0, 1] };

test("a map may be text, whose axes are in the customary order", () => {
  const text = ["y/2", "-x/3"];
  const f = compile(text, { variables: ["x", "y"] });
  const circle = ["cos(4*s)", "sin(4*s)"];
  expect(image(text, disc)).toEqual(image(f, disc));
  expect(proveStability(text, [1, 1])).toEqual(proveStability(f, [1, 1]));
  expect(peibos(text, circle, { tolerance: 1 })).toEqual(peibos(f, compile(circle), { tolerance: 1 }));
  expect(symmetries.formula([2, 1], text).evaluate([3, 4])).toEqual([-1, 2]);
});

test("a point names the axes of text, unless that leaves their order in doubt", () => {
  const { fixedPoint } = proveStability(["b/2", "1"], { a: 0, b: 0 });
  expect(fixedPoint.map(({ lo }) => lo)).toEqual([0.5, 1]);
  expect(() => proveStability(["y/2", "x/3"], { y: 0, x: 0 })).toThrow(/order x, y/);
});

test("a coordinate or an angle may be a pair", () => {
  expect(
    contains(disc, [
      [-1, 1],
      ["0.1", "0.2"],
    ]),
  ).toBe(true);
  expect(orientation([0, 0], [1, 0], [1, [-1, 1]])).toBe("unknown");
  expect(rotate([1, 0], [0, "pi/2"])).toEqual(rotate([1, 0], "[0, pi/2]"));
});

test("an integral is over the ends of a pair as they are written", () => {
  expect(encloses(encloseFormula("1 + 0*x", { x: ["0.1", "0.3"] }).paving.integral(), ratio(1n, 5n))).toBe(
    true,
  );
});

test.each([
  ["tolerance", (options) => peibos("2*x", "s", options), 1],
  ["maxRadius", (options) => proveStability("x/2", [0], options), 1],
  ["boundary", (options) => contractorOf(disc, ["x", "y"], options), true],
  ["leaves", (options) => histogram(points, options), 2],
  ["countsOnly", (options) => new Histogram({ x: [0, 9] }, options), true],
  ["maxCount", (options) => histogram(points).insert(points, options).insert(points, options), 2],
  ["minCount", (options) => refine(histogram(points), options), 2],
  ["chains", (options) => samplePosterior(histogram(points), { burnIn: 1, samples: 1, ...options }), 2],
  ["leaves", (options) => encloseFormula("x", { x: [0, 1] }, options), 2],
  ["resolution", (options) => MappedPaving.from({ x: [0, 1] }, "0", [1], options), {}],
  ["title", (options) => new Figure(options), "a"],
  ["label", (options) => new Figure({ x: options }), "a"],
  ["lineWidth", (options) => new Figure().line([0], [0], options), 2],
  ["anchor", (options) => new Figure().text([0, 0], "a", options), "end"],
  ["fill", (options) => new Figure().paving(pave("x < 0", { x: [-1, 1] }).paving, { inner: options }), "red"],
  ["opacity", (options) => new Figure3D().box(cube, options), 0.5],
])("a slip in %s gives one warning (%#)", (name, call, value) => {
  expect(call({ [name]: value }).warnings).toEqual([]);
  expect(call({ [`${name}s`]: value }).warnings).toEqual([
    { code: "UNKNOWN_OPTION", message: expect.stringContaining(`Did you mean \`${name}\``) },
  ]);
});

test("a range for a name that does not occur gives a warning", () => {
  const box = { x: [0, 1], X: [0, 1] };
  for (const { warnings } of [
    image("x^2", box),
    encloseFormula("x^2", box),
    proveStability(compile("x/2"), box),
  ])
    expect(warnings).toEqual([{ code: "UNUSED_RANGE", message: expect.stringContaining("`X`") }]);
});

test.each([
  [{ set: disc }, "{ set: ellipsoid([0, 0], [[2, 0], [0, 1]]) }"],
  [new Histogram({ x: [0, 8] }).insert(points).split("X"), "Histogram(x in [0, 8]; points: 4, leaves: 2)"],
  [MappedPaving.from({ x: [0, 1] }, "1,1", [1, 2]), "MappedPaving(x in [0, 1]; real values, leaves: 2)"],
  [new Figure().line([0], [0]).points([0], [0]), "Figure(line, points)"],
  [new Figure3D().box(cube, { label: "cube" }), "Figure3D(cube)"],
])("a value prints readably (%#)", (value, text) => {
  expect(inspect(value)).toBe(text);
});
