// Roots as text.

import * as precise from "@tightbound/interval/precise";
import type { Root, RootDigits, RootPart, RootsResult } from "@tightbound/paving";
import { counted } from "../errors.ts";
import { alignedRows } from "../report/columns.ts";
import { boundCells, intervalText, jsonNumber, midpointText } from "../report/numbers.ts";

/** The finest boxes that are known. */
function enclosuresOf({ roots }: RootsResult): (Root | RootPart)[] {
  return roots.flatMap<Root | RootPart>((root) => root.parts ?? [root]);
}

/** A value in a range, and its bounds. The value is 0 if the range holds 0. */
type PartText = [value: string, bounds: string];

function doublesText({ value, ...box }: Root, part: "re" | "im"): PartText {
  const x = box[part];
  return [x.lo === x.hi ? midpointText(x) : String(value[part]), intervalText(x)];
}

function digitsText({ lo, hi }: RootDigits["re"], digits: number | undefined): PartText {
  const bounds = `[${lo}, ${hi}]`;
  const length = Math.max(lo.length, hi.length);
  const bits = 4 * Math.max(length, digits ?? 0) + 64;
  const x = precise.parseInterval(bounds, bits);
  if (precise.isMember(0, x)) return ["0", bounds];
  const certain = precise.certainDigits(x, digits ?? length);
  const rounded = certain === digits ? precise.roundToDigits(x, digits) : undefined;
  return [
    rounded ??
      precise.formatNumber(precise.mid(x, bits), { digits: Math.min(certain + 2, digits ?? length) }),
    bounds,
  ];
}

function describeCount({ count, distinct, real }: Root | RootPart): string {
  const kind = real ? "real " : "";
  if (count === 1) return `${kind}root`;
  return distinct === 1 ? `${kind}root of multiplicity ${count}` : `${count} ${kind}roots, not separated`;
}

/** A part has all the digits that tell it from its neighbours, however few were asked for. */
function rowOf(root: Root | RootPart, digits: number | undefined): string[] {
  const [[re, reBounds], [im, imBounds]] = (["re", "im"] as const).map((part) =>
    root.digits
      ? digitsText(root.digits[part], "re" in root ? digits : undefined)
      : doublesText(root as Root, part),
  );
  const imaginary = `${im.startsWith("-") ? "-" : "+"} ${im.replace(/^-/, "")}i`;
  const value = im === "0" ? re : re === "0" ? `${im}i` : `${re} ${imaginary}`;
  return [value, describeCount(root), root.real ? reBounds : `${reBounds} + ${imBounds}i`];
}

function summary(result: RootsResult): string {
  const { degree } = result;
  if (degree === undefined) return "Nothing is known of the roots.";
  if (degree === 0) return "The polynomial is a constant other than 0, so it has no root.";
  const boxes = enclosuresOf(result);
  const real = boxes.reduce((total, root) => total + (root.real ? root.count : 0), 0);
  const all = `${counted(degree, "root")}${boxes.length < degree ? " with multiplicity" : ""}`;
  return `${all}, ${real} proved real. Each count is proved, and there is no other root.`;
}

export function textReport(result: RootsResult, digits: number | undefined): string {
  const rows = enclosuresOf(result).map((root) => rowOf(root, digits));
  return `${rows.length > 0 ? alignedRows([["value", "holds", "bounds"], ...rows]) : ""}${summary(result)}\n`;
}

export function csvReport(result: RootsResult): string {
  const line = (root: Root | RootPart): string => {
    const bounds = (["re", "im"] as const).map((part) =>
      root.digits
        ? `${root.digits[part].lo},${root.digits[part].hi}`
        : boundCells((root as Root)[part].lo, (root as Root)[part].hi, ","),
    );
    return `${bounds.join(",")},${root.count},${root.distinct ?? ""},${root.real}\n`;
  };
  return `re_lo,re_hi,im_lo,im_hi,count,distinct,real\n${enclosuresOf(result).map(line).join("")}`;
}

export function jsonReport({ warnings, ...result }: RootsResult): string {
  const roots = result.roots.map((root) => ({
    ...root,
    value: { re: jsonNumber(root.value.re), im: jsonNumber(root.value.im) },
  }));
  return `${JSON.stringify({ ...result, roots })}\n`;
}
