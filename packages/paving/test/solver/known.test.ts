import { readFileSync } from "node:fs";
import { InvalidArgumentError, interval, LimitError } from "@tightbound/interval";
import { describe, expect, it } from "vitest";
import { encloses, fromDecimal } from "../../../../tooling/testing/rational.ts";
import { hasReferenceData, referencePath } from "../../../../tooling/testing/reference-data.ts";
import { solve } from "../../src/index.ts";
import { parseMinibex } from "../../src/minibex/index.ts";

/** Every case must end well within this many boxes. */
const QUICK = { maxSteps: 20_000 };
const ROOT_2 = "1.41421356237309504880168872421";
const PI = "3.14159265358979323846264338328";

/** Each expected row is "unique" or a reason, followed by a point that the box must hold. */
function expectSolutions(constraints, domain, rows, options = QUICK) {
  const { status, solutions, variables } = solve(constraints, domain, options);
  expect(status).toBe("complete");
  expect(solutions.map(({ reason }) => reason ?? "unique")).toEqual(rows.map(([kind]) => kind));
  for (const [k, [, ...point]] of rows.entries()) {
    for (const [axis, value] of point.entries())
      expect(encloses(solutions[k].box[variables[axis]], fromDecimal(String(value)))).toBe(true);
  }
  return solutions;
}

const unique = (...roots) => roots.map((root) => ["unique", root]);
const width = ({ lo, hi }) => hi - lo;

describe("published examples", () => {
  it("finds the six zeros of (x-1)*(exp(-3*x)-sin(x)^3)", () => {
    const roots = ["0.5885327439818610774", 1, "3.096363932410646116", "6.285049273382586534"];
    const more = ["9.424697254738521219", "12.56637410168936768"];
    expectSolutions("(x-1)*(exp(-3*x)-sin(x)^3)", { x: "[-1, 15]" }, unique(...roots, ...more));
  });

  it("encloses a root within 3e-15", () => {
    const [{ box }] = expectSolutions(
      "sqrt(x)+(x+1)*cos(x)",
      { x: "[2, 3]" },
      unique("2.05904525341514378868063615534"),
    );
    expect(width(box.x)).toBeLessThan(3e-15);
  });
});

describe("multiple roots", () => {
  it.each([
    ["2*x^2-4*x+2", 1, 1e-7],
    ["(x-1)^2", 1, 1e-9],
    ["x^3-3*x^2+3*x-1", 1, 1e-4],
    ["x^8-8*x^7+28*x^6-56*x^5+70*x^4-56*x^3+28*x^2-8*x+1", 1, 0.1],
    ["x-sin(x)", 0, 1e-6],
    ["besselj(0,x)-1+x^2/4", 0, 1e-2],
    ["1-cos(x)-x^2/2", 0, 1e-2],
  ])("give one small cluster for %s", (text, root, most) => {
    const [{ box }] = expectSolutions(text, { x: "[-10, 10]" }, [["singular", root]], { maxSteps: 2000 });
    expect(width(box.x)).toBeLessThan(most);
  });

  it("leave a simple root beside them proved", () => {
    expectSolutions("(x^2-2*x+1)*(x-1.001)", { x: "[0, 2]" }, [
      ["singular", 1],
      ["unique", "1.001"],
    ]);
  });

  it("are found where curves touch", () => {
    expectSolutions(["x^2+y^2=1", "x+y=sqrt(2)"], {}, [["singular", "0.70710678118654752440"]]);
  });
});

describe("poles, jumps and partial domains", () => {
  it.each([
    ["tan(x)", "[1, 2]", []],
    ["1/x", "[-1, 1]", []],
    ["1/(x-0.1) + x", "[-1, 0.5]", []],
    ["x/x - 1 + x^2 + 1", "[-1, 1]", []],
    ["x + floor(x) = 1.5", "[-9, 9]", []],
    ["sign(x) + x = 0.5", "[-9, 9]", []],
    ["x + floor(x) = 2.5", "[-9, 9]", unique(1.5)],
    ["sqrt(x)", "[-1, 1]", unique(0)],
    ["abs(x) = 1", "[-9, 9]", unique(-1, 1)],
    ["x^2 + 0*sqrt(x) = 1", "[-9, 9]", unique(1)],
    ["if(x > 0, log(x) = 0, x = -1)", "[-9, 9]", unique(-1, 1)],
    ["if(x < 0, x + 1, x - 2)", "[-9, 9]", unique(-1, 2)],
    ["floor(x) = 2", "[-9, 9]", [["not-smooth", 2.5]]],
  ])("solves %s on %s", (text, x, rows) => {
    expectSolutions(text, { x }, rows);
  });

  it.each(["x^2/x", "x + floor(x) = 1", "x - 0.1 + 1e-30/(x - 0.1)", "x + 1e-20*if(x < 0, -1, 1)"])(
    "proves nothing where %s only seems to cross zero",
    (text) => {
      expect(solve(text, { x: "[-1, 1.5]" }, QUICK).solutions.filter(({ unique }) => unique)).toEqual([]);
    },
  );
});

describe("edges and inequalities", () => {
  it.each([
    ["x^2 = 1", "[-1, 1]", unique(-1, 1)],
    ["sin(x)", "[0, 2*pi]", [...unique(0, PI), ["boundary", "6.283185307179586476925"]]],
    ["x = 0.1", "[0.1000000000000000000001, 1]", [["boundary"]]],
    ["x = 1", "[1.0000000000000000000001, 2]", [["boundary"]]],
    ["x^2 = 4 and x <= 2", "[-9, 9]", unique(-2, 2)],
    ["x^2 = 4 and x < 2", "[-9, 9]", unique(-2)],
    ["x^2 = 4 and x != -2", "[-9, 9]", unique(2)],
    ["x^2 = 4 and x not in [0, 3]", "[-9, 9]", unique(-2)],
    ["x^2 = 2 and x < sqrt(2)", "[-9, 9]", [...unique(`-${ROOT_2}`), ["boundary"]]],
    ["x = 1 or x^2 = 2", "[-9, 9]", unique(`-${ROOT_2}`, 1, ROOT_2)],
    ["x = -1 and (x < 0 or sqrt(x) < 1)", "[-9, 9]", []],
    ["x^2 = 1 and 1 < 2", "[0, 9]", unique(1)],
  ])("solves %s on %s", (text, x, rows) => {
    expectSolutions(text, { x }, rows);
  });
});

describe("unbounded domains", () => {
  it.each([
    ["x^3 - 6*x^2 + 11*x - 6", unique(1, 2, 3)],
    ["x^2 - 1e30*x = 0", unique(0, "1e30")],
    ["x^2 - x*sin(x) + 1", []],
    ["log(x) = 700", unique("1.01423205473500450945532959523e304")],
    ["x - 1e200*1e200", [["unbounded"]]],
  ])("solves %s", (text, rows) => {
    expectSolutions(text, {}, rows);
  });

  it("finds the cube roots of 1", () => {
    const y = "0.866025403784438646763723";
    expectSolutions(["x^3 - 3*x*y^2 = 1", "3*x^2*y = y^3"], {}, [
      ["unique", -0.5, `-${y}`],
      ["unique", -0.5, y],
      ["unique", 1, 0],
    ]);
  });
});

describe("systems that are not square", () => {
  it.each([
    [["x^2 + y^2 = 1"], "underdetermined"],
    [["x^2 + y^2 + z^2 = 1"], "underdetermined"],
    [["x^2 + y^2 <= 1"], "underdetermined"],
    [["x^2 + y^2 = 1", "2*x^2 + 2*y^2 = 2"], "singular"],
  ])("covers %j with one close cluster", (constraints, reason) => {
    const [{ box }] = expectSolutions(constraints, {}, [[reason, -1, 1]]);
    expect(width(box.x)).toBeCloseTo(2, 1);
  });

  it("proves a point inside a curve of solutions", () => {
    const constraints = ["(x^2 + y^2 - 1)*x", "(x^2 + y^2 - 1)*y"];
    expectSolutions(constraints, { x: "[-3, 3]", y: "[-3, 3]" }, [
      ["unique", 0, 0],
      ["singular", 1, -1],
    ]);
  });

  it("checks the equations that are left over", () => {
    expectSolutions(["x + y = 3", "x - y = 1", "x*y = 2"], {}, [["unique", 2, 1]]);
    expectSolutions(["x + y = 3", "x - y = 1", "x*y = 2.001"], {}, []);
    expectSolutions(["x^2 = 2", "x^4 = 4 + 1e-30"], { x: "[0, 9]" }, [["overdetermined"]]);
  });
});

describe("uncertain parameters", () => {
  it("proves one root for each value", () => {
    const [{ box }] = expectSolutions("x^2 = [1, 4]", { x: "[0, 9]" }, unique(1.5));
    expect(box.x.lo <= 1 && box.x.hi >= 2 && width(box.x) < 1 + 1e-15).toBe(true);
    expectSolutions(["x + y = 2 ± 0.1", "x = y*(1 ± 0.01)"], {}, [["unique", "1.05", "0.95"]]);
  });

  it("proves nothing if some value has no root in the domain", () => {
    expectSolutions("x = [1, 4]", { x: "[0, 3]" }, [["boundary", 1]]);
    expectSolutions("x^2 = [-1, 4]", {}, [["singular", -2]]);
  });

  it("takes a variable with one value as a parameter", () => {
    expectSolutions("x^2 = 20*e", { e: "0.1", x: interval(0, 9) }, [["unique", "0.1", ROOT_2]]);
  });
});

it("calls a user's function, and needs its continuity and partials for a proof", () => {
  const same = { point: (x) => x, interval: (x) => x };
  const partials = [{ point: () => 1, interval: () => 1, continuous: true }];
  for (const [promises, kind] of [
    [{}, "not-smooth"],
    [{ continuous: true }, "not-smooth"],
    [{ partials }, "not-smooth"],
    [{ continuous: true, partials }, "unique"],
  ]) {
    expectSolutions("same(x) = 1", { x: "[0, 3]" }, [[kind, 1]], {
      ...QUICK,
      functions: { same: { ...same, ...promises } },
    });
  }
});

it("refuses bad input", () => {
  expect(() => solve([])).toThrow("at least one equation");
  expect(() => solve("1 = 1")).toThrow("no variable");
  expect(() => solve("x", { x: "[2, 1]" })).toThrow("the range of x");
  expect(() => solve(["x", "y +"], { x: 1 })).toThrow("formula 2");
  expect(() => solve("x + y", ["[0, 1]"])).toThrow("2 sides");
  expect(() => solve("x", null)).toThrow("expected a box");
  for (const options of [null, { tolerance: -1 }, { timeout: "1" }, { signal: 1 }, { onProgress: 1 }])
    expect(() => solve("x", {}, options)).toThrow(InvalidArgumentError);
  expect(() => solve(Array.from({ length: 20_001 }, (_, k) => `x${k}`))).toThrow(LimitError);
});

it.runIf(hasReferenceData).each(
  Object.entries({
    Bellido: 8,
    "Bratu-0030": 2,
    "Brown-05": 3,
    "BroydenTri-0030": 2,
    Caprasse: 18,
    EQCombustion: 4,
    Eco9: 16,
    Kin1: 16,
    "Trigexp1-020": 1,
    "Trigexp2-5": 0,
    "Yamamua1-0010": 9,
    cyclohexan3D: 16,
  }),
)("proves that %s has %i solutions", (name, count) => {
  const { constraints, domain } = parseMinibex(
    readFileSync(referencePath("minibex", "solve", `${name}.bch`), "utf8"),
  );
  const { status, solutions } = solve(constraints, domain);
  expect([status, ...solutions.map(({ unique }) => unique)]).toEqual([
    "complete",
    ...Array(count).fill(true),
  ]);
});
