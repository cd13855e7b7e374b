// The table reader's messages name the command's options. On the page, each stands for a field.

import { type Field, READING_FIELDS } from "./forms.ts";

/** A field that a message names, with the value that it proposes, if any. */
export interface Setting {
  readonly field: Field;
  readonly value?: string;
}

export type MessagePart = string | { readonly code: string } | Setting;

const VALUE = ["\\d+", "none", "LINE", ...READING_FIELDS.flatMap(({ choices = {} }) => Object.keys(choices))]
  .filter((word) => /\w/.test(word))
  .join("|");
const OPTION = READING_FIELDS.map(({ option }) => option).join("|");
/** What is in quotes or backticks is the user's own text, in which nothing is an option. */
const PART = new RegExp(
  String.raw`"(?:[^"\\\n]|\\.)*"|\x60([^\x60\n]+)\x60|(${OPTION})((?: (?:${VALUE})\b(?:(?:,| or) (?:${VALUE})\b)*)?)`,
  "g",
);

/** `values` is like " dmy, mdy or ymd". */
function settings(option: string, values: string): MessagePart[] {
  const field = READING_FIELDS.find((candidate) => candidate.option === option) as Field;
  if (values === "") return [{ field, value: field.choices?.yes && "yes" }];
  return values
    .trim()
    .split(/(, | or )/)
    .map((word, at) => (at % 2 === 1 ? word : { field, value: word === "LINE" ? undefined : word }));
}

export function messageParts(message: string): MessagePart[] {
  const parts: MessagePart[] = [];
  let end = 0;
  for (const { 0: whole, 1: code, 2: option, 3: values, index } of message.matchAll(PART)) {
    if (code === undefined && option === undefined) continue;
    parts.push(message.slice(end, index), ...(code === undefined ? settings(option, values) : [{ code }]));
    end = index + whole.length;
  }
  return [...parts, message.slice(end)];
}

/** In the words of the form, as "Order of dates: day first". */
export function settingLabel({ field, value }: Setting): string {
  return value === undefined ? field.label : `${field.label}: ${field.choices?.[value] ?? value}`;
}
