// A formula seen from infinity, where a search can bound the solutions of equations on an unbounded domain.

import { ENTIRE, type Interval, InvalidArgumentError, interval, isEmpty, mid } from "@tightbound/interval";
import { formulaOf, programOf, toFormula } from "../formula/compile.ts";
import { derivedProgram } from "../formula/program.ts";
import { exactConstant } from "../graph/constants.ts";
import { Graph, Leaf } from "../graph/graph.ts";
import { apply } from "../graph/simplify.ts";
import { doubleArithmetic } from "../operations/doubles.ts";
import { Op } from "../operations/opcodes.ts";
import { OPERATIONS } from "../operations/table.ts";
import type { Formula, FormulaInput } from "../types.ts";

/** A value that is `node` / sᵈᵉᵍʳᵉᵉ. */
interface Scaled {
  readonly node: number;
  readonly degree: number;
}

/** Degrees are multiples of 2⁻¹⁰ up to this size, so that arithmetic on them is exact. */
const MAX_DEGREE = 1_000_000;

/** Exponentials are compared with this power. It is even. */
const GROWTH_DEGREE = 32;
/** Below 1/33!, and so below the series' coefficients of that power and the next. */
const LEAST_GROWTH = 1e-38;

class Homogenizer {
  readonly graph = new Graph();
  private readonly source: Graph;
  private readonly scaled: Scaled[] = [];
  private readonly scale: number;
  private readonly usesGrowth: boolean;

  constructor(source: Graph, far: ReadonlySet<string>, scaleName: string, usesGrowth: boolean) {
    this.source = source;
    this.usesGrowth = usesGrowth;
    for (const [index, name] of source.variables.entries())
      this.scaled[source.variableNodes[index]] = {
        node: this.graph.addVariable(name),
        degree: far.has(name) ? 1 : 0,
      };
    this.scale = this.graph.addVariable(scaleName);
  }

  nodesOf(roots: readonly number[]): number[] {
    for (let node = 0; node < this.source.size; node++) this.scaled[node] ??= this.convert(node);
    return roots.map((root) => this.scaled[root].node);
  }

  private convert(node: number): Scaled {
    const { source } = this;
    const op = source.kind(node);
    if (op === Leaf.Constant) {
      const index = source.index(node);
      return this.unknownIn(interval(source.constants.lo[index], source.constants.hi[index]));
    }
    if (OPERATIONS[op] === undefined) return this.unknownIn(ENTIRE);
    const [a, b, c] = [0, 1, 2].map((position) => this.scaled[source.operand(node, position)]);
    if (op === Op.Pow && b.degree > 0 && a.degree === 0 && this.isPositiveConstant(source.operand(node, 0)))
      return this.exponential(this.operate(Op.Mul, b, this.operate(Op.Log, a)));
    return (a.degree > 0 ? this.transcendental(op, a) : undefined) ?? this.operate(op, a, b, c);
  }

  private isPositiveConstant(node: number): boolean {
    const { source } = this;
    return source.kind(node) === Leaf.Constant && source.constants.lo[source.index(node)] > 0;
  }

  /** A function of a large value, as powers of it with unknown coefficients. */
  private transcendental(op: number, a: Scaled): Scaled | undefined {
    if (op === Op.Exp) return this.exponential(a);
    if (op === Op.Log || op === Op.Log2 || op === Op.Log10) {
      // log a lies between −2/√a and 2√a.
      const root = this.operate(Op.Sqrt, a);
      const above = this.operate(Op.Mul, this.unknownIn(interval(0, 2)), root);
      return this.operate(Op.Sub, above, this.operate(Op.Div, this.unknownIn(interval(0, 2)), root));
    }
    if (!this.usesGrowth) return undefined;
    if (op === Op.Sinh) return this.atLeastPower(a, GROWTH_DEGREE + 1);
    if (op !== Op.Cosh) return undefined;
    return this.operate(Op.Add, this.atLeastPower(a, GROWTH_DEGREE), this.unknownIn(interval(1)));
  }

  private exponential(a: Scaled): Scaled {
    const { graph } = this;
    if (!this.usesGrowth) {
      const divisor = apply(graph, Op.Pow, this.scale, exactConstant(graph, a.degree));
      return { node: apply(graph, Op.Exp, apply(graph, Op.Div, a.node, divisor)), degree: 0 };
    }
    const rising = this.atLeastPower(this.operate(Op.Max, a, this.unknownIn(interval(0))), GROWTH_DEGREE);
    return this.operate(Op.Add, rising, this.unknownIn(interval(0, 1)));
  }

  private atLeastPower(a: Scaled, exponent: number): Scaled {
    const power = this.operate(Op.Pown, a, this.unknownIn(interval(exponent)));
    return this.operate(Op.Mul, this.unknownIn(interval(LEAST_GROWTH, Infinity)), power);
  }

  private operate(op: number, a: Scaled, b: Scaled = a, c: Scaled = a): Scaled {
    const { graph } = this;
    const { range, arity } = OPERATIONS[op];
    const degree =
      a.degree === 0 && b.degree === 0 && c.degree === 0 ? 0 : degreeOf(op, a, b, graph.exactValue(b.node));
    if (!(Math.abs(degree) <= MAX_DEGREE && Number.isInteger(1024 * degree)))
      return this.unknownIn(
        range(
          doubleArithmetic(),
          ENTIRE,
          op === Op.Pown ? interval(graph.exactValue(b.node)) : ENTIRE,
          ENTIRE,
        ),
      );
    const [x, y] = isAdditive(op) ? [this.raised(a, degree), this.raised(b, degree)] : [a.node, b.node];
    return { node: apply(graph, op, x, y, arity === 3 ? c.node : x), degree };
  }

  /** The node for the same value over a higher degree. */
  private raised({ node, degree }: Scaled, higher: number): number {
    const { graph } = this;
    if (degree === higher) return node;
    return apply(
      graph,
      Op.Mul,
      node,
      apply(graph, Op.Pow, this.scale, exactConstant(graph, higher - degree)),
    );
  }

  private unknownIn(range: Interval): Scaled {
    const bounds = isEmpty(range) ? ENTIRE : range;
    const node =
      bounds.lo === bounds.hi
        ? exactConstant(this.graph, bounds.lo)
        : this.graph.addUncertain(String(bounds), bounds, mid(bounds));
    return { node, degree: 0 };
  }
}

/** op(λa, λb) = λ·op(a, b) for λ > 0. */
function isAdditive(op: number): boolean {
  return op === Op.Add || op === Op.Sub || op === Op.Min || op === Op.Max || op === Op.Hypot;
}

/** NaN for an operation that no power of s passes through. */
function degreeOf(op: number, a: Scaled, b: Scaled, exponent: number): number {
  if (isAdditive(op)) return Math.max(a.degree, b.degree);
  if (op === Op.Mul || op === Op.Sqr) return a.degree + b.degree;
  if (op === Op.Div) return a.degree - b.degree;
  if (op === Op.Neg || op === Op.Abs) return a.degree;
  if (op === Op.Sqrt) return a.degree / 2;
  const isPower = (op === Op.Pown || op === Op.Pow) && b.degree === 0 && Number.isInteger(1024 * exponent);
  return isPower ? a.degree * exponent : NaN;
}

/**
 * For a vector f, the vector g(u, s) = sᵈ·f(u/s) in the named variables, where d is each entry's degree in them.
 * It has one more variable, s, which comes last. `x^2 - x` becomes `x^2 - x*s`.
 *
 * A part without a degree, such as `sin(x)`, becomes an interval constant that holds its range. So wherever s > 0
 * and f(u/s) has a value, the enclosure of g holds a number of the same sign.
 *
 * With `growth`, an exponential counts as at least a power of degree 32. That settles the directions in which it
 * outgrows the other terms, and leaves open those in which it dies away.
 */
export function homogenize(
  input: FormulaInput<readonly string[]>,
  variables: readonly string[],
  { growth = false }: { readonly growth?: boolean } = {},
): Formula<readonly string[]> {
  const formula = toFormula(input);
  const program = programOf(formula);
  const stranger = variables.find((name) => program.graph.findVariable(name) === undefined);
  if (stranger !== undefined) throw new InvalidArgumentError(`the formula has no variable ${stranger}`);
  let scaleName = "s";
  while (program.graph.findVariable(scaleName) !== undefined) scaleName += "_";
  const work = new Homogenizer(program.graph, new Set(variables), scaleName, growth);
  const { graph } = work;
  const roots = work.nodesOf(program.roots);
  return formulaOf(formula.source, derivedProgram(program, graph, program.shape, roots));
}
