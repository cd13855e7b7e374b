// The layers between packages, and the dependencies that each declares.
import { existsSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join, relative, resolve, sep } from "node:path";
import {
  entryPoints,
  readPackage,
  type WorkspacePackage,
  workspacePackages,
  workspaceRoot,
} from "../workspace.ts";
import type { SourceFile } from "./sources.ts";

/** A package may import only those before it. */
const LAYERS = [
  "interval",
  "linalg-dense",
  "linalg-sparse",
  "expr-compiler",
  "paving",
  "approx",
  "table",
  "playground",
  "cli",
].map((name) => `@tightbound/${name}`);

const entries = new Set(
  workspacePackages()
    .flatMap(entryPoints)
    .map(({ specifier }) => specifier),
);
const rootDependencies = readPackage(workspaceRoot).manifest.dependencies ?? {};

function packageOf(specifier: string): string {
  return specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
}

function importFault(
  { directory, manifest }: WorkspacePackage,
  file: string,
  specifier: string,
): string | undefined {
  if (specifier.startsWith(".")) {
    return resolve(dirname(file), specifier).startsWith(directory + sep)
      ? undefined
      : "it lies outside the package";
  }
  if (isBuiltin(specifier)) {
    const isForNode = manifest.bin !== undefined || relative(directory, file).split(sep).includes("node");
    return isForNode
      ? undefined
      : "only the command, and code in a folder named node, may use Node's modules";
  }
  const name = packageOf(specifier);
  if (LAYERS.includes(name)) {
    if (LAYERS.indexOf(name) >= LAYERS.indexOf(manifest.name)) return "it is not in a lower layer";
    if (!entries.has(specifier)) return "it is not an entry point";
  }
  // An app bundles what it lists under devDependencies.
  const isApp = relative(workspaceRoot, directory).startsWith("apps");
  const declared = { ...manifest.dependencies, ...(isApp ? manifest.devDependencies : {}) };
  return name in declared ? undefined : "package.json does not list it";
}

export function packageFaults(current: WorkspacePackage, files: readonly SourceFile[]): string[] {
  const { directory, manifest } = current;
  const faults = LAYERS.includes(manifest.name) ? [] : [`${manifest.name} has no place in the layers`];
  const imported = new Set<string>();
  for (const { path, imports } of files) {
    for (const specifier of imports) {
      imported.add(packageOf(specifier));
      const fault = importFault(current, join(directory, "src", path), specifier);
      if (fault) faults.push(`${path} imports "${specifier}", but ${fault}`);
    }
  }
  for (const { specifier, source } of entryPoints(current)) {
    if (!existsSync(source)) faults.push(`${specifier} is exported but has no source`);
  }
  if (manifest.exports && manifest.sideEffects !== false)
    faults.push(`${manifest.name} must have sideEffects: false`);
  for (const [name, range] of Object.entries(manifest.dependencies ?? {})) {
    // The command also carries the dependencies of the private packages it bundles.
    if (!imported.has(name) && !manifest.bin)
      faults.push(`${manifest.name} lists ${name} and never imports it`);
    if (!manifest.private && !LAYERS.includes(name) && rootDependencies[name] !== range) {
      faults.push(`the root package.json must repeat "${name}": "${range}", for installs from a git URL`);
    }
  }
  return faults;
}
