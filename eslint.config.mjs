import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/mathjax/"] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      "no-sequences": ["error", { allowInParentheses: false }],
      "one-var": ["error", "never"],
    },
  },
];
