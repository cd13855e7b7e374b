import type { Code } from "../operations/definition.ts";

export type Language = "javascript" | "c";

/** An operation's `code` in a language, with the text of each operand put in. */
export function fillTemplate(
  code: NonNullable<Code>,
  language: Language,
  operand: (position: number) => string,
): string {
  const isC = language === "c";
  const template = typeof code === "string" ? code : code[isC ? 1 : 0];
  const native = isC
    ? template.replaceAll("===", "==").replaceAll("@abs", "fabs").replaceAll("@", "")
    : template.replaceAll("@", "Math.");
  return native.replace(/\b[ABC]\b/g, (slot) => operand("ABC".indexOf(slot)));
}
