// A formula means the same in every notation.

import { compile } from "@tightbound/expr-compiler";
import { boxes, DECIMALS, formulas, pointsOf, R, valueAt } from "../../tooling/testing/formulas/index.ts";
import { check, insist, isNumber, oneOf } from "./support/check.ts";
import { latexText, spreadsheetText } from "./support/writers.ts";

const SHARED =
  "/ ^ -# if abs floor ceil round sqrt exp log log10 sin cos tan atan atan2 tanh min max mod pow".split(" ");

const termsOf = (...more) =>
  formulas({ only: [...SHARED, ...more], numbers: [...DECIMALS, "pi", "e"], depth: 4 });

function meansTheSame(f, text, [first, second], box, saw) {
  const formula = compile(text);
  insist(formula.warnings.length === 0, "there is no warning", { text, warnings: formula.warnings });
  for (const point of pointsOf(box)) {
    const value = valueAt(f, point);
    if (value === "unsure") continue;
    const { enclosure, defined } = formula.inspect({ [first]: point.x, [second]: point.y });
    const evidence = { text, point, value, enclosure };
    if (isNumber(value)) insist(!R.misses(enclosure, value), "the enclosure holds the value", evidence);
    else insist(!defined, "the formula is defined", evidence);
    if (isNumber(value) && enclosure.hi - enclosure.lo < 1e-6) saw("a narrow enclosure");
  }
}

const PLAN = { cases: 500, useful: { "a narrow enclosure": 0.6 } };

check(
  "reads random spreadsheet formulas",
  PLAN,
  { f: termsOf(), box: boxes(["x", "y"]), isContinental: oneOf(false, true) },
  ({ f, box, isContinental }, saw) =>
    meansTheSame(f, spreadsheetText(f, isContinental), ["A1", "b2"], box, saw),
);

check("reads random LaTeX", PLAN, { f: termsOf("root"), box: boxes(["x", "y"]) }, ({ f, box }, saw) =>
  meansTheSame(f, `$${latexText(f)}$`, ["x_1", "α"], box, saw),
);
