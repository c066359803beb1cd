import type { Association, Column, Operation } from '../../model/types.js';
import type { SchemaSettings } from '../../request/request.js';
import type { Facts } from './client/description.js';
import { filledIn, foreignKeyOf, namesOf, paired, stampsOf, STAYS_HELD } from './facts.js';

/** Where the keys of a link's ends are found. An end that is left out can be any row. */
export interface Ends {
  /** The argument with the owner's key, or '' for the row at hand. */
  owner?: string;
  member?: string;
}

/** The fact that stands for one collection in its events. */
export function eventFact({ owner, names }: Association): string {
  return `~${owner.names.type}.${names.field}`;
}

export function linksBetween(
  { target, toLinks, toMember }: Association,
  { owner, member }: Ends,
): Record<string, string> {
  const keys = target.keys.flat();
  const [own, members] = toMember ? [toMember.from, toMember.to] : [keys, keys];
  const key = member ? paired(own, members, member) : {};
  // A child's key may share a column with its foreign key, whose value then comes from the owner.
  for (const name of toMember ? [] : namesOf(toLinks.to)) delete key[name];
  return { ...key, ...(owner !== undefined && paired(toLinks.to, toLinks.from, owner)) };
}

/** What one operation on a collection changes. */
export function linkChanges(
  settings: SchemaSettings,
  association: Association,
  operation: Operation,
  ends: Ends,
): Facts[] {
  const { kind, target, toLinks, toMember, position, subset = [] } = association;
  const table = toLinks.target;
  const stamps = stampsOf(settings, table);
  const facts = (own: string[], where = ends): Facts => {
    const by = linksBetween(association, where);
    // `values` can move a row that is updated to any owner.
    for (const name of namesOf(filledIn(settings, table, 'update'))) delete by[name];
    return { table: table.name, facts: own, by };
  };
  const fixed = (onLink: boolean): Column[] =>
    subset.filter(({ path }) => (path.length === 0) === onLink).map(({ column }) => column);
  if (operation === 'move') return [facts(namesOf([position]))];

  if (kind === 'children') {
    const key = [...namesOf([...foreignKeyOf(toLinks).columns, position, ...fixed(true)]), ...stamps];
    const leaving = facts(toLinks.opposite.nullable ? key : [...key, '-']);
    if (operation === 'remove') return [leaving];
    return operation === 'add' ? [facts([...key, STAYS_HELD])] : [leaving, facts([...key, STAYS_HELD], {})];
  }
  if (operation === 'remove') return [facts(['-'])];
  const isEnd = (column: Column): boolean =>
    [...toLinks.to, ...(toMember?.from ?? []), ...(toMember ? table.identity : [])].includes(column);
  // An add gives its values to a link that is there, or that it revives.
  const edge = [...namesOf(table.columns.filter((column) => !isEnd(column))), ...stamps];
  const members = fixed(false).length > 0 ? [{ table: target.name, facts: namesOf(fixed(false)) }] : [];
  return [facts({ add: ['+', ...edge], update: edge, set: ['+', '-', ...edge] }[operation]), ...members];
}
