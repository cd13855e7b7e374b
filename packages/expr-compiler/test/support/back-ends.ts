// Every back end behind one face, so that one suite runs on them all.

import { numsToInterval } from "@tightbound/interval";
import { toInterval } from "@tightbound/interval/precise";
import { programOf } from "../../src/formula/compile.ts";
import { compileProgram } from "../../src/formula/program.ts";
import { compile, createNarrower, DomainError, enclosePrecise } from "../../src/index.ts";
import { interpreterRunner } from "../../src/interpreter/batch.ts";
import { interpretedFunction } from "../../src/javascript/generate.ts";
import { TapeNarrower } from "../../src/narrowing/narrower.ts";
import { ScalarMachine } from "../../src/narrowing/scalar-machine.ts";
import { Doubt } from "../../src/operations/opcodes.ts";
import { simdRunner } from "../../src/simd/index.ts";

const runners = { "batch interpreter": interpreterRunner, SIMD: simdRunner };

function batchPoints(createRunner) {
  return (source, options) => {
    const { tape } = compileProgram(source, options);
    const runner = createRunner(tape);
    return (points) => {
      const columns = points[0].map((_, k) => Float64Array.from(points, (point) => point[k]));
      const output = new Float64Array(points.length);
      runner.evaluate(columns, [output], points.length);
      return [...output];
    };
  };
}

function batchBoxes(createRunner) {
  return (source, options) => {
    const runner = createRunner(compileProgram(source, options).tape);
    return (boxes) => {
      const plane = (k, side) =>
        Float64Array.from(boxes, (box) => (box[k].lo > box[k].hi ? NaN : box[k][side]));
      const columns = boxes[0].map((_, k) => ({ lo: plane(k, "lo"), hi: plane(k, "hi") }));
      const output = { lo: new Float64Array(boxes.length), hi: new Float64Array(boxes.length) };
      const doubts = new Uint8Array(boxes.length);
      runner.enclose(columns, [output], boxes.length, [doubts]);
      return boxes.map((_, row) => ({
        enclosure: numsToInterval(output.lo[row], output.hi[row]),
        defined: doubts[row] !== Doubt.Undefined,
        continuous: doubts[row] === Doubt.None,
      }));
    };
  };
}

function rowByRow(prepare) {
  return (source, options) => {
    const run = prepare(compile(source, options), source, options);
    return (rows) => rows.map((row) => run(row));
  };
}

function evaluateOrNaN(formula, point) {
  try {
    return formula.evaluate(point);
  } catch (error) {
    if (error instanceof DomainError) return NaN;
    throw error;
  }
}

/** `prepare(source, options)` gives a function from points to values. Strict ones give NaN where undefined. */
export const pointBackEnds = [
  { name: "evaluate", isStrict: true, prepare: rowByRow((f) => (point) => evaluateOrNaN(f, point)) },
  ...Object.entries(runners).map(([name, runner]) => ({
    name,
    isStrict: true,
    prepare: batchPoints(runner),
  })),
  {
    name: "generated JavaScript",
    isStrict: false,
    prepare: rowByRow((f) => (point) => f.toFunction()(...point)),
  },
  {
    name: "interpreted JavaScript",
    isStrict: false,
    prepare: rowByRow((_, source, options) => {
      const plain = interpretedFunction(compileProgram(source, options).tape, false);
      return (point) => plain(...point);
    }),
  },
];

/** `prepare(source, options)` gives a function from boxes to inspections in doubles. */
export const boxBackEnds = [
  { name: "inspect", prepare: rowByRow((f) => (box) => f.inspect(box)) },
  ...Object.entries(runners).map(([name, runner]) => ({ name, prepare: batchBoxes(runner) })),
  {
    name: "100 bits",
    prepare: rowByRow((f) => (box) => {
      const found = enclosePrecise(f, box, { precision: 100 });
      return { ...found, enclosure: toInterval(found.enclosure) };
    }),
  },
];

/** Each makes a narrower of a formula. */
export const narrowingMachines = {
  WebAssembly: createNarrower,
  scalar: (formula) => new TapeNarrower(programOf(formula).tape, (image) => new ScalarMachine(image)),
};
