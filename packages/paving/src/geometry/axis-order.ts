// A formula lists its variables as they first occur, so ["y", "-x"] has the axes (y, x). Taken at its word it is
// a reflection where a rotation was meant, and every proof would be about the wrong map.

import { InvalidArgumentError } from "@tightbound/interval";
import type { BoxLike } from "../boxes/box.ts";
import { isRecord } from "../boxes/box.ts";

const NUMBERED = /^(\D+)(\d+)$/;

/** The order that the names themselves suggest: x, y, z, or one stem with rising numbers. */
function customaryOrder(names: readonly string[]): string[] | undefined {
  if (names.every((name) => /^[xyz]$/.test(name))) return [...names].sort();
  const stem = NUMBERED.exec(names[0])?.[1];
  if (stem === undefined || names.some((name) => NUMBERED.exec(name)?.[1] !== stem)) return undefined;
  return [...names].sort((a, b) => Number(a.slice(stem.length)) - Number(b.slice(stem.length)));
}

function areInOrder(names: readonly string[], variables: readonly string[]): boolean {
  return names.every((name, k) => name === variables[k]);
}

/** The order that the user most likely means. A point that names the variables in their own order settles it. */
export function likelyOrder(variables: readonly string[], point?: BoxLike): readonly string[] {
  const named = isRecord(point) ? Object.keys(point).filter((name) => variables.includes(name)) : undefined;
  if (named && areInOrder(named, variables)) return variables;
  return (variables.length > 0 ? customaryOrder(variables) : undefined) ?? named ?? variables;
}

/** Refuses variables whose order is in doubt. */
export function requireAxisOrder(what: string, variables: readonly string[], point?: BoxLike): void {
  const expected = likelyOrder(variables, point);
  if (areInOrder(expected, variables)) return;
  throw new InvalidArgumentError(
    `${what}: expected the axes in the order ${expected.join(", ")}, but its variables are ${variables.join(", ")}; ` +
      `compile it with { variables: ${JSON.stringify(expected)} }`,
  );
}
