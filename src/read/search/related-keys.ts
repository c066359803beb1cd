import {
  ALL_ROWS,
  allOf,
  anyOf,
  compares,
  equals,
  type Filter,
  NO_ROWS,
  type RelationTest,
} from '../../filter/filter.js';
import { conditionsOf, isAboutRowAlone, isPlainComparison, testsIn } from '../../filter/inspect.js';
import { relatedTo } from '../../filter/related-rows.js';
import { isSearchable } from '../../filter/searchable.js';
import { isInSomeIndex } from '../../model/indexes.js';
import { areUnique } from '../../model/keys.js';
import type { Column, Relation } from '../../model/types.js';
import { decoderFor } from '../../sql/decoders.js';
import { keysStatement } from '../../sql/statements/select.js';
import { queryOnce, type Searcher } from '../reader.js';

/** The statements that one read may spend on keys. */
const MOST_LOOKUPS = 8;
/** The alternatives of an OR that each get a select of their own. */
const MOST_ALTERNATIVES = 8;

/** For each column of a key, the values that it may have. Together they may allow more than the keys themselves. */
export type KeyLists = readonly (readonly unknown[])[];

export function havingKeys(columns: readonly Column[], lists: KeyLists): Filter {
  return allOf(
    ...columns.map((column, i) => {
      const values = [...new Set(lists[i])].filter((value) => value !== null);
      if (values.length === 0) return NO_ROWS;
      return values.length === 1 ? equals(column, values[0]) : compares(column, 'in', values);
    }),
  );
}

/** Whether many rows can point at one related row. How many do is what the database cannot know without its key. */
export function fansOut({ holdsKey, from }: Relation): boolean {
  return holdsKey && !areUnique(from);
}

/** Filters whose rows together are those of one. A database cannot start from a subquery that stands under OR. */
function alternativesOf(filter: Filter): readonly Filter[] {
  const conditions = conditionsOf(filter);
  const choice = conditions.find((part) => part.kind === 'or' && !isAboutRowAlone(part) && isSearchable(part));
  if (choice?.kind !== 'or' || choice.parts.length > MOST_ALTERNATIVES) return [filter];
  return choice.parts.map((part) => allOf(part, ...conditions.filter((other) => other !== choice)));
}

/** Reads the keys of the related rows that a filter asks for, as far as indexes lead to them. */
export class RelatedKeys {
  /** By test. One that indexes cannot answer is missing. */
  readonly found: Map<RelationTest, KeyLists | 'too many'> = new Map();
  readonly #searcher: Searcher;
  #lookupsLeft = MOST_LOOKUPS;

  constructor(searcher: Searcher) {
    this.#searcher = searcher;
  }

  /** A filter on the table's own indexed columns that every row of the given one meets. A relation becomes its keys. */
  superset(filter: Filter): Promise<Filter> {
    return this.#widen(filter, (test) => this.#asKeys(test));
  }

  /** Leaves out of a filter what cannot help an index. What is left needs no rule of the client's. */
  async #widen(filter: Filter, follow: (test: RelationTest) => Promise<Filter>): Promise<Filter> {
    switch (filter.kind) {
      case 'and':
      case 'or': {
        const parts = await Promise.all(filter.parts.map((part) => this.#widen(part, follow)));
        return filter.kind === 'and' ? allOf(...parts) : anyOf(parts);
      }
      case 'asClient':
        return this.#widen(filter.part, follow);
      case 'some':
      case 'is':
        return isSearchable(filter) ? follow(filter) : ALL_ROWS;
      default:
        return testsIn(filter).every((test) => isPlainComparison(test) && isInSomeIndex(test.column))
          ? filter
          : ALL_ROWS;
    }
  }

  /** Saves a round trip where the database can plan well without the keys. */
  async #asSubqueryOrKeys(test: RelationTest): Promise<Filter> {
    if (fansOut(test.relation)) return this.#asKeys(test);
    const related = await this.superset(test.where);
    return isSearchable(related) ? relatedTo(test.relation, [related]) : ALL_ROWS;
  }

  async #asKeys(test: RelationTest): Promise<Filter> {
    const keys = this.found.get(test) ?? (this.#lookupsLeft-- > 0 ? await this.#lookUp(test) : undefined);
    if (keys) this.found.set(test, keys);
    return typeof keys === 'object' ? havingKeys(test.relation.from, keys) : ALL_ROWS;
  }

  async #lookUp({ relation: { to, target }, where }: RelationTest): Promise<KeyLists | 'too many' | undefined> {
    const related = await this.#widen(where, (test) => this.#asSubqueryOrKeys(test));
    if (related === NO_ROWS) return to.map(() => []);
    if (!isSearchable(related)) return undefined;
    const namesKey = to.length === 1 && isPlainComparison(related) && related.column === to[0];
    if (namesKey && (related.operator === 'equals' || related.operator === 'in')) return [[related.value].flat()];

    const most = this.#searcher.search.mostKeys;
    const statement = keysStatement(this.#searcher, target, to, alternativesOf(related), { limit: most + 1 });
    const rows = await queryOnce(this.#searcher, statement);
    return rows.length > most ? 'too many' : to.map((column, i) => rows.map((row) => decoderFor(column)(row[i])));
  }
}
