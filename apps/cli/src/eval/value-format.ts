// The results of `eval` on rows, as the fields of each format.

import { formatNumber, type Rounding } from "@tightbound/interval";
import { NEAR_UNDERFLOW } from "@tightbound/interval/internal";
import type { Field } from "@tightbound/table";
import type { ResultPlanes } from "./planes.ts";
import { type AnswerFormat, joined, planeCells, type RowWriter, rowWriters } from "./row-formats.ts";
import type { RowLayout } from "./row-layout.ts";

/** The double nearest to x in so many digits. Rounding to nearest is monotonic, so a bound stays on its side of x. */
export function roundedDouble(x: number, digits: number | undefined, rounding: Rounding): number {
  return digits === undefined ? x : Number(formatNumber(x, { digits, rounding }));
}

/** For the formats that hold doubles. */
export function roundedPlanes(result: ResultPlanes, digits: number | undefined): ResultPlanes {
  if (digits === undefined) return result;
  const round = (plane: Float64Array, rounding: Rounding): Float64Array =>
    plane.map((x) => roundedDouble(x, digits, rounding));
  return {
    ...result,
    value: round(result.value, "nearest"),
    lo: round(result.lo, "down"),
    hi: round(result.hi, "up"),
  };
}

/** A decimal of at most 15 digits among the normal doubles is the shortest text of the double that is nearest to it. */
function readsBackAsWritten({ value, lo, hi }: ResultPlanes, digits: number): boolean {
  const isExtreme = (x: number): boolean =>
    x !== 0 && Number.isFinite(x) && Math.min(Math.abs(x), 1 / Math.abs(x)) < NEAR_UNDERFLOW;
  return digits <= 15 && ![value, lo, hi].some((plane) => plane.some(isExtreme));
}

/** JSON holds doubles, so it has those of `roundedPlanes`. Their texts can mostly be written at once. */
function jsonAnswer(result: ResultPlanes, digits: number | undefined): Field[] {
  const isDirect = digits !== undefined && readsBackAsWritten(result, digits);
  const { value, lo, hi, defined } = isDirect ? result : roundedPlanes(result, digits);
  const number = (numbers: Float64Array, rounding: Rounding): Field => ({
    numbers,
    quotesInfinity: true,
    ...(isDirect && { digits, rounding }),
  });
  return [
    '"value":',
    { test: value, present: [number(value, "nearest")], absent: ["null"] },
    {
      test: lo,
      present: [',"enclosure":{"lo":', number(lo, "down"), ',"hi":', number(hi, "up"), "}"],
      absent: [',"enclosure":null'],
    },
    { test: defined, present: [',"defined":true'], absent: [',"defined":false'] },
  ];
}

export function valueWriters(layout: RowLayout): RowWriter<readonly ResultPlanes[]>[] {
  const { digits } = layout;
  const format: AnswerFormat<readonly ResultPlanes[]> = {
    cells: (results) => results.flatMap((result) => planeCells(result, digits)),
    json(results: readonly ResultPlanes[]): Field[] {
      const answers = results.map((result) => jsonAnswer(result, digits));
      if (layout.results[0].name === undefined) return answers[0];
      const named = answers.map((fields, part) => [
        `${JSON.stringify(layout.results[part].name)}:{`,
        ...fields,
        "}",
      ]);
      return ['"results":{', ...joined(named, ","), "}"];
    },
    planes: (results) =>
      results.map((result) => roundedPlanes(result, digits)).flatMap(({ value, lo, hi }) => [value, lo, hi]),
  };
  return rowWriters(layout, format);
}
