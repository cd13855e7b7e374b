// Inner boxes hold only points of the set, outer boxes none, and the volume lies between what they cover.

import { pave, separators } from "@tightbound/paving";
import fc from "fast-check";
import {
  constraints,
  DECIMALS,
  formulas,
  pointsOf,
  R,
  term,
  textOf,
  truthAt,
} from "../../tooling/testing/formulas/index.ts";
import * as Q from "../../tooling/testing/rational.ts";
import { check, insist, oneOf } from "./support/check.ts";
import {
  cornersOf,
  domainOf,
  fraction,
  fractionOf,
  inDimensions,
  isInDomain,
  ranges,
  wholeOf,
} from "./support/domains.ts";
import { build, membership, randomSet } from "./support/sets.ts";

const PROBED_BOXES = 8;

const volumeOf = (box) =>
  Object.values(box)
    .map(({ lo, hi }) => Q.sub(Q.fromDouble(hi), Q.fromDouble(lo)))
    .reduce(Q.mul);

function pavesTruly(set, sides, truthOf, maxSteps, saw) {
  const { paving, status } = pave(set, domainOf(sides), {
    maxSteps,
    tolerance: sides.length === 1 ? 1e-13 : 0.05,
  });
  saw(status);
  const ofKind = (kind) => [...paving.boxes(kind)].map(({ box }) => box);
  const [inner, outer, boundary] = ["inner", "outer", "boundary"].map(ofKind);
  const spread = (all) => all.filter((_, k) => k % Math.ceil(all.length / PROBED_BOXES) === 0);
  for (const box of spread(inner))
    for (const point of pointsOf(box)) {
      const truth = truthOf(point);
      insist(truth === true || truth === "unsure", "an inner box holds only points of the set", {
        box,
        point,
        truth,
      });
      saw("an inner box");
    }
  for (const box of spread(outer))
    for (const point of pointsOf(box).filter((point) => isInDomain(sides, point))) {
      insist(truthOf(point) !== true, "an outer box holds no point of the set", { box, point });
      saw("an outer box");
    }
  for (const box of inner) insist(isInDomain(sides, wholeOf(box)), "an inner box is in the domain", { box });
  for (const corner of cornersOf(sides).filter((corner) => truthOf(corner) === true)) {
    const around = Object.values(corner).map((end) => R.doublesAround(R.real(end)));
    insist(paving.contains(around) !== false, "a corner of the domain is not lost", { corner });
  }
  const [least, undecided] = [inner, boundary].map((all) => all.map(volumeOf).reduce(Q.add, Q.ratio(0n)));
  const { volume } = paving;
  const isOutward = Q.encloses(volume, least) && Q.encloses(volume, Q.add(least, undecided));
  insist(isOutward, "the volume is rounded outward", { volume });
}

const useful = { "an inner box": 0.25, "an outer box": 0.3, stopped: 0.1, complete: 0.1 };

check(
  "paves random constraints",
  { cases: 250, useful },
  {
    task: inDimensions(3, ranges(), (variables) => ({
      list: fc.array(constraints({ variables }), { minLength: 1, maxLength: 2 }),
    })),
    maxSteps: oneOf(100, 100, 3),
  },
  ({ task: { list, sides }, maxSteps }, saw) => {
    const set = { intersection: list.map((constraint) => ({ constraint })) };
    pavesTruly(list.map(textOf), sides, (point) => membership(set, point), maxSteps, saw);
  },
);

check(
  "paves combined sets",
  { cases: 120, useful },
  { set: randomSet, sides: fc.tuple(ranges(), ranges()), maxSteps: fc.nat(60) },
  ({ set, sides, maxSteps }, saw) =>
    pavesTruly(build(set, separators), sides, (point) => membership(set, point), maxSteps, saw),
);

const piece = formulas({ only: ["sin", "cos"], numbers: DECIMALS, depth: 2 });

check(
  "paves a set in two pieces",
  { cases: 80, useful: { "an inner box": 0.4, "an outer box": 0.4 } },
  { parts: fc.tuple(piece, piece, piece, piece), border: fraction, sides: fc.tuple(ranges(), ranges()) },
  ({ parts: [a, b, c, d], border, sides }, saw) => {
    const constraint = term`if(x < ${border}, ${a} + ${b} + y, ${c} - ${d} - x) <= 1`;
    pavesTruly(textOf(constraint), sides, (point) => truthAt(constraint, point), 150, saw);
  },
);

check(
  "bounds the area of a band that is bent by a random formula",
  { cases: 60, useful: { "sharp bounds": 0.25 } },
  {
    bend: formulas({ variables: ["x"], only: ["sin", "abs", "floor", "max", "if"], numbers: DECIMALS }),
    height: oneOf("0.1", "1/3", "1"),
    side: ranges(),
  },
  ({ bend, height, side }, saw) => {
    const problem = [
      `${textOf(term`y - atan(${bend})`)} in [0, ${height}]`,
      { x: side.text, y: "[-2, 3]" },
      { maxSteps: 300 },
    ];
    const { volume } = pave(...problem).paving;
    const area = Q.mul(fractionOf(height), Q.sub(side.last, side.first));
    insist(Q.encloses(volume, area), "the area is enclosed", { problem, volume, area });
    if (volume.hi < 1.2 * volume.lo) saw("sharp bounds");
  },
);
