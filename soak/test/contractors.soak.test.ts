// Contractors and separators remove only what they may, on box after box.

import { contractors, separators } from "@tightbound/paving";
import fc from "fast-check";
import {
  boundedSide,
  boxes,
  constant,
  formulas,
  holds,
  plain,
  pointsOf,
  pointsRemoved,
  replace,
  term,
  textOf,
  truthAt,
  valueAt,
} from "../../tooling/testing/formulas/index.ts";
import { check, insist, isNumber, oneOf } from "./support/check.ts";
import { rangesWithin } from "./support/domains.ts";
import { build, membership, randomSet } from "./support/sets.ts";

const history = (names, side) => fc.array(boxes(names, side), { minLength: 1, maxLength: 8, size: "max" });

/** No point that was removed has one of the memberships that had to be kept. */
function keeps(kept, set, box, after, what, saw) {
  for (const point of pointsRemoved(box, after)) {
    const truth = membership(set, point);
    insist(!kept.includes(truth), `${what} keeps every point whose membership is ${truth}`, {
      box,
      after,
      point,
    });
    if (truth !== "unsure") saw(after === null ? "an emptied box" : "a narrowed box");
    if (truth === "undefined") saw("no value");
  }
}

const REFINEMENTS = {
  plain: (contractor) => contractor,
  shave: (contractor) => contractors.shave(contractor, { slices: 3 }),
  fixpoint: (contractor) => contractors.fixpoint(contractor, { ratio: 0.2 }),
};

check(
  "a contractor keeps the points of its set",
  { cases: 500, useful: { "a narrowed box": 0.15, "an emptied box": 0.2, "no value": 0.05 } },
  { set: randomSet, refinement: oneOf(...Object.keys(REFINEMENTS)), history: history(["x", "y"]) },
  ({ set, refinement, history }, saw) => {
    const contract = REFINEMENTS[refinement](build(set, contractors));
    for (const box of history) keeps([true], set, box, contract(plain(box)), "the contractor", saw);
  },
);

function separatesTruly({ set, history }, saw) {
  const separate = build(set, separators);
  const opposite = separators.complement(separate);
  for (const box of history) {
    const [own, mirrored] = [separate(plain(box)), opposite(plain(box))];
    keeps([true], set, box, own.inside, "inside", saw);
    keeps([false, "undefined"], set, box, own.outside, "outside", saw);
    keeps([false], set, box, mirrored.inside, "the complement's inside", saw);
    keeps([true, "undefined"], set, box, mirrored.outside, "the complement's outside", saw);
  }
}

check(
  "a separator keeps each point on its side, and an undefined one outside both the set and its complement",
  { cases: 250, useful: { "a narrowed box": 0.2, "an emptied box": 0.4, "no value": 0.05 } },
  { set: randomSet, history: history(["x", "y"]) },
  separatesTruly,
);

check(
  "a separator cuts a small box on the border no deeper than it may",
  { cases: 400, useful: { "a narrowed box": 0.2 } },
  {
    f: formulas(),
    relation: oneOf("<=", "<", ">=", ">"),
    box: boxes(["x", "y"], boundedSide),
    scale: oneOf(1, 1e-4, 1e-8, 1e-13),
  },
  ({ f, relation, box: { x, y }, scale }, saw) => {
    const shrunk = ({ at, lo, hi }) => ({ at, lo: at - scale * (at - lo), hi: at + scale * (hi - at) });
    const constraint = term`${f} ${relation} ${replace(f, { x: constant(x.at), y: constant(y.at) })}`;
    separatesTruly({ set: { constraint }, history: [{ x: shrunk(x), y: shrunk(y) }] }, saw);
  },
);

check(
  "a projection keeps the shadow of a set, which its complement never claims",
  { cases: 120, useful: { "a shadow": 0.3 } },
  { set: randomSet, history: history(["x", "y"], boundedSide) },
  ({ set, history }, saw) => {
    const [over, options] = [{ y: "[-2, 2]" }, { maxSteps: 12 }];
    const contract = contractors.projection(build(set, contractors), over, options);
    const separate = separators.projection(build(set, separators), over, options);
    const opposite = separators.complement(separate);
    for (const box of history) {
      const side = plain({ x: box.x });
      const found = [contract(side), separate(side).inside, opposite(side).outside];
      for (const point of pointsOf({ x: box.x, y: { lo: -2, hi: 2, at: box.y.at } })) {
        const truth = membership(set, point);
        const needed = truth === true ? found : truth === "undefined" ? found.slice(2) : [];
        insist(
          needed.every((after) => holds(after, point)),
          "the shadow is kept",
          { side, found, point },
        );
        if (truth === true) saw("a shadow");
      }
    }
  },
);

check(
  "a projection takes its hidden range as it is written, also where that holds no double",
  { cases: 300, useful: { "a narrowed box": 0.5 } },
  {
    relation: oneOf("<=", "<", ">=", ">"),
    f: oneOf("y", "-y", "2*y", "y^3"),
    range: rangesWithin("0", "1e-30", "1e-16", "0.1", "1"),
  },
  ({ relation, f, range }, saw) => {
    const constraint = term`x ${relation} ${f}`;
    const [over, box] = [{ y: range.text }, { x: { lo: -100, hi: 100 } }];
    const { inside, outside } = separators.projection(textOf(constraint), over)(box);
    const contracted = contractors.projection(textOf(constraint), over)(box);
    for (const [after, isKept] of [
      [inside, true],
      [contracted, true],
      [outside, false],
    ])
      for (const point of pointsRemoved(box, after)) {
        // As f is monotonic, some y will do just if one of the ends does.
        const isInShadow = [range.first, range.last].some(
          (y) => truthAt(constraint, { ...point, y }) === true,
        );
        insist(isInShadow !== isKept, "each point stays on its side", { after, point, isInShadow });
        saw("a narrowed box");
      }
  },
);

check(
  "Newton's contractor keeps a planted root",
  { cases: 400, useful: { "a narrowed box": 0.2 } },
  {
    terms: fc.array(formulas(), { minLength: 1, maxLength: 3 }),
    root: boxes(["x", "y"], boundedSide),
    scale: oneOf(1, 1e-3, 1e-9),
  },
  ({ terms, root: { x, y }, scale }, saw) => {
    const root = { x: x.at, y: y.at };
    if (!terms.every((f) => isNumber(valueAt(f, root)))) return;
    const at = { x: constant(x.at), y: constant(y.at) };
    const contract = contractors.newton(
      terms.map((f) => textOf(term`${f} = ${replace(f, at)}`)),
      { variables: ["x", "y"] },
    );
    const shrunk = ({ at, lo, hi }) => ({ lo: at - scale * (at - lo), hi: at + scale * (hi - at) });
    for (let round = 0, box = { x: shrunk(x), y: shrunk(y) }; round < 5; round++) {
      const after = contract(box);
      insist(holds(after, root), "the root is kept", { box, after, root });
      if (pointsRemoved(box, after).length > 0) saw("a narrowed box");
      box = after;
    }
  },
);
