import { type VerifiedIntegration, verifiedIntegrateAsync } from "@tightbound/approx/ode";
import { compile, encloseValue, type Formula } from "@tightbound/expr-compiler";
import { nameWarnings } from "@tightbound/expr-compiler/internal";
import { type IntervalColumn, mid } from "@tightbound/interval";
import type { Answer, Ink, Job, Span } from "../compute/answer.ts";
import { boundColumns, spanAround } from "../compute/geometry.ts";
import { blame, FieldError, inField, readValue, readValues, warn } from "../compute/inputs.ts";
import { enclosureRow } from "../compute/numbers.ts";
import { bindings, command, literal, program } from "../compute/recipe.ts";

const INKS: readonly Ink[] = ["proved", "second", "third", "fourth"];
/** Letters that look like primes, so that x' and x″ are names to the compiler and keep their lengths. */
const [PRIME, TWO_PRIMES] = ["ʹ", "ʺ"];
const NAME = String.raw`[\p{L}_][\p{L}\p{M}\p{N}_]*?(?:\[\d+\])*`;
const LEFT_SIDE = new RegExp(String.raw`^\s*(?:(${NAME})([ʹʺ]+)|d(${NAME})\s*/\s*dt)\s*=(?!=)`, "u");

function asTyped(text: string): string {
  return text.replaceAll(PRIME, "'").replaceAll(TWO_PRIMES, "″");
}

/** The equations, and the states and parameters that need values. Each line is checked here, to underline faults. */
function readEquations(job: Job): { equations: string[]; variables: string[] } {
  const equations: string[] = [];
  const sides: { right: Formula; offset: number }[] = [];
  const states = new Set<string>();
  for (const { 0: written, index } of job.fields.formula.matchAll(/^(?!\s*(#|$)).+$/gm)) {
    const line = written.replaceAll(/['′’]/g, PRIME).replaceAll("″", TWO_PRIMES);
    const [left, primed, primes = PRIME, leibniz] = LEFT_SIDE.exec(line) ?? [];
    if (left === undefined)
      throw new FieldError("formula", "expected an equation such as x' = -x", {
        place: [index, index + line.length],
      });
    const order = primes.replaceAll(TWO_PRIMES, PRIME + PRIME).length;
    for (let k = 0; k < order; k++) states.add((primed ?? leibniz) + PRIME.repeat(k));
    const offset = index + left.length;
    sides.push({ right: inField("formula", () => compile(line.slice(left.length)), offset), offset });
    equations.push(written.trim());
  }
  if (equations.length === 0) throw new FieldError("formula", "expected an equation such as x' = -x");
  const used = sides
    .flatMap(({ right }) => right.variables)
    .filter((name) => name !== "t" && !/[ʹʺ]/.test(name));
  const variables = [...new Set([...states, ...used])];
  for (const { right, offset } of sides) {
    // A name may look like a product of names in other lines.
    const doubts = nameWarnings([right.source], [...variables, "t"], { given: [...states] });
    const warnings = [...right.warnings.filter(({ variable }) => variable === undefined), ...doubts];
    warn(
      job,
      "formula",
      warnings.map((each) => ({ ...each, suggestion: each.suggestion && asTyped(each.suggestion) })),
      offset,
    );
  }
  return { equations, variables: variables.map(asTyped) };
}

function slicesOf({ tube }: VerifiedIntegration): { time: IntervalColumn; states: IntervalColumn[] } {
  const times = Float64Array.from(tube?.times ?? []);
  return {
    time: { lo: times.slice(0, -1), hi: times.slice(1) },
    states: tube?.tracks.map(({ slices }) => slices) ?? [],
  };
}

/** Close to a pole the states would flatten all that came before, so the last of such a run is left out. */
function spanOfStates(
  time: IntervalColumn,
  states: readonly IntervalColumn[],
  { reason, time: reached }: VerifiedIntegration,
): Span {
  const length = time.hi[time.hi.length - 1] - time.lo[0];
  const isShown = (_: number, at: number): boolean =>
    reason !== "blow-up" || Math.abs(time.lo[at] - reached) > 0.03 * length;
  return spanAround(...states.flatMap(({ lo, hi }) => [lo.filter(isShown), hi.filter(isShown)]));
}

export async function odeView(job: Job): Promise<Answer> {
  const { equations, variables } = readEquations(job);
  const values = readValues(job, variables);
  const span = { from: readValue(job, "from", job.fields.from), to: readValue(job, "to", job.fields.to) };
  const result = await verifiedIntegrateAsync(equations, values, {
    ...span,
    signal: job.signal,
    onProgress: ({ time, fraction }) =>
      job.report({ kind: "progress", label: `At t = ${time.toPrecision(4)}`, fraction }),
  }).catch((error: unknown) => {
    throw blame("formula", error);
  });
  const { time, states } = slicesOf(result);
  const isComplete = result.status === "complete";
  const ends = [span.from, span.to].map((text) => mid(encloseValue(text))).sort((a, b) => a - b);
  const drawn = states.slice(0, INKS.length);
  return {
    verdict: isComplete ? "proved" : "partial",
    summary: isComplete
      ? "Every solution exists over the whole time, and stays in its tube."
      : `The tubes hold up to t = ${result.time}, where the run stopped: ${result.message}.`,
    rows: result.variables.map((name) =>
      enclosureRow(`${name} at t = ${isComplete ? span.to : result.time}`, result.final[name]),
    ),
    notes:
      states.length > drawn.length ? [`The first ${drawn.length} states are drawn. The export has all.`] : [],
    chart: {
      x: { label: "t", span: ends[0] < ends[1] ? [ends[0], ends[1]] : spanAround(ends) },
      y: {
        label: result.variables.slice(0, drawn.length).join(", "),
        span: spanOfStates(time, drawn, result),
      },
      layers: drawn.map((y, at) => ({
        kind: "boxes",
        x: time,
        y,
        ink: INKS[at],
        label: result.variables[at],
        thickness: 2,
        opacity: 0.75,
      })),
    },
    data: [
      ...boundColumns("t", time),
      ...states.flatMap((planes, at) => boundColumns(result.variables[at], planes)),
    ],
    recipe: {
      command: command("ode", [...equations, ...bindings({ ...values, t: `[${span.from}, ${span.to}]` })]),
      typescript: program(
        { "approx/ode": "verifiedIntegrate" },
        `const equations = ${literal(equations)};`,
        `const { status, final } = verifiedIntegrate(equations, ${literal(values)}, ${literal(span)});`,
        "console.log(status, Object.values(final).join());",
      ),
    },
  };
}
