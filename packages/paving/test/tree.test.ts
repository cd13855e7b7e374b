import fc from "fast-check";
import { expect, it } from "vitest";
import { BoxTree, NO_NODE, ROOT } from "../src/boxes/box-tree.ts";

it("agrees with a map of boxes through any splits and merges", () => {
  const move = fc.record({ pick: fc.nat(), axis: fc.nat(1), merges: fc.nat(5) });
  fc.assert(
    fc.property(fc.array(move, { maxLength: 40, size: "max" }), (moves) => {
      const tree = new BoxTree(Float64Array.of(0, 1, 0, 1), 1);
      const model = new Map([[ROOT, { path: "", box: [0, 1, 0, 1] }]]);
      for (const { pick, axis, merges } of moves) {
        const [node, { path, box }] = [...model][pick % model.size];
        if (merges === 0) {
          tree.merge(node);
          for (const [other, below] of model)
            if (other !== node && below.path.startsWith(path)) model.delete(other);
        } else if (tree.isLeaf(node)) {
          const cut = (box[2 * axis] + box[2 * axis + 1]) / 2;
          const left = tree.split(node, axis, cut);
          expect(model.has(left) || left + 1 >= tree.capacity).toBe(false);
          model.set(left, { path: `${path}L`, box: box.with(2 * axis + 1, cut) });
          model.set(left + 1, { path: `${path}R`, box: box.with(2 * axis, cut) });
        }
      }
      const copy = tree.clone();
      tree.merge(ROOT);
      const paths: string[] = [];
      copy.walk((node, box, depth) => {
        const expected = model.get(node);
        expect([[...box], [...copy.boxOf(node)], depth]).toEqual([
          expected?.box,
          expected?.box,
          expected?.path.length,
        ]);
        if (copy.isLeaf(node)) expect(copy.leafAt([box[0], box[2]])).toBe(node);
        paths.push(expected?.path as string);
      });
      expect(paths).toEqual([...model.values()].map(({ path }) => path).sort());
      expect(2 * copy.leafCount - 1).toBe(model.size);
      expect(copy.parent(ROOT)).toBe(NO_NODE);
    }),
  );
});

it("reuses the nodes that a merge frees", () => {
  const tree = new BoxTree(Float64Array.of(0, 1), 2);
  for (let round = 0; round < 100; round++) {
    tree.split(tree.split(ROOT, 0, 0.5), 0, 0.25);
    tree.merge(ROOT);
  }
  expect(tree.capacity).toBe(5);
});

it("refuses to cut a node twice, or nowhere", () => {
  const tree = new BoxTree(Float64Array.of(0, 1));
  expect(() => tree.split(ROOT, 0, NaN)).toThrow("finite cut");
  tree.split(ROOT, 0, 0.5);
  expect(() => tree.split(ROOT, 0, 0.5)).toThrow("a leaf");
});
