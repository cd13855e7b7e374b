// The XML parts of a workbook's zip archive.

import { LimitError, TightboundError } from "@tightbound/interval";
import { unzipSync } from "fflate";
import { quoted, TableError } from "../errors.ts";
import { MAX_UNPACKED_BYTES } from "../limits.ts";
import { scanXml, type XmlListener } from "./xml.ts";

export function tooLarge(limit: string): LimitError {
  return new LimitError(
    `the workbook is past the limit of ${limit}; save the table as CSV, which is streamed`,
  );
}

export function damaged(cause: string): TableError {
  return new TableError(
    "INVALID_TABLE",
    `the workbook is damaged: ${cause}; open it in a spreadsheet and save it again`,
  );
}

/** Runs work that reports damage by a plain `Error`, as the libraries do. */
function reportingDamage<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof TightboundError ? error : damaged(`${place}${(error as Error).message}`);
  }
}

/** No part is unpacked beyond the size that it declares, and those sizes are checked first. */
function unpack(archive: Uint8Array): Record<string, Uint8Array> {
  const isXml = (name: string): boolean => /\.(xml|rels)$/i.test(name);
  let total = 0;
  unzipSync(archive, {
    filter({ name, size, originalSize }): boolean {
      if (!isXml(name)) return false;
      if (size > 2 * originalSize + 1024) throw new Error(`${quoted(name)} declares a false size`);
      total += originalSize;
      if (total > MAX_UNPACKED_BYTES) throw tooLarge(`${MAX_UNPACKED_BYTES} bytes unpacked`);
      return false;
    },
  });
  return unzipSync(archive, { filter: ({ name }) => isXml(name) });
}

/** Paths ignore letter case, and some programs on Windows write them with backslashes. */
export const partKey = (path: string): string => path.toLowerCase().replaceAll("\\", "/").replace(/^\//, "");

export class Archive {
  readonly #parts: ReadonlyMap<string, Uint8Array>;

  constructor(bytes: Uint8Array) {
    const parts = Object.entries(reportingDamage("", () => unpack(bytes)));
    this.#parts = new Map(parts.map(([path, content]) => [partKey(path), content]));
  }

  has(path: string): boolean {
    return this.#parts.has(partKey(path));
  }

  /** The listener may throw a plain `Error`, which is reported as damage in this part. */
  scan(path: string, listener: XmlListener): void {
    const part = this.#parts.get(partKey(path));
    if (part === undefined) throw damaged(`${quoted(path)} is missing`);
    reportingDamage(`in ${quoted(path)}, `, () => scanXml(part, listener));
  }
}
