import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";
import oneWay from "./lint/one-way.mjs";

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
    plugins: { local: { rules: { "one-way": oneWay } } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-require-imports": "error",
      // Beside `export =`, only a namespace can export types.
      "@typescript-eslint/no-namespace": ["error", { allowDeclarations: true }],
      "local/one-way": "error",
    },
  },
  {
    // The libraries, which are loaded on first use.
    files: ["src/model/libraries.ts"],
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  { files: ["fixtures/{page,site}/**"], languageOptions: { globals: globals.browser } },
);
