import { Paving } from "../src/index.ts";
import { PavingBuilder } from "../src/pavings/builder.ts";
import { INNER, OUTER } from "../src/pavings/labelled-tree.ts";

/** The shell 1 ≤ |x|² ≤ 4 within [−4, 4]ⁿ. Cuts are short dyadic numbers, so the arithmetic here is exact. */
export function shell(variables: string[], width: number): Paving {
  const builder = new PavingBuilder(variables, Float64Array.from(variables.flatMap(() => [-4, 4])));
  builder.tree.walk((node, box, depth) => {
    let [least, most] = [0, 0];
    for (let k = 0; k < box.length; k += 2) {
      const [near, far] = [Math.max(box[k], -box[k + 1], 0), Math.max(-box[k], box[k + 1])];
      least += near * near;
      most += far * far;
    }
    const axis = depth % variables.length;
    if (least >= 1 && most <= 4) builder.mark(node, INNER);
    else if (most < 1 || least > 4) builder.mark(node, OUTER);
    else if (box[2 * axis + 1] - box[2 * axis] > width)
      builder.split(node, axis, (box[2 * axis] + box[2 * axis + 1]) / 2);
  });
  return new Paving(builder.snapshot());
}
