// Programs that compile only if today's exports can stand wherever a release's did.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { writeDeclarations } from "../../tooling/build/declarations.ts";
import { filesIn } from "../../tooling/build/step.ts";
import { libraries, publicEntryPoints } from "../../tooling/workspace.ts";

const printer = ts.createPrinter({ removeComments: true });
const print = (node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile());
const moduleOf = (node) => node.getSourceFile().fileName.replace(/\.d\.ts$/, "");
const isConditional = (node) => ts.isConditionalTypeNode(node) || node.forEachChild(isConditional);
const isConditionalAlias = (node) => ts.isTypeAliasDeclaration(node) && node.modifiers && isConditional(node);
const isHidden = (member) =>
  (member.name && ts.isPrivateIdentifier(member.name)) ||
  ts.getCombinedModifierFlags(member) & ts.ModifierFlags.NonPublicAccessibilityModifier;

/** Interfaces whose objects only the library can make. Like classes, they may gain members. */
const SEALED = new Set(["Formula", "BuiltContractor"]);

/**
 * The compiler cannot relate two conditional types of an open parameter. Then a generic function must at least take
 * the arguments of the old one's constraints.
 */
const STANDS_FOR = `type StandsFor<Now, Old extends (...args: any) => any> =
  Now extends Old | ((...args: Parameters<Old>) => ReturnType<Old>) ? true : false;`;

/** A type's name and its package, which is the folder above `src` or `dist`. */
const keyOf = (node) => `${/.*\/([^/]+)\/(src|dist)\//.exec(moduleOf(node))?.[1]} ${node.name.text}`;

/** The module that declares each of today's conditional types. */
function conditionalTypesOfToday() {
  const statements = libraries()
    .flatMap(({ directory }) => filesIn(join(directory, "dist/types")))
    .flatMap(
      (path) => ts.createSourceFile(path, ts.sys.readFile(path), ts.ScriptTarget.ES2022, true).statements,
    );
  return new Map(statements.filter(isConditionalAlias).map((node) => [keyOf(node), moduleOf(node)]));
}

/** A class's public members alone, which the compiler compares by their shape. */
function publicPart(node, name) {
  const header = node.getText().slice(0, node.members.pos - node.getStart());
  const self =
    node.name.text + (node.typeParameters ? `<${node.typeParameters.map(({ name }) => name.text)}>` : "");
  const members = node.members
    .filter((member) => !isHidden(member))
    .map((member) => print(member).replaceAll(/(?<=: )this(?=[,)])/g, self));
  return `${header.replace(` ${node.name.text}`, ` ${name}`)}\n${members.join("\n")}\n}`;
}

/**
 * The compiler compares classes and conditional types by their identity. A program never holds an object of the
 * old library, so in the old declarations an exported class must mean today's. Its old members stay under another
 * name, to be compared with today's. A conditional type means today's too; the release's own tests of types
 * check what those give.
 */
function rewritten(node, exportedClasses, conditionalTypes) {
  const name = node.name?.text;
  const todays = (exported, from) => `import { ${exported} as ${name} } from "${from}"; export { ${name} };`;
  if (isConditionalAlias(node) && conditionalTypes.has(keyOf(node)))
    return todays(name, conditionalTypes.get(keyOf(node)));
  if (ts.isInterfaceDeclaration(node) && exportedClasses.has(node))
    return `${todays(...exportedClasses.get(node))}\n${publicPart(node, `Released${name}`)}`;
  if (!ts.isClassDeclaration(node)) return node.getText();
  if (!exportedClasses.has(node)) return publicPart(node, name);
  const canConstruct = node.members.some(
    (member) => ts.isConstructorDeclaration(member) && !isHidden(member),
  );
  return `${todays(...exportedClasses.get(node))}
    ${publicPart(node, `Old${name}`)}
    export type Released${name} = ${canConstruct ? `typeof Old${name}` : `Omit<typeof Old${name}, never>`};`;
}

/** Writes the release's declarations into the folder, and returns one program for each of its entry points. */
export function substitutionPrograms(checkout, folder) {
  const entries = libraries(checkout).flatMap(publicEntryPoints);
  const oldModule = (specifier) => join(folder, specifier.replace("@tightbound", "lib"));
  const sources = Object.fromEntries(
    entries.map(({ specifier, source }) => [`${oldModule(specifier)}.d.ts`, source]),
  );
  const target = { from: join(checkout, "packages"), to: join(folder, "types"), entries: sources };
  const written = writeDeclarations([{ ...target, scope: `${folder}/lib/` }], checkout);
  const program = ts.createProgram(written, { module: ts.ModuleKind.Preserve, types: [] });
  const checker = program.getTypeChecker();

  const exportedClasses = new Map();
  const programs = entries.map(({ specifier }) => {
    const entry = checker.getSymbolAtLocation(program.getSourceFile(`${oldModule(specifier)}.d.ts`));
    const lines = checker.getExportsOfModule(entry).map((symbol) => {
      const { name, flags, declarations } = symbol;
      const declared = flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      const node = declared.valueDeclaration;
      const isValue = node && !declarations.some(ts.isTypeOnlyImportOrExportDeclaration);
      if (node && ts.isClassDeclaration(node)) {
        exportedClasses.set(node, [name, specifier]);
        const today = isValue ? `now.${name}` : `({} as typeof now.${name})`;
        return `${today} satisfies import("${moduleOf(node)}").Released${node.name.text};`;
      }
      if (isValue && declared.declarations.length === 1 && node.typeParameters)
        return `true satisfies StandsFor<typeof now.${name}, typeof old.${name}>;`;
      if (isValue) return `now.${name} satisfies typeof old.${name};`;
      if (SEALED.has(name)) {
        const [node] = declared.declarations;
        exportedClasses.set(node, [name, specifier]);
        return `({}) as now.${name} satisfies import("${moduleOf(node)}").Released${name};`;
      }
      // A type that has lost an optional field is still assignable, so its keys are compared.
      const { typeParameters } = declared.declarations[0];
      const type = typeParameters ? `${name}<${typeParameters.map(() => "any")}>` : name;
      return `({}) as keyof old.${type} satisfies keyof now.${type};`;
    });
    const imports = `import * as now from "${specifier}";\nimport type * as old from "${oldModule(specifier)}";`;
    return { name: specifier, code: [imports, STANDS_FOR, ...lines].join("\n") };
  });

  const conditionalTypes = conditionalTypesOfToday();
  for (const path of written) {
    const { statements } = program.getSourceFile(path);
    writeFileSync(
      path,
      statements.map((node) => rewritten(node, exportedClasses, conditionalTypes)).join("\n"),
    );
  }
  return programs;
}
