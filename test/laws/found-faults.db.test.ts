import { describe, expect, test } from 'vitest';
import { onPostgres, target } from '../support/databases.js';
import { AS_ROLE, meeting, OPEN, to, underPolicy } from '../support/meetings.js';

// Each test is a place where two features meet, as the laws in `test/laws` found it.

const CRATES = (order: string) => `
model Crate { id Int @id; /// @gql.orphanRemoval @gql.orderColumn(${order}); jars Jar[] }
model Jar { id Int @id; label String; place Int; crateId Int; ${to('crate', 'Crate')}; @@unique([crateId, label]) }`;
const TWO_JARS = [`INSERT INTO "Crate" VALUES (1)`, `INSERT INTO "Jar" VALUES (1, 'fig', 0, 1), (2, 'plum', 1, 1)`];

const CLUBS = `
model Club { id Int @id; passes Pass[] }
model Guest { id Int @id; passes Pass[] }
model Pass { clubId Int; guestId Int; tier String; note String?; /// @gql.softDelete; ended Boolean @default(false); ${to('club', 'Club')}; ${to('guest', 'Guest')}; @@id([clubId, guestId]) }`;
const passOf = (ended: boolean) => [
  'INSERT INTO "Club" VALUES (1)',
  'INSERT INTO "Guest" VALUES (1)',
  `INSERT INTO "Pass" VALUES (1, 1, 'gold', 'kept', ${ended})`,
];
const withPassFields = (fields: object) => ({ access: { Club: OPEN, Guest: OPEN, Pass: { ...OPEN, fields } } });
const ADD_GUEST = 'addGuestToClub(club: {id: 1}, guest: {id: 1})';

const POEMS = `
model Poem { id Int @id; /// @gql.values(text) @gql.orderColumn(place); verses Verse[] }
model Verse { id Int @id @default(autoincrement()); poemId Int; place Int; text String?; /// @gql.version; edits Int @default(0); ${to('poem', 'Poem')} }`;

describe('routes agree', () => {
  test('a foreign key column takes a one-to-one partner as connect does', async () => {
    const api = await meeting(
      `model Desk { id Int @id; lamp Lamp? }\nmodel Lamp { id Int @id; deskId Int? @unique; ${to('desk', 'Desk?')} }`,
      ['INSERT INTO "Desk" VALUES (1)', 'INSERT INTO "Lamp" VALUES (1, 1)'],
    );
    expect(await api.outcome('createLamp(data: {id: 2, deskId: 1})')).toBe('ok');
    expect(await api.stored('Lamp', 'id', 'deskId')).toEqual(['1 ', '2 1']);
  });

  test('a parent that values would overrule is refused, however it is named', async () => {
    const api = await meeting(
      `model Cook { id Int @id; pies Pie[] }\nmodel Pie { id Int @id; cookId Int; ${to('cook', 'Cook')} }`,
      ['INSERT INTO "Cook" VALUES (1), (2)'],
      { values: { Pie: { create: { cookId: () => 1 } } } },
    );
    for (const field of [
      'updateCook(cook: {id: 2}, data: {pies: {create: [{id: 1}]}})',
      'createPie(data: {id: 1, cook: {connect: {id: 2}}})',
      'createPies(data: [{id: 1, cook: {connect: {id: 2}}}, {id: 2}])',
    ]) {
      expect(await api.outcome(field), field).toBe('FORBIDDEN');
    }
    expect(await api.stored('Pie', 'id')).toEqual([]);
  });

  test('a set with orCreate frees the unique value of a child that it drops', async () => {
    const api = await meeting(CRATES('place, from: 0'), TWO_JARS);
    await api.mutate('setJarsOfCrate(crate: {id: 1}, jars: [{jar: {id: 3}, orCreate: {label: "fig"}}]) { added }');
    expect(await api.stored('Jar', 'id', 'label', 'place')).toEqual(['3 fig 0']);
  });

  test('a child that set marks keeps its place before one that orCreate makes', async () => {
    const api = await meeting(
      CRATES('place, from: 0').replace(
        'label String;',
        'label String; /// @gql.softDelete; gone Boolean @default(false);',
      ),
      ['INSERT INTO "Crate" VALUES (1)', `INSERT INTO "Jar" VALUES (2, 'fig', false, 0, 1)`],
    );
    expect(await api.outcome('setJarsOfCrate(crate: {id: 1}, jars: [{jar: {id: 1}, orCreate: {label: "pear"}}])')).toBe(
      'ok',
    );
    expect(await api.stored('Jar', 'id', 'place')).toEqual(['1 1', '2 0']);
  });

  test('a bulk create numbers its rows in order when only some give Json', async () => {
    const api = await meeting('model Tick { id Int @id @default(autoincrement()); word String; more Json? }', []);
    await api.mutate('createTicks(data: [{word: "a"}, {word: "b", more: [1]}, {word: "c"}]) { count }');
    expect(await api.stored('Tick', 'word')).toEqual(['a', 'b', 'c']);
  });

  test('a child that another owner keeps loses its position with its parent', async () => {
    const api = await meeting(
      `model Rack { id Int @id; /// @gql.orphanRemoval @gql.orderColumn(place); hats Hat[] }
      model Head { id Int @id; /// @gql.orphanRemoval; hats Hat[] }
      model Hat { id Int @id; place Int?; /// @gql.softDelete; lost Boolean @default(false); rackId Int?; headId Int?; ${to('rack', 'Rack?')}; ${to('head', 'Head?')} }`,
      [
        'INSERT INTO "Rack" VALUES (1)',
        'INSERT INTO "Head" VALUES (1)',
        'INSERT INTO "Hat" VALUES (1, 5, false, 1, 1)',
      ],
    );
    await api.mutate('removeHatFromRack(rack: {id: 1}, hat: {id: 1}) { __typename }');
    expect(await api.stored('Hat', 'id', 'rackId', 'place')).toEqual(['1  ']);
  });

  test('an orphan that is marked keeps its key for a restore, by every route', async () => {
    const api = await meeting(
      `model Pond { id Int @id; /// @gql.orphanRemoval; fish Fish[] }
      model Fish { id Int @id; /// @gql.softDelete; gone Boolean @default(false); pondId Int?; ${to('pond', 'Pond?')} }`,
      ['INSERT INTO "Pond" VALUES (1)', 'INSERT INTO "Fish" VALUES (1, false, 1), (2, false, 1)'],
    );
    await api.mutate('removeFishFromPond(pond: {id: 1}, fish: {id: 1}) { __typename }');
    await api.mutate('updateFish(fish: {id: 2}, data: {pond: {disconnect: true}}) { __typename }');
    expect(await api.stored('Fish', 'gone', 'pondId')).toEqual(['true 1', 'true 1']);
  });
});

describe('spelling makes no difference', () => {
  test('a revived link keeps a column whose rule allows everything', async () => {
    const api = await meeting(CLUBS, passOf(true), withPassFields({ note: { create: () => ({}) } }));
    await api.mutate(`${ADD_GUEST} { created }`);
    expect(await api.stored('Pass', 'note', 'ended')).toEqual(['kept false']);
  });

  test('set does not count a value as changed because its column has a read rule that passes', async () => {
    const api = await meeting(CLUBS, passOf(false), withPassFields({ tier: { read: () => ({}) } }));
    const field = 'setGuestsOfClub(club: {id: 1}, guests: [{guest: {id: 1}, edge: {tier: "gold"}}]) { updated }';
    expect(await api.mutate(field)).toEqual({ updated: 0 });
  });

  test('hideDenied keeps an add that can create its member', async () => {
    const api = await meeting(CRATES('place'), TWO_JARS, {
      hideDenied: true,
      access: { Crate: OPEN, Jar: { read: true, create: true } },
    });
    expect(await api.outcome('addJarToCrate(crate: {id: 1}, jar: {id: 3}, orCreate: {label: "pear"})')).toBe('ok');
  });

  test('hideDenied keeps an upsert that can only update', async () => {
    const api = await meeting(CRATES('place'), TWO_JARS, {
      hideDenied: true,
      access: { Crate: OPEN, Jar: { read: true, update: true } },
    });
    expect(await api.outcome('upsertJar(jar: {id: 1}, update: {label: "pear"})')).toBe('ok');
    expect(await api.outcome('upsertJar(jar: {id: 3}, update: {label: "plum"})')).not.toBe('ok');
    const labels = await api.stored('Jar', 'label');
    expect([labels.length, labels[0]]).toEqual([2, 'pear']);
  });

  test('hideDenied keeps an add and a set that can only change an edge', async () => {
    const api = await meeting(CLUBS, passOf(false), {
      hideDenied: true,
      access: { Club: OPEN, Guest: OPEN, Pass: { read: true, update: true } },
    });
    expect(await api.outcome('addGuestToClub(club: {id: 1}, guest: {id: 1}, edge: {tier: "tin"})')).toBe('ok');
    expect(await api.stored('Pass', 'tier')).toEqual(['tin']);
    expect(await api.outcome('setGuestsOfClub(club: {id: 1}, guests: [{guest: {id: 1}, edge: {tier: "zinc"}}])')).toBe(
      'ok',
    );
    expect(await api.stored('Pass', 'tier')).toEqual(['zinc']);
  });

  test('hideDenied keeps an add of a link that nobody may read', async () => {
    const api = await meeting(CLUBS, [...passOf(false), 'DELETE FROM "Pass"'], {
      hideDenied: true,
      access: { Club: OPEN, Guest: OPEN, Pass: { create: true } },
    });
    expect(await api.outcome('addGuestToClub(club: {id: 1}, guest: {id: 1}, edge: {tier: "tin"})')).toBe('ok');
    expect(await api.stored('Pass', 'tier')).toEqual(['tin']);
    expect(Object.keys(api.schema.getTypeMap()).filter((name) => /^ClubGuests?(Edge|Connection)$/.test(name))).toEqual(
      [],
    );
  });

  test.runIf(target === 'mysql')('a foreign key is stored as its parent spells it', async () => {
    const api = await meeting(
      `model Shelf { id String @id; cans Can[] }\nmodel Can { id Int @id; shelfId String; ${to('shelf', 'Shelf')} }`,
      [`INSERT INTO "Shelf" VALUES ('top')`],
    );
    expect(await api.outcome('createCan(data: {id: 1, shelfId: "TOP"})')).toBe('ok');
    expect(await api.stored('Can', 'shelfId')).toEqual(['top']);
  });

  test.each([9000, 2147483647])('a link that set puts last comes after a marked one at %i', async (place) => {
    const api = await meeting(
      CLUBS.replace('passes Pass[]', '/// @gql.orderColumn(place); passes Pass[]').replace(
        'tier String;',
        'tier String; place Int;',
      ),
      [
        ...passOf(false).slice(0, 2),
        'INSERT INTO "Guest" VALUES (2)',
        `INSERT INTO "Pass" ("clubId", "guestId", "tier", "place") VALUES (1, 1, 'gold', ${place})`,
      ],
    );
    expect(await api.outcome('setGuestsOfClub(club: {id: 1}, guests: [{guest: {id: 2}, edge: {tier: "tin"}}])')).toBe(
      'ok',
    );
    const [marked, added] = (await api.dump()).Pass;
    expect([marked.ended, added.ended, marked.place < added.place]).toEqual([true, false, true]);
  });

  test('a create rule that new siblings can only help judges them together, however it is written', async () => {
    const hasFirst = { guestId: 1 };
    for (const club of [{ passes: { some: hasFirst } }, { NOT: { passes: { none: hasFirst } } }]) {
      const api = await meeting(CLUBS, ['INSERT INTO "Guest" VALUES (1), (2)'], {
        access: { Club: OPEN, Guest: OPEN, Pass: { ...OPEN, create: () => ({ club }) } },
      });
      const guests = [2, 1].map((id) => `{guest: {id: ${id}}, edge: {tier: "tin"}}`);
      expect(await api.outcome(`createClub(data: {id: 1, guests: {set: [${guests}]}})`)).toBe('ok');
      expect(await api.stored('Pass', 'guestId')).toEqual(['1', '2']);
    }
  });

  test('an embedded discriminator cannot be changed', async () => {
    const api = await meeting(
      `enum Build { FLAT; TOWER }\nmodel Home { id Int @id; /// @gql.discriminator @gql.embedded(plan.build); build Build; /// @gql.embedded(plan.rooms); rooms Int? }`,
      [`INSERT INTO "Home" VALUES (1, 'FLAT', 2)`],
    );
    expect(await api.outcome('updateHome(home: {id: 1}, data: {plan: {build: TOWER}})')).toBe('BAD_USER_INPUT');
    expect(await api.outcome('updateHomes(all: true, data: {plan: {build: TOWER}})')).toBe('BAD_USER_INPUT');
    expect(await api.outcome('updateHome(home: {id: 1}, data: {plan: {build: FLAT}})')).toBe('ok');
    expect(await api.stored('Home', 'build')).toEqual(['FLAT']);
  });
});

describe('what is hidden makes no difference', () => {
  test.runIf(onPostgres)('hooks hear once of a hidden link that two cascades lead to', async () => {
    const heard: unknown[] = [];
    const end = (name: string) =>
      `${name} Twin @relation("${name}", fields: [${name}Id], references: [id], onDelete: Cascade)`;
    const api = await meeting(
      `model Twin { id Int @id; lefts Bond[] @relation("left"); rights Bond[] @relation("right") }
model Bond { leftId Int; rightId Int; org Int; ${end('left')}; ${end('right')}; @@id([leftId, rightId]) }`,
      ['INSERT INTO "Twin" VALUES (1)', 'INSERT INTO "Bond" VALUES (1, 1, 2)', ...underPolicy('Bond')],
      { ...AS_ROLE, hooks: { Bond: { afterCommit: (changes: unknown[]) => void heard.push(...changes) } } },
    );
    expect(await api.outcome('deleteTwin(twin: {id: 1})')).toBe('ok');
    expect([heard.length, await api.stored('Bond', 'org')]).toEqual([1, []]);
  });

  test('an add at a place can be retried by a caller who may not move its link', async () => {
    const api = await meeting(
      `model Rack { id Int @id; /// @gql.orderColumn(place); slots Slot[] }
      model Wine { id Int @id; slots Slot[] }
      model Slot { rackId Int; wineId Int; place Int; ${to('rack', 'Rack')}; ${to('wine', 'Wine')}; @@id([rackId, wineId]) }`,
      ['INSERT INTO "Rack" VALUES (1)', 'INSERT INTO "Wine" VALUES (1), (2)', 'INSERT INTO "Slot" VALUES (1, 1, 0)'],
      { access: { Rack: OPEN, Wine: OPEN, Slot: { ...OPEN, update: () => ({ wineId: 1 }) } } },
    );
    const add = (place: string) => api.outcome(`addWineToRack(rack: {id: 1}, wine: {id: 2}, ${place})`);
    const outcomes = [
      await add('index: 0'),
      await add('index: 0'),
      await add('before: {id: 1}'),
      await add('index: 1'),
    ];
    expect(outcomes).toEqual(['ok', 'ok', 'ok', 'FORBIDDEN']);
    expect(await api.stored('Slot', 'wineId', 'place')).toEqual(['1 0', '2 -1024']);
  });

  test.each(['place', 'place, from: 0'])('a move past hidden members alone changes nothing: %s', async (order) => {
    const api = await meeting(CRATES(order), [...TWO_JARS, `INSERT INTO "Jar" VALUES (3, 'pear', 2, 1)`], {
      access: { Crate: OPEN, Jar: { ...OPEN, read: () => ({ id: { not: 2 } }), fields: { place: { update: false } } } },
    });
    const move = (id: number, place: string) =>
      api.outcome(`moveJarInCrate(crate: {id: 1}, jar: {id: ${id}}, ${place})`);
    const inPlace = [await move(1, 'before: {id: 3}'), await move(3, 'after: {id: 1}'), await move(1, 'index: 0')];
    expect([...inPlace, await move(1, 'index: 1')]).toEqual(['ok', 'ok', 'ok', 'FORBIDDEN']);
    expect(await api.stored('Jar', 'place')).toEqual(['0', '1', '2']);
  });

  test.runIf(onPostgres)('a link whose member a policy hides is left alone by set', async () => {
    const api = await meeting(
      CLUBS.replace('model Guest { id Int @id;', 'model Guest { id Int @id; org Int @default(2);'),
      [...passOf(false), ...underPolicy('Guest')],
      AS_ROLE,
    );
    expect(await api.mutate('setGuestsOfClub(club: {id: 1}, guests: []) { removed }')).toEqual({ removed: 0 });
    expect(await api.stored('Pass', 'ended')).toEqual(['false']);
  });
});

describe('the tables stay sound, and the payload is true', () => {
  test('an increment reaches each row of a repeated pair', async () => {
    const api = await meeting(
      `model Bus { id Int @id; halts Halt[] }\nmodel Town { id Int @id; halts Halt[] }
      /// @gql.join(bus, town)
      model Halt { id Int @id; busId Int; townId Int; riders Int; ${to('bus', 'Bus')}; ${to('town', 'Town')} }`,
      [
        'INSERT INTO "Bus" VALUES (1)',
        'INSERT INTO "Town" VALUES (1)',
        'INSERT INTO "Halt" VALUES (1, 1, 1, 3), (2, 1, 1, 8)',
      ],
    );
    await api.mutate('updateTownInBus(bus: {id: 1}, town: {id: 1}, increment: {riders: 2}) { __typename }');
    expect(await api.stored('Halt', 'riders')).toEqual(['5', '10']);
  });

  test.each(['place', 'place, from: 0'])("a position's rule holds for every reordering of (%s)", async (order) => {
    const api = await meeting(CRATES(order), TWO_JARS, {
      access: { Crate: OPEN, Jar: { ...OPEN, fields: { place: { update: false } } } },
    });
    for (const field of [
      'moveJarInCrate(crate: {id: 1}, jar: {id: 2}, index: 0)',
      'addJarToCrate(crate: {id: 1}, jar: {id: 2}, before: {id: 1})',
      'setJarsOfCrate(crate: {id: 1}, jars: [{jar: {id: 2}}, {jar: {id: 1}}])',
    ]) {
      expect(await api.outcome(field), field).toBe('FORBIDDEN');
    }
    expect(await api.outcome('removeJarFromCrate(crate: {id: 1}, jar: {id: 1})')).toBe('ok');
  });

  test('hooks hear one true step of a row that follows a new key through two relations', async () => {
    const heard: unknown[] = [];
    const api = await meeting(
      `model Port { id Int @id; starts Trip[] @relation("from"); ends Trip[] @relation("to") }
      model Trip { id Int @id; fromId Int; toId Int; from Port @relation("from", fields: [fromId], references: [id]); to Port @relation("to", fields: [toId], references: [id]) }`,
      ['INSERT INTO "Port" VALUES (1)', 'INSERT INTO "Trip" VALUES (1, 1, 1)'],
      { hooks: { Trip: { afterCommit: (changes) => heard.push(...changes) } } },
    );
    await api.mutate('updatePort(port: {id: 1}, data: {id: 2}) { __typename }');
    expect(heard).toEqual([
      { action: 'UPDATE', before: { id: 1, fromId: 1, toId: 1 }, after: { id: 1, fromId: 2, toId: 2 } },
    ]);
  });

  test('a new key that would take a hidden child from its other parent is refused without the child’s values', async () => {
    const parent = (name: string, type: string) =>
      `${name}Id Int; ${name} ${type} @relation(fields: [org, ${name}Id], references: [org, id])`;
    const api = await meeting(
      `model Port { org Int; id Int; trips Trip[]; @@id([org, id]) }
      model Ship { org Int; id Int; trips Trip[]; @@id([org, id]) }
      model Trip { id Int @id; org Int; ${parent('port', 'Port')}; ${parent('ship', 'Ship')} }`,
      [
        'INSERT INTO "Port" VALUES (1, 1)',
        'INSERT INTO "Ship" VALUES (1, 55)',
        'INSERT INTO "Trip" VALUES (1, 1, 1, 55)',
      ],
      { access: { Port: OPEN, Ship: OPEN, Trip: { read: () => ({ org: 2 }) } } },
    );
    const error = await api.error('mutation { updatePort(port: {org: 1, id: 1}, data: {org: 2}) { __typename } }');
    expect(error).toEqual({ code: 'RESTRICTED', message: expect.not.stringContaining('55') });
    expect(await api.stored('Trip', 'org')).toEqual(['1']);
  });

  test('reordering a list of values changes no version', async () => {
    const api = await meeting(POEMS, [
      'INSERT INTO "Poem" VALUES (1)',
      `INSERT INTO "Verse" VALUES (1, 1, 100, 'dawn', 0), (2, 1, 200, 'dusk', 0)`,
    ]);
    const { poem } = await api.mutate('setVersesOfPoem(poem: {id: 1}, verses: ["dusk", "dawn"]) { poem { verses } }');
    expect([poem.verses, await api.stored('Verse', 'edits')]).toEqual([
      ['dusk', 'dawn'],
      ['0', '0'],
    ]);
  });

  test('an index passes over the NULL elements that a read leaves out', async () => {
    const api = await meeting(POEMS, [
      'INSERT INTO "Poem" VALUES (1)',
      `INSERT INTO "Verse" VALUES (1, 1, 100, NULL, 0), (2, 1, 200, 'dawn', 0), (3, 1, 300, 'dusk', 0)`,
    ]);
    expect((await api.data('{ poem(id: 1) { verses } }')).poem.verses).toEqual(['dawn', 'dusk']);
    const { poem } = await api.mutate('removeVerseFromPoem(poem: {id: 1}, index: 1) { poem { verses } }');
    expect(poem.verses).toEqual(['dawn']);
  });

  test.skipIf(target === 'sqlite')('an upsert by a time that its column rounds can be repeated', async () => {
    const api = await meeting('model Slot { at DateTime @id @db.Timestamp(0); hits Int @default(1) }', []);
    const upsert = 'upsertSlot(slot: {at: "2020-01-02T03:04:05.700Z"}, increment: {hits: 1}) { created }';
    expect([await api.mutate(upsert), await api.mutate(upsert)]).toEqual([{ created: true }, { created: false }]);
    expect(await api.stored('Slot', 'hits')).toEqual(['2']);
  });
});

test.each(['place', 'place, from: 0'])(
  'rows that values takes to another list keep their order (%s)',
  async (order) => {
    const api = await meeting(
      CRATES(order),
      [
        `INSERT INTO "Crate" VALUES (1), (2)`,
        `INSERT INTO "Jar" VALUES (1, 'fig', 2, 1), (2, 'plum', 0, 1), (3, 'pear', 1, 1)`,
      ],
      { values: { Jar: { update: { crateId: () => 2 } } } },
    );
    const entries = [1, 2, 3].map(
      (id) => `{jar: {id: ${id}}, create: {label: "x", crateId: 1}, update: {label: "jam ${id}"}}`,
    );
    await api.mutate(`upsertJars(entries: [${entries.join()}]) { updated }`);
    expect(await api.stored('Jar', 'crateId')).toEqual(['2', '2', '2']);
    expect((await api.data('{ crate(id: 2) { jars { nodes { id } } } }')).crate.jars.nodes).toEqual([
      { id: 2 },
      { id: 3 },
      { id: 1 },
    ]);
  },
);
