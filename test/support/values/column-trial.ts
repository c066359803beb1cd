import { Decimal } from '@prisma/client/runtime/client';
import type { GraphQLEnumType } from 'graphql';
import { expect } from 'vitest';
import { isSortable } from '../../../src/model/mappings/associations.js';
import type { Dice } from '../../laws/dice.js';
import { ids, type Json } from '../api.js';
import type { ColumnType } from './column-type.js';
import type { TypesApi } from './serve-types.js';

const UNSHOWN = Symbol('unshown');
const brief = (value: unknown) => JSON.stringify(value).replace(/(.)\1{19,}/gu, (run, one) => `${one}×${run.length}`);

function sortedKeys(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(sortedKeys);
  return {
    entries: Object.entries(value)
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(sortedKeys),
  };
}

/** Fills one column with its type's edge values, and checks what is promised of any column. */
export class ColumnTrial {
  readonly #api: TypesApi;
  readonly #type: ColumnType;
  readonly #dice: Dice;
  readonly #model: string;
  readonly #field: string;
  readonly #column;
  /** What each row shows, by its id. */
  readonly #rows = new Map<number, unknown>();
  readonly #unshowable: number[] = [];
  #lastId = 0;

  constructor(api: TypesApi, type: ColumnType, place: number, dice: Dice) {
    [this.#api, this.#type, this.#dice] = [api, type, dice];
    [this.#model, this.#field] = [`T${place}`, `t${place}s`];
    this.#column = api.model.tables.find(({ name }) => name === this.#model)!.columns[1];
  }

  /** Writes a value by each route that has its own statement. Gives what it read back as, or undefined if refused. */
  async #write(value: unknown) {
    const [api, model] = [this.#api, this.#model];
    const [one, many, spare, changed] = [1, 2, 3, 4].map(() => ++this.#lastId);
    await api.data(`mutation ($data: ${model}CreateInput!) { create${model}(data: $data) { __typename } }`, {
      data: { id: changed },
    });
    const row = `{ row: ${model.toLowerCase()} { value } }`;
    const results = [
      await api.request(`mutation ($data: ${model}CreateInput!) { it: create${model}(data: $data) ${row} }`, {
        data: { id: one, value },
      }),
      await api.request(
        `mutation ($data: [${model}CreateInput!]!) { it: create${model}s(data: $data) { row: ${this.#field} { value } } }`,
        {
          data: [many, spare].map((id) => ({ id, value })),
        },
      ),
      await api.request(
        `mutation ($id: Int!, $data: ${model}UpdateInput!) { it: update${model}(${model.toLowerCase()}: {id: $id}, data: $data) ${row} }`,
        {
          id: changed,
          data: { value },
        },
      ),
    ];
    const outcomes = results.map(({ data, errors }) =>
      errors ? errors[0].extensions.code : { shown: [data.it.row].flat()[0].value },
    );
    expect.soft(outcomes, `the routes that write ${brief(value)}`).toEqual(results.map(() => outcomes[0]));
    const kept = this.#dice.some([one, many, changed], 1, 2);
    await api.raw(`DELETE FROM "${model}" WHERE id >= ${one} AND id NOT IN (${kept.join()})`);
    if (typeof outcomes[0] !== 'string') return outcomes[0];
    expect.soft(outcomes[0], `the refusal of ${brief(value)}`).toBe('BAD_USER_INPUT');
    return undefined;
  }

  /** What is written reads back, or is refused. `canHold` says which values the database's encoding has. */
  async checkWrites(canHold: (value: unknown) => boolean) {
    const { fits, doubtful = [], becomes = [], foreign = [], unshowable = [] } = this.#type;
    const writes = [
      ...fits.map((given) => ({ given, shown: given, mayRefuse: !canHold(given) })),
      ...doubtful.map((given) => ({ given, shown: given, mayRefuse: true })),
      ...becomes.map(([given, shown]) => ({ given, shown, mayRefuse: false })),
    ];
    for (const { given, shown, mayRefuse } of this.#dice.shuffled(writes)) {
      const outcome = await this.#write(given);
      if (outcome || !mayRefuse) expect.soft(outcome, `writing ${brief(given)}`).toEqual({ shown });
    }
    for (const sql of this.#dice.shuffled([...foreign, ...unshowable, 'NULL'])) {
      await this.#api.writeElsewhere(`INSERT INTO "${this.#model}" (id, "value") VALUES (${++this.#lastId}, ${sql})`);
      if (unshowable.includes(sql)) this.#unshowable.push(this.#lastId);
    }
  }

  /** A value that cannot be shown fails only its own field. */
  async checkReading() {
    const read = async (where: string, fields: string) => {
      const { data, errors } = await this.#api.request(
        `{ page: ${this.#field}(where: ${where}, first: 500) { nodes { ${fields} } } }`,
      );
      return { rows: data?.page.nodes as Json[], errors };
    };
    for (const id of this.#unshowable) {
      const { errors } = await read(`{id: {equals: ${id}}}`, 'id value');
      expect(errors).toMatchObject([
        { path: ['page', 'nodes', 0, 'value'], message: expect.stringMatching(/^The column (T\d+\.)?value holds/) },
      ]);
    }
    // A list is never null, so its failure takes the page along.
    const { rows, errors = [] } = await read(
      this.#column.list ? `{id: {notIn: [${this.#unshowable.join()}]}}` : '{}',
      'id value',
    );
    expect(errors).toHaveLength(this.#column.list ? 0 : this.#unshowable.length);
    for (const { id } of (await read('{}', 'id')).rows) {
      this.#rows.set(id, this.#unshowable.includes(id) ? UNSHOWN : rows.find((row) => row.id === id).value);
    }
  }

  #identity(value: unknown) {
    if (value === UNSHOWN || value === null) return value;
    return JSON.stringify(sortedKeys(this.#type.identity?.(value as never) ?? value));
  }

  #showing(...values: unknown[]) {
    const wanted = values.map((value) => this.#identity(value));
    return [...this.#rows].filter(([, shown]) => wanted.includes(this.#identity(shown))).map(([id]) => id);
  }

  #shownValues() {
    const shown = [...this.#rows.values()].filter((value) => value !== UNSHOWN && value !== null);
    return [...new Map(shown.map((value) => [JSON.stringify(value), value])).values()];
  }

  /** The ids that a filter finds, or the code of its error. */
  async #find(filter: object) {
    const { data, errors } = await this.#api.request(
      `query ($where: ${this.#model}Where) { page: ${this.#field}(where: $where, first: 500) { nodes { id } } }`,
      { where: { value: filter } },
    );
    return errors ? (errors[0].extensions.code as string) : (ids(data.page.nodes) as number[]);
  }

  /** `equals`, `not` and `in` find exactly the rows that show a value. */
  async checkEquality() {
    const { kind, list } = this.#column;
    const { unfilterable = [] } = this.#type;
    for (const value of unfilterable) expect(await this.#find({ equals: value })).toBe('BAD_USER_INPUT');
    const values = this.#shownValues().filter((value) => !unfilterable.includes(value));
    const isShown = (id: number) => !this.#unshowable.includes(id) && this.#rows.get(id) !== null;
    for (const value of values) {
      const rows = this.#showing(value);
      const found = await this.#find({ equals: value });
      // A list column that is NULL shows as an empty list, and as in Prisma only `isEmpty` finds it.
      if (list && (value as unknown[]).length === 0) continue;
      expect.soft(found, `equals ${brief(value)}`).toEqual(rows);
      if (list) continue;
      const others = await this.#find({ not: value });
      expect
        .soft(Array.isArray(others) ? others.filter(isShown) : others, `not ${brief(value)}`)
        .toEqual([...this.#rows.keys()].filter((id) => isShown(id) && !rows.includes(id)));
      if (kind === 'Json') await this.#checkPaths(value);
      if (kind === 'Json' || kind === 'Boolean') continue;
      const pair = [value, this.#dice.pick(values)];
      expect.soft(await this.#find({ in: pair }), `in ${brief(pair)}`).toEqual(this.#showing(...pair));
      // A long list is sent in another form.
      const long = this.#dice.chance(25) && [...Array(2001).fill(value), pair[1]];
      if (long && JSON.stringify(value).length < 300) {
        expect.soft(await this.#find({ in: long }), `in many of ${brief(pair)}`).toEqual(this.#showing(...pair));
      }
    }
  }

  /** The same for each part of a Json value, by its path. A list is also found by each text in it. */
  async #checkPaths(whole: unknown) {
    const parts = typeof whole === 'object' && whole !== null ? Object.entries(whole) : [];
    const rowsWith = (test: (shown: Json) => boolean) =>
      [...this.#rows].filter(([, shown]) => typeof shown === 'object' && shown && test(shown)).map(([id]) => id);
    for (const [key, part] of parts.filter(([, own]) => own !== null)) {
      const rows = rowsWith(
        (shown) => Object.hasOwn(shown, key) && this.#identity(shown[key]) === this.#identity(part),
      );
      expect.soft(await this.#find({ path: [key], equals: part }), `${brief(part)} at ${key}`).toEqual(rows);
      if (!Array.isArray(whole) || typeof part !== 'string') continue;
      const found = await this.#find({ contains: part });
      const lists = rowsWith(Array.isArray);
      expect
        .soft(
          [found].flat().filter((id) => lists.includes(id as number)),
          `contains ${part}`,
        )
        .toEqual(rowsWith((shown) => Array.isArray(shown) && shown.includes(part)));
    }
  }

  /** A value that no row shows finds none, or is refused. Numbers compare exactly, whatever the column can hold. */
  async checkAbsentValues() {
    const { fits, doubtful = [], becomes = [] } = this.#type;
    const { kind, list } = this.#column;
    const rounded = kind === 'Decimal' && this.#api.model.provider !== 'sqlite' ? becomes.map(([given]) => given) : [];
    for (const value of [...fits, ...doubtful, ...rounded].filter((own) => this.#showing(own).length === 0)) {
      const filters: object[] = [{ equals: value }, ...(kind === 'Json' || list ? [] : [{ in: [value, value] }])];
      for (const filter of [...filters, ...(kind === 'String' && !list ? [{ contains: value }] : [])]) {
        const found = await this.#find(filter);
        if (found === 'BAD_USER_INPUT') continue;
        // A longer text may contain it, or one that the collation takes for the same.
        const isPlain = typeof value === 'string' && /^[ -~áÿ]*$/.test(value);
        const mayContain = (id: number) => isPlain || String(this.#rows.get(id)).includes(String(value));
        const wrong = 'contains' in filter && Array.isArray(found) ? found.filter((id) => !mayContain(id)) : found;
        expect.soft(wrong, brief(filter)).toEqual([]);
      }
      if (list || !['Int', 'BigInt', 'Decimal'].includes(kind)) continue;
      for (const sign of ['lt', 'gte'] as const) {
        const found = await this.#find({ [sign]: value });
        const numbers = [...this.#rows].filter(([, shown]) => shown !== null && shown !== UNSHOWN && shown !== 'NaN');
        if (found === 'BAD_USER_INPUT') continue;
        expect
          .soft(
            Array.isArray(found) ? found.filter((id) => numbers.some(([own]) => own === id)) : found,
            `${sign} ${brief(value)}`,
          )
          .toEqual(
            numbers.filter(([, shown]) => new Decimal(shown as string)[sign](value as string)).map(([id]) => id),
          );
      }
    }
  }

  /** The ids of a collection in some order: at once, or one at a time from either end. */
  async #read(order: string, way: 'whole' | 'forward' | 'backward', isNested: boolean) {
    const window = { whole: 'first: 500, after', forward: 'first: 1, after', backward: 'last: 1, before' }[way];
    const page = `page: ${this.#field}(${window}: $cursor, orderBy: [{value: ${order}}]) {
      nodes { id } pageInfo { endCursor hasNextPage hasPreviousPage } }`;
    const query = `query ($cursor: String) { ${isNested ? `owners { nodes { ${page} } }` : page} }`;
    const seen: number[] = [];
    for (let cursor = null, more = true; more && seen.length <= this.#rows.size;) {
      const data = await this.#api.data(query, { cursor });
      const { nodes, pageInfo } = (isNested ? data.owners.nodes[0] : data).page;
      seen.push(...(ids(nodes) as number[]));
      [cursor, more] = [
        pageInfo.endCursor,
        nodes.length > 0 && pageInfo[way === 'backward' ? 'hasPreviousPage' : 'hasNextPage'],
      ];
    }
    return way === 'backward' ? seen.reverse() : seen;
  }

  /** Paging gives each row once, equal values lie together, and `lt` and `gt` agree with the order. */
  async checkOrder() {
    if (!isSortable(this.#column)) return;
    for (const order of [this.#dice.pick(['ASC', 'ASC_NULLS_FIRST']), this.#dice.pick(['DESC', 'DESC_NULLS_LAST'])]) {
      const whole = await this.#read(order, 'whole', false);
      expect.soft(whole.toSorted((a, b) => a - b)).toEqual([...this.#rows.keys()]);
      for (const way of ['forward', 'backward'] as const) {
        const isNested = this.#dice.chance(40);
        expect
          .soft(await this.#read(order, way, isNested), `${order} ${way}${isNested ? ', nested' : ''}`)
          .toEqual(whole);
      }
    }
    if (this.#type.sortsAsTies) return;
    const sorted = (await this.#read('ASC', 'whole', false)).filter((id) => this.#rows.get(id) !== null);
    for (const value of this.#shownValues()) {
      const ties = this.#showing(value);
      const first = sorted.indexOf(ties[0]);
      expect.soft(sorted.slice(first, first + ties.length), `the ties of ${brief(value)}`).toEqual(ties);
      if (['Boolean', 'Enum', 'Bytes'].includes(this.#column.kind) || this.#type.unfilterable?.includes(value)) {
        continue;
      }
      const sides = { lt: sorted.slice(0, first), gt: sorted.slice(first + ties.length) };
      for (const [sign, side] of Object.entries(sides)) {
        expect
          .soft(await this.#find({ [sign]: value }), `${sign} ${brief(value)}`)
          .toEqual(side.toSorted((a, b) => a - b));
      }
    }
  }

  /** Rows are grouped as they compare. */
  async checkGroups() {
    const choices = this.#api.schema.getType(`${this.#model}GroupBy`) as GraphQLEnumType;
    if (!choices.getValue('value')) return;
    const where = `{id: {notIn: [${this.#unshowable.join()}]}}`;
    const { page } = await this.#api.data(
      `{ page: ${this.#field}(where: ${where}) { groups(by: [value]) { key { value } aggregate { count } } } }`,
    );
    const counts = page.groups.map(({ key, aggregate }: Json) => [this.#identity(key.value), aggregate.count]);
    const expected = new Map(
      [null, ...this.#shownValues()].map((value) => [this.#identity(value), this.#showing(value).length]),
    );
    expect.soft(counts.map(brief).sort(), 'groups').toEqual([...expected].map(brief).sort());
  }
}
