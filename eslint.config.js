import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist", "target", "tests/results", "public/vendor"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.browser } },
  // Tests run in Node, and pass functions to the page.
  { files: ["tests/**", "*.config.js"], languageOptions: { globals: globals.node } },
];
