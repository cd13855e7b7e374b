import { refuse, requireBetween } from "@tightbound/interval/internal";

/** A built-in colour map, or two or more evenly spaced `#rrggbb` colours. */
export type ColorMap = "viridis" | "blues" | "grays" | "diverging" | "rainbow" | readonly string[];

/** Viridis is sampled from the map by Smith, van der Walt and Firing (CC0). */
const MAPS: Readonly<Record<string, string>> = {
  viridis: "#440154 #472d7b #3b528b #2c728e #21918c #28ae80 #5ec962 #addc30 #fde725",
  blues: "#f5f9fd #c5dbee #6fabd4 #2a70b0 #0b2f66",
  grays: "#f7f7f7 #111111",
  diverging: "#1f5fa6 #8fbfdc #f6f6f4 #f0a481 #b01c2e",
  rainbow: "#0000ff #00ffff #00ff00 #ffff00 #ff0000",
};

/** Okabe and Ito's colours, which stay apart for colour-blind readers. */
export const SERIES_COLORS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333"];

const COLOR = /^(?:#(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})|[a-z]{3,24}|(?:rgb|hsl)a?\([\d\s.,%/]{5,60}\))$/i;

/** Only plain colours pass, so that no style can make a viewer load anything. */
export function checkColor(what: string, color: string | undefined): void {
  if (color === undefined || (typeof color === "string" && COLOR.test(color))) return;
  refuse(what, 'a colour such as "#0072b2", "teal" or "none"', color);
}

/** The colour `#rrggbb` with red, green and blue from 0 to 255. */
export function rgb(red: number, green: number, blue: number): string {
  const digits = Object.entries({ red, green, blue }).map(([name, value]) =>
    Math.round(requireBetween(name, value, 0, 255))
      .toString(16)
      .padStart(2, "0"),
  );
  return `#${digits.join("")}`;
}

/** The colour `#rrggbb` with a hue in degrees, and saturation and value from 0 to 1. */
export function hsv(hue: number, saturation: number, value: number): string {
  if (!Number.isFinite(hue)) refuse("hue", "an angle in degrees", hue);
  const chroma = requireBetween("saturation", saturation, 0, 1) * requireBetween("value", value, 0, 1);
  const channel = (pureAt: number): number => {
    const distance = 180 - Math.abs(Math.abs(((hue % 360) - pureAt) % 360) - 180);
    return 255 * (value - chroma * Math.min(1, Math.max(0, distance / 60 - 1)));
  };
  return rgb(channel(0), channel(120), channel(240));
}

export function stopsOf(map: ColorMap): readonly string[] {
  const stops = typeof map === "string" && Object.hasOwn(MAPS, map) ? MAPS[map].split(" ") : map;
  if (Array.isArray(stops) && stops.length > 1 && stops.every((stop) => /^#[\da-f]{6}$/i.test(stop)))
    return stops;
  return refuse("colorMap", `one of ${Object.keys(MAPS).join(", ")}, or two or more #rrggbb colours`, map);
}

/** The colour at a position from 0 to 1 along a map. Positions beyond take the colour of the end. */
export function colorAt(map: ColorMap, position: number): string {
  const stops = stopsOf(map);
  const along =
    Math.min(1, Math.max(0, requireBetween("position", position, -Infinity, Infinity))) * (stops.length - 1);
  const below = Math.min(Math.floor(along), stops.length - 2);
  const channel = (at: number): number => {
    const [from, to] = [below, below + 1].map((stop) => Number.parseInt(stops[stop].slice(at, at + 2), 16));
    return from + (to - from) * (along - below);
  };
  return rgb(channel(1), channel(3), channel(5));
}
