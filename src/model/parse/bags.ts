import { annotationError, parseComment } from './annotation-syntax.js';
import { type Block, isIgnored, type Member } from './outline.js';
import type { SchemaFile } from './source.js';

// A bag is a `@gql.values` collection in a table with no key. Prisma needs such a model to be ignored, and its parser
// then leaves it out. So the parser is shown the model with a made-up id, while Prisma Client and the embedded
// database get the schema as it was written.

export const MADE_UP_ID = 'edgewrightMadeUpId';

export function typeNameIn({ code }: Member): string | undefined {
  return /^[^\s@]+\s+([\p{L}\p{N}_]+)/u.exec(code)?.[1];
}

const hasKey = ({ members }: Block): boolean => members.some(({ code }) => /@id\b/.test(code));

function bagsIn(blocks: readonly Block[]): Block[] {
  const models = blocks.filter(({ keyword }) => keyword === 'model');
  const lists = models.filter((model) => !isIgnored(model)).flatMap(({ members }) => members);
  const listed = lists.filter(({ docs }) =>
    docs.flatMap((comment) => parseComment(comment).annotations).some(({ name }) => name === 'values'),
  );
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
  const lines = new Map(files.map(({ path, text }) => [path, text.split('\n')]));
  const rewrite = ({ path, line }: Member, code: string): void => {
    lines.get(path)![line - 1] = code;
  };
  const shown = blocks.filter((block) => !isIgnored(block) || bags.includes(block));
  for (const block of shown) {
    for (const member of block.members) {
      const target = blocks.find(({ name, keyword }) => keyword === 'model' && name === typeNameIn(member));
      if (member.name === '@@ignore') rewrite(member, `${MADE_UP_ID} Int @id`);
      else if (target && bags.includes(target)) rewrite(member, member.code.replace(/\s@ignore\b/, ''));
      else if (target && bags.includes(block) && !shown.includes(target) && !/@ignore\b/.test(member.code)) {
        rewrite(member, `${member.code} @ignore`);
      }
    }
  }
  return files.map(({ path }) => ({ path, text: lines.get(path)!.join('\n') }));
}
