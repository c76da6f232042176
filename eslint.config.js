import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";

export default defineConfig([
  globalIgnores([".venv*", "build"]),
  {
    files: ["**/*.js"],
    extends: [js.configs.recommended],
    // Safari 16 is the oldest browser that we serve, so newer syntax is an error.
    languageOptions: { ecmaVersion: 2022, globals: { ...globals.browser, Plotly: "readonly" } },
    // One statement does one thing, and a choice among three cases is written with `if`.
    rules: {
      "no-sequences": ["error", { allowInParentheses: false }],
      "no-nested-ternary": "error",
      "no-unused-expressions": "error",
    },
  },
]);
