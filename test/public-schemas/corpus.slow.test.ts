import { readdirSync } from 'node:fs';
import { validateSchema } from 'graphql';
import { describe, expect, test } from 'vitest';
import { needsValue } from '../../src/model/mappings/exposure.js';
import type { Association, Row, Table } from '../../src/model/types.js';
import { start, type TestApi } from '../support/api.js';
import { pgliteFolder } from '../support/databases.js';
import { corpus } from '../support/files.js';
import { asInput, keyOf, makeRow, requiredValues } from '../support/rows.js';

function everything({ columns, references, associations, nodeKey }: Table) {
  const collections = associations.map(
    ({ names, single }) =>
      `${names.field} { ${single ? 'cursor' : 'totalCount edges { cursor node { __typename } }'} }`,
  );
  const own = columns.filter(({ readable }) => readable).map(({ fieldName }) => fieldName);
  return [
    nodeKey.length > 0 ? 'nodeId' : '',
    ...own,
    ...references.map(({ fieldName }) => `${fieldName} { __typename }`),
    ...collections,
  ].join(' ');
}

async function addReadRemove(api: TestApi, { owner, target, toLinks, toMember, names, single }: Association) {
  const links = toLinks.target;
  const ownerRow = await makeRow(api, owner);
  const link: Row = Object.fromEntries(toLinks.to.map(({ name }, i) => [name, ownerRow[toLinks.from[i].name]]));
  const shared = Object.fromEntries(
    toMember!.from.flatMap(({ name }, i) => (name in link ? [[toMember!.to[i].name, link[name]]] : [])),
  );
  const memberRow = await makeRow(api, target, shared);
  toMember!.from.forEach(({ name }, i) => (link[name] = memberRow[toMember!.to[i].name]));

  const values = await requiredValues(api, links, link);
  const needed =
    links.join?.columns.filter((column) => column.writable && (needsValue(column) || column.name in values)) ?? [];
  const edge = Object.fromEntries(
    needed.map((column) => [
      links.join!.names.renamed[column.fieldName as 'node'] ?? column.fieldName,
      asInput(column, values[column.name]),
    ]),
  );
  const variables = { owner: keyOf(owner, ownerRow), member: keyOf(target, memberRow), edge };
  const mutate = async (operation: 'add' | 'remove', flag: string, withEdge: boolean) => {
    const declared = `$owner: ${owner.names.key}!, $member: ${target.names.key}!${withEdge ? `, $edge: ${links.join!.names.input}` : ''}`;
    const collection = `${names.field} { ${single ? 'node' : 'nodes'} { ${target.nodeKey.map(({ fieldName }) => fieldName)} } }`;
    const call = `${names.mutations[operation]!.field}(${names.owner}: $owner, ${names.member}: $member${withEdge ? ', edge: $edge' : ''})`;
    const { it } = await api.data(
      `mutation (${declared}) { it: ${call} { done: ${flag} owner: ${names.owner} { members: ${collection} } } }`,
      variables,
    );
    const stored = links.join ? await api.delegate(links.name).count({ where: link }) : undefined;
    return [it.done, single ? [it.owner.members?.node ?? []].flat() : it.owner.members.nodes, stored];
  };
  expect(await mutate('add', 'created', needed.length > 0)).toEqual([true, [variables.member], links.join && 1]);
  expect(await mutate('remove', 'removed', false)).toEqual([true, [], links.join && 0]);
}

describe.skipIf(!corpus)('public schemas, unedited, on the embedded database', () => {
  test.each(corpus ? readdirSync(`${corpus}/schemas`) : ['none'])('%s', { timeout: 600_000 }, async (name) => {
    const api = await start({
      schema: `${corpus}/schemas/${name}/schema.prisma`,
      url: '',
      dataDir: await pgliteFolder(),
    });
    expect(validateSchema(api.schema)).toEqual([]);
    const entities = api.model.tables.filter(({ entity }) => entity);

    const joins = api.model.tables.filter(({ join, kind }) => (join && kind === 'model') || kind === 'implicit');
    const tried = new Set<Table>();
    for (const association of entities.flatMap(({ associations }) => associations)) {
      if (!association.toMember || !association.operations.includes('add')) continue;
      await addReadRemove(api, association);
      tried.add(association.toLinks.target);
    }
    expect(joins.filter((table) => !tried.has(table)).map((table) => table.name)).toEqual([]);

    // A list with no rows would never run the statements of its collections.
    for (const table of entities.filter(({ creatable }) => creatable)) {
      if ((await api.delegate(table.name).count()) === 0) await makeRow(api, table);
    }
    for (const table of entities) {
      const { list } = await api.data(
        `{ list: ${table.names.many}(first: 2) { totalCount edges { cursor node { ${everything(table)} } } } }`,
      );
      if (table.creatable) expect(list.edges.length).toBeGreaterThan(0);
    }
    await api.close();
  });
});
