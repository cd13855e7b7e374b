// Behind every root script. It needs only Node and npm: it installs the workspace with pnpm when that
// has not been done, and keeps set-up output off standard output. Plain JavaScript, as nothing else runs yet.
//
//   run.js start ARGUMENTS…          runs the command
//   run.js prepare                   builds the root package, for an install from a git URL
//   run.js [--build=GOAL] TOOL…      builds a goal of tooling/build/main.ts, and runs a tool
//   run.js [--build=GOAL] each SCRIPT [--filter=PACKAGE]…    runs the script of every package
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const env = { ...process.env, PATH: join(root, "node_modules/.bin") + delimiter + process.env.PATH };

/**
 * Runs a tool and ends this process if it fails.
 * @param {string[]} command
 * @param {import("node:child_process").SpawnSyncOptions} options
 */
function run([tool, ...args], options = {}) {
  const shell = process.platform === "win32";
  const { status, error } = spawnSync(tool, args, { cwd: root, env, stdio: "inherit", shell, ...options });
  if (error) console.error(error.message);
  if (status !== 0) process.exit(status ?? 1);
}

/** @param {"build" | "development"} tools Building needs a fraction of what tests and checks need. */
function install(tools) {
  const stamp = join(root, "node_modules/.installed-lockfile");
  const lockfile = createHash("sha256")
    .update(readFileSync(join(root, "pnpm-lock.yaml")))
    .digest("hex");
  const [installedLockfile, installedTools] = existsSync(stamp) ? readFileSync(stamp, "utf8").split(" ") : [];
  const wanted = installedTools === "development" ? installedTools : tools;
  if (installedLockfile === lockfile && installedTools === wanted) return;
  const { packageManager } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const flags = [
    "--frozen-lockfile",
    "--config.confirm-modules-purge=false",
    `--prod=${wanted === "build"}`,
    "--loglevel=warn",
  ];
  console.error("Installing the workspace…");
  run(["npx", "-y", "-p", packageManager, "--", "pnpm", "install", ...flags], { stdio: ["ignore", 2, 2] });
  writeFileSync(stamp, `${lockfile} ${wanted}`);
}

/** @param {string} goal */
async function build(goal) {
  const esbuild = await import("esbuild");
  const { outputFiles } = await esbuild.build({
    absWorkingDir: root,
    entryPoints: ["tooling/build/main.ts", "tooling/build/compile-kernels.ts"],
    outdir: ".cache/build",
    bundle: true,
    splitting: true,
    packages: "external",
    format: "esm",
    platform: "node",
    // The bundle finds the workspace from this file, which lies as deep in it as tooling/workspace.ts.
    define: { "import.meta.url": JSON.stringify(import.meta.url) },
    write: false,
  });
  // Another start may be reading these files, so they are left alone when they are current.
  mkdirSync(join(root, ".cache/build"), { recursive: true });
  for (const { path, text } of outputFiles)
    if (!existsSync(path) || readFileSync(path, "utf8") !== text) writeFileSync(path, text);
  try {
    const builder = await import(pathToFileURL(join(root, ".cache/build/main.js")).href);
    await builder.build(goal);
  } catch (error) {
    console.error(error instanceof Error ? error.message : error);
    process.exit(1);
  }
  await esbuild.stop();
}

const [task, ...args] = process.argv.slice(2);
if (task === "start") {
  install("build");
  await build(args.includes("play") ? "playground" : "modules");
  const command = join(root, "apps/cli/dist/main.js");
  // npm moves to the root before it runs a script; the user's paths are relative to where they were.
  process.chdir(process.env.INIT_CWD ?? root);
  process.argv = [process.execPath, command, ...args];
  await import(pathToFileURL(command).href);
} else if (task === "prepare") {
  // pnpm runs this script too, whenever it sets up a checkout.
  if (!process.env.npm_config_user_agent?.startsWith("pnpm")) {
    install("build");
    await build("root-package");
  }
} else {
  install("development");
  const goal = /^--build=(.+)/.exec(task)?.[1];
  if (goal) await build(goal);
  const [tool, ...rest] = goal ? args : [task, ...args];
  // Without these, `npm run -s` would silence the packages' own output too.
  const shown = ["--loglevel=info", "--reporter=append-only", "--aggregate-output", "--reporter-hide-prefix"];
  const inEachPackage = [
    "pnpm",
    "--recursive",
    "--no-sort",
    "--no-bail",
    "--workspace-concurrency=2",
    ...shown,
  ];
  if (tool === "each") run([...inEachPackage, ...rest.slice(1), "run", rest[0]]);
  else if (tool) run([tool, ...rest]);
}
