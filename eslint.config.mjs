import js from "@eslint/js";
import globals from "globals";

const SHARED = ["el", "count", "dataTable", "directionOf", "exampleCard", "arcsCard"];

export default [
  { ignores: ["**/.*", "out*/"] },
  js.configs.recommended,
  { files: ["enrich/workbench/web/*.js"], languageOptions: { globals: globals.browser } },
  {
    // These are joined into one page, where they share a few functions.
    files: ["reports/pages/web/*.js"],
    languageOptions: { sourceType: "script", globals: { ...globals.browser, ...Object.fromEntries(SHARED.map((name) => [name, "readonly"])) } },
    rules: { "no-redeclare": ["error", { builtinGlobals: false }], "no-unused-vars": ["error", { varsIgnorePattern: `^(${SHARED.join("|")})$` }] },
  },
];
