import { annotation, resolveArgument } from '../annotations.js';
import { areUnique, sameColumns } from '../keys.js';
import type { JoinNames } from '../naming/names.js';
import { annotationError } from '../parse/annotation-syntax.js';
import type { Column, Note, Relation, Table } from '../types.js';

type Ends = [Relation, Relation];

export function requiredParents(table: Table): Relation[] {
  return table.relations.filter((relation) => relation.holdsKey && !relation.optional);
}

export function columnsOf(ends: readonly Relation[]): Column[] {
  return [...new Set(ends.flatMap((end) => end.from))];
}

/** Decides whether a table is a join, and what its edge holds. */
export function detectJoin(table: Table, notes: Note[], isHistory: boolean): void {
  const ends = findEnds(table, notes);
  if (!ends) {
    const holdsElements = table.relations.some(
      ({ opposite }) => annotation(opposite, 'values') ?? annotation(opposite, 'map'),
    );
    const misplaced =
      holdsElements || isHistory || table.relations.length === 0
        ? undefined
        : (annotation(table, 'entity') ?? annotation(table, 'shortNames'));
    if (misplaced) {
      throw annotationError(
        misplaced,
        `applies to a join, and ${table.name} is not one. Give it @@id or @@unique on the columns of two required relations.`,
      );
    }
    return;
  }
  const endColumns = columnsOf(ends);
  const others = table.relations.filter((relation) => !ends.includes(relation));
  const pairsAreUnique = areUnique(endColumns);
  // A link with a null end would be no link, so it goes with the row at that end.
  for (const end of ends) {
    if (end.onDelete === 'SetNull' && end.nullable) end.onDelete = end.opposite.onDelete = 'Cascade';
  }
  table.join = {
    ends,
    pairsAreUnique,
    pairsRepeat: !pairsAreUnique && !hasKindsOfLink(table, ends),
    columns: table.columns.filter((column) => !endColumns.includes(column)),
    relations: others.filter((relation) => !relation.list && !relation.tag),
    names: {} as JoinNames,
  };
  table.entity &&= others.length > 0 || annotation(table, 'entity') !== undefined;
}

function findEnds(table: Table, notes: Note[]): Ends | undefined {
  const chosen = annotation(table, 'join');
  if (!chosen) {
    const candidates = candidateEnds(table);
    if (ambiguous(table)) {
      const [a, b] = candidates[0]!;
      const text = `${table.name} could join more than one pair of relations, and joins ${a.name} and ${b.name}. Choose with /// @gql.join(${a.name}, ${b.name}).`;
      notes.push({ topic: 'warning', text });
    }
    return candidates[0];
  }
  if (chosen.args.length === 1 && chosen.args[0] === 'false') return undefined;
  if (new Set(chosen.args).size !== 2) throw annotationError(chosen, 'takes two different relations, or false.');
  const holders = table.relations.filter(({ holdsKey, tag }) => holdsKey && !tag);
  const ends = chosen.args.map((name) =>
    resolveArgument(chosen, name, holders, `a relation of ${table.name} with a foreign key`),
  );
  return ends as Ends;
}

/** Whether a key lets one pair be linked once for each value of some further column, other than a position. */
function hasKindsOfLink({ uniques }: Table, ends: Ends): boolean {
  const own = columnsOf(ends);
  const positions = ends.map(({ opposite }) => annotation(opposite, 'orderColumn')?.args[0]);
  return uniques.some(
    ({ columns }) =>
      own.every((column) => columns.includes(column)) &&
      columns.some((column) => !own.includes(column) && !positions.includes(column.name)),
  );
}

function ambiguous(table: Table): boolean {
  return !annotation(table, 'join') && candidateEnds(table).length > 1;
}

/** Pairs of required relations whose columns are exactly a key, the primary key's first. */
function candidateEnds(table: Table): Ends[] {
  const parents = requiredParents(table);
  const covers = (a: Relation, b: Relation): boolean => b.from.every((column) => a.from.includes(column));
  const pairs = parents
    .flatMap((a, i) => parents.slice(i + 1).map((b): Ends => [a, b]))
    .filter(([a, b]) => !covers(a, b) && !covers(b, a));
  return [
    ...new Set(table.uniques.flatMap((key) => pairs.filter((ends) => sameColumns(columnsOf(ends), key.columns)))),
  ];
}

/** Whether a table's rows are links or elements, which never outlive the rows they belong to. */
export function holdsLinks({ join, entity }: Table): boolean {
  return join !== undefined || !entity;
}
