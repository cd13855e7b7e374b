// Keeps the code that V8 compiled for a script between runs. Whatever goes wrong here, the script is merely compiled again.
//
// A file holds one line of JSON, the script's source, and the code twice. V8 checks its own version and flags, but only
// the length of the source, and nothing of the code. So the source is compared with the script, and the copies with
// each other, which takes less time than loading a library of checksums.
import {
  closeSync,
  fstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, isAbsolute, join } from "node:path";
import { Script } from "node:vm";

const FORMAT = 1;
/** Enough for every command of a few installs. The files that were written longest ago go first. */
const MOST_FILES = 40;
/** Past this many features a file is left as it is. */
const MOST_FEATURES = 100;

const SCRATCH_BYTES = 131_072;

interface Cached {
  readonly code: Buffer;
  readonly features: readonly string[];
}

interface Header {
  readonly format: number;
  readonly engine: string;
  /** What the runs that compiled the code were like. */
  readonly features: readonly string[];
}

/** The user's own folder for the cache, or undefined if there is none or it is not wanted. */
export function cacheFolder(env: NodeJS.ProcessEnv = process.env): string | undefined {
  if (env.NODE_DISABLE_COMPILE_CACHE) return undefined;
  const inHome = process.platform === "darwin" ? "Library/Caches" : ".cache";
  const usual = process.platform === "win32" ? env.LOCALAPPDATA : env.HOME && join(env.HOME, inHome);
  const base = env.XDG_CACHE_HOME || usual;
  return base && isAbsolute(base) ? join(base, "tightbound") : undefined;
}

/** Windows has no such owners; there the folder lies in the user's profile. */
function isOwn({ uid }: Stats): boolean {
  return process.geteuid === undefined || uid === process.geteuid();
}

function isPrivate(stats: Stats): boolean {
  return isOwn(stats) && (process.geteuid === undefined || (stats.mode & 0o022) === 0);
}

/** Creates nothing in another user's folder, as a run under `sudo` would. */
function makeOwnFolder(folder: string, levels: number): boolean {
  const stats = statSync(folder, { throwIfNoEntry: false });
  if (stats !== undefined) return isOwn(stats);
  if (levels === 0 || !makeOwnFolder(dirname(folder), levels - 1)) return false;
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  return true;
}

/** Whether the file has these bytes at this position. Fresh memory is slow to touch, so one small buffer serves. */
function hasAt(file: number, position: number, expected: Buffer, scratch: Buffer): boolean {
  for (let at = 0; at < expected.length; at += scratch.length) {
    const part = expected.subarray(at, at + scratch.length);
    if (!part.equals(scratch.subarray(0, readSync(file, scratch, 0, part.length, position + at))))
      return false;
  }
  return true;
}

/** It only keeps the files of different installs and engines apart; nothing rests on it. */
function shortHash(text: string): string {
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = (Math.imul(hash, 31) + text.charCodeAt(at)) >>> 0;
  return hash.toString(16);
}

function removeOldest(folder: string): void {
  const files = readdirSync(folder)
    .filter((name) => /\.v8(\.\d+)?$/.test(name))
    .map((name) => ({ path: join(folder, name), time: statSync(join(folder, name)).mtimeMs }))
    .sort((a, b) => b.time - a.time);
  for (const { path } of files.slice(MOST_FILES)) rmSync(path, { force: true });
}

export class CachedScript {
  readonly #source: Buffer;
  readonly #file: string | undefined;
  readonly #engine = [process.execPath, process.version, process.arch, ...process.execArgv].join(" ");
  readonly #script: Script;
  /** Those of the code that was loaded. There are none if the script had to be compiled. */
  readonly features: readonly string[];

  /** `source` is ASCII. Each `group` of runs has a file of its own. */
  constructor(path: string, source: Buffer, folder: string | undefined, group = "") {
    this.#source = source;
    this.#file =
      folder && join(folder, `${basename(path, ".cjs")}-${shortHash(path + this.#engine + group)}.v8`);
    const cached = this.#read();
    this.#script = new Script(source.toString("latin1"), { filename: path, cachedData: cached?.code });
    this.features = cached && !this.#script.cachedDataRejected ? cached.features : [];
  }

  /** The value of the script. */
  run(): unknown {
    return this.#script.runInThisContext();
  }

  /** V8 compiles a function at its first call. So the file is renewed after a run with a feature that is new to it. */
  save(features: readonly string[]): void {
    const all = [...new Set([...this.features, ...features])];
    if (this.#file === undefined || all.length === this.features.length || all.length > MOST_FEATURES) return;
    const folder = dirname(this.#file);
    const temporary = `${this.#file}.${process.pid}`;
    try {
      if (!makeOwnFolder(folder, 2) || !isPrivate(statSync(folder))) return;
      const header: Header = { format: FORMAT, engine: this.#engine, features: all };
      const file = openSync(temporary, "wx", 0o600);
      try {
        const code = this.#script.createCachedData();
        for (const part of [`${JSON.stringify(header)}\n`, this.#source, code, code])
          writeFileSync(file, part);
        renameSync(temporary, this.#file);
      } finally {
        closeSync(file);
        rmSync(temporary, { force: true });
      }
      removeOldest(folder);
    } catch {
      // The disk may be full or read-only.
    }
  }

  #read(): Cached | undefined {
    if (this.#file === undefined) return undefined;
    let file: number | undefined;
    try {
      file = openSync(this.#file, "r");
      return this.#readOpen(file);
    } catch {
      return undefined;
    } finally {
      if (file !== undefined) closeSync(file);
    }
  }

  #readOpen(file: number): Cached | undefined {
    const stats = fstatSync(file);
    if (!isPrivate(stats)) return undefined;
    const scratch = Buffer.allocUnsafe(SCRATCH_BYTES);
    const sourceStart = scratch.subarray(0, readSync(file, scratch)).indexOf("\n") + 1;
    const { format, engine, features }: Header = JSON.parse(scratch.toString("utf8", 0, sourceStart));
    const codeStart = sourceStart + this.#source.length;
    const length = (stats.size - codeStart) / 2;
    if (format !== FORMAT || engine !== this.#engine || !Number.isInteger(length) || length <= 0)
      return undefined;
    const code = Buffer.allocUnsafe(length);
    const isSound =
      hasAt(file, sourceStart, this.#source, scratch) &&
      readSync(file, code, 0, length, codeStart) === length &&
      hasAt(file, codeStart + length, code, scratch);
    return isSound ? { code, features: [...features] } : undefined;
  }
}
