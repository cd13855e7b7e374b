// The few changes that the sources undergo on their way into the command's scripts.
import { readFileSync } from "node:fs";
import { basename, relative } from "node:path";
import { type Plugin, transform } from "esbuild";
import { unpackKernel } from "../../packages/interval/src/internal/kernel-text.ts";
import { workspaceRoot } from "../workspace.ts";

/** A module that a thread loads tells its own address in this way. */
const THREAD_ADDRESS = /^(export const \w+(?:: string)? = )import\.meta\.url;/m;
/** A constant whose pattern has a class such as `\p{L}`. The engine takes up to half a millisecond to make each. */
const COSTLY_PATTERN = /^const ([A-Z_]+) =\s+(\/.*\\[pP]\{.*\/[a-z]+|new RegExp\(.*\));$/gm;

/** What the scripts need beside them, by file name. */
export interface Companions {
  readonly threads: Record<string, string>;
  readonly kernels: Record<string, Uint8Array>;
}

/** A name that no other source has. */
function flatName(path: string): string {
  const parts = relative(workspaceRoot, path).split(/[/\\]/);
  return [parts[1], ...parts.slice(3)].join("-").replace(/\.ts$/, "");
}

/** Has each costly pattern made at its first use, and spells raw templates in ASCII. */
export async function withLazyPatterns(source: string): Promise<string> {
  const define: Record<string, string> = {};
  const changed = source.replace(COSTLY_PATTERN, (_, name: string, pattern: string) => {
    define[name] = `$${name}.value`;
    return `let $$${name}; const $${name} = { get value() { return ($$${name} ??= ${pattern}); } };`;
  });
  const { code } = await transform(changed, {
    loader: "ts",
    define,
    supported: { "template-literal": !source.includes("String.raw") },
    tsconfigRaw: { compilerOptions: { verbatimModuleSyntax: true } },
  });
  return code;
}

/** Rewrites those of `files` that need it, and notes their companions. */
export function rewrites(files: readonly string[], companions: Companions): Plugin {
  const rewriters = new Map<string, () => string | Promise<string>>();
  for (const path of files.filter((file) => file.endsWith(".ts"))) {
    const source = readFileSync(path, "utf8");
    const name = flatName(path);
    if (path.endsWith(".wasm.ts")) {
      rewriters.set(path, () => {
        companions.kernels[name] = unpackKernel(
          JSON.parse(source.slice(source.indexOf('"'), source.lastIndexOf(";"))),
        );
        return `export const packed = () => $imports.read("${name}");`;
      });
    } else if (THREAD_ADDRESS.test(source)) {
      rewriters.set(path, () => {
        companions.threads[name] = path;
        return withLazyPatterns(
          source.replace(THREAD_ADDRESS, `$1new URL("${name}.mjs", import.meta.url).href;`),
        );
      });
    } else if (source.search(COSTLY_PATTERN) >= 0 || source.includes("String.raw")) {
      rewriters.set(path, () => withLazyPatterns(source));
    }
  }
  const names = [...rewriters.keys()].map((path) => basename(path).replaceAll(".", "\\."));
  return {
    name: "rewrites",
    setup({ onLoad }): void {
      onLoad({ filter: new RegExp(`[/\\\\](${names.join("|")})$`) }, async ({ path }) => {
        const contents = await rewriters.get(path)?.();
        return contents === undefined ? undefined : { contents, loader: "js" };
      });
    },
  };
}
