import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createClient } from 'graphql-ws';
import { SignJWT } from 'jose';
import { expect, test } from 'vitest';
import WebSocket from 'ws';
import { type ApiOptions, jwtVerifier } from '../../src/index.js';
import { type Json, range, serve } from '../support/api.js';
import { subscribeBy } from '../support/events.js';
import { expand, onExit } from '../support/files.js';

const NOTES = 'noteChanged { kind }';

async function listening(options: ApiOptions) {
  const api = await serve(expand('model Note { id Int @id }'), { subscriptions: true, ...options }, 'sqlite');
  const server = createServer(api.yoga).listen(0, '127.0.0.1');
  api.attachWebSockets(server);
  await once(server, 'listening');
  onExit(() => (server.closeAllConnections(), server.close()));
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/graphql`;

  /** The first thing that an operation gets over a WebSocket. */
  function overSocket(query: string, headers: Record<string, string> = {}, connectionParams?: Record<string, string>) {
    class WithHeaders extends WebSocket {
      constructor(address: string, protocol: string) {
        super(address, protocol, { headers });
      }
    }
    const client = createClient({
      url: url.replace('http', 'ws'),
      webSocketImpl: WithHeaders,
      connectionParams,
      retryAttempts: 0,
    });
    return new Promise<Json>((resolve) =>
      client.subscribe(
        { query },
        { next: (next) => resolve({ next }), error: (error) => resolve({ error }), complete: () => undefined },
      ),
    );
  }
  return { api, server, url, overSocket };
}

test('a client that hangs up while its context is made keeps no slot', async () => {
  const waiting: (() => void)[] = [];
  const { api, server, url } = await listening({
    limits: { subscribers: 3 },
    context: ({ request }) =>
      request.headers.has('x-slow') ? new Promise((resolve) => waiting.push(() => resolve({}))) : {},
  });
  let closed = 0;
  server.on('request', (_, response) => response.on('close', () => closed++));
  const impatience = new AbortController();
  const hasty = (address: string, init: RequestInit) => fetch(address, { ...init, signal: impatience.signal });
  const gone = Promise.allSettled(range(3).map(() => subscribeBy(hasty, url, NOTES, { 'x-slow': '1' })));
  await expect.poll(() => waiting.length).toBe(3);
  impatience.abort();
  await gone;
  await expect.poll(() => closed).toBe(3);
  for (const resume of waiting) resume();

  const notes = await subscribeBy(fetch, url, NOTES);
  await api.mutate('createNote(data: {id: 1}) { __typename }');
  expect(await notes.take(1)).toEqual([{ kind: 'ADDED' }]);
});

test('a subscription ends when its token expires', async () => {
  const secret = 'a test secret of at least 32 bytes';
  const verify = jwtVerifier({ secret });
  const { url, overSocket } = await listening({ context: async ({ request }) => ({ claims: await verify(request) }) });
  const token = await new SignJWT({})
    .setProtectedHeader({ alg: 'HS256' })
    .setExpirationTime('3s')
    .sign(Buffer.from(secret));
  const headers = { authorization: `Bearer ${token}` };
  const socket = overSocket(`subscription { ${NOTES} }`, {}, headers);
  const sse = await subscribeBy(fetch, url, NOTES, headers);
  const expired = { message: 'The token has expired. Sign in again.', extensions: { code: 'FORBIDDEN' } };
  await sse.ended;
  expect([await sse.take(1), await socket]).toMatchObject([[expired], { next: { errors: [expired] } }]);
});

test('a plugin that refuses HTTP refuses a WebSocket, and an invalid document gets an error message', async () => {
  const onRequest = ({ request, endResponse }: Json) =>
    request.headers.has('x-key') ? undefined : endResponse(new Response(null, { status: 401 }));
  const { api, overSocket } = await listening({ plugins: [{ onRequest }] });
  const create = 'mutation { createNote(data: {id: 1}) { note { id } } }';
  expect((await overSocket(create)).error.message).toContain('401');
  expect(await api.prisma.note.count()).toBe(0);
  expect(await overSocket(create, { 'x-key': '1' })).toEqual({ next: { data: { createNote: { note: { id: 1 } } } } });
  for (const query of ['{ nothing }', '{', 'query ($id: Int!) { note(id: $id) { id } }']) {
    expect(await overSocket(query, { 'x-key': '1' })).toMatchObject({ error: [{ message: expect.any(String) }] });
  }
});
