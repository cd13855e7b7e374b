// The fields that say how a table is read, as options of the reader and of the command.

import type { DateOrder, DateUnit, DecimalMark, TableOptions } from "@tightbound/table";
import { READING_FIELDS } from "../state/forms.ts";
import type { Problem } from "../state/problem.ts";
import { FieldError } from "./inputs.ts";

const DELIMITERS: Readonly<Record<string, string>> = {
  comma: ",",
  semicolon: ";",
  tab: "\t",
  space: " ",
  "|": "|",
};
const DECIMAL_MARKS: Readonly<Record<string, DecimalMark>> = { point: ".", comma: "," };

function headerLine(text: string | undefined): number | false | undefined {
  if (text === undefined) return undefined;
  if (text === "none") return false;
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new FieldError("header", "expected a line number, or none");
}

export function readingOptions(fields: Problem["fields"]): TableOptions {
  const given = (name: string): string | undefined => fields[name]?.trim() || undefined;
  return {
    delimiter: DELIMITERS[fields.delimiter],
    decimal: DECIMAL_MARKS[fields.decimal],
    dates: given("dates") as DateUnit | undefined,
    dateOrder: given("date-order") as DateOrder | undefined,
    header: headerLine(given("header")),
    keepRows: given("keep-rows") !== undefined,
    sheet: given("sheet"),
    encoding: given("encoding"),
  };
}

/** The words of a command line that reads the table in the same way. */
export function readingWords(fields: Problem["fields"]): string[] {
  return READING_FIELDS.flatMap(({ name }) => {
    const value = fields[name]?.trim();
    if (!value) return [];
    return name === "keep-rows" ? [`--${name}`] : [`--${name}`, value];
  });
}
