/**
 * Most survivors give the very value that the code gives, in most cases, and need not play those. A probe finds that
 * out during the clean run, by working out both values. So only an expression that changes nothing can have one.
 */
import ts from "typescript";

const { SyntaxKind } = ts;

/** The methods that only read, in the peers' code. So do its getters. */
const READERS = ["at", "endsWith", "every", "find", "get", "has", "includes", "some", "test"];

/** The arguments for `isSame`, if the code between `start` and `end` can have a probe. */
export function probeOf(source: ts.SourceFile, start: number, end: number, replacement: string): string | undefined {
  const node = nodeAt(source, start, end);
  if (!node || !ts.isExpression(node) || ts.isArrowFunction(node) || !onlyReads(node)) return undefined;
  const convert = isCondition(node) ? "Boolean" : "";
  return `() => ${convert}(${node.getText()}), () => ${convert}(${replacement})`;
}

function nodeAt(node: ts.Node, start: number, end: number): ts.Node | undefined {
  if (node.getStart() === start && node.end === end) return node;
  return node.forEachChild((child) => (child.pos <= start && end <= child.end ? nodeAt(child, start, end) : undefined));
}

function onlyReads(node: ts.Node): boolean {
  return !mayWrite(node) && !node.forEachChild((child) => !onlyReads(child));
}

function mayWrite(node: ts.Node): boolean {
  if (ts.isCallExpression(node)) {
    return !(ts.isPropertyAccessExpression(node.expression) && READERS.includes(node.expression.name.text));
  }
  if (ts.isBinaryExpression(node)) {
    const { kind } = node.operatorToken;
    return kind >= SyntaxKind.FirstAssignment && kind <= SyntaxKind.LastAssignment;
  }
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) {
    return node.operator === SyntaxKind.PlusPlusToken || node.operator === SyntaxKind.MinusMinusToken;
  }
  const others = [ts.isNewExpression, ts.isDeleteExpression, ts.isAwaitExpression, ts.isYieldExpression];
  return ts.isSpreadElement(node) || others.some((is) => is(node));
}

/** Whether all that counts of its value is that it is truthy or not. */
function isCondition(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isIfStatement(parent) || ts.isWhileStatement(parent)) return parent.expression === node;
  if (ts.isConditionalExpression(parent)) return parent.condition === node;
  if (ts.isPrefixUnaryExpression(parent)) return parent.operator === SyntaxKind.ExclamationToken;
  const operator = ts.isBinaryExpression(parent) ? parent.operatorToken.getText() : "";
  return (ts.isParenthesizedExpression(parent) || operator === "&&" || operator === "||") && isCondition(parent);
}
