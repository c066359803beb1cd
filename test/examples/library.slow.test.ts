import { readFileSync } from 'node:fs';
import { buildSchema, validateSchema } from 'graphql';
import { expect, test } from 'vitest';
import { run, serveCli } from '../support/cli.js';
import { tempFolder } from '../support/files.js';

test('the committed SDL is what the example gives', async () => {
  const { stdout } = await run(['schema', '--config', 'prisma/edgewright.config.ts']);
  expect(stdout).toBe(readFileSync('prisma/schema.graphql', 'utf8'));
  expect(validateSchema(buildSchema(stdout))).toEqual([]);
  expect(stdout).toContain(
    'addBar(foo: FooKey!, bar: BarKey!, edge: FooBarEdgeInput, orCreate: BarCreateInput): AddBarPayload!',
  );
  expect(stdout).toContain(
    'bars(where: FooBarsWhere, orderBy: [FooBarsOrderBy!], first: Int, after: String, last: Int, before: String, skip: Int): FooBarsConnection!',
  );
  expect(stdout).not.toContain('type FooBar ');
});

test('npm start seeds the example once, keeps its data, and its GraphiQL tabs all work', async () => {
  const [, entry, , ...flags] = JSON.parse(readFileSync('package.json', 'utf8')).scripts.start.split(' ');
  const args = [...flags, '--data-dir', tempFolder(), '--log-sql'];
  const start = () => serveCli(args, { node: ['--import', 'tsx', entry] });
  const first = await start();

  const page = await (await fetch(first.url, { headers: { accept: 'text/html' } })).text();
  const { defaultTabs } = JSON.parse(/^\s*(\{"title":"Edgewright".*),$/m.exec(page)![1]);
  const results = [];
  for (const { query, variables } of defaultTabs) {
    results.push(Object.values(await first.data(query, variables && JSON.parse(variables)))[0]);
  }
  expect(results).toMatchObject([{}, { created: true }, { removed: true }, {}, { created: true }, { removed: true }]);

  await first.mutate('addBar(foo: {id: 2}, bar: {id: 3}) { created }');
  for (const route of ['health', 'ready']) expect((await fetch(new URL(route, first.url))).status).toBe(200);
  expect(await first.stop()).toBe(0);
  expect(first.output.stderr).toMatch(
    /^sql BEGIN\n(sql SELECT .*\n)*sql INSERT .*FooBar.*\n(sql SELECT .*\n)*sql COMMIT$/m,
  );

  const second = await start();
  expect(await second.data('{ foos { totalCount } foo(id: 2) { bars { nodes { id } } } }')).toEqual({
    foos: { totalCount: 2 },
    foo: { bars: { nodes: [{ id: 3 }] } },
  });
});
