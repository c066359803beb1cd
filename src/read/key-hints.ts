import {
  ALL_ROWS,
  allOf,
  anyOf,
  asClient,
  compares,
  equals,
  type Filter,
  NO_ROWS,
  type RelationTest,
} from '../filter/filter.js';
import { conditionsOf, isAboutRowAlone, isPlainComparison, namesRowsByKey, testsIn } from '../filter/inspect.js';
import { relatedTo } from '../filter/related-rows.js';
import { isSearchable, namesOneParent } from '../filter/searchable.js';
import { areUnique } from '../model/keys.js';
import type { Column, Relation, Table } from '../model/types.js';
import { decoderFor } from '../sql/codec.js';
import { keysStatement } from '../sql/statements/select.js';
import { queryOnce, type Searcher } from './reader.js';

// No one statement serves "the newest tasks in projects that I can see" well for everyone: whether to start from the
// tasks or from the projects depends on how many the caller can see. So the projects' keys are read first, and the
// database plans with those. They are added to the filter and replace nothing in it, so they can open no row.

/** The statements that one read may spend on keys. */
const MOST_LOOKUPS = 8;
/** The alternatives of an OR that each get a select of their own. */
const MOST_ALTERNATIVES = 8;

/** The same filter, with the keys of the related rows that it asks for, where a scan of the table threatens. */
export async function withKeyHints(
  searcher: Searcher,
  table: Table,
  filter: Filter,
  isForPage = false,
): Promise<Filter> {
  if (isAboutRowAlone(filter) || namesRowsByKey(filter) || namesOneParent(table, filter)) return filter;
  return new KeyHints(searcher, isForPage).addTo(filter);
}

/** Whether many rows can point at one related row. How many do is what the database cannot know without its key. */
function fansOut({ holdsKey, from }: Relation): boolean {
  return holdsKey && !areUnique(from);
}

function isAmong(column: Column, values: readonly unknown[]): Filter {
  const distinct = [...new Set(values)].filter((value) => value !== null);
  if (distinct.length === 0) return NO_ROWS;
  return distinct.length === 1 ? equals(column, distinct[0]) : compares(column, 'in', distinct);
}

/** For each column of a key, the values that it may have. Together they allow more than the keys, which a hint may. */
type KeyLists = readonly (readonly unknown[])[];

function haveKeys(columns: readonly Column[], lists: KeyLists | undefined): Filter {
  return allOf(...(lists ?? []).map((values, i) => isAmong(columns[i]!, values)));
}

/** Filters whose rows together are those of one. A database cannot start from a subquery that stands under OR. */
function alternativesOf(filter: Filter): readonly Filter[] {
  const conditions = conditionsOf(filter);
  const choice = conditions.find((part) => part.kind === 'or' && !isAboutRowAlone(part) && isSearchable(part));
  if (choice?.kind !== 'or' || choice.parts.length > MOST_ALTERNATIVES) return [filter];
  return choice.parts.map((part) => allOf(part, ...conditions.filter((other) => other !== choice)));
}

class KeyHints {
  readonly #searcher: Searcher;
  readonly #tooMany = new Set<RelationTest>();
  readonly #keys = new Map<RelationTest, Promise<KeyLists | undefined>>();

  readonly #isForPage: boolean;

  constructor(searcher: Searcher, isForPage: boolean) {
    this.#isForPage = isForPage;
    this.#searcher = searcher;
  }

  /** `isInside` is set within an OR, or a relation that has too many keys. Only keys that have been read are used there. */
  async addTo(filter: Filter, isInside = false): Promise<Filter> {
    switch (filter.kind) {
      case 'and': {
        const parts = await Promise.all(filter.parts.map((part) => this.addTo(part, isInside)));
        return parts.every((part, i) => part === filter.parts[i]) ? filter : allOf(...parts);
      }
      case 'asClient': {
        const part = await this.addTo(filter.part, isInside);
        return part === filter.part ? filter : asClient(part);
      }
      case 'or': {
        if (isInside || isAboutRowAlone(filter) || !isSearchable(filter)) return filter;
        const hint = await this.#bound(filter, false);
        if (!isSearchable(hint)) return filter;
        return allOf(hint, anyOf(await Promise.all(filter.parts.map((part) => this.addTo(part, true)))));
      }
      case 'some':
      case 'is': {
        const { relation } = filter;
        const keys = await (isInside ? this.#keys.get(filter) : this.#keysFor(filter));
        if (keys && !fansOut(relation)) return allOf(haveKeys(relation.from, keys), filter);
        if (keys) {
          const where = allOf(haveKeys(relation.to, keys), filter.where);
          return allOf(haveKeys(relation.from, keys), { ...filter, where, onlyChecks: true });
        }
        const where = await this.addTo(filter.where, true);
        // With so many related rows, a page is soon filled by reading the table in order.
        const onlyChecks =
          this.#tooMany.has(filter) && this.#isForPage && this.#searcher.dialect.scans.joinsWithoutLimit;
        return where === filter.where && !onlyChecks ? filter : { ...filter, where, onlyChecks };
      }
      default:
        return filter;
    }
  }

  /**
   * A filter that every row of the given one meets, and that needs no rule. A relation becomes a list of keys, or with
   * `mayNest` a subquery if that is as good. What cannot help an index is left out.
   */
  async #bound(filter: Filter, mayNest: boolean): Promise<Filter> {
    switch (filter.kind) {
      case 'and':
      case 'or': {
        const parts = await Promise.all(filter.parts.map((part) => this.#bound(part, mayNest)));
        return filter.kind === 'and' ? allOf(...parts) : anyOf(parts);
      }
      case 'asClient':
        return this.#bound(filter.part, mayNest);
      case 'some':
      case 'is': {
        if (!mayNest || fansOut(filter.relation) || !isSearchable(filter)) {
          return haveKeys(filter.relation.from, await this.#keysFor(filter));
        }
        const related = await this.#bound(filter.where, false);
        return isSearchable(related) ? relatedTo(filter.relation, [related]) : ALL_ROWS;
      }
      default:
        return testsIn(filter).every(isPlainComparison) ? filter : ALL_ROWS;
    }
  }

  /** The keys of the related rows that pass a test, unless they are too many or too costly to find. */
  #keysFor(test: RelationTest): Promise<KeyLists | undefined> | undefined {
    if (!this.#keys.has(test) && this.#keys.size < MOST_LOOKUPS && isSearchable(test)) {
      // Its place is taken first, since the relations inside it count too.
      this.#keys.set(
        test,
        Promise.resolve().then(() => this.#lookUp(test)),
      );
    }
    return this.#keys.get(test);
  }

  async #lookUp(test: RelationTest): Promise<KeyLists | undefined> {
    const { to, target } = test.relation;
    const related = await this.#bound(test.where, true);
    if (related === NO_ROWS) return to.map(() => []);
    if (!isSearchable(related)) return undefined;
    const named = to.length === 1 && isPlainComparison(related) && related.column === to[0];
    if (named && (related.operator === 'equals' || related.operator === 'in')) return [[related.value].flat()];

    const most = this.#searcher.search.mostKeys;
    const statement = keysStatement(this.#searcher, target, to, alternativesOf(related), most + 1);
    const rows = await queryOnce(this.#searcher, statement);
    if (rows.length > most) return void this.#tooMany.add(test);
    return to.map((column, i) => rows.map((row) => decoderFor(column)(row[i])));
  }
}
