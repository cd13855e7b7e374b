// What LaTeX's commands and characters stand for in the plain notation.

/** A table from `key:value` words. */
export function tableOf(words: string): ReadonlyMap<string, string> {
  return new Map(words.split(/\s+/).map((word) => word.split(":") as [string, string]));
}

export const GREEK =
  /* @__PURE__ */ tableOf(`alpha:α beta:β gamma:γ delta:δ epsilon:ε zeta:ζ eta:η theta:θ iota:ι
  kappa:κ lambda:λ mu:μ nu:ν xi:ξ pi:π rho:ρ sigma:σ tau:τ upsilon:υ phi:φ chi:χ psi:ψ omega:ω Gamma:Γ Delta:Δ
  Theta:Θ Lambda:Λ Xi:Ξ Sigma:Σ Upsilon:Υ Phi:Φ Psi:Ψ Omega:Ω varepsilon:ϵ vartheta:ϑ varphi:ϕ varrho:ϱ ell:ℓ hbar:ħ`);

/** `α_1` for `alpha_1`. Any other name stays as it is. */
export function withGreekLetter(name: string): string {
  return name.replace(/^[A-Za-z]+/, (word) => GREEK.get(word) ?? word);
}

/** `alpha` for `α`. Any other letter stays as it is. */
export function spelledOut(letter: string): string {
  return [...GREEK].find(([, greek]) => greek === letter)?.[0] ?? letter;
}

export const OPERATORS =
  /* @__PURE__ */ tableOf(`+:+ -:- −:- *:* /:/ =:= <:< >:> ,:, ·:* ⋅:* ×:* ÷:/ –:- ≤:<= ≥:>= ≠:!= <=:<= >=:>=
  \\cdot:* \\times:* \\ast:* \\div:/ \\le:<= \\leq:<= \\leqslant:<= \\ge:>= \\geq:>= \\geqslant:>= \\lt:< \\gt:>
  \\ne:!= \\neq:!= \\in:in \\notin:∉ \\land:and \\wedge:and \\lor:or \\vee:or \\bmod:mod \\pm:± ±:±`);

/** The closing bracket of each opening one. */
export const CLOSERS = /* @__PURE__ */ tableOf(`(:) [:] {:} \\{:\\} \\lbrack:\\rbrack \\lvert:\\rvert |:|
  \\lfloor:\\rfloor \\lceil:\\rceil`);

export const CLOSING: ReadonlySet<string> = /* @__PURE__ */ (() => new Set(CLOSERS.values()))();

/** The brackets that are functions. */
export const BRACKET_FUNCTIONS = /* @__PURE__ */ tableOf("|:abs \\lvert:abs \\lfloor:floor \\lceil:ceil");

/** Functions that have a command. Without the backslash they would be products of letters, which nobody means. */
export const FUNCTION =
  /^(?:(?:arc|a|ar)?(?:sin|cos|tan|cot)h?|sech?|csch?|sinc|erfc?|exp|ln|lg|log|min|max|sqrt|abs|sgn|floor|ceil)$/;

/** The operators that are spelled otherwise in the plain notation. */
export const RENAMED = /* @__PURE__ */ tableOf("Si:sinint Ci:cosint");

/** A command among a few letters, as in `xsin` and `pir`. */
export function missingBackslash(letters: string): RegExpExecArray | null {
  return /^(\p{L}?)((?:arc)?(?:sin|cos|tan)h?|exp|log|ln|sqrt|pi)(\p{L}?)$/u.exec(letters);
}

/** Common units, which are set upright after a number. */
export const UNIT =
  /^(?:[kMGcmµμn]?(?:m|g|s|N|Pa|J|W|V|A|Hz|eV|L|F|Ω)|K|h|mol|rad|deg|dB|bar|ppm|rpm|ft|lb)$/;

/** Functions of which the power −1 is the inverse. */
export const INVERTIBLE = /^(?:sin|cos|tan|cot)h?$/;
