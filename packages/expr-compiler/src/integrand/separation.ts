// Under y = v·√(1 − x²), the radicand 1 − x² − y² becomes (1 − x²)·(1 − v²). Intervals bound that product sharply
// up to the rim, where they would need tiny boxes for the sum.

import { ENTIRE } from "@tightbound/interval";
import { constantText, exactConstant, numberConstant } from "../graph/constants.ts";
import { operandsOf } from "../graph/copy.ts";
import { type Graph, Leaf } from "../graph/graph.ts";
import { apply } from "../graph/simplify.ts";
import {
  atomForm,
  constantForm,
  type Form,
  inverse,
  multiplied,
  negated,
  type Product,
  ratio,
  ratioOf,
  sumOf,
} from "../limits/exact-form.ts";
import { Op } from "../operations/opcodes.ts";
import { fractionOf } from "../precise/rational.ts";

/** A variable that took the place of one with moving limits. It runs from `lo` to 1. */
export interface UnitVariable {
  readonly node: number;
  readonly lo: number;
}

const MAX_DEPTH = 40;
const MAX_POWER = 8;
const SAMPLES = 16;

export class Separator {
  readonly #graph: Graph;
  readonly #isKept: (node: number) => boolean;
  readonly #forms = new Map<number, Form | undefined>();

  /** Atoms may cancel, so only those nodes may be atoms whose domain something else keeps in force. */
  constructor(graph: Graph, isKept: (node: number) => boolean) {
    this.#graph = graph;
    this.#isKept = isKept;
  }

  /** Nodes whose product is the node. Each but the first is a polynomial in one of the variables that seems not negative. */
  factors(node: number, variables: readonly UnitVariable[]): number[] | undefined {
    let rest = this.#formOf(node, 0);
    const factors: number[] = [];
    for (const variable of variables) {
      const parts = rest && this.#separate(rest, variable);
      if (parts === undefined) continue;
      rest = parts[0];
      factors.push(this.#nodeOf(parts[1]));
    }
    return rest && factors.length > 0 ? [this.#nodeOf(rest), ...factors] : undefined;
  }

  /** The form as P·Q(v), where P is free of v and is no mere number. */
  #separate(form: Form, { node, lo }: UnitVariable): [p: Form, q: Form] | undefined {
    const isOwn = ([{ key }]: Product["powers"][number]): boolean => key === `${node}`;
    const degreeOf = ({ powers }: Product): number => powers.find(isOwn)?.[1] ?? 0;
    const restOf = ({ powers }: Product): Product["powers"] => powers.filter((power) => !isOwn(power));
    const keyOf = (product: Product): string =>
      restOf(product)
        .map(([{ key }, n]) => `${key}^${n}`)
        .join();
    if (!form.some(degreeOf)) return undefined;
    const [first] = form;
    const scale = constantForm(inverse(first.factor)) as Form;
    const p = form
      .filter((term) => degreeOf(term) === degreeOf(first))
      .map((term) => ({ ...term, powers: restOf(term) }));
    const alike = form.filter((term) => keyOf(term) === keyOf(first));
    const q = multiplied(
      alike.map((term) => ({ ...term, powers: term.powers.filter(isOwn) })),
      scale,
    );
    const product = q && multiplied(p, q);
    if (!q || !product || ratioOf(p) || sumOf([...product, ...negated(form)])?.length !== 0) return undefined;
    const values = Array.from({ length: SAMPLES }, (_, k) => {
      const v = lo + ((1 - lo) * (k + 0.5)) / SAMPLES;
      return q.reduce(
        (sum, term) =>
          sum + (Number(term.factor.numerator) / Number(term.factor.denominator)) * v ** degreeOf(term),
        0,
      );
    });
    if (values.every((value) => value > 0)) return [p, q];
    return values.every((value) => value < 0) ? [negated(p), negated(q)] : undefined;
  }

  #nodeOf(form: Form): number {
    const graph = this.#graph;
    const terms = form.map(({ factor, powers }) => {
      const [numerator, denominator] = [factor.numerator, factor.denominator].map((n) =>
        numberConstant(graph, `${n}`),
      );
      const factors = powers.map(([{ key }, n]) =>
        apply(graph, Op.Pow, Number(key), exactConstant(graph, n)),
      );
      return apply(
        graph,
        Op.Div,
        factors.reduce((a, b) => apply(graph, Op.Mul, a, b), numerator),
        denominator,
      );
    });
    return terms.reduce((a, b) => apply(graph, Op.Add, a, b), exactConstant(graph, 0));
  }

  #formOf(node: number, depth: number): Form | undefined {
    if (depth > MAX_DEPTH) return undefined;
    if (!this.#forms.has(node)) {
      const isAtom = this.#graph.kind(node) >= Leaf.Variable || this.#isKept(node);
      const atom = isAtom ? atomForm({ key: `${node}`, range: ENTIRE }) : undefined;
      this.#forms.set(node, this.#polynomial(node, depth) ?? atom);
    }
    return this.#forms.get(node);
  }

  #polynomial(node: number, depth: number): Form | undefined {
    const graph = this.#graph;
    const op = graph.kind(node);
    if (op === Leaf.Constant)
      return constantForm(fractionOf(constantText(graph, node) || graph.exactValue(node)));
    const isPolynomial = ([Op.Add, Op.Sub, Op.Neg, Op.Mul, Op.Div, Op.Sqr, Op.Pown] as number[]).includes(op);
    const forms = isPolynomial
      ? operandsOf(graph, node).map((operand) => this.#formOf(operand, depth + 1))
      : [undefined];
    const [a, b] = [forms[0], forms.at(-1)];
    if (a === undefined || b === undefined) return undefined;
    if (op === Op.Add || op === Op.Sub) return sumOf([...a, ...(op === Op.Add ? b : negated(b))]);
    if (op === Op.Neg) return negated(a);
    if (op === Op.Div) {
      const divisor = ratioOf(b);
      return divisor?.numerator ? multiplied(a, [{ factor: inverse(divisor), powers: [] }]) : undefined;
    }
    if (op !== Op.Pown) return this.#product(a, b, depth);
    const n = graph.exactValue(graph.operand(node, 1));
    let power = n >= 1 && n <= MAX_POWER ? constantForm(ratio(1n)) : undefined;
    for (let k = 0; power && k < n; k++) power = this.#product(power, a, depth);
    return power;
  }

  /** With the square of each square root replaced by its radicand. */
  #product(a: Form, b: Form, depth: number): Form | undefined {
    const graph = this.#graph;
    const terms = multiplied(a, b)?.map((term): Form | undefined => {
      const root = term.powers.find(([{ key }, n]) => n === 2 && graph.kind(Number(key)) === Op.Sqrt);
      const radicand = root && this.#formOf(graph.operand(Number(root[0].key), 0), depth + 1);
      if (radicand === undefined) return [term];
      return this.#product(
        [{ ...term, powers: term.powers.filter((power) => power !== root) }],
        radicand,
        depth + 1,
      );
    });
    return terms?.every((term) => term !== undefined) ? sumOf(terms.flat()) : undefined;
  }
}
