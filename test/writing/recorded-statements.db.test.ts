import { expect, test } from 'vitest';
import { serve } from '../support/api.js';
import { target } from '../support/databases.js';
import { SEAT_RULES, SEATS, WRITES } from '../support/seats.js';

// The embedded PostgreSQL sends the same statements as a server, in another order.
test.skipIf(target === 'pglite')('the statements of the common writes under rules are as recorded', async () => {
  const api = await serve(SEATS, { access: SEAT_RULES });
  await api.prisma.team.create({ data: { id: 1, org: 1, name: 'a' } });
  await api.prisma.player.create({ data: { id: 1, org: 1, name: 'b' } });
  const parts = [];
  for (const field of Object.values(WRITES)) {
    const statements = await api.sqlOf(() => api.mutate(field));
    parts.push([`-- ${field}`, ...statements.map((text) => `${text};`)].join('\n'));
  }
  await expect(`${parts.join('\n\n')}\n`).toMatchFileSnapshot(
    `../recorded/writes.${target === 'postgres' ? 'postgresql' : target}.sql`,
  );
});
