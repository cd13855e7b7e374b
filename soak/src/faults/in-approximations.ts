import { edit, type Fault } from "./fault.ts";

/** Invented faults in fits, integrals and differential equations. */
export const IN_APPROXIMATIONS: readonly Fault[] = [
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
    name: "integral-remainder",
    breaks: "The remainder of a Gauss rule shrinks as that of a rule with two more nodes",
    edits: [
      edit("approx/src/integral/quadrature.ts", "pown(base, -2 * nodes)", "pown(base, -2 * nodes - 4)"),
    ],
    caughtBy: ["soak/test/integral.soak.test.ts"],
  },
];
