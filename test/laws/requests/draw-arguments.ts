import { getNamedType, getNullableType, isEnumType, isInputObjectType, isListType, isNonNullType } from 'graphql';
import { type Json, range } from '../../support/api.js';
import { isDrawn, SEARCHES } from '../design/computed.js';
import {
  type Column,
  columnOf,
  GROUP,
  has,
  keysFrom,
  keysOf,
  omitFrom,
  ownColumns,
  pickFrom,
  type Row,
  type Table,
} from '../design/design.js';
import type { Dice } from '../dice.js';
import { childrenOf, parentOf } from '../rows/related.js';
import type { Sight } from '../rows/sight.js';
import { LikelyValues, type Scope } from './likely-values.js';
import { plainName, type Slot, slotsOf } from './request.js';
import type { Served } from './served.js';

// Arguments are drawn by their GraphQL types, so a new one needs no code here. What is known of the rows only makes a
// request more likely to succeed: a key that exists, a member that is in the collection, a required parent.

/** At most one name of each group makes sense in one object. */
const ALTERNATIVES = [
  ['connect', 'create', 'disconnect'],
  ['before', 'after', 'index'],
  ['first', 'last'],
];
const DEEPEST = 5;
const typeName = ({ type }: Slot) => (getNamedType(type) as Json).name as string;
const isMapped = (column: Column) => ['flags', 'boolean', 'enum'].some((note) => has(column, note));

export class ArgumentDrawer {
  readonly likely: LikelyValues;

  constructor(
    readonly dice: Dice,
    readonly served: Served,
    readonly sight: Sight,
  ) {
    this.likely = new LikelyValues(dice, served, sight);
  }

  /** A value of any type, knowing nothing but its name and perhaps its table. */
  #anyValue(slot: Slot, scope: Scope, column?: Column): Json {
    const { dice } = this;
    const type = getNullableType(slot.type);
    if (isListType(type)) {
      const inner = { ...scope, named: new Set<Row>() };
      const count = slot.name === 'between' ? 2 : dice.pick([0, 1, 1, 1, 2, 2, 2, 3, 3]);
      const items = range(count).map(() => this.value({ ...slot, type: type.ofType }, inner, column));
      const mayRepeat = slot.name === 'between' || dice.chance(15);
      return mayRepeat ? items : [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
    }
    if (isInputObjectType(type)) {
      return this.object(slotsOf(type), { ...scope, depth: scope.depth + 1 }, type.name, column);
    }
    if (isEnumType(type)) {
      return plainName(dice.pick(type.getValues().filter((value) => value.name !== GROUP && isDrawn(value))).name);
    }
    const name = typeName(slot);
    if (name === 'Boolean') return column ? dice.chance(70) : dice.chance(90);
    const fitting =
      column && !isMapped(column) && slot.name !== 'path' && !(name === 'Json' && /^[lg]te?$/.test(slot.name))
        ? column.pool
        : [];
    if (fitting.length > 0) return dice.pick(fitting);
    if (name === 'DateTime') return '2001-02-03T04:05:01.000Z';
    return name === 'String' || name === 'ID' ? dice.pick(['size', 'ash', 'e']) : dice.below(4);
  }

  /** `column` is the one that the value is for, if an outer object has named it. */
  value(slot: Slot, scope: Scope, column?: Column): Json {
    const table = this.served.tableOfType(typeName(slot));
    const isList = isListType(getNullableType(slot.type));
    if (table && !isList && typeName(slot) === this.served.namesOf(table).key) {
      return this.likely.key(table, slot, scope);
    }
    return this.#anyValue(slot, scope, column);
  }

  /** The scope for one field of an object. */
  #scopeOf(slot: Slot, scope: Scope): Scope {
    const { name } = slot;
    const { table, row } = scope;
    const collection = table && this.served.collectionOf(table, name);
    if (collection) return { depth: scope.depth, collection, owner: row };
    const reference = table && this.served.referenceOf(table, name);
    if (reference) {
      const { key, holdsKey } = reference;
      const { design, rows } = this.sight;
      const present = row && (holdsKey ? parentOf(design, rows, key, row) : childrenOf(design, rows, key, row)[0]);
      return { depth: scope.depth, row: present, supplied: holdsKey ? [] : key.columns };
    }
    if (scope.collection && !table && ['remove', 'update'].includes(name)) return { ...scope, wants: 'member' };
    return scope;
  }

  /** The fields to give: those that are required, and a few more. */
  #choose(slots: readonly Slot[], scope: Scope, kind: string, always: string[]) {
    const { dice } = this;
    const isFlat = (slot: Slot) => slotsOf(slot.type).every(({ type }) => !isInputObjectType(getNamedType(type)));
    const needsRow = ({ name }: Slot) =>
      !scope.table && /^(remove|update|disconnect)/.test(name) && !(scope.collection ? scope.owner : scope.row);
    const isExtraKey = ({ name }: Slot) => name === 'id' || (name === 'org' && kind.endsWith('IncrementInput'));
    const required = slots.filter((slot) => isNonNullType(slot.type) || always.includes(slot.name));
    const others = slots.filter(
      (slot) =>
        !required.includes(slot) &&
        (isFlat(slot) || (scope.depth < DEEPEST && dice.chance(scope.table ? 60 - scope.depth * 12 : 90))) &&
        !(
          (needsRow(slot) || scope.supplied?.includes(slot.name) || isExtraKey(slot)) &&
          dice.chance(scope.isNew ? 90 : 70)
        ),
    );
    // Faults gather at the fields that a rule, the server or a relation has a say in.
    const { access, values } = this.sight.design.config;
    const configured = JSON.stringify([access?.[scope.table?.name ?? '']?.fields, values?.[scope.table?.name ?? '']]);
    const featured = others.filter(
      ({ name }) => configured.includes(`"${name}"`) || configured.includes(`"${name}Id"`),
    );
    if (!scope.isNew && featured.length > 0 && dice.chance(40)) required.push(dice.pick(featured));
    const least = required.length > 0 || scope.isNew ? 0 : 1;
    const most = /OrderBy|GroupBy/.test(kind)
      ? 1
      : scope.isNew
        ? 3
        : /Reference|Filter/.test(kind) && dice.chance(70)
          ? 1
          : 2;
    const chosen = new Set([
      ...required,
      ...dice.some(others.length > 0 || scope.depth > DEEPEST ? others : slots, least, most),
    ]);
    // A relation and its columns would mostly contradict each other.
    for (const { name } of dice.chance(90) ? [...chosen] : []) {
      chosen.delete(slots.find((slot) => slot.name === `${name}Id`)!);
    }
    for (const group of dice.chance(97) ? ALTERNATIVES : []) {
      for (const slot of [...chosen].filter(({ name }) => group.includes(name)).slice(1)) chosen.delete(slot);
    }
    if ([...chosen].some(({ name }) => name === 'orCreate') && slots[0].name === 'connect') chosen.add(slots[0]);
    return slots.filter((slot) => chosen.has(slot));
  }

  /** The fields that a new row is unlikely to do without, though GraphQL cannot require them. */
  #neededBy(table: Table, supplied: string[], depth = 0, percent = 98) {
    const { dice } = this;
    const keys = keysFrom(this.sight.design, table);
    const parents = keys
      .filter(
        (key) =>
          !ownColumns(key).every((name) => supplied.includes(name)) &&
          dice.chance(key.optional && !key.isEnd ? 50 : 92),
      )
      .map((key) => (dice.chance(55) || key.tag || depth > DEEPEST ? ownColumns(key)[0] : key.name));
    const columns = table.columns.filter(
      (column) =>
        !column.optional &&
        column.default === undefined &&
        !column.madeBy &&
        !supplied.includes(column.name) &&
        !keys.some((key) => ownColumns(key).includes(column.name)) &&
        dice.chance(column.name === 'org' && this.sight.design.config.values?.[table.name]?.create?.org ? 30 : percent),
    );
    return [...parents, ...columns.map(({ name }) => name)];
  }

  /** One input object, or the arguments of a field. `always` names the optional fields that it must have. */
  object(served: readonly Slot[], outer: Scope, kind = '', column?: Column, always: string[] = []): Row {
    const { dice } = this;
    const slots = served
      .flatMap((slot) => (slot.name === GROUP ? slotsOf(slot.type) : slot))
      .filter(isDrawn)
      .map((slot) => ({ ...slot, name: plainName(slot.name) }));
    const table = /Reference|ListFilter/.test(kind) ? undefined : this.served.tableOfType(kind);
    const isData = !!table && /Input$/.test(kind) && !/Where|OrderBy|Increment|GroupBy/.test(kind);
    const scope: Scope = { ...outer, table, named: outer.named ?? new Set() };
    if (table) Object.assign(scope, { collection: undefined, wants: undefined, isNew: /Create/.test(kind) });
    if (scope.isNew && table) {
      const { collection } = outer;
      const fromOwner = collection && !collection.toMember ? collection.toOwner.columns : [];
      const fromSubset = collection?.subset?.map((fixed) => fixed.column) ?? [];
      Object.assign(scope, { row: undefined, supplied: [...(outer.supplied ?? []), ...fromOwner, ...fromSubset] });
      always = this.#neededBy(table, scope.supplied!, scope.depth);
    } else if (isData && table.role === 'join' && outer.collection?.links === table) {
      scope.row = undefined;
      always = this.#neededBy(
        table,
        [...keysOf(table).flat(), ...keysFrom(this.sight.design, table).flatMap(({ columns }) => columns)],
        0,
        outer.wasLinked ? 40 : 98,
      );
    } else scope.isNew = false;

    const chosen = this.#choose(slots, scope, kind, always);
    if (chosen.some(({ name }) => name === 'orCreate') && dice.chance(70)) scope.wants = 'new';
    const drawn: Row = {};
    for (const slot of chosen.filter(({ name }) => !(name in drawn))) {
      const own = (table ?? scope.collection?.links) && columnOf(table ?? scope.collection!.links, slot.name);
      const key =
        isData &&
        dice.pick(
          keysFrom(this.sight.design, table).filter((found) =>
            [...ownColumns(found), found.tag?.column].includes(slot.name),
          ),
        );
      if (key) {
        const values = this.likely.foreignKeyValues(key, scope, drawn);
        Object.assign(
          drawn,
          pickFrom(
            values,
            Object.keys(values).filter((name) => slots.some((found) => found.name === name)),
          ),
        );
      } else if (isData && own && !isMapped(own)) {
        drawn[slot.name] =
          this.likely.columnValue(table, own, scope) ?? (isNonNullType(slot.type) ? own.pool[0] : null);
      } else drawn[slot.name] = this.#field(slot, scope, drawn, /Increment/.test(kind) ? undefined : (own ?? column));
    }
    // A column cannot be both set and incremented.
    const isSet = (name: string) => [drawn.data, drawn.edge, drawn.update].some((data) => data && name in data);
    if (drawn.increment && dice.chance(90)) {
      drawn.increment = omitFrom(drawn.increment, Object.keys(drawn.increment).filter(isSet));
    }
    return drawn;
  }

  #field(slot: Slot, scope: Scope, drawn: Row, column?: Column): Json {
    if (/^expected/.test(slot.name)) return this.dice.chance(75) ? (scope.row?.version ?? 0) : 1;
    if (slot.name === 'search') return this.dice.pick(Object.keys(SEARCHES));
    const inner = this.#scopeOf(slot, scope);
    const elements = inner.collection?.elements;
    const isElement = elements && !/^(index|value|isEmpty)$/.test(slot.name) && !/Key$/.test(typeName(slot));
    const of = isElement && !column ? columnOf(inner.collection!.links, elements[0]) : column;
    // The key beside the data of a new row gives some of its columns.
    const key = /^(orCreate|create)$/.test(slot.name)
      ? Object.values(drawn).find((value) => value?.constructor === Object)
      : undefined;
    return this.value(slot, key ? { ...inner, supplied: [...(inner.supplied ?? []), ...Object.keys(key)] } : inner, of);
  }
}
