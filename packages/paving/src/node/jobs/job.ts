// The envelopes of a job and of its result.

import { version as release } from "../../../package.json";
import { JobError } from "../errors.ts";
import type { NumberReader } from "../numbers.ts";
import { type Message, pack, unpack } from "./message.ts";

export interface Job {
  /** Unique among all jobs of all runs. */
  readonly id: string;
  /** The same in all jobs of one run, and in no other. */
  readonly run: string;
  /** As `writeStatement` gives it. */
  readonly problem: string;
  /** After this long, or this many steps, the job hands back its open boxes. */
  readonly milliseconds: number;
  readonly maxSteps: number;
}

export interface Result {
  readonly id: string;
  readonly steps: number;
  readonly milliseconds: number;
}

/** Two releases may narrow or order variables differently, so their boxes must not mix. */
function open(kind: "job" | "result", bytes: Uint8Array, texts: string[], amounts: string[]): Message {
  const message = unpack(kind, bytes);
  const { fields } = message;
  if (fields.release !== release)
    throw new JobError(
      `the ${kind} is from Tightbound ${typeof fields.release === "string" ? fields.release : "of no release"}, and this is ${release}`,
    );
  const isAmount = (value: unknown): boolean => typeof value === "number" && value >= 0;
  const bad =
    texts.find((name) => typeof fields[name] !== "string") ?? amounts.find((name) => !isAmount(fields[name]));
  if (bad !== undefined) throw new JobError(`the ${kind} has no valid ${bad}`);
  return message;
}

export function packJob(job: Job, numbers: Float64Array): Uint8Array {
  return pack("job", { release, ...job }, numbers);
}

export function unpackJob(bytes: Uint8Array): [Job, NumberReader] {
  const { fields, numbers } = open("job", bytes, ["id", "run", "problem"], ["milliseconds", "maxSteps"]);
  return [fields as unknown as Job, numbers];
}

export function packResult(result: Result, numbers: Float64Array): Uint8Array {
  return pack("result", { release, ...result }, numbers);
}

export function unpackResult(bytes: Uint8Array, id: string): [Result, NumberReader] {
  const { fields, numbers } = open("result", bytes, ["id"], ["steps", "milliseconds"]);
  if (fields.id !== id) throw new JobError("the result is that of another job");
  return [fields as unknown as Result, numbers];
}
