// Installs Tightbound outside the checkout in the two ways a user can, from the packed tarballs and from
// the git URL of the last commit, and runs the README's first command and library example in each.
import { equal, match } from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { transformSync } from "esbuild";
import { entryPoints, workspacePackages, workspaceRoot } from "../tooling/workspace.ts";
import { checkLibrary } from "./check-library.ts";
import { checkPlayground } from "./check-playground.ts";
import { checkThreads } from "./check-threads.ts";

const scratch = mkdtempSync(join(tmpdir(), "tightbound-install-"));
const published = workspacePackages().filter(({ manifest }) => !manifest.private);
const example = /^```ts\n(.*?)^```/ms.exec(readFileSync(join(workspaceRoot, "README.md"), "utf8"))?.[1] ?? "";
match(example, /@tightbound\//, "the README has no library example");

// A user's shell has neither the checkout's tools on its PATH nor the settings that `npm run` exports.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_(local_prefix|user_agent))/.test(name),
  ),
);
env.PATH = process.env.PATH?.split(":")
  .filter((folder) => !folder.startsWith(workspaceRoot))
  .join(":");

function run(cwd: string, tool: string, ...args: string[]): string {
  return execFileSync(tool, args, { cwd, env, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
}

/** `prefix` is what stands for `@tightbound/` in this kind of install. */
async function checkInstall(name: string, sources: string[], prefix: string): Promise<void> {
  const project = join(scratch, name);
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }');
  run(project, "npm", "install", "--no-audit", "--no-fund", "--loglevel=error", ...sources);

  const printed = run(
    project,
    "node_modules/.bin/tightbound",
    "eval",
    "-sin(x*cos(x))^(1/y)",
    "x=0.5",
    "y=2",
  );
  match(printed, /-0\.651801782452277/);
  checkThreads(project, prefix, run);
  await checkPlayground(join(project, "node_modules/.bin/tightbound"), env);

  const everyEntry = published.flatMap(entryPoints).map(({ specifier }) => `import "${specifier}";\n`);
  const source = (everyEntry.join("") + example).replaceAll("@tightbound/", prefix);
  writeFileSync(join(project, "example.ts"), source);
  writeFileSync(join(project, "example.js"), transformSync(source, { loader: "ts" }).code);
  const expected = Array.from(
    example.matchAll(/^console\.log\(.*\); \/\/ (.*)$/gm),
    ([, text]) => `${text}\n`,
  );
  equal(run(project, process.execPath, "example.js"), expected.join(""));
  run(
    project,
    join(workspaceRoot, "node_modules/.bin/tsc"),
    "--noEmit",
    "--strict",
    "--module",
    "nodenext",
    "example.ts",
  );
  console.log(`Installed from ${name}: the command, the playground and the library example run.`);
}

try {
  const packed = join(scratch, "packed");
  for (const { directory } of published)
    execFileSync("pnpm", ["pack", "--pack-destination", packed], { cwd: directory });
  const tarballOf = (name: string): string => {
    const file = readdirSync(packed).find((file) => file.startsWith(`${name.slice(1).replace("/", "-")}-`));
    return join(packed, file ?? name);
  };
  for (const [index, library] of published.filter(({ manifest }) => manifest.exports).entries()) {
    await checkLibrary(library, tarballOf, join(scratch, `library-${index}`), run);
  }
  run(
    packed,
    join(workspaceRoot, "node_modules/.bin/publint"),
    "run",
    tarballOf("@tightbound/cli"),
    "--strict",
  );
  await checkInstall(
    "tarballs",
    readdirSync(packed).map((file) => join(packed, file)),
    "@tightbound/",
  );
  await checkInstall("git", [`git+${pathToFileURL(join(workspaceRoot, ".")).href}`], "tightbound/");
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
