import { programOfRange } from "../constraints/ends.ts";
import { isPair } from "../formula/values.ts";
import { type Exact, fractionOf } from "../precise/rational.ts";
import { boundsOfSet } from "../syntax/membership.ts";
import { Expansion } from "./expansion.ts";
import { constantOf } from "./polynomial.ts";

/** The lower (0) or upper (1) end of a valid range, if it is a number or text and that end is a fraction. */
export function exactEnd(range: unknown, end: number): Exact {
  if (isPair(range)) return exactEnd(range[end], end);
  if (typeof range === "number") return fractionOf(range);
  const program = typeof range === "string" ? programOfRange(range) : undefined;
  if (program === undefined) return undefined;
  const { graph, roots } = program;
  const node = (boundsOfSet(graph, roots[0]) ?? [roots[0], roots[0]])[end];
  const value = node === undefined ? undefined : new Expansion(graph).expand([node]);
  return value && constantOf(value[0]);
}
