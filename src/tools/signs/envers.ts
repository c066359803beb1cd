import { isAnnotated, type ModelSketch } from '../../model/parse/sketch.js';
import { above, type Sign } from './sign.js';

const hasColumn = ({ columns }: ModelSketch, name: string): boolean =>
  columns.some(({ dbName }) => dbName.toLowerCase() === name);

/** The tables in which Hibernate Envers keeps old rows, and the one that lists its revisions. */
export function enversTables(models: readonly ModelSketch[]): ModelSketch[] {
  const audits = models.filter((model) => /_aud$/i.test(model.dbName) && hasColumn(model, 'rev'));
  const revisions = audits.flatMap(({ parents }) => parents.filter(({ fields }) => /^rev$/i.test(fields.join())));
  return models.filter(
    (model) =>
      audits.includes(model) ||
      revisions.some(({ target }) => target === model) ||
      (/^revinfo$/i.test(model.dbName) && hasColumn(model, 'rev')),
  );
}

export function enversSigns(models: readonly ModelSketch[]): Sign[] {
  return enversTables(models)
    .filter(({ block, isIgnored }) => !isIgnored && !isAnnotated(block, 'readOnly', 'hidden'))
    .map((model) => ({
      model,
      reason: `${model.name} is part of an Envers audit trail, which clients must not change.`,
      certainty: 'always',
      annotations: [above(model, undefined, '@gql.readOnly')],
    }));
}
