// Renders the doc comments of every public entry point into docs/reference, with typedoc.
import { join } from "node:path";
import { Application, Converter, ReflectionKind } from "typedoc";
import { libraries, publicEntryPoints, workspaceRoot } from "../tooling/workspace.ts";

const entries = libraries().flatMap(publicEntryPoints);
const app = await Application.bootstrap({
  name: "Tightbound",
  entryPoints: entries.map(({ source }) => source),
  tsconfig: join(workspaceRoot, "tooling/tsconfig.reference.json"),
  readme: "none",
  excludeInternal: true,
  excludeProtected: true,
  disableSources: true,
  skipErrorChecking: true,
});

// Name each module as users import it, and not by its file.
app.converter.on(Converter.EVENT_CREATE_DECLARATION, (_context, reflection) => {
  if (!reflection.kindOf(ReflectionKind.Module)) return;
  const entry = entries.find(
    ({ source }) => source === join(workspaceRoot, "packages", reflection.name, "index.ts"),
  );
  if (entry) reflection.name = entry.specifier;
});

const project = await app.convert();
if (!project) process.exit(1);
await app.generateDocs(project, join(workspaceRoot, "docs/reference"));
