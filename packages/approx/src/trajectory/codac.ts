// Codac's layout of a sampled trajectory: a 64-bit count, then each time followed by its value.

import {
  type CodacCodec,
  CodacFormatError,
  type CodacReader,
  type CodacWriter,
  codacNumber,
} from "@tightbound/interval/codac";
import { refuse, refuseDescribed } from "@tightbound/interval/internal";
import { Dense } from "@tightbound/linalg-dense";
import { codacMatrix, codacVector } from "@tightbound/linalg-dense/codac";
import { arrange, describeShape, type Form, flatten, layoutOf } from "./layout.ts";
import { SampledTrajectory } from "./trajectory.ts";

function readTrajectory<F extends Form>(
  reader: CodacReader,
  codec: CodacCodec<unknown>,
): SampledTrajectory<F> {
  const count = reader.size();
  if (count === 0) throw new CodacFormatError(reader.offset - 8, "expected at least one sample, got 0");
  reader.require(16 * count, `${count} samples`);
  const times = new Float64Array(count);
  let columns: Float64Array[] = [];
  let common: number[] = [];
  for (let k = 0; k < count; k++) {
    const start = reader.offset;
    const fail = (expected: string, got: unknown): never => {
      throw new CodacFormatError(start, `sample ${k}: expected ${expected}, got ${got}`);
    };
    times[k] = reader.number();
    if (!Number.isFinite(times[k]) || times[k] <= times[k - 1])
      fail("a finite time after the one before", times[k]);
    const value = codec.read(reader);
    if (value instanceof Dense && value.rows * value.columns === 0) fail("a value with components", "none");
    const { shape, entries } = flatten<number>("value", value);
    if (k === 0) {
      reader.require((count - 1) * (reader.offset - start), `${count - 1} more samples`);
      common = shape;
      columns = entries.map(() => new Float64Array(count));
    }
    if (shape[0] !== common[0] || shape[1] !== common[1]) fail(describeShape(common), describeShape(shape));
    for (const [i, entry] of entries.entries())
      columns[i][k] = Math.abs(entry) === Infinity ? fail("a finite value", entry) : entry;
  }
  return new SampledTrajectory(layoutOf(common), times, columns);
}

function trajectoryCodec<F extends Form>(
  form: F,
  codec: CodacCodec<unknown>,
): CodacCodec<SampledTrajectory<F>> {
  return {
    read: (reader: CodacReader): SampledTrajectory<F> => readTrajectory(reader, codec),
    write(writer: CodacWriter, trajectory: SampledTrajectory<F>): void {
      if (!(trajectory instanceof SampledTrajectory)) refuse("trajectory", "a sampled one", trajectory);
      const { times, columns, shape } = trajectory;
      if (["scalar", "vector", "matrix"][shape.length] !== form)
        refuseDescribed("each value of the trajectory", `a ${form}`, describeShape(shape));
      writer.size(times.length);
      for (const [k, t] of times.entries()) {
        const entries = columns.map((column) => column[k]);
        writer.number(t);
        codec.write(writer, arrange(trajectory, entries));
      }
    },
  };
}

/** A sampled trajectory of numbers. */
export const codacTrajectory = /* @__PURE__ */ trajectoryCodec("scalar", codacNumber);

/** A sampled trajectory of vectors. */
export const codacVectorTrajectory = /* @__PURE__ */ trajectoryCodec("vector", codacVector);

/** A sampled trajectory of matrices. */
export const codacMatrixTrajectory = /* @__PURE__ */ trajectoryCodec("matrix", codacMatrix);
