// The language as data, for editors and for tests that must cover every function.

import { Op } from "../operations/opcodes.ts";
import { type BuiltIn, builtInOf } from "./built-in.ts";
import { listFunctions } from "./functions.ts";
import { operators } from "./operators.ts";

export interface CatalogueEntry {
  readonly form: "function" | "infix" | "prefix" | "postfix";
  /** Its spellings, with the usual one first. */
  readonly names: readonly string[];
  readonly parameters: readonly string[];
  /** More arguments may follow. */
  readonly isVariadic: boolean;
  /** A few words for an editor. */
  readonly meaning: string;
  /** A formula in the parameters that is true just where there is a value. Absent if that is everywhere. */
  readonly domain?: string;
  /** One that is true wherever in the domain it jumps. Absent if it never does. */
  readonly jumps?: string;
  /** The parameters that the domain confines to integers. */
  readonly integers: readonly string[];
  /** The parameters in which it gives no derivative. */
  readonly withoutDerivative: readonly string[];
  /** Its values are 0 and 1. */
  readonly isBoolean: boolean;
  /** Its value is an unknown, and not one number. */
  readonly isUncertain: boolean;
  /** Its right side is an interval such as `[0, 1]`, or a number for the set of that number. */
  readonly takesSet: boolean;
  /** Arguments in the domain and clear of jumps and kinks. */
  readonly samples: readonly (readonly number[])[];
}

function entryOf(
  form: CatalogueEntry["form"],
  names: string[],
  builtIn: BuiltIn,
  takesSet = false,
): CatalogueEntry {
  const {
    parameters,
    meaning,
    domain,
    jumps,
    samples,
    integers = [],
    withoutDerivative = [],
    isBoolean = false,
    isUncertain = false,
  } = builtIn;
  const isVariadic = form === "function" && builtIn.isVariadic === true;
  return {
    form,
    names,
    parameters,
    isVariadic,
    meaning,
    domain,
    jumps,
    integers,
    withoutDerivative,
    isBoolean,
    isUncertain,
    takesSet,
    samples,
  };
}

/** Every function that users can call, with one entry for each number of arguments. */
export function functionCatalogue(): CatalogueEntry[] {
  return listFunctions()
    .filter(({ names }) => !names.startsWith("_"))
    .map((builtIn) => entryOf("function", builtIn.names.split(" "), builtIn));
}

/** Every function and operator. */
export function catalogue(): CatalogueEntry[] {
  return [
    ...functionCatalogue(),
    ...operators().all.map(({ spelling, builtIn, isPrefix, takesSet }) =>
      entryOf(isPrefix ? "prefix" : "infix", [spelling], builtIn, takesSet),
    ),
    entryOf("postfix", ["!"], builtInOf(Op.Factorial)),
  ];
}

/** The text of a use, which may stand wherever a name may. */
export function writeCall({ form, names }: CatalogueEntry, args: readonly string[], name = names[0]): string {
  if (form === "function") return `${name}(${args.join(", ")})`;
  if (form === "infix") return `((${args[0]}) ${name} (${args[1]}))`;
  return form === "prefix" ? `(${name}(${args[0]}))` : `((${args[0]})${name})`;
}
