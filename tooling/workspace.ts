import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const workspaceRoot: string = fileURLToPath(new URL("..", import.meta.url));

export interface Manifest {
  name: string;
  private?: boolean;
  sideEffects?: boolean;
  bin?: Record<string, string>;
  exports?: Record<string, unknown>;
  scripts?: Record<string, string>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

export interface WorkspacePackage {
  directory: string;
  manifest: Manifest;
}

export function readPackage(directory: string): WorkspacePackage {
  return { directory, manifest: JSON.parse(readFileSync(join(directory, "package.json"), "utf8")) };
}

/** Every library and app. */
export function workspacePackages(root: string = workspaceRoot): WorkspacePackage[] {
  return ["packages", "apps"]
    .flatMap((group) => readdirSync(join(root, group)).map((name) => join(root, group, name)))
    .filter((directory) => existsSync(join(directory, "package.json")))
    .map(readPackage);
}

/** The published libraries. */
export function libraries(root: string = workspaceRoot): WorkspacePackage[] {
  return workspacePackages(root).filter(({ manifest }) => manifest.exports && !manifest.private);
}

/** A WebAssembly module: its source, the file that embeds it, and the compiler's flags. */
export interface Kernel {
  entry: string;
  target: string;
  flags: string[];
}

export function kernelsOf(directory: string): Kernel[] {
  const list = join(directory, "assembly/kernels.json");
  return existsSync(list) ? JSON.parse(readFileSync(list, "utf8")) : [];
}

export interface EntryPoint {
  /** What a user imports: `@tightbound/interval/reverse`. */
  specifier: string;
  /** Its file under `dist`, without the extension. */
  name: string;
  source: string;
}

/** The export map is the one list of entry points: `./reverse` is built from `src/reverse/index.ts`. */
export function entryPoints({ directory, manifest }: WorkspacePackage): EntryPoint[] {
  return Object.keys(manifest.exports ?? {})
    .filter((subpath) => subpath !== "./package.json")
    .map((subpath) => ({
      specifier: manifest.name + subpath.slice(1),
      name: subpath === "." ? "index" : subpath.slice(2),
      source: join(directory, "src", subpath, "index.ts"),
    }));
}

/** The entry points that users are promised. */
export function publicEntryPoints(library: WorkspacePackage): EntryPoint[] {
  return entryPoints(library).filter(({ name }) => name !== "internal");
}

/** Vite aliases that send every entry point to its source. */
export function sourceAliases(): { find: RegExp; replacement: string }[] {
  return workspacePackages()
    .flatMap(entryPoints)
    .map(({ specifier, source }) => ({ find: new RegExp(`^${specifier}$`), replacement: source }));
}
