import { FORMS, type ViewName } from "./forms.ts";

/** All that the user has entered in one view. It stays text, so that 0.1 is exactly one tenth. */
export interface Problem {
  readonly view: ViewName;
  /** By the names in the view's form. */
  readonly fields: Readonly<Record<string, string>>;
  /** By variable. A map, because `__proto__` is a fine name for one. */
  readonly values: ReadonlyMap<string, string>;
  /** By field: an opened or dropped file, which takes the place of that field's text. */
  readonly files?: Readonly<Record<string, File | undefined>>;
  /**
   * Whether the table came in a link of version 1. Blank fields then mean what they did there: dates count as years,
   * and columns are taken from the left.
   */
  readonly hasFirstDefaults?: boolean;
}

/** What a variable is worth until the user says otherwise. */
export const DEFAULT_VALUE = "1";

/** A problem with the fields that are not given at their defaults. */
export function problemOf(
  view: ViewName,
  fields: Readonly<Record<string, string>> = {},
  values: Readonly<Record<string, string>> = {},
): Problem {
  const complete = FORMS[view].fields.map(({ name, initial = "" }) => [name, fields[name] ?? initial]);
  return { view, fields: Object.fromEntries(complete), values: new Map(Object.entries(values)) };
}

/** Names the input of a variable, in links and in faults. */
export function valueField(variable: string): string {
  return `value.${variable}`;
}
