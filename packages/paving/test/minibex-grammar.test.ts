// Files that IBEX accepts, and the warnings where its reading is not ours.
import { compile, encloseValue } from "@tightbound/expr-compiler";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseMinibex } from "../src/minibex/index.ts";

const parsed = (body, variables = "x;", before = "") =>
  parseMinibex(`${before} variables ${variables} constraints ${body} end`);

describe("IBEX's grammar", () => {
  it.each([
    ["Pi = 2*x; x + Pi = 6;", "x;", ["x + 2*x = 6"]],
    ["OO = x; OO = 1;", "x;", ["x = 1"]],
    ["x = Pi; Pi = x;", "x;", ["x = pi", "pi = x"]],
    ["In in [0,1]; IN In 2;", "In in [0,2]; IN;", ["In >= 0", "In <= 1", "IN = 2"]],
    ["eNd + miniMize = fOr(2);", "eNd in [0,1]; miniMize; fOr[2];", ["eNd + miniMize = fOr_2"]],
    ["for i=1:1; Sum(i) = Sum(i+1) + SUM(k=1:2, k); end", "Sum[2];", ["Sum_1 = Sum_2 + 3"]],
    ["maximize(1) = 0;", "maximize[2];", ["maximize_1 = 0"]],
    ["(x=1); ((x) <= 2); ((u = x+1)); (u in [0,oo])", "x;", ["x = 1", "x <= 2", "x + 1 >= 0"]],
    ["x in 0.5; x in pi/2;", "x;", ["x = 0.5", "x = pi/2"]],
    ["x in -[0,1];", "x;", ["x >= -1", "x <= 0"]],
    ["x in 1 - 2*[3,oo];", "x;", ["x <= -5"]],
    ["x in [[1,2],[3,4]];", "x;", ["x >= 1", "x <= 4"]],
    ["x in <1,0.1>;", "x;", ["x >= 1 - 0.1", "x <= 1 + 0.1"]],
    ["x = inf([1,5]) + 10*mid([1,5]) + 100*sup([1,5]);", "x;", ["x = 531"]],
    ["x = -#3ff8000000000000 + #0;", "x;", ["x = -1.5 + 0"]],
    ["sinc(x+1) = 0.5;", "x;", ["sinc(x + 1) + 0/(x + 1) = 0.5"]],
    ["x = cross((1;2;3), (4;5;7));", "x[3];", ["x_1 = -1", "x_2 = 5", "x_3 = -3"]],
    ["x*-2*x/3 = x^-2 + 1/-x;", "x;", ["x*(-2)*x/3 = x^(-2) + 1/(-x)"]],
  ])("reads %s", (body, variables, constraints) => {
    const problem = parsed(body, variables);
    expect(problem.constraints).toEqual(constraints);
    expect(problem.warnings).toBeUndefined();
  });

  it("reads mutable constants and an empty block of constraints", () => {
    const text = "constants a = 2; *b = 3; variables x; minimize a*b*x; constraints ; end";
    expect(parseMinibex(text)).toMatchObject({ objective: "6*x", constraints: [] });
  });

  it("finds the exact ends of arithmetic on intervals", () => {
    // Quarters are exact in doubles, and here sums, products and powers of them are too.
    const quarter = fc.integer({ min: -8, max: 8 }).map((k) => k / 4);
    const hull = (text, ...values) => [text, Math.min(...values), Math.max(...values)];
    const { tree } = fc.letrec((tie) => ({
      tree: fc.oneof(
        { maxDepth: 2 },
        fc.tuple(quarter, quarter).map(([a, b]) => hull(`[${Math.min(a, b)},${Math.max(a, b)}]`, a, b)),
        quarter.map((a) => hull(`(${a})`, a)),
        tie("tree").map(([s, a, b]) => hull(`(-${s})`, -a, -b)),
        tie("tree").map(([s, a, b]) => hull(`(${s}/(-0.5))`, -2 * a, -2 * b)),
        tie("tree").map(([s, a, b]) => hull(`(${s}^2)`, a * a, b * b, a < 0 && b > 0 ? 0 : a * a)),
        fc.tuple(tie("tree"), tie("tree")).map(([[s, a, b], [t, c, d]]) => hull(`(${s}-${t})`, a - d, b - c)),
        fc
          .tuple(tie("tree"), tie("tree"))
          .map(([[s, a, b], [t, c, d]]) => hull(`(${s}*${t})`, a * c, a * d, b * c, b * d)),
      ),
    }));
    fc.assert(
      fc.property(tree, ([text, lo, hi]) => {
        const end = (name) => encloseValue(parseMinibex(`variables x; minimize ${name}(${text});`).objective);
        expect([end("inf").lo + 0, end("sup").hi + 0]).toEqual([lo + 0, hi + 0]);
      }),
    );
  });

  it.each([
    ["10^-3*x", "10^(-3)*x", "10^(-3*x)"],
    ["8/-2*x", "8/(-2)*x", "8/(-2*x)"],
    ["x^+2/4", "x^(+2)/4", "x^(+2/4)"],
  ])("warns that IBEX reads %s differently", (text, ours, theirs) => {
    const value = ({ constraints }) => compile(constraints[0].replace("=", "-")).evaluate({ x: 3 });
    const problem = parsed(`\n for i=1:3; ${text} = 1; end`);
    const message = expect.stringMatching(/^line 2, column \d+: /);
    expect(problem.warnings).toEqual([{ code: "IBEX_SIGN_PRECEDENCE", message }]);
    expect(problem.warnings[0].message).toContain(`read as \`${ours}\`, but IBEX reads \`${theirs}\``);
    const [same, other] = [ours, theirs].map((edit) => parsed(`${edit} = 1;`));
    expect([same.warnings, other.warnings]).toEqual([undefined, undefined]);
    expect(value(same)).toBe(value(problem));
    expect(value(other)).not.toBe(value(problem));
  });

  it("keeps an equation for `Pi` that IBEX would drop, and takes `trace` for the diagonal, with warnings", () => {
    expect(parsed("Pi = 2*x;")).toMatchObject({
      constraints: ["pi = 2*x"],
      warnings: [{ code: "IBEX_PI_SPELLING" }],
    });
    expect(parsed("for i=1:1; trace(A) = (1;2); end", "A[2][2];")).toMatchObject({
      constraints: ["A_1_1 = 1", "A_2_2 = 2"],
      warnings: [{ code: "IBEX_TRACE" }],
    });
  });

  it.each([
    ["x in cos([0,1]);", "the ends of `cos([0, 1])` is not supported"],
    ["x in 1/[-1,1];", "has no value"],
    ["x in x;", "expected a constant"],
    ["x = mid([0,oo]);", "no `mid`"],
    ["(x=1)*2 = 2;", "got a relation"],
    ["atanhc(x) = 1;", "`atanhc` is not supported"],
    ["x = #7ff8000000000000;", "not a finite double"],
    ["x = 1; # note", "comments start with `//`"],
    ["cross(x, x) = 0;", "two vectors of 3"],
    ["{0} = 1;", "not supported"],
  ])("refuses %s", (body, cause) => {
    expect(() => parsed(body)).toThrow(cause);
  });
});
