import { type Interval, InvalidArgumentError, type Truth } from "@tightbound/interval";
import { printAs } from "@tightbound/interval/internal";
import { axesOf, type Box, type BoxLike, listNames, readBox, toBox } from "../boxes/box.ts";
import { Cursor, ROOT } from "../boxes/box-tree.ts";
import { PavingBuilder } from "./builder.ts";
import { components, type PavingComponent } from "./components.ts";
import { type PavingJSON, readPaving, writePaving } from "./json.ts";
import { BOUNDARY, type BoxKind, INNER, KINDS, type LabelledTree, labelOver } from "./labelled-tree.ts";
import { type BoxCounts, Measure } from "./measure.ts";
import { project } from "./projection.ts";
import { both, combine, complement, either, firstOnly, type Rule } from "./set-operations.ts";

function summarise({ root, volume, counts }: Paving): string {
  const sides = Object.entries(root).map(([name, side]) => `${name} in ${side}`);
  const boxes = `${counts.inner} inner, ${counts.boundary} boundary and ${counts.outer} outer boxes`;
  return `Paving(${listNames(sides)}; volume in ${volume}; ${boxes})`;
}

/**
 * A set within a root box, bracketed by boxes: the inner ones lie in it, the outer ones outside it, and the
 * boundary ones are undecided. On a face that boxes of different kinds share, nothing is claimed. Immutable.
 */
export class Paving {
  /** @internal */
  readonly labelled: LabelledTree;
  #measure: Measure | undefined;

  /** @internal Takes a builder's `snapshot()`. */
  constructor(labelled: LabelledTree) {
    if (labelled?.tree === undefined) {
      throw new InvalidArgumentError("a paving comes from set inversion, Paving.fromBox or Paving.fromJSON");
    }
    this.labelled = labelled;
    printAs(this, summarise);
  }

  /** The set of all the points of a box, once its bounds are rounded outward to doubles. */
  static fromBox(box: BoxLike): Paving {
    const { variables, bounds } = readBox(box);
    const builder = new PavingBuilder(variables, bounds, 1);
    builder.mark(ROOT, INNER);
    return new Paving(builder);
  }

  /**
   * The paving that `toJSON` gave, to the bit.
   *
   * @throws {InvalidArgumentError} naming the first field that is wrong.
   */
  static fromJSON(json: unknown): Paving {
    return new Paving(readPaving(json));
  }

  get variables(): readonly string[] {
    return this.labelled.variables;
  }

  /** The box that is paved. */
  get root(): Box {
    return toBox(this.variables, this.labelled.tree.root);
  }

  get counts(): BoxCounts {
    return { ...this.#measured().counts };
  }

  /** Bounds on the set's volume. A volume known to be infinite is from the largest double to infinity, at best. */
  get volume(): Interval {
    return this.#measured().volume;
  }

  /** The least box around the inner and boundary boxes, or null if the set is proved empty. */
  get hull(): Box | null {
    const { counts, hull } = this.#measured();
    return counts.inner + counts.boundary === 0 ? null : toBox(this.variables, hull);
  }

  /** The boxes of one kind, or of all kinds, one at a time. */
  *boxes(only?: BoxKind): IterableIterator<{ readonly kind: BoxKind; readonly box: Box }> {
    if (only !== undefined && !Object.values(KINDS).includes(only)) {
      throw new InvalidArgumentError(`expected "inner", "boundary" or "outer", got ${String(only)}`);
    }
    const { tree, labels, variables } = this.labelled;
    const cursor = new Cursor(tree);
    do {
      const kind = KINDS[labels[cursor.node]];
      if (tree.isLeaf(cursor.node) && kind === (only ?? kind))
        yield { kind, box: toBox(variables, cursor.box) };
    } while (cursor.advance());
  }

  /** True if a point, or all of a box, is proved to be in the set; false if none of it is; else "unknown". */
  contains(pointOrBox: BoxLike): Truth {
    const possible = labelOver(this.labelled, readBox(pointOrBox, this.variables).bounds);
    return possible === BOUNDARY ? "unknown" : possible === INNER;
  }

  /** The groups of inner and boundary boxes that touch. */
  components(): PavingComponent[] {
    return components(this.labelled);
  }

  /** The points in either set. The variables must be the same, in any order; the root is the hull of both roots. */
  union(other: Paving): Paving {
    return this.#combined(other, either);
  }

  /** The points in both sets. Variables and root are as for `union`. */
  intersection(other: Paving): Paving {
    return this.#combined(other, both);
  }

  /** The points in this set and not in the other. Variables and root are as for `union`. */
  difference(other: Paving): Paving {
    return this.#combined(other, firstOnly);
  }

  /** The points of the root box that are not in the set. */
  complement(): Paving {
    return new Paving(complement(this.labelled));
  }

  /** The values of these variables for which some value of the others gives a point of the set. */
  project(variables: readonly string[]): Paving {
    return new Paving(project(this.labelled, axesOf(this.variables, variables)));
  }

  toJSON(): PavingJSON {
    return writePaving(this.labelled);
  }

  #combined(other: Paving, rule: Rule): Paving {
    if (!(other instanceof Paving)) {
      throw new InvalidArgumentError("expected a Paving; Paving.fromBox makes one of a box");
    }
    return new Paving(combine(this.labelled, other.labelled, rule));
  }

  #measured(): Measure {
    if (this.#measure === undefined) {
      const { tree, labels } = this.labelled;
      const measure = new Measure(tree.dimension);
      tree.walk((node, box) => {
        if (tree.isLeaf(node)) measure.add(labels[node], box);
      });
      this.#measure = measure;
    }
    return this.#measure;
  }
}
