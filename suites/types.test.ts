import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";

test("each planted mistake is a compile error, and the right spelling is none", () => {
  const root = join(import.meta.dirname, "..");
  const file = join(root, "suites/testing/mistakes.ts");
  const { config } = ts.readConfigFile(join(root, "tsconfig.json"), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const program = ts.createProgram([file], options);
  const source = program.getSourceFile(file);
  // A mark above a line that compiles is itself an error.
  const errors = program.getSemanticDiagnostics(source).map(({ start, messageText }) => {
    return `line ${source.getLineAndCharacterOfPosition(start).line + 1}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`;
  });
  expect(errors).toEqual([]);
});
