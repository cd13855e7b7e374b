// A Taylor model holds the oracle's values point by point, and so do the bounds that are made from models.

import { compile, taylorModel } from "@tightbound/expr-compiler";
import { ModelBounds, tighten } from "@tightbound/expr-compiler/internal";
import { interval, wid } from "@tightbound/interval";
import fc from "fast-check";
import { it } from "vitest";
import {
  boxes,
  coordinate,
  formulas,
  parse,
  plain,
  pointsOf,
  R,
  SINGLE_OPERATIONS,
  term,
  textOf,
  valueAt,
} from "../../tooling/testing/formulas/index.ts";
import { check, insist, isNumber, oneOf } from "./support/check.ts";

/** On narrow sides a model is sharp, so that a small error in it shows. */
const narrow = fc
  .tuple(coordinate, oneOf(0.5, 0.1, 0.01, 1e-4, 1e-8), oneOf(0, 0.3, 1))
  .map(([at, width, share]) => ({ at, lo: at - share * width, hi: at + (1 - share) * width }));

const boxesOf = (...names) => fc.oneof(boxes(names), boxes(names, narrow), boxes(names, narrow));

/** `claimsAt` gives the claims, by method, that bear on a point. */
function compareWithOracle(f, box, claimsAt, saw) {
  const paths = new Set();
  for (const point of pointsOf(box)) {
    const pieces = [];
    const value = valueAt(f, point, pieces);
    if (value === "unsure") continue;
    saw(isNumber(value) ? "a value" : "no value");
    if (isNumber(value) && paths.add(pieces.join()).size > 1) saw("a jump");
    for (const [method, { enclosure, defined, continuous }] of Object.entries(claimsAt(point))) {
      const evidence = { method, box, point, value, enclosure };
      if (isNumber(value)) insist(!R.misses(enclosure, value), "the enclosure holds the value", evidence);
      else insist(!defined, "the formula is defined", evidence);
      insist(!continuous || paths.size <= 1, "no jump touches the box", evidence);
    }
  }
}

function modelIsTrue({ f, box, order }, saw) {
  const model = taylorModel(compile(textOf(f), { variables: Object.keys(box) }), plain(box), { order });
  const whole = { enclosure: model.enclose(), defined: model.defined, continuous: model.continuous };
  if (wid(model.remainder) < 0.01 * wid(whole.enclosure)) saw("a sharp model");
  const at = (point) =>
    model.enclose(Object.fromEntries(model.variables.map(({ name }) => [name, point[name]])));
  compareWithOracle(f, box, (point) => ({ range: whole, "at the point": { enclosure: at(point) } }), saw);
}

const order = oneOf(1, 2, 3, 4, 7);

check(
  "models each operation",
  { cases: 1200, useful: { "a value": 0.7, "a sharp model": 0.2, "a jump": 0.02 } },
  { f: oneOf(...SINGLE_OPERATIONS), box: boxesOf("x", "y", "z"), order },
  modelIsTrue,
);

/** Pieces that are switched by comparisons of the same two parts, which the bounds take case by case. */
const switched = fc
  .tuple(formulas(), formulas(), oneOf(term`x`, term`x*y`, term`sqrt(y)`), oneOf(term`y`, term`0.5`, term`0`))
  .chain(([f, g, a, b]) =>
    oneOf(
      term`(${a} <= ${b})*${f} + (${a} > ${b})*${g}`,
      term`(${a} < ${b})*${f} + (${a} > ${b})*${g} + (${b} = ${a})`,
      term`if(x < 1, (${a} != ${b})*${f}, 2) - (${b} <= ${a})*${g}`,
    ),
  );

check(
  "models random formulas",
  { cases: 800, useful: { "a value": 0.7, "no value": 0.04, "a sharp model": 0.15, "a jump": 0.04 } },
  { f: fc.oneof(formulas(), switched), box: boxesOf("x", "y"), order },
  modelIsTrue,
);

function boundsAreTrue({ f, box }, saw) {
  const formula = compile(textOf(f), { variables: ["x", "y"] });
  const known = formula.inspect(plain(box));
  const tightened = tighten(formula, plain(box), known, 0.02);
  const models = new ModelBounds(formula, 1000, 200_000);
  const sides = [...[box.x, box.y].map(({ lo, hi }) => interval(lo, hi)), ...models.unknowns];
  const claimOf = ({ bounds, doubt }) => ({ enclosure: bounds, defined: doubt < 3 });
  const claims = {
    tightened,
    "one box": claimOf(models.over(sides)),
    "a goal": claimOf(models.over(sides, 0)),
  };
  if (wid(tightened.enclosure) < wid(known.enclosure)) saw("narrower");
  compareWithOracle(f, box, () => claims, saw);
}

check(
  "tightens enclosures",
  { cases: 500, useful: { "a value": 0.5, narrower: 0.05 } },
  { f: fc.oneof(formulas(), switched), box: boxes(["x", "y"]) },
  boundsAreTrue,
);

const COMPARISONS = ["<", "<=", "=", "!=", ">=", ">"];

it.each(COMPARISONS)("keeps every case of x %s y beside another comparison of the two", (first) => {
  for (const second of COMPARISONS) {
    const f = parse(`(x ${first} y) - 2*(y ${second} x)`);
    for (const [lo, hi] of [
      [0, 1],
      [1, 2],
      [0, 2],
    ])
      boundsAreTrue({ f, box: { x: { at: 1, lo, hi }, y: { at: 1, lo: 1, hi: 1 } } }, () => {});
  }
});
