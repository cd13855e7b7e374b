/// <reference types="node" />
// The one layout of jobs, results and checkpoints: a line of JSON, little-endian doubles, and the SHA-256 of both.

import { createHash } from "node:crypto";
import { endianness } from "node:os";
import { FORMAT_VERSION } from "../../searches/format-version.ts";
import { JobError } from "../errors.ts";
import { NumberReader } from "../numbers.ts";

type Kind = "job" | "result" | "checkpoint";

const DIGEST_BYTES = 32;

export interface Message {
  readonly fields: Readonly<Record<string, unknown>>;
  readonly numbers: NumberReader;
}

function digestOf(...parts: Uint8Array[]): Buffer {
  return parts.reduce((hash, part) => hash.update(part), createHash("sha256")).digest();
}

function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength);
}

/** The bytes that every message of a kind begins with. */
export function signatureOf(kind: Kind): Buffer {
  return Buffer.from(`{"format":"tightbound-${kind}",`);
}

export function pack(kind: Kind, fields: object, numbers: Float64Array): Uint8Array {
  const header = { format: `tightbound-${kind}`, version: FORMAT_VERSION, ...fields };
  const line = Buffer.from(`${JSON.stringify(header)}\n`);
  const body = endianness() === "LE" ? bytesOf(numbers) : bytesOf(numbers.slice()).swap64();
  return Buffer.concat([line, body, digestOf(line, body)]);
}

function readFields(line: Buffer): Message["fields"] {
  try {
    return JSON.parse(line.toString());
  } catch {
    throw new JobError("it is damaged: its first line is not JSON");
  }
}

export function unpack(kind: Kind, message: Uint8Array): Message {
  const bytes = message instanceof Uint8Array ? bytesOf(message) : Buffer.alloc(0);
  const signature = signatureOf(kind);
  if (!signature.equals(bytes.subarray(0, signature.length)))
    throw new JobError(`it is not a Tightbound ${kind}`);
  const start = bytes.indexOf("\n") + 1;
  const fields = readFields(bytes.subarray(0, start));
  const isStoredEarlier = kind === "checkpoint" && (fields.version === 1 || fields.version === 2);
  if (fields.version !== FORMAT_VERSION && !isStoredEarlier)
    throw new JobError(
      `expected version ${FORMAT_VERSION} of the format, got ${JSON.stringify(fields.version)}`,
    );
  const end = bytes.length - DIGEST_BYTES;
  if (end < start || (end - start) % 8 !== 0 || !digestOf(bytes.subarray(0, end)).equals(bytes.subarray(end)))
    throw new JobError("it is damaged: its checksum does not match");
  const values = new Float64Array((end - start) / 8);
  bytes.copy(bytesOf(values), 0, start, end);
  if (endianness() === "BE") bytesOf(values).swap64();
  return { fields, numbers: new NumberReader(values, fields.version as number) };
}
