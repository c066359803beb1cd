import { outline } from '../../model/parse/outline.js';
import { isAnnotated, oppositeOf, sketchesOf } from '../../model/parse/sketch.js';
import type { SchemaFile } from '../../model/parse/source.js';
import type { Provider } from '../../model/types.js';
import { readSequences } from '../../read/catalog.js';
import type { Source } from '../../read/rows.js';
import { collectionSigns } from './collection-signs.js';
import { ColumnSigns } from './column-signs.js';
import { readConstraints } from './constraints.js';
import { enversSigns, enversTables } from './envers.js';
import { Evidence } from './evidence.js';
import { idSigns } from './id-signs.js';
import type { Sign } from './sign.js';

/** What the catalogue and the rows of a database call for, and its schema does not say yet. */
export async function findSigns(source: Source, provider: Provider, files: readonly SchemaFile[]): Promise<Sign[]> {
  const { blocks } = outline(files);
  const models = sketchesOf(blocks).filter(({ block }) => block.keyword === 'model');
  const enums = blocks.filter(({ keyword }) => keyword === 'enum');
  const constraints = await readConstraints(source, provider, models);
  const evidence = new Evidence(source, provider, models, enums, constraints, await readSequences(source));
  const columns = new ColumnSigns(evidence);
  const audits = enversTables(models);

  const signs = enversSigns(models);
  for (const model of models.filter((own) => !audits.includes(own) && !isAnnotated(own.block, 'hidden'))) {
    const collections = await collectionSigns(evidence, model);
    const lists = model.parents.flatMap((parent) => oppositeOf(model, parent) ?? []);
    const isBag = lists.some(({ member }) => isAnnotated(member, 'values')) || collections.length > 0;
    signs.push(...collections);
    if (model.isIgnored && !isBag) continue;
    signs.push(...(await idSigns(evidence, model)));
    for (const column of model.columns) signs.push(...(await columns.of(model, column)));
  }
  return signs;
}
