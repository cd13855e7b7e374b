// Numbers that lost their form on the way here, or come from another notation, and so read as arithmetic.

import type { Finding } from "./warnings.ts";

const DECIMAL = String.raw`\d{1,99}(?:\.\d{1,99})?`;
const SPACE = String.raw`[^\S\r\n]?`;

interface Form {
  readonly code: string;
  readonly pattern: RegExp;
  /** Whether it is looked for only as the whole of a value. */
  readonly isValue?: boolean;
  readonly looksLike: string;
  readonly suggest: (...groups: string[]) => string;
  /** The variable that the text holds as it is read. */
  readonly variable?: (...groups: string[]) => string;
}

function listForms(): Form[] {
  const sticky = (source: string): RegExp => new RegExp(source.replaceAll(" ", SPACE), "uy");
  const raw = String.raw;
  const scaled = (digits: string, exponent: string): string => `${digits}e${exponent.replace(/[−–]/, "-")}`;
  const end = raw`(?![\p{L}\p{N}.^])`;
  return [
    {
      code: "LOST_EXPONENT",
      pattern: sticky(raw`(${DECIMAL}) [×·⋅] 10([-−–]\d{1,3}|(?<=\.\d+\D+10)[1-9]\d|[2-9])${end}`),
      looksLike: "a power of ten whose exponent is no longer raised",
      suggest: scaled,
    },
    {
      code: "LOST_EXPONENT",
      pattern: sticky(raw`(\d\.\d{1,99})([xX])10\^?([-−–]\d{1,3}|(?<=\^)\d{1,3})${end}`),
      looksLike: "a power of ten",
      suggest: (digits, _, exponent) => scaled(digits, exponent),
      variable: (_, letter) => `${letter}10`,
    },
    {
      code: "LOST_EXPONENT",
      pattern: sticky(raw`(1|\d{1,99}\.\d{0,99}(?=D|d[-+]\d\d|d0)|\d\.0?)([dD])([-+]?\d{1,3})${end}`),
      looksLike: "a number as Fortran writes it",
      suggest: (digits, _, exponent) => scaled(digits, exponent),
      variable: (_, letter, exponent) => (/^\d/.test(exponent) ? letter + exponent : letter),
    },
    {
      code: "SCALED_RADIUS",
      pattern: sticky(
        raw`(?<![\^*×·⋅] |\^\(?[-−]?)(?!0[^.])(${DECIMAL} (?:±|\+/?[-−]) ${DECIMAL})( [×·⋅*] 10(?:\^[-−]?\d{1,3}|⁻?[⁰¹²³⁴-⁹]{1,3})|°)${end}`,
      ),
      looksLike: "two numbers with one scale, which here is the radius's alone",
      suggest: (range, scale) => `(${range})${scale}`,
    },
    {
      code: "RANGE_AS_ARITHMETIC",
      pattern: sticky(raw`(${DECIMAL}) – (${DECIMAL})$`),
      isValue: true,
      looksLike: "a range",
      suggest: (lo, hi) => `[${lo}, ${hi}]`,
    },
    {
      code: "RANGE_AS_ARITHMETIC",
      pattern: sticky(raw`(${DECIMAL}) \+(${DECIMAL})(?: / |\s)[-−–](${DECIMAL})$`),
      isValue: true,
      looksLike: "a size with its tolerances",
      suggest: (size, above, below) => `${size} + [-${below}, ${above}]`,
    },
  ];
}

let forms: readonly Form[] | undefined;

/** What can follow the first digits of any form. It spares nearly all numbers the patterns. */
const NEXT = /[^\S\r\n]?(?:[×·⋅±–]|\+\/)|[xXdD][-+\d]/y;

/** For the number from `start` to `end`. */
export function pastedNumber(
  text: string,
  start: number,
  end: number,
  isValue: boolean,
): Finding | undefined {
  if ("*/^),".includes(text[end] ?? ")")) return undefined;
  NEXT.lastIndex = end;
  if (!isValue && !NEXT.test(text)) return undefined;
  forms ??= listForms();
  for (const form of forms) {
    if (form.isValue && !(isValue && start === 0)) continue;
    form.pattern.lastIndex = start;
    const [written, ...groups] = form.pattern.exec(text) ?? [];
    if (written === undefined) continue;
    return {
      code: form.code,
      problem: `\`${written}\` is read as arithmetic, but looks like ${form.looksLike}. Brackets around its first number keep this reading`,
      start,
      end: start + written.length,
      suggestion: form.suggest(...groups),
      ...(form.variable && { variable: form.variable(...groups) }),
    };
  }
  return undefined;
}
