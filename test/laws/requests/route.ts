import type { Json } from '../../support/api.js';
import { columnOf, pickFrom, type Row, type Table } from '../design/design.js';
import { agreeIn } from '../rows/related.js';
import type { Sight } from '../rows/sight.js';
import type { Field } from './request.js';
import type { Collection, Served } from './served.js';

/** Another way to ask for the same change. */
export interface Route {
  name: string;
  fields: Field[];
  /** The row in whose data the change is nested. The route is an update of that row too. */
  through?: { table: Table; row: Row };
  /** Set if it picks its rows by a filter, which passes over those that a rule refuses. */
  isBulk?: boolean;
  /** Set on such a route if a rule or policy refuses its row, whatever else is wrong with the change. */
  isDenied?: boolean;
  /** Set if it leaves out data that would not have been used. */
  hasLessData?: boolean;
  /** Set if it gives the order of this collection's members, and so says nothing of their place among other rows. */
  orders?: Collection;
}

const fieldFor = (name: string | undefined, args: Json): Field[] => [
  { name: name ?? 'absent', args, fields: [{ name: '__typename' }] },
];
export const filterFor = (key: Row) =>
  Object.fromEntries(Object.entries(key).map(([name, value]) => [name, { equals: value }]));
export const isEmpty = (object: Json) => Object.keys(object ?? {}).length === 0;
export const defined = (object: Row) =>
  Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined));

/** The row that a key names, if it is given as the table stores it. */
export function rowNamed(sight: Sight, table: Table, key: Row) {
  return sight.rows[table.name].find((row) => agreeIn(table, Object.keys(key), row, key));
}

/** The parts that routes are made of. A route that the schema lacks is dropped later. */
export class RouteBuilder {
  constructor(
    readonly served: Served,
    readonly sight: Sight,
  ) {}

  isKey(table: Table, key: Row) {
    return this.served.keysOf(table).some((names) => names.toSorted().join() === Object.keys(key).sort().join());
  }

  visible(table: Table, key: Row) {
    const row = this.isKey(table, key) ? rowNamed(this.sight, table, key) : undefined;
    return row && this.sight.sees(table, row) ? row : undefined;
  }

  /** Whether no row has the key in any spelling. */
  isFree(table: Table, key: Row) {
    const isPlain = Object.entries(key).every(
      ([name, value]) => name === 'org' || columnOf(table, name)!.pool.includes(value),
    );
    return isPlain && this.isKey(table, key) && !rowNamed(this.sight, table, key);
  }

  keyOf = (table: Table, row: Row) => pickFrom(row, table.id);

  call(table: Table, verb: string, args: Json, key?: Row) {
    const { mutations, argument } = this.served.namesOf(table) as Json;
    return fieldFor(mutations?.[verb].field, defined({ ...(key && { [argument]: key }), ...args }));
  }

  nested(name: string, table: Table, row: Row, data: Row): Route {
    return { name, fields: this.call(table, 'update', { data }, this.keyOf(table, row)), through: { table, row } };
  }

  link({ names, owner }: Collection, verb: string, row: Row, args: Row) {
    return fieldFor(
      (names.mutations as Json)[verb]?.field,
      defined({ [names.owner]: this.keyOf(owner, row), ...args }),
    );
  }

  isFlat(table: Table, data: Row) {
    return Object.keys(data).every((name) => columnOf(table, name));
  }
}
