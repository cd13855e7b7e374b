// The special functions as SciPy, SymPy, mpmath, MATLAB, Mathematica and spreadsheets spell them.
// A spelling with two meanings is refused.

import { InvalidArgumentError } from "@tightbound/interval";
import { exactConstant, namedConstant } from "../graph/constants.ts";
import type { Graph } from "../graph/graph.ts";
import { apply } from "../graph/simplify.ts";
import { Op } from "../operations/opcodes.ts";
import { builtInFunctions, type Overload } from "./functions.ts";

/** A call of one of our functions, as a list of its name and its arguments; or an argument, a number or π. */
type Recipe = readonly Recipe[] | string | number;

/** The operators that a recipe may call. */
const OPERATORS: Readonly<Record<string, number>> = /* @__PURE__ */ (() => ({
  "-": Op.Sub,
  "*": Op.Mul,
  "/": Op.Div,
}))();

function build(graph: Graph, recipe: Recipe, args: readonly number[]): number {
  if (typeof recipe === "number") return exactConstant(graph, recipe);
  if (typeof recipe === "string")
    return recipe === "pi" ? namedConstant(graph, recipe) : args["abcd".indexOf(recipe)];
  const [name, ...parts] = recipe as [string, ...Recipe[]];
  const operands = parts.map((part) => build(graph, part, args));
  if (name in OPERATORS) return apply(graph, OPERATORS[name], operands[0], operands[1]);
  return (ours(name).find(({ arity }) => arity === operands.length) as Overload).lower(graph, operands);
}

const ours = (name: string): readonly Overload[] => builtInFunctions().get(name) ?? [];

/** A function of this many arguments, which are a, b, c and d in the recipe. */
export function taking(arity: number, recipe: Recipe): Overload[] {
  return [{ arity, isVariadic: false, lower: (graph, args) => build(graph, recipe, args) }];
}

function refused(why: string): Overload[] {
  const lower = (): never => {
    throw new InvalidArgumentError(why);
  };
  return [{ arity: 0, isVariadic: true, lower }];
}

/** Of x, `loc` and `scale`, which are 0 and 1 by default. */
function normal(recipe: (mean: Recipe, deviation: Recipe) => Recipe): Overload[] {
  return [...taking(1, recipe(0, 1)), ...taking(2, recipe("b", 1)), ...taking(3, recipe("b", "c"))].map(
    (overload) => ({
      ...overload,
      keywords: ["", "loc", "scale"],
    }),
  );
}

/** The argument that a spreadsheet cuts to a whole number. */
export const whole = (x: Recipe): Recipe => ["trunc", x];

const negated = (x: Recipe): Recipe => ["-", 0, x];

/**
 * By name, with the prefix of the one library for which it holds, if there is one. The case matters.
 * A short name such as `k1` needs a prefix, since `k1(1 - x)` is more likely a product that lacks its sign.
 */
function listSpellings(): Record<string, readonly Overload[]> {
  const spellings: Record<string, readonly Overload[]> = {
    psi: [...ours("digamma"), ...ours("polygamma")],
    loggamma: taking(1, ["/", ["lgamma", "a"], ["ispos", "a"]]),
    comb: taking(2, ["if", ["isneg", ["min", "b", ["-", "a", "b"]]], 0, ["binomial", "a", "b"]]),
    erfcinv: taking(1, ["/", negated(["norminv", ["/", "a", 2]]), ["sqrt", 2]]),
    expint: taking(1, ["/", negated(["expi", negated("a")]), ["ispos", "a"]]),
    logit: taking(1, ["log", ["/", "a", ["-", 1, "a"]]]),
    gammainc: refused(
      "the argument order of `gammainc` is ambiguous: SciPy's gammainc(a, x) and MATLAB's gammainc(x, a) are both `gammap(a, x)`",
    ),
    betainc: refused(
      "the argument order of `betainc` is ambiguous: SciPy's betainc(a, b, x) and MATLAB's betainc(x, a, b) are both `ibeta(a, b, x)`",
    ),
    EllipticK: refused(
      "this takes the modulus k in Maple, and m = k² in Mathematica: write `ellipk(m)` or `ellipe(m)`",
    ),
    "special.sinc": taking(1, ["sinc", ["*", "pi", "a"]]),
    "sp.sinc": refused(
      "SciPy's `sinc(x)` is our `sinc(pi*x)`, and SymPy's is our `sinc(x)`: write one of those",
    ),
    "norm.cdf": normal((mean, deviation) => ["normcdf", "a", mean, deviation]),
    "norm.pdf": normal((mean, deviation) => ["normpdf", "a", mean, deviation]),
    "norm.ppf": normal((mean, deviation) => ["norminv", "a", mean, deviation]),
    "norm.sf": normal((mean, deviation) => ["normcdf", negated("a"), negated(mean), deviation]),
    "norm.isf": normal((mean, deviation) => negated(["norminv", "a", negated(mean), deviation])),
    "beta.cdf": taking(3, ["ibeta", "b", "c", ["clip", "a", 0, 1]]),
    "gamma.cdf": taking(2, ["gammap", "b", ["max", "a", 0]]),
    "chi2.cdf": taking(2, ["gammap", ["/", "b", 2], ["/", ["max", "a", 0], 2]]),
    "NORM.S.DIST": [
      ...taking(1, ["normcdf", "a"]),
      ...taking(2, ["if", "b", ["normcdf", "a"], ["normpdf", "a"]]),
    ],
    "NORM.DIST": taking(4, ["if", "d", ["normcdf", "a", "b", "c"], ["normpdf", "a", "b", "c"]]),
    COMBIN: taking(2, [
      "/",
      ["binomial", whole("a"), whole("b")],
      ["ispos", ["-", ["min", whole("b"), ["-", whole("a"), whole("b")]], -0.5]],
    ]),
    // Mathematica's, in square brackets.
    "[PolyGamma": [...ours("digamma"), ...ours("polygamma")],
    "[ProductLog": [...taking(1, ["lambertw", "a"]), ...taking(2, ["lambertw", "b", "a"])],
    "[BetaRegularized": taking(3, ["ibeta", "b", "c", "a"]),
  };
  const synonyms = `gammaln:lgamma binom:binomial nchoosek:binomial gammaincc:gammaq ndtr:normcdf ndtri:norminv expit:sigmoid
    jv:besselj jn:besselj yv:bessely yn:bessely iv:besseli kv:besselk kn:besselk ei:expi Ei:expi exp1:expint EllipticE:EllipticK
    ellipticK:ellipk ellipticE:ellipe elliptic_k:ellipk elliptic_e:ellipe betacdf:beta.cdf chi2cdf:chi2.cdf np.sinc:special.sinc
    special.gammainc:gammap special.betainc:ibeta sympy.Si:sinint sympy.Ci:cosint mp.si:sinint mp.ci:cosint
    [InverseErf:erfinv [LogGamma:loggamma [ExpIntegralEi:expi [SinIntegral:sinint [CosIntegral:cosint [EllipticK:ellipk
    [EllipticE:ellipe [GammaRegularized:gammaq GAMMALN:loggamma NORMSDIST:NORM.S.DIST NORMDIST:NORM.DIST NORM.INV:norminv
    NORMINV:norminv NORM.S.INV:norminv NORMSINV:norminv`;
  for (const pair of synonyms.split(/\s+/)) {
    const [name, known] = pair.split(":");
    spellings[name] = spellings[known] ?? ours(known);
  }
  for (const letter of "jyik") {
    const name = `bessel${letter}`;
    for (const order of [0, 1])
      spellings[`${letter === "j" ? "" : "special."}${letter}${order}`] = taking(1, [name, order, "a"]);
    spellings[name.toUpperCase()] = spellings[`bessel${letter.toUpperCase()}`] = refused(
      `R and spreadsheets have the order last: write \`${name}(n, x)\` in lower case, or start the formula with \`=\``,
    );
  }
  spellings.lambertw = ours("lambertw").map((overload) => ({ ...overload, keywords: ["", "k"] }));
  spellings["np.i0"] = spellings["special.i0"];
  return spellings;
}

let table: ReadonlyMap<string, readonly Overload[]> | undefined;

export function otherSpelling(name: string): readonly Overload[] | undefined {
  table ??= new Map(Object.entries(listSpellings()));
  return table.get(name);
}

/** These libraries have functions of these names that differ from ours. */
const FALSE_FRIENDS =
  /^(?:(?:sp|sympy|mp|special)\.(?:acot|round|chi|(?:nth)?root|fmod|rem)|(?:sp|sympy)\.[jy]n)$/i;

const find = (name: string): readonly Overload[] | undefined =>
  name === "lambertw" ? otherSpelling(name) : builtInFunctions().get(name);

/** What a name calls, which may have a library's prefix or capitals. */
export function builtInCallee(written: string): readonly Overload[] | undefined {
  const own = find(written);
  if (own !== undefined) return own;
  const name = written
    .replace(/^(?:scipy\.)?(?:stats\.)?/, "")
    .replace(/^sc\./, "special.")
    .replace(/^numpy/, "np")
    .replace(/^mpmath/, "mp");
  const bare = name.slice(name.indexOf(".") + 1);
  if (FALSE_FRIENDS.test(name)) return undefined;
  // `sp` may be SciPy's special functions or SymPy.
  const found =
    otherSpelling(name) ??
    (name.startsWith("sp.")
      ? (otherSpelling(`special.${bare}`) ?? otherSpelling(`sympy.${bare}`))
      : undefined);
  if (found !== undefined || /^(?:norm|NORM|beta|gamma|chi2)\./.test(name)) return found;
  return otherSpelling(bare) ?? find(bare.toLowerCase());
}
