import { join } from 'node:path';
import { createClient } from '@libsql/client';
import { expect, test } from 'vitest';
import { run, serveCli } from '../support/cli.js';
import { expand, tempFolder, withDatasource } from '../support/files.js';

const NOTE = expand('model Note { id Int @id; apiKey String? }');

test('the URL in prisma.config.ts is used, and production will not start without it', async () => {
  const cwd = tempFolder({
    'schema.prisma': withDatasource(NOTE, 'sqlite'),
    'prisma.config.ts': 'export default { datasource: { url: process.env["SHOP_URL"] } }',
  });
  const production = { NODE_ENV: 'production' };
  expect((await run(['serve', '--open-access'], { cwd, env: production })).stderr).toContain('SHOP_URL is not set');

  await createClient({ url: `file:${join(cwd, 'shop.db')}` }).executeMultiple(
    'CREATE TABLE Note (id INTEGER PRIMARY KEY, apiKey TEXT); INSERT INTO Note (id) VALUES (7)',
  );
  const api = await serveCli(['--open-access'], { cwd, env: { ...production, SHOP_URL: 'file:./shop.db' } });
  expect(await api.data('{ notes { nodes { id } } }')).toEqual({ notes: { nodes: [{ id: 7 }] } });
  expect(api.output.stderr).toMatch(
    /Using the SQLite file .*shop.db, from prisma.config.ts[^]*look secret.*Note.apiKey/,
  );
});
