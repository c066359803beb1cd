import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Json, range, serve, start, writes } from '../support/api.js';
import { target } from '../support/databases.js';
import { brief, subscribe } from '../support/events.js';
import { expand } from '../support/files.js';

const api = await serve(
  expand(`
model List { id Int @id; /// @gql.orderColumn(idx, from: 0); entries Entry[]; /// @gql.orderColumn(idx, from: 1) @gql.orphanRemoval; steps Step[]; /// @gql.values(text) @gql.orderColumn(idx, from: 0); words Word[] }
model Song { id Int @id; entries Entry[] }
/// @gql.join(list, song)
model Entry { listId Int; songId Int; idx Int; stars Int @default(0); list List @relation(fields: [listId], references: [id]); song Song @relation(fields: [songId], references: [id], onDelete: Cascade); @@id([listId, idx]) }
/// @gql.audited(Log)
model Step { id Int @id; listId Int?; idx Int?; list List? @relation(fields: [listId], references: [id]) }
model Word { listId Int; idx Int; text String; list List @relation(fields: [listId], references: [id]); @@id([listId, idx]) }
model Log { id Int @id @default(autoincrement()); at DateTime; actor String?; action String; model String; key String; before Json?; after Json? }`),
  { subscriptions: true },
);
const { prisma } = api;

type Lists = Record<'songs' | 'steps' | 'words', number[][]>;

async function fill(songs: number[][], count = 6) {
  await api.reset();
  await prisma.list.createMany({ data: [{ id: 0 }, { id: 1 }] });
  await prisma.song.createMany({ data: range(count).map((id) => ({ id })) });
  await prisma.entry.createMany({
    data: songs.flatMap((list, listId) => list.map((songId, idx) => ({ listId, songId, idx }))),
  });
}

/** Each list with its members at their stored positions, so that a gap or a repeat shows. */
async function stored(): Promise<Lists> {
  const lists = (rows: Json[], first: number, member: (row: Json) => number) =>
    [0, 1].map((id) =>
      rows
        .filter(({ listId }) => listId === id)
        .sort((a, b) => a.idx - b.idx)
        .map((row, i) => (row.idx === i + first ? member(row) : NaN)),
    );
  return {
    songs: lists(await prisma.entry.findMany(), 0, (row) => row.songId),
    steps: lists(await prisma.step.findMany(), 1, (row) => row.id),
    words: lists(await prisma.word.findMany(), 0, (row) => Number(row.text)),
  };
}

/** The requests that are valid for these lists, each with what it does to them. */
function stepsFor(
  { songs, steps, words }: Lists,
  l: number,
  id: number,
  n: number,
  some: number[],
): [string, () => unknown][] {
  const list = `list: {id: ${l}}`;
  const drop = (lists: number[][], at = [l]) =>
    at.forEach((i) => (lists[i] = lists[i].filter((other) => other !== id)));
  const moveFirst = (own: number[]) => own.splice(n, 0, ...own.splice(own.indexOf(id), 1));
  const anchor = songs[l][n];
  const repeats = new Set(songs[l]).size < songs[l].length;
  const exists = steps.flat().includes(id);
  const kept = some.filter((other) => steps.flat().includes(other));
  const all: ([string, () => unknown] | false)[] = [
    [
      `addSongToList(${list}, song: {id: ${id}}, edge: {stars: ${n}})`,
      () => songs[l].includes(id) || songs[l].push(id),
    ],
    !!anchor &&
      !songs[l].includes(id) && [
        `addSongToList(${list}, song: {id: ${id}}, after: {id: ${anchor}})`,
        () => songs[l].splice(songs[l].indexOf(anchor) + 1, 0, id),
      ],
    [`removeListFromSong(song: {id: ${id}}, ${list})`, () => drop(songs)],
    songs[l].includes(id) && [`moveSongInList(${list}, song: {id: ${id}}, index: ${n})`, () => moveFirst(songs[l])],
    !repeats && [
      `setSongsOfList(${list}, songs: [${some.map((other) => `{song: {id: ${other}}, edge: {stars: ${n}}}`)}])`,
      () => (songs[l] = [...some]),
    ],
    [`deleteSong(song: {id: ${id}}) { deleted } createSong(data: {id: ${id}})`, () => drop(songs, [0, 1])],
    [
      exists ? `updateStep(step: {id: ${id}}, data: {listId: ${l}})` : `createStep(data: {id: ${id}, listId: ${l}})`,
      () => steps[l].includes(id) || (drop(steps, [0, 1]), steps[l].push(id)),
    ],
    !exists && [
      `updateList(${list}, data: {steps: {removeWhere: {id: {lt: ${n}}}, create: [{id: ${id}}]}})`,
      () => (steps[l] = [...steps[l].filter((other) => other >= n), id]),
    ],
    exists && [
      n % 2 ? `deleteStep(step: {id: ${id}})` : `removeStepFromList(${list}, step: {id: ${id}})`,
      () => drop(steps, n % 2 ? [0, 1] : [l]),
    ],
    steps[l].includes(id) && [`moveStepInList(${list}, step: {id: ${id}}, index: ${n})`, () => moveFirst(steps[l])],
    [
      `setStepsOfList(${list}, steps: [${kept.map((other) => `{step: {id: ${other}}}`)}])`,
      () => ((steps[1 - l] = steps[1 - l].filter((other) => !kept.includes(other))), (steps[l] = kept)),
    ],
    [`addWordToList(${list}, word: "${id}", index: ${n})`, () => words[l].splice(n, 0, id)],
    [`removeWordFromList(${list}, index: ${n})`, () => words[l].splice(n, 1)],
    [`removeWordFromList(${list}, word: "${id}")`, () => drop(words)],
    [`setWordsOfList(${list}, words: ${JSON.stringify([...some, id].map(String))})`, () => (words[l] = [...some, id])],
  ];
  return all.filter((step) => !!step);
}

test('random requests keep dense lists, with repeated pairs, as the in-memory model has them', async () => {
  const id = fc.integer({ min: 1, max: 6 });
  const draws = fc.sample(
    fc.noBias(fc.tuple(fc.nat(1), id, fc.nat(4), fc.uniqueArray(id, { maxLength: 5 }), fc.nat(1000))),
    { seed: 7, numRuns: 300 },
  );
  let lists!: Lists;
  for (const [i, [l, member, n, some, choice]] of draws.entries()) {
    if (i % 75 === 0) {
      await fill(
        (lists = {
          songs: [
            [1, 2, 1, 3, 2],
            [4, 4],
          ],
          steps: [[], []],
          words: [[], []],
        }).songs,
      );
    }
    const steps = stepsFor(lists, l, member, n, some);
    const [request, apply] = steps[choice % steps.length];
    await api.mutate(`${request} { __typename }`);
    apply();
    expect(await stored(), request).toEqual(lists);
  }
});

test('a change sends as many statements to a long list as to a short one, and is one event', async () => {
  const counts = [];
  for (const length of [4, 400]) {
    await fill([range(length)], length);
    const events = await subscribe(api, 'songsOfListChanged(list: {id: 0}) { kind nodeId }');
    const request =
      'moveSongInList(list: {id: 0}, song: {id: 4}, index: 1) { __typename } removeSongFromList(list: {id: 0}, song: {id: 1}) { removed }';
    counts.push(writes(await api.sqlOf(() => api.mutate(request))).length);
    expect(brief(await events.take(2))).toEqual(['MOVED Song 4', 'REMOVED Song 1']);
  }
  expect(counts).toEqual([6, 6]);
});

test('only the rows that shift are touched, and the history has each', async () => {
  await fill([]);
  await prisma.step.createMany({ data: range(6).map((id) => ({ id, listId: 0, idx: id })) });
  await api.mutate(
    'moveStepInList(list: {id: 0}, step: {id: 2}, after: {id: 3}) { __typename } deleteStep(step: {id: 5}) { deleted }',
  );
  const entries = (await prisma.log.findMany()).map(
    ({ before, after }: Json) => `${before.id}: ${before.idx} to ${after?.idx}`,
  );
  expect(entries.sort()).toEqual(['2: 2 to 3', '3: 3 to 2', '5: 5 to undefined', '6: 6 to 5']);
});

test('positions that were left with gaps or nulls are mended by a move', async () => {
  await fill([]);
  await prisma.step.createMany({ data: [-1024, 5, null].map((idx, i) => ({ id: i + 1, listId: 0, idx })) });
  await prisma.entry.createMany({ data: [-1024, 0, 1024].map((idx, i) => ({ listId: 0, songId: i + 1, idx })) });
  await api.mutate(
    'moveStepInList(list: {id: 0}, step: {id: 3}, index: 0) { __typename } moveSongInList(list: {id: 0}, song: {id: 1}, index: 1) { __typename }',
  );
  expect(await stored()).toMatchObject({ steps: [[3, 1, 2], []], songs: [[2, 1, 3], []] });
});

test.skipIf(target === 'pglite' || target === 'sqlite')(
  'racing moves and removals from two servers leave 0 to n-1',
  async () => {
    await fill([range(30), range(30)], 30);
    const servers = [api, await start(api.options)];
    await Promise.all(
      range(30).map((id) => {
        const ends = `list: {id: 0}, song: {id: ${id}}`;
        const request = [
          `moveSongInList(${ends}, index: ${(id * 7) % 20})`,
          `removeSongFromList(${ends})`,
          `deleteSong(song: {id: ${id}})`,
        ][id % 3];
        return servers[id % 2].mutate(`${request} { __typename }`);
      }),
    );
    const { songs } = await stored();
    expect([songs[0].toSorted((a, b) => a - b), songs[1]]).toEqual([
      range(10).map((n) => n * 3),
      range(30).filter((id) => id % 3 !== 2),
    ]);
  },
);

test('long lists stay dense when only the rows near a change are looked at', async () => {
  const list = range(200);
  await fill([list], 200);
  await prisma.step.createMany({ data: list.map((id) => ({ id, listId: 0, idx: id })) });
  const lists = { songs: [...list], steps: [...list] };
  const change = fc.tuple(
    fc.constantFrom('songs', 'steps'),
    fc.constantFrom('move', 'remove', 'both'),
    fc.nat(150),
    fc.nat(150),
  );
  for (const [name, verb, from, to] of fc.sample(fc.noBias(change), { seed: 5, numRuns: 30 })) {
    const [members, type, argument] = name === 'songs' ? [lists.songs, 'Song', 'song'] : [lists.steps, 'Step', 'step'];
    const fields = [];
    if (verb !== 'move') {
      fields.push(`remove${type}FromList(list: {id: 0}, ${argument}: {id: ${members.splice(to + 20, 1)}})`);
    }
    if (verb !== 'remove') {
      fields.push(`move${type}InList(list: {id: 0}, ${argument}: {id: ${members[from]}}, index: ${to})`);
      members.splice(to, 0, ...members.splice(from, 1));
    }
    await api.data(`mutation { ${fields.map((field, i) => `f${i}: ${field} { __typename }`).join(' ')} }`);
    expect(await stored()).toMatchObject({ songs: [lists.songs, []], steps: [lists.steps, []] });
  }
});

test('a gap that another program left near a move is mended', async () => {
  await fill([range(200)], 200);
  await prisma.entry.deleteMany({ where: { songId: 120 } });
  await api.mutate('moveSongInList(list: {id: 0}, song: {id: 150}, after: {id: 151}) { __typename }');
  expect((await stored()).songs[0]).toEqual([...range(119), ...range(29, 121), 151, 150, ...range(49, 152)]);
});

test.each([
  ['counts from 1', (i: number) => i + 1],
  ['is spaced', (i: number) => i * 1024],
])('a long list that %s is made dense by a change near its end', async (_, positionOf) => {
  const songs = range(200);
  for (const field of [
    'removeSongFromList(list: {id: 0}, song: {id: 190})',
    'moveSongInList(list: {id: 0}, song: {id: 190}, index: 190)',
  ]) {
    await fill([], 200);
    await prisma.entry.createMany({ data: songs.map((songId, i) => ({ listId: 0, songId, idx: positionOf(i) })) });
    await api.mutate(`${field} { __typename }`);
    expect((await stored()).songs[0].slice(0, 190)).toEqual([...range(189), 191]);
  }
});
