import {
  columnOf,
  type ForeignKey,
  has,
  keysFrom,
  keysTo,
  omitFrom,
  ownColumns,
  pickFrom,
  type Row,
  type Table,
  tableOf,
} from '../design/design.js';
import { childrenOf, parentOf, pointerTo, pointsAt } from '../rows/related.js';
import { filterFor, isEmpty, type Route, RouteBuilder, rowNamed } from './route.js';
import { linksOf } from './served.js';

/** The other routes to what a model's own mutation asks for. */
export class RowRoutes extends RouteBuilder {
  of(verb: string, table: Table, args: Row): Route[] {
    const key = args[this.served.namesOf(table).argument];
    if (verb === 'create') return this.#ofCreate(table, args.data);
    if (verb === 'createMany') return this.#ofCreateMany(table, args.data);
    if (verb === 'upsertMany') return this.#ofUpsertMany(table, args.entries);
    if (verb === 'upsert') {
      const inBulk = { name: 'bulk upsert', fields: this.call(table, 'upsertMany', { entries: [args] }) };
      return [inBulk, ...this.#ofUpsert(table, key, args)];
    }
    const row = key && this.visible(table, key);
    if (!row || args.expectedVersion !== undefined) return [];
    if (verb === 'update') return this.#ofUpdate(table, row, key, args);
    return verb === 'delete'
      ? [
          {
            name: 'bulk',
            fields: this.call(table, 'deleteMany', { where: filterFor(key) }),
            isBulk: true,
            isDenied: !this.sight.allows(table, row, 'delete'),
          },
        ]
      : [];
  }

  /** The parents that data names, by foreign key columns or by `connect`. */
  #parentsIn(table: Table, data: Row, row?: Row) {
    return keysFrom(this.sight.design, table).flatMap((key) => {
      const target = tableOf(this.sight.design, key.parent);
      const byColumns = ownColumns(key).every((name) => (data[name] ?? null) !== null);
      const connect = data[key.name] && Object.keys(data[key.name]).join() === 'connect' && data[key.name].connect;
      const givesBoth = key.name in data && ownColumns(key).some((name) => name in data);
      if (key.tag || givesBoth || byColumns === !!data[key.name] || (!byColumns && !connect)) return [];
      const parent = connect
        ? this.isKey(target, connect) && rowNamed(this.sight, target, connect)
        : parentOf(this.sight.design, this.sight.rows, key, { ...row, ...data });
      // The tenant column is given apart, so both routes must find it the same.
      const sameTenant =
        parent &&
        (!key.columns.includes('org') ||
          (parent.org === (row?.org ?? data.org) && (data.org ?? parent.org) === parent.org));
      const rest = omitFrom(data, [key.name, ...ownColumns(key)]);
      // Giving a key the value that it has is no write, so it needs no parent in sight.
      if (parent && row && pointsAt(this.sight.design, key, row, parent)) return [];
      return sameTenant && key.references.every((name) => parent[name] !== null)
        ? [{ key, target, parent, rest, byColumns }]
        : [];
    });
  }

  /** The same data with `connect` for a foreign key's columns, or the other way round. */
  #respelledParents(table: Table, data: Row, row?: Row) {
    return this.#parentsIn(table, data, row).map(({ key, target, parent, rest, byColumns }) => ({
      ...rest,
      ...(byColumns
        ? { [key.name]: { connect: this.keyOf(target, parent) } }
        : pickFrom(pointerTo(key, parent), ownColumns(key))),
    }));
  }

  #ofCreate(table: Table, data: Row): Route[] {
    const routes: Route[] = [
      { name: 'bulk', fields: this.call(table, 'createMany', { data: [data] }) },
      ...this.#respelledParents(table, data).map((other) => ({
        name: 'connect or column',
        fields: this.call(table, 'create', { data: other }),
      })),
    ];
    const key = pickFrom(data, table.id);
    const hasNewKey =
      table.role === 'entity' && Object.values(key).every((value) => value !== undefined) && this.isFree(table, key);
    if (hasNewKey) {
      routes.push({ name: 'upsert', fields: this.call(table, 'upsert', { create: omitFrom(data, table.id) }, key) });
    }
    for (const { key: toParent, target, parent, rest } of this.#parentsIn(table, data)) {
      if (toParent.isEnd || !this.sight.sees(target, parent) || !this.isFlat(table, rest)) continue;
      routes.push(
        this.nested('nested', target, parent, { [toParent.back]: { create: toParent.single ? rest : [rest] } }),
      );
      const collection = this.served.collectionThrough(toParent);
      if (!collection || !hasNewKey) continue;
      const args = { [collection.names.member]: key, orCreate: omitFrom(rest, table.id) };
      routes.push({ name: 'orCreate', fields: this.link(collection, 'add', parent, args) });
    }
    return routes;
  }

  #ofCreateMany(table: Table, all: Row[]): Route[] {
    const isPlain = all.length > 0 && all.every((data) => this.isFlat(table, data));
    return isPlain ? [{ name: 'one by one', fields: all.flatMap((data) => this.call(table, 'create', { data })) }] : [];
  }

  /** The new rows are created first. Entries that name one row twice are refused together, and not apart. */
  #ofUpsertMany(table: Table, entries: Row[]): Route[] {
    const keyIn = (entry: Row) => entry[this.served.namesOf(table).argument];
    const fresh = entries.filter((entry) => this.isFree(table, keyIn(entry)));
    const stored = entries.filter((entry) => this.visible(table, keyIn(entry)));
    const named = new Set([
      ...fresh.map((entry) => JSON.stringify(keyIn(entry))),
      ...stored.map((entry) => this.visible(table, keyIn(entry))),
    ]);
    // A row that an earlier entry makes or changes could be the one that a later key finds.
    const givesKey = (data: Row) => ['id', 'code'].some((name) => name in data);
    const isPlain = entries.every(({ create = {}, update = {}, increment = {} }) =>
      [create, update, increment].every((data) => this.isFlat(table, data) && (data === create || !givesKey(data))),
    );
    const keyForms = new Set(entries.map((entry) => Object.keys(keyIn(entry)).join()));
    if (!isPlain || entries.length === 0 || named.size < entries.length || keyForms.size > 1) return [];
    return [
      { name: 'one by one', fields: [...fresh, ...stored].flatMap((entry) => this.call(table, 'upsert', entry)) },
    ];
  }

  #ofUpsert(table: Table, key: Row, { create = {}, update, increment }: Row): Route[] {
    // An upsert checks both of its halves, whichever it then needs.
    if (this.visible(table, key) && isEmpty(create) && !(isEmpty(update) && isEmpty(increment))) {
      return [{ name: 'update', fields: this.call(table, 'update', { data: update, increment }, key) }];
    }
    const isCreate =
      this.isFree(table, key) && !update && !increment && Object.keys(key).every((name) => !(name in create));
    return isCreate ? [{ name: 'create', fields: this.call(table, 'create', { data: { ...create, ...key } }) }] : [];
  }

  #ofUpdate(table: Table, row: Row, key: Row, { data, increment }: Row): Route[] {
    const { design, rows } = this.sight;
    if (isEmpty(data) && isEmpty(increment)) return [];
    const routes: Route[] = [
      { name: 'upsert', fields: this.call(table, 'upsert', { update: data, increment }, key) },
      {
        name: 'bulk',
        fields: this.call(table, 'updateMany', { where: filterFor(key), data, increment }),
        isBulk: true,
        isDenied: !this.sight.allows(table, row, 'update'),
      },
      ...this.#respelledParents(table, data ?? {}, row).map((other) => ({
        name: 'connect or column',
        fields: this.call(table, 'update', { data: other, increment }, key),
      })),
    ];
    if (increment) {
      const names = Object.keys(increment);
      const isPlain = names.every(
        (name) =>
          !(name in (data ?? {})) &&
          !has(columnOf(table, name)!, 'range') &&
          this.sight.shows(table, row, columnOf(table, name)!),
      );
      const sums = Object.fromEntries(names.map((name) => [name, (row[name] ?? 0) + increment[name]]));
      return isPlain
        ? [...routes, { name: 'sum', fields: this.call(table, 'update', { data: { ...data, ...sums } }, key) }]
        : routes;
    }
    const movesKey = [...table.id, 'code', 'org'].some((name) => name in data);
    if (!this.isFlat(table, data) || movesKey) return routes;
    for (const toParent of keysFrom(design, table)) {
      const parent = parentOf(design, rows, toParent, row);
      const collection = this.served.collectionThrough(toParent);
      if (
        !parent ||
        parent === row ||
        !collection ||
        collection.toMember ||
        collection.elements ||
        !this.sight.sees(collection.owner, parent)
      ) {
        continue;
      }
      if (!linksOf(this.sight, collection, parent).some(({ link }) => link === row)) continue;
      routes.push(
        this.nested('nested in the parent', collection.owner, parent, {
          [collection.names.field]: { update: [{ [collection.names.member]: key, data }] },
        }),
      );
    }
    for (const toRow of keysTo(design, table).filter(({ isEnd, tag }) => !isEnd && !tag)) {
      const holder = tableOf(design, toRow.child);
      const child = childrenOf(design, rows, toRow, row).find(
        (found) => found !== row && this.sight.sees(holder, found) && this.#showsKey(toRow, found),
      );
      if (child) routes.push(this.nested('nested in a child', holder, child, { [toRow.name]: { update: data } }));
    }
    return routes;
  }

  #showsKey(key: ForeignKey, row: Row) {
    const table = tableOf(this.sight.design, key.child);
    return key.columns.every((name) => this.sight.shows(table, row, columnOf(table, name)!));
  }
}
