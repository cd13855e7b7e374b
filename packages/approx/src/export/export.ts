import { compile, type Formula, toSourceCode } from "@tightbound/expr-compiler";
import { refuse, requireChoice, requireObject } from "@tightbound/interval/internal";
import { BilinearGrid } from "../model/bilinear.ts";
import type { Model } from "../model/model.ts";
import { PiecewisePolynomial } from "../model/piecewise.ts";
import { TrigonometricSeries } from "../model/trigonometric.ts";
import { C, JAVASCRIPT, sourceCode } from "./code.ts";
import { pacevalFormula, requireExportable, treeFormula } from "./formula.ts";

/** The language that `exportModel` writes. */
export type ExportFormat = "formula" | "paceval" | "javascript" | "c";

/** Options of `exportModel`. */
export interface ExportOptions {
  /** Default: "formula", which `compile` takes. */
  readonly format?: ExportFormat;
  /** Lines of any text, put above the model as comments. paceval's form has none. */
  readonly comments?: readonly string[];
}

/** Nothing in it can end a line or reorder it on screen. The backslash and `??/` would join the next line in C. */
function inert(comment: string): string {
  return String(comment)
    .replace(/[\p{C}\p{Zl}\p{Zp}\\]/gu, " ")
    .replace(/\?(?=\?)/g, "? ")
    .replaceAll("</", "< /")
    .trimEnd();
}

function isModel(model: unknown): model is Model {
  return [PiecewisePolynomial, TrigonometricSeries, BilinearGrid].some((type) => model instanceof type);
}

/**
 * A model as text. Each number in it is the shortest decimal that rounds to the model's double.
 * A formula, such as that of `fitModel`, can be written as "javascript" or "c".
 */
export function exportModel(given: Model | Formula | string, options: ExportOptions = {}): string {
  const model = typeof given === "string" ? compile(given) : given;
  if (!isModel(model) && typeof model?.source !== "string")
    refuse("model", "a model, such as `fit(…).model`", model);
  requireObject("options", options);
  const { format = "formula", comments = [] } = options;
  requireChoice("format", format, ["formula", "paceval", "javascript", "c"]);
  if (!Array.isArray(comments)) refuse("comments", "a list of lines", comments);
  const header = comments.map((line) => `${format === "formula" ? "#" : "//"} ${inert(line)}\n`).join("");
  if (!isModel(model)) {
    if (format === "javascript" || format === "c") return header + toSourceCode(model, format);
    return refuse("the format for a formula", '"javascript" or "c"', format);
  }
  requireExportable(model);
  if (format === "paceval") return pacevalFormula(model);
  if (format === "formula") return header + treeFormula(model);
  return header + sourceCode(model, format === "c" ? C : JAVASCRIPT);
}
