import type { Session } from '../database/types.js';
import { allOf, type Filter, type Keys } from '../filter/filter.js';
import { asRead } from '../model/mappings/masks.js';
import type { Column, Relation, Row, Table } from '../model/types.js';
import type { Compiler } from '../sql/builder.js';
import {
  countStatement,
  type RowSet,
  type Selected,
  type SelectQuery,
  selectStatement,
} from '../sql/statements/select.js';
import { readWithinBudget } from './bounded-read.js';
import { parentLoader, type Reader, rowDecoder } from './reader.js';

export type Source = Compiler & { session: Session };

/** Makes the function that turns a result row into an object, with a boolean for each test. */
export function selectedDecoder({ columns, cut, tests = {} }: Selected): (wire: readonly unknown[]) => Row {
  const decode = rowDecoder(columns, cut);
  const names = Object.keys(tests);
  return (wire) => {
    const row = decode(wire);
    names.forEach((name, i) => (row[name] = Number(wire[columns.length + i]) === 1));
    return row;
  };
}

export async function selectRows(source: Source, query: SelectQuery): Promise<Row[]> {
  return (await source.session.query(selectStatement(source, query))).map(selectedDecoder(query));
}

/** The rows that each key finds. The database pairs them up, since it alone knows the collation. */
export async function selectByKeys(source: Source, query: SelectQuery & { keys: Keys }): Promise<Row[][]> {
  return query.keys.rows.length === 0 ? [] : byKey(query, await source.session.query(selectStatement(source, query)));
}

function byKey(query: SelectQuery & { keys: Keys }, wires: readonly unknown[][]): Row[][] {
  const found = query.keys.rows.map((): Row[] => []);
  const decode = selectedDecoder(query);
  for (const wire of wires) found[Number(wire.at(-1)) - 1]!.push(decode(wire));
  return found;
}

function selectWithinBudget(reader: Reader, query: SelectQuery, mostRows: number): Promise<unknown[][]> {
  return readWithinBudget(reader, {
    columns: query.columns,
    mostRows,
    send: (compiler) => reader.session.query(selectStatement(compiler, query)),
    valuesIn: (wires) => (query.keys ? wires.map((wire) => wire.slice(0, -1)) : wires),
  });
}

export async function countRows(source: Source, sets: readonly RowSet[]): Promise<number[]> {
  if (sets.length === 0) return [];
  const [counts] = await source.session.query(countStatement(source, sets));
  return counts!.map(Number);
}

/** One row that the client may see. */
export async function findVisible(
  reader: Reader,
  table: Table,
  where: Filter,
  columns: readonly Column[],
  includeDeleted = false,
): Promise<Row | null> {
  const query = { table, columns, where: allOf(where, reader.guard(table, undefined, includeDeleted)) };
  const [wire] = await selectWithinBudget(reader, query, 1);
  reader.budget.spendRows(1);
  return wire ? rowDecoder(columns)(wire) : null;
}

/** Loads a to-one relation of many parents with one statement, and of a parent whose key is null with none. */
export function referenceLoader(
  reader: Reader,
  relation: Relation,
  columns: readonly Column[],
): (parent: Row) => Promise<Row | null> | null {
  const { target: table, to } = relation;
  const from = relation.from.map(asRead);
  const loader = parentLoader(
    from,
    async (rows) => {
      const query = { table, columns, where: reader.guard(table, relation), keys: { columns: to, rows } };
      const found = byKey(query, await selectWithinBudget(reader, query, rows.length));
      return found.map(([row]) => row ?? null);
    },
    (results) => reader.budget.spendRows(results.length),
  );
  return (parent) => (from.some(({ name }) => parent[name] === null) ? null : loader.load(parent));
}

/** Reads columns of rows that are known by `key` and meet a filter. Any other row gives undefined. */
export function columnsLoader(
  reader: Reader,
  key: readonly Column[],
  columns: readonly Column[],
  where?: Filter,
): (row: Row) => Promise<Row | undefined> {
  const loader = parentLoader(key, async (rows) => {
    const query = { table: key[0]!.table, columns, where, keys: { columns: key, rows } };
    return byKey(query, await selectWithinBudget(reader, query, rows.length)).map(([row]) => row);
  });
  return (row) => loader.load(row);
}
