// Bounds on strips hold the values that complex interval arithmetic finds at their points.

import { interval } from "@tightbound/interval";
import * as c from "@tightbound/interval/complex";
import fc from "fast-check";
import { expect, it } from "vitest";
import { runs } from "../../../tooling/testing/soak.ts";
import { compile, programOf } from "../src/formula/compile.ts";
import { continued } from "../src/integrand/continuation.ts";
import { strip } from "../src/integrand/strips.ts";
import { Surveyor } from "../src/integrand/survey.ts";
import { stepsOf } from "../src/limits/steps.ts";

const NAMED = "sqrt exp log sin cos tan cot sinh cosh tanh coth asin acos asinh acosh atanh".split(" ");
const UNARY = {
  ...Object.fromEntries(
    Object.entries(c).flatMap(([name, f]) => (NAMED.includes(name) ? [[`${name}(#)`, f]] : [])),
  ),
  "sech(#)": (z) => c.recip(c.cosh(z)),
  "csch(#)": (z) => c.recip(c.sinh(z)),
  "expm1(#)": (z) => c.sub(c.exp(z), 1),
  "log1p(#)": (z) => c.log(c.add(z, 1)),
  "sinc(#)": (z) => c.div(c.sin(z), z),
  "sig(#)": (z) => c.recip(c.add(1, c.exp(c.neg(z)))),
  "(#)^2": c.sqr,
  "(#)^5": (z) => c.pown(z, 5),
  "(#)^-3": (z) => c.pown(z, -3),
  "(#)^1.5": (z) => c.pow(z, 1.5),
};
const BINARY = { "+": c.add, "-": c.sub, "*": c.mul, "/": c.div };

const choice = (...all) => fc.noBias(fc.constantFrom(...all));
const linear = fc
  .tuple(choice(1, -1, 0.25, 3), choice(0, 1, -2, 0.5))
  .map(([a, b]) => [`(${a}*x + ${b})`, (z) => c.add(c.mul(a, z), b)]);
const applied = (inner) =>
  fc
    .tuple(choice(...Object.keys(UNARY)), inner)
    .map(([form, [text, f]]) => [form.replace("#", text), (z) => UNARY[form](f(z))]);
const joined = (inner) =>
  fc
    .tuple(choice(...Object.keys(BINARY)), inner, inner)
    .map(([op, [a, f], [b, g]]) => [`(${a} ${op} ${b})`, (z) => BINARY[op](f(z), g(z))]);
const formulas = fc.oneof(
  applied(linear),
  joined(applied(linear)),
  applied(joined(fc.oneof(linear, applied(linear)))),
);

const SHARES = [-1, -0.5, 0, 0.75, 1];

it("holds the values of the analytic continuation", () => {
  const parameters = runs(400);
  let bounded = 0;
  const sizes = choice(1 / 256, 1 / 16, 0.25, 1, 4);
  const property = fc.property(
    formulas,
    choice(0, 0.25, -0.5, 1.5, -3, 12),
    sizes,
    sizes,
    ([text, f], x, half, im) => {
      const surveyor = new Surveyor(stepsOf(programOf(compile(text)).tape));
      const { ranges, troubles } = surveyor.survey([interval(x)]);
      const { steps, outputs } = surveyor.program;
      const moving = [...steps.keys()].filter((k) => k > 0 && surveyor.masks[k]);
      const unsettled = ranges.map((range, k) =>
        moving.includes(k) ? interval(-Infinity, Infinity) : range,
      );
      const bounds =
        !troubles && continued(steps, moving, unsettled, [0, outputs[0]], strip(x - half, x + half, im));
      if (!bounds) return;
      bounded++;
      for (const across of SHARES) {
        for (const up of [0.25, 1]) {
          const value = f(c.complexInterval(x + across * half, up * im));
          if (c.isEmpty(value)) continue;
          const size = c.abs(value);
          const holds = [
            value.re.hi >= bounds.lo && value.re.lo <= bounds.hi,
            value.im.hi >= -bounds.im && value.im.lo <= bounds.im,
            size.hi >= bounds.least && size.lo <= bounds.most,
          ];
          expect(holds, `${text} at ${x + across * half} + ${up * im}i`).toEqual([true, true, true]);
        }
      }
    },
  );
  fc.assert(property, parameters);
  expect(bounded / parameters.numRuns).toBeGreaterThan(0.3);
});
