import { interval } from "@tightbound/interval";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import type { Mark } from "../src/figure/drawing.ts";
import { Grid } from "../src/figure/grid.ts";
import { colorAt, Figure, hsv, rgb, toSvg } from "../src/figure/index.ts";
import { layout } from "../src/figure/page.ts";
import { drawable, ticksFor } from "../src/figure/ticks.ts";
import { Paving } from "../src/index.ts";
import { shell } from "./sample-pavings.ts";

const plots = (figures: Figure | Figure[], options = {}) =>
  layout(figures, options).marks.filter((mark) => mark.kind === "clip");
const edgesOf = (mark: Mark) => (mark.kind === "rectangles" ? mark.edges : []);
const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
const UNIT = { x: { range: [0, 1] }, y: { range: [0, 1] } } as const;

describe("ticks", () => {
  it.each([
    [[0, 1], "0 0.2 0.4 0.6 0.8 1.0", ""],
    [[-30, 70], "−20 0 20 40 60", ""],
    [[0, 5e-9], "0 1 2 3 4 5", "×10⁻⁹"],
    [[1e9 - 2, 1e9 + 3], "−2 −1 0 1 2 3", "+ 1×10⁹"],
    [[-12.500005, -12.5], "−5 −4 −3 −2 −1 0", "×10⁻⁶ − 12.5"],
  ] as const)("for %j", (range, labels, note) => {
    const ticks = ticksFor(range, 5);
    expect([ticks.labels.join(" "), ticks.note]).toEqual([labels, note]);
  });

  it("are few, short, distinct and inside any range", () => {
    const near = fc.tuple(finite, fc.nat(300)).map(([a, steps]) => [a, a * (1 - steps * 1e-16)]);
    fc.assert(
      fc.property(fc.oneof(fc.tuple(finite, finite), near), fc.nat(15), ([a, b], wanted) => {
        const range = drawable([Math.min(a, b), Math.max(a, b)]);
        const { values, labels } = ticksFor(range, wanted);
        expect(values.length).toBeGreaterThan(1);
        expect(values.length).toBeLessThan(21);
        expect(
          values.every(
            (value, k) => value > (values[k - 1] ?? -Infinity) && value >= range[0] && value <= range[1],
          ),
        ).toBe(true);
        expect(new Set(labels.filter((text) => text.length <= 11)).size).toBe(values.length);
      }),
      { numRuns: 1000 },
    );
  });
});

it("makes colours", () => {
  expect([
    rgb(255, 128, 0),
    hsv(0, 1, 1),
    hsv(30, 1, 1),
    hsv(-120, 1, 1),
    hsv(180, 0.5, 0.8),
    hsv(660, 1, 1),
  ]).toEqual(["#ff8000", "#ff0000", "#ff8000", "#0000ff", "#66cccc", "#ff00ff"]);
  expect([-1, 0.25, 1].map((at) => colorAt(["#000000", "#ff0040"], at))).toEqual([
    "#000000",
    "#400010",
    "#ff0040",
  ]);
  expect(() => rgb(256, 0, 0)).toThrow("red");
  expect(() => colorAt("constructor" as never, 0)).toThrow("viridis");
});

describe("a figure", () => {
  it("keeps text as text", () => {
    const text = `</text><script a="'">&\u0000\ud800\uffff😀`;
    const figure = new Figure({ title: text, x: { label: text } })
      .text([0, 0], text, { label: text })
      .box({ a: 1, [text]: 2 });
    const svg = toSvg(figure, { title: text });
    expect(new Set(svg.match(/<\/?[^\s>]*/g))).toEqual(
      new Set(["svg", "title", "text"].flatMap((tag) => [`<${tag}`, `</${tag}`]).concat("<path")),
    );
    expect(svg).toContain("&#60;/text&#62;&#60;script a=&#34;&#39;&#34;&#62;&#38;\ufffd\ufffd\ufffd😀");
    for (const color of ['red" onload="x', "url(#a)"])
      expect(() => figure.line([0], [0], { color })).toThrow("a colour");
    expect(() => figure.line([0], [0], { lineWidth: "1" as never })).toThrow("lineWidth");
  });

  it("names what is wrong with its data", () => {
    expect(() => new Figure().points([1, 2], [1])).toThrow("y must be 2 numbers, got 1");
    expect(() => new Figure().points([1, null as never], [1, 2])).toThrow("x[1]");
    expect(() => new Figure({ x: { range: [2, 1] } })).toThrow("x.range");
    expect(() => new Figure().paving(shell(["x"], 1), { variables: ["q"] })).toThrow("q is not one of x");
    expect(() => toSvg([])).toThrow("at least one Figure");
  });

  it("writes only modest numbers, whatever the data", () => {
    const column = fc.array(fc.double(), { minLength: 4, maxLength: 4 });
    fc.assert(
      fc.property(
        column,
        column,
        column,
        fc.constantFrom("equal", "free"),
        fc.boolean(),
        (x, y, z, aspect, isZoomed) => {
          const figure = new Figure({ aspect, ...(isZoomed && UNIT) })
            .points(x, y, { values: z })
            .line(x, y)
            .band(x, y, z)
            .polygon(x, y);
          figure.box({ x: "[-inf, 0]", y: "[-inf, inf]" });
          expect(toSvg(figure).replace(/#\w{6}|>[^<]+</g, "")).not.toMatch(
            /NaN|Infinity|undefined|\de[+-]|\d{5}/,
          );
        },
      ),
    );
  });

  it("puts a box where its coordinates say, by name", () => {
    const [{ frame, marks }] = plots(
      new Figure(UNIT).box({ a: 0, b: 0 }).box({ b: interval(0.5, 1), a: interval(0, 0.25) }),
    );
    expect(edgesOf(marks[2])).toEqual([
      frame.left,
      frame.left + frame.width / 4,
      frame.top,
      frame.top + frame.height / 2,
    ]);
  });

  it("has equal units on request, and lines up its panels", () => {
    const [{ frame }] = plots(
      new Figure({ aspect: "equal" }).paving(Paving.fromBox({ x: "[0, 6]", y: "[0, 3]" })),
    );
    expect(frame.width / frame.height).toBeCloseTo(2, 1);
    const [upper, lower] = plots(
      [new Figure().line([0, 1], [0, 1]), new Figure({ y: { label: "y" } }).line([0, 1], [0, 9e4])],
      { columns: 1 },
    );
    expect([upper.frame.left, upper.frame.width]).toEqual([lower.frame.left, lower.frame.width]);
    expect(lower.frame.top).toBeGreaterThan(upper.frame.top + upper.frame.height);
  });

  it("draws a boundary box of no width in front, a pixel wide", () => {
    const thin = {
      ...Paving.fromBox({ x: "[0, 1]", y: "[0, 1]" }).toJSON(),
      nodes: "sisbi",
      axes: [0, 0],
      cuts: [0.5, 0.5],
    };
    const [left, right] = edgesOf(plots(new Figure().paving(Paving.fromJSON(thin)))[0].marks.at(-2) as Mark);
    expect(right - left).toBe(1);
  });

  it("keeps a spike among a million vertices, and breaks a line at a pole", () => {
    const x = new Float64Array(1e6).map((_, k) => k / 1e6);
    const y = x.map((_, k) => (k === 123_456 ? 1 : k === 700_000 ? Infinity : 0.5));
    const [{ frame, marks }] = plots(new Figure(UNIT).line(x, y));
    const pieces = marks[0].kind === "path" ? marks[0].pieces : [];
    expect(pieces).toHaveLength(2);
    expect(pieces.flat().length).toBeLessThan(12_000);
    expect(Math.min(...pieces[0].filter((_, k) => k % 2))).toBe(frame.top);
  });

  it("stays small with 10⁵ boxes or 10⁶ points", () => {
    const ring = shell(["x", "y"], 1 / 2048);
    expect(ring.counts.inner + ring.counts.boundary + ring.counts.outer).toBeGreaterThan(1e5);
    expect(toSvg(new Figure().paving(ring)).length).toBeLessThan(300_000);
    const x = new Float64Array(1e6).map((_, k) => Math.sin(k * k));
    expect(
      toSvg(
        new Figure().points(
          x,
          x.map((_, k) => Math.cos(k * k * 1.1)),
        ),
      ).length,
    ).toBeLessThan(1_000_000);
  });
});

it("traces exactly the cells that rectangles overlap, each once", () => {
  const side = fc
    .tuple(fc.nat(30), fc.integer({ min: 1, max: 20 }))
    .map(([lo, width]) => [lo / 4, (lo + width) / 4]);
  const over = (edges: number[], x: number, y: number) =>
    edges.filter(
      (left, k) =>
        k % 4 === 0 && left < x + 1 && edges[k + 1] > x && edges[k + 2] < y + 1 && edges[k + 3] > y,
    ).length;
  fc.assert(
    fc.property(fc.array(fc.tuple(side, side)), (rectangles) => {
      const edges = rectangles.flat(2);
      const traced = new Grid({ left: 0, top: 0, width: 8, height: 8 }, 1).cover(edges).trace().get(1) ?? [];
      for (let k = 0; k < 64; k++)
        expect(over(traced, k & 7, k >> 3)).toBe(Math.min(over(edges, k & 7, k >> 3), 1));
    }),
  );
});
