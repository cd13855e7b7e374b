// The `tightbound` command, laid out for a quick start:
//
//   main.js        the executable, which picks a script and keeps its compiled code between runs
//   NAME.cjs       a command, with all of our code that it can reach and no other. What it imports with `import()` is
//                  set up only then. Its value is a function of the `ScriptImports` of src/start/imports.ts
//   *.mjs          what a thread loads
//   *.wasm         the kernels, which a script reads when it first needs them
import { readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { basename, join } from "node:path";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { workspaceRoot } from "../workspace.ts";
import { type Companions, rewrites } from "./rewrites.ts";
import { filesIn, writeOutput } from "./step.ts";

const cli = join(workspaceRoot, "apps/cli");

/** Packages that everyday commands need go into the scripts, and so into the cache. Others load when they are used. */
const EMBEDDED = ["commander", "papaparse", "tinyqueue", "color-name"];

const COMMON = {
  absWorkingDir: workspaceRoot,
  bundle: true,
  format: "esm",
  target: "es2022",
  platform: "node",
  tsconfig: join(workspaceRoot, "tsconfig.base.json"),
  write: false,
  metafile: true,
} as const satisfies BuildOptions;

function isOutside(specifier: string): boolean {
  return !specifier.startsWith("@tightbound/") && !EMBEDDED.includes(specifier);
}

const PACKAGE_NAME = /^(node:|@?[a-z][^:]*$)/;

/** Makes each script's entry, and sends the imports that leave a script through its `imports`. */
const scriptModules: Plugin = {
  name: "script-modules",
  setup({ onResolve, onLoad }): void {
    const SOURCES: Record<string, (name: string) => string> = {
      command: (name) => `
        ${name === "help" ? "const command = undefined;" : `import * as command from "./commands/${name}.ts";`}
        import { run } from "./run.ts";
        import { processHost } from "./start/process-host.ts";
        $main = (args) => run(args, processHost(), () => command);`,
      builtin: (name) =>
        `module.exports = ${name === "node:process" ? "process" : `$imports.builtin("${name}")`};`,
      // A package's names are not known here. A CommonJS module can pass them on, but only an ES module can wait.
      package: (name) =>
        `import "awaited:${name}"; export * from "loaded:${name}"; export { default } from "loaded:${name}";`,
      awaited: (name) => `$loaded["${name}"] = await $imports.load("${name}"); export {};`,
      loaded: (name) => `module.exports = { __esModule: true, ...$loaded["${name}"] };`,
    };
    onResolve({ filter: /^(command|awaited|loaded):/ }, ({ path }) => {
      const [namespace, name] = path.split(":");
      return { namespace, path: name };
    });
    onResolve({ filter: PACKAGE_NAME }, ({ path }) =>
      isOutside(path) ? { namespace: isBuiltin(path) ? "builtin" : "package", path } : undefined,
    );
    for (const [namespace, source] of Object.entries(SOURCES))
      onLoad({ filter: /./, namespace }, ({ path }) => ({
        contents: source(path),
        resolveDir: join(cli, "src"),
      }));
  },
};

const installedPackages: Plugin = {
  name: "installed-packages",
  setup({ onResolve }): void {
    onResolve({ filter: PACKAGE_NAME }, ({ path }) =>
      isOutside(path) ? { path, external: true } : undefined,
    );
  },
};

/** ASCII is read several times as fast as UTF-8. Other characters are left only in patterns, where an escape means the same. */
function inAscii(script: string): string {
  return script.replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** The licence of each package that has a file among these. */
function licences(inputs: readonly string[]): string {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  const texts = [...folders].sort().map((folder) => {
    const path = join(workspaceRoot, folder);
    const file = readdirSync(path).find((name) => /^licen[cs]e/i.test(name));
    if (file === undefined) throw new Error(`${folder} has no licence file`);
    return `# ${basename(folder)}\n\n${readFileSync(join(path, file), "utf8")}`;
  });
  return texts.join("\n");
}

/** `sources` are all the files and folders that the command may import. Returns the files written. */
export async function writeCommand(folder: string, sources: readonly string[]): Promise<string[]> {
  const list = readFileSync(join(cli, "src/commands/list.ts"), "utf8");
  const names = ["help", ...Array.from(list.matchAll(/\bname: "(.+?)"/g), ([, name]) => name)];
  const companions: Companions = { threads: {}, kernels: {} };
  const scripts = await build({
    ...COMMON,
    entryPoints: names.map((name) => ({ in: `command:${name}`, out: name })),
    outdir: folder,
    outExtension: { ".js": ".cjs" },
    plugins: [scriptModules, rewrites(sources.flatMap(filesIn), companions)],
    define: { "import.meta.url": "$imports.url", "performance.now": "$imports.performance.now" },
    banner: { js: '(async function ($imports) { "use strict"; const $loaded = {}; let $main;' },
    footer: { js: "return $main; })" },
    minify: true,
    // Node prints the line of an uncaught error.
    lineLimit: 500,
    legalComments: "none",
  });
  const others = await Promise.all([
    build({ ...COMMON, entryPoints: [join(cli, "src/main.ts")], outdir: folder, format: "cjs" }),
    build({
      ...COMMON,
      entryPoints: companions.threads,
      outdir: folder,
      outExtension: { ".js": ".mjs" },
      plugins: [installedPackages],
    }),
  ]);
  return [
    ...scripts.outputFiles.map(({ path, text }) => writeOutput(path, inAscii(text))),
    ...Object.entries(companions.kernels).map(([name, bytes]) => writeOutput(join(folder, name), bytes)),
    ...others
      .flatMap(({ outputFiles }) => outputFiles)
      .map(({ path, contents }) => writeOutput(path, contents)),
    writeOutput(join(folder, "package.json"), '{ "type": "commonjs" }\n'),
    writeOutput(join(folder, "licenses.txt"), licences(Object.keys(scripts.metafile.inputs))),
  ];
}
