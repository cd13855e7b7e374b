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
const isHidden = (member) =>
  (member.name && ts.isPrivateIdentifier(member.name)) ||
  ts.getCombinedModifierFlags(member) & ts.ModifierFlags.NonPublicAccessibilityModifier;

/** The module that declares each of today's conditional types, by the type's text. */
function conditionalTypesOfToday() {
  const statements = libraries()
    .flatMap(({ directory }) => filesIn(join(directory, "dist/types")))
    .flatMap(
      (path) => ts.createSourceFile(path, ts.sys.readFile(path), ts.ScriptTarget.ES2022, true).statements,
    );
  const aliases = statements.filter((node) => ts.isTypeAliasDeclaration(node) && isConditional(node));
  return new Map(aliases.map((node) => [print(node), moduleOf(node)]));
}

/** A class's public members alone, which the compiler compares by their shape. */
function publicPart(node, name) {
  const header = node.getText().slice(0, node.members.pos - node.getStart());
  const members = node.members.filter((member) => !isHidden(member)).map(print);
  return `${header.replace(`class ${node.name.text}`, `class ${name}`)}\n${members.join("\n")}\n}`;
}

/**
 * The compiler compares classes and conditional types by their identity. A program never holds an object of the
 * old library, so in the old declarations an exported class must mean today's, and so may an unchanged
 * conditional type. The class's old members stay under another name, to be compared with today's.
 */
function rewritten(node, exportedClasses, conditionalTypes) {
  const name = node.name?.text;
  const todays = (exported, from) => `import { ${exported} as ${name} } from "${from}"; export { ${name} };`;
  if (ts.isTypeAliasDeclaration(node) && conditionalTypes.has(print(node)) && node.modifiers)
    return todays(name, conditionalTypes.get(print(node)));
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
      if (isValue) return `now.${name} satisfies typeof old.${name};`;
      // A type that has lost an optional field is still assignable, so its keys are compared.
      const { typeParameters } = declared.declarations[0];
      const type = typeParameters ? `${name}<${typeParameters.map(() => "any")}>` : name;
      return `({}) as keyof old.${type} satisfies keyof now.${type};`;
    });
    const imports = `import * as now from "${specifier}";\nimport type * as old from "${oldModule(specifier)}";`;
    return { name: specifier, code: [imports, ...lines].join("\n") };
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
