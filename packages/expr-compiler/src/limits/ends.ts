// Constants as coefficients: the exact ends of a range, which its enclosure has rounded outward.

import { programOfRange } from "../constraints/ends.ts";
import { isPair } from "../formula/values.ts";
import { boundsOfSet } from "../syntax/membership.ts";
import type { Tape } from "../tape/tape.ts";
import { writeTape } from "../tape/write.ts";
import type { Coefficient } from "./coefficient.ts";
import { constantIn, Expander } from "./expander.ts";
import { stepsOf } from "./steps.ts";

/** The value of a tape without variables, if it is proved to have one. */
export function exactValue(tape: Tape): Coefficient | undefined {
  const program = stepsOf(tape, true);
  const value = new Expander().run(program, [])[program.outputs[0]];
  return value.isDefined ? constantIn(value) : undefined;
}

/** The lower end (0) or the upper end (1) of a valid range, if text gives it. */
export function exactEnd(range: unknown, end: number): Coefficient | undefined {
  if (isPair(range)) return exactEnd(range[end], end);
  const program = typeof range === "string" ? programOfRange(range) : undefined;
  if (program === undefined) return undefined;
  const { graph, roots } = program;
  const node = (boundsOfSet(graph, roots[0]) ?? [roots[0], roots[0]])[end];
  return node === undefined ? undefined : exactValue(writeTape(graph, [node]));
}
