// Every function and operator on every back end. A new one is covered as soon as it is defined.

import { readFileSync } from "node:fs";
import { interval, isEmpty, isMember } from "@tightbound/interval";
import { describe, expect, it } from "vitest";
import { encloses, fromDecimal } from "../../../tooling/testing/rational.ts";
import { opcodeFiles } from "../scripts/opcodes.ts";
import {
  compile,
  concatenate,
  createTaylorSeries,
  derivative,
  gradient,
  toSourceCode,
} from "../src/index.ts";
import { catalogue, formulaText, functionCatalogue, writeCall } from "../src/internal/index.ts";
import { boxBackEnds, narrowingMachines, pointBackEnds } from "./support/back-ends.ts";

const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), "utf8");
const vectors = new Map(
  read("test/vectors/catalogue.tsv")
    .trim()
    .split("\n")
    .map((line) => line.split("\t"))
    .map(([form, name, sample, ...series]) => [`${form} ${name} ${sample}`, series]),
);
const GRID = [-3, -1.5, -1, -0.5, 0, 0.375, 0.5, 1, 2, 2.5, 90];

const isClose = (value, digits, tolerance = 1e-12) =>
  Math.abs(value - Number(digits)) <= tolerance * (1 + Math.abs(Number(digits)));

/** A value that is exactly a double may have more digits than the vectors keep. */
function expectNarrowlyAround({ lo, hi }, digits, tolerance = 1e-12) {
  const holds = encloses({ lo, hi }, fromDecimal(digits)) || (lo === hi && lo === Number(digits));
  expect(
    holds && isClose(lo, digits, tolerance) && isClose(hi, digits, tolerance),
    `[${lo}, ${hi}] and ${digits}`,
  ).toBe(true);
}

it("has generated files that are up to date", () => {
  for (const [path, text] of Object.entries(opcodeFiles()))
    expect(read(path), "run `npm run generate`").toBe(text);
});

it("has one function for each name and number of arguments, and the manual lists it", () => {
  const manual = read("../../docs/formulas.md").split(/[^\w.]+/);
  const entries = functionCatalogue();
  const uses = entries.flatMap(({ names, parameters }) =>
    names.map((name) => `${name}/${parameters.length}`),
  );
  expect(new Set(uses).size).toBe(uses.length);
  expect(entries.map(({ names }) => names[0]).filter((name) => !manual.includes(name))).toEqual([]);
});

it("leaves every name a variable that was one in the first release", () => {
  const isRefused = (name) => {
    try {
      return compile(`2*${name}`).variables[0] !== name;
    } catch {
      return true;
    }
  };
  const names = new Set(functionCatalogue().flatMap((entry) => entry.names));
  expect([...names].filter((name) => !name.includes(".") && isRefused(name))).toHaveLength(80);
});

const numbers = catalogue().filter(({ isUncertain }) => !isUncertain);

describe.each(numbers.map((entry) => [writeCall(entry, entry.parameters), entry]))("%s", (_, entry) => {
  const { form, names, parameters, samples, integers, takesSet, domain, jumps } = entry;
  const options = { variables: parameters };
  const stays = (k) =>
    [...integers, ...entry.withoutDerivative].includes(parameters[k]) || (takesSet && k > 0);
  const textAt = (sample, args = parameters, name = names[0]) =>
    writeCall(entry, takesSet ? [args[0], String(sample[1])] : args, name);
  const cases = samples.map((sample) => ({
    sample,
    text: textAt(sample),
    series: vectors.get(`${form} ${names[0]} ${sample}`),
  }));
  const grid = parameters.reduce((points) => points.flatMap((point) => GRID.map((x) => [...point, x])), [[]]);

  it("has mpmath's value on every back end", () => {
    for (const { sample, text, series } of cases) {
      expect(series, "run `npm run generate`").toBeDefined();
      for (const { name, prepare } of pointBackEnds)
        expect(isClose(prepare(text, options)([sample])[0], series[0]), name).toBe(true);
      for (const { name, prepare } of boxBackEnds) {
        const [{ enclosure, continuous }] = prepare(text, options)([sample.map((x) => interval(x))]);
        expectNarrowlyAround(enclosure, series[0]);
        expect(continuous, name).toBe(true);
      }
    }
  });

  it("has it under each name, of constants, and written as text or code", () => {
    for (const { sample, text, series } of cases) {
      for (const name of names)
        expectNarrowlyAround(compile(textAt(sample, sample.map(String), name)).enclose(), series[0]);
      const [written] = formulaText(concatenate([compile(text, options)]));
      expectNarrowlyAround(compile(written, options).enclose(sample), series[0]);
      let code = "";
      try {
        code = toSourceCode(compile(text, options), "javascript");
      } catch (error) {
        expect(error.message).toContain("cannot be written as code");
        continue;
      }
      expect(isClose(new Function(code.replace("export", "return"))()(...sample), series[0])).toBe(true);
    }
  });

  it("has mpmath's derivatives and Taylor coefficients", () => {
    for (const { sample, series } of cases) {
      const curve = sample.map((x, k) => (stays(k) ? String(x) : `${x} + t/${2 ** (k + 1)} + t^2/4`));
      const f = compile(textAt(sample, curve), { variables: ["t"] });
      expectNarrowlyAround(derivative(f).enclose([0]), series[1]);
      for (const kind of ["intervals", "points"]) {
        const taylor = createTaylorSeries(f, { order: series.length - 1, kind });
        for (const plane of [taylor.lo, taylor.hi]) plane[taylor.inputs[0] + 1] = 1;
        for (const [k, digits] of series.entries()) {
          taylor.compute(k);
          const [lo, hi] = [taylor.lo[taylor.outputs[0] + k], taylor.hi[taylor.outputs[0] + k]];
          if (kind === "points") expect(isClose(lo, digits, 1e-9)).toBe(true);
          else expectNarrowlyAround({ lo, hi }, digits, 1e-9);
        }
      }
    }
  });

  it.runIf(entry.withoutDerivative.some((name) => !integers.includes(name)))(
    "claims no slope, and estimates one, in a real parameter without a derivative",
    () => {
      const f = compile(cases[0].text, options);
      const { sample } = cases[0];
      for (const name of entry.withoutDerivative.filter((each) => !integers.includes(each))) {
        const slope = derivative(f, name);
        expect(slope.inspect(sample)).toMatchObject({
          enclosure: { lo: -Infinity, hi: Infinity },
          defined: false,
        });
        // Nor may the estimate pass for the truth once it is differentiated.
        const last = parameters.at(-1);
        const mixed = derivative(derivative(slope, last), last);
        expect(mixed.enclose(sample)).toMatchObject({ lo: -Infinity, hi: Infinity });
        const at = (step) => f.evaluate(sample.map((x, k) => (parameters[k] === name ? x + step : x)));
        expect(isClose(slope.evaluate(sample), (at(1e-4) - at(-1e-4)) / 2e-4, 1e-7)).toBe(true);
      }
    },
  );

  // `max` and `if` take the hull of slopes, in which an empty one would go unnoticed.
  it.skipIf(takesSet)("has a slope that is not empty wherever it is continuous", () => {
    const f = compile(writeCall(entry, parameters), options);
    const points = grid.filter((point) => f.inspect(point).continuous);
    for (const name of parameters) {
      const slope = derivative(f, name);
      expect(
        points.filter((point) => isEmpty(slope.enclose(point))),
        name,
      ).toEqual([]);
    }
  });

  it("has the same slope by the reverse sweep", () => {
    const moving = parameters.filter((_, k) => !stays(k));
    for (const { sample, text, series } of cases) {
      const spare = [..."ABCDEFGHI"];
      const f = compile(text, { variables: [...parameters, ...spare] });
      const slopes = gradient(f, [...moving, ...spare]).evaluate([...sample, ...spare.map(() => 0)]);
      const along = moving.reduce((sum, name, k) => sum + slopes[k] / 2 ** (parameters.indexOf(name) + 1), 0);
      expect(isClose(along, series[1])).toBe(true);
    }
  });

  it("keeps its samples when a box around them is narrowed", () => {
    for (const { sample, text, series } of cases) {
      const slack = 1e-14 * Math.abs(series[0]);
      for (const create of Object.values(narrowingMachines)) {
        const narrower = create(compile(text, options));
        for (const radius of [0, 0.01, 1, 100, Infinity]) {
          const box = Float64Array.from(sample.flatMap((x) => [x - radius, x + radius]));
          expect(narrower.narrow(0, box, Number(series[0]) - slack, Number(series[0]) + slack)).toBe(true);
          expect(sample.every((x, k) => isMember(x, interval(box[2 * k], box[2 * k + 1])))).toBe(true);
        }
      }
    }
  });

  it.skipIf(takesSet)("has the domain and the jumps that it states", () => {
    const text = writeCall(entry, parameters);
    const [f, inDomain, onJump] = [text, domain ?? "true", jumps ?? "false"].map((one) =>
      compile(one, options),
    );
    const value = f.toFunction();
    const backEnds = boxBackEnds.map(({ prepare }) =>
      prepare(text, options)(grid.map((point) => point.map((x) => interval(x)))),
    );
    for (const [row, point] of grid.entries()) {
      const isInside = inDomain.evaluate(point) === 1;
      for (const found of backEnds)
        expect(isInside ? !isEmpty(found[row].enclosure) : !found[row].defined, `at ${point}`).toBe(true);
      if (!isInside) continue;
      const here = value(...point);
      if (entry.isBoolean) expect([0, 1]).toContain(here);
      const near = point
        .flatMap((x, k) => [-1e-13, 1e-13].map((step) => point.with(k, x + step)))
        .filter((moved) => inDomain.evaluate(moved) === 1);
      const change = (moved) => Math.abs(value(...moved) - here);
      // Unlike a steep slope, a jump is as large at a quarter of the step.
      const isJump = near.some(
        (moved) =>
          change(moved) > 0.1 * (1 + Math.abs(here)) &&
          !(change(moved.map((x, k) => point[k] + (x - point[k]) / 4)) < change(moved) / 2),
      );
      // A high root rises from 0 as steeply as a jump.
      if (!isJump || (here === 0 && point.includes(90))) continue;
      expect(onJump.evaluate(point), `at ${point}`).toBe(1);
      for (const found of backEnds) expect(found[row].continuous, `at ${point}`).toBe(false);
    }
  });
});
