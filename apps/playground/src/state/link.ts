// A problem as the fragment of a URL, which browsers send to no server: `v=1&view=plot&formula=…&value.k=2`.
// Links outlive releases. A change to what one means takes a new version, and a reader for the old one.

import { FORMS, VIEW_NAMES, type ViewName } from "./forms.ts";
import { type Problem, problemOf, valueField } from "./problem.ts";

const VERSION = 2;
/** Chromium drops a URL past two million characters, and other browsers sooner. */
export const MAX_LINK_LENGTH = 60_000;

/** A link that cannot be opened. The message is for the user. */
export class LinkError extends Error {
  override name = "LinkError";
}

function shown(text: string): string {
  return `“${text.length > 40 ? `${text.slice(0, 40)}…` : text}”`;
}

/** The versions differ only in what a blank field means for a table, so the other views keep to the first. */
function versionOf({ fields, hasFirstDefaults }: Problem): number {
  return "table" in fields && !hasFirstDefaults ? VERSION : 1;
}

/** Undefined if no link can hold the problem. */
export function writeLink(problem: Problem): string | undefined {
  const { view, fields, values, files = {} } = problem;
  const parts = new URLSearchParams({ v: String(versionOf(problem)), view });
  for (const { name, initial = "" } of FORMS[view].fields) {
    if (fields[name].length > MAX_LINK_LENGTH) return undefined;
    if (fields[name] !== initial) parts.set(name, fields[name]);
  }
  for (const [variable, text] of values) parts.append(valueField(variable), text);
  const link = String(parts);
  return Object.values(files).some(Boolean) || link.length > MAX_LINK_LENGTH ? undefined : link;
}

function readParts(link: string): Map<string, string> {
  if (link.length > MAX_LINK_LENGTH) throw new LinkError(`it is longer than ${MAX_LINK_LENGTH} characters`);
  try {
    // URLSearchParams would pass over a broken escape, and open another formula than was sent.
    decodeURIComponent(link);
  } catch {
    throw new LinkError("it is damaged, perhaps cut short in copying");
  }
  const parts = new Map<string, string>();
  for (const [name, text] of new URLSearchParams(link)) {
    if (parts.has(name)) throw new LinkError(`it gives ${shown(name)} twice`);
    parts.set(name, text.replaceAll(/\r\n?/g, "\n"));
  }
  return parts;
}

/** Undefined for the empty link, which is the gallery. @throws {LinkError} */
export function readLink(link: string): Problem | undefined {
  if (link === "") return undefined;
  const { v: version = "", view = "", ...rest } = Object.fromEntries(readParts(link));
  if (!/^[1-9]\d{0,8}$/.test(version)) throw new LinkError("it has no version number");
  if (Number(version) > VERSION)
    throw new LinkError(`it was made by a newer Tightbound (format ${version}; this one reads ${VERSION})`);
  if (!VIEW_NAMES.includes(view as ViewName)) throw new LinkError(`there is no view ${shown(view)}`);
  const values = new Map<string, string>();
  const prefix = valueField("");
  for (const [name, text] of Object.entries(rest)) {
    const field = FORMS[view as ViewName].fields.find((candidate) => candidate.name === name);
    if (name.startsWith(prefix)) values.set(name.slice(prefix.length), text);
    else if (!field) throw new LinkError(`the view ${shown(view)} has no field ${shown(name)}`);
    else if (field.choices && !Object.hasOwn(field.choices, text))
      throw new LinkError(`${shown(text)} is no choice for ${shown(name)}`);
  }
  const problem = { ...problemOf(view as ViewName, rest), values };
  return version === "1" && rest.table ? { ...problem, hasFirstDefaults: true } : problem;
}
