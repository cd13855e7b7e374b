import { edit, type Fault } from "./fault.ts";

/** Invented faults in numbers, matrices, formulas and tables. */
export const IN_EVALUATION: readonly Fault[] = [
  {
    name: "subnormal-quotient",
    breaks: "A quotient that underflows is not rounded outward",
    edits: [
      edit(
        "interval/src/float/directed.ts",
        "isModerate(product) && isModerate(quotient) &&",
        "isModerate(product) &&",
      ),
    ],
    caughtBy: ["packages/interval/test/core/arithmetic.test.ts"],
  },
  {
    name: "printed-digit",
    breaks: "The last digit of a long lower bound may be one too high",
    edits: [edit("interval/src/float/decimal-digits.ts", "Math.floor(error)", "Math.trunc(error)")],
    caughtBy: ["packages/interval/test/text/text.test.ts"],
  },
  {
    name: "product-underflow",
    breaks: "The a priori bound on a product forgets underflow",
    edits: [
      edit(
        "interval/src/float/rounding-bounds.ts",
        "product : product + LEAST_SUBNORMAL",
        "product : product",
      ),
    ],
    caughtBy: ["packages/interval/test/internal/rounding-bounds.soak.test.ts"],
  },
  {
    name: "kernel-outward-step",
    breaks: "The narrowing kernel rounds a product to nearest when its other bound is near underflow",
    edits: [
      edit(
        "expr-compiler/assembly/narrowing/forward.ts",
        "stepUp(nearestProduct(x, y))",
        "nearestProduct(x, y)",
      ),
    ],
    caughtBy: ["soak/test/enclosures.soak.test.ts"],
  },
  {
    name: "jump-at-edge",
    breaks: "The kernels call trunc continuous on a box that ends at its jump at −1",
    edits: [edit("expr-compiler/assembly/intervals/doubt.ts", "lo > -1 &&", "lo >= -1 &&")],
    caughtBy: ["soak/test/enclosures.soak.test.ts"],
  },
  {
    name: "domain-edge",
    breaks: "The kernels call a logarithm defined on a box that starts at 0",
    edits: [edit("expr-compiler/assembly/intervals/doubt.ts", "undefinedIf(lo <= 0)", "undefinedIf(lo < 0)")],
    caughtBy: ["soak/test/enclosures.soak.test.ts"],
  },
  {
    name: "reverse-mod",
    breaks: "The reverse rule of mod takes the quotient of rem, and loses points where the signs differ",
    edits: [
      edit("expr-compiler/src/operations/definitions/remainders.ts", "floor(div(a, b))", "trunc(div(a, b))"),
    ],
    caughtBy: ["soak/test/narrower.soak.test.ts"],
  },
  {
    name: "taylor-rounding",
    breaks: "A Taylor coefficient of a product leaves out the rounding of its sum",
    edits: [
      edit(
        "expr-compiler/src/taylor/interval-order.ts",
        "gamma(terms + 2) * size + UNDERFLOW_MARGIN",
        "UNDERFLOW_MARGIN",
      ),
    ],
    caughtBy: ["packages/expr-compiler/test/taylor.test.ts"],
  },
  {
    name: "convex-square-of-any-sign",
    breaks: "The square of a convex function counts as convex, although that function may be negative",
    edits: [
      edit("expr-compiler/src/algebra/convexity.ts", "shape === CONVEX && lo >= 0", "shape === CONVEX"),
    ],
    caughtBy: ["packages/expr-compiler/test/algebra.soak.test.ts"],
  },
  {
    name: "dense-feedback",
    breaks: "The bound on a dense solution's error leaves out the tail of its geometric series",
    edits: [
      edit(
        "linalg-dense/src/verified/contraction.ts",
        "divUp(size[i * columns + j], gaps[i])",
        "divUp(size[i * columns + j], weights[i])",
      ),
    ],
    caughtBy: ["packages/linalg-dense/test/solve/proofs.soak.test.ts"],
  },
  {
    name: "sparse-spread",
    breaks: "The proof for an H-matrix holds for its centre, and not for its other members",
    edits: [edit("linalg-sparse/src/verified/h-matrix.ts", "subDown(sum, spread[i])", "sum")],
    caughtBy: ["packages/linalg-sparse/test/solvers/proofs.soak.test.ts"],
  },
  {
    name: "limit-cancellation",
    breaks: "Leading terms count as cancelled when their sum is too small to tell from 0",
    edits: [
      edit(
        "expr-compiler/src/limits/terms.ts",
        "merged.filter(({ coefficient }) => !coefficient.is(0))",
        "merged.filter(({ coefficient: { range } }) => !(range.lo > -1e-15 && range.hi < 1e-15))",
      ),
    ],
    caughtBy: ["soak/test/limits.soak.test.ts", "packages/expr-compiler/test/limits.test.ts"],
  },
  {
    name: "limit-remainder",
    breaks: "An expansion forgets the terms beyond those that it keeps",
    edits: [
      edit(
        "expr-compiler/src/limits/terms.ts",
        "this.bracket(terms.slice(count - 1))",
        "this.bracket(terms.slice(count - 1, count))",
      ),
    ],
    caughtBy: ["soak/test/limits.soak.test.ts"],
  },
  {
    name: "limit-centre",
    breaks: "Only the sides of a singular point are bounded, though a branch may give the point a value",
    edits: [edit("expr-compiler/src/limits/parts.ts", "[...sides, ...plainPart(rest)]", "sides")],
    caughtBy: ["soak/test/limits.soak.test.ts", "packages/expr-compiler/test/limits.test.ts"],
  },
  {
    name: "cell-side",
    breaks: "The side of a short decimal is judged without the last bits of its quotient",
    edits: [edit("table/assembly/parse.ts", "const tail = (quotient - head) * power;", "const tail = 0.0;")],
    caughtBy: ["packages/table/test/kernels.soak.test.ts"],
  },
  {
    name: "model-rounding",
    breaks: "A product of Taylor models leaves out the rounding of its coefficients",
    edits: [
      edit(
        "expr-compiler/src/taylor/models/arithmetic.ts",
        "if (i + j <= order)",
        "if (i + j <= order) continue;\nif (i + j <= order)",
      ),
    ],
    caughtBy: ["packages/expr-compiler/test/taylor-models.test.ts"],
  },
  {
    name: "model-squares",
    breaks: "The terms that a product of Taylor models drops lose their offset",
    edits: [edit("expr-compiler/src/taylor/models/arithmetic.ts", "out.coefficients[0] += offset;", "")],
    caughtBy: ["packages/expr-compiler/test/taylor-models.test.ts"],
  },
  {
    name: "model-remainder",
    breaks: "A remainder is bounded by its ends although the next derivative changes sign",
    edits: [
      edit(
        "expr-compiler/src/taylor/models/expansion.ts",
        "overRange[k + 1].lo < 0 && overRange[k + 1].hi > 0",
        "k < 0",
      ),
    ],
    caughtBy: ["soak/test/taylor-models.soak.test.ts"],
  },
  {
    name: "model-cases",
    breaks: "The cases of a comparison leave out that its two sides may be equal",
    edits: [
      edit(
        "expr-compiler/src/taylor/models/bounds.ts",
        "isMember(0, difference) && 0",
        "isMember(0, difference) && 1",
      ),
    ],
    caughtBy: ["soak/test/taylor-models.soak.test.ts"],
  },
  {
    name: "cell-cut-digits",
    breaks: "The digits of a cell after the nineteenth are taken for zeros",
    edits: [edit("table/assembly/parse.ts", "isCutRead = cut !== 0;", "isCutRead = false;")],
    caughtBy: ["packages/table/test/kernels.soak.test.ts"],
  },
  {
    name: "printed-bound",
    breaks: "A bound whose seventeenth digit is its last before the point is printed as if it ended there",
    edits: [edit("table/assembly/print.ts", "(dropped | u64(!isExact)) !== 0", "dropped !== 0")],
    caughtBy: ["packages/table/test/kernels.soak.test.ts"],
  },
  {
    name: "ordinary-thousands",
    breaks: "Beyond the first rows, 1.234 is read with a decimal point in a column of decimal commas",
    edits: [edit("table/src/blocks/rules.ts", "(isPointSettled ? ColumnRule.mayBeThousands : 0)", "4")],
    caughtBy: ["packages/table/test/blocks.soak.test.ts", "apps/cli/test/ordinary-rows.soak.test.ts"],
  },
  {
    name: "integer-grid-offset",
    breaks: "A strict inequality moves by a whole step, though its grid misses 0",
    edits: [
      edit("expr-compiler/src/integers/constraints.ts", "minus(value, offset - step)", "minus(value, -step)"),
    ],
    caughtBy: ["packages/paving/test/integers.test.ts"],
  },
  {
    name: "step-closed-piece",
    breaks: "A piece of floor or ceil keeps its open end",
    edits: [
      edit("expr-compiler/src/integers/steps.ts", 'this.#row(excess, "<", 1)', 'this.#row(excess, "<=", 1)'),
    ],
    caughtBy: ["packages/paving/test/integers.test.ts"],
  },
  {
    name: "integral-logarithm",
    breaks: "At a singular point, a power of the logarithm counts as constant",
    edits: [
      edit(
        "expr-compiler/src/integrand/term-integrals.ts",
        "mul(power, byParts(sub(power, 1), parts - 1))",
        "0",
      ),
    ],
    caughtBy: ["soak/test/integral.soak.test.ts"],
  },
  {
    name: "strip-product",
    breaks: "The real part of a complex product leaves out the product of the imaginary parts",
    edits: [
      edit("expr-compiler/src/integrand/strips.ts", "const cross = up(a.im * b.im);", "const cross = 0;"),
    ],
    caughtBy: ["packages/expr-compiler/test/continuation.soak.test.ts"],
  },
];
