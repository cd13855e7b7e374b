import type { Rectangle } from "@tightbound/approx/internal";
import { encloseEnds } from "@tightbound/expr-compiler";
import { type BoxKind, type PaveResult, paveAsync } from "@tightbound/paving";
import type { Answer, Job, Span } from "../compute/answer.ts";
import { boundColumns, boxesOf } from "../compute/geometry.ts";
import { FieldError, readFormula, readSpan, readValues } from "../compute/inputs.ts";
import { enclosureRow } from "../compute/numbers.ts";
import { bindings, command, literal, program } from "../compute/recipe.ts";
import { valueField } from "../state/problem.ts";

/** How many boxes fit across the window at each pass. All the drafts together cost less than the last. */
const PASSES = [40, 200, 1000];
const MAX_BOXES = 400_000;

interface Window {
  readonly condition: string;
  readonly domain: Readonly<Record<string, string>>;
  readonly x: Span;
  readonly y: Span;
}

function readWindow(job: Job): Window {
  const { source, variables } = readFormula(job);
  const parameters = readValues(
    job,
    variables.filter((name) => name !== "x" && name !== "y"),
  );
  for (const [name, text] of Object.entries(parameters))
    if (!encloseEnds(text).isPoint)
      throw new FieldError(valueField(name), "expected one number, as only x and y vary");
  const domain = { x: job.fields.x.trim(), y: job.fields.y.trim(), ...parameters };
  return { condition: source, domain, x: readSpan(job, "x"), y: readSpan(job, "y") };
}

function answerFor(
  { condition, domain, x, y }: Window,
  { paving, status }: PaveResult,
  tolerance: number,
): Answer {
  const boxesOfKind = (kind: BoxKind): Rectangle[] =>
    Array.from(paving.boxes(kind), ({ box }) => ({ x: box.x, y: box.y }));
  const [inner, boundary] = [boxesOfKind("inner"), boxesOfKind("boundary")];
  const all = boxesOf([...inner, ...boundary]);
  const isCurve = inner.length === 0;
  let summary = "The shaded part is proved inside, and the blank part outside.";
  if (isCurve)
    summary =
      boundary.length === 0
        ? "No point in this window satisfies it."
        : "Every solution lies in what is drawn.";
  return {
    verdict: status === "complete" ? "proved" : "partial",
    summary,
    rows: isCurve ? [] : [enclosureRow("Area in this window", paving.volume)],
    notes: status === "complete" ? [] : ["The search stopped early. The picture is coarser, but as true."],
    chart: {
      x: { label: "x", span: x },
      y: { label: "y", span: y },
      isMap: true,
      layers: [
        { ...boxesOf(inner), ink: "inside", label: "proved inside" },
        {
          ...boxesOf(boundary),
          ink: "proved",
          label: isCurve ? "may hold solutions" : "undecided",
          thickness: 1.3,
        },
      ],
    },
    data: [
      ["kind", [...inner.map(() => "inner"), ...boundary.map(() => "boundary")]],
      ...boundColumns("x", all.x),
      ...boundColumns("y", all.y),
    ],
    recipe: {
      command: command(
        "pave",
        [condition, ...bindings(domain)],
        ["--eps", String(tolerance), "-o", "region.svg"],
      ),
      typescript: program(
        { paving: "pave" },
        `const { paving } = pave(${literal(condition)}, ${literal(domain)}, { tolerance: ${tolerance} });`,
        "console.log(String(paving.volume), paving.counts);",
      ),
    },
  };
}

export async function regionView(job: Job): Promise<Answer> {
  const window = readWindow(job);
  const widths = [window.x, window.y].map(([lo, hi]) => hi - lo);
  // One tolerance serves both axes, as on the command line. The narrower sets it, within reason.
  const width = Math.max(Math.min(...widths), Math.max(...widths) / 100);
  let draft: Answer | undefined;
  for (const [pass, boxes] of PASSES.entries()) {
    if (draft) job.report({ kind: "draft", answer: draft });
    const tolerance = Number((width / boxes).toPrecision(2));
    const result = await paveAsync(window.condition, window.domain, {
      tolerance,
      maxBoxes: MAX_BOXES,
      signal: job.signal,
      onProgress: (progress) =>
        job.report({
          kind: "progress",
          label: `Refining: ${progress.boxes} boxes`,
          fraction: pass / PASSES.length,
        }),
    });
    // A pass that was cut short may be coarser than the one before it.
    if (draft && job.signal.aborted)
      return { ...draft, verdict: "partial", notes: ["Refining was cancelled."] };
    draft = answerFor(window, result, tolerance);
    if (result.status === "stopped") break;
  }
  return draft as Answer;
}
