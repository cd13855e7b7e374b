import {
  DomainError,
  encloseEnds,
  encloseToDigits,
  encloseToDouble,
  type Formula,
} from "@tightbound/expr-compiler";
import { fractionText, inspectByLimits, tighten } from "@tightbound/expr-compiler/internal";
import {
  certainDigits,
  convexHull,
  type Interval,
  intersection,
  isEmpty,
  isMember,
} from "@tightbound/interval";
import { toInterval } from "@tightbound/interval/precise";
import { encloseRangeAsync } from "@tightbound/paving";
import type { Answer, Job, Row } from "../compute/answer.ts";
import { readCount, readFormula, readValues } from "../compute/inputs.ts";
import { counted, enclosureRow, floatRow } from "../compute/numbers.ts";
import { bindings, command, literal, program } from "../compute/recipe.ts";

const MAX_DIGITS = 10_000;
const MAX_FRACTION_LENGTH = 200;

type Values = Readonly<Record<string, string>>;

function inFloatingPoint(formula: Formula, values: Values): number {
  try {
    return formula.evaluate(values);
  } catch (error) {
    if (error instanceof DomainError) return NaN;
    throw error;
  }
}

function judge(float: number, truth: Interval): string {
  if (isMember(float, truth)) return "Floating point agrees with the proved result here.";
  const digits = Number.isFinite(float) ? certainDigits(convexHull(truth, float)) : 0;
  return digits === 0
    ? "Floating point is wrong here."
    : `Floating point is good to ${counted(digits, "digit")} here.`;
}

function atPoint(job: Job, formula: Formula, values: Values): Answer {
  const digits = readCount(job, "digits", MAX_DIGITS);
  const result = encloseToDigits(formula, values, {
    digits,
    onProgress: ({ precision }) => job.report({ kind: "progress", label: `Working with ${precision} bits` }),
  });
  const { value, lo = "", hi = "", defined, cause, message } = result;
  // A few digits would let a wrong double pass, so floating point is judged by bounds that settle the double.
  const settled = encloseToDouble(formula, values);
  const truth = intersection(toInterval(result.enclosure), settled.enclosure);
  const fraction = settled.exact && fractionText(settled.exact);
  const exactly: Row[] =
    fraction && fraction.length <= MAX_FRACTION_LENGTH
      ? [{ label: "Exactly", value: [{ text: fraction, trust: "certain" }], detail: "in fractions" }]
      : [];
  const float = inFloatingPoint(formula, values);
  const proved: Row =
    value === undefined
      ? enclosureRow("Proved", truth)
      : {
          label: "Proved",
          value: [{ text: value, trust: "certain" }],
          detail: `${counted(digits, "digit")} certain`,
        };
  const inDoubles = enclosureRow("Bounds in doubles", formula.enclose(values));
  let summary = defined
    ? judge(float, truth)
    : "The formula may have no value here. If it has, these bounds hold.";
  if (isEmpty(truth)) summary = "The formula has no value here.";
  return {
    verdict: defined ? "proved" : "partial",
    summary,
    rows: isEmpty(truth) ? [] : [floatRow("Floating point", float, truth), proved, inDoubles, ...exactly],
    notes: (defined ? [message] : [cause?.message]).filter((note) => note !== undefined),
    data: [
      ["lo", [lo]],
      ["hi", [hi]],
    ],
    recipe: {
      command: command("eval", [formula.source, ...bindings(values)], ["--digits", String(digits)]),
      typescript: program(
        { "expr-compiler": "compile, encloseToDigits" },
        `const f = compile(${literal(formula.source)});`,
        `const { lo, hi } = encloseToDigits(f, ${literal(values)}, { digits: ${digits} });`,
        "console.log(lo, hi);",
      ),
    },
  };
}

async function onBox(job: Job, formula: Formula, values: Values): Promise<Answer> {
  const { status, reason, ...found } = await encloseRangeAsync(formula.source, values, {
    signal: job.signal,
    onProgress: ({ open }) =>
      job.report({ kind: "progress", label: `Narrowing the range: ${open} boxes open` }),
  });
  const quick = tighten(formula, values, inspectByLimits(formula, values));
  const { enclosure, cause } = quick;
  const [range, defined] = [intersection(found.range, enclosure), found.defined || quick.defined];
  const notes = defined || !cause ? [] : [`${cause.message}. The bounds hold wherever there is a value.`];
  if (status === "stopped") notes.push(`The search stopped (${reason}), so the true range may be narrower.`);
  const middle = [{ text: String(inFloatingPoint(formula, values)) }];
  return {
    verdict: status === "complete" && defined ? "proved" : "partial",
    summary: isEmpty(range)
      ? "The formula has no value for these inputs."
      : "Whatever the inputs are within their ranges, the value is within these bounds.",
    rows: [
      {
        label: "Floating point",
        value: middle,
        detail: "at the middle of the inputs, with no word on the rest",
      },
      enclosureRow("Proved", range),
      enclosureRow("Without a search", enclosure),
    ],
    notes,
    data: [
      ["lo", [range.lo]],
      ["hi", [range.hi]],
    ],
    recipe: {
      command: command("eval", [formula.source, ...bindings(values)], ["--tight"]),
      typescript: program(
        { paving: "encloseRange" },
        `const { range } = encloseRange(${literal(formula.source)}, ${literal(values)});`,
        "console.log(range.lo, range.hi);",
      ),
    },
  };
}

export function evaluateView(job: Job): Answer | Promise<Answer> {
  const formula = readFormula(job);
  const values = readValues(job, formula.variables);
  const isPoint = Object.values(values).every((text) => encloseEnds(text).isPoint);
  return (isPoint ? atPoint : onBox)(job, formula, values);
}
