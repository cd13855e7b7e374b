import { ENTIRE, interval } from "@tightbound/interval";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { channelsOf } from "../../src/figure/channels.ts";
import { Figure, Figure3D, toIpe, toObj, toSvg } from "../../src/figure/index.ts";
import { toLatex } from "../../src/figure/latex.ts";
import { layout } from "../../src/figure/page.ts";
import { ellipsoid, encloseAs, parallelepiped, zonotope } from "../../src/geometry/index.ts";
import { pave } from "../../src/index.ts";

const anyText = fc.oneof(
  fc.string({ unit: "binary" }),
  fc.string({ unit: fc.constantFrom(..."\\{}$%#&^_~<>\"'\n\r aé\u0301\u2028") }),
);

/** The signed area of a figure's first shape. */
function areaOf({ scene }) {
  const { x, y } = scene.shapes[0];
  let [area, start] = [0, 0];
  for (let k = 0; k < x.length; k++) {
    const next = Number.isNaN(x[k + 1]) ? start : k + 1;
    if (Number.isNaN(x[k])) start = k + 1;
    else area += (x[k] * y[next] - x[next] * y[k]) / 2;
  }
  return area;
}

/** The volume that the faces of an OBJ file enclose, which is positive if they face outward. */
function volumeOf(obj) {
  const fields = (key) =>
    obj
      .split("\n")
      .filter((line) => line.startsWith(`${key} `))
      .map((line) => line.split(" ").slice(1).map(Number));
  const points = fields("v");
  let volume = 0;
  for (const face of fields("f")) {
    const [a, ...rest] = face.map((index) => points[index - 1]);
    for (const [k, c] of rest.slice(1).entries())
      for (let i = 0; i < 3; i++)
        volume +=
          (a[i] * (rest[k][(i + 1) % 3] * c[(i + 2) % 3] - rest[k][(i + 2) % 3] * c[(i + 1) % 3])) / 6;
  }
  return volume;
}

describe("plane shapes", () => {
  it.each([
    ["a ring", (f) => f.ring([1, 1], interval(1, 2)), 3 * Math.PI],
    ["a sector", (f) => f.sector([1, 1], [1, 3], [-1, 0.5]), 6],
    ["a sector of more than a turn", (f) => f.sector([0, 0], [0, 1], [0, 1e9]), Math.PI],
    [
      "a mirrored ellipse",
      (f) =>
        f.shape(
          ellipsoid(
            [5, 5],
            [
              [0, 2],
              [1, 1],
            ],
          ),
        ),
      2 * Math.PI,
    ],
    [
      "the shadow of an ellipsoid",
      (f) =>
        f.shape(
          ellipsoid(
            [0, 0, 0],
            [
              [3, 0, 4],
              [9, 9, 9],
              [0, 1, 0],
            ],
          ),
          { axes: [0, 2] },
        ),
      5 * Math.PI,
    ],
    [
      "a zonotope and a clockwise polygon",
      (f) =>
        f.shapes([
          zonotope(
            [0, 0],
            [
              [1, 0, 1],
              [0, 1, 1],
            ],
          ),
          [
            [0, 0],
            [0, 2],
            [1, 0],
          ],
        ]),
      13,
    ],
  ])("%s has its area", (_, draw, area) => expect(areaOf(draw(new Figure()))).toBeCloseTo(area, 2));

  it("show uncertain vertices and the whole plane as boxes", () => {
    const { shapes } = new Figure().shapes([
      [
        [0, 0],
        ["[1, 2]", 3],
      ],
      encloseAs([ENTIRE, 0], "ellipsoid"),
    ]).scene;
    expect([...shapes[1].bounds]).toEqual([1, 2, 3, 3, -Infinity, Infinity, -Infinity, Infinity]);
  });

  it("point a vehicle along its heading, and an arrow at its target whatever the axes", () => {
    const { x, y } = new Figure().vehicle([1, 2, Math.PI / 2], 4).scene.shapes[0];
    expect([x[0], y[0]]).toEqual([expect.closeTo(1), expect.closeTo(4)]);
    const figure = new Figure({ x: { range: [0, 1e6] }, y: { range: [0, 2] } }).arrow([0, 1], [5e5, 1], {
      size: 10,
    });
    const { frame, marks } = layout(figure, {}).marks.find(({ kind }) => kind === "clip");
    const [across, down] = [frame.left + frame.width / 2, frame.top + frame.height / 2];
    expect(marks[1].pieces).toEqual([[across, down, across - 10, down - 4, across - 10, down + 4]]);
    expect(toSvg(new Figure().arrow([1, 1], [1, 1]).ring([0, 0], [0, 0]).shapes([[]]))).not.toMatch(/NaN/);
  });

  it("refuse bad numbers", () => {
    expect(() => new Figure().ring([0, 0], [2, 1])).toThrow(/radii must be given with the lower end first/);
    expect(() => new Figure().sector([0, 0], [-1, 1], [0, 1])).toThrow(/radii/);
    expect(() => new Figure().vehicle([0, 0], 1)).toThrow(/pose/);
  });
});

describe("Ipe", () => {
  it("has y upward, numeric colours, and every opacity in its style sheet", () => {
    const figure = new Figure({ x: { range: [0, 1] }, y: { range: [0, 1] } })
      .line([0.5, 0.5], [0.1, 0.9], { color: "teal", opacity: 0.4, dash: "dashed" })
      .box(["[0, 1]", "[0, 1]"]);
    const ipe = toIpe(figure, { width: 400, height: 300 });
    const [, from, to] = ipe.match(
      /<path stroke="0 0.502 0.502" stroke-opacity="o40".* dash="\[6.4 4.8\] 0">\n\S+ (\S+) m \S+ (\S+) l\n/,
    );
    expect(Number(to) - Number(from)).toBeGreaterThan(150);
    for (const [, name] of ipe.matchAll(/opacity="(\w+)"/g)) expect(ipe).toContain(`<opacity name="${name}"`);
    expect(ipe).toContain('paper="400 300"');
  });

  it("prints LaTeX as text", () => {
    expect(toLatex("\\input{a} 5% ^^5c")).toBe(
      "{\\textbackslash}input{\\textbraceleft}a{\\textbraceright} 5{\\%} {\\textasciicircum}{\\textasciicircum}5c",
    );
    expect(toLatex("−2×10⁻⁹ é ε 中")).toBe("$-$2$\\times$10$^{\\mathsf{-9}}$ \\'{e} $\\varepsilon$ [U+4E2D]");
  });

  it("lets no text add an element, a command, a comment or an open group", () => {
    const tags = (text) => toIpe(new Figure().text([0, 0], `a${text}`)).match(/[<>]|&(?!amp;)/g).length;
    const plain = tags("");
    fc.assert(
      fc.property(anyText, (text) => {
        expect(tags(text)).toBe(plain);
        const rest = toLatex(text).replace(
          /\{\\(text[a-z]+|[#%&]|(ttfamily\\)?char\d+|dots|ss|ae|oe|[ol])\}|\{-\}|\\[`'^~=u."rHvc]\{[a-z]\}|\$(\\[a-z|]+|[-'o]|\^\\circ|[\^_]\{\\mathsf\{[\d+n-]+\}\})\$/gi,
          "",
        );
        expect(rest).toMatch(/^[\w .,:;!?()[\]+=/*@]*$/);
      }),
      { numRuns: 300 },
    );
  });

  it("reads every form of colour", () => {
    for (const color of [
      "RED",
      "#f00",
      "#ff0000ff",
      "rgb(255, 0, 0)",
      "rgb(100% 0% 0%)",
      "hsl(360, 100%, 50%)",
    ])
      expect(channelsOf(color)).toEqual([1, 0, 0, 1]);
    expect([channelsOf("rgba(0, 0, 0, 0.5)")[3], channelsOf("none")]).toEqual([0.5, undefined]);
    expect(() => channelsOf("constructor")).toThrow(/name of a CSS colour/);
  });
});

describe("OBJ", () => {
  it.each([
    ["a box", (f) => f.box(["[1, 2]", "[0, 2]", "[5, 8]"]), 6],
    [
      "a left-handed parallelepiped",
      (f) =>
        f.shape(
          parallelepiped(
            [1, 1, 1],
            [
              [0, 1, 0],
              [2, 1, 0],
              [0, 0, 1],
            ],
          ),
        ),
      16,
    ],
    [
      "a rhombic dodecahedron",
      (f) =>
        f.shape(
          zonotope(
            [1, 0, 0],
            [
              [1, 0, 0, 1],
              [0, 1, 0, 1],
              [0, 0, 1, 1],
            ],
          ),
        ),
      32,
    ],
    [
      "a prism with parallel generators",
      (f) =>
        f.shape(
          zonotope(
            [0, 0, 0],
            [
              [1, 0, 1, 0, 0],
              [0, 1, 1, 0, 0],
              [0, 0, 0, 1, -2],
            ],
          ),
        ),
      72,
    ],
    [
      "an ellipsoid",
      (f) =>
        f.shape(
          ellipsoid(
            [9, 0, 0],
            [
              [0, 1, 0],
              [1, 0, 0],
              [0, 0, 0.1],
            ],
          ),
        ),
      (0.4 * Math.PI) / 3,
    ],
  ])("closes %s with outward faces", (_, draw, volume) =>
    expect(volumeOf(toObj(draw(new Figure3D())).obj)).toBeCloseTo(volume, 2),
  );

  it("gives each kind of a paving's boxes a material", () => {
    const { paving } = pave(
      "x^2 + y^2 + z^2 <= 1",
      { x: "[0, 1]", y: "[0, 1]", z: "[0, 1]" },
      { tolerance: 0.3 },
    );
    const { obj, mtl } = toObj(new Figure3D().paving(paving, { inner: { color: "red" } }), {
      materialFile: "ball.mtl",
    });
    expect(volumeOf(obj)).toBeCloseTo(paving.volume.hi, 9);
    expect(obj.match(/^(mtllib|usemtl) .*/gm)).toEqual([
      "mtllib ball.mtl",
      "usemtl inner_1",
      "usemtl boundary_2",
    ]);
    expect(mtl).toMatch(/^newmtl inner_1\nKa 1 0 0\nKd 1 0 0\nd 1\n.*newmtl boundary_2\n.*d 0.4\n/s);
  });

  it("draws a segment and a point, and refuses what is unbounded", () => {
    const { obj } = toObj(
      new Figure3D().shapes([zonotope([0, 0, 0], [[1], [2], [3]]), zonotope([7, 7, 7], [[0], [0], [0]])]),
    );
    expect(obj).toContain("v 1 2 3\nv -1 -2 -3\nl 1 2\nv 7 7 7\np 3\n");
    expect(() => new Figure3D().box([0, 0, ENTIRE])).toThrow(/finite corners/);
    expect(() => new Figure3D().box([0, 0])).toThrow(/three names/);
    expect(() => toObj(new Figure3D(), { materialFile: "a\ncsh b" })).toThrow(/materialFile/);
  });

  it("keeps a label within its one name", () => {
    fc.assert(
      fc.property(anyText, (label) => {
        const { obj, mtl } = toObj(new Figure3D().box([0, 0, 0], { label }));
        expect([obj, mtl].map((text) => text.trim().split(/[\s\\#]+/).length)).toEqual([
          6 + 8 * 4 + 6 * 5,
          14,
        ]);
      }),
    );
  });
});
