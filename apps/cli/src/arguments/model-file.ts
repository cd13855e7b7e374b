// What `fit` and `approx` save: a model as JSON, or its formula under comments.

import { exportModel, modelFromJSON, type TimeScales } from "@tightbound/approx";
import { readTimeScales } from "@tightbound/approx/internal";
import { InvalidTextError } from "@tightbound/interval";

const TIMES_COMMENT = /^# times (\{.*\})\s*$/m;
/** How `columns` names a column of dates. */
const DATES_LABEL = /^(.*) \((?:decimal (years)|(days|seconds) since 1970-01-01)\)$/s;

interface SavedJson {
  readonly format?: unknown;
  readonly formula?: unknown;
  readonly times?: TimeScales;
  readonly columns?: unknown;
}

function parse<Json>(text: string): Json {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InvalidTextError(`it starts like JSON, but is none: ${(error as Error).message}`);
  }
}

/** A file without `times` still names the unit of its dates in the label of their column. */
function timesInLabels({ columns }: SavedJson): TimeScales {
  const scales = Object.entries(columns ?? {}).flatMap(([variable, label]) => {
    const [, column, years, unit = years] = DATES_LABEL.exec(String(label)) ?? [];
    return column === undefined ? [] : [[variable, { unit, column }]];
  });
  return Object.fromEntries(scales);
}

/** The formula of a saved model or of a command's result, and the scales of its variables that stand for times. */
export function readModelFile(text: string, isJson: boolean): { formula: string; times?: TimeScales } {
  if (!isJson) {
    const comment = TIMES_COMMENT.exec(text)?.[1];
    return { formula: text, times: comment === undefined ? undefined : readTimeScales(parse(comment)) };
  }
  const json = parse<SavedJson>(text);
  const isResult = json.format === undefined && typeof json.formula === "string";
  const formula = isResult ? (json.formula as string) : exportModel(modelFromJSON(json));
  return { formula, times: readTimeScales(json.times ?? timesInLabels(json)) };
}

/** A formula file with the scales as its last leading comment. */
export function withTimesComment(text: string, times: TimeScales | undefined): string {
  if (times === undefined) return text;
  const json = JSON.stringify(times).replace(/[\p{C}\p{Zl}\p{Zp}]/gu, " ");
  return text.replace(/^(#.*\n)*/, (comments) => `${comments}# times ${json}\n`);
}
