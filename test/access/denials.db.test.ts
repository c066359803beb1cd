import { beforeAll, expect, test } from 'vitest';
import { type Json, serve, type TestApi } from '../support/api.js';

let api: TestApi;
beforeAll(async () => {
  api = await serve(
    `model Note {
      id Int @id
      owner Int
      locked Boolean @default(false)
      pin String?
      tags Tag[]
    }
    model Tag {
      id Int @id
      notes Note[]
    }
    model Vault {
      id Int @id
    }`,
    {
      context: ({ request }) => JSON.parse(request.headers.get('caller')!),
      access: {
        Note: {
          read: ({ user }) => ({ OR: [{ owner: user }] }),
          create: ({ user }) => ({ owner: user }),
          update: () => ({ locked: false }),
          delete: ({ isAdmin }) => isAdmin,
          fields: { pin: { read: ({ isAdmin }) => isAdmin === true, update: false, create: () => ({ locked: true }) } },
        },
        Tag: { read: true },
      },
    },
  );
  await api.prisma.note.createMany({
    data: [
      { id: 1, owner: 1 },
      { id: 2, owner: 1, locked: true },
      { id: 3, owner: 2 },
    ],
  });
  await api.prisma.tag.create({ data: { id: 1 } });
});

const one = { user: 1, isAdmin: true };
const mutation = (field: string) => `mutation { ${field} { __typename } }`;

test.each<[string, object, object, string]>([
  [
    '{ vaults { totalCount } }',
    one,
    { model: 'Vault', action: 'read', reason: 'noRule' },
    'there is no rule access.Vault.read',
  ],
  [
    '{ notes { nodes { id } } }',
    {},
    { model: 'Note', action: 'read', reason: 'undefined', path: 'access.Note.read.OR.0.owner' },
    'access.Note.read gave undefined at access.Note.read.OR.0.owner',
  ],
  [
    '{ note(id: 3) { id } }',
    one,
    { model: 'Note', action: 'read', reason: 'noMatch' },
    'the row does not match access.Note.read, or does not exist',
  ],
  [
    '{ notes { nodes { pin } } }',
    { user: 1 },
    { model: 'Note', action: 'read', column: 'pin', reason: 'false' },
    'access.Note.fields.pin.read gave false',
  ],
  [
    mutation('updateNote(note: {id: 3}, data: {owner: 1})'),
    one,
    { model: 'Note', action: 'read', reason: 'noMatch' },
    'the row does not match access.Note.read, or does not exist',
  ],
  [
    mutation('updateNote(note: {id: 2}, data: {owner: 1})'),
    one,
    { model: 'Note', action: 'update', reason: 'noMatch' },
    'the row does not match access.Note.update',
  ],
  [
    mutation('updateNote(note: {id: 1}, data: {pin: "1234"})'),
    one,
    { model: 'Note', action: 'update', column: 'pin', reason: 'false' },
    'access.Note.fields.pin.update gave false',
  ],
  [
    mutation('createNote(data: {id: 4, owner: 1, pin: "1234"})'),
    one,
    { model: 'Note', action: 'create', column: 'pin', reason: 'noMatch' },
    'the row does not match access.Note.fields.pin.create',
  ],
  [
    mutation('deleteNote(note: {id: 1})'),
    { user: 1 },
    { model: 'Note', action: 'delete', reason: 'undefined', path: 'access.Note.delete' },
    'access.Note.delete gave undefined',
  ],
  [
    mutation('deleteNotes(where: {id: {equals: 1}})'),
    { user: 1, isAdmin: false },
    { model: 'Note', action: 'delete', reason: 'false' },
    'access.Note.delete gave false',
  ],
  [
    mutation('addTagToNote(note: {id: 1}, tag: {id: 1})'),
    one,
    { model: 'Tag', action: 'link', reason: 'noRule' },
    'there is no rule access.Tag.link',
  ],
])('the debug log says why %s was denied to %o, and the client is not told', async (text, caller, facts, words) => {
  api.logs.length = 0;
  const response = await api.with({ caller: JSON.stringify(caller) }).request(text);
  expect(api.logs.filter(([entry]: Json) => entry.reason)).toEqual([[facts, `Denied: ${words}.`]]);
  expect(JSON.stringify(response)).not.toMatch(/access\.|reason|Denied/);
  expect(JSON.stringify(api.logs)).not.toContain('1234');
});

test('an allowed request logs no denial, though some rule is false for its caller', async () => {
  api.logs.length = 0;
  await api.with({ caller: '{"user": 1}' }).mutate('updateNote(note: {id: 1}, data: {owner: 1}) { note { id } }');
  expect(api.logs.filter(([entry]: Json) => entry.reason)).toEqual([]);
});
