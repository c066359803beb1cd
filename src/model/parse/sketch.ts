import { parseComment } from './annotation-syntax.js';
import { type Block, isIgnored, type Member, setting, storedName, typeNameIn } from './outline.js';

// Prisma's parser leaves out ignored models, and gives no places in the text. A sketch has both, read from the outline.

export interface FieldSketch {
  member: Member;
  name: string;
  dbName: string;
  type: string;
  isOptional: boolean;
  isList: boolean;
  /** Set on a relation. */
  target?: ModelSketch;
  /** On the side of a relation that has the foreign key: its columns, and those that they refer to. */
  fields: string[];
  references: string[];
}

export interface ModelSketch {
  block: Block;
  name: string;
  dbName: string;
  schema?: string;
  isIgnored: boolean;
  columns: FieldSketch[];
  relations: FieldSketch[];
  /** The relations that have a foreign key. */
  parents: FieldSketch[];
  /** Empty if it has none. */
  id: string[];
}

/** The names in a list such as `[a, b(sort: Desc)]` that follows the pattern. */
export function namesAfter(pattern: string, code: string): string[] {
  const list = new RegExp(`${pattern}\\s*\\[([^\\]]*)\\]`).exec(code)?.[1] ?? '';
  return list.replace(/\([^)]*\)/g, '').match(/[^\s,]+/g) ?? [];
}

function fieldOf(member: Member): FieldSketch {
  const { name, code } = member;
  const modifier = /^\S+\s+(?:Unsupported\(".*?"\)|[\p{L}\p{N}_]+)(\?|\[\])?/u.exec(code)?.[1];
  return {
    member,
    name,
    dbName: storedName(member),
    type: typeNameIn(member) ?? '',
    isOptional: modifier === '?',
    isList: modifier === '[]',
    fields: namesAfter('@relation\\(.*\\bfields:', code),
    references: namesAfter('@relation\\(.*\\breferences:', code),
  };
}

function idOf({ members }: Block): string[] {
  const marked = members.find(({ code }) => /@id\b/.test(code));
  if (!marked) return [];
  return marked.name === '@@id' ? namesAfter('', marked.code) : [marked.name];
}

/** The models and views. */
export function sketchesOf(blocks: readonly Block[]): ModelSketch[] {
  const models = blocks
    .filter(({ keyword }) => keyword === 'model' || keyword === 'view')
    .map((block): ModelSketch => {
      const { name } = block;
      const names = { name, dbName: setting(block, '@@map') ?? name, schema: setting(block, '@@schema') };
      return { block, ...names, isIgnored: isIgnored(block), id: idOf(block), columns: [], relations: [], parents: [] };
    });
  const byName = new Map(models.map((model) => [model.name, model]));
  for (const model of models) {
    for (const field of model.block.members.filter(({ name }) => !name.startsWith('@')).map(fieldOf)) {
      field.target = byName.get(field.type);
      (field.target ? model.relations : model.columns).push(field);
      if (field.target && field.fields.length > 0) model.parents.push(field);
    }
  }
  return models;
}

export function fieldNamed(model: ModelSketch | undefined, name: string): FieldSketch | undefined {
  return model && [...model.columns, ...model.relations].find((field) => field.name === name);
}

export const relationName = ({ member }: FieldSketch): string | undefined =>
  /@relation\((?:\s*|.*\bname:\s*)"([^"]*)"/.exec(member.code)?.[1];

/** The other side of a relation of `model`. */
export function oppositeOf(model: ModelSketch, field: FieldSketch): FieldSketch | undefined {
  return field.target?.relations.find(
    (other) => other !== field && other.target === model && relationName(other) === relationName(field),
  );
}

export function annotationsOn({ docs }: Member): ReturnType<typeof parseComment>['annotations'] {
  return docs.flatMap((comment) => parseComment(comment).annotations);
}

export function isAnnotated(member: Member, ...names: string[]): boolean {
  return annotationsOn(member).some(({ name }) => names.includes(name));
}
