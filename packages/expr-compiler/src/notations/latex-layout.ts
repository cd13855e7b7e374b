// What a document puts around a formula, and what means nothing in it. It is blanked, so every place stays where it was.

const DELIMITERS = /^(\s*)(\$\$|\$|\\\(|\\\[)(.*)(\$\$|(?<!\$)\$|\\\)|\\\])([\s.,]{0,99})$/s;
const CLOSERS: Readonly<Record<string, string>> = { "\\(": "\\)", "\\[": "\\]" };

/** Elsewhere `%` may be a percentage that lacks its backslash. */
const COMMENT_LINE = /^[ \t]*%.*/gm;
const DISPLAY = String.raw`\s*\{(?:equation|align|aligned|gather|multline|split|displaymath|math)\*?\}`;
/** An end with more after it stays, so that two equations are not joined. */
const ENVIRONMENT = /* @__PURE__ */ (() =>
  new RegExp(String.raw`\\begin${DISPLAY}|\\end${DISPLAY}(?=(?:[\s}.,]|\\end${DISPLAY}){0,200}$)`, "g"))();
const MARK =
  /\\(?:label|tag\*?)\s*\{[^{}]{0,99}\}|\\math(?:open|close)\{\}|\\(?:nonumber|notag|boxed)(?![A-Za-z])/g;
const RELATION = String.raw`[=<>≤≥]|\\(?:[lgn]eq?|[lg]eqslant|[lg]t|in)(?![A-Za-z])`;
/** A row that goes on with a sign under the one above it, and compares nothing. */
const CONTINUATION = /* @__PURE__ */ (() =>
  new RegExp(
    String.raw`\\\\\s{0,99}&(?:\s|\\q?quad){0,99}(?=[-+](?:(?!${RELATION}|\\\\)[^&]){1,2000}(?:\\\\|$))`,
    "g",
  ))();
const ALIGNMENT = /* @__PURE__ */ (() => new RegExp(String.raw`&(?=\s{0,99}(?:${RELATION}))`, "g"))();
/** The end of the sentence, or of the last row. */
const PUNCTUATION = /(?:(?<!\\|\\right\s?)[.,;]|\\\\)(?=(?:[\s}~]|\\[,;! ]|\\\\){0,200}$)/g;
/** `\text{if $x > 0$}` */
const CONDITION_IN_TEXT = /(\\(?:text|mbox)\s*\{\s*(?:if|for|when)\s*\$)([^$]{1,500})(\$[\s.,;]{0,9}\})/g;

const blank = (text: string): string => " ".repeat(text.length);

export function withoutLayout(source: string): string {
  const text = source
    .replace(COMMENT_LINE, blank)
    .replace(DELIMITERS, (whole, before, opener, inner, closer, after) =>
      closer === (CLOSERS[opener] ?? opener) ? blank(before + opener) + inner + blank(closer + after) : whole,
    )
    .replace(CONDITION_IN_TEXT, (_, before, condition, after) => blank(before) + condition + blank(after));
  const continuation = /\{(?:d?cases|array|matrix)\}/.test(text) ? [] : [CONTINUATION];
  return [MARK, ENVIRONMENT, ...continuation, ALIGNMENT, PUNCTUATION].reduce(
    (rest, pattern) => rest.replace(pattern, blank),
    text,
  );
}
