// Every way to enclose a formula holds its values, and calls it defined or continuous only where it is.

import { compile, encloseCentered, enclosePrecise } from "@tightbound/expr-compiler";
import { toInterval } from "@tightbound/interval/precise";
import fc from "fast-check";
import { it } from "vitest";
import { finiteDouble } from "../../tooling/testing/doubles.ts";
import {
  boxes,
  coordinate,
  formulas,
  parse,
  plain,
  pointsOf,
  R,
  SINGLE_OPERATIONS,
  textOf,
  valueAt,
} from "../../tooling/testing/formulas/index.ts";
import { check, insist, isNumber, oneOf } from "./support/check.ts";
import { flat, narrowersFor } from "./support/machines.ts";

/** For each method, what it claims of each box. */
function claimsAbout(f, variables, rows) {
  const formula = compile(textOf(f), { variables });
  const columns = variables.map((name) => ({
    lo: Float64Array.from(rows, (box) => box[name].lo),
    hi: Float64Array.from(rows, (box) => box[name].hi),
  }));
  const byRows = ({ lo, hi, defined, continuous }) =>
    rows.map((_, row) => ({
      enclosure: { lo: lo[row], hi: hi[row] },
      defined: defined?.[row],
      continuous: continuous?.[row],
    }));
  const sweep = (narrower) => (box) => {
    const range = new Float64Array(2);
    const doubt = narrower.encloseOne(0, flat(box), range);
    return { enclosure: { lo: range[0], hi: range[1] }, defined: doubt < 3, continuous: doubt === 0 };
  };
  const { WebAssembly, JavaScript } = narrowersFor([f], variables);
  const precise = enclosePrecise(formula, rows[0], { precision: 70 });
  return {
    inspect: rows.map((box) => formula.inspect(box)),
    inspectMany: byRows(formula.inspectMany(columns)),
    "tight encloseMany": byRows(formula.encloseMany(columns, { tight: true })),
    enclosePrecise: [{ ...precise, enclosure: toInterval(precise.enclosure) }],
    encloseCentered: rows.map((box) => ({ enclosure: encloseCentered(formula, box, { intersect: false }) })),
    "the WebAssembly narrower": rows.map(sweep(WebAssembly)),
    "the JavaScript narrower": rows.map(sweep(JavaScript)),
  };
}

function enclosuresAreTrue({ f, rows }, saw) {
  const claims = Object.entries(claimsAbout(f, Object.keys(rows[0]), rows.map(plain)));
  for (const [row, box] of rows.entries()) {
    const paths = new Set();
    for (const point of pointsOf(box)) {
      const pieces = [];
      const value = valueAt(f, point, pieces);
      if (value === "unsure") continue;
      saw(isNumber(value) ? "a value" : "no value");
      if (isNumber(value) && paths.add(pieces.join()).size > 1) saw("a jump");
      for (const [method, { [row]: claim }] of claims) {
        if (claim === undefined) continue;
        const { enclosure, defined, continuous } = claim;
        const evidence = { method, box, point, value, enclosure };
        if (isNumber(value)) insist(!R.misses(enclosure, value), "the enclosure holds the value", evidence);
        else insist(!defined, "the formula is defined", evidence);
        insist(!continuous || paths.size <= 1, "no jump touches the box", evidence);
      }
    }
  }
}

const rowsOf = (...names) => fc.array(boxes(names), { minLength: 1, maxLength: 4, size: "max" });

check(
  "encloses each operation",
  { cases: 1200, useful: { "a value": 0.8, "no value": 0.08, "a jump": 0.08 } },
  { f: oneOf(...SINGLE_OPERATIONS), rows: rowsOf("x", "y", "z") },
  enclosuresAreTrue,
);

check(
  "encloses random formulas",
  { cases: 800, useful: { "a value": 0.8, "no value": 0.08, "a jump": 0.12 } },
  { f: formulas(), rows: rowsOf("x", "y") },
  enclosuresAreTrue,
);

/** Sides that end at a number where functions jump or cease to be defined, from below and from above. */
const touching = (...ends) =>
  ends.flatMap((at) => [
    { at, lo: at - 0.25, hi: at },
    { at, lo: at, hi: at + 0.25 },
  ]);

it.each(SINGLE_OPERATIONS.map((f) => [textOf(f), f]))(
  "encloses %s on boxes that end at its edges",
  (_, f) => {
    const others =
      f.args.length > 1 ? [...touching(0), { lo: 1, hi: 1 }, { lo: -1, hi: -1 }] : [{ lo: 1, hi: 1 }];
    const rows = touching(-2, -1, -0.5, 0, 0.5, 1, 2).flatMap((x) =>
      others.map((y) => ({ x, y, z: { lo: 1, hi: 1 } })),
    );
    enclosuresAreTrue({ f, rows }, () => {});
  },
);

/** The kernels work on both bounds at once, so an extreme one sends an ordinary one down a rare path. */
const lopsided = fc
  .tuple(
    coordinate,
    fc.oneof(finiteDouble, oneOf(5e-324, -5e-324, 1e-310, -1e-310, 1e-160, -1e-160, Infinity, -Infinity)),
  )
  .map(([at, end]) => ({ at, lo: Math.min(at, end), hi: Math.max(at, end) }));

check(
  "encloses each operation where one bound is ordinary and the other extreme",
  { cases: 400, useful: { "a value": 0.7 } },
  {
    f: fc.oneof(
      oneOf(...SINGLE_OPERATIONS),
      oneOf(...["x + y", "x - y", "x*y", "x/y", "x^2", "x^3"].map((text) => parse(text))),
    ),
    rows: fc.array(boxes(["x", "y", "z"], lopsided), { minLength: 1, maxLength: 4, size: "max" }),
  },
  enclosuresAreTrue,
);
