import { buildSchema, getNamedType, type GraphQLObjectType, isSpecifiedScalarType, parse, validate } from 'graphql';
import { describe, expect, test } from 'vitest';
import { DATA_DIR } from '../../src/database/installed-drivers.js';
import { printSchema } from '../../src/index.js';
import { ANNOTATION_NAMES } from '../../src/model/annotations.js';
import { ERROR_CODES } from '../../src/model/errors.js';
import { DEFAULT_LIMITS } from '../../src/model/limits.js';
import { OPTION_NAMES, requireAccess } from '../../src/server/options.js';
import { DEFAULT_SLOW_MS } from '../../src/server/statement-log.js';
import { type Json, serve } from '../support/api.js';
import { run } from '../support/cli.js';
import { schemaFile } from '../support/databases.js';
import { codeIn, quotedIn, read, sectionsOf } from '../support/docs.js';
import { schemaOf } from '../support/sdl.js';

// Each test fails when the source has something that the reference lacks, or the other way round.

const referenceTo = (name: string) => sectionsOf(`docs/reference/${name}.md`);
const rowsIn = (text: string) => text.split('\n').filter((line) => line.startsWith('| `'));

describe('annotations', () => {
  const sections = referenceTo('annotations');

  test('are all listed', () => {
    expect(Object.keys(sections).sort()).toEqual(ANNOTATION_NAMES.map((name) => `@gql.${name}`).sort());
  });

  test.each(Object.keys(sections))('%s has an example that works', (name) => {
    const [models] = codeIn(sections[name], 'prisma');
    expect(models).toMatch(new RegExp(`/// ${name}\\b`));
    expect(schemaOf(models).fields('Query').length).toBeGreaterThan(1);
  });
});

test('each option has its type, its default and an example', () => {
  const sections = referenceTo('options');
  expect(Object.keys(sections).sort()).toEqual([...OPTION_NAMES, 'model'].sort());
  for (const [name, text] of Object.entries(sections)) {
    expect(text).toMatch(/^Type: .+\. Default: .+\.$/m);
    expect(codeIn(text, 'ts')[0]).toMatch(new RegExp(`[{,]\\s+${name}[:, ]`));
  }
});

test('each default that the options give as a value is the real one', async () => {
  const api = await serve('model Note {\n id Int @id\n}', {}, 'sqlite');
  const real: Record<string, unknown> = {
    dataDir: DATA_DIR,
    endpoint: api.yoga.graphqlEndpoint,
    slowStatementMs: DEFAULT_SLOW_MS,
  };
  // Any other is a switch, which changes the example's schema only when it is turned on.
  const sdlWith = (options: object) => printSchema({ schema: 'prisma', access: { Book: { read: true } }, ...options });
  for (const [name, text] of Object.entries(referenceTo('options'))) {
    const shown = /Default: `([^`]+)`\./.exec(text)?.[1];
    if (!shown) continue;
    const value = JSON.parse(shown.replaceAll("'", '"'));
    if (name in real) expect(value, name).toBe(real[name]);
    else if (name === 'openAccess') expect(() => requireAccess({ openAccess: value }, 'here')).toThrow('Refusing');
    else expect(await sdlWith({ [name]: value }), name).toBe(await sdlWith({}));
  }
});

test('each limit has its default', () => {
  const documented = rowsIn(referenceTo('options').limits).flatMap((row) => {
    const [, names, values] = row.split('|');
    const numbers = values.split(', ').map((text) => Number(text.replaceAll(',', '')));
    return quotedIn(names).map((name, i) => [name, numbers[i]]);
  });
  expect(Object.fromEntries(documented)).toEqual(DEFAULT_LIMITS);
});

test('each command has a section, and each flag an example', async () => {
  const { 'The schema and the config': common, ...sections } = referenceTo('cli');
  const help = async (...args: string[]) => (await run([...args, '--help'])).stdout;
  const commands = [...(await help()).matchAll(/^ {2}(\w+) \[options\]/gm)].map(([, name]) => name);
  expect(Object.keys(sections).sort()).toEqual(commands.sort());

  for (const command of commands) {
    const flags = [...(await help(command)).matchAll(/^ {2}(?:-\w, )?(--[\w-]+(?: <\w+>)?)/gm)].map(([, flag]) => flag);
    const rows = rowsIn(common + sections[command]).filter((row) => row.startsWith('| `--'));
    expect(rows.map((row) => quotedIn(row)[0]).sort(), command).toEqual([...flags, '--version'].sort());
    for (const quoted of rows.map(quotedIn)) expect(quoted.at(-1)).toContain(quoted[0].split(' ')[0]);
  }
});

test('each error code has an example', () => {
  const sections = referenceTo('errors');
  const ofGraphql = ['GRAPHQL_PARSE_FAILED', 'GRAPHQL_VALIDATION_FAILED', 'OPERATION_RESOLUTION_FAILURE'];
  const codes = Object.keys(sections).filter((name) => name !== 'Details');
  expect(codes.toSorted()).toEqual([...ERROR_CODES, ...ofGraphql].sort());
  for (const code of codes) expect(JSON.parse(codeIn(sections[code], 'json')[0]).errors[0].extensions.code).toBe(code);
});

describe('generated names', async () => {
  const page = read('docs/reference/generated-names.md');
  const sections = referenceTo('generated-names');
  const sdl = await printSchema({ schema: schemaFile(codeIn(page, 'prisma')[0], 'postgres'), subscriptions: true });
  const schema = buildSchema(sdl);

  /** The page gives each kind of name once, so `BarFoosEntry` stands under `FooBarsEntry`. */
  const kindOf = (name: string) =>
    name.replace(/[Ff]oos|[Bb]ars|[Bb]azs|[Cc]hildren/g, '<many>').replace(/foo|bar|baz|child|history/gi, '<one>');
  const unlisted = (names: string[], listed: string[]) =>
    names.filter((name) => !listed.map(kindOf).includes(kindOf(name)));

  test.each([
    ['Queries', 'query', schema.getQueryType()!],
    ['Mutations', 'mutation', schema.getMutationType()!],
    ['Subscriptions', 'subscription', schema.getSubscriptionType()!],
  ])('%s are all listed, each with an example that is valid', (heading, operation, type) => {
    const examples = rowsIn(sections[heading]).map((row) => quotedIn(row)[0]);
    for (const example of examples) {
      expect(validate(schema, parse(`${operation} { ${example} { __typename } }`))).toEqual([]);
    }
    const listed = examples.map((example) => example.split('(')[0]);
    expect(unlisted(Object.keys(type.getFields()), listed)).toEqual([]);
  });

  test("each mutation's arguments and payload are listed", () => {
    const fields = schema.getMutationType()!.getFields();
    // The page says which models have these two. Its own do not.
    const wordsIn = (cell: string) =>
      (cell.match(/\w+/g) ?? []).filter((word) => !['expectedVersion', 'previousFoo'].includes(word));
    for (const row of rowsIn(sections.Mutations)) {
      const { args, type } = fields[/\w+/.exec(row)![0]];
      const payload = Object.keys((getNamedType(type) as GraphQLObjectType).getFields());
      const [, example, further, shown] = row.split('|');
      const inExample = (parse(`{ ${quotedIn(example)[0]} }`) as Json).definitions[0].selectionSet.selections[0];
      const given = inExample.arguments.map(({ name }: Json) => name.value);
      expect([...given, ...wordsIn(further)].sort(), row).toEqual(args.map(({ name }) => name).sort());
      expect(wordsIn(shown).sort(), row).toEqual(payload.sort());
    }
  });

  test('types are all listed, and those listed exist', () => {
    const listed = quotedIn(sections.Types + sections.Scalars);
    const names = Object.values(schema.getTypeMap())
      .filter((type) => !isSpecifiedScalarType(type))
      .map(({ name }) => name)
      .filter((name) => !/^__|Payload$|^(String|DateTime|Json)Filter$/.test(name));
    expect(unlisted(names, listed)).toEqual([]);
    expect(listed.filter((name) => /^(Foo|Bar|Baz)\w*$/.test(name) && !names.includes(name))).toEqual([]);
  });
});
