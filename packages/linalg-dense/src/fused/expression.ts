import { INSPECT, printAs } from "@tightbound/interval/internal";
import type { Dense, Form } from "../arrays/dense.ts";
import { type ElementOf, type FormOf, type Operand, type OperandLike, toOperand } from "../arrays/input.ts";
import { resultFor, type Shaped } from "../arrays/results.ts";
import { commonKind, type Promote, type RealOf, type Scalar } from "../elements/kinds.ts";
import { commonShape, kindOfOperand, sourceFor } from "../elementwise/apply.ts";
import { resultKind } from "../elementwise/kernels.ts";
import type { BinaryName, UnaryName } from "../elementwise/real-loops.ts";
import { copyInto, requireConvertible } from "../storage/copy.ts";
import { forEachRun } from "../storage/runs.ts";
import type { Strided } from "../storage/strided.ts";
import { blockKernel } from "./blocks.ts";
import { generatedKernel } from "./generate.ts";
import { type Node, type Program, programOf } from "./program.ts";

/** What may join an expression of form F. One made of single entries alone has no form yet. */
type Term<F extends Form> = [F] extends [never]
  ? OperandLike | Expression<Scalar, Form>
  : OperandLike<F> | Expression<Scalar, F>;

type Joined<T extends Scalar, F extends Form, B> =
  B extends Expression<infer U, infer G>
    ? Expression<Promote<T | U>, F | G>
    : Expression<Promote<T | ElementOf<B>>, F | FormOf<B>>;

function leaf(operation: string, given: OperandLike): Node {
  const operand = toOperand(operation, given);
  return { kind: kindOfOperand(operation, operand), operand };
}

/**
 * Element-wise work that has not been done yet. It is immutable, and reads its vectors and matrices afresh at each
 * `evaluate`. Plain arrays are copied when they join it.
 */
export class Expression<out T extends Scalar, out F extends Form> {
  /** For the type checker only. */
  declare protected readonly result: Dense<T, F>;
  readonly #node: Node;
  #program: Program | undefined;

  /** @internal */
  constructor(node: Node) {
    this.#node = node;
    // A method with a computed name would keep this class in every bundle, and a hook on each instance is slow.
    if (!(INSPECT in this)) printAs(Expression.prototype, (): string => "lazy expression, not yet evaluated");
  }

  /** Adds b. */
  add<B extends Term<F>>(b: B): Joined<T, F, B> {
    return this.#join("add", b) as Joined<T, F, B>;
  }

  /** Subtracts b. */
  sub<B extends Term<F>>(b: B): Joined<T, F, B> {
    return this.#join("sub", b) as Joined<T, F, B>;
  }

  /** Multiplies by b, element by element. */
  mul<B extends Term<F>>(b: B): Joined<T, F, B> {
    return this.#join("mul", b) as Joined<T, F, B>;
  }

  /** Divides by b, element by element. */
  div<B extends Term<F>>(b: B): Joined<T, F, B> {
    return this.#join("div", b) as Joined<T, F, B>;
  }

  /** Takes the lesser of this and b at each place. */
  minimum<B extends Term<F>>(b: B): Joined<T, F, B> {
    return this.#join("minimum", b) as Joined<T, F, B>;
  }

  /** Takes the greater of this and b at each place. */
  maximum<B extends Term<F>>(b: B): Joined<T, F, B> {
    return this.#join("maximum", b) as Joined<T, F, B>;
  }

  /** Negates. */
  neg(): Expression<T, F> {
    return this.#apply("neg");
  }

  /** Conjugates. */
  conj(): Expression<T, F> {
    return this.#apply("conj");
  }

  /** Rounds toward −∞. */
  floor(): Expression<T, F> {
    return this.#apply("floor");
  }

  /** Rounds toward +∞. */
  ceil(): Expression<T, F> {
    return this.#apply("ceil");
  }

  /** Rounds to nearest, halves away from zero. */
  round(): Expression<T, F> {
    return this.#apply("round");
  }

  /** Takes absolute values. */
  abs(): Expression<RealOf<T>, F> {
    return this.#apply("abs");
  }

  /** Takes real parts. */
  real(): Expression<RealOf<T>, F> {
    return this.#apply("real");
  }

  /** Takes imaginary parts. */
  imag(): Expression<RealOf<T>, F> {
    return this.#apply("imag");
  }

  /**
   * Does the work in one pass, into `out` or a new array. `out` may be an operand; one that overlaps it only
   * in part is copied first. If any operand holds intervals, the result encloses the exact value of the whole expression.
   */
  evaluate(out?: Shaped<T, F>): Shaped<T, F> {
    this.#program ??= programOf(this.#node);
    const { inputs, steps } = this.#program;
    const operands = inputs.map(({ operand }: { operand: Operand }): Operand => operand);
    const result = resultFor("evaluate", commonShape("evaluate", operands), this.#node.kind, out);
    const arrays: Strided[] = [result];
    for (const { operand, kind } of inputs) {
      const source = sourceFor(result, operand, kind, result === out);
      requireConvertible(source, commonKind(kind, result.kind));
      arrays.push(source);
    }
    if (steps.length === 0) copyInto(result, arrays[1]);
    else forEachRun(arrays, generatedKernel(this.#program) ?? blockKernel(this.#program));
    return result as Shaped<T, F>;
  }

  #join(name: BinaryName, b: unknown): unknown {
    const other = b instanceof Expression ? b.#node : leaf(name, b as OperandLike);
    const kind = resultKind(name, commonKind(this.#node.kind, other.kind));
    return new Expression({ kind, name, children: [this.#node, other] });
  }

  #apply<U extends Scalar>(name: UnaryName): Expression<U, F> {
    return new Expression({ kind: resultKind(name, this.#node.kind), name, children: [this.#node] });
  }
}

/** Starts an expression: `lazy(x).mul(a).add(lazy(z).mul(b)).sub(w).evaluate(y)` is y = a·x + b·z − w in one pass. */
export function lazy<A extends OperandLike>(operand: A): Expression<Promote<ElementOf<A>>, FormOf<A>> {
  return new Expression(leaf("lazy", operand));
}
