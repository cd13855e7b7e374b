import { expect, test } from "vitest";
import { verifiedIntegrate } from "../../src/ode/index.ts";
import { expectHolds } from "./exact.ts";

// The tails that the closed forms leave out are below 1e-2000.
test.each([
  ["a pulse whose tails underflow", "x' = exp(-1e8*(t - 0.5)^2)", 0, 1, ["sqrt(pi)/1e4"], 1e-15],
  ["a switch whose parts overflow", "x' = 1/(1 + exp(-1000*(t - 5)))", 0, 10, ["5"], 1e-12],
  ["an interval in a field with no series", "x' = x^[0, 1]", "[2, 3]", 1, ["3", "3*exp(1)"], 5.5],
])("%s does not stall the run", (_, equation, x, to, solutions, width) => {
  const { status, final } = verifiedIntegrate(equation, { x }, { to, maxSteps: 10_000 });
  expect(status).toBe("complete");
  expectHolds(final.x, solutions, width);
});
