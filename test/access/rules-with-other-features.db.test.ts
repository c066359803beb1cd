import { describe, expect, test } from 'vitest';
import { start } from '../support/api.js';
import { onPostgres } from '../support/databases.js';
import { AS_ROLE, meeting, OPEN, to, underPolicy } from '../support/meetings.js';

// Where rules, policies and the server's values meet another feature.

const NO_FOREIGN_KEYS = 'relationMode = "prisma"';
const inOrg = (name: string, type: string) =>
  `${name} ${type} @relation(fields: [org, ${name}Id], references: [org, id], onDelete: NoAction, onUpdate: NoAction)`;

describe('a foreign key that shares a tenant column', () => {
  const FARMS = (note = '') => `
model Barn { org Int; id Int; listed Boolean; goats Goat[]; @@id([org, id]) }
model Goat { id Int @id; org Int; barnId Int?; ${note}${inOrg('barn', 'Barn?')} }`;
  const ROWS = [
    'INSERT INTO "Barn" VALUES (1, 7, true), (1, 8, false), (2, 7, true)',
    'INSERT INTO "Goat" VALUES (1, 1, 7)',
  ];

  test("is not vouched for by the server's half", async () => {
    const api = await meeting(FARMS(), ROWS, {
      access: { Barn: { read: () => ({ listed: true }) }, Goat: OPEN },
      values: { Goat: { create: { org: () => 1 }, update: { org: () => 1 } } },
    });
    expect(await api.outcome('createGoat(data: {id: 2, barnId: 8})')).toBe('NOT_FOUND');
    expect(await api.outcome('updateGoat(goat: {id: 1}, data: {barnId: 8})')).toBe('NOT_FOUND');
    expect(await api.outcome('createGoat(data: {id: 2, barnId: 7})')).toBe('ok');
    expect(await api.stored('Goat', 'barnId')).toEqual(['7', '7']);
  });

  test('does not move with that column if it is read-only', async () => {
    const api = await meeting(
      `model Vet { org Int; id Int; goats Goat[]; @@id([org, id]) }${FARMS(`vetId Int?; ${inOrg('vet', 'Vet?')}; /// @gql.readOnly; `)}`,
      [ROWS[0], 'INSERT INTO "Goat" ("id", "org", "barnId") VALUES (1, 1, 7)'],
    );
    expect(await api.outcome('updateGoat(goat: {id: 1}, data: {org: 2})')).toBe('BAD_USER_INPUT');
    expect(await api.stored('Goat', 'org')).toEqual(['1']);
  });

  test('does not show its hidden half in an error', async () => {
    const access = { Barn: OPEN, Goat: { ...OPEN, fields: { barnId: { read: false } } } };
    const api = await meeting(FARMS(), ROWS, { access });
    const { errors } = await api.request('mutation { updateGoat(goat: {id: 1}, data: {org: 3}) { __typename } }');
    expect(errors[0].message).toBe('There is no Barn with org 3 and that id.');
  });
});

describe('a foreign key that a rule hides', () => {
  const GIFTS = `
model Donor { id Int @id; note String?; gifts Gift[] }
model Gift { id Int @id; donorId Int?; ${to('donor', 'Donor?')} }`;
  const ROWS = ['INSERT INTO "Donor" VALUES (4, NULL), (5, NULL)', 'INSERT INTO "Gift" VALUES (1, 5)'];
  const Gift = { ...OPEN, fields: { donorId: { read: false } } };

  test('is not followed by a nested update', async () => {
    const api = await meeting(GIFTS, ROWS, { access: { Donor: OPEN, Gift } });
    expect(await api.outcome('updateGift(gift: {id: 1}, data: {donor: {update: {note: "you"}}})')).toBe('NOT_FOUND');
    expect(await api.stored('Donor', 'note')).toEqual(['', '']);
  });

  test('is written once in a child that orCreate makes', async () => {
    const api = await meeting(GIFTS, ROWS, { access: { Donor: OPEN, Gift: { ...Gift, update: false } } });
    const set = 'setGiftsOfDonor(donor: {id: 4}, gifts: [{gift: {id: 2}, orCreate: {}}]) { added }';
    expect(await api.mutate(set)).toEqual({ added: 1 });
    expect(await api.stored('Gift', 'donorId')).toEqual(['5', '4']);
  });

  test('refuses a right guess as it refuses a wrong one', async () => {
    const api = await meeting(GIFTS, ROWS, { access: { Gift } });
    for (const id of [4, 5]) {
      expect(await api.outcome(`updateGift(gift: {id: 1}, data: {donorId: ${id}})`)).toBe('NOT_FOUND');
    }
  });
});

const BANDS = `
model Band { id Int @id; slots Slot[] }
model Singer { id Int @id; slots Slot[] }
model Slot { bandId Int; singerId Int; part String @default("backing"); /// @gql.softDelete; left Boolean @default(false); ${to('band', 'Band')}; ${to('singer', 'Singer')}; @@id([bandId, singerId]) }`;
const ONE_SINGER = 'INSERT INTO "Singer" VALUES (1)';

test('a revived link loses a value that its caller could not have given', async () => {
  const api = await meeting(
    BANDS,
    ['INSERT INTO "Band" VALUES (1)', ONE_SINGER, `INSERT INTO "Slot" VALUES (1, 1, 'lead', true)`],
    {
      access: { Band: OPEN, Singer: OPEN, Slot: { ...OPEN, fields: { part: { create: () => ({ part: 'choir' }) } } } },
    },
  );
  expect(await api.outcome('addSingerToBand(band: {id: 1}, singer: {id: 1})')).toBe('ok');
  expect(await api.stored('Slot', 'part', 'left')).toEqual(['backing false']);
});

test.each([{ singerId: 1 }, { singer: { id: 1 } }])('a new parent may get its first member under %j', async (me) => {
  const Slot = { read: true, create: () => ({ band: { slots: { some: me } } }) };
  const api = await meeting(BANDS, [ONE_SINGER], { access: { Band: OPEN, Singer: OPEN, Slot } });
  expect(await api.outcome('createBand(data: {id: 1, singers: {add: [{singer: {id: 1}}]}})')).toBe('ok');
  expect(await api.stored('Slot', 'bandId', 'singerId')).toEqual(['1 1']);
});

describe('a dense list with rows out of sight', () => {
  const LANES = `
model Lane { id Int @id; /// @gql.orderColumn(place, from: 0); carts Cart[] }
model Cart { id Int @id; org Int; place Int?; laneId Int?; ${to('lane', 'Lane?')} }`;
  const ROWS = ['INSERT INTO "Lane" VALUES (1)', 'INSERT INTO "Cart" VALUES (1, 1, 0, 1), (2, 1, 1, 1), (3, 2, 2, 1)'];

  test.runIf(onPostgres)('stays dense under a policy', async () => {
    const api = await meeting(LANES, [...ROWS, ...underPolicy('Cart')], AS_ROLE);
    expect(await api.outcome('createCart(data: {id: 4, org: 1, laneId: 1})')).toBe('ok');
    expect(await api.outcome('deleteCart(cart: {id: 1})')).toBe('ok');
    expect(await api.stored('Cart', 'id', 'place')).toEqual(['2 0', '3 1', '4 2']);
  });

  test('does not count a member that set creates at the front as updated', async () => {
    const api = await meeting(LANES, ROWS, { access: { Lane: OPEN, Cart: { ...OPEN, read: () => ({ org: 2 }) } } });
    const carts = '[{cart: {id: 4}, orCreate: {org: 2}}, {cart: {id: 3}}]';
    expect(await api.mutate(`setCartsOfLane(lane: {id: 1}, carts: ${carts}) { added updated }`)).toEqual({
      added: 1,
      updated: 0,
    });
    expect(await api.stored('Cart', 'id', 'place')).toEqual(['1 0', '2 1', '3 3', '4 2']);
  });

  test('keeps their place when set drops one row and appends another', async () => {
    const api = await meeting(LANES, ROWS, { access: { Lane: OPEN, Cart: { ...OPEN, read: () => ({ org: 1 }) } } });
    const carts = '[{cart: {id: 2}}, {cart: {id: 4}, orCreate: {org: 1}}]';
    expect(await api.outcome(`setCartsOfLane(lane: {id: 1}, carts: ${carts})`)).toBe('ok');
    expect(await api.stored('Cart', 'id', 'place')).toEqual(['1 ', '2 0', '3 1', '4 2']);
  });
});

describe('the option values', () => {
  const TILLS = `model Till { id Int @id; slips Slip[] }\nmodel Slip { id Int @id; /// @gql.readOnly; serial Int; tillId Int; ${to('till', 'Till')} }`;

  test('has a say in the key that an upsert looks for', async () => {
    const api = await meeting('model Port { id Int @id @default(autoincrement()); code String @unique }', [], {
      values: { Port: { create: { code: (_, { code }) => `#${code.replace('#', '')}` } } },
    });
    const upsert = () => api.mutate('upsertPort(port: {code: "kiel"}) { created }');
    expect([await upsert(), await upsert()]).toEqual([{ created: true }, { created: false }]);
    expect(await api.stored('Port', 'code')).toEqual(['#kiel']);
  });

  test('has that say beside a parent that is found or created', async () => {
    const api = await meeting(TILLS.replace('/// @gql.readOnly; serial Int', 'serial Int @unique'), [], {
      values: { Slip: { create: { serial: (_, { serial }) => Math.abs(serial) } } },
    });
    const upsert = () =>
      api.mutate('upsertSlip(slip: {serial: -4}, create: {id: 1, till: {connect: {id: 1}, orCreate: {}}}) { created }');
    expect([await upsert(), await upsert()]).toEqual([{ created: true }, { created: false }]);
  });

  test('is not called for a row whose parent is left out or missing', async () => {
    const calls: unknown[] = [];
    const api = await meeting(TILLS, ['INSERT INTO "Till" VALUES (1)'], {
      values: { Slip: { create: { serial: (_, { tillId }) => calls.push(tillId) } } },
    });
    expect(await api.outcome('createSlip(data: {id: 1})')).toBe('BAD_USER_INPUT');
    expect(await api.outcome('createSlip(data: {id: 1, tillId: 9})')).toBe('NOT_FOUND');
    expect(await api.outcome('createSlip(data: {id: 1, tillId: 1})')).toBe('ok');
    expect(calls).toEqual([1]);
  });
});

test('without foreign keys, a new row cannot close a cycle', async () => {
  const api = await meeting(
    `model Twig { id Int @id; stemId Int?; stem Twig? @relation("t", fields: [stemId], references: [id], onDelete: Restrict, onUpdate: Restrict); /// @gql.tree; twigs Twig[] @relation("t") }`,
    ['INSERT INTO "Twig" VALUES (1, 2)'],
    {},
    NO_FOREIGN_KEYS,
  );
  expect(await api.outcome('createTwig(data: {id: 2, stemId: 1})')).toBe('BAD_USER_INPUT');
  expect(await api.stored('Twig', 'id')).toEqual(['1']);
});

test('deleting a marked link for good makes no orphan', async () => {
  const api = await meeting(BANDS.replace('slots Slot[]', '/// @gql.orphanRemoval; slots Slot[]'), [
    'INSERT INTO "Band" VALUES (1)',
    ONE_SINGER,
    `INSERT INTO "Slot" VALUES (1, 1, 'lead', true)`,
  ]);
  expect(await api.mutate('deleteBand(band: {id: 1}) { orphansDeleted }')).toEqual({ orphansDeleted: 0 });
  expect(await api.stored('Singer', 'id')).toEqual(['1']);
});

test("without foreign keys, the user's own client may give a key its present value", async () => {
  const own = await meeting(
    `model Pen { id Int @id; name String?; hens Hen[] }\nmodel Hen { id Int @id; penId Int; ${to('pen', 'Pen', ', onUpdate: Restrict')} }`,
    ['INSERT INTO "Pen" VALUES (1, NULL)', 'INSERT INTO "Hen" VALUES (1, 1)'],
    {},
    NO_FOREIGN_KEYS,
  );
  const api = await start({ schema: own.options.schema, prisma: own.prisma });
  await api.mutate('updatePen(pen: {id: 1}, data: {id: 1, name: "east"}) { __typename }');
  expect(await own.stored('Pen', 'name')).toEqual(['east']);
});

test('an add to a subset names a wrong kind, also when the link exists', async () => {
  const api = await meeting(BANDS.replace('slots Slot[]', '/// @gql.subset(leads, part: "lead"); slots Slot[]'), [
    'INSERT INTO "Band" VALUES (1)',
    ONE_SINGER,
    `INSERT INTO "Slot" VALUES (1, 1, 'lead', false)`,
  ]);
  expect(await api.outcome('addLeadToBand(band: {id: 1}, lead: {id: 1}, edge: {part: "choir"})')).toBe(
    'BAD_USER_INPUT',
  );
});
