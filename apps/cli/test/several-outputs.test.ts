import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder, tightbound } from "./in-process.ts";

const files = { "t.csv": "x,y\n1,2\n2,4.1\n3,6\n4,8.2\n" };
const outputs = (extensions) => extensions.flatMap((extension) => ["-o", `o.${extension}`]);

test.each([
  ["eval 1/3", "txt json csv"],
  ["eval x/y --data t.csv", "csv json jsonl tsv"],
  ["solve x^2=2 x=[0,2]", "txt json csv"],
  ["minimize x^2 x=[1,2]", "txt json csv"],
  ["pave x^2<1 x=[-2,2] --eps 0.1", "svg json csv txt"],
  ["linsolve [[4,1],[1,3]] [1,2]", "txt json csv"],
  ["fit t.csv --degree 1", "svg json c csv"],
  ["fit t.csv --model a*x", "svg json js"],
  ["approx x^2 x=[0,1] --tol 0.1", "svg json txt"],
  ["hist t.csv --leaves 2", "svg json tsv"],
  ["ode x'=1 x=0 t=[0,1]", "svg json csv"],
])("%s writes each of %s as it would alone", async (line, list) => {
  const [args, extensions] = [line.split(" "), list.split(" ")];
  const all = await tightbound([...args, ...outputs(extensions)], { files });
  expect(all.status).toBe(0);
  for (const extension of extensions) {
    const { folder } = await tightbound([...args, ...outputs([extension])], { files });
    expect(all.folder.read(`o.${extension}`)).toBe(folder.read(`o.${extension}`));
  }
});

test("a table is scored once for several files", async () => {
  const { folder } = await tightbound(["hist", "t.csv", "-o", "h.json"], { files });
  const stdin = [files["t.csv"]];
  await tightbound(["hist", "--load", "h.json", "-", ...outputs(["json", "csv"])], { folder, stdin });
  expect([JSON.parse(folder.read("o.json")).length, folder.read("o.csv").split("\n").length]).toEqual([4, 6]);
});

test("--export applies to the files that can take it, and - prints too", async () => {
  const args = ["fit", "t.csv", "--degree", "1", "--export", "c", "-o", "o.svg", "-o", "-", "-o", "./o.svg"];
  const { stdout, folder } = await tightbound(args, { files });
  expect([stdout, folder.read("o.svg")]).toEqual([
    expect.stringContaining("double"),
    expect.stringContaining("<svg"),
  ]);
});

test.each([
  ["o.xyz", "cannot be written as .xyz"],
  ["nowhere/o.json", "cannot write nowhere/o.json"],
  ["t.csv", "it is an input"],
  ["link.json", "it is the same file as o.csv"],
])("if %s is refused, no other file changes", async (name, message) => {
  const folder = scratchFolder({ ...files, "o.csv": "old" });
  symlinkSync("o.csv", join(folder.cwd, "link.json"));
  const { status, stderr } = await tightbound(["fit", "t.csv", "-o", "o.csv", "-o", "o.svg", "-o", name], {
    folder,
  });
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect([folder.read("o.csv"), folder.list()]).toEqual(["old", ["link.json", "o.csv", "t.csv"]]);
});

test("a late error in the input leaves none of the files", async () => {
  const stdin = [`x,y\n${"1,1\n".repeat(30_000)}1,"2\n`];
  const { status, folder } = await tightbound(["eval", "x", "--data", "-", ...outputs(["csv", "json"])], {
    stdin,
  });
  expect([status, folder.list()]).toEqual([2, []]);
});

test.each([
  ["eval 1/3 --digits 5 --digits=7", 0, "--digits is given more than once"],
  ["solve x=1 --tol 0.1 --eps 0.2", 0, "--tol or --eps is given more than once"],
  ["eval x x=1 x=2", 2, "x is given twice"],
  ["solve x^2=k k=1 k=2", 2, "k is given twice"],
  ["minimize x x=[0,1] x=[1,2]", 2, "x is given twice"],
  ["hist t.csv x=[0,5] 1=[0,9]", 2, "two ranges"],
  ["ode x'=1 x'=2 x=0 t=[0,1]", 2, "equation"],
])("%s does not pass in silence", async (line, status, message) => {
  expect(await tightbound(line.split(" "), { files })).toMatchObject({
    status,
    stderr: expect.stringContaining(message),
  });
});

test("two files of constraints that give one name a range do not pass in silence", async () => {
  const args = ["minimize", "x", "--subject-to", "@a", "--subject-to", "@b"];
  const { stderr } = await tightbound(args, { files: { a: "x=[0,1]\nx>0", b: "x=[2,3]\nx>0" } });
  expect(stderr).toContain("@b replaces an earlier file's range of x");
});

test("the same value twice, or an option that collects values, gives no warning", async () => {
  const args = "minimize x --subject-to x>1 --subject-to x>=2 x=[0,3] --timeout 99 --timeout 99".split(" ");
  expect((await tightbound(args)).stderr).toBe("");
});
