// Holds every package, or the one named, to the layering in docs/architecture.md.
import { existsSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { folderFaults } from "../tooling/layers/folders.ts";
import { packageFaults } from "../tooling/layers/packages.ts";
import { roundingConstantFaults } from "../tooling/layers/rounding-constants.ts";
import { readSources } from "../tooling/layers/sources.ts";
import { type WorkspacePackage, workspacePackages } from "../tooling/workspace.ts";

function faultsOf(current: WorkspacePackage): string[] {
  const name = basename(current.directory);
  const files = readSources(current.directory);
  const layers = join(current.directory, "layers.json");
  return [
    ...packageFaults(current, files),
    ...folderFaults(files, existsSync(layers) ? JSON.parse(readFileSync(layers, "utf8")) : []),
    ...(name === "interval" ? [] : files.flatMap(roundingConstantFaults)),
  ].map((fault) => `${name}: ${fault}`);
}

const wanted = process.argv.at(2);
const packages = workspacePackages().filter(({ directory }) => !wanted || basename(directory) === wanted);
const faults = packages.length > 0 ? packages.flatMap(faultsOf) : [`There is no package named ${wanted}.`];
console.log(faults.length > 0 ? faults.join("\n") : `The layering of ${wanted ?? "every package"} holds.`);
process.exitCode = faults.length > 0 ? 1 : 0;
