import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import regexp from 'eslint-plugin-regexp';
import tseslint from 'typescript-eslint';
import { noImportCycle } from './scripts/no-import-cycle.mjs';

const BASE = ['text', 'log', 'facts', 'dependencies'];
const READING = [...BASE, 'host', 'linux'];
const MEASURING = [...READING, 'files', 'config', 'metrics'];

/** What each folder of src/ may import. Data flows from host/ to the outputs, and imports point against it. */
const LAYERS = {
  text: [],
  facts: [],
  dependencies: [],
  log: ['text'],
  host: ['text', 'dependencies'],
  files: [...BASE, 'host'],
  linux: READING,
  config: [...BASE, 'host', 'files'],
  metrics: [...BASE, 'host', 'config'],
  collectors: MEASURING,
  attention: [...BASE, 'metrics'],
  prometheus: [...BASE, 'metrics'],
  otlp: [...MEASURING, 'collectors'],
  report: [...MEASURING, 'collectors', 'attention'],
  status: [...MEASURING, 'server', 'otlp', 'attention'],
  probe: [...MEASURING, 'server', 'report', 'ssp'],
  ssp: [...MEASURING, 'report'],
  server: [...BASE, 'host', 'files', 'config', 'metrics', 'prometheus'],
  flags: [...MEASURING, 'collectors', 'otlp', 'report', 'probe', 'server'],
  library: [...MEASURING, 'collectors', 'otlp', 'report', 'flags'],
};

/** Only host/ reads the machine. The operator's files and the OTLP spool are the other users of files. */
const FILE_USERS = ['host', 'files', 'otlp'];

const FOLDERS = readdirSync(`${import.meta.dirname}/src`).filter((name) => !name.includes('.'));

/** cli/ wires all the others up. A new folder may import nothing until it is listed. */
const layerRules = FOLDERS.filter((folder) => folder !== 'cli').map((layer) => {
  const allowed = LAYERS[layer] ?? [];
  const above = FOLDERS.filter((other) => other !== layer && !allowed.includes(other)).join('|');
  const patterns = [
    { regex: `^(\\.\\./)+(${above})/`, message: `${layer}/ may import only: ${allowed.join(', ')}.` },
    { regex: '^(node:)?child_process$', message: 'The agent runs no other program.' },
    { regex: '^(node:)?module$', message: 'Bundlers cannot follow createRequire. Use dependencies/on-demand.cts.' },
  ];
  if (!FILE_USERS.includes(layer)) patterns.push({ regex: '^(node:)?(fs|os)(/|$)', message: 'Read through host/.' });
  // That rule does not see import(). A selector's pattern cannot hold a slash.
  const lazyImports = patterns.map(({ regex, message }) => {
    return { selector: `ImportExpression[source.value=/${regex.replaceAll('/', '\\u002f')}/]`, message };
  });
  return {
    files: [`src/${layer}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns }], 'no-restricted-syntax': ['error', ...lazyImports] },
  };
});

export default defineConfig(
  { ignores: ['dist', 'coverage', 'build', 'release'] },
  js.configs.recommended,
  {
    files: ['**/*.ts', '**/*.cts'],
    ignores: ['test/**', '*.config.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: {
      parserOptions: { project: ['tsconfig.json', 'tsconfig.tools.json'], tsconfigRootDir: import.meta.dirname },
    },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  {
    files: ['src/**'],
    // These split an operator's own pattern into tokens, once, at the start.
    ignores: ['src/config/pattern.ts', 'src/files/glob.ts'],
    plugins: { regexp },
    // A parser's time must grow no faster than its input.
    rules: {
      'regexp/no-super-linear-backtracking': ['error', { report: 'potential' }],
      'regexp/no-super-linear-move': ['error', { report: 'potential' }],
    },
  },
  {
    files: ['src/**'],
    plugins: { local: { rules: { 'no-import-cycle': noImportCycle } } },
    rules: { 'local/no-import-cycle': 'error' },
  },
  { files: ['**/*.cts'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  { files: ['test/**/*.ts', '*.config.ts'], extends: [tseslint.configs.recommended] },
  // The SDK deprecates the classic dashboard model, which is the one that every Grafana release can load.
  { files: ['dashboards/src/board.ts'], rules: { '@typescript-eslint/no-deprecated': 'off' } },
  ...layerRules,
);
