import { expect, test } from "vitest";
import { openTable } from "../src/index.ts";
import { read } from "./reading.ts";

async function columnOf(text, name = "v") {
  const { names, rows } = await read(text, { expectedNames: [name] });
  return rows.map((row) => row[names.indexOf(name)]).join(" ");
}

test.each([
  '"v" "w"\n"Oak A" 21 6\n"Elm B" 22.5 4\n',
  '"v" "w"\n"3" 21 6\n"7" 22.5 4\n',
  '"v","w"\n"1",21,6\n"2",22.5,4\n',
  '"v";"w"\n"1";21;6\n"2";22,5;4\n',
  '"v"\n"1" 21\n"2" 22.5\n',
  '"t" "v"\n"1" 2024-01-01 10:00:00 21\n"2" 2024-01-02 11:00:00 22.5\n',
  "      v w\n3    21 6\n12 22.5 4\n",
  "               v  w\n2024-01-01    21  1\n2024-01-02  22.5  2\n",
  "                        v  w\n2024-01-01 10:00:00    21  1\n2024-01-02 10:00:00  22.5  2\n",
  "# A tibble: 2 × 2\n      v     w\n  <dbl> <int>\n1  21       2\n2  22.5     4\n",
  "time v w\n2024-01-01 10:00:00 21 1\n2024-01-02 11:00:00 22.5 2\n",
  "time v w (kg)\n1/15/2024 10:00 AM 21 1\n1/16/2024 11:00 PM 22.5 1\n",
  "date time v\n2024-01-01 10:00:00 21\n2024-01-02 11:00:00 22.5\n",
  "Log of run\n\ndate time v w\n2024-01-01 10:00:00 21 1\n2024-01-02 11:00:00 22.5 1\n",
  "#YY MM v\n#yr mo m/s\n2024 01 21\n2024 02 22.5\n",
  "Version\t2\nChannels\t1\t\nSamples\t2\t\nStep\t0.5\t\nt\tv\tComment\n0\t21\n0.5\t22.5\n",
  "v w\n21 1 5\n22.5 2 6\n",
  '"v","w"\n"21","1","5"\n"22.5","2","6"\n',
])("each name finds its own column: %j", async (text) => {
  expect(await columnOf(text)).toBe("21 22.5");
});

test("a date and its time stay one cell beyond the sample", async () => {
  expect(await columnOf(`t v\n${"2024-01-01 10:00 7\n".repeat(2100)}`)).toBe(Array(2100).fill(7).join(" "));
});

test("a dash for the cents of a price is no minus sign", async () => {
  expect(await columnOf("n;v\na;1'250.–\nb;30.-\nc;12.50-\n")).toBe("1250.00 30.00 -12.50");
  expect(await columnOf("n;v\na;1.250,-\nb;30,-- €\n")).toBe("1250.00 30.00");
});

test.each(["1.0e+03 *", "Common scale factor is 1000"])(
  "numbers under %j are not read unscaled",
  async (line) => {
    await expect(read(`A =\n\n  ${line}\n\n 4 1\n 1 3\n`)).rejects.toThrow(/line 3: .* scales the numbers/);
  },
);

test.each(["Totale", "Gesamtergebnis", "Total général", "Subtotal"])(
  "no row %j is data without a word",
  async (word) => {
    const text = `n;v\na;1\nb;2\n${word};3\nc;4\n${word};7\n`;
    expect(await read(text)).toMatchObject({
      lines: [2, 3, 4, 5],
      warnings: [
        expect.stringMatching(/^line 4 is read as data/),
        expect.stringMatching(/^line 6 is skipped/),
      ],
    });
    expect(await read(text, { keepRows: true })).toMatchObject({ lines: [2, 3, 4, 5, 6], warnings: [] });
  },
);

test("a bad row that may be a header is told how to part the tables", async () => {
  const [first, second] = ["mass,voltage\n5,2\n1,4\n", "length,current\n4,20\n"];
  const table = await openTable(first + second);
  expect(table.describeBadCell(table.sample[2], 1)).toMatch(/a blank line above it .* --header 4 /);
  expect((await read(first + second, { header: 4 })).lines).toEqual([5]);
  expect((await read(`${first}\n${second}`)).lines).toEqual([2, 3]);
});
