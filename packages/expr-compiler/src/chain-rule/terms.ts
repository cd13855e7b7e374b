import { interval, LimitError } from "@tightbound/interval";
import { LEAST_NORMAL } from "@tightbound/interval/internal";
import { exactConstant, namedConstant } from "../graph/constants.ts";
import { operandsOf } from "../graph/copy.ts";
import { type Graph, Role } from "../graph/graph.ts";
import { select } from "../graph/logic.ts";
import { apply } from "../graph/simplify.ts";
import { Op } from "../operations/opcodes.ts";
import type { Rule, Terms } from "../operations/terms.ts";
import type { Survey } from "./survey.ts";

const MAX_NODES = 30_000_000;

/** Builds the terms of derivatives. Signs and reciprocals move outwards, where they merge with other operations. */
export class GraphTerms implements Terms {
  readonly graph: Graph;
  readonly survey: Survey;
  private origin = 0;
  private tiny: number | undefined;

  constructor(graph: Graph, survey: Survey) {
    this.graph = graph;
    this.survey = survey;
  }

  /** The terms built from now on belong to the derivative of this node, and faults in them point at its text. */
  deriveFrom(node: number): void {
    if (this.graph.size > MAX_NODES)
      throw new LimitError(`derivatives may have at most ${MAX_NODES} operations; choose fewer variables`);
    this.origin = node;
    this.assume(Role.Derived);
  }

  /** What one of its rules makes of an operation. */
  follow(rule: Rule, node: number): number {
    const { graph } = this;
    return rule(this, {
      a: graph.operand(node, 0),
      b: graph.operand(node, 1),
      c: graph.operand(node, 2),
      value: node,
    });
  }

  of(value: number): number {
    return exactConstant(this.graph, value);
  }

  pi(): number {
    return namedConstant(this.graph, "pi");
  }

  op(op: number, a: number, b: number = a, c: number = a): number {
    return apply(this.graph, op, a, b, c);
  }

  add(a: number, b: number): number {
    if (this.isNegation(b)) return this.op(Op.Sub, a, this.neg(b));
    return this.isNegation(a) ? this.op(Op.Sub, b, this.neg(a)) : this.op(Op.Add, a, b);
  }

  sub(a: number, b: number): number {
    return this.op(Op.Sub, a, b);
  }

  mul(a: number, b: number): number {
    const x = this.isNegation(a) ? this.neg(a) : a;
    const y = this.isNegation(b) ? this.neg(b) : b;
    const product = this.timesReciprocal(x, y) ?? this.timesReciprocal(y, x) ?? this.op(Op.Mul, x, y);
    return (x === a) === (y === b) ? product : this.neg(product);
  }

  div(a: number, b: number): number {
    return this.op(Op.Div, a, b);
  }

  neg(a: number): number {
    return this.op(Op.Neg, a);
  }

  recip(a: number): number {
    return this.div(this.of(1), a);
  }

  sqr(a: number): number {
    return this.op(Op.Sqr, a);
  }

  select(condition: number, whenTrue: number, whenFalse: number): number {
    return select(this.graph, condition, whenTrue, whenFalse);
  }

  step(a: number, b: number): number {
    return this.op(Op.Hull, this.op(Op.Less, b, a), this.op(Op.LessEqual, b, a));
  }

  clamp(op: number, a: number, bound: number): number {
    this.assume(Role.Clamp);
    const clamped = this.op(op, a, bound);
    this.assume(Role.Derived);
    return clamped;
  }

  infinitesimal(): number {
    this.tiny ??= this.graph.addUncertain("[0, 0x1p-1022]", interval(0, LEAST_NORMAL), 0);
    return this.tiny;
  }

  anySlope(): number {
    const line = this.div(
      this.op(Op.Hull, this.of(-1), this.of(1)),
      this.op(Op.Hull, this.of(0), this.of(2)),
    );
    return operandsOf(this.graph, this.origin).reduce(
      (product, operand) => this.mul(product, this.op(Op.Exp, this.mul(line, operand))),
      line,
    );
  }

  unless(gap: number, slope: number): number {
    return this.select(gap, this.div(this.anySlope(), this.infinitesimal()), slope);
  }

  exactValue(operand: number): number | undefined {
    return this.graph.exactValue(operand);
  }

  isAtLeast(operand: number, bound: number): boolean {
    return this.survey.range(operand).lo >= bound;
  }

  private assume(role: number): void {
    this.graph.locate(...this.graph.span(this.origin), role);
  }

  private isNegation(node: number): boolean {
    return this.graph.kind(node) === Op.Neg || this.graph.exactValue(node) === -1;
  }

  /** a·(1/b) is a/b, with one rounding less. */
  private timesReciprocal(a: number, node: number): number | undefined {
    const { graph } = this;
    if (a === node || graph.kind(node) !== Op.Div || graph.exactValue(graph.operand(node, 0)) !== 1)
      return undefined;
    return this.div(a, graph.operand(node, 1));
  }
}
