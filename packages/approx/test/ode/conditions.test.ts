import { readFileSync } from "node:fs";
import { interval } from "@tightbound/interval";
import { Figure, toSvg } from "@tightbound/paving/figure";
import { describe, expect, test } from "vitest";
import { verifiedIntegrate } from "../../src/ode/index.ts";
import { expectHolds } from "./exact.ts";

const { throws } = JSON.parse(readFileSync(new URL("../vectors/events.json", import.meta.url), "utf8"));
const BALL = "y'' = -10";
const UP = { y: 0, "y'": 7 };
const WIDE = { y: 0, "y'": "[9, 11]" };

describe("until", () => {
  test.each([
    ["y < 0", "1.4"],
    ["y <= 0", "1.4"],
    ["y = 0", "1.4"],
    ["y = 1 and y' < 0", "(7 + sqrt(29))/10"],
    ["y' = 0", "0.7"],
    ["t > 1 or y > 2", "0.4"],
    ["not (y > 0 or t < 2)", "2"],
    ["floor(y) = 2", "0.4"],
    ["y in [1, 1.001]", "(7 - sqrt(29))/10"],
    ["y > 0", "0"],
  ])("a ball thrown from the ground meets %s at %s", (until, time) => {
    const { status, event, final, warnings } = verifiedIntegrate(BALL, UP, { to: 10, until });
    expect([status, event.met, warnings]).toEqual(["complete", "all", []]);
    expectHolds(event.time, [time], 1e-13);
    expectHolds(event.states["y'"], [`7 - 10*(${time})`], 1e-12);
    expect(final).toEqual(event.states);
  });

  test.each([
    ["decimals", BALL, { y: "0.1", "y'": 7 }, { from: "0.1", to: "9.9", until: "y <= 0.1" }, "1.5"],
    ["a backward run", BALL, { y: 0, "y'": -7 }, { to: -10, until: "y = 0" }, "-1.4"],
    [
      "a start at rest",
      "x'' = -x - x'",
      { x: 1, "x'": 0 },
      { to: 9, until: "x >= 1 or x < 0" },
      "4*pi/sqrt(27)",
    ],
    ["a jump in the field", "x' = if(x < 1, 1, 3)", { x: 0 }, { to: 9, until: "x = 4" }, "2"],
    ["no last time", "x' = 1/1000", { x: 0 }, { to: Infinity, until: "x = 0.1" }, "100"],
    ["a pole ahead", "x' = x^2", { x: 1 }, { to: 9, until: "x > 10" }, "0.9"],
    ["a parameter of its own", "x' = x", { x: 1, c: 3 }, { to: 9, until: "x = c" }, "log(3)"],
  ])("with %s", (_, equation, values, options, time) => {
    const { status, event, warnings } = verifiedIntegrate(equation, values, options);
    expect([status, event.met, warnings]).toEqual(["complete", "all", []]);
    expectHolds(event.time, [time], 1e-12);
  });

  test("tells all from some, none and unknown", () => {
    const run = (values, until, to = 10) => verifiedIntegrate(BALL, values, { to, until }).event;
    expect(run(WIDE, "y > 6.06")).toMatchObject({ met: "none", time: undefined });
    expect([run(WIDE, "y > 4.04").met, run(WIDE, "y > 5").met]).toEqual(["all", "some"]);
    expect(run(WIDE, "y < 0", 2).met).toBe("some");
    const grazing = run(UP, "y >= 2.45");
    expect(grazing.met).toBe("unknown");
    expectHolds(grazing.time, ["0.7"], 1e-6);
    expect(run({ y: 0, "y'": -1 }, "y >= 0")).toMatchObject({ met: "none", holdsAtStart: true });
  });

  test("a wide set passes a narrow band, and an input", () => {
    const band = verifiedIntegrate("x' = 1", { x: "[0, 1]" }, { to: 10, until: "3 < x < 3.1" }).event;
    const pushed = verifiedIntegrate(
      "x' = w",
      { x: 0, w: "[1, 2]" },
      { to: 9, until: "x = 1", inputs: ["w"] },
    ).event;
    expect([band.met, pushed.met]).toEqual(["all", "all"]);
    expectHolds(band.time, ["2", "3"], 1.01);
    expectHolds(pushed.time, ["0.5", "1"], 0.51);
  });

  test("an input in the condition may jump over its level", () => {
    const options = { to: 1, until: "w + 4*t = 3", inputs: ["w"], maxSteps: 300 };
    expect(verifiedIntegrate("x' = w", { x: 0, w: "[0, 1]" }, options).event.met).toBe("unknown");
  });

  test("the states keep their correlation with the time", () => {
    const values = { x: 0, y: 0, k: "[1, 2]" };
    const { event } = verifiedIntegrate(["x' = k", "y' = 2*k"], values, { to: 10, until: "x >= 1" });
    expectHolds(event.states.y, ["2"], 1e-12);
  });

  test("a ball with drag lands where mpmath has it, and a box of throws within 2% of their spread", () => {
    const flight = ["x' = v*cos(a)", "y' = v*sin(a)", "v' = -9.81*sin(a) - 0.02*v^2", "a' = -9.81*cos(a)/v"];
    const land = (v, a) =>
      verifiedIntegrate(flight, { x: 0, y: 0, v, a: `${a}*pi/180` }, { to: 10, until: "y < 0" });
    const one = land(throws[0].speed, throws[0].degrees).event;
    expectHolds(one.time, [throws[0].time], 1e-12);
    expectHolds(one.states.x, [throws[0].distance], 1e-11);
    const { event, tube } = land("30±1", "[40, 45]");
    for (const [bounds, key] of [
      [event.time, "time"],
      [event.states.x, "distance"],
    ]) {
      const truths = throws.map((each) => each[key]);
      expectHolds(bounds, truths, 1.02 * (Math.max(...truths) - Math.min(...truths)));
    }
    expect(tube.domain.hi - event.time.hi).toBeLessThan(0.02);
  });

  test("a run that stops claims nothing of later times", () => {
    const { reason, event } = verifiedIntegrate("x' = x^2", { x: 1 }, { to: 2, until: "x < 0" });
    expect([reason, event.met, event.time]).toEqual(["blow-up", "unknown", undefined]);
  });

  test.each([
    ["z < 0", /until: z is not the time, a state or a parameter; those are t, y, y'/],
    ["y <", /until: /],
    [3, /until/],
  ])("refuses %s", (until, message) => {
    expect(() => verifiedIntegrate(BALL, UP, { to: 1, until })).toThrow(message);
  });
});

describe("always", () => {
  const spring = (always) => verifiedIntegrate("x'' = -x", { x: 1, "x'": 0 }, { to: 6, always }).always;

  test.each(["x <= 1", "x > -1.000001", "abs(x^2 + x'^2 - 1) < 1e-4", "x > 0 or t > 1.5"])(
    "proves %s",
    (always) => {
      expect(spring(always)).toEqual({ verdict: "proved" });
    },
  );

  test("refutes at the start, on a stretch and at an instant, and admits a touch", () => {
    expect(spring("x < 1").witness.time).toEqual(interval(0));
    const { time, states } = spring("x > -0.999999").witness;
    expect(Math.cos(time.lo)).toBeLessThan(-0.999999);
    expectHolds(states.x, [`cos(${time.lo})`], 1e-13);
    expectHolds(spring("x != 0").witness.time, ["pi/2"], 1e-13);
    expect(spring("x >= -1").verdict).toBe("unknown");
    expectHolds(spring("x >= -1").doubt, ["pi"], 1e-5);
    expect(spring("sqrt(x) < 2").verdict).not.toBe("proved");
  });

  test("a witness lies within the values as they were written", () => {
    const run = (always) =>
      verifiedIntegrate("x' = 0", { x: "[0.1, 0.3]" }, { to: 1, always, maxSteps: 50 }).always;
    const { x } = run("x < 0.2999").witness.values;
    expect(x >= 0.2999 && x <= 0.3).toBe(true);
    expect(run("0.1 <= x <= 0.3").verdict).not.toBe("refuted");
  });

  test("finds a breach in the middle of a box", () => {
    const values = { x: 0, k: "[0, 1]" };
    const { always } = verifiedIntegrate("x' = 1 - (k - 0.3)^2", values, { to: 1, always: "x < 0.999" });
    expect(Math.abs(always.witness.values.k - 0.3)).toBeLessThan(0.0317);
  });

  test("ends with until", () => {
    const run = (always) => verifiedIntegrate(BALL, UP, { to: 10, until: "y < 0", always }).always.verdict;
    expect([run("y > -0.001"), run("y < 2.44")]).toEqual(["proved", "refuted"]);
    const wide = (always) =>
      verifiedIntegrate(BALL, WIDE, { to: 10, until: "y <= 0", always, maxSteps: 10 }).always.verdict;
    expect(["-1 < y < 6.1", "y >= 0", "y > 0"].map(wide)).toEqual(["proved", "proved", "refuted"]);
    expect(wide("y' > -10.9")).not.toBe("proved");
  });

  test("a witness may choose a constant input", () => {
    const options = { to: 5, inputs: ["w"], always: "x < 0.9" };
    const { values, time } = verifiedIntegrate("x' = w - x", { x: 0, w: "[-1, 1]" }, options).always.witness;
    expect([values.w, time.lo > Math.log(10)]).toEqual([1, true]);
  });

  test("a limit that leaves it open is the reason", () => {
    const options = { to: 10, always: "y <= 6.05" };
    expect(verifiedIntegrate(BALL, WIDE, { ...options, maxSteps: 3 })).toMatchObject({
      reason: "max-steps",
      always: { verdict: "unknown" },
    });
    expect(verifiedIntegrate(BALL, WIDE, { ...options, timeout: 0 }).reason).toBe("timeout");
  });
});

describe("a result", () => {
  const growth = verifiedIntegrate(["x' = x", "y' = 1"], { x: 1, y: 0 }, { to: "2*pi" });

  test("has the states at any time, as sharp as at the end, whatever was asked before", () => {
    for (const time of ["1.234", "0", "2*pi", "1.234"])
      expectHolds(growth.at(time).x, [`exp(${time})`], 1e-11);
    expectHolds(growth.at([1, 2]).x, ["exp(1)", "exp(2)"], 4.7);
    expectHolds(verifiedIntegrate("x' = x", { x: 1 }, { to: -1 }).at(-0.3125).x, ["exp(-0.3125)"], 1e-14);
    const wide = verifiedIntegrate("x' = -k*x", { x: 1, k: "[1, 2]" }, { to: 1 });
    expectHolds(wide.at("0.3333").x, ["exp(-0.3333)", "exp(-0.6666)"], 0.22);
    expect(() => growth.at(7)).toThrow(/within those reached/);
  });

  test("is drawn against time and as a phase portrait", () => {
    const drawn = (variables) => new Figure().tube(growth, { variables });
    expect([["x"], ["y", "x"]].map((names) => drawn(names).scene.shapes[0].kind)).toEqual([
      "polygon",
      "boxes",
    ]);
    expect(toSvg(drawn(["x"]))).toContain(">500<");
    expect(() => drawn(["z"])).toThrow(/one or two of x, y/);
  });
});

test.each([
  ["x' = floor(t/0.1)", 0, "0.5", "0.59", ["0.45"], 1e-13],
  ["x' = floor(t/0.1)", 0, "0.6", "0.3", ["-1.2"], 1e-13],
  ["x' = floor(x/0.1)", "0.5", 0, "0.01", ["0.55"], 1e-13],
  ["x' = if(t < 0.3, 1, 2)", 0, "0.3", 1, ["1.4"], 1e-13],
  ["x' = sqrt(max(x, 0))", 0, 1, 2, ["0", "1/4"], 0.26],
  ["x' = abs(x)^(2/3)", 0, 1000, 1001, ["0", "1/27"], 0.04],
])("%s from %s gets past a jump or a cusp at the time %s", (equation, x, from, to, solutions, width) => {
  const { status, final } = verifiedIntegrate(equation, { x }, { from, to });
  expect(status).toBe("complete");
  expectHolds(final.x, solutions, width);
});

test("Laub and Loomis's network keeps x4 below 5", () => {
  const rates = [
    "1.4*x3 - 0.9*x1",
    "2.5*x5 - 1.5*x2",
    "0.6*x7 - 0.8*x3*x2",
    "2 - 1.3*x4*x3",
    "0.7*x1 - x4*x5",
    "0.3*x1 - 3.1*x6",
    "1.8*x6 - 1.5*x7*x2",
  ];
  const values = [1.2, 1.05, 1.5, 2.4, 1, 0.1, 0.45].map((centre, i) => [`x${i + 1}`, `${centre}±0.1`]);
  const equations = rates.map((rate, i) => `x${i + 1}' = ${rate}`);
  const { always } = verifiedIntegrate(equations, new Map(values), { to: 20, always: "x4 < 5" });
  expect(always).toEqual({ verdict: "proved" });
}, 120_000);

describe("a span with no end", () => {
  test("is not settled by the part of it that was run", () => {
    const options = { to: Infinity, until: "x > 1e30", always: "x < 1e29", slices: 1 };
    expect(verifiedIntegrate("x' = 1", { x: 0 }, options)).toMatchObject({
      status: "stopped",
      event: { met: "unknown" },
      always: { verdict: "unknown" },
    });
  });

  test.each([0, 1e18])("reaches a late event from %d", (from) => {
    const { event } = verifiedIntegrate("x' = 1", { x: 0 }, { from, to: Infinity, until: "x = 1e12" });
    expect(event.met).toBe("all");
    expectHolds(event.time, [`${from} + 1e12`], 1e4);
  });
});

test("a run that takes no step does not vouch for its start", () => {
  const { always } = verifiedIntegrate("x' = 1/x", { x: 0 }, { to: 1, always: "x > 5" });
  expect(always).toEqual({ verdict: "unknown", doubt: interval(0) });
});
