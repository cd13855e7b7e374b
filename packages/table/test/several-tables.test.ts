import { expect, test } from "vitest";
import { inChunks, read } from "./reading.ts";

const numbers = (count) => "1,2\n".repeat(count);

test.each([2, 1990, 1999, 5000])("each of two tables is read alone, after %i rows", async (count) => {
  const text = `x,y\n${numbers(count)}\nRun,2\n\nu,v\n[m],[s]\n5,6\n7,8\n`;
  const header = count + 5;
  const source = () => inChunks(Buffer.from(text), 1000);
  const first = await read(source(), { expectedNames: ["x"] });
  expect(first.rows).toEqual(Array(count).fill(["1", "2"]));
  expect(first.warnings).toEqual([expect.stringContaining(`--header ${header} reads it instead`)]);
  for (const options of [{ expectedNames: ["u", "v"] }, { header }]) {
    const { names, rows } = await read(source(), options);
    expect([names, rows.join(" ")]).toEqual([["u", "v"], "5,6 7,8"]);
  }
});

test("a table of another width needs no blank line, and the skipped one is reported", async () => {
  expect(await read("a b\n1 2\n3 4\nu v w\n5 6 7\n", { expectedNames: ["w"] })).toMatchObject({
    rows: [["5", "6", "7"]],
    warnings: ["another table, at line 1, is skipped; --header 1 reads it instead"],
  });
});

test("text after a blank line can be kept as a row, and a repeated header starts no table", async () => {
  const text = "name,score\nAl,1\nBo,2\n\nCy,absent\nDi,4\n";
  expect((await read(text)).warnings).toEqual([expect.stringContaining("--keep-rows")]);
  expect((await read(text, { keepRows: true })).lines).toEqual([2, 3, 5, 6]);
  expect(await read("x,y\n1,2\n\nx,y\n3,4\n")).toMatchObject({ lines: [2, 5], warnings: [] });
  expect((await read("x,y\n\n1,2\n\n3,4\n\nabc,def\n\n5,6\n")).lines).toEqual([3, 5, 7, 9]);
});

test.each([
  "Setting,Value\nRate,100\nGain,2\nRange,5\nDelay,0\n\nx,y\nseconds,volts\n1,2\n3,4\n",
  "[Header]\nDate,1/15/2024\nTime,10:00\n[Data]\nx,y\n1,2\n3,4\n",
  '"TOA5","Site","CR1000","123"\n"x","y"\n"Deg C","mm"\n"Avg","Tot"\n1,2\n3,4\n',
])("an instrument's header is passed over: %j", async (text) => {
  const { names, rows, warnings } = await read(text, { expectedNames: ["x", "y"] });
  expect([names, rows.join(" "), warnings]).toEqual([["x", "y"], "1,2 3,4", []]);
});

test("other names in a comment get a warning", async () => {
  const text = "# x y\n1 2\n# a remark\n3 4\n\n# u v\n5 6\n";
  expect((await read(text)).warnings).toEqual([expect.stringContaining("--header 6")]);
  expect(await read(text, { header: 6 })).toMatchObject({ names: ["u", "v"], rows: [["5", "6"]] });
});
