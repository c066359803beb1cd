import js from '@eslint/js';
import importSort from 'eslint-plugin-simple-import-sort';
import ts from 'typescript-eslint';

// A folder may import only from the layers below its own.
const SOURCE_LAYERS = [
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
];
const WRITE_LAYERS = ['field.js, operations', 'apply.js', 'concerns, store', 'rows', 'journal'];

/** For each name in some layers: the pattern of the imports that it may not make. */
function bansOf(layers, alsoBanned = []) {
  const message = `Imports run one way: ${layers.join(' > ')}.`;
  const names = layers.map((layer) => layer.split(', '));
  const bans = names.flatMap((layer, depth) =>
    layer.map((name) => {
      const banned = [...names.slice(0, depth + 1).flat(), ...alsoBanned].filter((other) => other !== name);
      const start = name.endsWith('.js') ? '\\./' : '(\\.\\./)+';
      return [name, { regex: `^${start}(${banned.join('|')})(/|$)`, message }];
    }),
  );
  return new Map(bans);
}

const sourceBans = bansOf(SOURCE_LAYERS, ['index.js']);
const writeBans = bansOf(WRITE_LAYERS);
const banning = (files, ...patterns) => ({
  files: [files],
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

const ownConcern = 'A concern imports no other concern. Put what they share in write/rows.';
const onlyTheStore = {
  regex: '/sql/statements/(change|positions).js$',
  importNamePattern: '^(insert|update|updateEach|delete|rank)Statement$',
  message: 'Only write/store changes rows. Give writer.apply a change.',
};
const inWrite = (name) => [sourceBans.get('write'), writeBans.get(name), ...(name === 'store' ? [] : [onlyTheStore])];

// A later entry for a file replaces an earlier one.
const importRules = [
  ...[...sourceBans].map(([folder, ban]) =>
    banning(`src/${folder}/**`, ban, ...(folder === 'sql' ? [] : [onlyTheStore])),
  ),
  ...[...writeBans.keys()].map((name) =>
    banning(`src/write/${name.endsWith('.js') ? name.replace('.js', '.ts') : `${name}/**`}`, ...inWrite(name)),
  ),
  banning('src/write/concerns/*.ts', ...inWrite('concerns'), { regex: '^\\./', message: ownConcern }),
  banning('src/write/concerns/*/*.ts', ...inWrite('concerns'), { regex: '^\\.\\./[^.]', message: ownConcern }),
];

export default ts.config(
  {
    ignores: [
      'dist',
      'coverage',
      '.edgewright',
      '.scratch',
      'bench/.work',
      '**/generated',
      'test/released',
      '**/node_modules',
    ],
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
