// Neither narrowing machine removes a point whose value is wanted, however many boxes it has seen before.

import fc from "fast-check";
import {
  boxes,
  formulas,
  pointsOf,
  pointsRemoved,
  R,
  SINGLE_OPERATIONS,
  term,
  valueAt,
} from "../../tooling/testing/formulas/index.ts";
import { check, insist, isNumber, oneOf } from "./support/check.ts";
import { flat, named, narrowersFor } from "./support/machines.ts";

const EVERYTHING = { lo: -Infinity, hi: Infinity };
const slack = oneOf(0, 0, 0, 1e-9, 0.5, Infinity, Infinity);

/**
 * A call wants the values at the box's own point, or else one at some share of their enclosure. Near its ends there
 * is often no such value, and the backward sweep finds that out half way.
 */
const calls = (variables) =>
  fc.array(
    fc.record({
      box: boxes(variables),
      below: slack,
      above: slack,
      share: oneOf(undefined, undefined, undefined, 0.02, 0.98),
    }),
    {
      minLength: 1,
      maxLength: 8,
      size: "max",
    },
  );

function keepsWantedPoints(terms, history, saw) {
  const variables = Object.keys(history[0].box);
  const narrowers = Object.entries(narrowersFor(terms, variables));
  for (const { box, below, above, share } of history) {
    const wanted = terms.map((f, k) => {
      if (share !== undefined) {
        const range = new Float64Array(2);
        narrowers[0][1].encloseOne(k, flat(box), range);
        const target = range[0] + share * (range[1] - range[0]);
        return Number.isFinite(target) ? { lo: target, hi: target } : EVERYTHING;
      }
      const value = valueAt(f, pointsOf(box)[0]);
      const { lo, hi } = isNumber(value) ? R.doublesAround(value) : { lo: 1, hi: 1 };
      return { lo: lo - below, hi: hi + above };
    });
    const judge = (method, outputs, run) => {
      const bounds = flat(box);
      const after = run(bounds) ? named(bounds, variables) : null;
      if (after === null) saw("a refuted box");
      for (const point of pointsRemoved(box, after)) {
        const isWanted = outputs.every((k) => {
          const value = valueAt(terms[k], point);
          return isNumber(value) && R.isWithin(wanted[k], value);
        });
        insist(!isWanted, `${method} keeps every wanted point`, { box, wanted, after, point });
        if (after !== null) saw("a narrowed box");
      }
    };
    for (const [machine, narrower] of narrowers) {
      judge(`narrow in ${machine}`, [0], (bounds) => narrower.narrow(0, bounds, wanted[0].lo, wanted[0].hi));
      if (terms.length === 1) continue;
      const ranges = flat([...wanted, EVERYTHING]);
      judge(`propagate in ${machine}`, [...terms.keys()], (bounds) => narrower.propagate(bounds, ranges));
    }
  }
}

check(
  "narrows by each operation",
  { cases: 500, useful: { "a narrowed box": 0.4, "a refuted box": 0.2 } },
  { f: oneOf(...SINGLE_OPERATIONS), history: calls(["x", "y", "z"]) },
  ({ f, history }, saw) => keepsWantedPoints([f], history, saw),
);

const part = formulas({ depth: 2 });

check(
  "narrows by systems with shared parts",
  { cases: 200, useful: { "a narrowed box": 0.5, "a refuted box": 0.3 } },
  { a: part, b: part, c: part, history: calls(["x", "y"]) },
  ({ a, b, c, history }, saw) => keepsWantedPoints([term`${a} + ${b}`, term`${b}*${c}`, a], history, saw),
);

const piece = formulas({ variables: ["x"], only: ["sin", "exp", "abs"], depth: 2 });

/** Calls on one side of the border and then on the other. Each first call is likely to fail half way. */
const crossings = fc.array(
  fc.record({
    side: oneOf(1, -1),
    width: oneOf(0.5, 1, 3, 8),
    share: oneOf(0.001, 0.02, 0.1, 0.9, 0.98, 0.999),
    below: slack,
    above: slack,
  }),
  { minLength: 1, maxLength: 4, size: "max" },
);

check(
  "narrows by a branch after a sweep of the other has failed",
  { cases: 400, useful: { "a narrowed box": 0.4, "a refuted box": 0.2 } },
  { a: piece, b: piece, border: oneOf(0, 1, 0.3, -1), history: calls(["x"]), crossings },
  ({ a, b, border, history, crossings }, saw) => {
    const beyond = (side, width) => {
      const [near, at, far] = [0.125, 0.125 + 0.4 * width, 0.125 + width].map((by) => border + side * by);
      return { x: { lo: Math.min(near, far), hi: Math.max(near, far), at } };
    };
    const across = crossings.flatMap(({ side, width, share, below, above }) => [
      { box: beyond(side, width), share },
      { box: beyond(-side, width), below, above },
    ]);
    const f = term`if(x < ${String(border)}, ${a} + ${b} - x, ${b} - ${a} + x)`;
    keepsWantedPoints([f], [...history, ...across], saw);
  },
);
