import { beforeEach, expect, test } from 'vitest';
import { type Json, serve, writes } from '../support/api.js';
import { target } from '../support/databases.js';
import { expand, modelOf } from '../support/files.js';

const MODELS = expand(`
model Van { id Int @id; /// @gql.values(bay, minutes); stops Stop[] @ignore; /// @gql.values(word); words Word[]@ignore }
model Stop { bay Int?; minutes Int?; vanId Int; van Van @relation(fields: [vanId], references: [id]); @@ignore }
model Word { word String; isKept Boolean @default(true); vanId Int; van Van @relation(fields: [vanId], references: [id]); @@ignore }`);

const open = { read: true, create: true, update: true, delete: true };
let heard: string[] = [];
let flags: unknown[] = [];
const api = await serve(MODELS, {
  access: {
    Van: open,
    Stop: open,
    Word: { ...open, create: () => ({ word: { not: 'refused' }, van: { words: { count: { lt: 6 } } } }) },
  },
  hooks: {
    Word: {
      beforeCommit: (changes) => void flags.push(...changes.map((own) => (own.after ?? own.before).isKept)),
      afterCommit: (changes) =>
        void heard.push(...changes.map((own) => `${own.action} ${(own.after ?? own.before).word}`)),
    },
  },
});
const VAN = 'van: {id: 1}';
const rows = (text: string) => api.rows(text).then((all) => all.map((row) => row.join()).sort());
const words = (van = 1) => rows(`SELECT "word" FROM "Word" WHERE "vanId" = ${van}`);
const setWords = (list: string[]) =>
  api.mutate(`setWordsOfVan(${VAN}, words: ${JSON.stringify(list)}) { added removed }`);

beforeEach(async () => {
  await api.reset();
  await api.prisma.van.createMany({ data: [{ id: 1 }, { id: 2 }] });
  await api.raw(`INSERT INTO "Word" ("word", "vanId") VALUES ('art', 1), ('art', 1), ('golf', 1), ('art', 2)`);
  await api.raw(
    'INSERT INTO "Stop" ("bay", "minutes", "vanId") VALUES (1, 10, 1), (NULL, 20, 1), (NULL, 20, 1), (NULL, NULL, 1)',
  );
  [heard, flags] = [[], []];
});

test('a bag is read with its repeats and its nulls', async () => {
  const { vans } = await api.data('{ vans(where: {words: {has: "art"}}) { nodes { words stops { bay minutes } } } }');
  expect(vans.nodes.map((van: Json) => [van.words, van.stops.map((stop: Json) => Object.values(stop).join())])).toEqual(
    [
      [
        ['art', 'art', 'golf'],
        ['1,10', ',20', ',20', ','],
      ],
      [['art'], []],
    ],
  );
});

test.each<[string[], string[]]>([
  [['golf', 'art', 'art'], []],
  [['art', 'golf'], ['DELETE art']],
  [['art', 'art', 'art', 'golf'], ['CREATE art']],
  [
    ['golf', 'golf'],
    ['DELETE art', 'DELETE art', 'CREATE golf'],
  ],
  [
    ['art', 'ART', 'golf'],
    ['DELETE art', 'CREATE ART'],
  ],
  [[], ['DELETE art', 'DELETE art', 'DELETE golf']],
])('setting %j changes only the difference', async (list, changes) => {
  const count = (action: string) => changes.filter((change) => change.startsWith(action)).length;
  const sent = await api.sqlOf(async () =>
    expect(await setWords(list)).toEqual({ added: count('CREATE'), removed: count('DELETE') }),
  );
  expect([await words(), await words(2)]).toEqual([list.toSorted(), ['art']]);
  expect(flags).toEqual(changes.map(() => true));
  expect(heard.toSorted()).toEqual(changes.toSorted());
  expect(writes(sent).length > 0).toBe(changes.length > 0);
});

test('a value that differs from a listed one only in case or accents goes alone', async () => {
  await api.raw(`INSERT INTO "Word" ("word", "vanId") VALUES ('ART', 1), ('ärt', 1)`);
  await setWords(['ART', 'art', 'golf']);
  expect(await words()).toEqual(['ART', 'art', 'golf']);
  await setWords(['ART']);
  expect(await words()).toEqual(['ART']);
});

test('elements with nulls are kept, added and removed by their count', async () => {
  const stops = '[{minutes: 20}, {bay: null, minutes: null}, {bay: 1, minutes: 10}, {bay: 1, minutes: 10}]';
  expect(await api.mutate(`setStopsOfVan(${VAN}, stops: ${stops}) { added removed }`)).toEqual({
    added: 1,
    removed: 1,
  });
  expect(await rows('SELECT "bay", "minutes" FROM "Stop"')).toEqual([',', ',20', '1,10', '1,10']);
});

test('an add always adds, a remove takes every equal element, and the rows go with their owner', async () => {
  expect(await api.mutate(`addWordToVan(${VAN}, word: "golf") { created }`)).toEqual({ created: true });
  await api.mutate(`removeWordFromVan(${VAN}, word: "art") { removed }`);
  expect(await words()).toEqual(['golf', 'golf']);
  await api.mutate('createVan(data: {id: 3, words: ["a", "a"]}) { __typename }');
  await api.mutate(`deleteVan(${VAN}) { deleted }`);
  expect([await rows('SELECT "word", "vanId" FROM "Word"'), await rows('SELECT "bay" FROM "Stop"')]).toEqual([
    ['a,3', 'a,3', 'art,2'],
    [],
  ]);
});

test('the elements follow a new key of their owner', async () => {
  await api.mutate(`updateVan(${VAN}, data: {id: 7}) { __typename }`);
  expect([await words(7), await rows('SELECT "vanId" FROM "Stop"')]).toEqual([
    ['art', 'art', 'golf'],
    ['7', '7', '7', '7'],
  ]);
});

test('a repeat gets past no create rule', async () => {
  for (const list of [['art', 'refused'], Array(7).fill('art')]) {
    expect((await api.refuse(`setWordsOfVan(${VAN}, words: ${JSON.stringify(list)}) { added }`)).code).toBe(
      'FORBIDDEN',
    );
  }
  expect(await words()).toEqual(['art', 'art', 'golf']);
});

test('a create rule that counts a bag counts the older repeats, and not the new one', async () => {
  const add = `addWordToVan(${VAN}, word: "art") { created }`;
  for (let count = 3; count < 6; count++) await api.mutate(add);
  expect((await api.refuse(add)).code).toBe('FORBIDDEN');
  expect(await words()).toEqual([...Array(5).fill('art'), 'golf']);
});

test('a create rule that needs an element finds an older one that the new one repeats', async () => {
  const create = () => ({ van: { words: { some: { word: 'key' } } } });
  const own = await serve(MODELS, { access: { Van: open, Stop: open, Word: { ...open, create } } });
  await own.prisma.van.createMany({ data: [{ id: 1 }, { id: 2 }] });
  await own.raw(`INSERT INTO "Word" ("vanId", "word", "isKept") VALUES (1, 'key', true)`);
  await own.mutate('setWordsOfVan(van: {id: 1}, words: ["key", "key", "more"]) { added }');
  expect((await own.refuse('setWordsOfVan(van: {id: 2}, words: ["key", "key"]) { added }')).code).toBe('FORBIDDEN');
  expect((await own.rows('SELECT "word" FROM "Word"')).flat().sort()).toEqual(['key', 'key', 'more']);
});

test('a listed value is kept where the table lacks the key that its schema declares', async () => {
  const own = await serve(
    expand(`model Cook { id Int @id; /// @gql.values(dish); dishes Dish[] }
model Dish { cookId Int; dish String; cook Cook @relation(fields: [cookId], references: [id]); @@id([cookId, dish]) }`),
    {},
    target,
    '',
    ['DROP TABLE "Dish"', 'CREATE TABLE "Dish" ("cookId" int NOT NULL, "dish" varchar(20) NOT NULL)'],
  );
  await own.prisma.cook.create({ data: { id: 1 } });
  await own.raw(`INSERT INTO "Dish" VALUES (1, 'soup'), (1, 'soup'), (1, 'SOUP'), (1, 'pie')`);
  await own.mutate('setDishesOfCook(cook: {id: 1}, dishes: ["soup", "pie"]) { removed }');
  expect((await own.rows('SELECT "dish" FROM "Dish"')).flat().sort()).toEqual(['pie', 'soup']);
});

test.each([
  ['@gql.orderColumn(place)', 'place Int', /orderColumn does not apply here, because \w+ has no key/],
  ['', 'extra Json', /cannot tell rows apart by extra/],
  ['', '/// @gql.version; version Int', /version does not apply here, because \w+ has no key/],
  ['', 'id Int @id', /has an id. Remove its @@ignore/],
])('a bag with `%s%s` stops the start', (annotation, column, message) => {
  const models = `model Van { id Int @id; /// @gql.values(word) ${annotation}; words Word[] @ignore }
model Word { word String; ${column}; vanId Int; van Van @relation(fields: [vanId], references: [id]); @@ignore }`;
  expect(() => modelOf(models)).toThrow(message);
});
