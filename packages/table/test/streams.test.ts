import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decodeText, openTable, readColumns } from "../src/index.ts";
import { endless, inChunks, read } from "./reading.ts";

const TEXT = "größe €,y\r\n1.5,2\r\n3,4\r\n";
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each(
  Object.entries({
    "UTF-8": Buffer.from(TEXT),
    "UTF-8 with a mark": Buffer.from(`\ufeff${TEXT}`),
    "UTF-16LE with a mark": utf16(`\ufeff${TEXT}`),
    "UTF-16BE with a mark": utf16(`\ufeff${TEXT}`).swap16(),
    "UTF-16LE": utf16(TEXT),
    "UTF-16BE": utf16(TEXT).swap16(),
    "Windows-1252": Buffer.from(TEXT.replace("€", "\x80"), "latin1"),
  }),
)("%s", async (_, bytes) => {
  for (const source of [bytes, new Blob([bytes]), inChunks(bytes, 1)]) {
    expect(await read(source)).toMatchObject({ names: ["größe €", "y"], lines: [2, 3] });
  }
  expect(decodeText(bytes)).toBe("größe €,y\n1.5,2\n3,4\n");
});

test("a Windows-1252 byte may come late, and is reported", async () => {
  const { rows, warnings } = await read(
    Buffer.from(`x,y\n${"1,2\n".repeat(50_000)}1\xb10.5,\x963\n`, "latin1"),
  );
  expect(rows.at(-1)).toEqual(["1±0.5", "-3"]);
  expect(warnings).toEqual([expect.stringContaining("Windows-1252")]);
});

test("another encoding can be named", async () => {
  const bytes = Buffer.from("\xe2\xe5\xf1\n1\n", "latin1");
  expect((await read(bytes, { encoding: "windows-1251" })).names).toEqual(["вес"]);
  await expect(read(bytes, { encoding: "klingon" })).rejects.toThrow("not an encoding");
});

test("any cells come back with their lines, wherever the chunks end", async () => {
  const word = fc
    .string({ unit: fc.constantFrom(...'aé€😀,;"\n #[]'), maxLength: 8 })
    .map((text) => `w${text}w`);
  const ending = fc.constantFrom("\n", "\r\n", "\r");
  const property = fc.asyncProperty(
    fc.array(word, { minLength: 1 }),
    ending,
    fc.integer({ min: 1, max: 40 }),
    fc.boolean(),
    async (words, end, size, isLong) => {
      const filler = isLong ? 2100 : 1;
      const body = words.map((text, at) => `${at},"${text.replaceAll('"', '""')}"\n`);
      const text = `n,word\n${"0,w\n".repeat(filler)}${body.join("")}`.replaceAll("\n", end);
      const { rows, lines } = await read(inChunks(Buffer.from(text), size), { delimiter: "," });
      expect(rows.slice(filler)).toEqual(words.map((text, at) => [`${at}`, `<${text}>`]));
      expect(lines.at(-1)).toBe(filler + 1 + body.slice(0, -1).join("").split("\n").length);
    },
  );
  await fc.assert(property, { numRuns: 40 });
});

describe("what is no table is refused", () => {
  test.each([
    ["nothing", "", "empty"],
    ["comments alone", "# a\n\n", "only comments"],
    ["an unclosed quote", 'x,y\n1,"2\n3,4\n', "line 2: a quote opens here and is never closed"],
    ["two stray quotes", 'x,y\n1,"a\n2,b\n3,"c\n', "line 2: a quote opens here"],
    ["a quote in an endless file", endless('x,y\n1,"2\n', "3,4\n".repeat(999)), "line 2: a quote opens here"],
    ["an endless line", endless("x,y\n1,2\n", "1".repeat(60_000)), "line 3 is longer than the limit"],
    ["endless comments", endless("", `#${"-".repeat(9999)}\n`), "no table starts within"],
    ["endless zeros", endless("", "\0".repeat(999)), "binary data"],
    ["late zeros", `x\n${"1\n".repeat(5000)}\0\0\n`, "line 5002 holds binary data"],
    ["a picture", Buffer.from("\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01", "latin1"), "binary data"],
    ["an old workbook", Buffer.from("\xd0\xcf\x11\xe0\xa1\xb1", "latin1"), ".xls"],
    ["short rows under a vast header", `${"a,".repeat(50_000)}a\n${"1,2\n".repeat(1500)}`, "far too short"],
    ["too many columns", `${"1,".repeat(100_001)}1\n`, "the limit is 100000"],
  ])("%s", async (_, source, message) => {
    await expect(read(source)).rejects.toThrow(message);
  });

  // Work that grew with the square of such a run would not end within the hour.
  test.each([..."[(\"' ,+1.-#"])("a long run of %j is read as one bad cell", async (character) => {
    const reading = read(`x,y\n1,2\n3,4\n5,a${character.repeat(2_000_000)}b\n`);
    if (character === ",") await expect(reading).rejects.toThrow("the limit is 100000");
    else expect((await reading).rows.map(([, y]) => y.length)).toEqual([1, 1, 2_000_004]);
  });
});

test("rows are read once, so that a second reading cannot pass for the whole", async () => {
  const table = await openTable(`x\n${"1\n".repeat(3000)}`);
  expect((await readColumns(table, [0])).lines).toHaveLength(3000);
  await expect(readColumns(table, [0])).rejects.toThrow("only once");
});
