import { describe, expect, test } from 'vitest';
import type { ApiOptions } from '../../src/index.js';
import { runSql, target } from '../support/databases.js';
import { meeting, OPEN, to } from '../support/meetings.js';

// MySQL lets no trigger change a table that the triggering statement reads.

const MODELS = `model Club { id Int @id; org Int; size Int @default(0); touched Int @default(0); /// @gql.orderColumn(place); seats Seat[] }
model Person { id Int @id; seats Seat[] }
/// @gql.entity
model Seat { clubId Int; personId Int; place Int; note String?; ${to('club', 'Club', ', onDelete: Cascade')}; ${to('person', 'Person', ', onDelete: Cascade')}; @@id([clubId, personId]) }`;
const ROWS = [
  'INSERT INTO "Club" ("id", "org") VALUES (1, 1), (2, 2)',
  'INSERT INTO "Person" VALUES (1), (2), (3), (4)',
];
const TRIGGERS = [
  'CREATE TRIGGER joined AFTER INSERT ON Seat FOR EACH ROW UPDATE Club SET size = size + 1 WHERE id = NEW.clubId',
  'CREATE TRIGGER gone AFTER DELETE ON Seat FOR EACH ROW UPDATE Club SET size = size - 1 WHERE id = OLD.clubId',
  'CREATE TRIGGER edited AFTER UPDATE ON Seat FOR EACH ROW UPDATE Club SET touched = touched + 1 WHERE id = NEW.clubId',
];
const OTHERS_SEAT = 'INSERT INTO Seat VALUES (2, 4, 1, NULL)';
const mine = () => ({ club: { org: 1 } });
const RULES = { Club: OPEN, Person: OPEN, Seat: { read: mine, create: mine, update: mine, delete: mine } };
const IN_ORG = 'where: {club: {org: {equals: 1}}}';

/** Each with the members of the first club after it. */
const STEPS: [string, number[]][] = [
  ['addPersonToClub(club: {id: 1}, person: {id: 1})', [1]],
  ['setPeopleOfClub(club: {id: 1}, people: [{person: {id: 3}}, {person: {id: 2}}, {person: {id: 1}}])', [1, 2, 3]],
  ['addPersonToClub(club: {id: 1}, person: {id: 1}, edge: {note: "a"})', [1, 2, 3]],
  ['movePersonInClub(club: {id: 1}, person: {id: 1}, index: 0)', [1, 2, 3]],
  ['updateSeat(seat: {clubId: 1, personId: 2}, data: {note: "b"})', [1, 2, 3]],
  [`updateSeats(${IN_ORG}, data: {note: "c"})`, [1, 2, 3]],
  ['removePersonFromClub(club: {id: 1}, person: {id: 1})', [2, 3]],
  ['deleteSeat(seat: {clubId: 1, personId: 2})', [3]],
  ['deletePeople(where: {clubs: {some: {node: {org: {equals: 1}}}}})', []],
  ['updateClub(club: {id: 1}, data: {people: {add: [{person: {id: 1}}, {person: {id: 2}}]}})', [1, 2]],
  [`deleteSeats(${IN_ORG})`, []],
  ['addPersonToClub(club: {id: 1}, person: {id: 1})', [1]],
];

describe.runIf(target === 'mysql').each<[string, ApiOptions]>([
  ['without rules', {}],
  ['under a rule that reads the parent', { access: RULES }],
])('a trigger that keeps a count on the parent, %s', (_, options) => {
  test.each(['before', 'after'])('breaks no write when it is made %s the start', async (moment) => {
    const api = await meeting(MODELS, moment === 'before' ? [...ROWS, ...TRIGGERS, OTHERS_SEAT] : ROWS, options);
    if (moment === 'after') await runSql(api.options.url!, [...TRIGGERS, OTHERS_SEAT].join(';'));
    for (const [field, members] of STEPS) {
      await api.mutate(`${field} { __typename }`);
      expect([field, await api.stored('Seat', 'clubId', 'personId'), await api.stored('Club', 'size')]).toEqual([
        field,
        [...members.map((id) => `1 ${id}`), '2 4'],
        [String(members.length), '1'],
      ]);
    }
    expect(await api.outcome('deleteClub(club: {id: 1})')).toBe('ok');
    expect([await api.stored('Seat', 'clubId', 'note'), await api.stored('Club', 'touched')]).toEqual([['2 '], ['0']]);
  });
});
