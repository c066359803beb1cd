import { pathToFileURL } from 'node:url';
import { SignJWT } from 'jose';
import { expect, test } from 'vitest';
import { tokenExpiry } from '../../src/access/expiry.js';
import * as first from '../../src/index.js';
import { clientFor, type Json } from '../support/api.js';
import { schemaFile } from '../support/databases.js';
import { expand, onExit, tempFolder } from '../support/files.js';

// A monorepo or a reloading server can load Edgewright twice beside one Pothos. The build stands for the second copy.

const second: typeof first = await import(pathToFileURL('dist/index.js').href);

test.each([
  ['first', first],
  ['second', second],
])("with the copy that was loaded %s, your own fields keep the request's transaction and rules", async (_, copy) => {
  expect(first.createApi).not.toBe(second.createApi);
  const api = await copy.createApi({
    schema: schemaFile(expand('model Note { id Int @id }'), 'sqlite'),
    dataDir: tempFolder(),
    logger: { debug() {}, info() {}, warn() {}, error() {} },
    limits: { transactionMs: 10_000 },
    access: { Note: { read: () => ({ id: { gt: 1 } }), create: true } },
    extend(builder) {
      builder.queryField('mine', (t) => t.rows({ type: 'Note', where: () => true }));
      builder.mutationField('jot', (t) =>
        t.int({ resolve: async (_, __, { prisma }) => (await prisma.note.create({ data: { id: 1 } })).id }),
      );
    },
  });
  onExit(api.close);
  const client = clientFor(api.yoga.fetch as Json);
  const stored = () => api.transaction({}, ({ prisma }) => prisma.note.count());

  const create = 'createNote(data: {id: 2}) { __typename }';
  expect((await client.refuse(`jot a: ${create} b: ${create}`)).code).toBe('CONFLICT');
  expect(await stored()).toBe(0);
  await client.mutate(`jot ${create}`);
  expect(await stored()).toBe(2);
  expect(await client.data('{ mine { nodes { id } } }')).toEqual({ mine: { nodes: [{ id: 2 }] } });
});

test("one copy's server learns when a token that the other verified runs out", async () => {
  const secret = 'a secret that only these tests ever use';
  const token = await new SignJWT({ exp: 4e9 }).setProtectedHeader({ alg: 'HS256' }).sign(Buffer.from(secret));
  const request = new Request('http://localhost', { headers: { authorization: `Bearer ${token}` } });
  await second.jwtVerifier({ secret })(request);
  expect(tokenExpiry.get(request)).toBe(4e12);
});
