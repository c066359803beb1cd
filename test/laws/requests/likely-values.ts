import type { Json } from '../../support/api.js';
import {
  type Column,
  columnOf,
  type ForeignKey,
  keysFrom,
  ownColumns,
  pickFrom,
  type Row,
  type Table,
  tableOf,
  VETO,
} from '../design/design.js';
import type { Dice } from '../dice.js';
import { childrenOf, isEqualIn, isMarked, pointerTo, pointsAt } from '../rows/related.js';
import type { Sight } from '../rows/sight.js';
import type { Slot } from './request.js';
import { type Collection, linksOf, type Served } from './served.js';

/** What the part of a request that is being drawn is about. */
export interface Scope {
  depth: number;
  table?: Table;
  /** The row whose data this is, if it exists already. */
  row?: Row;
  /** Set in the data of a new row. */
  isNew?: boolean;
  /** The columns that a new row gets from its key or its parent. */
  supplied?: string[];
  collection?: Collection;
  owner?: Row;
  /** Whether a key should name a member of the collection, or a row that is marked. */
  wants?: 'member' | 'marked' | 'new';
  /** Set once a key has named a member whose link is marked or hidden. */
  wasLinked?: boolean;
  /** The rows that earlier entries of the same list have named. */
  named?: Set<Row>;
}

/** Draws keys and column values from what the tables hold, so that most of them are right and some just miss. */
export class LikelyValues {
  /** The values that this request has given to unique columns. */
  readonly #taken = new Set<string>();

  constructor(
    readonly dice: Dice,
    readonly served: Served,
    readonly sight: Sight,
  ) {}

  /** Mostly a row that the caller may change. Now and then a hidden or marked one, or none. */
  row(table: Table, among = this.sight.visible(table)): Row | undefined {
    const { dice, sight } = this;
    if (dice.chance(4)) return dice.chance(80) ? dice.pick(sight.rows[table.name]) : undefined;
    const own = among.filter(
      (row) => (row.org ?? sight.caller.org) === sight.caller.org && sight.allows(table, row, 'update'),
    );
    return dice.pick(own.length > 0 && dice.chance(92) ? own : among) ?? dice.pick(sight.rows[table.name]);
  }

  #freshValue(table: Table, column: Column) {
    const isFree = (value: Json) =>
      !this.#taken.has(`${table.name} ${column.name} ${value}`) &&
      !this.sight.rows[table.name].some((row) => isEqualIn(table, column.name, row[column.name], value));
    const free = column.pool.filter(isFree);
    const value = this.dice.pick(free.length > 0 && this.dice.chance(93) ? free.slice(0, 3) : column.pool);
    this.#taken.add(`${table.name} ${column.name} ${value}`);
    return value;
  }

  #sometimesAlias({ pool, aliases }: Column, value: Json, isNew = false) {
    return aliases && pool.includes(value) && this.dice.chance(isNew ? 50 : 12) ? aliases[pool.indexOf(value)] : value;
  }

  /** The key of a row, or of one that does not exist. */
  keyFor(table: Table, row: Row | undefined): Row {
    const usable = this.served.keysOf(table).filter((key) => !row || key.every((name) => row[name] !== null));
    const names = (this.dice.chance(row ? 70 : 40) ? usable[0] : this.dice.pick(usable)) ?? table.id;
    const made: Row = row ?? Object.assign({}, ...keysFrom(this.sight.design, table).map((key) => this.#pointer(key)));
    return Object.fromEntries(
      names.map((name) => {
        const column = columnOf(table, name)!;
        const value = made[name] ?? (name === 'org' ? this.sight.caller.org : (this.#freshValue(table, column) ?? 0));
        return [name, this.#sometimesAlias(column, value, !row)];
      }),
    );
  }

  /** A parent for a foreign key. Where each has room for one child, mostly one that has none. */
  #likelyParent(key: ForeignKey) {
    const { design, rows } = this.sight;
    const table = tableOf(design, key.parent);
    const visible = this.sight.visible(table);
    const free = visible.filter((row) => !key.single || childrenOf(design, rows, key, row).length === 0);
    const hidden = rows[key.parent].filter((row) => !visible.includes(row));
    const near = hidden.filter(({ org }) => org === this.sight.caller.org);
    if (this.dice.chance(12)) return this.dice.pick(near.length > 0 ? near : hidden);
    return this.row(table, free.length > 0 && this.dice.chance(60) ? free : visible);
  }

  #pointer(key: ForeignKey): Row {
    const table = tableOf(this.sight.design, key.parent);
    const missing = () => Object.fromEntries(key.references.map((name) => [name, columnOf(table, name)!.pool.at(-1)]));
    return pointerTo(key, this.#likelyParent(key) ?? missing());
  }

  columnValue(table: Table, column: Column, scope: Scope) {
    const { dice } = this;
    if (column.name === 'org') {
      return dice.chance(scope.row ? 65 : 96) ? this.sight.caller.org : 3 - this.sight.caller.org;
    }
    if (scope.row && dice.chance(12)) return scope.row[column.name];
    if (column.invalid && dice.chance(6)) return dice.pick(column.invalid);
    if (column.optional && dice.chance(15)) return null;
    if (['id', 'code'].includes(column.name)) {
      return this.#sometimesAlias(column, this.#freshValue(table, column), true);
    }
    const value = dice.pick(column.pool);
    return value === VETO && dice.chance(60) ? column.pool[0] : value;
  }

  key(table: Table, slot: Slot, scope: Scope) {
    const { dice, sight } = this;
    const { collection, owner, wants, named } = scope;
    const members = collection && owner ? linksOf(sight, collection, owner).map(({ member }) => member) : [];
    const wantsMember = wants === 'member' || slot.name === 'before' || slot.name === 'after';
    const candidates =
      wants === 'marked'
        ? sight.rows[table.name].filter((row) => isMarked(table, row))
        : wantsMember || (members.length > 0 && dice.chance(slot.name === 'set' ? 60 : 25))
          ? members
          : sight.visible(table).filter((row) => this.#fitsSubset(collection, row));
    // A link that is marked or hidden is where adding one goes wrong.
    const linked =
      collection?.toMember && owner && !wantsMember && dice.chance(75)
        ? childrenOf(sight.design, sight.rows, collection.toOwner, owner)
        : [];
    const former = candidates.filter(
      (row) =>
        !members.includes(row) && linked.some((link) => pointsAt(sight.design, collection!.toMember!, link, row)),
    );
    const unnamed = (former.length > 0 ? former : candidates).filter((row) => !named?.has(row));
    const row = wants === 'new' && !wantsMember ? undefined : this.row(table, unnamed);
    if (row) named?.add(row);
    Object.assign(scope, { row, wasLinked: former.length > 0 });
    return this.keyFor(table, row);
  }

  #fitsSubset(collection: Collection | undefined, member: Row) {
    const fixed = collection?.subset?.filter(({ onLink }) => !onLink || !collection.toMember) ?? [];
    return fixed.every(({ column, value }) => member[column] === value);
  }

  /** The columns of one foreign key go together. */
  foreignKeyValues(key: ForeignKey, scope: Scope, drawn: Row): Row {
    const { dice } = this;
    const own = [...ownColumns(key), ...(key.tag ? [key.tag.column] : [])];
    if (key.optional && dice.chance(15)) return Object.fromEntries(own.map((name) => [name, null]));
    if (scope.row && dice.chance(25)) return pickFrom(scope.row, own);
    const self = { ...scope.row, ...drawn };
    const pointsAtSelf =
      key.parent === key.child && key.references.every((name) => self[name] !== undefined) && dice.chance(30);
    const pointer = pointsAtSelf ? pointerTo(key, self) : this.#pointer(key);
    return Object.fromEntries(
      own.map((name) => [name, this.#sometimesAlias(columnOf(scope.table!, name)!, pointer[name])]),
    );
  }
}
