import { outline } from '../model/parse/outline.js';
import { sketchesOf } from '../model/parse/sketch.js';
import type { SchemaFile } from '../model/parse/source.js';
import type { IgnoredTable, Model } from '../model/types.js';
import { withArticle } from '../model/wording.js';
import { enversSigns, enversTables } from './signs/envers.js';
import { adviceOf } from './signs/sign.js';

// What a schema alone shows of the tables that Hibernate makes. `signs/` has what takes the database too.

/** A key cannot hold NULL, so only a link table whose ends are required is advised to declare one. */
function cureFor({ name, parents, columns }: IgnoredTable, owners: string): string {
  const ends = columns.filter((column) => parents.some((parent) => parent.columns.includes(column.name)));
  if (parents.length === 2 && !ends.some(({ optional }) => optional)) {
    const key = ends.map((column) => column.name).join(', ');
    return `in ${name}, replace @@ignore with @@id([${key}])\n    in ${owners}, remove any @ignore from the ${name}[] field`;
  }
  if (parents.length === 2) {
    return `if no row of ${name} has NULL at an end, remove the ? from its ends and their columns, replace @@ignore with an @@id on those columns, and remove any @ignore that leads to it`;
  }
  const values = columns.map((column) => column.name).filter((column) => !parents[0]?.columns.includes(column));
  return `in ${parents[0]?.model}, above the ${name}[] field, add /// @gql.values(${values.join(', ')})`;
}

/** A table with no key is ignored, and its collection vanishes with it. */
export function ignoredCollections({ ignoredTables }: Model): string[] {
  return ignoredTables
    .filter(({ parents, dbName }) => parents.length <= 2 && !/_aud$/i.test(dbName))
    .map((table) => {
      const owners = [...new Set(table.parents.map(({ model }) => model))].join(' and ');
      return `${table.name} has @@ignore, so ${owners} cannot show it as a collection. To bring it back, with no change to the database:\n    ${cureFor(table, owners)}`;
    });
}

/** Removing a value deletes its row, with whatever else that row holds. */
export function valuesWithOwnLife({ tables }: Model): string[] {
  return tables
    .flatMap(({ associations }) => associations)
    .flatMap(({ owner, target, toLinks, elements, position }) => {
      if (!elements) return [];
      const accounted = [...toLinks.to, ...elements.fields.map(([, column]) => column), position, ...target.identity];
      const more = [
        ...target.relations.filter((relation) => relation !== toLinks.opposite),
        ...target.columns.filter(
          (column) => !accounted.includes(column) && !column.updatedAt && column.defaultFrom !== 'now',
        ),
      ].map(({ name }) => name);
      if (more.length === 0 && !toLinks.opposite.nullable) return [];
      const reason = more.length > 0 ? `also has ${more.join(', ')}` : 'can exist without an owner';
      return `${owner.name}.${toLinks.name} is served as plain values, but ${withArticle(target.name)} ${reason}. Removing a value deletes the whole row. If such rows have a life of their own, drop the annotation.`;
    });
}

export function enversNotes(sources: readonly SchemaFile[]): string[] {
  const models = sketchesOf(outline(sources).blocks);
  if (enversTables(models).length === 0) return [];
  return [
    ...enversSigns(models).map(adviceOf),
    'Envers records only what Hibernate writes, so changes made through Edgewright do not reach its _aud tables. To record those, use /// @gql.audited.',
  ];
}
