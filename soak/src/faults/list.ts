// Faults that `npm run check:faults` plants, one at a time. Each can give a false result. docs/testing.md describes them.

export interface Edit {
  /** From the workspace's root. */
  readonly file: string;
  /** It must occur exactly once in the file. */
  readonly find: string;
  readonly replace: string;
}

export interface Fault {
  readonly name: string;
  readonly breaks: string;
  readonly edits: readonly Edit[];
  /** Each of these test files must fail. */
  readonly caughtBy: readonly string[];
}

const edit = (file: string, find: string, replace: string): Edit => ({
  file: `packages/${file}`,
  find,
  replace,
});

/** The faults that were once released, in each place where they stood. */
const RELEASED: readonly Fault[] = [
  {
    name: "pending-webassembly",
    breaks: "The backward sweep enters a skipped branch, where a failed sweep left a value pending",
    edits: [
      edit("expr-compiler/assembly/narrowing/backward.ts", "      next = previousOf(step);\n", ""),
      edit(
        "expr-compiler/assembly/narrowing/backward.ts",
        "if (!pendingOf(target)) continue;",
        "if (!pendingOf(target)) continue;\nsetPending(target, 0);",
      ),
    ],
    caughtBy: [
      "soak/test/narrower.soak.test.ts",
      "packages/expr-compiler/test/narrowing/history.soak.test.ts",
    ],
  },
  {
    name: "pending-javascript",
    breaks: "The same, in the reference machine",
    edits: [
      edit(
        "expr-compiler/src/narrowing/scalar-machine.ts",
        "step = words[step / 4 + StepWord.Previous])",
        "step -= RECORD_BYTES)",
      ),
      edit(
        "expr-compiler/src/narrowing/scalar-machine.ts",
        "if (isPending && ",
        "words[words[step / 4 + StepWord.Target] / 4 + SlotWord.Pending] = 0;\nif (isPending && ",
      ),
    ],
    caughtBy: [
      "soak/test/narrower.soak.test.ts",
      "packages/expr-compiler/test/narrowing/history.soak.test.ts",
    ],
  },
  {
    name: "nested-contractor",
    breaks: "A contractor that calls itself uses the binding of the call that is still running",
    edits: [
      edit(
        "paving/src/sets/contractors/contractor.ts",
        "const binding = spare.take();",
        "const binding = spare.take();\nspare.giveBack(binding);",
      ),
    ],
    caughtBy: ["packages/paving/test/sets/history.soak.test.ts"],
  },
  {
    name: "nested-narrower",
    breaks:
      "A user's function that calls the narrower overwrites the slots of the sweep that is still running",
    edits: [
      edit(
        "expr-compiler/src/narrowing/narrower.ts",
        "tape.functions.length > 0 ? reentrant(create) : create()",
        "create()",
      ),
    ],
    caughtBy: ["packages/expr-compiler/test/narrowing/history.soak.test.ts"],
  },
  {
    name: "cache-across-exception",
    breaks:
      "All bindings share what a relation last saw, and it stays valid when a look ends in an exception",
    edits: [
      edit(
        "paving/src/sets/constraint.ts",
        "memory.objectFor(output, () => new SignNarrower(output, memory))",
        "((output as { shared?: SignNarrower }).shared ??= new SignNarrower(output, memory))",
      ),
      edit("paving/src/sets/flat/relation.ts", " && this.#stamp === this.#memory.stamp", ""),
    ],
    caughtBy: ["packages/paving/test/sets/history.soak.test.ts", "packages/paving/test/false-proofs.test.ts"],
  },
];

const INVENTED: readonly Fault[] = [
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
    name: "newton-across-jump",
    breaks: "Newton's method uses the slopes of an equation that may jump in the box",
    edits: [edit("paving/src/sets/narrowing/linearisation.ts", "doubts[k] > 1 || ", "")],
    caughtBy: ["soak/test/solve.soak.test.ts"],
  },
  {
    name: "elimination-without-corner",
    breaks: "Sparse elimination forgets one corner of a product of intervals",
    edits: [
      edit(
        "paving/src/sets/narrowing/elimination.ts",
        "widenUp(Math.max(a, b, c, d)), 0",
        "widenUp(Math.max(b, c, d)), 0",
      ),
    ],
    caughtBy: ["packages/paving/test/solver/sparse.soak.test.ts"],
  },
  {
    name: "row-without-second-root",
    breaks: "A row's box passes for having one root, although its slopes may be 0",
    edits: [
      edit(
        "paving/src/searches/solver/rows/krawczyk.ts",
        "if (!(spread < reaches[i])) found &= ~Fact.regular;",
        "",
      ),
    ],
    caughtBy: ["packages/paving/test/solver/rows.test.ts"],
  },
  {
    name: "digits-of-guessed-zero",
    breaks: "An unknown near 0 is set to 0, although the equations that are left out may fail there",
    edits: [
      edit(
        "paving/src/searches/solver/digits/refiner.ts",
        " && system.holds(around, system.tight, rows) === true",
        "",
      ),
    ],
    caughtBy: ["packages/paving/test/solver/digits.test.ts"],
  },
  {
    name: "unique-by-sign-change",
    breaks: "A change of sign passes for a unique root, although the slope may be 0",
    edits: [
      edit(
        "paving/src/searches/solver/certify.ts",
        " || !(Math.abs(jacobian.centres[entry]) > jacobian.radii[entry])",
        "",
      ),
    ],
    caughtBy: ["soak/test/solve.soak.test.ts"],
  },
  {
    name: "merged-cluster",
    breaks: "Unproved boxes that are taken for one root are replaced by the first of them",
    edits: [edit("paving/src/searches/solver/conclude.ts", "growHull(last, cluster);", "continue;")],
    caughtBy: ["soak/test/solve.soak.test.ts"],
  },
  {
    name: "stationary-at-border",
    breaks: "The optimiser keeps only stationary points of a box that ends on a constraint's border",
    edits: [edit("paving/src/searches/optimiser/monotonicity.ts", "holds(neighbourhood)", "holds(box)")],
    caughtBy: ["soak/test/optimise.soak.test.ts"],
  },
  {
    name: "feasible-outside-domain",
    breaks: "A point that solves the equations counts as feasible, although it may lie outside the domain",
    edits: [edit("paving/src/searches/optimiser/incumbent.ts", "      isInside(box, inner) &&\n", "")],
    caughtBy: ["soak/test/optimise.soak.test.ts"],
  },
  {
    name: "feasible-broken-dependent-row",
    breaks: "An equation that depends on others counts as solved with them, although its constant differs",
    edits: [edit("paving/src/searches/optimiser/exact/prover.ts", "fill(signOf(numerator),", "fill(0,")],
    caughtBy: ["packages/paving/test/optimiser/programs.soak.test.ts"],
  },
  {
    name: "program-not-convex",
    breaks:
      "A stationary point of a quadratic program counts as its minimum, although the objective is not convex",
    edits: [
      edit("paving/src/searches/optimiser/exact/quadratic-program.ts", "if (sign < 0) return false;", ""),
    ],
    caughtBy: ["packages/paving/test/optimiser/programs.soak.test.ts"],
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
    name: "inner-undefined",
    breaks: "An inner box may hold points where the constraint has no value",
    edits: [
      edit("paving/src/sets/flat/relation.ts", "if (keepsUndefined && !this.#isDefined) return true;", ""),
    ],
    caughtBy: ["soak/test/pave.soak.test.ts"],
  },
  {
    name: "quantifier-witness",
    breaks: "A witness for a hidden variable may be a double just outside its range as written",
    edits: [
      edit(
        "paving/src/sets/flat/quantifiers.ts",
        "inward[lo] <= inward[lo + 1]",
        "bounds[lo] <= bounds[lo + 1]",
      ),
    ],
    caughtBy: ["soak/test/contractors.soak.test.ts"],
  },
  {
    name: "orientation-filter",
    breaks: "The quick test of orientation allows for one rounding, where there are three",
    edits: [edit("paving/src/geometry/plane/orientation.ts", "gamma(4)", "gamma(1)")],
    caughtBy: ["packages/paving/test/geometry/plane.test.ts"],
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
    name: "approximation-remainder",
    breaks: "The remainder in an approximation's error bound covers only half of each box",
    edits: [
      edit(
        "approx/src/minimax/error-bound.ts",
        "sizes(series, lo, hi, radius)",
        "sizes(series, lo, centre, radius)",
      ),
    ],
    caughtBy: ["soak/test/approximate.soak.test.ts"],
  },
  {
    name: "fit-hessian",
    breaks: "The proof of a fit takes the Hessian at the centre for that over the region",
    edits: [edit("approx/src/regression/newton.ts", "this.#factor(region, sum", "this.#factor(centre, sum")],
    caughtBy: ["packages/approx/test/regression.test.ts"],
  },
  {
    name: "ode-remainder",
    breaks: "The remainder of a Taylor step is bounded only at the step's first time",
    edits: [
      edit(
        "approx/src/ode/verified/taylor-step.ts",
        "step.earliest, step.latest",
        "step.earliest, step.earliest",
      ),
    ],
    caughtBy: ["soak/test/ode.soak.test.ts"],
  },
  {
    name: "ode-interior",
    breaks:
      "The a priori enclosure's interior test is not strict, so solutions that leave a point of rest are lost",
    edits: [
      edit(
        "approx/src/ode/verified/rough-step.ts",
        "lo > enclosure.lo[i] && range.hi[i] < enclosure.hi[i]",
        "lo >= enclosure.lo[i] && range.hi[i] <= enclosure.hi[i]",
      ),
    ],
    caughtBy: ["packages/approx/test/ode/verified.test.ts"],
  },
  {
    name: "ode-event-drift",
    breaks: "The states at an event are taken at the middle of each stretch of time alone",
    edits: [
      edit(
        "approx/src/ode/verified/observer.ts",
        "add(difference(state, factor, g), drift)",
        "difference(state, factor, g)",
      ),
    ],
    caughtBy: ["packages/approx/test/ode/conditions.soak.test.ts"],
  },
  {
    name: "ode-event-turning",
    breaks: "A condition is judged by the ends of a stretch of time in which it turns",
    edits: [
      edit(
        "approx/src/ode/verified/conditions/signs.ts",
        "rate.bounds.lo >= 0 || rate.bounds.hi <= 0",
        "true",
      ),
    ],
    caughtBy: ["packages/approx/test/ode/conditions.test.ts"],
  },
  {
    name: "ode-turning-errors",
    breaks: "Errors lose their terms of too high a degree in the uncertain values",
    edits: [
      edit(
        "approx/src/ode/verified/models/deviation.ts",
        "transition.addTruncation(piece.errors.norms, fresh);",
        "",
      ),
    ],
    caughtBy: ["packages/approx/test/ode/models.soak.test.ts"],
  },
  {
    name: "ode-second-order",
    breaks: "A deviation from the path is taken to follow the field's tangent",
    edits: [
      edit(
        "approx/src/ode/verified/models/smooth-step.ts",
        "field.setMove(i, step.margins[i])",
        "field.setMove(i, 0)",
      ),
    ],
    caughtBy: ["packages/approx/test/ode/models.soak.test.ts"],
  },
  {
    name: "ode-input-generator",
    breaks: "An input acts only in the first half of each step",
    edits: [edit("approx/src/ode/verified/models/input-response.ts", "gain(i, 0) + gain(i, 1)", "0")],
    caughtBy: ["packages/approx/test/ode/models.soak.test.ts"],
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
    name: "tube-duration",
    breaks: "A slice's duration is rounded up even where the rate is negative",
    edits: [
      edit(
        "approx/src/trajectory/tubes/propagate.ts",
        "subDown(times[k + 1], times[k])",
        "subUp(times[k + 1], times[k])",
      ),
    ],
    caughtBy: ["packages/approx/test/trajectory/tubes.test.ts"],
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
    name: "multipliers-unrounded",
    breaks: "The sum of a linear program's rows is taken to be free of rounding",
    edits: [
      edit(
        "paving/src/sets/relaxation/linear-program.ts",
        " + errorAbove(sizes[j] + spreads[j], count + 6)",
        "",
      ),
      edit("paving/src/sets/relaxation/linear-program.ts", "gap += errorAbove(size, termCount + 2);", ""),
    ],
    caughtBy: ["packages/paving/test/sets/simplex.soak.test.ts"],
  },
  {
    name: "multiple-of-inequality",
    breaks: "A linear row is multiplied by an unknown where it is no equation",
    edits: [edit("paving/src/sets/relaxation/relaxation.ts", "!this.isZero(premise)", "false")],
    caughtBy: ["soak/test/relaxation.soak.test.ts"],
  },
  {
    name: "lagrangian-sign",
    breaks: "The Lagrangian takes a multiplier of the wrong sign",
    edits: [edit("paving/src/searches/optimiser/lagrangian.ts", "guess > 0 ? 1 : 0", "guess > 0 ? 0 : 1")],
    caughtBy: ["packages/paving/test/optimiser/lagrangian.test.ts"],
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
    name: "roots-crowded-disc",
    breaks: "The disc of a node among close neighbours is as small as that of a node alone",
    edits: [edit("paving/src/roots/inclusion.ts", "stretched(sizes[i], leastReach(terms))", "sizes[i]")],
    caughtBy: ["packages/paving/test/roots.soak.test.ts"],
  },
  {
    name: "roots-bigint-error",
    breaks: "The error of a polynomial's value in BigInt is that of Horner's last step alone",
    edits: [edit("paving/src/roots/balls.ts", "wide(sumAbove(units), 0, unit)", "wide(3, 0, unit)")],
    caughtBy: ["packages/paving/test/root-values.soak.test.ts"],
  },
  {
    name: "roots-compensated-error",
    breaks: "The compensated value of a polynomial errs by its last rounding alone",
    edits: [edit("paving/src/roots/doubles.ts", "wide(sumAbove(error), 0, exponent)", "ZERO")],
    caughtBy: ["packages/paving/test/root-values.soak.test.ts"],
  },
  {
    name: "roots-interval-spread",
    breaks: "The discs of roots hold for the centres of the coefficients alone",
    edits: [edit("paving/src/roots/inclusion.ts", "p.spreadAt(nodes.approximations[i])", "ZERO")],
    caughtBy: ["packages/paving/test/roots.soak.test.ts"],
  },
  {
    name: "integer-stationary",
    breaks: "The slope along an integer must vanish at a minimum, as a real's must",
    edits: [edit("paving/src/searches/optimiser/monotonicity.ts", "!problem.integers?.has(at / 2)", "true")],
    caughtBy: ["packages/paving/test/integers.test.ts"],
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
    name: "integral-remainder",
    breaks: "The remainder of a Gauss rule shrinks as that of a rule with two more nodes",
    edits: [
      edit("approx/src/integral/quadrature.ts", "pown(base, -2 * nodes)", "pown(base, -2 * nodes - 4)"),
    ],
    caughtBy: ["soak/test/integral.soak.test.ts"],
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

export const FAULTS: readonly Fault[] = [...RELEASED, ...INVENTED];
