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

test.each([
  ["x,y", "1,2\n3,4", "u,v", "5,6"],
  ["time,voltage", "0,2\n1,4", "time,current", "2,6"],
  ["time,voltage", "0,2\n1,4", "frequency,gain", "100,6"],
  ["time,voltage", "1,2\n2,4", "frequency,gain", "0,6"],
  ["time,voltage", "5,2\n1,4", "frequency [Hz],gain", "2,6"],
  ["x", "1\n2\n", "y", "3"],
  ["height", "170\n180\n175\n", "weight", "70"],
  ["height", "170\n180", "weight (kg)", "70"],
])("%j over %j ends at %j", async (names, rows, otherNames, otherRows) => {
  const text = [names, rows, otherNames, otherRows].join("\n");
  const header = rows.split("\n").length + 2;
  const first = await read(text, { expectedNames: names.split(",") });
  expect(first.rows.join("\n")).toBe(rows.trim());
  expect(first.warnings).toEqual([expect.stringContaining(`--header ${header} reads it instead`)]);
  for (const options of [{ header }, { expectedNames: otherNames.split(",") }])
    expect((await read(text, options)).rows.join("\n")).toBe(otherRows);
  expect((await read(text, { keepRows: true })).lines.slice(-2)).toEqual([header, header + 1]);
});

test.each([
  "x,y\n1,2\n2,4\nabc,def\n4,6",
  "x,y\n1,2\n2,4\nsensor,offline\n0,6",
  "x,y\n1,2\n2,4\nX,Y\n0,6",
  "name,y\nA,2\nB,4\nC,x\nD,6",
  "v\n1\n2\n3\nx\n4",
  "v\n1\n2\n\nabc\n4",
  "v\n1\n2\n3\n\npending\n4",
])("a bad row ends no table: %j", async (text) => {
  const { rows, warnings } = await read(text);
  expect([rows.length, warnings]).toEqual([text.split(/\n+/).length - 1, []]);
});

test("a row with a cell too many, shortly before another table, does not end the first", async () => {
  const text = "name,x\na,1\nb,2\nc,3,late\nd,4\ne,5\n\np,q,r,s\n1,2,3,4\n";
  const { lines } = await read(text, { expectedNames: ["x"] });
  expect(lines).toEqual([2, 3, 4, 5, 6]);
});
