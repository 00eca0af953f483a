import { builtinModules } from 'node:module';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const MAY_IMPORT = {
  core: [],
  datasets: ['core'],
  layouts: ['core'],
  notebook: ['core', 'datasets', 'layouts'],
  server: ['core', 'datasets', 'layouts'],
};
const FOLDERS = [...Object.keys(MAY_IMPORT), 'test'];
const NODE_GLOBALS = ['process', 'Buffer', 'require', '__dirname'];
const DOM_GLOBALS = ['window', 'document', 'navigator', 'localStorage', 'indexedDB'];

/** The import rule of docs/architecture.md, for one top-level folder. */
function boundaries([folder, allowed]) {
  const patterns = FOLDERS.filter((other) => other !== folder).map((other) =>
    allowed.includes(other)
      ? { regex: `^(\\.\\./)+${other}/(?!index\\.ts$)`, message: `Import ${other} through its index.ts.` }
      : { regex: `^(\\.\\./)+${other}/`, message: `${folder} may not import ${other}.` },
  );
  if (folder !== 'server') {
    patterns.push({ regex: `^(node:.*|${builtinModules.join('|')})$`, message: `${folder} also runs in a browser.` });
  }
  const banned = [...(folder === 'server' ? [] : NODE_GLOBALS), ...(folder === 'notebook' ? [] : DOM_GLOBALS)];
  return {
    files: [`${folder}/**/*.ts`],
    rules: { 'no-restricted-imports': ['error', { patterns }], 'no-restricted-globals': ['error', ...banned] },
  };
}

export default defineConfig(
  { ignores: ['dist/'] },
  js.configs.recommended,
  { files: ['**/*.js', 'test/**'], languageOptions: { globals: globals.node } },
  { files: ['test/**/*.ts', '*.ts'], extends: [ts.configs.recommended] },
  {
    files: Object.keys(MAY_IMPORT).map((folder) => `${folder}/**/*.ts`),
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
      eqeqeq: 'error',
    },
  },
  Object.entries(MAY_IMPORT).map(boundaries),
);
