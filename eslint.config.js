import js from '@eslint/js';
import importSort from 'eslint-plugin-simple-import-sort';
import ts from 'typescript-eslint';

// A folder of src/ may import only from the layers below its own.
const layers = [
  'cli',
  'server',
  'tools',
  'execution',
  'schema',
  'request',
  'live',
  'arguments',
  'write',
  'read',
  'access, sql, database',
  'filter',
  'model',
].map((layer) => layer.split(', '));

const importRules = layers.flatMap((layer, depth) =>
  layer.map((folder) => {
    const banned = layers
      .slice(0, depth + 1)
      .flat()
      .filter((other) => other !== folder);
    const regex = `^(\\.\\./)+(${[...banned, 'index\\.js'].join('|')})(/|$)`;
    const message = `Imports run one way: ${layers.map((names) => names.join(', ')).join(' > ')}.`;
    return {
      files: [`src/${folder}/**`],
      rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
    };
  }),
);

export default ts.config(
  {
    ignores: ['dist', 'coverage', '.edgewright', '.scratch', 'bench/.work', '**/generated', '**/node_modules'],
  },
  js.configs.recommended,
  ts.configs.recommended,
  {
    plugins: { sort: importSort },
    rules: {
      curly: ['error', 'multi-line'],
      'sort/imports': ['error', { groups: [['^node:', '^@?\\w', '^\\.\\./', '^\\./']] }],
    },
  },
  {
    files: ['src/**'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-unsafe-assignment': 'error',
      '@typescript-eslint/no-unsafe-return': 'error',
    },
  },
  ...importRules,
  {
    files: ['{bench,test}/**/*.js'],
    languageOptions: {
      globals: Object.fromEntries(
        ['Buffer', 'URL', 'console', 'fetch', 'performance', 'process'].map((name) => [name, 'readonly']),
      ),
    },
  },
);
