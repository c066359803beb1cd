import { badInput } from '../model/errors.js';
import { exceeded, type Limits } from '../model/limits.js';
import { unlike } from '../model/naming/names.js';
import type { Association, Column, Relation, Row, Table } from '../model/types.js';
import { asShown, toStored } from '../read/mappings.js';
import { canonical, formatProblem, keptInRange } from '../read/values.js';
import type { Compiler } from '../sql/builder.js';
import { equalValues } from '../sql/codec.js';
import { Increment } from '../sql/statements/change.js';
import { constrainsNothing } from '../sql/statements/select.js';
import type { CollectionChange, Data, Entry, Place, ReferenceChange, RowRef } from '../write/rows/input.js';
import { charsetProblem, requireStorable } from '../write/rows/validation.js';
import type { Args } from './args.js';
import { checkLength, given, WhereParser } from './filter-input.js';
import { parseKey } from './key-input.js';
import { edgeShape, entityShape, groupShape, type Shape } from './shape.js';

export function orCreateName({ names }: Association): string {
  return unlike('orCreate', names.owner, names.member);
}

/** Checks a mutation's arguments and puts them in Prisma's names. Nothing is written until all of them pass. */
export class DataParser {
  readonly #limits: Limits;
  readonly #compiler: Compiler;

  constructor(limits: Limits, compiler: Compiler) {
    this.#limits = limits;
    this.#compiler = compiler;
  }

  data(table: Table, input: unknown, path: string, depth = 0): Data {
    const limits = this.#limits;
    if (depth > limits.nestingDepth) {
      throw exceeded(limits, 'nestingDepth', 'The data has more levels of nested changes');
    }
    const shape = entityShape(table);
    const fields = new Map(given((input ?? {}) as Args));
    const data: Data = { values: this.#values(shape, input, path), references: [], collections: [] };
    const alternatives = [...shape.groups].map(
      ([name, group]) => [groupShape(group), fields.get(name), `${path}.${name}`] as const,
    );
    for (const [{ references }, holder, here] of [[shape, input, path] as const, ...alternatives]) {
      for (const [name, change] of given((holder ?? {}) as Args)) {
        const relation = references.get(name);
        if (relation && change) {
          data.references.push([
            relation,
            this.#reference(relation, change as Args, data.values, `${here}.${name}`, depth + 1),
          ]);
        }
      }
    }
    for (const [name, association] of shape.associations) {
      const change = fields.get(name);
      if (change) {
        data.collections.push([
          association,
          this.#collection(association, change as Args, `${path}.${name}`, depth + 1),
        ]);
      }
    }
    return data;
  }

  edge({ toLinks }: Association, input: unknown, path: string): Row {
    return input ? this.#values(edgeShape(toLinks.target), input, path) : {};
  }

  keyOrCreate(table: Table, key: unknown, path: string, rest: unknown, restPath: string, depth = 0): RowRef {
    const ref = parseKey(table, key, path);
    if (!rest) return ref;
    const orCreate = this.data(table, rest, restPath, depth);
    ref.columns.forEach((column, i) => {
      const [value, stated] = [ref.values[i], orCreate.values[column.name]];
      if (stated !== undefined && !equalValues(column, stated, value)) {
        throw badInput(`${restPath}.${column.fieldName} differs from the key. Leave it out.`);
      }
      const here = `${path}.${column.fieldName}`;
      if (column.writable) orCreate.values[column.name] = column.mapping ? value : this.value(column, value, here);
    });
    return { ...ref, orCreate };
  }

  /** Adds the amounts of an `increment` argument to the values of an update. */
  increments(shape: Shape, input: unknown, values: Row): Row {
    for (const [name, amount] of given((input ?? {}) as Args)) {
      const column = shape.columns.get(name)!;
      if (amount === null) throw badInput(`increment.${name} must not be null. Leave it out instead.`);
      if (values[column.name] !== undefined) throw badInput(`${name} is both set and incremented. Do one of the two.`);
      const problem = formatProblem({ ...column, native: undefined }, amount);
      if (problem) throw badInput(`increment.${name} ${problem}.`);
      values[column.name] = new Increment(amount);
    }
    return values;
  }

  rows(table: Table, input: unknown, path: string): Data[] {
    return this.#list(input, path, (item, here) => this.data(table, item, here))!;
  }

  entry(association: Association, input: Args, path: string, depth = 0): Entry {
    const { target, names } = association;
    const orCreate = orCreateName(association);
    return {
      member: this.keyOrCreate(
        target,
        input[names.member],
        path + names.member,
        input[orCreate],
        path + orCreate,
        depth,
      ),
      edge: this.edge(association, input.edge, `${path}edge`),
    };
  }

  entries(association: Association, input: unknown, path: string, depth = 0): Entry[] | undefined {
    return this.#list(input, path, (item, here) => this.entry(association, item, `${here}.`, depth));
  }

  place({ target }: Association, { before, after, index }: Args): Place {
    if ([before, after, index].filter((value) => (value ?? null) !== null).length > 1) {
      throw badInput('Give only one of before, after and index.');
    }
    if ((index as number) < 0) throw badInput('index must not be negative.');
    return {
      before: before ? parseKey(target, before, 'before') : undefined,
      after: after ? parseKey(target, after, 'after') : undefined,
      index: (index ?? undefined) as number | undefined,
    };
  }

  #values(shape: Shape, input: unknown, path: string): Row {
    const values: Row = {};
    for (const [name, value] of given((input ?? {}) as Args)) {
      const column = shape.columns.get(name);
      if (column) values[column.name] = this.value(column, value, `${path}.${name}`);
      const group = shape.groups.get(name);
      if (!group) continue;
      const nulls = (group.alternatives[0]?.from ?? group.columns).filter(({ writable }) => writable);
      if (value) Object.assign(values, this.#values(groupShape(group), value, `${path}.${name}`));
      else for (const member of nulls) values[member.name] = this.value(member, null, `${path}.${name}`);
    }
    return values;
  }

  /** One element of a `@gql.values` or `@gql.map` collection. It is whole, so a field left out is null. */
  element({ elements }: Association, input: unknown, path: string): Row {
    const { fields, form } = elements!;
    const entries = fields.flatMap(([name, column]) => {
      const value = form === 'scalar' ? input : (input as Args)[name];
      return value === undefined && !column.nullable
        ? []
        : [[column.name, this.value(column, value ?? null, form === 'scalar' ? path : `${path}.${name}`)]];
    });
    return Object.fromEntries(entries) as Row;
  }

  elements(association: Association, input: unknown, path: string): Row[] {
    return this.#list(input, path, (item, here) => this.element(association, item, here))!;
  }

  value(column: Column, value: unknown, path: string): unknown {
    if (column.mapping && value !== null) {
      const problem =
        typeof value === 'string' && (formatProblem(asShown(column), value) ?? charsetProblem(column, value));
      if (problem) throw badInput(`${path} ${problem}.`);
      return toStored(column, value);
    }
    if (value === null) {
      if (column.nullable) return null;
      throw badInput(`${path} must not be null. Give ${column.list ? 'a list' : 'a value'}, or leave it out.`);
    }
    const items = column.list ? (value as unknown[]) : [value];
    checkLength(this.#limits, items, path);
    for (const item of items) requireStorable(column, item, path);
    return column.list ? items.map((item) => keptInRange(column, item)) : keptInRange(column, canonical(column, value));
  }

  #reference(
    relation: Relation,
    { connect, orCreate, create, update, disconnect }: Args,
    values: Row,
    path: string,
    depth: number,
  ): ReferenceChange {
    const { target, holdsKey, opposite } = relation;
    if ([connect, create, disconnect].filter(Boolean).length > 1) {
      throw badInput(`${path} takes only one of connect, create and disconnect.`);
    }
    if (orCreate && !connect) throw badInput(`${path}.orCreate goes with connect, which gives the key.`);
    if (disconnect && !(holdsKey ? relation.nullable : opposite.nullable || relation.removesOrphans)) {
      throw badInput(
        `${path} cannot be disconnected, because a ${(holdsKey ? relation : opposite).table.names.type} cannot exist without it. Connect another, or delete the row.`,
      );
    }
    if (disconnect && holdsKey && relation.from.every(({ name }) => (values[name] ?? null) !== null)) {
      throw badInput(`${path} is disconnected, but its key is given a value. Give only one of them.`);
    }
    return {
      disconnect: disconnect === true,
      connect: connect
        ? this.keyOrCreate(target, connect, `${path}.connect`, orCreate, `${path}.orCreate`, depth)
        : undefined,
      create: create ? this.data(target, create, `${path}.create`, depth) : undefined,
      update: update ? this.data(target, update, `${path}.update`, depth) : undefined,
    };
  }

  #collection(association: Association, input: Args, path: string, depth: number): CollectionChange {
    const { target, kind, names, toLinks } = association;
    if (kind === 'values') return { elements: this.elements(association, input, path) };
    const removeWhere = new WhereParser(this.#limits, true).members(
      association,
      input.removeWhere,
      `${path}.removeWhere`,
    );
    if (removeWhere && constrainsNothing(this.#compiler, toLinks.target, removeWhere)) {
      throw badInput(`${path}.removeWhere constrains nothing. Add a condition, or use set: [] to remove every member.`);
    }
    return {
      remove: this.#list(input.remove, `${path}.remove`, (key, here) => parseKey(target, key, here)),
      removeWhere,
      set: this.entries(association, input.set, `${path}.set`, depth),
      update: this.#list(input.update, `${path}.update`, (item, here) => ({
        ...this.entry(association, item, `${here}.`),
        data: item.data ? this.data(target, item.data, `${here}.data`, depth) : undefined,
        expectedVersion: item.expectedVersion,
        expectedEdgeVersion: item.expectedEdgeVersion,
      })),
      add: this.entries(association, input.add, `${path}.add`, depth),
      create: this.#list(input.create, `${path}.create`, (item, here) =>
        kind === 'join'
          ? {
              data: this.data(target, item[names.member], `${here}.${names.member}`, depth),
              edge: this.edge(association, item.edge, `${here}.edge`),
            }
          : { data: this.data(target, item, here, depth), edge: {} },
      ),
    };
  }

  #list<T>(input: unknown, path: string, parse: (item: Args, path: string) => T): T[] | undefined {
    if (!input) return undefined;
    checkLength(this.#limits, input as Args[], path);
    return (input as Args[]).map((item, i) => parse(item, `${path}[${i}]`));
  }
}
