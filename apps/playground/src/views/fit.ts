import { exportModel, type FitMethod, fit } from "@tightbound/approx";
import { formatNumber } from "@tightbound/interval";
import type { Answer, Job } from "../compute/answer.ts";
import { evenSteps, spanAround } from "../compute/geometry.ts";
import { inField } from "../compute/inputs.ts";
import { counted, textRow } from "../compute/numbers.ts";
import { literal, program } from "../compute/recipe.ts";
import { readTable } from "../compute/tables.ts";

const CURVE_STEPS = 1000;
const MAX_SHOWN_FORMULA = 300;

export async function fitView(job: Job): Promise<Answer> {
  const { names, columns, axes, lines, references, commandFor } = await readTable(job, ["x", "y"]);
  const [x, y] = columns;
  const method = job.fields.method as FitMethod;
  job.report({ kind: "progress", label: `Fitting ${counted(lines.length, "point")}` });
  const { model, description, maxResidual, rmsResidual, residuals, notes } = inField("table", () =>
    fit({ x, y, lines }, { method }),
  );
  const formula = exportModel(model, { format: "formula" }).trim();
  const sorted = x.value.toSorted();
  // With the data's own x among the steps, no corner of the model is cut.
  const steps = Float64Array.from([
    ...evenSteps([sorted[0], sorted[sorted.length - 1]], CURVE_STEPS),
    ...sorted,
  ]).sort();
  const curve = model.evaluateMany(steps);
  const bound = formatNumber(maxResidual, { digits: 4, rounding: "up" });
  return {
    verdict: Number.isFinite(maxResidual) ? "proved" : "partial",
    summary: `None of the ${counted(lines.length, "measurement")} is further than ${bound} from the formula.`,
    rows: [
      textRow("Model", description),
      textRow(
        "Typical residual",
        String(Number(rmsResidual.toPrecision(4))),
        "root mean square, in floating point",
      ),
      formula.length <= MAX_SHOWN_FORMULA
        ? textRow("Formula", formula)
        : textRow(
            "Formula",
            `${formula.slice(0, 60)}…`,
            "the command and the TypeScript below print all of it",
          ),
    ],
    notes,
    chart: {
      x: { ...axes[0], span: spanAround(sorted) },
      y: { label: names[1], span: spanAround(y.value, curve) },
      layers: [
        { kind: "line", x: steps, y: curve, ink: "proved", label: "model" },
        { kind: "points", x: x.value, y: y.value, ink: "second", label: "measurements" },
      ],
    },
    data: [
      [names[0], x.value],
      [names[1], y.value],
      ["residual", residuals],
    ],
    recipe: {
      command: commandFor("fit", ["--x", references[0], "--y", references[1], "--method", method]),
      typescript: program(
        { approx: "exportModel, fit" },
        `const x = ${literal(x.text as string[])};`,
        `const y = ${literal(y.text as string[])};`,
        `const { model, maxResidual } = fit({ x, y }, ${literal({ method })});`,
        'console.log(maxResidual, exportModel(model, { format: "formula" }));',
      ),
    },
  };
}
