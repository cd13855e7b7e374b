import type { Warning } from "@tightbound/interval";
import { copyNodes } from "../graph/copy.ts";
import { Graph } from "../graph/graph.ts";
import { SourceText } from "../syntax/source-text.ts";
import { writeTape } from "../tape/write.ts";
import type { Program, Shape } from "./program.ts";

/** A new program made of parts of others. Their texts come along, so that every fault keeps its place. */
export class Assembly {
  readonly graph = new Graph();
  private readonly texts: SourceText[] = [];
  private readonly offsets = new Map<readonly SourceText[], number>();
  private readonly constantNames = new Set<string>();
  private readonly warnings: Set<Warning>;
  private length = 0;

  constructor(variables: Iterable<string>, warnings: readonly Warning[] = []) {
    this.warnings = new Set(warnings);
    for (const name of variables) this.graph.addVariable(name);
  }

  /** The node of each of the names, of which those that are used must be variables here. */
  variableNodes(names: readonly string[]): number[] {
    return names.map((name) => this.graph.findVariable(name) as number);
  }

  /** Copies a program's roots, with `inputs` in place of its variables. */
  add(
    program: Program,
    roots = program.roots,
    inputs: readonly number[] = this.variableNodes(program.graph.variables),
  ): number[] {
    const { graph } = program;
    const offset = this.adoptTexts(program.texts);
    for (const name of program.constantNames) {
      if (this.graph.findVariable(name) === undefined) this.constantNames.add(name);
    }
    for (const warning of program.warnings) this.warnings.add(warning);
    return copyNodes(graph, roots, this.graph, inputs, (node) => {
      const [start, end] = graph.span(node);
      this.graph.locate(start + offset, end + offset, graph.role(node));
    });
  }

  /** By default no root is a statement. */
  finish(
    shape: Shape,
    roots: readonly number[],
    statements: readonly boolean[] = roots.map(() => false),
  ): Program {
    const { graph, texts, constantNames } = this;
    return {
      shape,
      texts,
      graph,
      roots,
      tape: writeTape(graph, roots),
      constantNames,
      isWritten: false,
      statements: () => statements,
      warnings: Object.freeze([...this.warnings]),
    };
  }

  private adoptTexts(texts: readonly SourceText[]): number {
    let offset = this.offsets.get(texts);
    if (offset === undefined) {
      offset = this.length;
      this.offsets.set(texts, offset);
      for (const { text, formula } of texts) {
        this.texts.push(new SourceText(text, formula, this.length));
        this.length += text.length;
      }
    }
    return offset;
  }
}
