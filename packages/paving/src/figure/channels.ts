// Ipe and OBJ know no CSS, so colours are written there as numbers.

import { refuse } from "@tightbound/interval/internal";
import NAMED_COLORS from "color-name";
import { hsv } from "./color.ts";

/** Red, green, blue and opacity, each from 0 to 1. */
export type Channels = readonly [number, number, number, number];

const clamped = (value: number): number => Math.min(1, Math.max(0, value));

function hexChannels(color: string): Channels {
  const digits = color.length <= 5 ? color.slice(1).replace(/./g, "$&$&") : color.slice(1);
  const [red, green, blue, alpha = 1] = (digits.match(/../g) ?? []).map(
    (pair) => Number.parseInt(pair, 16) / 255,
  );
  return [red, green, blue, alpha];
}

function functionChannels(color: string): Channels {
  const parts = color.match(/[\d.]+%?/g) ?? [];
  if (parts.length < 3 || parts.length > 4 || parts.some((part) => Number.isNaN(Number.parseFloat(part))))
    refuse("color", "three or four numbers in the brackets", color);
  const share = (index: number, whole: number): number =>
    clamped(Number.parseFloat(parts[index] ?? "1") / (parts[index]?.endsWith("%") ? 100 : whole));
  if (color.startsWith("rgb")) return [share(0, 255), share(1, 255), share(2, 255), share(3, 1)];
  const lightness = share(2, 100);
  const value = clamped(lightness + share(1, 100) * Math.min(lightness, 1 - lightness));
  const saturation = value === 0 ? 0 : clamped(2 * (1 - lightness / value));
  const [red, green, blue] = hexChannels(hsv(Number.parseFloat(parts[0] as string), saturation, value));
  return [red, green, blue, share(3, 1)];
}

/** The channels of a colour that `checkColor` has passed, or undefined if it paints nothing. */
export function channelsOf(text: string | undefined): Channels | undefined {
  const color = text?.toLowerCase() ?? "none";
  if (color === "none" || color === "transparent") return undefined;
  if (color.startsWith("#")) return hexChannels(color);
  if (color.includes("(")) return functionChannels(color);
  if (!Object.hasOwn(NAMED_COLORS, color)) refuse("color", "the name of a CSS colour", text);
  const [red, green, blue] = NAMED_COLORS[color as keyof typeof NAMED_COLORS];
  return [red / 255, green / 255, blue / 255, 1];
}

/** Red, green and blue as both formats write them. */
export function tripleOf(channels: Channels): string {
  return channels
    .slice(0, 3)
    .map((value) => Number(value.toFixed(3)))
    .join(" ");
}
