import fc from "fast-check";
import { expect, test } from "vitest";
import { compare, fromDecimal, ratio } from "../../../tooling/testing/rational.ts";
import { openTable } from "../src/index.ts";
import { read } from "./reading.ts";

async function column(cells, options) {
  const { rows, warnings } = await read(`n\tv\n${cells.map((cell) => `a\t${cell}\n`).join("")}`, options);
  return { values: rows.map(([, value]) => value), warnings };
}

test.each([
  ["1.5%|-250 %|0|.5%|1e-2%", "0.015|-2.50|0|0.005|0.0001"],
  ["15 ‰", "0.015"],
  ["$1,250.50|-$3|$-4|($5.00)|$ (6)|$ -|7", "1250.50|-3|-4|-5.00|-6|0|7"],
  ["1.250,50 €|1.000 €|3,00- €", "1250.50|1000|-3.00"],
  ["$980|$1,250|($2,000)", "980|1250|-2000"],
  ["CHF 1'250.50", "1250.50"],
  ["12.5 kg|3kg|1 ± 0.1 kg", "12.5|3|1±0.1"],
  ["9.81 m/s²", "9.81"],
  ["−3 °C", "-3"],
  ["1 day|2 days", "1|2"],
  ["(5)|(1,234.50)|2.5", "-5|-1234.50|2.5"],
  ["(2.5%)|1%", "-0.025|0.01"],
  ["470±5%|-5+-3%", "470±23.50|-5±0.15"],
])("%s is read, with one note", async (cells, values) => {
  expect(await column(cells.split("|"))).toEqual({
    values: values.split("|"),
    warnings: [expect.stringContaining('column "v" holds')],
  });
});

test.each(["5k", "$5M", "3 million", "1st", "2i", "33°S", "(3,4)", "(-5)", "(5", "$5€", "15 Jan"])(
  "%s is no amount",
  async (cell) => expect((await column([cell])).values).toEqual([`<${cell}>`]),
);

test("mixed currencies and units are refused, wherever they meet", async () => {
  await expect(column(["$5", "€6"])).rejects.toThrow(
    'line 3, column "v": "€6" is not in the currency of "$5" on line 2',
  );
  await expect(column(["5 kg", "6 g"])).rejects.toThrow("one unit");
  await expect(column(["5 mW", "6 MW"])).rejects.toThrow("one unit");
  await expect(column([...Array(3000).fill("$5"), "£6"])).rejects.toThrow("line 3002");
});

test("a cell that differs from most in having a unit is a bad cell", async () => {
  expect((await column(["1", "2", "3%"])).values).toEqual(["1", "2", "<3%>"]);
  const table = await openTable("v\n1%\n2%\n3\n");
  expect(table.numberText(table.sample[2], 0)).toBeUndefined();
  expect(table.describeBadCell(table.sample[2], 0)).toContain('"3" lacks the %');
});

test("amounts do not hide the layout, and names with units stay names", async () => {
  expect((await read("Prices\n\na,b\n$5,(3)\n1,2\n3,4\n")).rows.join(" ")).toBe("5,-3 1,2 3,4");
  expect((await read("a,b\n(5),(3)\n1,2\n", { expectedNames: ["a"] })).rows.join(" ")).toBe("-5,-3 1,2");
  expect((await read("a,b\n5 kg,3 m\n")).rows).toEqual([["5", "3"]]);
  expect((await read("mass\n1,5 kg\n2,5 kg\n")).rows).toEqual([["1.5"], ["2.5"]]);
  expect((await read("10 m,20 m\n1,2\n")).names).toEqual(["10 m", "20 m"]);
});

test("money and percentages formatted for any locale are the fractions they stand for", async () => {
  const styles = [
    [{ style: "percent", minimumFractionDigits: 2 }, 10_000n],
    [{ style: "currency", currency: "EUR" }, 100n],
    [{ style: "currency", currency: "USD", currencySign: "accounting" }, 100n],
  ];
  const property = fc.asyncProperty(
    fc.constantFrom("en-US", "en-GB", "de-DE", "de-CH", "en-IN", "sv-SE", "nl-NL", "pt-BR"),
    fc.constantFrom(...styles),
    fc.array(fc.integer({ min: -1e9, max: 1e9 }), { minLength: 1, maxLength: 5 }),
    async (locale, [style, scale], counts) => {
      const { format } = new Intl.NumberFormat(locale, style);
      const { values } = await column(counts.map((count) => format(count / Number(scale))));
      for (const [at, count] of counts.entries())
        expect(compare(fromDecimal(values[at]), ratio(BigInt(count), scale))).toBe(0);
    },
  );
  await fc.assert(property);
});
