// The linear relaxation removes no wanted point, and its bound on an objective passes no value, on box after box.

import { compile } from "@tightbound/expr-compiler";
import { exactDecimal } from "@tightbound/interval/internal";
import fc from "fast-check";
import { Relaxation } from "../../packages/paving/src/sets/relaxation/relaxation.ts";
import {
  boxes,
  formulas,
  pointsOf,
  pointsRemoved,
  R,
  SINGLE_OPERATIONS,
  term,
  textOf,
  valueAt,
} from "../../tooling/testing/formulas/index.ts";
import { check, insist, isNumber, oneOf } from "./support/check.ts";
import { flat, named } from "./support/machines.ts";

const slack = oneOf(0, 0, 0, 0, 1e-9, 0.5, Infinity);
const calls = (variables) =>
  fc.array(fc.record({ box: boxes(variables), below: slack, above: slack }), {
    minLength: 1,
    maxLength: 4,
    size: "max",
  });

/** Each call wants the values at the box's own point, so that point is a planted solution. */
function keepsWantedPoints(terms, history, saw) {
  const variables = Object.keys(history[0].box);
  const formula = compile(terms.map(textOf), { variables });
  const relaxation = Relaxation.of(
    formula,
    flat(history[0].box),
    [...variables.keys()],
    [...terms.keys()],
    true,
  );
  const { polytope } = relaxation;
  for (const { box, below, above } of history) {
    const wanted = terms.map((f) => {
      const value = valueAt(f, pointsOf(box)[0]);
      const { lo, hi } = isNumber(value) ? R.doublesAround(value) : { lo: 1, hi: 1 };
      return { lo: lo - below, hi: hi + above };
    });
    const isWanted = (point) =>
      terms.every((f, k) => {
        const value = valueAt(f, point);
        return isNumber(value) && R.isWithin(wanted[k], value);
      });
    const bounds = flat(box);
    let least = Infinity;
    let isAlive = relaxation.enter(bounds, flat(wanted));
    const propagated = relaxation.box.slice();
    for (let round = 0; round < 2 && isAlive; round++) {
      relaxation.linearise();
      least = polytope.minimise(relaxation.objective);
      isAlive = least < Infinity && polytope.contract(Infinity);
      if (round === 0 && String(propagated) !== String(relaxation.box)) saw("a box that a program narrowed");
      isAlive &&= relaxation.propagate();
    }
    relaxation.leave(bounds);
    const after = isAlive ? named(bounds, variables) : null;
    for (const point of pointsRemoved(box, after))
      insist(!isWanted(point), "every wanted point is kept", { box, wanted, after, point });
    for (const point of pointsOf(box).filter(isWanted)) {
      saw("a wanted point");
      const { hi } = R.doublesAround(valueAt(terms[0], point));
      insist(hi >= least, "the bound passes no value", { box, wanted, least, point });
    }
  }
}

check(
  "relaxes each operation",
  { cases: 60, useful: { "a wanted point": 0.3 } },
  { f: oneOf(...SINGLE_OPERATIONS), history: calls(["x", "y", "z"]) },
  ({ f, history }, saw) => keepsWantedPoints([term`${f} - x`, term`${f} + y - z`], history, saw),
);

const part = formulas({ depth: 2 });
const curve = formulas({ variables: ["x"], depth: 3 });

check(
  "relaxes systems with curves, products, quotients and shared parts",
  { cases: 60, useful: { "a wanted point": 0.15 } },
  { a: part, b: part, c: curve, history: calls(["x", "y"]) },
  ({ a, b, c, history }, saw) =>
    keepsWantedPoints([term`${a}*${b} + ${c}`, term`${c} - y`, term`${a}/(2 + y) - ${b}`], history, saw),
);

const SHARED = term`x + y^2 - 0.1*z + x*y + sin(z)`;
const polynomial = formulas({ variables: ["x", "y", "z"], only: [], depth: 2 });

check(
  "relaxes systems with a common sum",
  { cases: 60, useful: { "a wanted point": 0.5, "a box that a program narrowed": 0.1 } },
  { a: polynomial, b: polynomial, history: calls(["x", "y", "z"]) },
  ({ a, b, history }, saw) =>
    keepsWantedPoints(
      [term`${SHARED} + ${a}`, term`${SHARED} - ${b}`, term`${SHARED} + x`, term`x - 2*y + 0.3*z`],
      history,
      saw,
    ),
);

const PRODUCTS = [term`x*y - 2*y*z + x^2`, term`x*z + y^2 - z^2 + 0.1*y`];
const offset = oneOf("0", "1", "0.3");

check(
  "multiplies a linear row by the unknowns only where it is an equation",
  { cases: 60, useful: { "a wanted point": 0.5, "a box that a program narrowed": 0.1 } },
  { offset, history: calls(["x", "y", "z"]) },
  ({ offset, history }, saw) => {
    // The first box's point lies on the plane, and the others' seldom do.
    const { x, y, z } = history[0].box;
    const [p, q, r] = [x, y, z].map(({ at }) => exactDecimal(at));
    const plane = term`(x - ${p}) + 2*(y - ${q}) - 0.1*(z - ${r})`;
    keepsWantedPoints([term`${PRODUCTS[0]} + ${offset}`, PRODUCTS[1], plane], history, saw);
  },
);
