// Input that is accepted, as it always was, but of which a part has no effect.

import { abridge } from "../errors.ts";
import { closestName } from "./closest-name.ts";

/** Something about the input that the caller should know. Match on `code`: messages may be reworded. */
export interface Warning {
  readonly code: string;
  readonly message: string;
}

export const NO_WARNINGS: readonly Warning[] = /* @__PURE__ */ Object.freeze([]);

type KeyOfAny<T> = T extends unknown ? keyof T : never;

/** Every key of an options type, or of any member of a union of them. The compiler refuses one too few or too many. */
export type OptionTable<T> = { readonly [K in KeyOfAny<T>]-?: true };

/** The search for a near name takes time in proportion to the candidates, so only the first few strays get one. */
const MOST_SUGGESTIONS = 20;

/** A slip of the keys, or else a shortened or lengthened name, as `tol` is for `tolerance`. */
function nearestOption(name: string, known: readonly string[]): string | undefined {
  // The shorter name must begin a word of the longer: `steps` may mean `maxSteps`, but `eps` does not.
  const words = (text: string): string =>
    ` ${text.replaceAll(/[A-Z]|[_-]/g, " $&")}`.replaceAll(/[ _-]+/g, " ").toLowerCase();
  const overlaps = (a: string, b: string): boolean => b.length > 2 && words(a).includes(words(b));
  return closestName(name, known) ?? known.find((key) => overlaps(key, name) || overlaps(name, key));
}

/** An `UNKNOWN_OPTION` warning for each own key of `options` that has a value and is not in the table. */
export function unknownOptions(options: unknown, table: Readonly<Record<string, true>>): readonly Warning[] {
  if (typeof options !== "object" || options === null || Array.isArray(options)) return NO_WARNINGS;
  const strays = Object.keys(options).filter(
    (name) => !Object.hasOwn(table, name) && (options as Record<string, unknown>)[name] !== undefined,
  );
  if (strays.length === 0) return NO_WARNINGS;
  const known = Object.keys(table);
  return strays.map((name, at) => {
    const near = at < MOST_SUGGESTIONS ? nearestOption(name, known) : undefined;
    const hint = near === undefined ? `The options are ${known.join(", ")}.` : `Did you mean \`${near}\`?`;
    return {
      code: "UNKNOWN_OPTION",
      message: `\`${abridge(name)}\` is not an option, and was ignored. ${hint}`,
    };
  });
}

/** The options that are in the table: what one of our functions passes on to another, which then has no cause to warn. */
export function knownOptions<T extends object, K extends string>(
  options: T,
  table: Readonly<Record<K, true>>,
): Pick<T, K & keyof T> {
  const keys = Object.keys(table).filter((key) => key in options) as (K & keyof T)[];
  return Object.fromEntries(keys.map((key) => [key, options[key]])) as Pick<T, K & keyof T>;
}

/** An `UNUSED_RANGE` warning for each name that was given a range and does not occur in the problem. */
export function unusedRanges(given: Iterable<string>, occurring: Iterable<string>): readonly Warning[] {
  const [names, used] = [new Set(given), new Set(occurring)];
  const strays = [...names].filter((name) => !used.has(name));
  if (strays.length === 0) return NO_WARNINGS;
  const withoutRange = [...used].filter((name) => !names.has(name));
  return strays.map((name, at) => {
    const near =
      at < MOST_SUGGESTIONS ? (closestName(name, withoutRange) ?? closestName(name, used)) : undefined;
    const hint = near === undefined ? "" : ` Did you mean \`${near}\`?`;
    return {
      code: "UNUSED_RANGE",
      message: `\`${abridge(name)}\` has a range, but does not occur in any formula.${hint}`,
    };
  });
}

/** Gives a value of one of our classes the warnings of the call that made it. Copies and JSON leave them out. */
export function withWarnings<T extends object>(
  value: T,
  warnings: readonly Warning[],
): T & { readonly warnings: readonly Warning[] } {
  Object.defineProperty(value, "warnings", { value: warnings, configurable: true });
  return value as T & { readonly warnings: readonly Warning[] };
}

/** The earlier warnings and those that are new, for an object that many calls fill. */
export function addWarnings(earlier: readonly Warning[], more: readonly Warning[]): readonly Warning[] {
  if (more.length === 0) return earlier;
  const fresh = more.filter(({ message }) => !earlier.some((warning) => warning.message === message));
  return fresh.length === 0 ? earlier : Object.freeze([...earlier, ...fresh]);
}
