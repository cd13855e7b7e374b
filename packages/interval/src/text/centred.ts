// Midpoint ± radius and the uncertain form, for bounds already rounded outward to whole units of one decimal place.

import { scientificLayout } from "../float/decimal-digits.ts";
import { fixedLayout, type NotationOptions } from "./format-number.ts";

/** The interval [lo, hi] · 10^−scale, in a form that contains it. */
export function centredText(
  lo: bigint,
  hi: bigint,
  scale: number,
  style: "midrad" | "uncertain",
  notation: NotationOptions["notation"],
): string {
  const centre = (lo + hi) / 2n;
  const radius = String(centre - lo > hi - centre ? centre - lo : hi - centre);
  const sign = centre < 0n ? "-" : "";
  const digits = String(centre < 0n ? -centre : centre);
  const exponent = digits.length - 1 - scale;
  const isFixed = notation === "fixed" || (notation !== "scientific" && scale >= 0 && exponent >= -6);

  if (style === "uncertain") {
    if (isFixed)
      return `${sign}${fixedLayout(digits, scale)}?${radius === "0" ? radius : fixedLayout(radius, Math.min(scale, 0))}`;
    return sign + scientificLayout({ digits, exponent }).replace("e", `?${radius}e`);
  }
  const radiusExponent = radius.length - 1 - scale;
  const isRadiusFixed = isFixed && (notation === "fixed" || radiusExponent >= -6);
  const centreText = isFixed ? fixedLayout(digits, scale) : scientificLayout({ digits, exponent });
  const radiusText = isRadiusFixed
    ? fixedLayout(radius, scale)
    : scientificLayout({ digits: radius, exponent: radiusExponent });
  return `${sign}${centreText} ± ${radius === "0" ? radius : radiusText}`;
}
