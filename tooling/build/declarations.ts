// Type declarations, one file for each source that an entry point reaches. That is far quicker than to bundle them.
import { dirname, join, relative, resolve, sep } from "node:path";
import ts from "typescript";
import { workspaceRoot } from "../workspace.ts";
import { writeOutput } from "./step.ts";

export interface DeclarationTarget {
  /** The folder that holds the sources, and the folder for their declarations. */
  readonly from: string;
  readonly to: string;
  /** The source of each entry point, by the declaration file that its export map names. */
  readonly entries: Readonly<Record<string, string>>;
  /** What stands for `@tightbound/` in imports. */
  readonly scope: string;
}

function createProgram(sources: string[], root: string): ts.Program {
  const { config } = ts.readConfigFile(join(root, "tsconfig.base.json"), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  return ts.createProgram(sources, {
    ...options,
    types: ["node"],
    noEmit: false,
    declaration: true,
    emitDeclarationOnly: true,
    // Checking is the job of `npm run typecheck`.
    noCheck: true,
  });
}

function declarationOf(program: ts.Program, source: string): string {
  let declaration = "";
  const { diagnostics } = program.emit(program.getSourceFile(source), (_path, text) => {
    declaration = text;
  });
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  return declaration;
}

/** Every version of TypeScript, and every bundler of types, takes `./a.js` to mean `./a.d.ts`. */
function withScriptExtensions(text: string): string {
  return text.replaceAll(/((?:from |import ?\(?)"\.[^"]*)\.ts"/g, '$1.js"');
}

function writeTarget(program: ts.Program, { from, to, entries, scope }: DeclarationTarget): string[] {
  const written = Object.entries(entries).map(([path, source]) => {
    const target = relative(dirname(path), join(to, relative(from, source))).replaceAll(sep, "/");
    return writeOutput(path, withScriptExtensions(`export * from "./${target}";\n`));
  });
  const reached = new Set(Object.values(entries));
  for (const source of reached) {
    if (!source.startsWith(from + sep)) throw new Error(`The types of ${from} mention ${source}, outside it`);
    const text = declarationOf(program, source);
    for (const { fileName } of ts.preProcessFile(text).importedFiles)
      if (fileName.startsWith(".")) reached.add(resolve(dirname(source), fileName));
    const path = join(to, relative(from, source)).replace(/\.ts$/, ".d.ts");
    written.push(writeOutput(path, withScriptExtensions(text).replaceAll('"@tightbound/', `"${scope}`)));
  }
  return written;
}

/** Returns the files written. `root` is the workspace that holds the sources. */
export function writeDeclarations(
  targets: readonly DeclarationTarget[],
  root: string = workspaceRoot,
): string[] {
  const program = createProgram(
    targets.flatMap(({ entries }) => Object.values(entries)),
    root,
  );
  return targets.flatMap((target) => writeTarget(program, target));
}
