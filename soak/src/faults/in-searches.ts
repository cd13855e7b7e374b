import { edit, type Fault } from "./fault.ts";

/** Invented faults in sets and searches. */
export const IN_SEARCHES: readonly Fault[] = [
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
];
