import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";
import oneWay from "./lint/one-way.mjs";
import shortIt from "./lint/short-it.mjs";

// Each of these hides a second step in a statement.
const SEVERAL_STEPS = [
  { selector: "VariableDeclarator[id.type='ArrayPattern'] > ArrayExpression.init", message: "Declare one at a time." },
  {
    selector: "VariableDeclarator[id.elements.length>1][init.callee.object.type='ArrayExpression']",
    message: "Declare one at a time.",
  },
  { selector: "AssignmentExpression[left.type='ArrayPattern'] > ArrayExpression", message: "Assign one at a time." },
  { selector: "UnaryExpression[operator='void']", message: "Write a block." },
  { selector: "SequenceExpression", message: "Write a statement for each." },
  { selector: ":not(ExpressionStatement, ForStatement) > AssignmentExpression", message: "Assign in a statement." },
];

export default typescript.config(
  { ignores: ["**/dist", "**/glob-imports.d.ts"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  {
    files: ["src/**"],
    plugins: { local: { rules: { "one-way": oneWay, "short-it": shortIt } } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-require-imports": "error",
      // Beside `export =`, only a namespace can export types.
      "@typescript-eslint/no-namespace": ["error", { allowDeclarations: true }],
      "local/one-way": "error",
      "local/short-it": "error",
      "no-nested-ternary": "error",
      "no-restricted-syntax": ["error", ...SEVERAL_STEPS],
    },
  },
  {
    // The libraries, which are loaded on first use.
    files: ["src/model/libraries.ts"],
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  { files: ["fixtures/{page,site}/**"], languageOptions: { globals: globals.browser } },
);
