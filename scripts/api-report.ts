// Writes api/<package>.txt from the built declarations, so that any change to a public name or type
// shows in review. With --check it writes nothing, and fails if a report is out of date.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import ts from "typescript";
import { libraries, publicEntryPoints, type WorkspacePackage, workspaceRoot } from "../tooling/workspace.ts";

const declarationFile = ({ directory }: WorkspacePackage, name: string): string =>
  join(directory, "dist", `${name}.d.ts`);
const program = ts.createProgram(
  libraries().flatMap((library) =>
    publicEntryPoints(library).map(({ name }) => declarationFile(library, name)),
  ),
  { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022, types: [] },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

function target(symbol: ts.Symbol): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** The top-level statements that declare a symbol. */
function statementsOf(symbol: ts.Symbol): ts.Node[] {
  return (target(symbol).declarations ?? [])
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .filter((node) => node.parent !== undefined && ts.isSourceFile(node.parent));
}

function print(statement: ts.Node): string {
  const text = printer.printNode(ts.EmitHint.Unspecified, statement, statement.getSourceFile());
  // Which file declares a type is no part of the promise.
  return text.replace(/^(export )?(declare )?/, "").replaceAll(/import\("\.[^"]*"\)\./g, "");
}

function report(library: WorkspacePackage): string {
  const reached = new Set<ts.Node>();
  const sections = publicEntryPoints(library).map(({ specifier, name }) => {
    const file = program.getSourceFile(declarationFile(library, name));
    const entry = file && checker.getSymbolAtLocation(file);
    if (!entry) throw new Error(`${specifier} has no declarations: build first`);
    const exported = checker.getExportsOfModule(entry).sort((a, b) => (a.name < b.name ? -1 : 1));
    for (const statement of exported.flatMap(statementsOf)) reached.add(statement);
    const lines = exported.flatMap((symbol) => {
      const declared = target(symbol).name;
      return [
        ...(declared === symbol.name ? [] : [`// exported as ${symbol.name}`]),
        ...(symbol.getJsDocTags().some(({ name }) => name === "deprecated") ? ["// deprecated"] : []),
        ...statementsOf(symbol).map(print),
      ];
    });
    return `// ---- ${specifier}\n\n${lines.join("\n")}\n`;
  });

  // Types that exports mention are promises too, whether or not they can be imported.
  const exportCount = reached.size;
  const visit = (node: ts.Node): void => {
    const symbol = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
    for (const statement of symbol ? statementsOf(symbol) : []) {
      if (resolve(statement.getSourceFile().fileName).startsWith(join(library.directory, "dist")))
        reached.add(statement);
    }
    node.forEachChild(visit);
  };
  for (const statement of reached) visit(statement);
  const mentioned = [...reached].slice(exportCount).map(print).sort();
  return [...sections, `// ---- mentioned above, but not exported\n\n${mentioned.join("\n")}\n`].join("\n");
}

mkdirSync(join(workspaceRoot, "api"), { recursive: true });
for (const library of libraries()) {
  const name = `api/${basename(library.directory)}.txt`;
  const path = join(workspaceRoot, name);
  if (!process.argv.includes("--check")) {
    writeFileSync(path, report(library));
  } else if (existsSync(path) && readFileSync(path, "utf8") === report(library)) {
    console.log(`${name} is current.`);
  } else {
    console.error(`${name} is out of date. If the change is meant, run "npm run api" and add a changeset.`);
    process.exitCode = 1;
  }
}
