// A polynomial in one variable, given as a formula or by its coefficients.

import { InvalidArgumentError, LimitError, type Warning } from "@tightbound/interval";
import { abridge, atPlace, describeValue, unusedRanges } from "@tightbound/interval/internal";
import { compileConstraints } from "../constraints/constraints.ts";
import { bind } from "../formula/bindings.ts";
import { programOf } from "../formula/compile.ts";
import { compileProgram, type Program } from "../formula/program.ts";
import { unlessGiven, warningsInValue } from "../formula/warnings.ts";
import { hasUncertainInput, isWide, type PreciseValueOrRange, refinable } from "../precise/enclose.ts";
import { type Fraction, fractionOf } from "../precise/rational.ts";
import { Run } from "../precise/run.ts";
import { Budget, OutOfWork } from "../precise/work.ts";
import type { FormulaInput } from "../types.ts";
import { isRefusal, MAX_DEGREE, type Part, type PolynomialStep, StepWriter } from "./steps.ts";

type RealCoefficient = PreciseValueOrRange | Fraction;

/** Text is exact, and may be a constant formula with `i` or `j` as the imaginary unit. A pair is a range. */
export type Coefficient = RealCoefficient | { readonly re: RealCoefficient; readonly im: RealCoefficient };

export interface PolynomialSource {
  /** Whether an interval adds a width that no precision removes. */
  readonly isUncertain: boolean;
  readonly warnings: readonly Warning[];
  /** The steps, with constants of at least this precision, and the one whose result is the polynomial. */
  write(precision: number): { steps: readonly PolynomialStep[]; result: number };
}

/** The work on constants at 128 bits, which nothing interrupts. It takes a few seconds. */
const MAX_WORK = 3_000_000;
/** A constant that is not proved to have a value at this precision is refused. */
const LAST_DOUBTFUL_PRECISION = 4096;
const IMAGINARY_UNIT = /(?<![\p{L}_])[ijI](?![\p{L}\p{N}_])/u;

function writeWith(build: (writer: StepWriter) => Part): PolynomialSource["write"] {
  return (least) => {
    for (let precision = least; ; precision *= 2) {
      const budget = new Budget(MAX_WORK * Math.max(1, (precision / 128) ** 2));
      const writer = new StepWriter(new Run(precision, Infinity, budget));
      let result: ReturnType<StepWriter["term"]>;
      try {
        result = writer.term(build(writer));
      } catch (error) {
        if (!(error instanceof OutOfWork)) throw error;
        throw new LimitError(`the coefficients take more than the limit of ${MAX_WORK} operations`);
      }
      if (!isRefusal(result)) return { steps: writer.steps, result: result.step };
      if (result.isDoubt && precision < LAST_DOUBTFUL_PRECISION) continue;
      throw result.isLimit ? new LimitError(result.why) : new InvalidArgumentError(result.why);
    }
  };
}

/** Of the formula, or of the difference of an equation's sides. */
function programOfEquation(input: FormulaInput<string>): Program {
  const written = programOf(input);
  if (written.shape.length === 0 && !written.statements()[0]) return written;
  const { formula, relations, conditions } = compileConstraints(input);
  if (conditions.length === 1 && conditions[0] === 0 && relations[0].operator === "=")
    return programOf(formula);
  throw new InvalidArgumentError("expected a polynomial or one equation, got another kind of condition");
}

/** The variable is the one name that has no value. Beside another such name, `i` is the imaginary unit. */
export function polynomialOfFormula(
  input: FormulaInput<string>,
  values: Readonly<Record<string, Coefficient>>,
): PolynomialSource {
  const program = programOfEquation(input);
  const { warnings } = program;
  const { variables } = program.graph;
  const free = variables.filter((name) => !Object.hasOwn(values, name));
  const unknowns = free.length > 1 ? free.filter((name) => name !== "i") : free;
  if (unknowns.length > 1) {
    const names = abridge(unknowns.join(", "));
    throw new InvalidArgumentError(`a polynomial has one variable, but these have no value: ${names}`);
  }
  if (free.length === 0 && variables.length > 0)
    throw new InvalidArgumentError(
      "every name has a value, so no variable is left; the variable takes no range, as all roots are found",
    );
  const bindings = { ...values, ...Object.fromEntries(free.map((name) => [name, 0])) };
  const reader = new CoefficientReader();
  const inputs = bind<Coefficient, (writer: StepWriter) => Part>(program, bindings, (value) =>
    reader.read(value),
  );
  const given = Object.keys(values);
  const inputOf = (writer: StepWriter, name: string, k: number): Part => {
    if (name === unknowns[0]) return writer.variable;
    return free.includes(name) ? writer.imaginary : inputs[k](writer);
  };
  return {
    isUncertain:
      reader.isUncertain ||
      hasUncertainInput(
        program,
        variables.map(() => 0),
      ),
    warnings: [...unlessGiven(warnings, given), ...unusedRanges(given, variables), ...reader.warnings],
    write: writeWith((writer) =>
      writer.read(
        program,
        variables.map((name, k) => inputOf(writer, name, k)),
      ),
    ),
  };
}

class CoefficientReader {
  isUncertain = false;
  readonly warnings: Warning[] = [];

  read(value: Coefficient): (writer: StepWriter) => Part {
    if (typeof value === "object" && value !== null && "re" in value) {
      const [re, im] = [this.read(value.re), this.read(value.im)];
      return (writer) =>
        writer.combine("sum", re(writer), writer.combine("product", writer.imaginary, im(writer)));
    }
    if (typeof value === "object" && value !== null && "numerator" in value) {
      if (typeof value.numerator !== "bigint" || typeof value.denominator !== "bigint")
        throw new InvalidArgumentError(`a fraction must be of two BigInts, got ${describeValue(value)}`);
      const [top, bottom] = [this.read(value.numerator), this.read(value.denominator)];
      return (writer) => writer.combine("product", top(writer), writer.unary("reciprocal", bottom(writer)));
    }
    if (typeof value === "string") {
      if (fractionOf(value)) return ({ run }) => run.literal(value);
      if (IMAGINARY_UNIT.test(value)) return this.#readComplex(value);
    }
    const enclose = refinable(value);
    if (typeof value === "string") this.warnings.push(...warningsInValue(value));
    this.isUncertain ||= isWide(value);
    return ({ run }) => enclose(run);
  }

  #readComplex(text: string): (writer: StepWriter) => Part {
    const program = compileProgram(text, { variables: ["i", "j", "I"] }, true);
    this.isUncertain ||= isWide(text);
    this.warnings.push(...program.warnings);
    return (writer) => writer.read(program, new Array(3).fill(writer.imaginary));
  }
}

export function polynomialOfCoefficients(
  coefficients: readonly Coefficient[],
  order: "descending" | "ascending",
): PolynomialSource {
  const degree = coefficients.length - 1;
  if (degree < 0) throw new InvalidArgumentError("expected at least one coefficient, got none");
  if (degree > MAX_DEGREE) throw new LimitError(`the degree may be at most ${MAX_DEGREE}, got ${degree}`);
  const powerAt = (k: number): number => (order === "ascending" ? k : degree - k);
  const placeOf = (k: number): string => `the coefficient of x^${powerAt(k)}`;
  const reader = new CoefficientReader();
  const parts = coefficients.map((value, k) => atPlace(placeOf(k), () => reader.read(value)));
  const build = (writer: StepWriter): Part => {
    const terms = parts.map((part, k) => {
      const term = writer.combine("product", part(writer), writer.power(writer.variable, powerAt(k)));
      return isRefusal(term) ? { ...term, why: `${placeOf(k)}: ${term.why}` } : term;
    });
    return terms.reduce((total, term) => writer.combine("sum", total, term));
  };
  return { isUncertain: reader.isUncertain, warnings: reader.warnings, write: writeWith(build) };
}
