import { type GraphQLSchema, parse, validate } from 'graphql';
import { edgeShape, entityShape, type Shape } from '../../arguments/shape.js';
import type { Filter } from '../../filter/filter.js';
import { reachedFrom, without } from '../../filter/related-rows.js';
import { areUnique } from '../../model/keys.js';
import { needsValue } from '../../model/mappings/exposure.js';
import type { Association, Column, Row, Table } from '../../model/types.js';
import { asShown } from '../../read/mappings.js';
import { selectRows } from '../../read/rows.js';
import { RequestState, type Runtime } from '../../request/request.js';
import { SCALARS } from '../../schema/scalars.js';
import { scalarName } from '../../schema/type-registry.js';

interface Tab {
  query: string;
  variables?: string;
}

const SAMPLES: Record<string, unknown> = {
  Int: 1,
  Float: 1,
  BigInt: '1',
  Decimal: '1',
  Boolean: true,
  Date: '2000-01-01',
  DateTime: '2000-01-01T00:00:00Z',
  Bytes: '',
};

function sample(stored: Column): unknown {
  const column = asShown(stored);
  return column.enum?.values[0]?.graphqlName ?? SAMPLES[scalarName(column)] ?? 'text';
}

function fewFields({ columns }: Shape, count: number): string[] {
  return [...columns]
    .filter(([, { readable, kind, only }]) => readable && !only && kind !== 'Bytes' && kind !== 'Json')
    .slice(0, count)
    .map(([name]) => name);
}

function block(head: string, lines: readonly string[]): string {
  return `${head} {\n${(lines.length > 0 ? lines : ['__typename']).join('\n').replace(/^/gm, '  ')}\n}`;
}

function members({ kind, toLinks, target, names }: Association): string {
  const edge = kind === 'join' ? fewFields(edgeShape(toLinks.target), 3) : [];
  return block(`${names.field}(first: 10)`, [
    'totalCount',
    block('edges', [...edge, block('node', fewFields(entityShape(target), 2))]),
  ]);
}

function readTab(table: Table, association?: Association): Tab {
  const fields = [...fewFields(entityShape(table), 2), ...(association ? [members(association)] : [])];
  return {
    query: block(`query Read${table.names.type}`, [block(`${table.names.many}(first: 5)`, [block('nodes', fields)])]),
  };
}

/** Real keys make the tabs work as they open. With access rules the page's visitor is unknown, so no row is read. */
async function someKey(runtime: Runtime, table: Table, where?: Filter): Promise<{ row?: Row; key: Row }> {
  const columns = [...new Set([...table.keys[0]!, ...table.relations.flatMap(({ from }) => from)])];
  const [row] =
    (runtime.rules ?? runtime.sessionSettings)
      ? []
      : await selectRows(new RequestState(runtime, {}), { table, columns, where, limit: 1 }).catch(() => []);
  const shown = (column: Column): unknown => {
    const value = row?.[column.name] ?? null;
    return value === null ? sample(column) : (SCALARS[scalarName(column)]?.serialize(value) ?? value);
  };
  return { row, key: Object.fromEntries(table.keys[0]!.map((column) => [column.fieldName, shown(column)])) };
}

async function linkTabs(runtime: Runtime, association: Association): Promise<Tab[]> {
  const { owner, target, names, toLinks, toMember } = association;
  const { row, key: ownerKey } = await someKey(runtime, owner);
  const { key: memberKey } = await someKey(
    runtime,
    target,
    toMember && row && without(toMember.opposite, reachedFrom(toLinks, [row])),
  );
  const required =
    association.kind === 'join'
      ? [...edgeShape(toLinks.target).columns].filter(([, column]) => column.writable && needsValue(column))
      : [];

  const tab = (operation: 'add' | 'remove', flag: string, edge?: Row): Tab => {
    const { field } = names.mutations[operation]!;
    const types = {
      [names.owner]: owner.names.key,
      [names.member]: target.names.key,
      ...(edge && { edge: toLinks.target.join!.names.input }),
    };
    const declared = Object.entries(types).map(([name, type]) => `$${name}: ${type}!`);
    const call = `${field}(${Object.keys(types)
      .map((name) => `${name}: $${name}`)
      .join(', ')})`;
    return {
      query: block(`mutation ${field}(${declared.join(', ')})`, [
        block(call, [flag, block(names.owner, [members(association)])]),
      ]),
      // The page embeds this in a script element, which a key holding `</script>` would otherwise end.
      variables: JSON.stringify({ [names.owner]: ownerKey, [names.member]: memberKey, edge }, null, 2).replaceAll(
        '<',
        '\\u003c',
      ),
    };
  };
  const edge =
    required.length > 0 ? Object.fromEntries(required.map(([name, column]) => [name, sample(column)])) : undefined;
  return [tab('add', 'created', edge), tab('remove', 'removed')];
}

/** The example tabs that use nothing hidden or omitted. */
export async function exampleTabs(runtime: Runtime, schema: GraphQLSchema): Promise<Tab[]> {
  const tabs = (await allTabs(runtime)).filter(({ query }) => validate(schema, parse(query)).length === 0);
  return tabs.length > 0 ? tabs : [{ query: '{\n  __typename\n}' }];
}

/** Read, add and remove tabs for the two collections that best show what the schema can do. */
async function allTabs(runtime: Runtime): Promise<Tab[]> {
  const entities = runtime.model.tables.filter(({ entity }) => entity);
  const lists = entities
    .flatMap(({ associations }) => associations)
    .filter(({ single, elements, subset }) => !single && !elements && !subset);
  // Trying a tab should not delete anything but the link that it added.
  const safe = lists.filter(
    ({ operations, toMember, toLinks }) =>
      operations.includes('add') &&
      toMember &&
      !areUnique(toMember.from) &&
      !toMember.removesOrphans &&
      !toLinks.opposite.removesOrphans,
  );
  const score = ({ toLinks, kind }: Association): number =>
    kind !== 'join'
      ? 0
      : 1 +
        Number(toLinks.target.join!.columns.length > 0) +
        Number(toLinks.target.join!.ends[0] === toLinks.opposite) / 2;
  const chosen = safe
    .sort((a, b) => score(b) - score(a))
    .filter(({ toLinks }, i, all) => all.findIndex((other) => other.toLinks.target === toLinks.target) === i)
    .slice(0, 2);
  if (chosen.length === 0) return [lists[0] ? readTab(lists[0].owner, lists[0]) : readTab(entities[0]!)];
  const groups = await Promise.all(
    chosen.map(async (association) => [
      readTab(association.owner, association),
      ...(await linkTabs(runtime, association)),
    ]),
  );
  return groups.flat();
}
