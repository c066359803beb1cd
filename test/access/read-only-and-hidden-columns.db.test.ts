import { expect, test } from 'vitest';
import { ids, range, serve } from '../support/api.js';
import { expand } from '../support/files.js';
import { schemaOf } from '../support/sdl.js';

const seats = (onTeam: string, columns: string, onSeat = '') => `
model Team { id Int @id; ${onTeam}; seats Seat[] }
model User { id Int @id; /// @gql.readOnly; staff Boolean @default(false); seats Seat[] }
${onSeat}
model Seat { teamId Int; userId Int; ${columns}; team Team @relation(fields: [teamId], references: [id]); user User @relation(fields: [userId], references: [id]); @@id([teamId, userId]) }`;
const changing = (models: string, pattern: RegExp) =>
  schemaOf(models)
    .fields('Mutation')
    .filter((name) => pattern.test(name));

test('a read-only collection cannot be changed from its other end, or through its links', () => {
  expect(changing(seats('/// @gql.readOnly', 'role String', '/// @gql.entity'), /To|From|In|Of|Seat/)).toEqual([]);
  expect(schemaOf(seats('/// @gql.readOnly', 'role String')).fields('UserUpdateInput')).toEqual(['id']);
  expect(
    changing(
      'model Doc { id Int @id; /// @gql.readOnly; tags Tag[] }\nmodel Tag { id Int @id; docs Doc[] }',
      /To|From|Of/,
    ),
  ).toEqual([]);
  expect(changing(seats('/// @gql.hidden', 'role String'), /ToUser/)).toEqual(['addTeamToUser']);
});

test('a subset or a type stores no read-only column, unless it stores the default', () => {
  const subsets = ['owners, role: OWNER', 'guests, role: GUEST', 'staffers, staff: true', 'locals, staff: false'];
  const models = seats(
    subsets.map((subset) => `/// @gql.subset(${subset})`).join('; '),
    '/// @gql.readOnly; role String @default("GUEST")',
  );
  expect(changing(models, /Owner|Guest/)).toEqual([
    'removeOwnerFromTeam',
    'addGuestToTeam',
    'removeGuestFromTeam',
    'setGuestsOfTeam',
  ]);
  const creates = (type: string) => schemaOf(models).fields(type).includes('create');
  expect([creates('TeamStaffersInput'), creates('TeamLocalsInput')]).toEqual([false, true]);
  const kinds =
    'enum Kind { PLAIN; ADMIN }\nmodel Login { id Int @id; /// @gql.discriminator @gql.readOnly; kind Kind @default(PLAIN) }';
  expect(changing(kinds, /^create/)).toEqual(['createLogin', 'createPlainLogin', 'createLogins']);
});

const PROTECTED = `note String?; /// @gql.readOnly; admin Boolean @default(false); /// @gql.hidden; approver Int?; /// @gql.hidden; place Int; /// @gql.softDelete; gone DateTime?`;

test.each([
  ['', {}],
  ['; /// @gql.readOnly; code String @default(cuid())', { code: 'old' }],
])('a revived link takes the defaults of the columns that clients cannot write%s', async (more, old) => {
  const api = await serve(expand(seats('/// @gql.orderColumn(place)', PROTECTED + more)));
  await api.prisma.user.create({ data: { id: 1 } });
  const link = { userId: 1, note: 'kept', admin: true, approver: 7, place: 1, gone: new Date(), ...old };
  await api.prisma.team.create({ data: { id: 1, seats: { create: link } } });
  await api.mutate('addUserToTeam(team: {id: 1}, user: {id: 1}) { created }');
  const stored = await api.prisma.seat.findMany();
  expect(stored).toMatchObject([{ note: 'kept', admin: false, approver: null, gone: null }]);
  expect(stored[0].code).not.toBe('old');
});

test('a cursor does not hold a hidden position, and still pages both ways', async () => {
  const api = await serve(expand(seats('/// @gql.orderColumn(place)', PROTECTED)));
  await api.prisma.user.createMany({ data: range(4).map((id) => ({ id })) });
  await api.prisma.team.create({
    data: { id: 1, seats: { create: range(4).map((userId) => ({ userId, place: 7770 - userId })) } },
  });
  const query = (args: string) => `{ team(id: 1) { users(${args}) { nodes { id } pageInfo { endCursor } } } }`;
  const page = async (args: string) => (await api.data(query(args))).team.users;
  const { endCursor } = (await page('first: 2')).pageInfo;
  expect(Buffer.from(endCursor, 'base64url').toString()).not.toContain('776');
  expect([ids((await page(`after: "${endCursor}"`)).nodes), ids((await page(`before: "${endCursor}"`)).nodes)]).toEqual(
    [[2, 1], [4]],
  );
  await api.prisma.seat.deleteMany({ where: { userId: 3 } });
  expect((await api.error(query(`after: "${endCursor}"`))).message).toContain('is gone');
});
