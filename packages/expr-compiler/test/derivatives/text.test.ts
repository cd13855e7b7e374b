import { expect, it } from "vitest";
import { compile, derivative } from "../../src/index.ts";
import { catalogue, derivativeText, writeCall } from "../../src/internal/index.ts";

const textOf = (source, by = ["x"]) => derivativeText(source, compile(source).variables, by);

it.each([
  ["x^3 + 2x^2 - 5x + 1", "3*x^2 + 4*x - 5"],
  ["x^2*sin(x)", "2*x*sin(x) + x^2*cos(x)"],
  ["x*ln(x) - x", "log(x)"],
  ["sqrt(1 - x^2)", "-x/sqrt(1 - x^2)"],
  ["(x + 1)*(x + 2)", "2*x + 3"],
  ["a*x^n", "a*n*x^(n - 1)"],
  ["x^x", "x^x + x^x*log(x)"],
  ["0.1*x^3 + abs(x)", "0.3*x^2 + sign(x)"],
  ["erf(x)", "2*exp(-x^2)/sqrt(pi)"],
  ["\\sum_{k=1}^{n} \\frac{x^k}{k}", "sum(x^(k - 1), k, 1, n)"],
  ["[1, 2]*x*exp(x)", expect.stringMatching(/^u1 := \[1, 2\]; [^[]*$/)],
  ["sum([1, 2]*k*x*exp(x), k, 1, n)", expect.stringMatching(/^u1\(k\) := \[1, 2\]; [^[]*$/)],
  ["y", "0"],
])("writes the derivative of %s", (source, expected) => expect(textOf(source)).toEqual(expected));

function expectSame(source, by, point) {
  const f = compile(source);
  const exact = by.reduce((g, name) => derivative(g, name), f).enclose(point);
  const printed = compile(textOf(source, by), { variables: f.variables }).inspect(point);
  expect(printed.defined).toBe(true);
  const { lo, hi } = printed.enclosure;
  expect(lo <= exact.hi && exact.lo <= hi, `${source} by ${by}`).toBe(true);
  expect(hi - lo).toBeLessThan(1e-9 * (1 + Math.abs(hi)));
}

const numbers = catalogue().filter(({ isUncertain, takesSet }) => !isUncertain && !takesSet);

it.each(numbers.map((entry) => [writeCall(entry, entry.parameters), entry]))(
  "agrees with `derivative` to the second order for %s",
  (source, { parameters, samples }) => {
    for (const sample of samples) {
      const point = Object.fromEntries(parameters.map((name, k) => [name, sample[k]]));
      for (const name of parameters) {
        const first = derivative(source, name);
        if (first.inspect(point).continuous) expectSame(source, [name], point);
        if (derivative(first, name).inspect(point).continuous) expectSame(source, [name, name], point);
      }
    }
  },
);

it.each([
  "prod(x - k, k, 1, n)",
  "diff(prod(x*x - k, k, 1, n), x)",
  "prod(1 + x/k^2, k, 1, 5000)",
  "sum(prod(x*j + k_j, i, 1, m), m, 1, n)",
  "sum(exp(sin(cos(k*x + k^2) + x^2*k + 1)), k, 1, n)",
])("agrees with `derivative` for %s", (source) => {
  for (const by of [["x"], ["x", "x"]]) expectSame(source, by, { x: 2, n: 4, j: 3, k_j: 5 });
});

it("grows with the graph, and not with the tree", () => {
  const steps = Array.from({ length: 300 }, (_, k) => `a${k + 1} := sin(a${k})*a${k} + cos(a${k})/2;`);
  const source = `a0 := x; ${steps.join(" ")} a300`;
  expect(textOf(source).length).toBeLessThan(10 * source.length);
  expectSame(source.replace(/a300$/, "a12"), ["x"], { x: 0.25 });
});

it("refuses a derivative that does not exist", () => {
  expect(() => textOf("sum(k, k, 1, x)")).toThrow("is a limit");
  expect(() => textOf("x!")).toThrow("no derivative");
});
