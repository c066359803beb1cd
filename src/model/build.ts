import type { Datamodel } from '@prisma/dmmf';
import { annotation, readDocs } from './annotations.js';
import { SetupError } from './errors.js';
import { addImpliedIndexes } from './indexes.js';
import { addAnyRelations } from './mappings/any.js';
import { buildAssociations } from './mappings/associations.js';
import { markBag } from './mappings/bags.js';
import { mapColumns } from './mappings/column-mappings.js';
import { attachComputed } from './mappings/computed.js';
import { absorbElements } from './mappings/elements.js';
import { decideExposure, isGenerated } from './mappings/exposure.js';
import { attachFullText } from './mappings/full-text.js';
import { attachHistory } from './mappings/history.js';
import { detectJoin } from './mappings/joins.js';
import { asRead, maskColumns } from './mappings/masks.js';
import { checkOmissions } from './mappings/omissions.js';
import { decideOperations } from './mappings/operations.js';
import { applyOwnership } from './mappings/ownership.js';
import { applyStorage } from './mappings/storage.js';
import { attachTree } from './mappings/trees.js';
import { assignNames } from './naming/type-naming.js';
import { compare } from './naming/words.js';
import type { Adapted } from './parse/adapt.js';
import { parseComment } from './parse/annotation-syntax.js';
import { ignoredTables } from './parse/ignored.js';
import { type Outline, outline } from './parse/outline.js';
import { buildRelations } from './parse/relations.js';
import type { SchemaFile } from './parse/source.js';
import { buildEnums, buildTable } from './parse/tables.js';
import type { Model, Note } from './types.js';

/** A schema that Prisma's parser has accepted. It is plain data, so it can be saved. */
export interface ParsedSchema {
  /** The files as the user wrote them. */
  sources: readonly SchemaFile[];
  adapted: Adapted;
  datamodel: Datamodel;
}

/** What the config says that shapes the model. Columns are listed as `Model.column`. */
export interface ConfigFacts {
  /** The columns to which `values` gives a value in a new row. */
  filled?: readonly string[];
  /** The columns that have a read rule. */
  masked?: readonly string[];
  /** Whether policies of the database may hide rows. */
  policies?: boolean;
  protectGenerated?: boolean;
  /** The option of that name, unchecked. */
  computed?: unknown;
}

export function buildModel({ sources, adapted, datamodel }: ParsedSchema, facts: ConfigFacts = {}): Model {
  const scanned = outline(sources);
  const notes = [...adapted.notes];
  checkStrayAnnotations(scanned, notes);

  const byName = (a: { name: string }, b: { name: string }): number => compare(a.name, b.name);
  const declared = scanned.blocks.filter(({ keyword }) => ['model', 'view', 'enum'].includes(keyword));
  const blocks = new Map(declared.map((block) => [block.name, block]));
  const enums = buildEnums(datamodel, blocks).sort(byName);
  const models = datamodel.models
    .map((model) => buildTable(model, blocks.get(model.name)!, datamodel, enums))
    .sort(byName);
  const tables = [...models, ...buildRelations(datamodel, models, blocks).sort(byName)];

  for (const table of models) markBag(table);
  for (const relation of tables.flatMap((table) => table.relations)) {
    relation.enforced = adapted.foreignKeys && relation.table.kind !== 'view' && relation.target.kind !== 'view';
  }
  for (const table of tables) addImpliedIndexes(table, adapted.provider);
  const ignored = ignoredTables(scanned.blocks).filter(({ name }) => !models.some((table) => table.name === name));
  for (const table of tables) {
    table.underPolicies = facts.policies;
    const referrers = ignored.filter(({ parents }) => parents.some(({ model }) => model === table.name));
    table.ignoredReferrers = referrers.map(({ dbName }) => dbName);
    table.hasKeylessChild = referrers.some(({ hasId }) => !hasId) || table.relations.some(({ target }) => target.isBag);
  }
  for (const column of models.flatMap(({ columns }) => columns)) {
    const id = `${column.table.name}.${column.name}`;
    column.filledByServer = facts.filled?.includes(id);
    column.hasReadRule = facts.masked?.includes(id);
    column.isReadOnly = !!annotation(column, 'readOnly') || (!!facts.protectGenerated && isGenerated(column));
  }
  for (const table of models) addAnyRelations(table, models);
  const histories = models.flatMap((table) => annotation(table, 'audited')?.args ?? []);
  for (const table of models) detectJoin(table, notes, histories.includes(table.name));
  for (const relation of models.flatMap((table) => table.relations)) absorbElements(relation);
  decideExposure(tables, notes);
  for (const column of models.flatMap(({ columns }) => columns)) applyStorage(column, adapted.provider);
  for (const table of models) mapColumns(table, enums);
  for (const table of models) attachHistory(table, models);
  for (const table of models) table.entity &&= table.columns.some((column) => column.readable);
  if (!models.some((table) => table.entity)) {
    throw new SetupError(`${sources[0]?.path}: the schema has no model to serve.`);
  }
  applyOwnership(tables);
  for (const table of models) buildAssociations(table);
  for (const table of models) attachTree(table);
  decideOperations(tables);
  checkOmissions(models);
  const sharedNames = assignNames(tables, enums, notes);
  attachComputed({ tables, enums }, facts.computed ?? {}, facts.masked ?? []);
  for (const table of models) attachFullText(table, adapted.provider, datamodel);
  maskColumns(models);
  return freeze({ ...adapted, notes, datamodel, tables, enums, ignoredTables: ignored, sharedNames });
}

function checkStrayAnnotations({ blocks, strays, remarks }: Outline, notes: Note[]): void {
  const settings = blocks.filter(({ keyword }) => keyword === 'datasource' || keyword === 'generator');
  const attributes = blocks.flatMap((block) => block.members).filter(({ name }) => name.startsWith('@'));
  const holders = [...settings, ...settings.flatMap((block) => block.members), ...attributes];
  readDocs([...strays, ...holders.flatMap(({ docs }) => docs)], 'nothing');
  for (const remark of remarks.filter(({ text }) => text.startsWith('@gql.'))) {
    const [{ name } = { name: '' }] = parseComment({
      ...remark,
      text: remark.text.split('(')[0]!,
    }).annotations;
    notes.push({
      topic: 'adapted',
      text: `${remark.path}:${remark.line}: @gql.${name} has no effect in a // comment. Write /// to turn it on.`,
    });
  }
}

/** Tables and columns stay open, for what the database's catalogue adds to them at the start. */
function freeze(model: Model): Model {
  const open = new Set<unknown>(
    model.tables.flatMap((table) => {
      const columns = [...table.columns, ...table.computed];
      return [table, table.fullText?.rank, ...columns, ...columns.map(asRead)];
    }),
  );
  const pending = new Set<unknown>([model.tables, model.enums]);
  for (const item of pending) {
    if (typeof item !== 'object' || item === null) continue;
    for (const value of Object.values(open.has(item) ? item : Object.freeze(item))) pending.add(value);
  }
  return Object.freeze(model);
}
