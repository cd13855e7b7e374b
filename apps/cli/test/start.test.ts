// Guards the quick start without a clock, by what the built command loads.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { COMMANDS } from "../src/commands/list.ts";
import { scratchFolder } from "./in-process.ts";

const MAIN = fileURLToPath(new URL("../dist/main.js", import.meta.url));

const WITNESS = `
const [fs, vm, { basename }] = ["fs", "vm", "path"].map(require);
const seen = { files: {}, isCached: [] };
const { readFileSync } = fs;
fs.readFileSync = (path, ...rest) => {
  const contents = readFileSync(path, ...rest);
  if (typeof path === "string") seen.files[basename(path)] = contents.length;
  return contents;
};
vm.Script = class extends vm.Script {
  constructor(...args) {
    super(...args);
    seen.isCached.push(this.cachedDataRejected === false);
  }
};
const before = process.moduleLoadList.length;
process.on("exit", () => fs.writeSync(2, JSON.stringify({ ...seen, modules: process.moduleLoadList.slice(before) })));
require(${JSON.stringify(MAIN)});
`;

function start(args, { cwd }) {
  const env = { XDG_CACHE_HOME: cwd };
  const command = [join(cwd, "witness.cjs"), ...args];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { cwd, env, encoding: "utf8" });
  return { status, stdout, ...JSON.parse(stderr) };
}

test.each([
  { args: ["--version"], kernels: 0, kilobytes: 100 },
  { args: ["eval", "exp(pi*sqrt(163))", "--digits", "40"], kernels: 0, kilobytes: 1000 },
  { args: ["solve", "x^2=2", "x=[0,2]"], kernels: 1, kilobytes: 1100 },
])("$args loads little, and is not compiled a second time", ({ args, kernels, kilobytes }) => {
  const folder = scratchFolder({ "witness.cjs": WITNESS });
  const [first, second] = [start(args, folder), start(args, folder)];
  expect(first).toMatchObject({ status: 0, isCached: [false] });
  expect(second).toMatchObject({ status: 0, isCached: [true], stdout: first.stdout });
  const names = Object.keys(second.files);
  expect(names.filter((name) => name.endsWith(".wasm"))).toHaveLength(kernels);
  expect(names.filter((name) => !/\.wasm$|^main\.js$/.test(name))).toHaveLength(1);
  expect(Object.values(second.files).reduce((sum, size) => sum + size)).toBeLessThan(1000 * kilobytes);
  // Each of these takes a millisecond or more.
  const costly = / (stream|net|tty|child_process|perf_hooks|zlib|fs\/promises)$|crypto|esm\/translators/;
  expect(second.modules.filter((name) => costly.test(name))).toEqual([]);
});

test.each(COMMANDS)("$name has a script, which loads no installed package to start", ({ name }) => {
  const { status, stdout, modules } = start([name, "--help"], scratchFolder({ "witness.cjs": WITNESS }));
  expect([status, stdout]).toEqual([0, expect.stringContaining("Examples:")]);
  expect(modules.filter((module) => /esm\/translators/.test(module))).toEqual([]);
});
