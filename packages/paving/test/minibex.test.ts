import { readdirSync, readFileSync } from "node:fs";
import { compile, encloseValue } from "@tightbound/expr-compiler";
import { LimitError } from "@tightbound/interval";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { encloses, ratio } from "../../../tooling/testing/rational.ts";
import { hasReferenceData, referencePath } from "../../../tooling/testing/reference-data.ts";
import { MinibexError, parseMinibex } from "../src/minibex/index.ts";

const constraintsOf = (variables: string, body: string, before = "") =>
  parseMinibex(`${before} variables ${variables} constraints ${body} end`).constraints;

/** Left side minus right side. */
const residual = (constraint: string) => `${constraint.replace(/ [<>]?= /, " - (")})`;

describe("parseMinibex", () => {
  it("reads the derivative by a variable", () => {
    const [constraint] = constraintsOf("x[2];", "diff(x(1)^3*x(2), x(1)) = 1;");
    expect(compile(residual(constraint)).evaluate([2, 5])).toBe(59);
  });

  it("reads every block, in any case, and keeps numbers exact", () => {
    const text = `/* head */ CONSTANTS n = 2; h = 1/3; k in [0.1, 0.2];
      Variables x[n] in [-oo, 2*pi], y; // tail
      function f(a, b) s = a + b; return s*h; END
      MiniMize f(x(1), y);
      Constraints x[1] - k*y >= 1.e-1; y^2 in [1, +oo]; y in [.5, n] End`;
    expect(parseMinibex(text)).toEqual({
      variables: ["x_1", "x_2", "y"],
      domain: { x_1: "[-inf, 2*pi]", x_2: "[-inf, 2*pi]", y: "[-inf, inf]" },
      objective: "(x_1 + y)*(1/3)",
      constraints: ["x_2 - [0.1, 0.2]*y >= 1e-1", "y^2 >= 1", "y >= .5", "y <= 2"],
    });
    for (const ending of ["\r\n", "\r"]) {
      expect(parseMinibex(`\ufeff${text.replaceAll("\n", ending)}`)).toEqual(parseMinibex(text));
    }
  });

  it("folds only what is exactly an integer", () => {
    const { objective } = parseMinibex(
      "variables x; minimize 1.00000000000000000001 + 1e-400 + 7/2 + 1.5e1*2^3;",
    );
    expect(objective).toBe("1.00000000000000000001 + 1e-400 + 7/2 + 120");
    const big = parseMinibex("variables x; minimize 9007199254740991 + 2;").objective as string;
    expect(encloses(encloseValue(big), ratio(9007199254740993n))).toBe(true);
  });

  it("expands nested loops, sums and index arithmetic", () => {
    expect(constraintsOf("x[4];", "for i=1:2; for j=i+1:3; x(2*i-1) <= x[j]*j; end; end")).toEqual([
      "x_1 <= x_3*2",
      "x_1 <= x_4*3",
      "x_3 <= x_4*3",
    ]);
    expect(constraintsOf("x[3];", "sum(i=1:3, x(max(i,2))^i) = sum(i=1:0, i); x(floor(5/2)) = 1;")).toEqual([
      "x_2^1 + x_2^2 + x_3^3 = 0",
      "x_2 = 1",
    ]);
  });

  it("does matrix algebra", () => {
    const before = "constants M[2][2] = ((1,2);(3,4)); c[2][2][2] = (((0,1);(2,3)); ((4,5);(6,7)));";
    const body =
      "M*x = (5;6); x'*x <= c(2,1,2); A(2,:)*A(:,1) = c[1][1][0]; (x,-x)(1,2) = A(1)(2); x(1:2)/2 > 0";
    expect(constraintsOf("x[2]; A[2][2];", body, before)).toEqual([
      "1*x_1 + 2*x_2 = 5",
      "3*x_1 + 4*x_2 = 6",
      "x_1*x_1 + x_2*x_2 <= 5",
      "A_2_1*A_1_1 + A_2_2*A_2_1 = 6",
      "-x_1 = A_1_2",
      "x_1/2 > 0",
      "x_2/2 > 0",
    ]);
    expect(parseMinibex("variables x[2] in ([0,1];[2,3]); minimize x(1)").domain).toEqual({
      x_1: "[0, 1]",
      x_2: "[2, 3]",
    });
  });

  it("keeps names apart from each other and from the words of formulas", () => {
    const { variables, domain, objective } = parseMinibex(
      "variables x[1], x_1, e, mod, __proto__, _t1; minimize x(1) + 2*x_1 + 4*e + 8*mod + 16*__proto__ + 32*_t1;",
    );
    expect(variables).toEqual(["x_1_", "x_1", "e_", "mod_", "__proto__", "_t1"]);
    expect(Object.keys(domain)).toEqual(variables);
    expect(
      compile(objective as string).evaluate(Object.fromEntries(variables.map((name) => [name, 1]))),
    ).toBe(63);
  });

  it("names shared terms, so that text does not double at each step", () => {
    const steps = "a = (a + a)/2 + 1;".repeat(300);
    const { objective } = parseMinibex(
      `function f(a) ${steps} return a; end variables _t1; minimize f(_t1);`,
    );
    expect(objective?.length).toBeLessThan(20_000);
    expect(compile(objective as string).evaluate({ _t1: 5 })).toBe(305);
    expect(constraintsOf("x;", "u = x + 1; u*u = 4;")).toEqual(["(x + 1)*(x + 1) = 4"]);
  });

  it("keeps the value of any expression", () => {
    const x = 0.75;
    const { tree } = fc.letrec<{ tree: [string, number] }>((tie) => ({
      tree: fc.oneof(
        { maxDepth: 5 },
        fc.constantFrom<[string, number]>(["x", x], ["2", 2], ["3", 3], ["0.5", 0.5]),
        tie("tree").map(([text, value]): [string, number] => [`(-${text})`, -value]),
        tie("tree").map(([text, value]): [string, number] => [`(${text}^2)`, value * value]),
        tie("tree").map(([text, value]): [string, number] => [`abs(${text})`, Math.abs(value)]),
        fc
          .tuple(tie("tree"), fc.constantFrom("+", "-", "*", "/"), tie("tree"))
          .map(([[s, a], op, [t, b]]): [string, number] => {
            const values = { "+": a + b, "-": a - b, "*": a * b, "/": Math.abs(b) < 1e-3 ? NaN : a / b };
            return [`(${s}${op}${t})`, values[op]];
          }),
      ),
    }));
    fc.assert(
      fc.property(tree, ([text, value]) => {
        fc.pre(Math.abs(value) < 1e6);
        const { objective } = parseMinibex(`variables x; minimize ${text};`);
        expect(compile(objective as string, { variables: ["x"] }).evaluate({ x })).toBeCloseTo(value, 6);
      }),
      { numRuns: 300 },
    );
  });

  it.each([
    ["variables x;\nconstraints\n y + x = 1; end", 3, "`y` is not declared"],
    ["variables x;\rconstraints\r y = x; x = 1; end", 3, "`y` is not declared"],
    ["variables x[2];\r\nconstraints x(0) = 1; end", 2, "counts from 1"],
    ["variables x[2]; constraints\nx[2] = 1; end", 2, "counts from 0"],
    ["variables x[2]; constraints x(1/2) = 1; end", 1, "whole number"],
    ["variables x[2]; constraints x(x(1)) = 1; end", 1, "expected a constant"],
    ["variables x[2]; constraints x*x = 1; end", 1, "dot product"],
    ["variables x[2]; constraints x = (1;2;3); end", 1, "expected a column of 2, got a column of 3"],
    ["variables x; constraints\n\ninteger(x, x); end", 3, "expected `integer(x)`"],
    ["variables x;\nminimize diff(x, 2*x);", 2, "`diff` is read only by one scalar variable"],
    ["variables x;\nfunction f(a, b) return diff(a*b, a); end minimize f(x, x);", 2, "outside functions"],
    ["variables x;\nmaximize x;", 2, "`maximize` is not supported"],
    ["variables x; constraints x = 1;\n", 2, "`end`"],
    ["variables x; constraints x = 1; end\nx = 2;", 2, "nothing after"],
    ["variables x;\nx; minimize x;", 2, "declared twice"],
    ["variables\nx in [2,1]; minimize x;", 2, "has no value"],
    ["constants\nc = sqrt(-1); variables x; minimize x;", 2, "has no value"],
    ["variables x; minimize x + oo;", 1, "`oo`"],
    ["variables x; minimize x^2^3;", 1, "ambiguous"],
    ["variables x;\nfunction f(a) return f(a); end", 2, "`f` is not declared"],
    ["variables x;\nfunction f(a) return a + x; end", 2, "`x` is not declared"],
    ["variables x;\n/* open", 2, "never closed"],
    ["", 1, "no variables"],
  ])("refuses %j", (text, line, cause) => {
    expect(() => parseMinibex(text)).toThrow(MinibexError);
    expect(() => parseMinibex(text)).toThrow(`line ${line}, `);
    expect(() => parseMinibex(text)).toThrow(cause);
  });

  it.each([
    ["nesting", `variables x; minimize ${"(".repeat(1e5)}x`],
    ["loops", `variables x; constraints ${"for i=1:1;".repeat(1e4)}`],
    ["a loop", "variables x; constraints for i=1:10^15; x = i; end end"],
    ["an array", "variables x[1000][1000]; minimize 1;"],
    ["a product", "constants A[1000][1000] = 1; B = A*A;"],
  ])("refuses too much of %s", (_, text) => {
    expect(() => parseMinibex(text)).toThrow(LimitError);
  });

  it("takes long sums and the deepest nesting allowed", () => {
    const long = parseMinibex(`variables x; minimize ${"x+".repeat(30_000)}x;`).objective as string;
    expect(compile(long).evaluate({ x: 1 })).toBe(30_001);
    const deep = parseMinibex(`variables x; minimize ${"abs(".repeat(199)}x${")".repeat(199)};`)
      .objective as string;
    expect(compile(deep).evaluate({ x: -2 })).toBe(2);
  });
});

describe.runIf(hasReferenceData)("IBEX's benchmarks", () => {
  /** The file's own text, read by JavaScript instead. */
  function valueInJavaScript(source: string, point: Record<string, number>): number {
    const code = source
      .replace(/x\((\d+)\)/g, "x_$1")
      .replace(/[<>]?=(.*)/s, "-($1)")
      .replace(/^\s*-/, "0-")
      .replaceAll("^", "**");
    const names = { ...point, h: 1 / 961, sin: Math.sin, cos: Math.cos, exp: Math.exp, sqrt: Math.sqrt };
    return new Function(...Object.keys(names), `return (${code})`)(...Object.values(names));
  }

  it("compile, and have the values that JavaScript gives their text", () => {
    const paths = ["solve", "minimize"].flatMap((folder) =>
      readdirSync(referencePath("minibex", folder)).map((file) => referencePath("minibex", folder, file)),
    );
    expect(paths).toHaveLength(17);
    for (const path of paths) {
      const text = readFileSync(path, "utf8");
      const { variables, domain, constraints, objective, warnings } = parseMinibex(text);
      expect(warnings).toBeUndefined();
      for (const name of variables)
        expect(encloseValue(domain[name]).lo).toBeLessThan(encloseValue(domain[name]).hi);
      const point = Object.fromEntries(variables.map((name, k) => [name, 0.3 + ((k * 7) % 11) / 9]));
      const [, goal, body] = /(?:minimize([^;]*);\s*)?constraints(.*)end/is.exec(
        text.replace(/\/\/.*/g, ""),
      ) as string[];
      const sources = [...(goal ? [goal] : []), ...body.split(";").filter((source) => source.trim())];
      const formulas = [...(objective ? [objective] : []), ...constraints.map(residual)];
      expect(formulas).toHaveLength(sources.length);
      compile(constraints, { variables });
      for (const [k, formula] of formulas.entries()) {
        expect(compile(formula, { variables }).evaluate(point)).toBeCloseTo(
          valueInJavaScript(sources[k], point),
          9,
        );
      }
    }
  });
});
