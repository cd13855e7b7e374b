// The ways in which people write one number, reduced to the text that `parseInterval` reads.

import type { DecimalMark } from "../types.ts";

export const PLAIN_DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;

/** Longer cells are text. This also bounds the work of the patterns below. */
const MAX_NUMBER_LENGTH = 10_000;

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺";

/** In the prices 30.- and 30,- € the dash is no minus sign. */
const DASH_FOR_CENTS = /(?<=\d[.,])[-—]-?(?=$| ?\p{Sc}| (?!im)\p{L}{2})/u;

/** Typography and a spreadsheet's wrappers removed; separators are left as they are. */
export function tidy(cell: string): string {
  return cell
    .replace(/[\u200b-\u200f\u202a-\u202e\u2060]/g, "")
    .replace(/[\uff01-\uff5e]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0))
    .replace(/[−–‐‑‒]/g, "-")
    .replace(/\s+/g, " ")
    .replace(/ #.*$/, "")
    .trim()
    .replace(/^="(.*)"$|^'(.*?)'?$/, "$1$2")
    .replace(/^([+-]) /, "$1")
    .replace(DASH_FOR_CENTS, "00")
    .replace(/^(\d[\d.,]*)-$/, "-$1")
    .replace(/(?<=[\d.,])[dD](?=[+-]?\d+$)/, "e")
    .replace(/ ?[×x*·] ?10(?:\^([+-]?\d+)|([⁻⁺]?[⁰¹²³⁴-⁹]+))$/, (_, plain?: string, raised = "") => {
      return `e${plain ?? [...raised].map((sign) => "0123456789-+"[SUPERSCRIPTS.indexOf(sign)]).join("")}`;
    });
}

/** Groups of three, or in India of two before the last three, with one separator throughout. */
const GROUPED = /^[1-9]\d{0,2}([ '’_.,])(?:(?:\d{3}\1)*|(?:\d{2}\1)+)\d{3}$/;

function readDecimal(text: string, mark: DecimalMark): string | undefined {
  const [, sign, mantissa, exponent = ""] = /^([+-]?)([\d '’_.,]+)([eE][+-]?\d+)?$/.exec(text) ?? [];
  if (mantissa === undefined || mantissa.endsWith(",")) return undefined;
  const [whole, fraction, ...more] = mantissa.split(mark);
  const isGrouped = exponent === "" && GROUPED.test(whole);
  if (more.length > 0 || !(isGrouped || /^\d*$/.test(whole))) return undefined;
  const decimals = fraction === undefined ? "" : `.${fraction.replace(/(?<=^(?:\d{3} )*\d{3}) (?=\d)/g, "")}`;
  const plain = sign + whole.replace(/\D/g, "") + decimals + exponent;
  return PLAIN_DECIMAL.test(plain) ? plain : undefined;
}

function readScalar(text: string, mark: DecimalMark): string | undefined {
  const clean = tidy(text);
  const isExotic = /^[+-]?(\d+\/\d+|0x[\da-f.]+(p[+-]?\d+)?|[\d.]+\?(\d*|\?)[ud]?(e[+-]?\d+)?)$/i.test(clean);
  return isExotic ? clean : readDecimal(clean, mark);
}

function readBounds(inside: string, mark: DecimalMark): string | undefined {
  if (/^ ?entire ?$/i.test(inside)) return "[entire]";
  const separator = [";", ", ", ","].find((candidate) => inside.includes(candidate));
  const parts = separator ? inside.split(separator) : [inside];
  if (parts.length > 2) return undefined;
  const bounds = parts.map((part) =>
    /^ ?[+-]?(inf|infinity|∞) ?$/i.test(part) ? part.trim() : readScalar(part, mark),
  );
  return bounds.includes(undefined) ? undefined : `[${bounds.join(",")}]`;
}

/** A real number or an interval in standard spelling, if the cell is one when `mark` starts the decimals. */
export function readReal(cell: string, mark: DecimalMark): string | undefined {
  if (cell.length > MAX_NUMBER_LENGTH) return undefined;
  const text = tidy(cell);
  if (text.startsWith("[") && text.endsWith("]")) return readBounds(text.slice(1, -1), mark);
  const parts = text.split(/±|\+\/?-/).map((part) => readScalar(part, mark));
  return parts.length > 2 || parts.includes(undefined) ? undefined : parts.join("±");
}

/** The index of the sign between a real and an imaginary part, or 0 if there is no real part. */
function imaginaryStart(text: string): number {
  let depth = 0;
  for (let at = text.length - 1; at > 0; at--) {
    if ("])".includes(text[at])) depth++;
    else if ("[(".includes(text[at])) depth--;
    else if (depth === 0 && "+-".includes(text[at]) && !/[edp]/i.test(text[at - 1])) return at;
  }
  return 0;
}

/** A complex cell cut into its two parts as written: `1+2i`, `(1-2j)`, `2i`, `(1,2)`, `[1,2]-[3,4]i`. */
export function splitComplex(cell: string): { re: string; im: string; isNegated: boolean } | undefined {
  if (cell.length > MAX_NUMBER_LENGTH) return undefined;
  const unwrap = (part: string): string => part.trim().replace(/^\(([^()]*)\)$/, "$1");
  const whole = tidy(cell);
  const text = unwrap(whole);
  const unit = / ?\*? ?(?:im?|j)$/i.exec(text);
  if (!unit) {
    const pair = text === whole ? null : /^(\[[^\]]*\]|[^,;]+)[,;] ?(\[[^\]]*\]|[^,;]+)$/.exec(text);
    return pair ? { re: pair[1], im: pair[2], isNegated: false } : undefined;
  }
  const body = text.slice(0, unit.index);
  const start = imaginaryStart(body);
  return {
    re: unwrap(body.slice(0, start)) || "0",
    im: unwrap(body.slice(start).replace(/^[+-]/, "")) || "1",
    isNegated: body[start] === "-",
  };
}
