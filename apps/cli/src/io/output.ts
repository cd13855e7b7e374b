// Results, to standard output or to the files of `-o`.

import { constants, type Stats } from "node:fs";
import { access, open, realpath, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { ClosedPipeError, InputError, located } from "../errors.ts";
import { AtomicFile } from "./atomic-file.ts";
import { printable } from "./printable.ts";
import type { Session } from "./session.ts";

/** A whole result, or its pieces. A piece is asked for only when the last has been taken, which bounds the memory. */
export type Content = Piece | AsyncIterable<Piece>;

export type Piece = string | Uint8Array;

/** Where a result goes, and in which format. Without a path it goes to standard output. */
export interface Target<Format extends string = string> {
  readonly path?: string;
  readonly format: Format;
}

/** No file is replaced until all are complete. */
export interface Output<Format extends string> {
  /** In the order in which `stream` takes its pieces. */
  readonly formats: readonly Format[];
  write(render: (format: Format, isFile: boolean) => Content | Promise<Content>): Promise<void>;
  /** For a result that can be made only once: each step gives the next piece of every target. */
  stream(steps: AsyncIterable<readonly Piece[]>): Promise<void>;
}

/** A target that is open. */
interface Sink {
  write(piece: Piece): Promise<void>;
  flush?(): Promise<void>;
  commit?(): void;
  close?(): Promise<void>;
}

export function isStdout(path: string | undefined): path is undefined | "-" | "/dev/stdout" {
  return path === undefined || path === "-" || path === "/dev/stdout";
}

/** Names of open descriptors. They lead to a regular file when the shell has redirected one. */
const DESCRIPTOR_PATH = /^\/(dev\/std(out|err)|(dev|proc\/\w+)\/fd\/\d+)$/;

function piecesOf(content: Content): Iterable<Piece> | AsyncIterable<Piece> {
  return typeof content === "string" || content instanceof Uint8Array ? [content] : content;
}

function writeFailure(place: string, error: unknown): unknown {
  const { code } = error as NodeJS.ErrnoException;
  return code === "EPIPE" || code === "ECONNRESET"
    ? new ClosedPipeError()
    : located(`cannot write ${place}`, error);
}

export async function writeStdout(content: Content, { host: { stdout }, messages }: Session): Promise<void> {
  for await (const piece of piecesOf(content)) {
    if (stdout.isTTY) messages.clearProgress();
    await new Promise<void>((resolve, reject) => {
      stdout.write(stdout.isTTY ? printable(Buffer.from(piece).toString()) : piece, (error) =>
        error ? reject(writeFailure("standard output", error)) : resolve(),
      );
    });
  }
}

/** What is at the path now, once it is known that the result may go there. */
async function checkTarget(path: string, session: Session): Promise<Stats | undefined> {
  const absolute = session.resolve(path);
  const existing = await stat(absolute).catch(() => undefined);
  if (existing?.isDirectory() || /[/\\]$/.test(path))
    throw new InputError(`cannot write ${path}: it is a directory`);
  if (existing?.isFile() && session.isInput(existing)) {
    throw new InputError(`cannot write ${path}: it is an input of this command, and would be lost`);
  }
  await access(existing ? absolute : dirname(absolute), constants.W_OK).catch((error) => {
    throw writeFailure(path, error);
  });
  return existing;
}

/** The file that a path leads to, through any symbolic links. */
async function realFile(absolute: string): Promise<string> {
  if (DESCRIPTOR_PATH.test(absolute)) return absolute;
  return realpath(absolute).catch(async () => join(await realpath(dirname(absolute)), basename(absolute)));
}

async function openFile(path: string, session: Session): Promise<Sink> {
  const existing = await checkTarget(path, session);
  const absolute = session.resolve(path);
  if ((existing && !existing.isFile()) || DESCRIPTOR_PATH.test(absolute)) {
    // A device, a named pipe or an open descriptor must be written to, not replaced.
    const file = await open(absolute, "a");
    return { write: (piece) => file.writeFile(piece), close: () => file.close() };
  }
  const atomic = new AtomicFile(await realFile(absolute));
  await atomic.open(existing).catch(async (error) => {
    await atomic.discard();
    throw error;
  });
  return {
    write: (piece) => atomic.write(piece),
    flush: () => atomic.flush(),
    commit: () => atomic.commit(),
    close: () => atomic.discard(),
  };
}

/** With files beside it, a reader that stops early, as `head` does, must not cost them. */
function stdoutSink(isAlone: boolean, session: Session): Sink {
  let isClosed = false;
  return {
    async write(piece: Piece): Promise<void> {
      if (isClosed) return;
      await writeStdout(piece, session).catch((error) => {
        if (isAlone || !(error instanceof ClosedPipeError)) throw error;
        isClosed = true;
      });
    },
  };
}

/** Each piece names its target. What fails while they are being made is no failure to write, and is passed on as it is. */
async function writeAll(
  targets: readonly Target[],
  pieces: AsyncIterable<readonly [number, Piece]>,
  session: Session,
): Promise<void> {
  const sinks: Sink[] = [];
  const fail = (at: number, error: unknown): never => {
    throw isStdout(targets[at].path) ? error : writeFailure(targets[at].path, error);
  };
  try {
    for (const [at, { path }] of targets.entries()) {
      if (isStdout(path)) sinks.push(stdoutSink(targets.length === 1, session));
      else sinks.push(await openFile(path, session).catch((error) => fail(at, error)));
    }
    for await (const [at, piece] of pieces)
      if (piece.length > 0) await sinks[at].write(piece).catch((error) => fail(at, error));
    for (const [at, sink] of sinks.entries()) await sink.flush?.().catch((error) => fail(at, error));
    // Nothing is awaited here, so no signal is handled between two renames.
    for (const [at, sink] of sinks.entries()) {
      try {
        sink.commit?.();
      } catch (error) {
        fail(at, error);
      }
    }
  } finally {
    for (const sink of sinks) await sink.close?.();
  }
}

/** One target for each file, however often and under whichever names it is given. */
async function distinctTargets<Format extends string>(
  targets: readonly Target<Format>[],
  session: Session,
): Promise<Target<Format>[]> {
  const byFile = new Map<string, Target<Format>>();
  for (const target of targets) {
    const { path, format } = target;
    if (!isStdout(path)) await checkTarget(path, session);
    const file = isStdout(path) ? "-" : await realFile(session.resolve(path)).catch(() => path);
    const earlier = byFile.get(file) ?? target;
    if (earlier.format !== format)
      throw new InputError(`cannot write ${path}: it is the same file as ${earlier.path}; drop one of them`);
    byFile.set(file, earlier);
  }
  return [...byFile.values()];
}

/** Checks the destinations now, so that a bad one is reported before the work. Nothing is created until they are written. */
export async function prepareOutput<Format extends string>(
  given: readonly Target<Format>[],
  session: Session,
): Promise<Output<Format>> {
  const targets = await distinctTargets(given, session);
  async function* inTurn(contents: readonly Content[]): AsyncGenerator<[number, Piece]> {
    for (const [at, content] of contents.entries())
      for await (const piece of piecesOf(content)) yield [at, piece];
  }
  async function* inSteps(steps: AsyncIterable<readonly Piece[]>): AsyncGenerator<[number, Piece]> {
    for await (const pieces of steps) yield* pieces.entries();
  }
  return {
    formats: targets.map(({ format }) => format),
    async write(render) {
      const contents: Content[] = [];
      for (const { format, path } of targets) contents.push(await render(format, !isStdout(path)));
      await writeAll(targets, inTurn(contents), session);
    },
    stream: (steps) => writeAll(targets, inSteps(steps), session),
  };
}
