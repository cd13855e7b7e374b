// The writer of Wavefront OBJ and MTL. The formats have no quoting: a line break starts a statement, a backslash
// joins lines, a space parts names and # starts a comment. So names keep only letters, digits and `_.+-`.

import { refuse } from "@tightbound/interval/internal";
import { tripleOf } from "./channels.ts";
import { Figure3D, type Solid } from "./figure-3d.ts";

/** Options of `toObj`. */
export interface ObjOptions {
  /** The name under which you save `mtl`, beside the OBJ file. Default: "figure.mtl". */
  readonly materialFile?: string;
}

const UNSAFE = /[^\p{L}\p{N}_.+-]+/gu;
const LONGEST_NAME = 60;

/** The number keeps objects of one label apart. */
function nameOf({ label }: Solid, index: number): string {
  return `${[...label.replace(UNSAFE, "_")].slice(0, LONGEST_NAME).join("")}_${index + 1}`;
}

function writeMaterial(solid: Solid, index: number): string {
  const [color, opacity] = [tripleOf(solid.material), Number(solid.material[3].toFixed(3))];
  return `newmtl ${nameOf(solid, index)}\nKa ${color}\nKd ${color}\nd ${opacity}\nillum 1\n`;
}

/** The two files of a 3D figure: its geometry, with the coordinates as they are, and its materials. */
export function toObj(figure: Figure3D, options: ObjOptions = {}): { obj: string; mtl: string } {
  if (!(figure instanceof Figure3D)) refuse("figure", "a Figure3D", figure);
  const { materialFile = "figure.mtl" } = options;
  if (typeof materialFile !== "string" || materialFile === "" || materialFile.search(UNSAFE) >= 0)
    refuse("materialFile", "a file name of letters, digits and _.+-", materialFile);
  const parts = [`mtllib ${materialFile}\n`];
  let first = 1;
  for (const [index, solid] of figure.solids.entries()) {
    parts.push(`o ${nameOf(solid, index)}\nusemtl ${nameOf(solid, index)}\n`);
    for (const { vertices, faces } of solid.meshes) {
      const points = vertices.map((vertex) => `v ${vertex.join(" ")}\n`);
      const elements = faces.map(
        (face) => `${"plf"[Math.min(face.length, 3) - 1]} ${face.map((k) => first + k).join(" ")}\n`,
      );
      parts.push([...points, ...elements].join(""));
      first += vertices.length;
    }
  }
  return { obj: parts.join(""), mtl: figure.solids.map(writeMaterial).join("\n") };
}
