// A bound on rounding errors is derived and tested once, in the interval package. These are the signs of a second one.
import ts from "typescript";
import type { SourceFile } from "./sources.ts";

/** No sum of rounding errors that we bound comes near this relative size, and no model's constant is so near 1. */
const NEAR_ONE = 1e-9;

function constantOf(node: ts.Node): number {
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (ts.isParenthesizedExpression(node)) return constantOf(node.expression);
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken)
    return -constantOf(node.operand);
  if (ts.isCallExpression(node) && node.expression.getText() === "Math.pow" && node.arguments.length === 2)
    return constantOf(node.arguments[0]) ** constantOf(node.arguments[1]);
  if (!ts.isBinaryExpression(node)) return NaN;
  const [left, right] = [constantOf(node.left), constantOf(node.right)];
  const values: Record<string, number> = {
    "+": left + right,
    "-": left - right,
    "/": left / right,
    "**": left ** right,
  };
  return values[node.operatorToken.getText()] ?? NaN;
}

function isRoundingConstant(node: ts.Node): boolean {
  if (ts.isIdentifier(node)) {
    const isOfNumber = /^Number\.|= Number$/.test(
      (ts.isBindingElement(node.parent) ? node.parent.parent.parent : node.parent).getText(),
    );
    return isOfNumber && (node.text === "EPSILON" || node.text === "MIN_VALUE");
  }
  const size = Math.abs(constantOf(node));
  const isUnderflowMargin = size > 0 && size < 1e-250;
  // A power of ten, such as 1e-15, is a tolerance.
  const isRoundoff = size > 1e-17 && size < 1e-14 && !size.toExponential().startsWith("1e");
  const isSafetyFactor = size !== 1 && Math.abs(size - 1) < NEAR_ONE;
  return isUnderflowMargin || isRoundoff || isSafetyFactor;
}

export function roundingConstantFaults({ path, text }: SourceFile): string[] {
  const file = ts.createSourceFile(path, text, ts.ScriptTarget.ES2022, true);
  const faults: string[] = [];
  const visit = (node: ts.Node): void => {
    if (isRoundingConstant(node)) {
      const { line } = file.getLineAndCharacterOfPosition(node.getStart());
      faults.push(
        `${path}:${line + 1} has the rounding constant ${node.getText()}; use one of @tightbound/interval/internal`,
      );
    } else node.forEachChild(visit);
  };
  visit(file);
  return faults;
}
