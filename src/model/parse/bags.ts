import { annotationError } from './annotation-syntax.js';
import { type Block, isIgnored, isIgnoredField, typeNameIn, withoutIgnore } from './outline.js';
import { SchemaLines } from './schema-lines.js';
import { isAnnotated } from './sketch.js';
import type { SchemaFile } from './source.js';

// A bag is a `@gql.values` collection in a table with no key. Prisma needs such a model to be ignored, and its parser
// then leaves it out. So the parser is shown the model with a made-up id, while Prisma Client and the embedded
// database get the schema as it was written.

export const MADE_UP_ID = 'edgewrightMadeUpId';

const hasKey = ({ members }: Block): boolean => members.some(({ code }) => /@id\b/.test(code));

function bagsIn(blocks: readonly Block[]): Block[] {
  const models = blocks.filter(({ keyword }) => keyword === 'model');
  const lists = models.filter((model) => !isIgnored(model)).flatMap(({ members }) => members);
  const listed = lists.filter((field) => isAnnotated(field, 'values'));
  return models.filter((model) => {
    const list = isIgnored(model) && listed.find((field) => typeNameIn(field) === model.name);
    if (list && hasKey(model)) {
      throw annotationError({ ...list, name: 'values' }, `names ${model.name}, which has an id. Remove its @@ignore.`);
    }
    return list;
  });
}

/** The files as the parser is to see them. Line numbers are kept. */
export function withBagsShown(files: readonly SchemaFile[], blocks: readonly Block[]): SchemaFile[] {
  const bags = bagsIn(blocks);
  if (bags.length === 0) return [...files];
  const lines = new SchemaLines(files);
  const shown = blocks.filter((block) => !isIgnored(block) || bags.includes(block));
  for (const block of shown) {
    for (const member of block.members) {
      const target = blocks.find(({ name, keyword }) => keyword === 'model' && name === typeNameIn(member));
      if (member.name === '@@ignore') lines.rewrite(member, `${MADE_UP_ID} Int @id`);
      else if (target && bags.includes(target)) lines.rewrite(member, withoutIgnore(member));
      else if (target && bags.includes(block) && !shown.includes(target) && !isIgnoredField(member)) {
        lines.rewrite(member, `${member.code} @ignore`);
      }
    }
  }
  return lines.files;
}
