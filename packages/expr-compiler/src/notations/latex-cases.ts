// The `cases` environment: a value for each condition.

import { flatten, type Pieces } from "./translation.ts";

export interface Case {
  readonly value: Pieces;
  /** Its factors and operators. Undefined for "otherwise". */
  readonly condition?: readonly Pieces[];
}

/** What follows `\begin` and `\end`. */
export const CASES = /\s*\{d?cases\}/y;
/** What follows `\left\{`, where an array stands for cases. */
export const BRACED_ARRAY = /\s*\\begin\s*\{(?:array\}\s*\{[lcr ]{1,9}|matrix)\}/y;
export const END_OF_ARRAY = /\s*\{(?:array|matrix)\}\s*\\right\s*\./y;

const SPACES = String.raw`(?:[\s~]|\\[,;: ]|\\q?quad){0,99}`;

function words(choices: string): RegExp {
  const text = String.raw`\\(?:text|textrm|mathrm|mbox)\s*\{\s*(?:${choices})(?:[\s.,;~]|\\ ){0,9}\}`;
  return new RegExp(String.raw`${SPACES}(?:${text}|\{${text}\}|(?:${choices})(?![A-Za-z]))${SPACES}`, "y");
}

export const IF = /* @__PURE__ */ words("if|for|when");
export const OTHERWISE = /* @__PURE__ */ words("[oO]therwise|else|elsewhere");
/** Punctuation at the end of a cell. */
export const CELL_END = /* @__PURE__ */ (() =>
  new RegExp(String.raw`${SPACES}[,.;](?=${SPACES}(?:&|\\\\|\\end))`, "y"))();
/** What follows `\\`. The length is extra space between the rows. */
export const ROW_GAP = /(?:\[\s*-?[\d.]+\s*(?:pt|ex|em|mm|cm)\s*\])?/y;
export const END = /\s*\\end(?![A-Za-z])/y;

/** The signs of a − b for which a comparison of a with b holds. */
const SIGNS: ReadonlyMap<string, readonly number[]> = /* @__PURE__ */ new Map([
  ["<", [-1]],
  ["<=", [-1, 0]],
  ["=", [0]],
  ["!=", [-1, 1]],
  [">=", [0, 1]],
  [">", [1]],
]);

/** All signs of this many differences are tried. */
const MOST_DIFFERENCES = 7;
const MOST_PIECES = 200;

const LOGIC = /^(?:and|or|in|∉)$/;

const operatorOf = (part: Pieces): string => ("text" in part ? part.text : "");

export function isCondition(parts: readonly Pieces[]): boolean {
  const texts = [...parts, ...flatten(parts, MOST_PIECES)].map(operatorOf);
  return texts.some((text) => SIGNS.has(text) || LOGIC.test(text));
}

type Comparison = readonly [difference: string, signs: readonly number[]];

/** The comparisons of a chain such as `0 <= x < 1`. Undefined for any other condition. */
function comparisonsOf(condition: readonly Pieces[]): Comparison[] | undefined {
  const pieces = flatten(condition, MOST_PIECES);
  if (
    pieces.length === MOST_PIECES ||
    pieces.some(({ text }) => LOGIC.test(text) || text === "±" || text === "[")
  )
    return undefined;
  const sides = [""];
  const relations: (readonly number[])[] = [];
  for (const part of condition) {
    const signs = SIGNS.get(operatorOf(part));
    if (signs === undefined) sides[sides.length - 1] += ` ${flatten(part).map(operatorOf).join(" ")}`;
    else {
      relations.push(signs);
      sides.push("");
    }
  }
  if (relations.length === 0) return undefined;
  return relations.map((signs, k) => {
    const [a, b] = [sides[k], sides[k + 1]];
    return a < b ? [`${a}\n${b}`, signs] : [`${b}\n${a}`, signs.map((sign) => -sign)];
  });
}

/** True only if some condition always holds: one does for every choice of signs for the differences that they test. */
function isExhaustive(cases: readonly Case[]): boolean {
  if (cases.length > 2 * MOST_DIFFERENCES + 1) return false;
  const chains = cases.map(({ condition = [] }) => comparisonsOf(condition));
  if (!chains.every((chain) => chain !== undefined)) return false;
  const differences = [...new Set(chains.flat().map(([difference]) => difference))];
  if (differences.length > MOST_DIFFERENCES) return false;
  for (let choice = 0; choice < 3 ** differences.length; choice++) {
    const holds = ([difference, signs]: Comparison): boolean =>
      signs.includes((Math.floor(choice / 3 ** differences.indexOf(difference)) % 3) - 1);
    if (!chains.some((chain) => chain.every(holds))) return false;
  }
  return true;
}

/**
 * The first case that holds, in the plain notation. Where none holds there is no value. A last condition that follows
 * from the failure of the others is not tested, since intervals could not then prove that there always is a value.
 */
export function chosenCase(cases: readonly Case[]): (string | Pieces)[] {
  const last = cases[cases.length - 1];
  const isTotal = last.condition === undefined || isExhaustive(cases);
  const tested = isTotal ? cases.slice(0, -1) : cases;
  return [
    "(",
    ...tested.flatMap(({ value, condition = [] }) => ["(", condition, ") ? (", value, ") :"]),
    ...(isTotal ? ["(", last.value, ") )"] : ["0 / 0 )"]),
  ];
}
