import { once } from 'node:events';
import { createServer, get } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { auditServer } from 'graphql-http';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { createApi, jwtVerifier } from '../../src/index.js';
import { clientFor, serve } from '../support/api.js';
import { run, serveCli } from '../support/cli.js';
import { schemaFile } from '../support/databases.js';
import { expand, onExit, tempFolder } from '../support/files.js';

const MODELS = expand('model Note { id Int @id; text String? }');
const schema = schemaFile(MODELS, 'sqlite');
const fresh = () => [schema, '--data-dir', tempFolder()];
const server = await serveCli(fresh(), { env: { LOG_LEVEL: 'debug' } });
const CREATE = 'mutation { createNote(data: {id: 1}) { note { id } } }';
const preflight = async (send: typeof fetch, url: string, origin: string) =>
  (await send(url, { method: 'OPTIONS', headers: { origin, 'access-control-request-method': 'POST' } })).headers.get(
    'access-control-allow-origin',
  );

afterEach(() => void vi.unstubAllEnvs());

describe('an API with no access rules', () => {
  test('does not start on a public address or in production', async () => {
    for (const refused of [
      await run(['serve', ...fresh(), '--host', '0.0.0.0']),
      await run(['serve', ...fresh()], { env: { NODE_ENV: 'production' } }),
    ]) {
      expect(refused).toMatchObject({
        code: 1,
        stderr: expect.stringMatching(/^Refusing to start .* with no access rules[^]*--open-access/),
      });
    }
    vi.stubEnv('NODE_ENV', 'production');
    await expect(createApi({ schema, dataDir: tempFolder() })).rejects.toThrow('no access rules');
  });

  test('starts in production when told to, with no GraphiQL and no localhost origin', async () => {
    const open = await serveCli([...fresh(), '--open-access'], { env: { NODE_ENV: 'production' } });
    expect(await open.data('{ notes { totalCount } }')).toEqual({ notes: { totalCount: 0 } });
    expect(
      (await fetch(open.url, { headers: { accept: 'text/html' } })).headers.get('content-type') ?? '',
    ).not.toContain('html');
    expect(await preflight(fetch, open.url, 'http://localhost:5173')).toBeNull();
  });
});

test('only localhost origins are allowed, unless others are listed', async () => {
  const allowed = (origin: string) => preflight(fetch, server.url, origin);
  expect(
    await Promise.all(
      ['http://localhost:5173', 'https://app.example', 'http://localhost.example', 'null'].map(allowed),
    ),
  ).toEqual(['http://localhost:5173', null, null, null]);
  const { yoga } = await serve(MODELS, { origins: ['https://app.example'] }, 'sqlite');
  const listed = (origin: string) => preflight(yoga.fetch as typeof fetch, 'http://localhost/graphql', origin);
  expect([
    await listed('https://app.example'),
    await listed('https://app.example.org'),
    await listed('http://localhost'),
  ]).toEqual(['https://app.example', null, null]);
});

test('a GET, a form or a text post cannot mutate', async () => {
  const form = new FormData();
  form.set('operations', JSON.stringify({ query: CREATE }));
  const statuses = await Promise.all([
    fetch(`${server.url}?${new URLSearchParams({ query: CREATE })}`),
    ...[new URLSearchParams({ query: CREATE }), form, JSON.stringify({ query: CREATE })].map((body) =>
      fetch(server.url, { method: 'POST', body }),
    ),
  ]);
  expect(statuses.map(({ status }) => status)).toEqual([405, 415, 415, 415]);
  expect((await server.data('{ notes { totalCount } }')).notes.totalCount).toBe(0);
});

test('a loopback server refuses a foreign Host', async () => {
  const status = async (host: string) =>
    (await once(get(new URL('health', server.url), { headers: { host } }), 'response'))[0].resume().statusCode;
  expect([
    await status('app.example'),
    await status('127.0.0.1.example:80'),
    await status('localhost:4000'),
    await status('[::1]:4000'),
  ]).toEqual([403, 403, 200, 200]);
});

test('the graphql-http audit passes, bar what the docs list', async () => {
  const results = await auditServer({ url: server.url });
  expect(results.filter(({ name }) => name.startsWith('MUST')).length).toBeGreaterThan(10);
  expect(results.filter(({ status }) => status !== 'ok').map(({ name }) => name)).toEqual([]);
});

test('logs are JSON lines that hold no variable', async () => {
  await server.request('mutation Save($text: String) { createNote(data: {id: 2, text: $text}) { note { id } } }', {
    text: 'private words',
  });
  await server.request('mutation Save($id: Int!) { createNote(data: {id: $id}) { note { id } } }', {
    id: 'private words',
  });
  await expect
    .poll(() =>
      server.output.stderr
        .split('\n')
        .filter((line) => line.startsWith('{'))
        .map((line) => JSON.parse(line))
        .at(-1),
    )
    .toMatchObject({ errors: ['BAD_USER_INPUT'] });
  expect(server.output.stderr).not.toContain('private');
});

test('with persisted operations, nothing else runs', async () => {
  const api = await serve(MODELS, { persistedOperations: { count: '{ notes { totalCount } }' } }, 'sqlite');
  const byId = async (sha256Hash: string) => {
    const body = JSON.stringify({ extensions: { persistedQuery: { version: 1, sha256Hash } } });
    return (
      await api.yoga.fetch('http://localhost/graphql', {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body,
      })
    ).json();
  };
  expect(await byId('count')).toEqual({ data: { notes: { totalCount: 0 } } });
  expect([(await byId('constructor')).errors[0].extensions.code, (await api.error(CREATE)).code]).toEqual([
    'FORBIDDEN',
    'FORBIDDEN',
  ]);
});

test('a token is verified against published keys, issuer and audience', async () => {
  const { publicKey, privateKey } = await generateKeyPair('ES256');
  const keys = JSON.stringify({ keys: [await exportJWK(publicKey)] });
  const issuer = createServer((_, response) => response.end(keys)).listen(0, '127.0.0.1');
  onExit(() => issuer.close());
  await once(issuer, 'listening');
  const verify = jwtVerifier({
    jwksUrl: `http://127.0.0.1:${(issuer.address() as AddressInfo).port}`,
    issuer: 'us',
    audience: 'api',
  });
  const claimsOf = async (aud: string) => {
    const token = await new SignJWT({ iss: 'us', aud }).setProtectedHeader({ alg: 'ES256' }).sign(privateKey);
    return verify(new Request('http://localhost', { headers: { authorization: `Bearer ${token}` } }));
  };
  expect(await claimsOf('api')).toEqual({ iss: 'us', aud: 'api' });
  await expect(claimsOf('other')).rejects.toThrow('not a valid bearer token');
  expect(() => jwtVerifier({ secret: 'short' })).toThrow('at least 32 bytes');
});

test('a port in use gets a plain message', async () => {
  const { port } = new URL(server.url);
  const { code, stderr } = await run(['serve', ...fresh(), '--port', port]);
  expect([code, stderr.trim().split('\n').at(-1)]).toEqual([
    1,
    `Port ${port} is in use. Stop what is listening on it, or choose another with --port.`,
  ]);
});

test('a form that the host has parsed already is refused too', async () => {
  const own = await serve('model Note {\n id Int @id\n}', {}, 'sqlite');
  const server = createServer(async (request, response) => {
    const body = await text(request);
    const isJson = request.headers['content-type'] === 'application/json';
    Object.assign(request, { body: isJson ? JSON.parse(body) : Object.fromEntries(new URLSearchParams(body)) });
    await own.yoga(request, response);
  });
  onExit(() => server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/graphql`;
  const query = 'mutation { createNote(data: {id: 1}) { __typename } }';
  expect((await fetch(url, { method: 'POST', body: new URLSearchParams({ query }) })).status).toBe(415);
  expect(await own.prisma.note.count()).toBe(0);
  await clientFor(fetch, url).data(query);
});
