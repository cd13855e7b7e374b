import { TightboundError } from "@tightbound/interval";
import fc from "fast-check";
import { expect, it } from "vitest";
import { damagedText } from "../../../tooling/testing/damage.ts";
import { formulas, textOf } from "../../../tooling/testing/formulas/index.ts";
import { runs } from "../../../tooling/testing/soak.ts";
import { compile, compileConstraints, encloseEnds, FormulaSyntaxError } from "../src/index.ts";
import { catalogue } from "../src/internal/index.ts";

const COMMON =
  "x 2 0.1 pi ( ) ( ) [ ] , + - * / ^ ! ? : < = ± ² √ ; := if else not in min sin( max( inf -inf | || % ° Sin[ x[0] ×10 *^ –".split(
    " ",
  );
const RARE = [
  ...'1e400 1e-99999999999 0x1p 0x1.8p-1080 0b12 1_ 1. .e 1/3 1/0 [1,2] [1/3,1/2] [2,1] [,] [empty] [entire] [1,inf] +- ⁻ ⁻¹ ∞ ∉ ≤ " /* */ # ... \\ { Math. Math.LN2 np.e __proto__ constructor( π true'.split(
    " ",
  ),
  ...["\n", "\r", "\0", "\ud800", "\u200b", "\u202e"],
  ...catalogue().flatMap(({ form, names }) => names.map((name) => (form === "function" ? `${name}(` : name))),
];
const token = fc.oneof({ weight: 3, arbitrary: fc.constantFrom(...COMMON) }, fc.constantFrom(...RARE));

const damaged = formulas().chain((tree) => damagedText(textOf(tree), [...COMMON, ...RARE]));

const SPREADSHEET =
  "A1 $b$2 x 2 1,5 .5 % ( ) ) , ; : + - * / ^ < <> = SUM( ROUND( IF( PI( TRUE IFS( PMT( STDEV( WENN(".split(
    " ",
  );
const LATEX =
  String.raw`x y 2 1.5 { } { } ( ) [ ] | ^ _ + - / , = ! \frac \sqrt \sin \log \max \left \right \pi \alpha \cdot \pm \% \in \infty \circ \mathrm \, $ \over \bar \rm & \\ \begin{cases} \end{cases} \sum_{k=1}^3 \prod_{k=x}^ \sum \binom \quad < .`.split(
    " ",
  );
const inNotation = (start, words) =>
  fc.array(fc.constantFrom(...words), { maxLength: 9 }).map((chosen) => start + chosen.join(" "));

const CALCULUS =
  "sum( prod( diff( f( f(x):= g(k,x):= ,k,1,3) ,k,1,x) ,j,k,2) ,x) ,x,2) k x 2 + / ) , ; a_k [1,2]".split(
    " ",
  );

const anyText = fc.oneof(
  { weight: 2, arbitrary: inNotation("", CALCULUS) },
  inNotation("f(x) := sum(x/k, k, 0, x); diff(", CALCULUS),
  inNotation("=", SPREADSHEET),
  inNotation("\\pi ", LATEX),
  inNotation("\\begin{cases} 1 & x < ", LATEX).map((text) => `${text}\\end{cases}`),
  {
    weight: 4,
    arbitrary: fc
      .tuple(fc.array(token, { maxLength: 9 }), fc.constantFrom(" ", ""))
      .map(([words, gap]) => words.join(gap)),
  },
  { weight: 2, arbitrary: damaged },
  fc.string({ unit: "binary" }),
);

it("answers any text with a formula that runs, or with a syntax error that points into it", () => {
  const property = fc.property(anyText, (text) => {
    try {
      const f = compile(text);
      const point = f.variables.map(() => 1);
      const { lo, hi } = f.enclose(point);
      expect(lo <= hi || lo === Infinity).toBe(true);
      expect(f.toFunction()(...point)).toBeTypeOf("number");
      expect(compileConstraints(text).conditions).toHaveLength(1);
    } catch (error) {
      if (!(error instanceof FormulaSyntaxError)) throw error;
      const { start, end } = error.location;
      expect(0 <= start && start <= end && end <= text.length).toBe(true);
    }
  });
  fc.assert(property, runs(6000));
});

it("answers any text given as a value with its ends, or with one of our errors", () => {
  const property = fc.property(anyText, (text) => {
    try {
      const { lower, upper } = encloseEnds(text.replace(/[xy]/g, "3"));
      expect([lower.lo, lower.hi, upper.lo, upper.hi].some(Number.isNaN)).toBe(false);
    } catch (error) {
      if (!(error instanceof TightboundError)) throw error;
    }
  });
  fc.assert(property, runs(3000));
});
