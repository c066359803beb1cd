import type { Datamodel, Field, Index as PrismaIndex, Model as PrismaModel } from '@prisma/dmmf';
import { annotation, type Annotations, readDocs } from '../annotations.js';
import type { TableNames } from '../naming/names.js';
import type { Column, Enum, Index, ScalarKind, Table, UnservedColumn } from '../types.js';
import { type Block, type Comment, type Member, setting, storedName } from './outline.js';

export function docsOf(block: Block, memberName: string): Comment[] {
  return block.members.find((member) => member.name === memberName)?.docs ?? [];
}

export function buildEnums(datamodel: Datamodel, blocks: ReadonlyMap<string, Block>): Enum[] {
  return datamodel.enums.map(({ name, dbName, values }) => {
    const block = blocks.get(name)!;
    const docs = readDocs(block.docs, 'enum');
    return {
      name,
      typeName: annotation(docs, 'name')?.args[0] ?? name,
      dbName: dbName ?? name,
      schema: setting(block, '@@schema'),
      description: docs.description,
      values: values.map((value) => ({
        name: value.name,
        graphqlName: value.name,
        dbName: value.dbName ?? value.name,
        description: readDocs(docsOf(block, value.name), 'nothing').description,
      })),
    };
  });
}

/** A table with nothing in it yet. Later steps fill in its columns, relations and names. */
export function emptyTable(name: string, kind: Table['kind'], annotations: Annotations = []): Table {
  const hidden = annotation({ annotations }, 'hidden') !== undefined;
  const writable = kind !== 'view' && !hidden && !annotation({ annotations }, 'readOnly');
  return {
    name,
    dbName: name,
    kind,
    columns: [],
    computed: [],
    unserved: [],
    relations: [],
    owners: [],
    uniques: [],
    indexes: [],
    identity: [],
    keys: [],
    nodeKey: [],
    entity: kind !== 'implicit' && !hidden,
    hidden,
    writable,
    creatable: writable,
    variants: [],
    groups: [],
    flagSets: [],
    references: [],
    associations: [],
    names: {} as TableNames,
    annotations,
  };
}

export function buildTable(source: PrismaModel, block: Block, datamodel: Datamodel, enums: readonly Enum[]): Table {
  const { annotations, description } = readDocs(block.docs, 'model');
  const table = emptyTable(source.name, block.keyword === 'view' ? 'view' : 'model', annotations);
  Object.assign(table, {
    dbName: source.dbName ?? source.name,
    schema: source.schema ?? undefined,
    description,
  });
  table.columns = source.fields
    .filter((field) => field.kind === 'scalar' || field.kind === 'enum')
    .map((field) => buildColumn(table, field, docsOf(block, field.name), enums));
  addKeys(table, source, datamodel);
  // A write has to be able to say which row it means.
  if (table.identity.length === 0) table.writable = table.creatable = false;

  // Prisma cannot insert a row with a required column that it does not know.
  const known = new Set(source.fields.map((field) => field.name));
  const unknown = block.members.filter(({ name }) => !name.startsWith('@') && !known.has(name));
  table.unserved = unknown.map(unservedColumn);
  const unwritable = unknown.filter(needsValueUnknownToPrisma);
  table.unfilled = unwritable.find(({ code }) => !TEXT_VECTOR.test(code))?.name;
  table.isBeyondPrismaCreate = unwritable.length > 0;
  if (table.unfilled) table.creatable = false;
  return table;
}

/** A column of this type is filled by a trigger or generated, since no Prisma application can write it. */
export const TEXT_VECTOR: RegExp = /^\S+\s+Unsupported\("tsvector"\)(?!\[)/;

export function needsValueUnknownToPrisma({ code }: Member): boolean {
  return /^\S+\s+(Unsupported\("(?:[^"\\]|\\.)*"\)|\w+)(\s|$)/.test(code) && !/@(default|relation)\b/.test(code);
}

function unservedColumn(member: Member): UnservedColumn {
  const { name, code } = member;
  const generated = /dbgenerated\(\s*("(?:[^"\\]|\\.)*")/.exec(code)?.[1];
  return {
    name,
    dbName: storedName(member),
    isTextVector: TEXT_VECTOR.test(code),
    defaultSql: generated?.slice(1, -1).replace(/\\(.)/g, (_, escaped: string) => (escaped === 'n' ? '\n' : escaped)),
  };
}

function buildColumn(table: Table, field: Field, docs: Comment[], enums: readonly Enum[]): Column {
  const native = field.nativeType ? { name: field.nativeType[0], args: field.nativeType[1] } : undefined;
  const generator = typeof field.default === 'object' && 'name' in field.default ? field.default.name : undefined;
  return {
    table,
    name: field.name,
    dbName: field.dbName ?? field.name,
    fieldName: field.name,
    kind: kindOf(field, native?.name),
    enum: field.kind === 'enum' ? enums.find(({ name }) => name === field.type) : undefined,
    native,
    list: field.isList,
    nullable: !field.isRequired && !field.isList,
    defaultFrom: field.hasDefaultValue ? (generator ?? 'literal') : undefined,
    defaultLiteral: generator ? undefined : field.default,
    defaultSql: generator === 'dbgenerated' ? (field.default as unknown as { args: string[] }).args[0] : undefined,
    updatedAt: field.isUpdatedAt === true,
    readable: true,
    writable: true,
    searchable: true,
    ...readDocs(docs, 'column'),
  };
}

function kindOf(field: Field, native: string | undefined): ScalarKind {
  if (field.kind === 'enum') return 'Enum';
  if (field.type !== 'DateTime') return field.type as ScalarKind;
  return native === 'Date' ? 'Date' : native === 'Time' || native === 'Timetz' ? 'Time' : 'DateTime';
}

/** An index for text search, Json or ranges cannot find a row by a plain value. */
function usableIndex({ type, algorithm = 'BTree', fields }: PrismaIndex, columns: Column[]): Index[] {
  if (type === 'fulltext' || !['BTree', 'Hash'].includes(algorithm)) return [];
  const firstPrefix = fields.findIndex(({ length }) => length);
  const sorted = algorithm === 'Hash' ? 0 : firstPrefix === -1 ? columns.length : firstPrefix;
  return [{ columns, descending: columns.filter((_, i) => fields[i]?.sortOrder === 'desc'), sorted }];
}

function addKeys(table: Table, { fields, uniqueFields }: PrismaModel, datamodel: Datamodel): void {
  // A unique index with a `where` lets other rows repeat its values. Only these two lists leave it out.
  const total = [...uniqueFields.map((names) => names.join()), ...fields.flatMap((f) => (f.isUnique ? f.name : []))];
  for (const index of datamodel.indexes.filter(({ model }) => model === table.name)) {
    const columns = index.fields.flatMap(({ name }) => table.columns.filter((column) => column.name === name));
    if (columns.length < index.fields.length) continue;
    table.indexes.push(...usableIndex(index, columns));
    const stem = [table.dbName, ...columns.map((column) => column.dbName)].join('_');
    if (index.type === 'id') table.uniques.unshift({ columns, constraint: index.dbName ?? `${table.dbName}_pkey` });
    if (index.type === 'unique' && total.includes(columns.map(({ name }) => name).join())) {
      table.uniques.push({ columns, constraint: index.dbName ?? `${stem}_key` });
    }
  }
  table.identity = table.uniques.find(({ columns }) => columns.every((column) => !column.nullable))?.columns ?? [];
}
