import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { expect, test } from 'vitest';
import { jwtVerifier } from '../../src/index.js';
import { serve } from '../support/api.js';
import { expand } from '../support/files.js';

const NOTE = expand('model Note { id Int @id }');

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
