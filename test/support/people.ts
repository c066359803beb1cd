import fc from 'fast-check';
import { range, type TestApi } from './api.js';
import { onPostgres, target } from './databases.js';

// Few distinct values, so that there are many ties.
export const VALUES = {
  name: ['ann', 'Bob', 'bob', 'c_d', '50%', "o'hara", 'é', 'a\\b', 'x!y'],
  nick: ['ann', 'zed', ''],
  age: [-1, 0, 30, 31],
  big: ['-5', '9007199254740992', '9007199254740993'],
  // Prisma finds no fractions in an `in` list that also holds 1e21, so the values stay below that.
  score: [-0.5, 0.1, 0.30000000000000004, 1e15 + 0.5],
  wage: ['0.001', '10', '10.5', '9.999'],
  active: [true, false],
  level: ['LOW', 'HIGH', 'MEDIUM'],
  seen: ['1969-12-31T23:59:59.999Z', '2020-06-01T12:00:00.000Z', '2020-06-01T12:00:00.001Z'],
};

/** Fills the `reading` fixture: 60 people, 6 companies, 5 clubs and 4 hobbies. */
export async function fillPeople({ prisma }: TestApi) {
  const dice = fc.sample(fc.noBias(fc.nat(1_000_000)), { seed: 7, numRuns: 5000 });
  const pick = <T>(values: readonly T[]) => values[dice.pop()! % values.length];
  const maybe = <T>(values: readonly T[]) => pick([...values, null]);
  await prisma.company.createMany({
    data: range(6).map((id) => ({ id, name: id < 3 ? null : pick(VALUES.nick) })),
  });
  await prisma.hobby.createMany({ data: range(4).map((id) => ({ id, name: `hobby ${id}` })) });
  await prisma.club.createMany({ data: range(5).map((id) => ({ id, name: maybe(VALUES.nick) })) });
  for (const id of range(60)) {
    const columns = Object.fromEntries(
      Object.entries(VALUES).map(([name, values]) => [name, (name === 'name' ? pick : maybe)<unknown>(values)]),
    );
    const labels = VALUES.nick.filter(() => pick([true, false]));
    await prisma.person.create({
      data: {
        id,
        ...columns,
        ...(onPostgres && { labels }),
        companyId: maybe(range(5)),
        bossId: maybe(range(Math.min(id - 1, 8))),
        passport: id % 3 === 0 ? { create: { code: `p${id}` } } : undefined,
        hobbies: {
          connect: range(4)
            .filter(() => pick([true, false, false]))
            .map((hobby) => ({ id: hobby })),
        },
        seats: {
          create: range(4)
            .filter(() => pick([true, false]))
            .map((clubId) => ({ clubId, rank: maybe([1, 2, 3]), note: maybe(VALUES.nick) })),
        },
      },
    });
  }
}

/** Gives some rows times that differ only below the millisecond, which a JavaScript Date cannot hold. */
export async function addMicroseconds(api: TestApi) {
  if (target === 'sqlite') return;
  for (const id of range(20)) {
    await api.raw(
      `UPDATE "Person" SET "seen" = '2020-06-01 12:00:00.000${String((id * 7) % 5).padStart(3, '0')}' WHERE "id" = ${id * 3}`,
    );
  }
}
