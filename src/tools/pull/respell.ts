import { type Block, outline, storedName } from '../../model/parse/outline.js';
import {
  fieldNamed,
  type FieldSketch,
  type ModelSketch,
  namesAfter,
  oppositeOf,
  relationName,
  sketchesOf,
} from '../../model/parse/sketch.js';
import type { SchemaFile } from '../../model/parse/source.js';
import type { Provider } from '../../model/types.js';
import { Edits } from './edits.js';

// Where Prisma's introspection cannot tell what the user meant, the pulled schema is given the user's own words.

/** The table behind a field of an implicit many-to-many. */
function linkTableOf(model: ModelSketch, field: FieldSketch): string | undefined {
  if (!field.isList || !oppositeOf(model, field)?.isList) return undefined;
  return `_${relationName(field) ?? [model.name, field.type].sort().join('To')}`;
}

/** Prisma forgets the field names of such a relation to the same model. Without foreign keys, it makes the table a model. */
function keepImplicitRelations(edits: Edits, written: readonly ModelSketch[], pulled: readonly ModelSketch[]): void {
  const tablesIn = (models: readonly ModelSketch[]): (string | undefined)[] =>
    models.flatMap((model) => model.relations.map((field) => linkTableOf(model, field)));
  const present = [...tablesIn(pulled), ...pulled.map(({ dbName }) => dbName)];
  const kept = tablesIn(written).filter((table) => table && present.includes(table));
  for (const now of pulled) {
    if (kept.includes(now.dbName)) edits.remove(now.block);
    const model = written.find(({ name }) => name === now.name);
    if (!model) continue;
    for (const field of now.relations.filter((own) => kept.includes(linkTableOf(now, own)))) edits.remove(field.member);
    for (const field of model.relations.filter((own) => kept.includes(linkTableOf(model, own)))) {
      edits.addAfter(now.block, field.member.code);
    }
  }
}

/** Only PostgreSQL tells an enum from text when a value is sent, and MariaDB keeps Json as text. */
function withOwnType(field: FieldSketch, now: FieldSketch, provider: Provider, enums: readonly Block[]): string {
  const { code } = now.member;
  const values = provider === 'postgresql' ? undefined : enums.find(({ name }) => name === field.type)?.members;
  const isJson = provider === 'mysql' && field.type === 'Json' && /@db\.LongText\b/.test(code);
  if (!(values ?? isJson) || !['String', field.type].includes(now.type)) return code;
  const typed = code.replace(/^(\S+\s+)String/, `$1${field.type}`).replace(/\s@db\.\w+(\([^)]*\))?/, '');
  return typed.replace(/@default\("(.*?)"\)/, (whole, stored: string) => {
    const value = values?.find((member) => storedName(member) === stored);
    return value ? `@default(${value.name})` : whole;
  });
}

export function respelled(pulled: SchemaFile, blocks: readonly Block[], provider: Provider): SchemaFile {
  const edits = new Edits([pulled]);
  const [written, models] = [sketchesOf(blocks), sketchesOf(outline([pulled]).blocks)];
  const enums = blocks.filter(({ keyword }) => keyword === 'enum');
  for (const model of written) {
    const now = models.find(({ name }) => name === model.name);
    for (const field of model.columns) {
      const column = fieldNamed(now, field.name);
      if (!now || !column) continue;
      let code = withOwnType(field, column, provider, enums);
      // SQLite can number any integer key, so the choice is the user's.
      const isGiven =
        provider === 'sqlite' && model.id.join() === field.name && !field.member.code.includes('@default');
      if (isGiven) code = code.replace(' @default(autoincrement())', '');
      // A key of one column may be written on the model.
      for (const { name, code: own } of model.block.members) {
        const onField = new RegExp(`\\s${name.slice(1)}\\b(\\([^)]*\\))?`);
        if (!['@@id', '@@unique'].includes(name) || namesAfter('', own).join() !== field.name || !onField.test(code)) {
          continue;
        }
        code = code.replace(onField, '');
        edits.addBefore({ path: pulled.path, line: now.block.lastLine }, own);
      }
      edits.replace(column.member, code);
    }
  }
  keepImplicitRelations(edits, written, models);
  return edits.files[0] ?? pulled;
}
