// A model as a formula file, as code or as JSON.

import { type ExportFormat, exportModel, type Model } from "@tightbound/approx";
import { type Command, Option } from "commander";
import { withTimesComment } from "../arguments/model-file.ts";
import { chooseFormat, type OutputFlags, targetsOf } from "../arguments/output-options.ts";
import { InputError } from "../errors.ts";
import type { Target } from "../io/output.ts";

export type ModelFormat = ExportFormat | "json" | "svg" | "csv";

export interface ExportFlags extends OutputFlags {
  readonly export?: ExportFormat | "js";
}

export interface ModelReport {
  /** Lines for people. They become comments, so the text as a whole is a formula or a program. */
  readonly summary: readonly string[];
  /** For JSON, beside `formula` and the model's own fields. */
  readonly fields: object;
}

const FORMAT_OF = {
  txt: "formula",
  json: "json",
  js: "javascript",
  mjs: "javascript",
  c: "c",
  svg: "svg",
  csv: "csv",
} as const;

export function addExportOption(command: Command): Command {
  const choices = ["formula", "paceval", "javascript", "js", "c"];
  return command.addOption(
    new Option("--export <form>", "write the model in this form").choices(choices).conflicts("json"),
  );
}

/** What `-o`, `--json` and `--export` ask for. */
export function chooseModelTargets(flags: ExportFlags): Target<ModelFormat>[] {
  const all = Object.keys(FORMAT_OF) as (keyof typeof FORMAT_OF)[];
  const exported = flags.export === "js" ? "javascript" : flags.export;
  return targetsOf(flags, (path, heedsFlags) => {
    const format = FORMAT_OF[chooseFormat(path, heedsFlags && flags.json, { all, json: "json" })];
    if (exported === undefined || !heedsFlags) return format;
    if (format === "formula" || format === exported) return exported;
    throw new InputError(`${path}: its extension and --export ${flags.export} ask for different forms`);
  });
}

export function modelText(
  model: Model,
  format: ExportFormat | "json",
  { summary, fields }: ModelReport,
): string {
  if (format === "json")
    return `${JSON.stringify({ formula: exportModel(model), ...fields, ...model.toJSON() })}\n`;
  const text = `${exportModel(model, { format, comments: summary }).trimEnd()}\n`;
  return format === "formula" ? withTimesComment(text, model.times) : text;
}
