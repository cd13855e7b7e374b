// The first line of a Matrix Market file, and what it implies.

import { describeValue } from "@tightbound/interval/internal";
import { MatrixMarketError } from "./error.ts";

export const FORMATS = ["coordinate", "array"] as const;
export const FIELDS = ["real", "integer", "complex", "pattern"] as const;
export const SYMMETRIES = ["general", "symmetric", "skew-symmetric", "hermitian"] as const;

/** What the first line of a Matrix Market file declares. */
export interface MatrixMarketHeader {
  /** "coordinate" lists entries with their places; "array" lists all elements, column by column. */
  format: (typeof FORMATS)[number];
  /** "pattern" gives places without values, which are read as 1. */
  field: (typeof FIELDS)[number];
  /** With any but "general", the file holds the lower triangle only. */
  symmetry: (typeof SYMMETRIES)[number];
}

/** Fields that the format does not define, but that programs such as SciPy write. */
const FIELD_SYNONYMS: ReadonlyMap<string, string> = /* @__PURE__ */ new Map([
  ["double", "real"],
  ["unsigned-integer", "integer"],
]);

const EXAMPLE = '"%%MatrixMarket matrix coordinate real general"';

/** Why the format does not allow this combination, if it does not. */
export function conflictIn({ format, field, symmetry }: MatrixMarketHeader): string | undefined {
  if (field !== "pattern") return undefined;
  if (format === "array") return "an array file cannot have the field pattern";
  return symmetry === "general" || symmetry === "symmetric" ? undefined : `a pattern cannot be ${symmetry}`;
}

/** The first row of a column that a file with this symmetry lists. */
export function firstListedRow(symmetry: MatrixMarketHeader["symmetry"], column: number): number {
  if (symmetry === "general") return 0;
  return symmetry === "skew-symmetric" ? column + 1 : column;
}

/** Reads the first line, in any letter case. */
export function parseHeader(text: string, line: number): MatrixMarketHeader {
  const words = text.trim().toLowerCase().split(/\s+/);
  if (!/^%%?matrixmarket$/.test(words[0]) || words.length !== 5) {
    throw new MatrixMarketError(
      line,
      `expected a header of five words such as ${EXAMPLE}, got ${describeValue(text.trim())}`,
    );
  }
  const choose = <W extends string>(name: string, word: string, choices: readonly W[]): W => {
    if (choices.includes(word as W)) return word as W;
    throw new MatrixMarketError(
      line,
      `the ${name} must be ${choices.join(" or ")}, got ${describeValue(word)}`,
    );
  };
  choose("object", words[1], ["matrix"]);
  const header = {
    format: choose("format", words[2], FORMATS),
    field: choose("field", FIELD_SYNONYMS.get(words[3]) ?? words[3], FIELDS),
    symmetry: choose("symmetry", words[4], SYMMETRIES),
  };
  const conflict = conflictIn(header);
  if (conflict !== undefined) throw new MatrixMarketError(line, conflict);
  return header;
}
