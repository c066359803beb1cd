import { badInput } from '../model/errors.js';
import { exceeded, type Limits } from '../model/limits.js';
import { unlike } from '../model/naming/names.js';
import type { Association, Relation, Row, Table } from '../model/types.js';
import { withArticle } from '../model/wording.js';
import type { Compiler } from '../sql/builder.js';
import { equalValues } from '../sql/codec.js';
import { Increment } from '../sql/statements/change.js';
import { constrainsNothing } from '../sql/statements/select.js';
import type { CollectionChange, Data, Entry, Place, ReferenceChange, RowRef } from '../write/rows/input.js';
import { malformedProblem } from '../write/rows/validation.js';
import type { Args } from './args.js';
import { checkLength, given, WhereParser } from './filter-input.js';
import { argumentPath, type InputPath } from './input-path.js';
import { type GivenKey, InputPlaces } from './input-places.js';
import { parseKey } from './key-input.js';
import { edgeShape, entityShape, groupShape, type Shape } from './shape.js';
import { ValueParser } from './value-parser.js';

export function orCreateName({ names }: Association): string {
  return unlike('orCreate', names.owner, names.member);
}

/** Checks a mutation's arguments and puts them in Prisma's names. Nothing is written until all of them pass. */
export class DataParser {
  readonly places: InputPlaces = new InputPlaces();
  readonly #limits: Limits;
  readonly #compiler: Compiler;
  readonly #value: ValueParser;

  constructor(limits: Limits, compiler: Compiler) {
    this.#limits = limits;
    this.#compiler = compiler;
    this.#value = new ValueParser(limits);
  }

  /** Runs the parsing of all of a mutation's arguments, and then throws if any value among them was bad. */
  whole<Result>(parse: () => Result): Result {
    try {
      return parse();
    } finally {
      this.#value.requireValid();
    }
  }

  key(table: Table, input: unknown, path: InputPath): RowRef {
    return parseKey(table, input, path, (column, problem) => this.#value.note(path.to(column.fieldName), problem));
  }

  data(table: Table, input: unknown, path: InputPath, depth = 0, key?: GivenKey): Data {
    const limits = this.#limits;
    if (depth > limits.nestingDepth) {
      throw exceeded(limits, 'nestingDepth', 'The data has more levels of nested changes');
    }
    const shape = entityShape(table);
    const fields = new Map(given((input ?? {}) as Args));
    const data: Data = { values: this.#values(shape, input, path), references: [], collections: [] };
    this.places.add(table, { path, shape, values: data.values, key });
    const alternatives = [...shape.groups].map(
      ([name, group]) => [groupShape(group), fields.get(name), path.to(name)] as const,
    );
    for (const [{ references }, holder, here] of [[shape, input, path] as const, ...alternatives]) {
      for (const [name, change] of given((holder ?? {}) as Args)) {
        const relation = references.get(name);
        if (relation && change) {
          data.references.push([
            relation,
            this.#reference(relation, change as Args, data.values, here.to(name), depth + 1),
          ]);
        }
      }
    }
    for (const [name, association] of shape.associations) {
      const change = fields.get(name);
      if (change) {
        data.collections.push([association, this.#collection(association, change as Args, path.to(name), depth + 1)]);
      }
    }
    return data;
  }

  edge({ toLinks }: Association, input: unknown, path: InputPath): Row {
    if (!toLinks.target.join) return {};
    const shape = edgeShape(toLinks.target);
    const values = this.#values(shape, input, path);
    this.places.add(toLinks.target, { path, shape, values });
    return values;
  }

  keyOrCreate(table: Table, key: unknown, path: InputPath, rest: unknown, restPath: InputPath, depth = 0): RowRef {
    const ref = this.key(table, key, path);
    if (!rest) return ref;
    const orCreate = this.data(table, rest, restPath, depth, { path, columns: ref.columns });
    ref.columns.forEach((column, i) => {
      const [value, stated] = [ref.values[i], orCreate.values[column.name]];
      if (stated !== undefined && !equalValues(column, stated, value)) {
        throw badInput(`${restPath}.${column.fieldName} differs from the key. Leave it out.`);
      }
      const here = path.to(column.fieldName);
      if (column.writable) {
        orCreate.values[column.name] = column.mapping ? value : this.#value.parse(column, value, here);
      }
    });
    return { ...ref, orCreate };
  }

  /** Adds the amounts of an `increment` argument to the values of an update. */
  increments(shape: Shape, input: unknown, path: InputPath, values: Row): void {
    for (const [name, amount] of given((input ?? {}) as Args)) {
      const column = shape.columns.get(name)!;
      if (values[column.name] !== undefined) throw badInput(`${name} is both set and incremented. Do one of the two.`);
      this.#value.note(
        path.to(name),
        amount === null
          ? { rule: 'required', text: 'must not be null. Leave it out instead' }
          : malformedProblem({ ...column, native: undefined }, amount),
      );
      values[column.name] = new Increment(amount);
      this.places.addIncrement(column, path.to(name));
    }
  }

  rows(table: Table, input: unknown, path: InputPath): Data[] {
    return this.list(input, path, (item, here) => this.data(table, item, here))!;
  }

  entry(association: Association, input: Args, path: InputPath, depth = 0): Entry {
    const { target, names } = association;
    const orCreate = orCreateName(association);
    return {
      member: this.keyOrCreate(
        target,
        input[names.member],
        path.to(names.member),
        input[orCreate],
        path.to(orCreate),
        depth,
      ),
      edge: this.edge(association, input.edge, path.to('edge')),
    };
  }

  entries(association: Association, input: unknown, path: InputPath, depth = 0): Entry[] | undefined {
    return this.list(input, path, (item, here) => this.entry(association, item, here, depth));
  }

  place({ target }: Association, { before, after, index }: Args): Place {
    if ([before, after, index].filter((value) => (value ?? null) !== null).length > 1) {
      throw badInput('Give only one of before, after and index.');
    }
    if ((index as number) < 0) throw badInput('index must not be negative.');
    return {
      before: before ? this.key(target, before, argumentPath('before')) : undefined,
      after: after ? this.key(target, after, argumentPath('after')) : undefined,
      index: (index ?? undefined) as number | undefined,
    };
  }

  #values(shape: Shape, input: unknown, path: InputPath): Row {
    const values: Row = {};
    for (const [name, value] of given((input ?? {}) as Args)) {
      const column = shape.columns.get(name);
      if (column) values[column.name] = this.#value.parse(column, value, path.to(name));
      const group = shape.groups.get(name);
      if (!group) continue;
      const nulls = (group.alternatives[0]?.from ?? group.columns).filter(({ writable }) => writable);
      if (value) Object.assign(values, this.#values(groupShape(group), value, path.to(name)));
      else for (const member of nulls) values[member.name] = this.#value.parse(member, null, path.to(name));
    }
    return values;
  }

  /** One element of a `@gql.values` or `@gql.map` collection. It is whole, so a field left out is null. */
  element({ elements }: Association, input: unknown, path: InputPath): Row {
    const { fields, form } = elements!;
    const entries = fields.flatMap(([name, column]) => {
      const value = form === 'scalar' ? input : (input as Args)[name];
      return value === undefined && !column.nullable
        ? []
        : [[column.name, this.#value.parse(column, value ?? null, form === 'scalar' ? path : path.to(name))]];
    });
    return Object.fromEntries(entries) as Row;
  }

  elements(association: Association, input: unknown, path: InputPath): Row[] {
    return this.list(input, path, (item, here) => this.element(association, item, here))!;
  }

  #reference(
    relation: Relation,
    { connect, orCreate, create, update, disconnect }: Args,
    values: Row,
    path: InputPath,
    depth: number,
  ): ReferenceChange {
    const { target, holdsKey, opposite } = relation;
    if ([connect, create, disconnect].filter(Boolean).length > 1) {
      throw badInput(`${path} takes only one of connect, create and disconnect.`);
    }
    if (orCreate && !connect) throw badInput(`${path}.orCreate goes with connect, which gives the key.`);
    if (disconnect && !(holdsKey ? relation.nullable : opposite.nullable || relation.removesOrphans)) {
      throw badInput(
        `${path} cannot be disconnected, because ${withArticle((holdsKey ? relation : opposite).table.names.type)} cannot exist without it. Connect another, or delete the row.`,
      );
    }
    if (disconnect && holdsKey && relation.from.every(({ name }) => (values[name] ?? null) !== null)) {
      throw badInput(`${path} is disconnected, but its key is given a value. Give only one of them.`);
    }
    return {
      disconnect: disconnect === true,
      connect: connect
        ? this.keyOrCreate(target, connect, path.to('connect'), orCreate, path.to('orCreate'), depth)
        : undefined,
      create: create ? this.data(target, create, path.to('create'), depth) : undefined,
      update: update ? this.data(target, update, path.to('update'), depth) : undefined,
    };
  }

  #collection(association: Association, input: Args, path: InputPath, depth: number): CollectionChange {
    const { target, kind, names, toLinks } = association;
    if (kind === 'values') return { elements: this.elements(association, input, path) };
    const removeWhere = new WhereParser(this.#limits, true).members(
      association,
      input.removeWhere,
      String(path.to('removeWhere')),
    );
    if (removeWhere && constrainsNothing(this.#compiler, toLinks.target, removeWhere)) {
      throw badInput(`${path}.removeWhere constrains nothing. Add a condition, or use set: [] to remove every member.`);
    }
    return {
      remove: this.list(input.remove, path.to('remove'), (key, here) => this.key(target, key, here)),
      removeWhere,
      set: this.entries(association, input.set, path.to('set'), depth),
      update: this.list(input.update, path.to('update'), (item, here) => ({
        ...this.entry(association, item, here),
        data: item.data ? this.data(target, item.data, here.to('data'), depth) : undefined,
        expectedVersion: item.expectedVersion,
        expectedEdgeVersion: item.expectedEdgeVersion,
      })),
      add: this.entries(association, input.add, path.to('add'), depth),
      create: this.list(input.create, path.to('create'), (item, here) =>
        kind === 'join'
          ? {
              data: this.data(target, item[names.member], here.to(names.member), depth),
              edge: this.edge(association, item.edge, here.to('edge')),
            }
          : { data: this.data(target, item, here, depth), edge: {} },
      ),
    };
  }

  list<T>(input: unknown, path: InputPath, parse: (item: Args, path: InputPath) => T): T[] | undefined {
    if (!input) return undefined;
    checkLength(this.#limits, input as Args[], String(path));
    return (input as Args[]).map((item, i) => parse(item, path.to(i)));
  }
}
