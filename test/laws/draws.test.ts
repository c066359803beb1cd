import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ACTIONS, COLUMN_ACTIONS } from '../../src/access/rules.js';
import { ANNOTATION_NAMES } from '../../src/model/annotations.js';
import { OPTION_NAMES } from '../../src/server/options.js';
import { range, serve } from '../support/api.js';
import { optionsOf } from './design/config-text.js';
import { type Design, endsOf, isBag, keysFrom } from './design/design.js';
import { schemaText } from './design/schema-text.js';
import { diceFor } from './dice.js';
import { EXCEPTIONS } from './exceptions.js';
import { designFor } from './explore.js';
import { RequestDrawer } from './requests/draw-request.js';
import { requestText, slotsOf } from './requests/request.js';
import { Served } from './requests/served.js';
import { drawRows } from './rows/draw-rows.js';
import { agreeIn, isMarked } from './rows/related.js';
import { Sight } from './rows/sight.js';

/** These say where the API runs, or which documents reach it. None changes what a request then does. */
const NOT_DRAWN = [
  ...['schema', 'url', 'databaseSchema', 'dataDir', 'seed', 'replicas', 'openAccess'],
  ...[
    'origins',
    'hosts',
    'endpoint',
    'graphiql',
    'persistedOperations',
    'plugins',
    'logger',
    'logSql',
    'slowStatementMs',
  ],
];

const designs = range(300).map((seed) => designFor({ seed, on: 'postgres' }));
const caller = { org: 1, me: 1 };

test('every annotation is drawn', () => {
  const schemas = designs.map((design) => schemaText(design, 'postgresql')).join('\n');
  const drawn = new Set([...schemas.matchAll(/@gql\.(\w+)/g)].map(([, name]) => name));
  expect(ANNOTATION_NAMES.filter((name) => !drawn.has(name))).toEqual([]);
});

test('every option that changes what a request does is drawn', () => {
  const drawn = new Set(
    designs.flatMap((design) => [...Object.keys(optionsOf(design, [])), ...Object.keys(design.config)]),
  );
  expect(OPTION_NAMES.filter((name) => !drawn.has(name)).sort()).toEqual(NOT_DRAWN.toSorted());
  expect(designs.some(({ enforced }) => !enforced)).toBe(true);
});

test('every kind of rule is drawn', () => {
  const rules = designs.flatMap(({ config }) => Object.values(config.access ?? {}));
  const columnRules = rules.flatMap(({ fields = {} }) => Object.values(fields));
  expect(new Set(rules.flatMap(Object.keys))).toEqual(new Set([...ACTIONS, 'fields']));
  expect(new Set(columnRules.flatMap(Object.keys))).toEqual(new Set(COLUMN_ACTIONS));
});

const anyRow = (
  design: Design,
  test: (table: Design['tables'][number], row: Record<string, unknown>, sight: Sight) => unknown,
) => {
  const sight = new Sight(design, drawRows(diceFor(1), design), caller);
  return design.tables.some((table) => sight.rows[table.name].some((row) => test(table, row, sight)));
};

test.each<[string, (design: Design) => boolean]>([
  [
    'keys that share a tenant column',
    (design) =>
      design.tables.some(
        (table) => keysFrom(design, table).filter(({ columns }) => columns.includes('org')).length > 1,
      ),
  ],
  [
    'keys that the column rounds',
    ({ tables }) => tables.some(({ columns: [id] }) => id.native === 'Timestamp(0)' && id.aliases),
  ],
  ['bags', ({ tables }) => tables.some(isBag)],
  ['keys without case', ({ tables }) => tables.some(({ columns: [id] }) => id.caseless && id.aliases)],
  ['soft-deleted links', (design) => anyRow(design, (table, row) => table.role === 'join' && isMarked(table, row))],
  ['NULL elements', (design) => anyRow(design, (table, row) => table.role === 'elements' && row.text === null)],
  [
    'stored values that fail validation',
    (design) => anyRow(design, (table, row) => table.columns.some(({ name, invalid }) => invalid?.includes(row[name]))),
  ],
  [
    'rows that their create rule refuses',
    (design) => anyRow(design, (table, row, sight) => !sight.allows(table, row, 'create')),
  ],
  [
    'repeated pairs',
    (design) =>
      anyRow(design, (table, row, { rows }) => {
        const pair = endsOf(design, table).flatMap(({ columns }) => columns);
        return (
          table.role === 'join' && rows[table.name].some((other) => other !== row && agreeIn(table, pair, row, other))
        );
      }),
  ],
])('%s are in at least one design of twenty', (_, isIn) => {
  expect(designs.filter(isIn).length).toBeGreaterThanOrEqual(designs.length / 20);
});

test('every mutation and argument of a served schema is drawn, also one that the laws have never heard of', async () => {
  const design = { ...designFor({ seed: 3, on: 'sqlite' }), config: {} };
  const api = await serve(
    schemaText(design, 'sqlite'),
    {
      extend: (builder) =>
        builder.mutationField('polish', (t) => t.int({ args: { shine: t.arg.int() }, resolve: () => 1 })),
    },
    'sqlite',
  );
  const served = new Served(design, api.model, api.schema);
  const sight = new Sight(design, drawRows(diceFor(1), design), caller);
  const drawn = new Set<string>();
  for (const seed of range(3000)) {
    const request = new RequestDrawer(diceFor(seed), served, sight).mutation()!;
    expect(requestText(api.schema, request)).toBeDefined();
    for (const { name, args } of request.fields) {
      for (const argument of Object.keys(args!)) drawn.add(`${name} ${argument}`);
    }
  }
  const offered = slotsOf(api.schema.getMutationType()).flatMap(({ name, args }) =>
    args!.map((argument) => `${name} ${argument.name}`),
  );
  expect(offered).toContain('polish shine');
  expect(offered.filter((pair) => !drawn.has(pair))).toEqual([]);
});

test.each(Object.entries(EXCEPTIONS))(
  'the docs allow the exception %s, and a law uses it',
  (name, [page, sentence]) => {
    expect(readFileSync(`docs/${page}.md`, 'utf8')).toContain(sentence);
    const users = readdirSync('test/laws', { recursive: true, encoding: 'utf8' }).filter((file) =>
      /^(checks|design)\/.*\.ts$/.test(file),
    );
    expect(users.map((file) => readFileSync(`test/laws/${file}`, 'utf8')).join('\n')).toMatch(
      new RegExp(`(excused\\(\\s*|agreeOn\\(drawing, )'${name}'`),
    );
  },
);
