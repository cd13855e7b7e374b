// The build. scripts/run.js bundles this folder and runs it under plain Node: a loader such as tsx would spend
// longer on reading the compilers than they spend on compiling.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { basename, join, relative } from "node:path";
import {
  type EntryPoint,
  entryPoints,
  kernelsOf,
  libraries,
  readPackage,
  type WorkspacePackage,
  workspacePackages,
  workspaceRoot,
} from "../workspace.ts";
import { writeCommand } from "./command.ts";
import type { DeclarationTarget } from "./declarations.ts";
import { writeModules } from "./modules.ts";
import { filesIn, runStep, type Step, writeOutput } from "./step.ts";

const cli = readPackage(join(workspaceRoot, "apps/cli"));
const playground = readPackage(join(workspaceRoot, "apps/playground"));

function sourcesOf(...packages: WorkspacePackage[]): string[] {
  return packages.flatMap(({ directory }) => [join(directory, "src"), join(directory, "package.json")]);
}

/** The libraries, and the private packages that the apps bundle. */
const packageSources = sourcesOf(...workspacePackages().filter(({ manifest }) => manifest.exports));
const commandSources = [...packageSources, ...sourcesOf(cli)];
const playgroundSources = [
  ...sourcesOf(playground),
  ...["index.html", "vite.config.ts"].map((name) => join(playground.directory, name)),
];

function sourcesBy(entries: EntryPoint[], nameOf: (entry: EntryPoint) => string): Record<string, string> {
  return Object.fromEntries(entries.map((entry) => [nameOf(entry), entry.source]));
}

async function writeTypes(targets: DeclarationTarget[]): Promise<string[]> {
  const { writeDeclarations } = await import("./declarations.ts");
  return writeDeclarations(targets);
}

async function writePlayground(outDir: string): Promise<string[]> {
  const { build } = await import("vite");
  await build({ configFile: join(playground.directory, "vite.config.ts"), build: { outDir } });
  return filesIn(outDir);
}

function kernels({ directory }: WorkspacePackage): Step {
  return {
    name: `kernels-${basename(directory)}`,
    inputs: [join(directory, "assembly")],
    async run(): Promise<string[]> {
      console.error(`Compiling the kernels of ${basename(directory)}…`);
      // The optimiser is itself WebAssembly, and is done before the engine could gain by optimising it.
      const args = ["--liftoff-only", join(workspaceRoot, ".cache/build/compile-kernels.js")];
      const [status] = await once(
        spawn(process.execPath, args, { cwd: directory, stdio: [0, 2, 2] }),
        "exit",
      );
      if (status !== 0) throw new Error(`The kernels of ${basename(directory)} did not compile`);
      return kernelsOf(directory).map(({ target }) => join(directory, target));
    },
  };
}

const modules: Step = {
  name: "modules",
  inputs: commandSources,
  async run(): Promise<string[]> {
    const files = libraries().map((library) => {
      const entries = sourcesBy(entryPoints(library), ({ name }) => name);
      return writeModules(entries, join(library.directory, "dist"), library.manifest);
    });
    return (await Promise.all([...files, writeCommand(join(cli.directory, "dist"), commandSources)])).flat();
  },
};

const site: Step = {
  name: "playground",
  inputs: [...packageSources, ...playgroundSources],
  async run(): Promise<string[]> {
    const built = join(playground.directory, "dist/playground");
    const carried = join(cli.directory, "dist/playground");
    return (await writePlayground(built)).flatMap((file) => [
      file,
      writeOutput(join(carried, relative(built, file)), readFileSync(file)),
    ]);
  },
};

const declarations: Step = {
  name: "declarations",
  inputs: packageSources,
  run: (): Promise<string[]> =>
    writeTypes(
      libraries().map((library) => ({
        from: join(library.directory, "src"),
        to: join(library.directory, "dist/types"),
        entries: sourcesBy(entryPoints(library), ({ name }) => join(library.directory, `dist/${name}.d.ts`)),
        scope: "@tightbound/",
      })),
    ),
};

/**
 * The whole workspace as the one package that an install from a git URL gives: `@tightbound/interval/reverse`
 * becomes `tightbound/interval/reverse`, and the command comes with it.
 */
const rootPackage: Step = {
  name: "root-package",
  inputs: [...commandSources, ...playgroundSources, join(workspaceRoot, "package.json")],
  async run(): Promise<string[]> {
    const { manifest } = readPackage(workspaceRoot);
    const dist = join(workspaceRoot, "dist");
    const entries = libraries().flatMap(entryPoints);
    const nameOf = ({ specifier }: EntryPoint): string => specifier.replace("@tightbound", "lib");
    const files = await Promise.all([
      writeModules(sourcesBy(entries, nameOf), dist, manifest),
      writeCommand(join(dist, "command"), commandSources),
      writePlayground(join(dist, "command/playground")),
      writeTypes([
        {
          from: join(workspaceRoot, "packages"),
          to: join(dist, "types"),
          entries: sourcesBy(entries, (entry) => join(dist, `${nameOf(entry)}.d.ts`)),
          scope: "tightbound/",
        },
      ]),
    ]);
    return files.flat();
  },
};

/** What each goal needs besides the kernels. */
const GOALS = {
  kernels: [],
  modules: [modules],
  playground: [modules, site],
  everything: [modules, site, declarations],
  "root-package": [rootPackage],
} satisfies Record<string, Step[]>;

export type Goal = keyof typeof GOALS;

export async function build(goal: Goal): Promise<void> {
  const withKernels = workspacePackages().filter(({ directory }) => kernelsOf(directory).length > 0);
  await Promise.all(withKernels.map(kernels).map(runStep));
  await Promise.all(GOALS[goal].map(runStep));
}
