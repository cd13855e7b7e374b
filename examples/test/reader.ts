// Does with an example what a reader would, against the built packages.
import { execFile } from "node:child_process";
import { cpSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import ts from "typescript";
import { workspaceRoot } from "../../tooling/workspace.ts";
import { codeBlocks } from "./markdown.ts";

/** A new folder from which the packages can be imported, with the sample data of the given checkout. */
export function scratchFolder(name, checkout = workspaceRoot) {
  const folder = join(workspaceRoot, "examples/.cache", name.replaceAll(/\W/g, "-"));
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  cpSync(join(checkout, "examples/data"), folder, { recursive: true });
  return folder;
}

function run(program, args, cwd) {
  return new Promise((resolve) => {
    const child = execFile(
      program,
      args,
      { cwd, env: { ...process.env, FORCE_COLOR: undefined }, maxBuffer: 2 ** 26 },
      (error, stdout, stderr) =>
        resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
    child.stdin.end();
  });
}

export function runProgram(code, folder) {
  writeFileSync(join(folder, "example.js"), transformSync(code, { loader: "ts" }).code);
  return run(process.execPath, ["example.js"], folder);
}

/** Runs a line of shell, in which `tightbound` is the command of the given checkout. */
export function runCommand(command, folder, checkout = workspaceRoot) {
  const prelude = 'set -o pipefail; node=$0 main=$1; tightbound() { "$node" "$main" "$@"; }';
  const main = join(checkout, "apps/cli/dist/main.js");
  return run("bash", ["-c", `${prelude}\n${command}`, process.execPath, main], folder);
}

/** Turns each `console.log(…); // text` into a check that it prints that text. */
export function withChecks(code) {
  const checked = code.replaceAll(
    /^(\s*)console\.log\((.*)\); \/\/ (.*)$/gm,
    (_, indent, args, text) => `${indent}checkEqual(formatPrinted(${args}), ${JSON.stringify(text)});`,
  );
  return `import { equal as checkEqual } from "node:assert/strict"; import { format as formatPrinted } from "node:util";\n${checked}`;
}

/** The `ts` blocks of pages, each named for its place. */
export function programsOf(pages) {
  return pages.flatMap(({ path, text }) =>
    codeBlocks(text, "ts").map(({ code, line }) => ({ name: `${path}:${line}`, code })),
  );
}

/** What a strict compiler says about the programs, given the published declarations. */
export function typeErrors(programs, folder, module = ts.ModuleKind.NodeNext) {
  const files = programs.map(({ name, code }) => {
    const file = join(folder, `${name.replaceAll(/\W/g, "-")}.ts`);
    writeFileSync(file, code);
    return file;
  });
  const options = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    types: ["node"],
    target: ts.ScriptTarget.ES2022,
    module,
  };
  const host = ts.createCompilerHost(options);
  return ts.formatDiagnostics(ts.getPreEmitDiagnostics(ts.createProgram(files, options, host)), host);
}
