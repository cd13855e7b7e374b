// The error bound of `approximate` holds for the formula as it is printed, at every point of the range as it is written.

import { approximate } from "@tightbound/approx";
import {
  beside,
  DECIMALS,
  formulas,
  parse,
  R,
  replace,
  term,
  textOf,
  valueAt,
} from "../../tooling/testing/formulas/index.ts";
import * as Q from "../../tooling/testing/rational.ts";
import { check, insist, isNumber, oneOf } from "./support/check.ts";
import { isInDomain, rangesWithin } from "./support/domains.ts";

/** Narrow features at d = 0, which the samples of a fit would miss. */
const HAZARDS = [
  "0",
  "0",
  "0",
  "abs(d)",
  "0.01*exp(-min(1e8*d^2, 900))",
  "max(0, 0.01 - 1e4*abs(d))",
  "1e-5*(d > 0)",
  "0.01*(d = 0)",
  "sqrt(abs(d))",
  "0*ln(abs(d))",
];

/** The ends, the hazard, both sides of each break, and where the error of a minimax polynomial has its peaks. */
function hardPoints(side, { breaks }, degree) {
  const pieces = Array.from(breaks.slice(1), (hi, k) => [breaks[k], hi]);
  const peaks = ([lo, hi]) =>
    Array.from(
      { length: degree },
      (_, k) => lo + (hi - lo) * Math.sin((Math.PI * (k + 1)) / (2 * degree + 2)) ** 2,
    );
  const chosen = pieces.filter((_, k) => k % Math.ceil(pieces.length / 3) === 0);
  const points = chosen.flatMap((piece) => [
    ...peaks(piece),
    ...piece.flatMap((x) => [x, beside(x, 1), beside(x, -1)]),
  ]);
  return [side.first, side.last, side.at, ...points].filter((x) => isInDomain([side], { x }));
}

check(
  "bounds the error of an approximation",
  {
    cases: 120,
    useful: { "a bound": 0.25, "several pieces": 0.015, "a sharp bound": 0.1, "a refusal": 0.1 },
  },
  {
    f: formulas({ variables: ["x"], numbers: DECIMALS }),
    hazard: oneOf(...HAZARDS),
    side: rangesWithin("0.1", "0.25", "1"),
    goal: oneOf(["1e-3", 4], ["0.1", 1], ["0.3", 0], ["0.1", 3], ["1e-6", 10], ["1e-13", 16]),
  },
  ({ f: base, hazard, side, goal: [tolerance, maxDegree] }, saw) => {
    const f = hazard === "0" ? base : term`${base} + ${replace(parse(hazard), { d: term`x - ${side.at}` })}`;
    const problem = [textOf(f), { x: side.text }, { tolerance, maxDegree, maxPieces: 20, maxSteps: 60 }];
    const { status, formula, model, errorBound, caveat } = approximate(...problem);
    if (formula === undefined) return saw("a refusal");
    if (status === "complete")
      insist(Q.compare(Q.fromDecimal(tolerance), errorBound) >= 0, "the tolerance is met", {
        problem,
        errorBound,
      });
    if (model.breaks.length > 2) saw("several pieces");
    const polynomial = parse(formula);
    for (const x of hardPoints(side, model, model.degree)) {
      const [exact, near] = [f, polynomial].map((each) => valueAt(each, { x }));
      const evidence = { problem, formula, errorBound, x, exact, near };
      insist(isNumber(near), "the polynomial has a value", evidence);
      insist(exact !== "undefined" || caveat !== undefined, "the function is defined", evidence);
      if (!isNumber(exact)) continue;
      const error = R.abs(R.sub(exact, near));
      insist(!R.misses({ lo: 0, hi: errorBound }, error), "the error is within the bound", evidence);
      saw("a bound");
      if (R.misses({ lo: 0, hi: 0.95 * errorBound }, error)) saw("a sharp bound");
    }
  },
);
