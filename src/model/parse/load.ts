import { buildModel, type ParsedSchema } from '../build.js';
import type { Model } from '../types.js';
import { adapt } from './adapt.js';
import { withBagsShown } from './bags.js';
import { parseDatamodel } from './datamodel.js';
import { withGenerator } from './generator.js';
import { outline } from './outline.js';
import { findSchema, readSchemaFiles, type SchemaFile } from './source.js';

/** Reads a schema file or folder, found as Prisma finds it when left out. */
export async function loadSchema(location?: string): Promise<ParsedSchema> {
  return parseSchema(readSchemaFiles(location ?? (await findSchema())));
}

export function parseSchema(sources: readonly SchemaFile[]): ParsedSchema {
  const { blocks } = outline(sources);
  const adapted = adapt(sources, blocks);
  const files = withBagsShown(adapted.files, blocks);
  return { sources, adapted, datamodel: parseDatamodel(withGenerator({ ...adapted, files })) };
}

export async function loadModel(location?: string): Promise<Model> {
  return buildModel(await loadSchema(location));
}
