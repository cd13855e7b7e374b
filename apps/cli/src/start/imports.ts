// What a command's script gets from outside itself. Compiled code that was cached cannot use `import`.

import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";

export interface ScriptImports {
  /** The script's `import.meta.url`. */
  readonly url: string;
  /** A module of Node's, which is loaded when one of its members is first read. */
  builtin(name: string): object;
  /** An installed package. */
  load(name: string): Promise<object>;
  /** A file beside the script. */
  read(name: string): Uint8Array;
  /** Stands in for the global, which loads a dozen of Node's modules. */
  readonly performance: Pick<Performance, "now">;
}

export function scriptImports(path: string): ScriptImports {
  return {
    get url(): string {
      return require("node:url").pathToFileURL(path).href;
    },
    builtin(name: string): object {
      let loaded: Record<PropertyKey, unknown> | undefined;
      const get = (_: object, key: PropertyKey): unknown => {
        if (key === "__esModule") return undefined;
        loaded ??= require(name);
        return loaded?.[key];
      };
      // The bundler's code copies a module's own members, and keeps its prototype.
      return Object.create(new Proxy({}, { get }));
    },
    load: (name: string): Promise<object> => import(name),
    read: (name: string): Uint8Array => readFileSync(join(dirname(path), name)),
    performance: { now: (): number => 1000 * process.uptime() },
  };
}
