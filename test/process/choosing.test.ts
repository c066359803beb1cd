import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { createClient } from '@libsql/client';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { expect, test } from 'vitest';
import { jwtVerifier } from '../../src/index.js';
import { suspectedSecrets } from '../../src/tools/secrets.js';
import { findTraps, joinsWithIds } from '../../src/tools/traps.js';
import { serve } from '../support/api.js';
import { run, serveCli } from '../support/cli.js';
import { expand, modelOf, tempFolder, withDatasource } from '../support/files.js';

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

test('a token with no kid is tried against each key, and an outage is logged as one', async () => {
  const pairs = await Promise.all([1, 2, 3].map(() => generateKeyPair('ES256')));
  const keys = await Promise.all(pairs.slice(0, 2).map(({ publicKey }) => exportJWK(publicKey)));
  const server = createServer((_, response) => response.end(JSON.stringify({ keys }))).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const jwksUrl = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const [second, stranger] = await Promise.all(
    pairs.slice(1).map(async ({ privateKey }) => ({
      authorization: `Bearer ${await new SignJWT({ n: 1 }).setProtectedHeader({ alg: 'ES256' }).sign(privateKey)}`,
    })),
  );
  const verify = jwtVerifier({ jwksUrl });
  expect(await verify(new Request(jwksUrl, { headers: second }))).toEqual({ n: 1 });
  await expect(verify(new Request(jwksUrl, { headers: stranger }))).rejects.toThrow('not a valid bearer token');

  server.close().closeAllConnections();
  const api = await serve(
    NOTE,
    { context: async ({ request }) => ({ claims: await jwtVerifier({ jwksUrl })(request) }) },
    'sqlite',
  );
  expect((await api.with(second).error('{ notes { totalCount } }')).code).toBe('UNAVAILABLE');
  expect(JSON.stringify(api.logs)).toContain('The keys that verify tokens cannot be fetched.');
  expect(JSON.stringify(api.logs)).not.toContain('database cannot');
});

test('check advises only what can be followed', () => {
  const link = (name: string, more: string) =>
    `model User { id Int @id; links ${name}[] }\nmodel Post { id Int @id; links ${name}[] }
    model ${name} { id Int @id; ${more}; @@index([userId]); @@index([postId]); userId Int; postId Int; user User @relation(fields: [userId], references: [id]); post Post @relation(fields: [postId], references: [id]) }`;
  const advice = (models: string) => findTraps(modelOf(models)).join();
  expect(advice(link('Comment', 'body String'))).toBe('');
  expect(advice(link('Visit', 'at DateTime @default(now())'))).toBe('');
  expect(advice(link('UserPost', 'at DateTime @default(now())'))).toContain('@gql.join(user, post)');
  expect(joinsWithIds(modelOf(link('Like', '@@unique([userId, postId])')))).toEqual(['Like']);
  expect(advice('model Doc { id Int @id; spot Unsupported("point") }')).toContain('Doc has no create, because spot');

  const model =
    modelOf(`/// This model contains row level security and requires additional setup for migrations. Visit https://pris.ly/d/row-level-security for more info.
    model App { id Int @id; hashedKey String; backupCodes String[]; credentials Json; credentialId String; sortKey String; /// @gql.expose; apiKey String }`);
  expect(suspectedSecrets({ model })).toEqual(['App.hashedKey', 'App.backupCodes', 'App.credentials']);
  expect(model.tables[0].description).toBeUndefined();
});
