// An answer as files.

import { Figure, toSvg } from "@tightbound/paving/figure";
import { csvCell } from "@tightbound/table";
import type { Answer, Chart, Ink } from "../compute/answer.ts";

/** The light theme's colours, since a file is mostly seen on white. */
const COLOURS: Readonly<Record<Ink, string>> = {
  proved: "#2360c4",
  inside: "#c5d9f7",
  doubt: "#e0a030",
  float: "#c8372d",
  second: "#0f7f6c",
  third: "#8a4bc2",
  fourth: "#a8620a",
};

/** A number reads back as the same double. */
export function csvOf({ data }: Answer): string {
  const cellText = (cell: number | string): string =>
    typeof cell === "number" ? String(cell) : csvCell(cell);
  const rows = Array.from({ length: data[0][1].length }, (_, at) =>
    data.map(([, cells]) => cellText(cells[at])),
  );
  return [data.map(([name]) => csvCell(name)), ...rows].map((row) => `${row.join()}\n`).join("");
}

export function svgOf({ x, y, layers }: Chart): string {
  const figure = new Figure({
    x: { label: x.label, range: x.span, dates: x.dates },
    y: { label: y.label, range: y.span },
  });
  for (const layer of layers) {
    const style = { label: layer.label, color: COLOURS[layer.ink] };
    if (layer.kind === "boxes") {
      const { shades, opacity = 1 } = layer;
      if (layer.x.lo.length > 0)
        figure.boxes(
          { x: layer.x, y: layer.y },
          shades ? { values: shades } : { ...style, fill: style.color, opacity },
        );
    } else if (layer.kind === "line")
      figure.line(layer.x, layer.y, { ...style, dash: layer.ink === "float" ? "dashed" : undefined });
    else if (layer.x.length > 0)
      figure.points(layer.x, layer.y, { ...style, size: layer.kind === "marks" ? 9 : 5 });
  }
  return toSvg(figure, { width: 900, height: 600 });
}
