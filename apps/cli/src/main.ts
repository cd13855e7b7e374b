#!/usr/bin/env node
// The executable. It is built as CommonJS, since Node's loader of ES modules takes longer to start than a small
// command takes to run. Each command is one script beside it, which tooling/build/command.ts describes.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { COMMANDS, definitionFor, wantedCommand } from "./commands/list.ts";
import { ExitStatus } from "./host.ts";
import { CachedScript, cacheFolder } from "./start/code-cache.ts";
import { type ScriptImports, scriptImports } from "./start/imports.ts";

type CommandScript = (imports: ScriptImports) => Promise<(args: readonly string[]) => Promise<ExitStatus>>;

/** Runs with these compile much more code, which a small run should not have to load. */
const FILE_OPTIONS = ["--data", "-o", "--output", "--checkpoint"];

async function main(args: readonly string[]): Promise<void> {
  const name = COMMANDS.find(({ name }) => name === wantedCommand(args))?.name ?? "help";
  const path = join(__dirname, `${definitionFor(name, args)}.cjs`);
  // Values are left out: they are the user's.
  const options = args.flatMap((arg) => /^--[a-z][a-z-]+|^-o$/.exec(arg) ?? []);
  const group = options.some((option) => FILE_OPTIONS.includes(option)) ? "files" : "plain";
  const script = new CachedScript(path, readFileSync(path), cacheFolder(), group);
  const run = await (script.run() as CommandScript)(scriptImports(path));
  const status = await run(args);
  // The status is set, not exited with, so that output still on its way into a pipe gets there.
  process.exitCode = status;
  // Other options, or another outcome, lead through other code.
  script.save([`status ${status}`, ...options]);
}

main(process.argv.slice(2)).catch((error) => {
  console.error(`error: Tightbound could not start; install it again: ${error}`);
  process.exitCode = ExitStatus.internalError;
});
