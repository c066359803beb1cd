import fc from 'fast-check';
import { beforeEach, expect, test } from 'vitest';
import { ids, type Json, range, serve, writes } from '../support/api.js';
import { fixture } from '../support/files.js';

const api = await serve(fixture('ordered'));
const { prisma } = api;
const order = async (field: string) =>
  ids((await api.data(`{ playlist(id: 1) { it: ${field}(first: 1000) { nodes { id } } } }`)).playlist.it.nodes);
const positions = async () =>
  Object.fromEntries(
    (await prisma.entry.findMany({ where: { playlistId: 1 } })).map(({ songId, position }: Json) => [songId, position]),
  );
const changed = (before: Json, after: Json) =>
  Object.keys(after)
    .filter((id) => before[id] !== after[id])
    .map(Number);
const song = (id: number) => `playlist: {id: 1}, song: {id: ${id}}`;
const setSongs = (list: number[]) =>
  api.mutate(
    `setSongsOfPlaylist(playlist: {id: 1}, songs: [${list.map((id) => `{song: {id: ${id}}}`)}]) { added updated removed }`,
  );

beforeEach(async () => {
  await api.reset();
  await prisma.playlist.createMany({ data: [{ id: 1 }, { id: 2 }] });
  await prisma.song.createMany({ data: range(40).map((id) => ({ id })) });
});

test('append, insert and move, each writing one row', async () => {
  const steps: [string, number, number[]][] = [
    [`addSongToPlaylist(${song(3)})`, 3, [3]],
    [`addPlaylistToSong(${song(1)})`, 1, [3, 1]],
    [`addSongToPlaylist(${song(2)}, before: {id: 3})`, 2, [2, 3, 1]],
    [`addSongToPlaylist(${song(4)}, after: {id: 3})`, 4, [2, 3, 4, 1]],
    [`moveSongInPlaylist(${song(1)}, index: 0)`, 1, [1, 2, 3, 4]],
    [`moveSongInPlaylist(${song(1)}, index: 2)`, 1, [2, 3, 1, 4]],
    [`moveSongInPlaylist(${song(2)}, after: {id: 4})`, 2, [3, 1, 4, 2]],
    [`moveSongInPlaylist(${song(3)}, index: 99)`, 3, [1, 4, 2, 3]],
    [`addSongToPlaylist(${song(3)}, before: {id: 4})`, 3, [1, 3, 4, 2]],
  ];
  for (const [field, moved, expected] of steps) {
    const before = await positions();
    expect(writes(await api.sqlOf(() => api.mutate(`${field} { edge { cursor } }`))), field).toHaveLength(1);
    expect(changed(before, await positions())).toEqual([moved]);
    expect(await order('songs')).toEqual(expected);
  }
  expect(
    writes(await api.sqlOf(() => api.mutate(`moveSongInPlaylist(${song(3)}, after: {id: 1}) { __typename }`))),
  ).toEqual([]);
});

test('each end of a join keeps its own order', async () => {
  await api.mutate(
    'a: addSongToPlaylist(playlist: {id: 2}, song: {id: 1}) { created } b: addSongToPlaylist(playlist: {id: 1}, song: {id: 1}) { created }',
  );
  const playlists = async () =>
    ids((await api.data('{ song(id: 1) { playlists { nodes { id } } } }')).song.playlists.nodes);
  expect(await playlists()).toEqual([2, 1]);
  await api.mutate(`movePlaylistInSong(${song(1)}, index: 0) { __typename }`);
  expect(await playlists()).toEqual([1, 2]);
});

test('set puts the list in order and moves as few rows as it can', async () => {
  await setSongs([1, 2, 3, 4, 5]);
  const before = await positions();
  expect(await setSongs([5, 1, 2, 6, 4])).toEqual({ added: 1, updated: 1, removed: 1 });
  expect(changed(before, await positions())).toEqual([5, 6]);
  expect(await order('songs')).toEqual([5, 1, 2, 6, 4]);
});

test('filling one gap renumbers rarely, in one statement, under the unique index', async () => {
  await setSongs([1, 2]);
  const updates = [];
  for (const id of range(38, 3)) {
    updates.push(
      writes(await api.sqlOf(() => api.mutate(`addSongToPlaylist(${song(id)}, after: {id: 1}) { created }`))).length -
        1,
    );
  }
  expect(updates.filter(Boolean)).toEqual([1, 1, 1]);
  expect(await order('songs')).toEqual([1, ...range(38, 3).reverse(), 2]);
});

test('a child enters at the end however it comes, and leaves its position behind', async () => {
  await api.mutate(
    'a: createNote(data: {id: 5, playlistId: 1}) { __typename } b: createNote(data: {id: 4, playlistId: 2}) { __typename } c: createNote(data: {id: 3}) { __typename }',
  );
  await api.mutate(
    'a: updatePlaylist(playlist: {id: 1}, data: {notes: {create: [{id: 2}, {id: 1}]}}) { __typename } b: updateNotes(where: {id: {in: [3, 4]}}, data: {playlistId: 1}) { count }',
  );
  expect(await order('notes')).toEqual([5, 2, 1, 3, 4]);
  await api.mutate('removeNoteFromPlaylist(playlist: {id: 1}, note: {id: 5}) { removed }');
  expect(await prisma.note.findUnique({ where: { id: 5 } })).toEqual({
    id: 5,
    weight: null,
    playlistId: null,
  });
});

const EXISTING: [string, 'notes' | 'songs' | 'steps', (number | null)[]][] = [
  ['dense', 'songs', [0, 1, 2, 3, 4]],
  ['gapped and negative', 'songs', [-70, -1, 0, 5, 900]],
  ['at the top of an Int', 'songs', [5, 2147483644, 2147483645, 2147483646, 2147483647]],
  ['at the top of a SmallInt', 'steps', [1, 32764, 32765, 32766, 32767]],
  ['dense, on required children', 'steps', [1, 2, 3, 4, 5]],
  ['duplicated', 'notes', [1, 1, 1, 2, 2]],
  ['partly null', 'notes', [0.5, 0.5, null, null, null]],
  ['all null', 'notes', [null, null, null, null, null]],
  ['adjacent floats', 'notes', [1, 1.0000000000000002, 1.0000000000000004, 1e300, 1e300]],
];

test.each(EXISTING)('positions that are %s take random moves, adds and sets', async (_, field, stored) => {
  const [Type, argument] = { notes: ['Note', 'note'], songs: ['Song', 'song'], steps: ['Step', 'step'] }[field];
  const action = fc.tuple(
    fc.constantFrom('before', 'after', 'index', 'append', 'set'),
    fc.integer({ min: 1, max: 7 }),
    fc.nat(20),
  );
  const property = fc.asyncProperty(fc.array(action, { minLength: 1, maxLength: 4 }), async (actions) => {
    for (const model of ['Entry', 'Note', 'Step']) await api.delegate(model).deleteMany();
    const rows = [...stored, 1, 2].map((at, i) => ({ id: i + 1, playlistId: i < 5 ? 1 : 2, at }));
    if (field === 'songs') {
      await prisma.entry.createMany({
        data: rows.map(({ id, playlistId, at }) => ({ songId: id, playlistId, position: at })),
      });
    } else {
      await api.delegate(Type).createMany({
        data: rows.map(({ at, ...row }) => ({ ...row, [field === 'notes' ? 'weight' : 'slot']: at })),
      });
    }

    let list = range(5);
    for (const [kind, id, n] of actions) {
      const others = list.filter((other) => other !== id);
      const anchor = others[n % others.length];
      const ends = `playlist: {id: 1}, ${argument}: {id: ${id}}`;
      if (kind === 'set') {
        list = [...others.slice(n % 4).reverse(), id, ...others.slice(0, n % 4)];
        await api.mutate(
          `set${Type}sOfPlaylist(playlist: {id: 1}, ${field}: [${list.map((member) => `{${argument}: {id: ${member}}}`)}]) { added }`,
        );
      } else if (kind === 'append' || (kind === 'index' && !list.includes(id))) {
        await api.mutate(`add${Type}ToPlaylist(${ends}) { created }`);
        if (!list.includes(id)) list.push(id);
      } else {
        const verb = list.includes(id) ? `move${Type}In` : `add${Type}To`;
        await api.mutate(
          `${verb}Playlist(${ends}, ${kind}: ${kind === 'index' ? n % 6 : `{id: ${anchor}}`}) { __typename }`,
        );
        list = others.toSpliced(kind === 'index' ? n % 6 : others.indexOf(anchor) + Number(kind === 'after'), 0, id);
      }
      expect(await order(field)).toEqual(list);
    }
  });
  await fc.assert(property, { seed: 31, numRuns: 20 });
});

test.each([
  [`moveSongInPlaylist(${song(1)})`, 'BAD_USER_INPUT'],
  [`moveSongInPlaylist(${song(1)}, before: {id: 1})`, 'BAD_USER_INPUT'],
  [`moveSongInPlaylist(${song(1)}, before: {id: 2}, index: 0)`, 'BAD_USER_INPUT'],
  [`moveSongInPlaylist(${song(1)}, index: -1)`, 'BAD_USER_INPUT'],
  [`moveSongInPlaylist(${song(1)}, after: {id: 9})`, 'NOT_FOUND'],
  [`moveSongInPlaylist(${song(9)}, index: 0)`, 'NOT_FOUND'],
])('%s is %s', async (field, code) => {
  await setSongs([1, 2]);
  expect((await api.refuse(`${field} { __typename }`)).code).toBe(code);
  expect(await order('songs')).toEqual([1, 2]);
});
