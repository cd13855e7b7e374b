// From a table and the options to a histogram.

import { encloseValue } from "@tightbound/expr-compiler";
import type { Interval } from "@tightbound/interval";
import type { StopReason } from "@tightbound/paving";
import { type Histogram, histogram, type Posterior, refine, samplePosterior } from "@tightbound/paving/stats";
import { valueOnScale } from "../arguments/time-values.ts";
import { InputError, located, quoted } from "../errors.ts";
import type { Session } from "../io/session.ts";
import { withTable } from "../io/table-input.ts";
import type { HistFlags } from "./flags.ts";
import { chosenColumns, readPointTable } from "./read-points.ts";

export interface Built {
  readonly histogram: Histogram;
  readonly hasSums: boolean;
  /** Rows that lacked a number. */
  readonly skipped?: number;
  readonly method?: string;
  readonly posterior?: Posterior;
  readonly stopped?: StopReason;
}

/** A leaf has d(d + 3)/2 sums, which would soon swamp the file. */
const MAX_SUMMED_COLUMNS = 20;

/** A range such as `x=[0,1]` or `x=5±1`: the column and the text of the interval. */
export function splitRange(operand: string): [string, string] | undefined {
  const [, column, text] = /^(.+?)=\s*(\[.*|.*(?:±|\+\/?-).*)$/s.exec(operand) ?? [];
  return column === undefined ? undefined : [column.trim(), text];
}

function encloseRange(column: string, text: string): Interval {
  try {
    return encloseValue(text);
  } catch (error) {
    throw located(`the range of ${column}`, error);
  }
}

function shaped(result: Histogram, flags: HistFlags, session: Session): Omit<Built, "hasSums"> {
  const { shape, method, minCount, minVolume, seed, maxCount, score, penalty } = flags;
  if (shape !== undefined) {
    try {
      return { histogram: result.splitTo(shape) };
    } catch (error) {
      throw located("--shape", error);
    }
  }
  const options = {
    minCount,
    minVolume,
    seed,
    timeout: flags.timeout && 1000 * flags.timeout,
    onProgress: ({ leaves }: { leaves: number }): void => session.messages.progress(`${leaves} bins`),
  };

  // Merging needs something finer to start from, and chains mix sooner from a good tree.
  if (method === "merge" || method === "posterior") {
    const fine = method === "merge" && { leaves: Math.max(Math.ceil(result.n / 4), 4 * (flags.leaves ?? 1)) };
    const leaves = fine ? Math.min(fine.leaves, 1_000_000) : undefined;
    refine(result, { ...options, leaves });
  }
  if (method === "posterior") {
    const posterior = samplePosterior(result, options);
    session.messages.pass(posterior);
    const stopped = posterior.status === "stopped" ? posterior.reason : undefined;
    return { histogram: posterior.best, method, posterior, stopped };
  }
  const outcome = refine(result, { ...options, method, leaves: flags.leaves, maxCount, score, penalty });
  session.messages.pass(outcome);
  const used = method ?? (flags.leaves || flags.maxCount ? "count" : "auto");
  if (outcome.status === "stopped") return { histogram: result, method: used, stopped: outcome.reason };
  if (flags.leaves && result.leafCount < flags.leaves && used !== "auto" && used !== "minimum-distance") {
    const cause = "the limits, or the rounding of the data, allow no more";
    session.messages.warn("leaves", `${result.leafCount} of ${flags.leaves} bins were made: ${cause}`);
  }
  return { histogram: result, method: used };
}

export async function build(
  path: string,
  ranges: readonly [string, string][],
  flags: HistFlags,
  session: Session,
): Promise<Built> {
  const box = new Map<string, Interval>();
  const expectedNames = flags.columns?.flatMap((list) => list.split(","));
  const {
    columns,
    names: taken,
    skipped,
  } = await withTable(path, { ...flags, expectedNames }, session, async (input) => {
    const { table } = input;
    const sides = ranges.map(([header, text]) => {
      const column = table.column(header);
      table.acceptTimes([column]);
      const [kind, unit] = [table.timeKind(column), table.dateUnit];
      return [
        column,
        encloseRange(header, kind && unit ? valueOnScale(header, text, { kind, unit }) : text),
      ] as const;
    });
    const points = await readPointTable(input, flags.columns && chosenColumns(input.table, flags.columns));
    for (const [index, range] of sides) {
      const [name, header] = [points.names.get(index), quoted(input.table.names[index])];
      if (name === undefined)
        throw new InputError(`${header} has a range but is not used; name it in --columns`);
      if (box.has(name)) throw new InputError(`${header} has two ranges`);
      box.set(name, range);
    }
    return points;
  });
  const names = [...taken.values()];
  const countsOnly = flags.countsOnly || names.length > MAX_SUMMED_COLUMNS;
  const units = flags.rawWidths ? Object.fromEntries(names.map((name) => [name, 1])) : {};
  const loaded = histogram(columns, {
    variables: names,
    box: Object.fromEntries(box),
    units,
    countsOnly,
    leaves: 1,
  });
  return { ...shaped(loaded, flags, session), hasSums: !countsOnly, skipped };
}
