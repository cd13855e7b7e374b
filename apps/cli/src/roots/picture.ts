import { isCommonInterval, mid } from "@tightbound/interval";
import type { RootsResult } from "@tightbound/paving";
import { Figure, toSvg } from "@tightbound/paving/figure";
import { counted } from "../errors.ts";

/** The boxes in the complex plane, each with a dot and, if it holds several roots, their count. */
export function picture({ roots, degree }: RootsResult): string {
  const shown = roots.filter(({ re, im }) => isCommonInterval(re) && isCommonInterval(im));
  const hidden = shown.reduce((rest, { count }) => rest - count, degree ?? 0);
  const note = hidden > 0 ? `, of which ${hidden} cannot be drawn` : "";
  const figure = new Figure({
    title: degree === undefined ? "Nothing is known of the roots" : counted(degree, "root") + note,
    x: { label: "real part" },
    y: { label: "imaginary part" },
    aspect: "equal",
  });
  for (const [label, real, color] of [
    ["proved real", true, "#d55e00"],
    ["other", false, "#0072b2"],
  ] as const) {
    const chosen = shown.filter((root) => root.real === real);
    if (chosen.length === 0) continue;
    figure.boxes(
      chosen.map(({ re, im }) => ({ re, im })),
      { color },
    );
    figure.points(
      chosen.map(({ re }) => mid(re)),
      chosen.map(({ im }) => mid(im)),
      { label, color },
    );
  }
  for (const { re, im, count } of shown)
    if (count > 1) figure.text([mid(re), mid(im)], `\u00a0\u00a0×${count}`, { anchor: "start" });
  return toSvg(figure);
}
