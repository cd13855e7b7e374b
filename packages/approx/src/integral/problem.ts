// An integral as the user states it, turned into a formula over a fixed box.

import {
  compile,
  derivative,
  encloseValue,
  type Formula,
  type FormulaInput,
  MissingValueError,
  substitute,
  type ValueOrRange,
} from "@tightbound/expr-compiler";
import {
  constantAmong,
  fixRegion,
  Integrand,
  isFormula,
  isUncertain,
  type MovingLimits,
  type Place,
  placeOf,
  spelledAsGiven,
  unlessGiven,
  valueWarnings,
} from "@tightbound/expr-compiler/internal";
import {
  type Interval,
  InvalidArgumentError,
  isCommonInterval,
  TightboundError,
  type Warning,
} from "@tightbound/interval";
import { atPlace, refuse, requireRecord, unusedRanges } from "@tightbound/interval/internal";
import { at, type Side } from "./cells.ts";
import { limitsOf } from "./ranges.ts";
import type { IntegralOptions, IntegralRange } from "./types.ts";

export interface Problem {
  /** Its variables are those of integration, and then the parameters that are intervals. */
  readonly integrand: Integrand;
  readonly variables: readonly string[];
  /** Undefined if two limits are equal, so that the integral is 0. */
  readonly sides: readonly Side[] | undefined;
  /** −1 if an odd number of ranges descend. */
  readonly sign: number;
  readonly parameters: readonly Interval[];
  /** The variables whose limits move, and which stand for others in the integrand. */
  readonly mapped: readonly string[];
  /** Of that map. It is 0 where limits meet. */
  readonly jacobian: Formula | undefined;
  readonly warnings: readonly Warning[];
}

interface Axis {
  readonly name: string;
  readonly limits: readonly (Formula | number)[];
}

const MAX_VARIABLES = 3;

/** What a compiled formula needs for any integral is made once. */
const integrands = new WeakMap<Formula, Integrand>();

export function integrandOf(formula: Formula): Integrand {
  const integrand = integrands.get(formula) ?? new Integrand(formula);
  integrands.set(formula, integrand);
  return integrand;
}

const partials = new WeakMap<Integrand, (Integrand | undefined)[]>();

/** By the variable with this index. Undefined if there is none, as a user's function may have none. */
export function partialOf(integrand: Integrand, index: number): Integrand | undefined {
  const { formula } = integrand;
  const known = partials.get(integrand) ?? [];
  partials.set(integrand, known);
  try {
    known[index] ??= integrandOf(derivative(formula, formula.variables[index]));
  } catch (error) {
    if (!(error instanceof TightboundError)) throw error;
  }
  return known[index];
}

function namesIn({ limits }: Axis): string[] {
  return limits.flatMap((limit) => (typeof limit === "number" ? [] : limit.variables));
}

/** Each after the variables that its limits depend on. */
function outermostFirst(axes: readonly Axis[]): Axis[] {
  const ordered: Axis[] = [];
  for (let rest = axes; rest.length > 0; ) {
    const next = rest.find((axis) => !rest.some(({ name }) => namesIn(axis).includes(name)));
    if (next === undefined) {
      const names = rest.map(({ name }) => name).join(" and ");
      throw new InvalidArgumentError(
        `the limits of ${names} depend on ${rest.length > 1 ? "each other" : `${names} itself`}`,
      );
    }
    ordered.push(next);
    rest = rest.filter((axis) => axis !== next);
  }
  return ordered;
}

/** Undefined for a limit that moves. */
function fixedPlace(name: string, limit: Formula | number): Place | undefined {
  if (typeof limit === "number") return at(limit);
  if (limit.variables.length > 0 || isUncertain(limit, [])) return undefined;
  const place = placeOf(limit);
  if (place !== undefined && Number.isFinite(place.hi - place.lo)) return place;
  const cause = limit.inspect().cause?.message ?? "it is beyond the largest double";
  throw new InvalidArgumentError(`a limit of ${name} has no proved value: ${cause}`);
}

/** Reads formulas in the given names, and puts in the parameters that are single numbers. */
class Reader {
  readonly warnings: Warning[] = [];
  readonly used = new Set<string>();
  readonly intervals = new Map<string, Interval>();
  readonly #points = new Map<string, string | number>();
  readonly #names: readonly string[];
  readonly #functions: IntegralOptions["functions"];

  constructor(variables: readonly string[], { parameters = {}, functions }: IntegralOptions) {
    this.#names = [...variables, ...Object.keys(requireRecord("parameters", parameters))];
    this.#functions = functions;
    for (const [name, value] of Object.entries<ValueOrRange>(parameters)) {
      if (variables.includes(name))
        throw new InvalidArgumentError(`${name} is both a variable of integration and a parameter`);
      const bounds = atPlace(`the value of ${name}`, () => encloseValue(value));
      if (!isCommonInterval(bounds)) refuse(`the parameter ${name}`, "finite", value);
      this.warnings.push(...valueWarnings(name, value));
      if (bounds.lo === bounds.hi) this.#points.set(name, bounds.lo);
      else if (typeof value === "string" && !isUncertain("a", [value])) this.#points.set(name, value);
      else this.intervals.set(name, bounds);
    }
  }

  read(input: FormulaInput): Formula {
    const formula = this.#compiled(input);
    if (typeof formula.source !== "string") refuse("the formula", "a single formula", formula.source);
    const { variables } = formula;
    const missing = variables.filter((name) => !this.#names.includes(name));
    if (missing.length > 0) throw new MissingValueError(missing);
    this.warnings.push(...unlessGiven(formula.warnings, this.#names));
    for (const name of variables) this.used.add(name);
    const values = [...this.#points].filter(([name]) => variables.includes(name));
    return values.length === 0 ? formula : substitute(formula, Object.fromEntries(values));
  }

  #compiled(input: FormulaInput): Formula {
    const redefined = this.#names.filter((name) => ["e", "pi", "π"].includes(name));
    if (isFormula(input)) {
      const clash = constantAmong(input, redefined);
      if (clash === undefined) return input as Formula;
      throw new InvalidArgumentError(
        `${clash} is a constant in this formula; to make it a variable, list it in compile's \`variables\``,
      );
    }
    const functions = this.#functions;
    const found = compile(input, { functions });
    const own = redefined.filter((name) => constantAmong(found, [name]));
    const variables = [...spelledAsGiven([input], found.variables, this.#names), ...own];
    return variables.every((name, k) => name === found.variables[k])
      ? found
      : compile(input, { functions, variables });
  }
}

export function readProblem(
  input: FormulaInput,
  ranges: Readonly<Record<string, IntegralRange>>,
  options: IntegralOptions,
): Problem {
  const names = Object.keys(requireRecord("ranges", ranges));
  if (names.length < 1 || names.length > MAX_VARIABLES)
    throw new InvalidArgumentError(
      `an integral has 1 to ${MAX_VARIABLES} variables with ranges, got ${names.length}`,
    );
  const reader = new Reader(names, options);
  const formula = reader.read(input);
  const axes = outermostFirst(
    names.map((name) => ({
      name,
      limits: atPlace(`the range of ${name}`, () =>
        limitsOf(ranges[name]).map((limit) => (typeof limit === "number" ? limit : reader.read(limit))),
      ),
    })),
  );
  const variables = axes.map(({ name }) => name);
  const moving: MovingLimits[] = [];
  let [sign, isVoid] = [1, false];
  const fixed = axes.map(({ name, limits }): Side | undefined => {
    const [from, to] = limits.map((limit) => fixedPlace(name, limit));
    if (from && to) {
      isVoid ||= from.lo === to.hi && from.hi === to.lo && from.lo === from.hi;
      if (to.hi < from.lo) sign = -sign;
      if (isVoid || from.hi < to.lo) return { from, to, cuts: 0 };
      if (to.hi < from.lo) return { from: to, to: from, cuts: 0 };
    }
    // Limits that differ by less than an ulp are mapped too, since their order is not known.
    const [first, second] = limits.map((limit) =>
      Number.isFinite(limit) ? substitute("a", { a: limit }) : limit,
    );
    moving.push({ name, from: first, to: second });
    return undefined;
  });
  const intervals = [...reader.intervals].filter(([name]) => reader.used.has(name));
  const all = [...variables, ...intervals.map(([name]) => name)];
  const isPlain = moving.length === 0 && !integrandOf(formula).isUncertain;
  const region = isPlain ? undefined : fixRegion(formula, all, moving);
  const sides = fixed.map((side, k) => {
    const [lo, hi] = region?.ranges.get(variables[k]) ?? [];
    return side ?? { from: at(lo as number), to: at(hi as number), cuts: 0 };
  });
  return {
    integrand: integrandOf(region?.formula ?? compile(formula, { variables: all })),
    variables,
    sides: isVoid ? undefined : sides,
    sign,
    parameters: [...intervals.map(([, bounds]) => bounds), ...(region?.constants ?? [])],
    mapped: moving.map(({ name }) => name),
    jacobian: region?.jacobian,
    warnings: [...reader.warnings, ...unusedRanges(Object.keys(options.parameters ?? {}), reader.used)],
  };
}
