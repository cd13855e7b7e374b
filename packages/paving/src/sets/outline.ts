import { InvalidArgumentError, LimitError, type Warning } from "@tightbound/interval";
import { NO_WARNINGS, requireInteger, unusedRanges } from "@tightbound/interval/internal";
import { listNames } from "../boxes/box.ts";

/** Combinations call each other, so their depth is that of the call stack. */
const MAX_DEPTH = 500;
/** A set that is used twice is bound twice, so sharing could otherwise double the work at every level. */
const MAX_PARTS = 1_000_000;

/** What is known of a contractor or separator before it meets a box. */
export interface Outline {
  /** The variables that it needs. Those of a user's function are not known. */
  readonly variables: readonly string[];
  /** Whether it has such a function, which may then look at any variable. */
  readonly hasCallback: boolean;
  /** About the arguments that it and its parts were made from. */
  readonly warnings: readonly Warning[];
  readonly depth: number;
  /** The sets in it, each counted as often as it is used. */
  readonly partCount: number;
}

/** The outline of a set that has no parts. */
export function simpleOutline(variables: readonly string[], warnings = NO_WARNINGS): Outline {
  return { variables: Object.freeze([...variables]), hasCallback: false, warnings, depth: 0, partCount: 1 };
}

/** The outline of a user's function. */
export function callbackOutline(): Outline {
  return { ...simpleOutline([]), hasCallback: true };
}

/** The same outline, with further warnings. */
export function warned(outline: Outline, ...warnings: (readonly Warning[])[]): Outline {
  return { ...outline, warnings: Object.freeze(outline.warnings.concat(...warnings)) };
}

/** A warning for each name that is given a range or a value, and that the set is known not to use. */
export function unusedBy({ variables, hasCallback }: Outline, names: readonly string[]): readonly Warning[] {
  return hasCallback ? NO_WARNINGS : unusedRanges(names, variables);
}

/** The outline of a combination. It needs the variables of its parts that it does not hide, and the `added` ones. */
export function outlineOf(
  parts: readonly Outline[],
  hidden: readonly string[] = [],
  added: readonly string[] = [],
): Outline {
  const depth = 1 + parts.reduce((deepest, part) => Math.max(deepest, part.depth), 0);
  if (depth > MAX_DEPTH)
    throw new LimitError(`sets may be nested at most ${MAX_DEPTH} deep; combine many in one list`);
  const partCount = parts.reduce((sum, part) => sum + part.partCount, 1);
  if (partCount > MAX_PARTS)
    throw new LimitError(`a set may have at most ${MAX_PARTS} parts when written out, got ${partCount}`);
  const needed = new Set(parts.flatMap(({ variables }) => variables));
  for (const name of hidden) needed.delete(name);
  return {
    variables: Object.freeze([...new Set([...added, ...needed])]),
    hasCallback: parts.some(({ hasCallback }) => hasCallback),
    warnings: Object.freeze([...new Set(parts.flatMap(({ warnings }) => warnings))]),
    depth,
    partCount,
  };
}

export function readList<Part, Plan>(parts: readonly Part[], read: (part: Part) => Plan): Plan[] {
  if (Array.isArray(parts)) return Array.from(parts, (part) => read(part));
  throw new InvalidArgumentError(`expected an array of sets, got ${typeof parts}`);
}

/** The factors of a Cartesian product have no variable in common. */
export function requireDisjoint(factors: readonly Outline[]): void {
  const seen = new Set<string>();
  const shared = factors
    .flatMap(({ variables }) => variables)
    .filter((name) => seen.has(name) || !seen.add(name));
  if (shared.length === 0) return;
  throw new InvalidArgumentError(
    `the factors of a product share ${listNames([...new Set(shared)])}; rename with inverseImage, or use intersection`,
  );
}

/** How many of the sets a point must be in, if it may miss `outliers` of them. */
export function neededOf(parts: readonly Outline[], outliers: number): number {
  return parts.length - requireInteger("outliers", outliers);
}
