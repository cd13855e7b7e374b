import { formatInterval, type Interval } from "@tightbound/interval";
import { type HistogramNode, histogram } from "@tightbound/paving/stats";
import type { Answer, Chart, Job } from "../compute/answer.ts";
import { boundColumns, boxesOf, digitsFor, planesOf, spanAround } from "../compute/geometry.ts";
import { inField, readCount } from "../compute/inputs.ts";
import { counted, textRow } from "../compute/numbers.ts";
import { literal, program } from "../compute/recipe.ts";
import { type Columns, readTable } from "../compute/tables.ts";

const MAX_BINS = 10_000;
const MAX_LISTED_PEAKS = 10;

function bars(bins: readonly HistogramNode[], [across]: Columns["axes"]): Chart {
  const boxes = boxesOf(bins.map(({ box, height }) => ({ x: box.x, y: { lo: 0, hi: height } })));
  const outline = bins.flatMap(({ box: { x }, height }) => [
    [x.lo, 0],
    [x.lo, height],
    [x.hi, height],
    [x.hi, 0],
  ]);
  const [x, y] = [0, 1].map((axis) => Float64Array.from(outline, (corner) => corner[axis]));
  return {
    x: { ...across, span: spanAround(x) },
    y: { label: "density", span: [0, spanAround(y)[1]] },
    layers: [
      { ...boxes, ink: "inside" },
      { kind: "line", x, y, ink: "proved" },
    ],
  };
}

function heatMap(bins: readonly HistogramNode[], [across, up]: Columns["axes"]): Chart {
  const boxes = boxesOf(bins.map(({ box: { x, y } }) => ({ x, y })));
  const highest = bins.reduce((most, { height }) => Math.max(most, height), 0);
  const shades = Float64Array.from(bins, ({ height }) => Math.sqrt(height / highest));
  return {
    x: { ...across, span: spanAround(boxes.x.lo, boxes.x.hi) },
    y: { label: up.label, span: spanAround(boxes.y.lo, boxes.y.hi) },
    layers: [{ ...boxes, shades, ink: "proved", label: "stronger colour is denser" }],
  };
}

/** With enough digits to tell its ends apart, though they be seconds since 1970. */
function sideText(side: Interval): string {
  return formatInterval(side, {
    digits: side.lo < side.hi ? Math.max(4, digitsFor([side.lo, side.hi], 2)) : 4,
  });
}

export async function histogramView(job: Job): Promise<Answer> {
  const axes = job.fields.y === "" ? ["x"] : ["x", "y"];
  const table = await readTable(job, axes);
  const { names, columns, lines, references, commandFor } = table;
  const leaves = job.fields.bins.trim() === "" ? undefined : readCount(job, "bins", MAX_BINS);
  job.report({ kind: "progress", label: `Binning ${counted(lines.length, "point")}` });
  const points = Object.fromEntries(axes.map((axis, at) => [axis, columns[at].value]));
  const result = inField("table", () => histogram(points, { leaves }));
  const bins = result.leaves();
  const peaks = result.modes().slice(0, MAX_LISTED_PEAKS);
  return {
    verdict: "estimate",
    summary: `${counted(result.n, "point")} in ${counted(bins.length, "bin")}. The counts are exact; the density is an estimate.`,
    rows: peaks.map(({ peak, count }, at) =>
      textRow(
        `Peak ${at + 1}`,
        axes.map((axis) => sideText(peak.box[axis])).join(" × "),
        `${counted(count, "point")} on its slopes`,
      ),
    ),
    chart: (axes.length === 1 ? bars : heatMap)(bins, table.axes),
    data: [
      ...axes.flatMap((axis, at) => boundColumns(names[at], planesOf(bins.map(({ box }) => box[axis])))),
      ["count", bins.map(({ count }) => count)],
      ["density", bins.map(({ height }) => height)],
    ],
    recipe: {
      command: commandFor("hist", [
        "--columns",
        references.join(),
        ...(leaves ? ["--leaves", String(leaves)] : []),
      ]),
      typescript: program(
        { "paving/stats": "histogram" },
        ...axes.map((axis) => `const ${axis} = ${literal(Array.from(points[axis]))};`),
        `const bins = histogram({ ${axes.join(", ")} }${leaves ? `, ${literal({ leaves })}` : ""}).leaves();`,
        "for (const { box, count } of bins) console.log(Object.values(box).join(), count);",
      ),
    },
  };
}
