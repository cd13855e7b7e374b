// Equations as text, turned into a system of first order.

import {
  type CompileOptions,
  type Constraints,
  compile,
  compileConstraints,
  createNarrower,
  type Formula,
  type FormulaInput,
  FormulaSyntaxError,
  MissingValueError,
  type Source,
  type ValueOrRange,
} from "@tightbound/expr-compiler";
import {
  constantAmong,
  isFormula,
  unlessGiven,
  valueWarnings,
  withKnownLimits,
} from "@tightbound/expr-compiler/internal";
import { InvalidArgumentError, InvalidTextError, type Warning } from "@tightbound/interval";
import { atPlace, refuse, requireObject, unusedRanges } from "@tightbound/interval/internal";
import type { EquationOptions, EquationsLike, Field, ValuesLike } from "./types.ts";

/** A list holds where all of its conditions do. */
export interface ConditionTexts {
  /** Follow each solution only until this first holds after the start, and enclose that time and the states then. */
  readonly until?: string | readonly string[];
  /** Prove that this holds throughout the run, or find a solution that breaks it. */
  readonly always?: string | readonly string[];
}

/** x′ = field(t, x, p). */
export interface System {
  /** As users write them: `x`, and `x'` if x has an equation of second order. */
  readonly states: readonly string[];
  /** Its variables are the time, the states and the parameters, in this order. */
  readonly field: Formula<string[]>;
  /** The initial values, then those of the parameters. */
  readonly values: readonly ValueOrRange[];
  /** Their variables are those of the field. */
  readonly conditions: { readonly [Name in keyof ConditionTexts]?: Constraints };
  /** Of the parameters that no equation uses. */
  readonly warnings: readonly Warning[];
}

/** U+02B9 looks like a prime and counts as a letter, so that x′ is a name to the compiler. */
const PRIME = "ʹ";
const MAX_EQUATION_ORDER = 100;
const NAME = String.raw`[\p{L}_][\p{L}\p{M}\d_₀-₉]*(?:\[\d+\]ʹ*)*`;
const PRIMED = new RegExp(String.raw`^\s*(${NAME})\s*=(?!=)`, "u");
const LEIBNIZ = new RegExp(String.raw`^\s*d(${NAME})\s*/\s*d(${NAME})\s*=(?!=)`, "u");

interface Equation {
  readonly unknown: string;
  readonly order: number;
  readonly right: FormulaInput;
}

function withLetterPrimes(text: string): string {
  return text.replaceAll(/['′’]/g, PRIME).replaceAll("″", PRIME + PRIME);
}

export function shown(name: string): string {
  return name.replaceAll(PRIME, "'");
}

function readEquation(source: string, time: string): Equation {
  if (typeof source !== "string") refuse("an equation", `text such as "x' = -x"`, source);
  const text = withLetterPrimes(source);
  const leibniz = LEIBNIZ.exec(text);
  if (leibniz && leibniz[2] !== time) refuse("an equation", `for a derivative by the time, ${time}`, source);
  const [left = "", name = ""] = leibniz ?? PRIMED.exec(text) ?? [];
  const derivative = leibniz ? name + PRIME : name;
  const unknown = derivative.split(PRIME, 1)[0];
  const order = derivative.length - unknown.length;
  const isDerivative = unknown !== "" && order > 0 && derivative === unknown + PRIME.repeat(order);
  if (!isDerivative)
    refuse("an equation", `written with a derivative alone on the left, as in "x' = -x"`, source);
  if (order > MAX_EQUATION_ORDER) refuse("the order of an equation", `at most ${MAX_EQUATION_ORDER}`, order);
  if (unknown === time) refuse("an equation", `for an unknown other than the time, ${time}`, source);
  return { unknown, order, right: text.slice(left.length).trim() };
}

function readEquations(equations: EquationsLike, time: string): Equation[] {
  const sources = typeof equations === "string" ? [equations] : equations;
  if (typeof sources !== "object" || isFormula(sources) || Object.keys(sources ?? {}).length === 0)
    refuse("equations", `one equation, a list of them, or right-hand sides as in { "x'": f }`, equations);
  if (Array.isArray(sources)) return Array.from(sources, (source) => readEquation(source, time));
  return Object.entries(sources).map(([left, right]) => {
    if (typeof right === "string") return readEquation(`${left} = ${right}`, time);
    if (!isFormula(right) || typeof right.source !== "string")
      refuse(left, "text or one compiled formula", right);
    const equation = readEquation(`${left} =`, time);
    return equation.right === ""
      ? { ...equation, right }
      : refuse("a left-hand side", "a derivative alone", left);
  });
}

/** The derivative of each state, by name. x″ = F becomes (x)′ = x′ and (x′)′ = F. */
function firstOrderSystem(equations: EquationsLike, time: string): Map<string, FormulaInput> {
  const rates = new Map<string, FormulaInput>();
  for (const { unknown, order, right } of readEquations(equations, time)) {
    if (rates.has(unknown)) throw new InvalidArgumentError(`${unknown} has two equations`);
    for (let k = 1; k <= order; k++)
      rates.set(unknown + PRIME.repeat(k - 1), k < order ? unknown + PRIME.repeat(k) : right);
  }
  return rates;
}

function compileField(
  rates: Map<string, FormulaInput>,
  variables: readonly string[],
  functions: CompileOptions["functions"],
): Formula<string[]> {
  const texts = [...rates.values()];
  const compiled = texts.filter((text) => typeof text !== "string");
  const hidden = compiled.map((formula) => constantAmong(formula, variables)).find(Boolean);
  if (hidden !== undefined) {
    throw new InvalidArgumentError(
      `${hidden} is a constant in a compiled right-hand side; to make it a variable, list it in compile's \`variables\``,
    );
  }
  const unknown = compiled
    .flatMap((formula) => formula.variables)
    .filter((name) => !variables.includes(name));
  if (unknown.length > 0) throw new MissingValueError([...new Set(unknown)]);
  try {
    return compile(texts, { variables, functions });
  } catch (error) {
    if (!(error instanceof FormulaSyntaxError)) throw error;
    const at = error.location.formula;
    const place = `the equation for ${shown([...rates.keys()][at])}'`;
    // Alone, and with any name allowed, it shows whether the fault is in the text or in the values.
    const used = atPlace(place, () => compile(texts[at], { functions })).variables;
    const known = new Set(variables);
    const missing = used.filter((name) => !known.has(name));
    const derivative = missing.find((name) => name.includes(PRIME));
    if (derivative !== undefined) {
      throw new InvalidTextError(
        `${place}: ${shown(derivative)} cannot stand on the right; only derivatives below the order of their own equation can`,
      );
    }
    throw missing.length > 0 ? new MissingValueError(missing) : error;
  }
}

function readCondition(
  option: string,
  given: string | readonly string[],
  variables: readonly string[],
  functions: CompileOptions["functions"],
): ReturnType<typeof compileConstraints> {
  const texts = [given].flat();
  if (texts.length === 0 || texts.some((text) => typeof text !== "string"))
    refuse(option, `a condition such as "x < 0", or a list of them`, given);
  const sources = texts.map(withLetterPrimes);
  try {
    return compileConstraints(sources, { variables, functions });
  } catch (error) {
    if (!(error instanceof FormulaSyntaxError)) throw error;
    const used = atPlace(option, () => compileConstraints(sources, { functions })).variables;
    const missing = used.find((name) => !variables.includes(name));
    if (missing === undefined) throw error;
    throw new InvalidTextError(
      `${option}: ${shown(missing)} is not the time, a state or a parameter; those are ${shown(variables.join(", "))}`,
    );
  }
}

/** The names in the right-hand sides. Undefined if one of them is also a function's, and so has to be declared. */
function namesIn(
  rates: Map<string, FormulaInput>,
  { functions }: EquationOptions,
): readonly string[] | undefined {
  try {
    // With these names, a parameter takes the place of a constant.
    return [...compile([...rates.values()], { functions }).variables, "e", "pi", "π"];
  } catch (error) {
    if (error instanceof FormulaSyntaxError) return undefined;
    throw error;
  }
}

/** Those of its variables that a formula mentions. */
export function namesUsedBy(formula: Formula<Source>): string[] {
  const narrower = createNarrower(formula);
  const axes = Array.from({ length: narrower.outputCount }, (_, output) => narrower.axesOf(output));
  return [...new Set(axes.flat())].map((axis) => formula.variables[axis]);
}

export function readSystem(
  equations: EquationsLike,
  values: ValuesLike,
  options: EquationOptions,
  texts: ConditionTexts = {},
): System {
  const { time = "t", functions } = options;
  if (typeof time !== "string" || !new RegExp(`^${NAME}$`, "u").test(time)) refuse("time", "a name", time);
  const rates = firstOrderSystem(equations, time);
  requireObject("values", values);
  if (Array.isArray(values)) refuse("values", "given by name, as in { x: 1 }", values);
  const entries = values instanceof Map ? [...values] : Object.entries(values);
  const given = new Map<string, ValueOrRange>(
    entries.map(([name, value]) => [withLetterPrimes(name), value]),
  );
  if (given.has(time))
    throw new InvalidArgumentError(`${time} is the time: give it as \`from\` and \`to\`, not as a value`);
  const states = [...rates.keys()];
  const parameters = [...given.keys()].filter((name) => !rates.has(name));
  const surplus = parameters.find((name) => name.includes(PRIME));
  if (surplus !== undefined) {
    throw new InvalidArgumentError(
      `${shown(surplus)} takes no initial value: only derivatives below the order of their equation do`,
    );
  }
  const field = compileField(rates, [time, ...states, ...parameters], functions);
  const missing = states.filter((name) => given.get(name) === undefined);
  if (missing.length > 0) throw new MissingValueError(missing.map(shown));
  const [until, always] = (["until", "always"] as const).map((option) =>
    texts[option] === undefined
      ? undefined
      : readCondition(option, texts[option], field.variables, functions),
  );
  const conditions = [until, always].filter((condition) => condition !== undefined);
  const watched = conditions.flatMap(({ formula }) => namesUsedBy(formula));
  return {
    states: states.map(shown),
    conditions: { until, always },
    field: withKnownLimits(field, (k) => (k > states.length ? given.get(field.variables[k]) : undefined)),
    values: [...states, ...parameters].map((name) => given.get(name) as ValueOrRange),
    warnings: [
      ...[field, ...conditions].flatMap(({ warnings }) => unlessGiven(warnings, field.variables)),
      ...[...given].flatMap(([name, value]) => valueWarnings(shown(name), value)),
      ...unusedRanges(parameters, [
        ...((parameters.length > 0 && namesIn(rates, options)) || parameters),
        ...watched,
      ]),
    ],
  };
}

/** A formula with the field's variables in floating point. `values` has the parameters after the initial values. */
export function pointField(formula: Formula<string[]>, count: number, values: readonly number[]): Field {
  const evaluate = formula.toFunction();
  const operands = [0, ...values];
  return (time, state, out) => {
    operands[0] = time;
    for (let i = 0; i < count; i++) operands[i + 1] = state[i];
    const rates = evaluate(...operands);
    for (let i = 0; i < out.length; i++) out[i] = rates[i];
  };
}

/** Converts the values of a system, and names the one that fails. */
export function convertValues<T>({ field, values }: System, convert: (value: ValueOrRange) => T): T[] {
  return values.map((value, at) =>
    atPlace(`the value of ${shown(field.variables[at + 1])}`, () => convert(value)),
  );
}
