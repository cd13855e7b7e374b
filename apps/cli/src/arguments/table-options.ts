import type { DecimalMark, TableOptions } from "@tightbound/table";
import { type Command, InvalidArgumentError, Option } from "commander";
import { InputError } from "../errors.ts";
import { readAssignments } from "./bindings.ts";

export type TableFlags = Pick<
  TableOptions,
  "delimiter" | "decimal" | "dates" | "dateOrder" | "keepRows" | "encoding" | "header" | "sheet"
>;

const DELIMITERS: ReadonlyMap<string, string> = new Map([
  ["comma", ","],
  ["semicolon", ";"],
  ["tab", "\t"],
  ["\\t", "\t"],
  ["space", " "],
]);

function delimiter(text: string): string {
  const character = DELIMITERS.get(text.toLowerCase()) ?? text;
  if (character.length === 1) return character;
  throw new InvalidArgumentError("Expected comma, semicolon, tab, space or one character.");
}

function decimalMark(text: string): DecimalMark {
  if (/^(point|dot|\.)$/i.test(text)) return ".";
  if (/^(comma|,)$/i.test(text)) return ",";
  throw new InvalidArgumentError("Expected point or comma.");
}

function headerLine(text: string): number | false {
  if (text === "none") return false;
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Expected a line number or none.");
}

/** The options of every command that reads a table. */
export function addTableOptions(command: Command): Command {
  return command
    .optionsGroup("Reading files (detected unless given):")
    .option("--delimiter <name>", "comma, semicolon, tab, space or one character", delimiter)
    .option("--decimal <mark>", "point or comma", decimalMark)
    .addOption(
      new Option("--dates <unit>", "the unit in which dates and times are read").choices([
        "years",
        "days",
        "seconds",
      ]),
    )
    .addOption(
      new Option("--date-order <order>", "of day, month and year in 01/02/03").choices(["dmy", "mdy", "ymd"]),
    )
    .option("--header <line>", "the line that holds the column names, or none", headerLine)
    .option("--keep-rows", "read comments and totals that look like data as rows")
    .option("--sheet <name>", "a workbook's sheet, by name or number")
    .option("--encoding <name>", "such as windows-1250 or shift_jis");
}

/** Refuses the options of a table where `--data` gives none. */
export function requireTableFor(flags: TableFlags & { readonly data?: string }): void {
  const tableFlag = (
    ["column", "delimiter", "decimal", "dates", "dateOrder", "keepRows", "header", "sheet"] as const
  ).find((name) => name in flags);
  if (tableFlag && flags.data === undefined)
    throw new InputError(
      `--${tableFlag.replace(/[A-Z]/, "-$&").toLowerCase()} needs a table: add --data FILE`,
    );
}

/** The headers that `--column` gives, by variable. */
export function readColumnChoices(choices: readonly string[] = []): Map<string, string> {
  return readAssignments(choices, 'VARIABLE=HEADER, as in --column "v=Speed [m/s]"');
}
