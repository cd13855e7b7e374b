// `eval --tight`: the true range over a box.

import type { Formula } from "@tightbound/expr-compiler";
import { encloseRangeAsync, type Range } from "@tightbound/paving";
import type { Session } from "../io/session.ts";
import { describeShortfall, type OptimumFlags, withOptimumLimits } from "../minimize/limits.ts";

export interface TightResult extends Range {
  /** Why it stopped, if it did. */
  readonly message?: string;
}

export async function findTrueRange(
  formula: Formula,
  values: ReadonlyMap<string, string>,
  flags: OptimumFlags,
  session: Session,
): Promise<TightResult> {
  const domain = Object.fromEntries(formula.variables.map((name) => [name, values.get(name) as string]));
  const found = await withOptimumLimits(flags, session, (options) =>
    encloseRangeAsync(formula, domain, options),
  );
  session.messages.pass(found);
  return { ...found, message: found.reason && describeShortfall(found.reason) };
}
