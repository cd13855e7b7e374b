import fc from "fast-check";
import { expect, test } from "vitest";
import { openTable, readTime } from "../src/index.ts";
import { read } from "./reading.ts";

const seconds = (iso) => String(Date.parse(`${iso}Z`) / 1000);
const tableOf = (cells) => `t\ty\n${cells.map((cell) => `${cell}\t1\n`).join("")}`;
async function column(cells, options) {
  const { rows, warnings } = await read(tableOf(cells), { dates: "seconds", ...options });
  return { values: rows.map(([value]) => value), warnings };
}

test.each([
  ["31/01/2024", "2024-01-31T00:00"],
  ["1/31/2024 0:05", "2024-01-31T00:05"],
  ["31-01-2024", "2024-01-31T00:00"],
  ["01.02.2024", "2024-02-01T00:00"],
  ["31.01.24 14:30", "2024-01-31T14:30"],
  ["31 Jan 2024", "2024-01-31T00:00"],
  ["15-Jan-24", "2024-01-15T00:00"],
  ["15OCT1999", "1999-10-15T00:00"],
  ["Wednesday, January 31st, 2024 at 2:30\u202fp.m.", "2024-01-31T14:30"],
  ["1. März 2024", "2024-03-01T00:00"],
  ["15 de enero de 2024", "2024-01-15T00:00"],
  ["2024-Feb-29", "2024-02-29T00:00"],
  ["2024年3月1日", "2024-03-01T00:00"],
  ["2024. 01. 15.", "2024-01-15T00:00"],
  ["15. 1. 2024.", "2024-01-15T00:00"],
  ["15.1.2024 10.30.00", "2024-01-15T10:30"],
  ["2024. 1. 15 오후 2:30:00", "2024-01-15T14:30"],
  ["2024/1/15 上午 12:30", "2024-01-15T00:30"],
  ["2024Q2", "2024-04-01T00:00"],
  ["Q4 2024", "2024-10-01T00:00"],
  ["-1 days +23:00:00", "1969-12-31T23:00"],
  ["mardi 20 février 2024", "2024-02-20T00:00"],
  ["Mittwoch, 3. Januar 2024", "2024-01-03T00:00"],
  ["Mar-24", "2024-03-01T00:00"],
  ["03/2024", "2024-03-01T00:00"],
  ["07/29/16 12:26:34 AM", "2016-07-29T00:26:34"],
  ["07/29/16 12:26:34 PM", "2016-07-29T12:26:34"],
  ["12/31/99, 11 PM", "1999-12-31T23:00"],
  ["Mon Jan  8 10:00:00 2024", "2024-01-08T10:00"],
  ["15/Jan/2024:10:00:00 +0100", "2024-01-15T09:00"],
  ["2024-01-15 10:00 GMT-05:00", "2024-01-15T15:00"],
  ["20240115T103000Z", "2024-01-15T10:30"],
  ["1/15/2024 10:00 AM EST", "2024-01-15T15:00"],
  ["08:00", "1970-01-01T08:00"],
  ["2:30 PM", "1970-01-01T14:30"],
  ["36:05:10", "1970-01-02T12:05:10"],
  ["-0:30", "1969-12-31T23:30"],
  ["12:30.0", "1970-01-01T00:12:30"],
  ["-1 day, 23:00:00", "1969-12-31T23:00"],
])("%s is %s", async (cell, iso) => {
  expect(await column([cell])).toEqual({ values: [seconds(iso)], warnings: [] });
});

test.each(["31/02/2024", "13/13/2024", "13:00 PM", "1:60", "15 Jui 2024", "15-Jan", "1/15/2024 10:00 CST"])(
  "%s is no time",
  async (cell) => expect((await column([cell])).values).toEqual([`<${cell}>`]),
);

test("dates formatted for any locale are read back", async () => {
  const locales = ["en-US", "en-GB", "de-DE", "fr-FR", "es-ES", "it-IT", "nl-NL", "pt-BR", "sv-SE"];
  const property = fc.asyncProperty(
    fc.constantFrom(...locales),
    fc.constantFrom("short", "medium", "long"),
    fc.array(fc.integer({ min: 0, max: 20_000 }), { maxLength: 5 }),
    async (locale, dateStyle, some) => {
      fc.pre(locale !== "sv-SE" || dateStyle === "short");
      const { format } = new Intl.DateTimeFormat(locale, { dateStyle, timeZone: "UTC" });
      // Day 10,956 is 1999-12-31, which fits one order only.
      const days = [...some, 10_956];
      const { values } = await column(
        days.map((day) => format(day * 86_400_000)),
        { dates: "days" },
      );
      expect(values).toEqual(days.map(String));
    },
  );
  await fc.assert(property);
});

test("the column shows the order, also far below the sample, or the option gives it", async () => {
  const early = Array(5000).fill("01/02/2024");
  expect((await column([...early, "13/02/2024"])).values[0]).toBe(seconds("2024-02-01T00:00"));
  expect((await column([...early, "01/13/2024"])).values[0]).toBe(seconds("2024-01-02T00:00"));
  await expect(column(early)).rejects.toThrow(
    'line 2: the date "01/02/2024" is 2024-02-01 with --date-order dmy and 2024-01-02 with --date-order mdy',
  );
  expect((await column(early, { dateOrder: "mdy" })).values[0]).toBe(seconds("2024-01-02T00:00"));
  const { rows } = await read("from,to\n1/2/1970,1/13/1970\n", { dates: "days" });
  expect(rows).toEqual([["1", "12"]]);
});

test("a stream never changes its order", async () => {
  for (const count of [1, 5000]) {
    const cells = [...Array(count).fill("13/02/2024"), "02/14/2024"];
    await expect(column(cells)).rejects.toThrow(
      /"02\/14\/2024" is in another order than "13\/02\/2024" on line 2/,
    );
    expect((await column(cells, { dateOrder: "dmy" })).values.at(-1)).toBe("<02/14/2024>");
  }
});

test("two-digit years that may stand first, be days or be in another century are not guessed in silence", async () => {
  const daily = ["24/01/15", "24/01/16", "24/01/17"];
  await expect(column(daily)).rejects.toThrow("2024-01-15 with --date-order ymd");
  expect((await column(daily, { dateOrder: "ymd" })).values[0]).toBe(seconds("2024-01-15T00:00"));
  expect((await column(["24-01-15"])).warnings).toEqual([expect.stringContaining("--date-order ymd")]);
  expect((await column(["1/15/45"])).warnings).toEqual([expect.stringContaining("read as 2045-01-15")]);
  await expect(column(["Jan-24", "Jan-25"])).rejects.toThrow("a day or in a year");
  expect((await column(["Jan-24", "Jan-25"], { dateOrder: "dmy", dates: "years" })).values).toEqual([
    "2024",
    "2025",
  ]);
});

test("a clock that passes midnight gets a warning", async () => {
  expect((await column(["22:00", "23:00", "00:00"])).warnings).toEqual([
    expect.stringMatching(/line 4.*midnight/),
  ]);
});

test("numbers among dates, and dates among numbers, are bad cells", async () => {
  expect((await column(["1/15/1970", "45000", "1/16/1970"], { dates: "days" })).values).toEqual([
    "14",
    "<45000>",
    "15",
  ]);
  expect((await column(["1.25", "1-May-24", "2", "1/2000"])).values).toEqual([
    "1.25",
    "<1-May-24>",
    "2",
    "1/2000",
  ]);
});

test("dates with spaces and commas do not hide the layout", async () => {
  for (const text of [
    "15 Jan 1970,5\n16 Jan 1970,6\n",
    'Log\n\nt,y\n"Jan 15, 1970",5\n"Jan 16, 1970",6\n',
    "t;y\n1/15/1970 12:00 AM;5\n1/16/1970 12:00 AM;6\n",
  ])
    expect((await read(text, { dates: "days" })).rows.join(" ")).toBe("14,5 15,6");
  expect((await read("t y\n1:00 PM 5\n", { dates: "seconds" })).rows).toEqual([["46800", "5"]]);
  expect((await read("t\n1970-01-02 00:00\n", { dates: "days" })).rows).toEqual([["1"]]);
  expect((await read("site,Jan 2024,Feb 2024\nA,1,2\n")).names).toEqual(["site", "Jan 2024", "Feb 2024"]);
});

test("a table tells what its columns hold, and one text can be read alone", async () => {
  const table = await openTable("a,b,c,d\n1/15/2024,Mar 2024,8:00,5\n");
  expect([0, 1, 2, 3].map((at) => table.timeKind(at))).toEqual(["date", "month", "duration", undefined]);
  expect(table.dateOrder(0)).toBe("mdy");
  expect(readTime("2/1/1970", "days", "mdy")).toEqual({ kind: "date", text: "31" });
  expect(readTime("1.5", "days")).toBeUndefined();
  expect(() => readTime("2/1/1970", "days")).toThrow("write 1970-01-02 or 1970-02-01");
});

test("dates that a spreadsheet wrote as serial numbers get a warning", async () => {
  const { rows, warnings } = await read("date,mass\n45306,45000\n45325,45001\n", { dates: "days" });
  expect([rows[0], warnings]).toEqual([
    ["45306", "45000"],
    [expect.stringContaining("format the column as dates")],
  ]);
});

test.each([
  [["1h 30m", "45m", "2h", "0"], "5400 2700 7200 0"],
  [["90 min", "2 h", "1,5 h", "250 ms"], "5400 7200 5400 1/4"],
  [["PT1H30M", "P1DT0.5S", "-PT2M", "P1W", "P1M"], "5400 172801/2 -120 604800 <P1M>"],
  [["2 days, 3 hours and 1 second", "1h30", "1H 5M", "30m 1h", "7"], "183601 5400 3900 <30m 1h> <7>"],
  [["1:30:00", "0:00:10", "2 days"], "5400 10 172800"],
  [["90 min", "30 mins"], "90 30"],
])("the durations %j are %s", async (cells, values) => {
  expect((await column(cells)).values.join(" ")).toBe(values);
});

test("durations whose unit or number is in doubt are refused", async () => {
  await expect(column(["5 m", "2 h"])).rejects.toThrow(/convert the column to one unit/);
  await expect(column(["5 mS", "2 s"])).rejects.toThrow(/convert the column to one unit/);
  await expect(column(["1,500 ms", "2 s"])).rejects.toThrow(/--decimal point/);
  expect((await column(["1,500 ms", "2 s"], { decimal: "." })).values).toEqual(["3/2", "2"]);
});

test("a spelled duration is the sum of its parts", () => {
  const part = fc.nat(999);
  fc.assert(
    fc.property(part, part, part, part, (d, h, m, s) => {
      for (const text of [`${d}d ${h}h ${m}m ${s}s`, `P${d}DT${h}H${m}M${s}S`])
        expect(readTime(text, "seconds").text).toBe(String(((d * 24 + h) * 60 + m) * 60 + s));
    }),
    { seed: 1 },
  );
});

test("dates without separators are numbers, with a warning whose option reads them", async () => {
  const text = "date,y\n20240131,1\n202402011230,2\n";
  const plain = await read(text, { dates: "seconds" });
  expect([plain.rows[0][0], plain.warnings]).toEqual([
    "20240131",
    [expect.stringContaining("--date-order ymd")],
  ]);
  const { rows, warnings } = await read(text, { dates: "seconds", dateOrder: "ymd" });
  expect([rows.map(([time]) => time), warnings]).toEqual([
    ["2024-01-31T00:00", "2024-02-01T12:30"].map(seconds),
    [],
  ]);
});
