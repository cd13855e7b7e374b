import { type Model, type ModelArithmetic, restrict, setBounds } from "./arithmetic.ts";
import type { Monomials } from "./monomials.ts";

/**
 * outer(inner), where `outer` has the given monomials, and each of `inner` has values in [−1, 1] only.
 *
 * It is Horner's scheme on the tree of monomials: what multiplies monomial m is its coefficient, plus each further
 * variable times what multiplies that child.
 */
export function composeModels(
  arithmetic: ModelArithmetic,
  out: Model,
  outer: Model,
  { children, lastVariable, variableCount }: Monomials,
  inner: readonly Model[],
): void {
  const cofactor = (sum: Model, m: number, degree: number): void => {
    setBounds(sum, outer.coefficients[m], outer.coefficients[m]);
    if (degree === outer.degree) return;
    const [child, term] = [arithmetic.take(), arithmetic.take()];
    for (let k = lastVariable[m]; k < variableCount; k++) {
      cofactor(child, children[m] + k, degree + 1);
      if (child.lo === 0 && child.hi === 0) continue;
      arithmetic.multiply(term, child, inner[k]);
      arithmetic.add(sum, sum, term);
    }
    arithmetic.release(child);
    arithmetic.release(term);
  };
  cofactor(out, 0, 0);
  arithmetic.addInterval(out, -outer.radius, outer.radius);
  restrict(out, outer.lo, outer.hi);
  out.doubt = inner.reduce((doubt, model) => doubt | model.doubt, outer.doubt);
}
