import type { IgnoredTable } from '../types.js';
import { type Block, isIgnored, type Member, setting, storedName } from './outline.js';

/** Prisma's parser leaves ignored models out, so they are read from the outline. */
export function ignoredTables(blocks: readonly Block[]): IgnoredTable[] {
  const ignored = blocks.filter((block) => block.keyword === 'model' && isIgnored(block));
  const tables = ignored.map((block): IgnoredTable => {
    const fields = block.members.filter(({ name }) => !name.startsWith('@'));
    const typeOf = ({ code }: Member): string => code.split(/\s+/)[1] ?? '';
    const isRelation = (field: Member): boolean =>
      blocks.some(({ keyword, name }) => keyword === 'model' && name === typeOf(field).replace(/\W+$/, ''));
    return {
      name: block.name,
      dbName: setting(block, '@@map') ?? block.name,
      schema: setting(block, '@@schema'),
      columns: fields
        .filter((field) => !isRelation(field))
        .map((field) => ({
          name: field.name,
          dbName: storedName(field),
          optional: typeOf(field).endsWith('?'),
        })),
      parents: fields.flatMap((field) => {
        const columns = /fields:\s*\[([^\]]+)\]/.exec(field.code)?.[1]!.split(',');
        return columns
          ? { name: field.name, model: typeOf(field).replace('?', ''), columns: columns.map((name) => name.trim()) }
          : [];
      }),
    };
  });
  return tables.filter(({ parents }) => parents.length > 0);
}
