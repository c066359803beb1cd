import { annotation, resolveArgument } from '../annotations.js';
import { areUnique } from '../keys.js';
import { camel } from '../naming/words.js';
import { annotationError } from '../parse/annotation-syntax.js';
import type { Elements, Relation } from '../types.js';

/** What `@gql.values` or `@gql.map` makes of a collection, if it has one. */
export function elementsOf(toLinks: Relation): Elements | undefined {
  const map = annotation(toLinks, 'map');
  const found = annotation(toLinks, 'values') ?? map;
  if (!found) return undefined;
  const rival =
    toLinks.annotations.find((other) => other !== found && ['map', 'subset'].includes(other.name)) ??
    (map && annotation(toLinks, 'orderColumn'));
  if (rival) throw annotationError(rival, `does not go with @gql.${found.name}. Keep one.`);
  if (toLinks.through) throw annotationError(found, 'needs a table of its own, not an implicit many-to-many.');
  if (new Set(found.args).size < found.args.length) throw annotationError(found, 'names a column twice.');

  const candidates = toLinks.target.columns.filter(
    (column) => !toLinks.to.includes(column) && column.readable && !column.list,
  );
  const columns = found.args.map((name) =>
    resolveArgument(found, name, candidates, `a readable column of ${toLinks.target.name}`),
  );
  const key = map ? columns.slice(0, 1) : columns;
  if (key.length === 1 && key[0]!.kind === 'Json') {
    throw annotationError(found, `cannot tell elements apart by the Json column ${key[0]!.name}.`);
  }
  return {
    fields: columns.map((column, i) => [
      map ? ['key', 'value'][i]! : camel(annotation(column, 'name')?.args[0] ?? column.name),
      column,
    ]),
    key,
    form: map ? 'entry' : columns.length > 1 ? 'object' : 'scalar',
    distinct: !toLinks.target.isBag && (!annotation(toLinks, 'orderColumn') || areUnique([...toLinks.to, ...key])),
  };
}

/** Makes elements cascade from their owner. Their table gets no GraphQL type, unless another relation or `@gql.entity` needs one. */
export function absorbElements(toLinks: Relation): void {
  if (!annotation(toLinks, 'values') && !annotation(toLinks, 'map')) return;
  toLinks.onDelete = toLinks.opposite.onDelete = 'Cascade';
  const table = toLinks.target;
  table.entity &&= table.relations.length > 1 || annotation(table, 'entity') !== undefined;
}
