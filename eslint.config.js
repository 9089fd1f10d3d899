import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import ts from "typescript-eslint";

/** A folder of harness/ imports only from the rows above its own. */
const layers = [
  ["base"],
  ["wire"],
  ["catalogue"],
  ["protocols"],
  ["daily-files", "link"],
  ["rules"],
  ["model"],
  ["simulator"],
  ["sut"],
  ["scenario"],
  ["secrets"],
  ["settings"],
  ["fuzz", "capture", "load"],
  ["report"],
  ["runner", "schema"],
  ["library"],
  ["cli"],
];
const tests = ["**/*.test.ts", "**/*.interop.ts", "**/testing/**"];

/** One statement does one thing. */
const squeezed = [
  {
    selector: ":not(ExpressionStatement, ForStatement) > AssignmentExpression",
    message: "Assign in a statement of its own.",
  },
  {
    selector: "ObjectExpression > SpreadElement > ObjectExpression, ArrayExpression > SpreadElement > ArrayExpression",
    message: "Write the members in place.",
  },
  {
    selector: "UnaryExpression[operator='void'] > :matches(LogicalExpression, ConditionalExpression)",
    message: "Use an if statement.",
  },
];

const layering = layers.flatMap((row, depth) =>
  row.map((folder) => {
    const later = [...layers.slice(depth).flat(), "suites"].filter((other) => other !== folder);
    const patterns = [{ regex: `^(\\.\\./)+(${later.join("|")})/`, message: `${folder}/ comes before that folder.` }];
    return {
      files: [`harness/${folder}/**/*.ts`],
      ignores: tests,
      rules: folder === "cli" ? {} : { "no-restricted-imports": ["error", { patterns }] },
    };
  }),
);

export default defineConfig(
  globalIgnores(["dist", "lib", "reports"]),
  js.configs.recommended,
  ts.configs.recommended,
  { files: ["**/*.{js,mjs}"], languageOptions: { globals: { process: "readonly", Buffer: "readonly" } } },
  {
    files: ["{harness,suites,bench,mutation}/**/*.ts"],
    ignores: tests,
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/dot-notation": "error",
      "no-sequences": ["error", { allowInParentheses: false }],
      "no-restricted-syntax": ["error", ...squeezed],
      "@typescript-eslint/no-floating-promises": ["error", { checkThenables: true }],
    },
  },
  { rules: { "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }] } },
  layering,
);
