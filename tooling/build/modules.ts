import { join } from "node:path";
import { build } from "esbuild";
import { type Manifest, workspaceRoot } from "../workspace.ts";
import { writeOutput } from "./step.ts";

/**
 * Bundles sources into ES modules that share their chunks, and returns the files. The manifest's dependencies stay
 * imports. Any other workspace package, such as a private one, is bundled from its source.
 */
export async function writeModules(
  sourceByName: Record<string, string>,
  folder: string,
  { dependencies = {} }: Manifest,
): Promise<string[]> {
  const { outputFiles } = await build({
    absWorkingDir: workspaceRoot,
    entryPoints: sourceByName,
    outdir: folder,
    bundle: true,
    splitting: true,
    format: "esm",
    target: "es2022",
    platform: "neutral",
    tsconfig: join(workspaceRoot, "tsconfig.base.json"),
    external: ["node:*", ...Object.keys(dependencies)],
    write: false,
  });
  return outputFiles.map(({ path, contents }) => writeOutput(path, contents));
}
