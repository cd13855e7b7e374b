// A name before `[`: an indexed variable such as `x[0]`, or a call in Mathematica's manner such as `Sin[x]`.

import { builtInFunctions, type Overload } from "./functions.ts";
import { otherSpelling } from "./other-spellings.ts";

const INDICES = /(?:\[ *\d{1,15} *\]){1,8}ʹ{0,100}/y;

/** The indices that start at `from`, in their plain spelling, and where they end. */
export function indicesAt(text: string, from: number): [indices: string, end: number] | undefined {
  if (text[from] !== "[") return undefined;
  INDICES.lastIndex = from;
  const written = INDICES.exec(text)?.[0];
  return written === undefined ? undefined : [written.replace(/ |\b0+(?=\d)/g, ""), INDICES.lastIndex];
}

/** The functions that Mathematica has under the same name. Its `ArcCot`, `Root` and `Chi` are other functions. */
const SHARED =
  /^(?:(?:arc)?(?:sin|cos|tan)h?|coth?|arccoth|sec|csc|sqrt|exp|log(?:2|10)?|abs|sign|floor|ceiling|round|factorial|power|mod|min|max|if|and|or)$/;

/** These have to be spelled as in Mathematica, since `beta[1]` is a variable. */
const SPECIAL = /^(?:Erfc?|Gamma|Beta|Binomial|Bessel[JYIK]|Zeta|Sinc|Sech|Csch)$/;

/** What `name[…]` calls. With a capital it means what it does in Mathematica, where `Log[b, x]` has the base first. */
export function squareCallee(name: string): readonly Overload[] | undefined {
  const key = name.toLowerCase();
  if (!SHARED.test(key))
    return name === key
      ? undefined
      : (otherSpelling(`[${name}`) ?? (SPECIAL.test(name) ? builtInFunctions().get(key) : undefined));
  const find = (known: string): readonly Overload[] => builtInFunctions().get(known) ?? [];
  // `sign[0]` and `power[1]` are variables, and `log[a, b]` could have its base on either side.
  if (name === key)
    return /^(?:sign|sec|power|ceiling)$/.test(key)
      ? undefined
      : find(key).filter(({ arity }) => key !== "log" || arity === 1);
  if (key === "round" || key === "ceiling") return find(key === "round" ? "np.round" : "ceil");
  if (key !== "log" && key !== "arctan") return find(key);
  return [...find(key), ...(key === "log" ? [] : find("atan2"))].map((overload) => ({
    ...overload,
    lower: (graph, args) => overload.lower(graph, [...args].reverse()),
  }));
}
