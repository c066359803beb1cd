import type { IgnoredTable } from '../types.js';
import { type Block, isIgnored } from './outline.js';
import { sketchesOf } from './sketch.js';

/** Prisma's parser leaves ignored models out, so they are read from the outline. */
export function ignoredTables(blocks: readonly Block[]): IgnoredTable[] {
  if (!blocks.some(isIgnored)) return [];
  return sketchesOf(blocks)
    .filter((model) => model.block.keyword === 'model' && model.isIgnored && model.parents.length > 0)
    .map((model) => ({
      name: model.name,
      dbName: model.dbName,
      schema: model.schema,
      hasId: model.id.length > 0,
      columns: model.columns.map(({ name, dbName, isOptional }) => ({ name, dbName, optional: isOptional })),
      parents: model.parents.map(({ name, type, fields }) => ({ name, model: type, columns: fields })),
    }));
}
