// The solutions of rows, as the fields of each format.

import type { RowSolutions, Solution, SolveManyResult } from "@tightbound/paving";
import type { Field, Planes } from "@tightbound/table";
import { type AnswerFormat, joined, planeCells } from "../eval/row-formats.ts";
import { type ResultColumns, resultColumns } from "../eval/row-layout.ts";
import { intervalText } from "../report/numbers.ts";

export interface SolvedRows {
  readonly result: SolveManyResult;
  /** By unknown: the solution of each row that has just one. */
  readonly planes: readonly Planes[];
  /** 1 for a row that those planes say all of. */
  readonly isPlain: Uint8Array;
}

export function solvedRows(result: SolveManyResult, hasDigits: boolean): SolvedRows {
  const { unknowns, solution, counts } = result;
  const planes = unknowns.map((name) => {
    const { lo, hi } = solution[name];
    const value = new Float64Array(lo.length);
    for (let at = 0; at < lo.length; at++)
      value[at] = lo[at] === hi[at] ? lo[at] : 0.5 * lo[at] + 0.5 * hi[at];
    return { value, lo, hi };
  });
  const isPlain = new Uint8Array(counts.length);
  for (let at = 0; at < counts.length; at++) isPlain[at] = !hasDigits && counts[at] === 1 ? 1 : 0;
  return { result, planes, isPlain };
}

/** Three columns for each unknown and the count, and two of text. Those give way to an unknown of the same name. */
export function solutionColumns(unknowns: readonly string[]): {
  results: ResultColumns[];
  textColumns: string[];
} {
  const distinct = (name: string): string => (unknowns.includes(name) ? distinct(`${name}_`) : name);
  const results = resultColumns(
    unknowns.map((name) => ({ name })),
    "unknowns",
  );
  return {
    results: [...results, { columns: [distinct("solutions")] }],
    textColumns: ["status", "boxes"].map(distinct),
  };
}

function statusOf({ status, solutions }: RowSolutions): string {
  if (status !== "complete") return status;
  if (solutions.some(({ unique }) => !unique)) return "unproved";
  return ["none", "unique"][solutions.length] ?? "several";
}

function boxText(solution: Solution): string {
  const sides = Object.entries(solution.box).map(([name, side]) => {
    const refined = solution.digits?.[name];
    return `${name}=${refined ? `[${refined.lo}, ${refined.hi}]` : intervalText(side)}`;
  });
  return sides.join(" ") + (solution.unique ? "" : ` (${solution.reason})`);
}

function countsOf({ result }: SolvedRows): Float64Array {
  const counts = new Float64Array(result.counts);
  for (let at = 0; at < counts.length; at++) if (counts[at] < 0) counts[at] = NaN;
  return counts;
}

/** The cells `value,lo,hi` of an unknown, in all the digits that were found. */
function digitCells({ counts, row }: SolveManyResult, name: string): Field[][] {
  return (["value", "lo", "hi"] as const).map((part) => [
    {
      text(at: number): string {
        if (counts[at] !== 1) return "";
        const [{ digits, box }] = row(at).solutions;
        // Without a rounded value, the middle is that of the refined bounds, which the box's may miss.
        const { lo, hi } = digits?.[name] ?? box[name];
        return digits?.[name][part] ?? String(0.5 * Number(lo) + 0.5 * Number(hi));
      },
    },
  ]);
}

export function solutionFormat(hasDigits: boolean): AnswerFormat<SolvedRows> {
  return {
    cells(rows: SolvedRows, encode: (text: string) => string): Field[][] {
      const { result, planes, isPlain: test } = rows;
      const { unknowns, counts, row } = result;
      const boxes = (at: number): string =>
        counts[at] === 1 ? "" : encode(row(at).solutions.map(boxText).join(" | "));
      return [
        ...unknowns.flatMap((name, j) => (hasDigits ? digitCells(result, name) : planeCells(planes[j]))),
        [{ numbers: countsOf(rows) }],
        [{ test, present: ["unique"], absent: [{ text: (at) => statusOf(row(at)) }] }],
        [{ test, present: [], absent: [{ text: boxes }] }],
      ];
    },
    json({ result, planes, isPlain }: SolvedRows): Field[] {
      const bound = (numbers: Float64Array): Field => ({ numbers, quotesInfinity: true });
      const sides = planes.map(({ lo, hi }, j) => [
        `${JSON.stringify(result.unknowns[j])}:{"lo":`,
        bound(lo),
        ',"hi":',
        bound(hi),
        "}",
      ]);
      const present = [
        '"status":"complete","solutions":[{"box":{',
        ...joined(sides, ","),
        '},"unique":true}]',
      ];
      return [
        { test: isPlain, present, absent: [{ text: (at) => JSON.stringify(result.row(at)).slice(1, -1) }] },
      ];
    },
    planes: (rows) => [...rows.planes.flatMap(({ value, lo, hi }) => [value, lo, hi]), countsOf(rows)],
  };
}
