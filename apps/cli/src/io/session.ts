import type { Stats } from "node:fs";
import { resolve } from "node:path";
import type { Readable } from "node:stream";
import { InputError } from "../errors.ts";
import type { Host } from "../host.ts";
import { Messages } from "./messages.ts";
import type { Stopper } from "./stopper.ts";

/** One run of one command: its streams, its messages and the inputs that it has opened. */
export class Session {
  readonly host: Host;
  readonly messages: Messages;
  /** What stops a search, while its problem is read and while it runs. */
  search: Stopper | undefined;
  private readonly inputs: { stream: Readable; stats?: Stats }[] = [];
  private hasTakenStdin = false;

  constructor(host: Host) {
    this.host = host;
    this.messages = new Messages(host.stderr);
  }

  /** A user's path, made absolute. */
  resolve(path: string): string {
    return resolve(this.host.cwd, path);
  }

  /** Runs a costly part of reading a problem, within the limits if there are any. It may be begun twice. */
  async compute<T>(work: () => T): Promise<T> {
    return this.search === undefined ? work() : this.search.compute(work);
  }

  takeStdin(): Readable {
    if (this.hasTakenStdin) throw new InputError('only one input can be "-", the standard input');
    this.hasTakenStdin = true;
    return this.host.openStdin();
  }

  /** Notes a stream to close when the run ends and, for a file, that no output may replace it. */
  addInput(stream: Readable, stats?: Stats): void {
    this.inputs.push({ stream, stats });
  }

  isInput({ dev, ino }: Stats): boolean {
    return this.inputs.some(({ stats }) => stats?.dev === dev && stats.ino === ino);
  }

  close(): void {
    this.messages.clearProgress();
    for (const { stream } of this.inputs) stream.destroy();
  }
}
