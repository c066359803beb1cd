import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { start } from '../support/api.js';
import { newDatabase, postgresUrl, runSql, schemaFile, target } from '../support/databases.js';
import { expand } from '../support/files.js';

const hasSetting =
  target === 'postgres' &&
  (await runSql(postgresUrl!, "SELECT FROM pg_settings WHERE name = 'transaction_timeout'")).length > 0;

test.runIf(hasSetting).each(['in a statement', 'between two'])(
  'a transaction_timeout %s exceeds a limit',
  async (moment) => {
    const schema = schemaFile(expand('model Book { id Int @id }'));
    const { url } = await newDatabase(schema);
    const api = await start({
      schema,
      url,
      hooks: {
        Book: {
          async beforeCommit(_, { prisma }) {
            await prisma.$executeRawUnsafe('SET LOCAL transaction_timeout = 200');
            await (moment === 'between two' ? sleep(600) : prisma.$executeRawUnsafe('SELECT pg_sleep(5)'));
          },
        },
      },
    });
    expect(await api.refuse('createBook(data: {id: 1}) { __typename }')).toEqual({
      code: 'LIMIT_EXCEEDED',
      message: expect.stringContaining('transaction_timeout'),
    });
    expect(await api.data('{ books { totalCount } }')).toEqual({ books: { totalCount: 0 } });
  },
);
