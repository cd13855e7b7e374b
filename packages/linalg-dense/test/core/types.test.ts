import { fileURLToPath } from "node:url";
import ts from "typescript";
import { expect, it } from "vitest";

const local = (path) => fileURLToPath(new URL(path, import.meta.url));

it("infers result types, serves generic callers, and fails to compile each line marked as a mismatch", () => {
  const host = {
    ...ts.sys,
    onUnRecoverableConfigFileDiagnostic: (problem) => expect.fail(problem.messageText),
  };
  const { options } = ts.getParsedCommandLineOfConfigFile(local("../../tsconfig.json"), {}, host);
  const fixtures = ["shapes", "generic"].map((name) => local(`../fixtures/types/${name}.ts`));
  const program = ts.createProgram(fixtures, options);
  const problems = fixtures
    .flatMap((fixture) => ts.getPreEmitDiagnostics(program, program.getSourceFile(fixture)))
    .map(({ file, start, messageText }) => {
      return `${file.fileName}:${file.getLineAndCharacterOfPosition(start).line + 1}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`;
    });
  expect(problems).toEqual([]);
});
