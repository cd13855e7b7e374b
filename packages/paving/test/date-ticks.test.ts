import fc from "fast-check";
import { expect, test } from "vitest";
import { dateTicks } from "../src/figure/date-ticks.ts";
import { Figure, toSvg } from "../src/figure/index.ts";

test.each([
  [[1958.2, 2024.9], "years", ["1960", "1980", "2000", "2020"], ""],
  [[2024.2, 2024.55], "twelfths", ["2024-04", "2024-05", "2024-06", "2024-07"], ""],
  [[19_843.5, 19_846.5], "days", ["2024-05-01", "2024-05-02", "2024-05-03"], ""],
  [[3000, 15_000], "seconds", ["01:00", "02:00", "03:00", "04:00"], "1970-01-01"],
])("ticks for %j in %s", (range, count, labels, note) => {
  expect(dateTicks(range, 4, count)).toMatchObject({ labels, note });
});

test("each tick stands at the date that it names", () => {
  const ranges = fc.tuple(fc.integer({ min: -500_000, max: 500_000 }), fc.integer({ min: 15, max: 100_000 }));
  fc.assert(
    fc.property(ranges, ([start, length]) => {
      const { values, labels } = dateTicks([start, start + length], 8, "days");
      expect(values).toEqual(labels.map((label) => Date.parse(label) / 86_400_000));
      expect(values.length >= 2 && values.length <= 12).toBe(true);
    }),
  );
});

test("an axis shows dates, or numbers beyond the calendar", () => {
  const picture = (x) => toSvg(new Figure({ x: { dates: "days" } }).line(x, [0, 1]));
  expect(picture([19_844, 19_848])).toContain(">2024-05-02<");
  expect(picture([0, 1e300])).toContain("×10");
});
