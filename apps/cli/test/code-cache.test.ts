import { chmodSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CachedScript, cacheFolder } from "../src/start/code-cache.ts";
import { scratchFolder } from "./in-process.ts";

const isPosix = process.platform !== "win32";

/** Runs a script that has this value, and tells whether its code came from the folder. */
function start(folder, value, features = ["plain"], path = "/install/eval.cjs") {
  const script = new CachedScript(path, Buffer.from(`(() => ${value})()`), folder);
  expect(script.run()).toBe(value);
  script.save(features);
  return script.features.length > 0;
}

function filled() {
  const scratch = scratchFolder();
  start(scratch.cwd, 1);
  return { ...scratch, file: join(scratch.cwd, scratch.list()[0]) };
}

test("code is kept, and written again only after a run with a new feature", () => {
  const { cwd, file, list } = filled();
  const { ino } = statSync(file);
  expect([start(cwd, 1), statSync(file).ino]).toEqual([true, ino]);
  start(cwd, 1, ["--json"]);
  expect(statSync(file).ino).not.toBe(ino);
  expect(list()).toHaveLength(1);
});

test("the code of another source of the same length is not used", () => {
  const { cwd } = filled();
  expect([start(cwd, 2), start(cwd, 2), start(cwd, 1)]).toEqual([false, true, false]);
});

test("a file that is cut short or has any byte changed is replaced", () => {
  const { cwd, file } = filled();
  const sound = readFileSync(file);
  for (let at = sound.indexOf("\n"); at < sound.length; at += 7) {
    for (const damaged of [sound.subarray(0, at), sound.map((byte, k) => (k === at ? byte ^ 1 : byte))]) {
      writeFileSync(file, damaged);
      expect(start(cwd, 1)).toBe(false);
    }
  }
  expect(start(cwd, 1)).toBe(true);
});

test("the code of another engine is not used", () => {
  const { cwd, file } = filled();
  writeFileSync(file, readFileSync(file, "latin1").replace(process.version, "v1.0.0"), "latin1");
  expect(start(cwd, 1)).toBe(false);
});

test.runIf(isPosix)("the cache is private, and what others could have written is not used", () => {
  const folder = join(scratchFolder().cwd, ".cache/tightbound");
  start(folder, 1);
  expect(statSync(folder).mode & 0o777).toBe(0o700);
  const { cwd, file } = filled();
  expect(statSync(file).mode & 0o777).toBe(0o600);
  chmodSync(file, 0o666);
  chmodSync(cwd, 0o777);
  expect([start(cwd, 1), start(cwd, 1)]).toEqual([false, false]);
});

test("a folder that cannot be made is no failure, and a missing home is not created", () => {
  const scratch = scratchFolder({ file: "" });
  for (const folder of ["file/tightbound", "home/.cache/tightbound"].map((path) => join(scratch.cwd, path)))
    expect([start(folder, 1), start(folder, 1)]).toEqual([false, false]);
  expect(scratch.list()).toEqual(["file"]);
});

test("the folder does not grow without end, and other files in it stay", () => {
  const scratch = scratchFolder({ "notes.txt": "" });
  for (let install = 0; install < 50; install++) start(scratch.cwd, 1, ["plain"], `/${install}/eval.cjs`);
  expect(scratch.list()).toHaveLength(41);
  expect(scratch.list()).toContain("notes.txt");
});

test.runIf(isPosix)("the environment names the folder, or turns the cache off", () => {
  expect(cacheFolder({ XDG_CACHE_HOME: "/c", HOME: "/h" })).toBe("/c/tightbound");
  expect(cacheFolder({ HOME: "/h" })).toMatch(/^\/h\/.+\/tightbound$/);
  for (const env of [{}, { XDG_CACHE_HOME: "here" }, { HOME: "/h", NODE_DISABLE_COMPILE_CACHE: "1" }])
    expect(cacheFolder(env)).toBeUndefined();
});
