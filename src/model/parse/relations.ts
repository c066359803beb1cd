import type { Datamodel, Field } from '@prisma/dmmf';
import { annotation, readDocs } from '../annotations.js';
import { indexOver } from '../indexes.js';
import { compare } from '../naming/words.js';
import type { Column, OnDelete, Relation, Table } from '../types.js';
import type { Block } from './outline.js';
import { docsOf, emptyTable } from './tables.js';

interface Side {
  field: Field;
  relation: Relation;
}

/** A relation that is not yet paired with its opposite. */
export function newRelation(table: Table, target: Table, name: string, rest: Partial<Relation> = {}): Relation {
  const relation: Omit<Relation, 'opposite'> = {
    table,
    target,
    name,
    fieldName: name,
    from: [],
    to: [],
    holdsKey: false,
    list: false,
    optional: false,
    nullable: false,
    onDelete: 'Restrict',
    onUpdate: 'Cascade',
    enforced: false,
    removesOrphans: false,
    hidden: false,
    writable: true,
    annotations: [],
    ...rest,
  };
  table.relations.push(relation as Relation);
  return relation as Relation;
}

export function pair(holder: Relation, opposite: Relation, from: Column[], to: Column[], onDelete: OnDelete): void {
  Object.assign(holder, {
    opposite,
    from,
    to,
    onDelete,
    holdsKey: true,
    nullable: from.some((column) => column.nullable),
  });
  Object.assign(opposite, { opposite: holder, from: to, to: from, onDelete });
}

/** Adds every relation to its table, and returns the link tables of the implicit many-to-many ones. */
export function buildRelations(
  datamodel: Datamodel,
  tables: readonly Table[],
  blocks: ReadonlyMap<string, Block>,
): Table[] {
  const byName = new Map(tables.map((table) => [table.name, table]));
  const pairs = new Map<string, Side[]>();
  for (const model of datamodel.models) {
    for (const field of model.fields.filter(({ kind, type }) => kind === 'object' && byName.has(type))) {
      const docs = readDocs(
        docsOf(blocks.get(model.name)!, field.name),
        field.isList ? 'collection' : 'to-one relation',
      );
      const relation = newRelation(byName.get(model.name)!, byName.get(field.type)!, field.name, {
        ...docs,
        list: field.isList,
        optional: !field.isRequired && !field.isList,
        nullable: !field.isRequired && !field.isList,
        hidden: annotation(docs, 'hidden') !== undefined,
        writable: !annotation(docs, 'readOnly') && !annotation(docs, 'hidden'),
      });
      const id = JSON.stringify([field.relationName, ...[model.name, field.type].sort()]);
      pairs.set(id, [...(pairs.get(id) ?? []), { field, relation }]);
    }
  }
  const linkTables = [...pairs.values()].flatMap(connect);
  for (const table of tables) table.relations = table.relations.filter((relation) => relation.opposite);
  return linkTables;
}

function connect(sides: Side[]): Table[] {
  const holder = sides.find(({ field }) => field.relationFromFields?.length);
  if (!holder) return sides.length === 2 && sides.every(({ field }) => field.isList) ? [implicitLinkTable(sides)] : [];
  const { field, relation } = holder;
  const from = columnsNamed(relation.table, field.relationFromFields!);
  const to = columnsNamed(relation.target, field.relationToFields!);
  if (from.length !== field.relationFromFields!.length || to.length !== from.length) return [];
  // The other side is missing when it has @ignore.
  const opposite =
    sides.find((side) => side !== holder)?.relation ??
    newRelation(relation.target, relation.table, `${relation.table.name}.${relation.name}`, {
      list: true,
      hidden: true,
    });
  const action = field.relationOnDelete ?? (from.some((column) => !column.nullable) ? 'Restrict' : 'SetNull');
  pair(relation, opposite, from, to, action === 'NoAction' ? 'Restrict' : (action as OnDelete));
  const onUpdate = field.relationOnUpdate ?? 'Cascade';
  relation.onUpdate = opposite.onUpdate = onUpdate === 'NoAction' ? 'Restrict' : (onUpdate as OnDelete);
  return [];
}

function columnsNamed(table: Table, names: readonly string[]): Column[] {
  return names.flatMap((name) => table.columns.filter((column) => column.name === name));
}

/** Prisma's layout: column A belongs to the model, or on a self relation the field, that sorts first. */
function implicitLinkTable(sides: Side[]): Table {
  const ends = sides
    .map((side) => side.relation)
    .sort((a, b) => compare(a.table.name, b.table.name) || compare(a.name, b.name));
  const link = emptyTable(`_${sides[0]!.field.relationName}`, 'implicit');
  link.schema = ends[0]!.table.schema;
  ends.forEach((end, i) => {
    const name = i === 0 ? 'A' : 'B';
    const [key] = end.table.identity as [Column];
    const column: Column = {
      ...key,
      table: link,
      name,
      dbName: name,
      defaultFrom: undefined,
      defaultLiteral: undefined,
      defaultSql: undefined,
      annotations: [],
    };
    link.columns.push(column);
    end.target = link;
    pair(newRelation(link, end.table, name.toLowerCase()), end, [column], [key], 'Cascade');
  });
  ends.forEach((end, i) => (end.through = link.relations[1 - i]));
  link.identity = link.columns;
  link.uniques = [{ columns: link.columns, constraint: `${link.name}_AB_pkey` }];
  link.indexes = [link.columns, link.columns.slice(1)].map(indexOver);
  return link;
}
