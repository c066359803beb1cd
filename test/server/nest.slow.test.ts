import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { run, serveCli } from '../support/cli.js';
import { newDatabase, postgresUrl, runSql } from '../support/databases.js';
import { tempFolder } from '../support/files.js';
import { install, pack, sh } from '../support/package.js';
import { blocksUnder, callersAt, JWT_SECRET, replaced } from '../support/recipes.js';

const OTHERS = 'graphql@16 reflect-metadata rxjs@7 typescript@5 @types/node@20 @types/express@5'.split(' ');
const FLAGS =
  '--strict --skipLibCheck --experimentalDecorators --emitDecoratorMetadata --module nodenext --target es2023';

/** Calls the service for two callers, says how each call ended, and closes the application. */
const JOB = `import { Acquisitions, API, started } from './main.js';
void started.then(async (app) => {
  const outcomes = [];
  for (const staff of [false, true]) {
    const call = app.get(Acquisitions).acquire({ staff }, 'Kim ' + staff);
    outcomes.push(await call.then((id) => typeof id, (error) => error.extensions.code));
  }
  const api = app.get(API);
  await app.close();
  outcomes.push((await api.execute('{ books { totalCount } }')).errors ? 'closed' : 'open');
  console.log('Outcomes: ' + outcomes);
});`;

const SERVER = (main: string) =>
  `import { started } from './${main}.js';\nvoid started.then(async (app) => console.log(await app.getUrl()));`;

/** The example with what the page says may be added: a guard and a prefix. */
function withAdditions(main: string) {
  const changes = [
    ["schema: 'prisma',", "schema: 'prisma', endpoint: '/api/graphql',"],
    [
      '({ request }) => ({ staff: (await verify(request))?.staff === true })',
      '({ req }: any) => ({ staff: req.staff })',
    ],
    [
      'await app.listen',
      `app.setGlobalPrefix('api').useGlobalGuards({
        canActivate: (call) => {
          const request = call.switchToHttp().getRequest();
          return (request.staff = !!request.headers.authorization);
        },
      });
      await app.listen`,
    ],
  ];
  return changes.reduce((code, [text, replacement]) => replaced(code, text, replacement), main);
}

describe.skipIf(!process.env.TEST_PACKAGE || !postgresUrl).each([
  { version: 11, type: 'commonjs' },
  { version: 12, type: 'module' },
])('NestJS $version, in a $type project', { timeout: 600_000 }, ({ version, type }) => {
  let cwd: string;
  let url: string;
  const titles = async () =>
    (await runSql(url, 'SELECT title FROM "Book" ORDER BY id')).map(({ title }: never) => title);
  const program = (file: string) => ({
    cwd,
    node: [`src/${file}.js`],
    isProgram: true,
    env: { DATABASE_URL: url, JWT_SECRET, PORT: '0' },
  });
  const launch = (file: string) => serveCli([], program(file));

  beforeAll(async () => {
    const [main] = blocksUnder('NestJS');
    const sources = {
      'src/main.ts': main,
      'src/server.ts': SERVER('main'),
      'src/job.ts': JOB,
      'src/guarded-main.ts': withAdditions(main),
      'src/guarded-server.ts': SERVER('guarded-main'),
    };
    cwd = tempFolder({ 'package.json': JSON.stringify({ private: true, type }), ...sources });
    for (const name of ['datasource', 'library']) cpSync(`prisma/${name}.prisma`, join(cwd, `prisma/${name}.prisma`));
    const nest = ['common', 'core', 'platform-express'].map((name) => `@nestjs/${name}@${version}`);
    await install(cwd, await pack(), ...nest, ...OTHERS);
    await sh(cwd, 'npx', 'tsc', ...FLAGS.split(' '), ...Object.keys(sources));
    url = (await newDatabase(join(cwd, 'prisma'), 'postgres')).url!;
  }, 600_000);

  test('serves two callers, with one transaction for a request', async () => {
    const server = await launch('server');
    const address = `${server.url}/graphql`;
    const { visitor, staff } = callersAt(address);
    const create = (name: string, slug = name) =>
      `${name}: createBook(data: {title: "${name}", slug: "${slug}"}) { __typename }`;
    expect((await visitor.refuse(create('a'))).code).toBe('FORBIDDEN');
    expect((await staff.refuse(create('a') + create('b', 'a'))).code).toBe('CONFLICT');
    expect(await titles()).toEqual([]);
    await staff.mutate(create('a') + create('b'));
    expect(await titles()).toEqual(['a', 'b']);
    expect(await staff.data('{ books { totalCount } }')).toEqual({ books: { totalCount: 2 } });
    expect(await visitor.data('{ books { totalCount } }')).toEqual({ books: { totalCount: 0 } });

    const form = await fetch(address, { method: 'POST', body: new URLSearchParams({ query: '{ __typename }' }) });
    expect(form.status).toBe(415);
    expect(await visitor.data(`{ __typename } #${'x'.repeat(200_000)}`)).toEqual({ __typename: 'Query' });
    await server.stop();
  });

  test('runs a guard first, under a prefix', async () => {
    const server = await launch('guarded-server');
    const { visitor, staff } = callersAt(`${server.url}/api/graphql`);
    expect(await visitor.request('{ __typename }')).toMatchObject({ statusCode: 403 });
    await staff.mutate('createBook(data: {title: "guarded"}) { __typename }');
    expect(await titles()).toContain('guarded');
    await server.stop();
  });

  test('lets a service write as a caller, and closes the API with the application', async () => {
    const job = await run([], program('job'));
    expect(job).toMatchObject({ code: 0, stdout: expect.stringContaining('Outcomes: FORBIDDEN,number,closed') });
    const tagged = `SELECT title, name FROM "Book" b LEFT JOIN "_BookToTag" ON "A" = b.id LEFT JOIN "Tag" t ON t.id = "B" WHERE title LIKE 'Kim%'`;
    expect(await runSql(url, tagged)).toEqual([{ title: 'Kim true', name: 'new' }]);
  });
});
