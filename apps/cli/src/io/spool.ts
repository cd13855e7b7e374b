import { type FileHandle, open, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { located } from "../errors.ts";

/** Plain data that is set aside in a temporary file, and then read back in order. */
export class Spool<Item> {
  #file: FileHandle | undefined;
  readonly #sizes: number[] = [];

  async add(item: Item): Promise<void> {
    try {
      if (!this.#file) {
        const path = join(tmpdir(), `tightbound-${crypto.randomUUID()}.tmp`);
        this.#file = await open(path, "wx+", 0o600);
        // Without a name it is gone however the process ends.
        await rm(path);
      }
      const bytes = serialize(item);
      await this.#file.writeFile(bytes);
      this.#sizes.push(bytes.length);
    } catch (error) {
      throw located(`cannot write a temporary file in ${tmpdir()}`, error);
    }
  }

  async *items(): AsyncGenerator<Item> {
    let position = 0;
    for (const size of this.#sizes) {
      const bytes = Buffer.allocUnsafeSlow(size);
      await this.#file?.read(bytes, 0, size, position);
      position += size;
      yield deserialize(bytes);
    }
  }

  async close(): Promise<void> {
    await this.#file?.close();
  }
}
