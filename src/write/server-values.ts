import { Decimal } from '@prisma/client/runtime/client';
import { fits } from '../access/column-operands.js';
import { presentRows } from '../filter/live-rows.js';
import { columnEntries, entriesIn, modelEntries, requireFunction } from '../model/config-names.js';
import { ApiError, badInput, SetupError } from '../model/errors.js';
import { needsValue } from '../model/mappings/exposure.js';
import type { Column, Model, Relation, Row, Table } from '../model/types.js';
import { canonical } from '../read/values.js';
import { isOutsideCharset } from '../sql/charsets.js';
import { Increment } from '../sql/statements/change.js';
import { exactTime } from '../sql/times.js';
import { differsIn, parentsOf } from './rows/foreign-keys.js';
import { orderingsOf } from './rows/handles.js';
import type { Writer } from './writer.js';

type Moment = 'create' | 'update';
type ValueFunction = (context: never, data: never) => unknown;

/** The option `values`: functions by model, moment and column. */
export type ServerValues = Readonly<
  Record<string, Partial<Record<Moment, Readonly<Record<string, ValueFunction | undefined>>>> | undefined>
>;

export function checkServerValues(model: Model, values: ServerValues): void {
  for (const [table, moments, path] of modelEntries(model, values, 'values')) {
    for (const [, functions, here] of entriesIn(moments, ['create', 'update'], path, 'create or update')) {
      for (const [column, value, name] of columnEntries(table, functions, here)) {
        requireFunction(value, name);
        const positions = orderingsOf(table).map(({ position }) => position);
        if ([table.version, table.softDelete, ...positions].includes(column)) {
          throw new SetupError(`${name} cannot be set, because Edgewright keeps versions, marks and positions itself.`);
        }
      }
    }
  }
}

export function hasServerValues({ serverValues }: Writer, table: Table, moment: Moment): boolean {
  return serverValues?.[table.name]?.[moment] !== undefined;
}

/** The values that the config gives a row, from what the client gave. */
export async function serverValuesFor(writer: Writer, table: Table, moment: Moment, given: Row): Promise<Row> {
  const functions = writer.serverValues?.[table.name]?.[moment];
  if (!functions) return {};
  const context = await writer.contextWithPrisma();
  const data = Object.fromEntries(Object.entries(given).filter(([, value]) => !(value instanceof Increment)));
  const values: Row = {};
  for (const column of table.columns.filter(({ name }) => Object.hasOwn(functions, name))) {
    let value: unknown;
    try {
      value = await functions[column.name]?.(context as never, { ...data } as never);
    } catch (error) {
      // As with `hash(data.password)`, the function may count on a column that GraphQL could not require.
      const isMissing =
        moment === 'create' && column.writable && needsValue(column) && given[column.name] === undefined;
      throw isMissing && error instanceof TypeError
        ? badInput(`A new ${table.names.type} needs ${column.fieldName}.`)
        : error;
    }
    if (value !== undefined) {
      values[column.name] = checked(column, value, `values.${table.name}.${moment}.${column.name}`);
    }
  }
  return values;
}

function checked(column: Column, value: unknown, name: string): unknown {
  const refuse = (): never => {
    const type = `${column.enum?.name ?? column.kind}${column.list ? '[]' : ''}`;
    throw new Error(
      `${name} must give a value of type ${type}, not ${value === null ? 'null' : `this ${typeof value}`}.`,
    );
  };
  const one = (item: unknown): unknown => {
    if (column.kind === 'Json') return JSON.parse(JSON.stringify(item)) as unknown;
    if (!fits(column, item) || isOutsideCharset(column, item)) refuse();
    if (column.kind === 'BigInt') return BigInt(item as string);
    if (column.kind === 'Decimal') return new Decimal(String(item));
    const isTime = ['DateTime', 'Date', 'Time'].includes(column.kind);
    return isTime && typeof item === 'string' ? canonical(column, exactTime(item)) : canonical(column, item);
  };
  if (value === null) return column.nullable ? null : refuse();
  return column.list ? (Array.isArray(value) ? value.map(one) : refuse()) : one(value);
}

/** The parents that the server's values choose, in the place of what the client gave or left out. */
export function parentsChosen(table: Table, given: Row, server: Row): Relation[] {
  return parentsOf(table).filter((holder) => differsIn(holder, given, { ...given, ...server }));
}

/** For a link that the client asked for, and to which the server's values would give another end. */
export function linkOverruled({ table, target }: Relation): ApiError {
  return new ApiError('FORBIDDEN', `You may not choose this ${target.names.type} for this ${table.names.type}.`);
}

/** A parent that the server chose must exist and be live, whether or not the client can see it. */
export function asServer(writer: Writer): Writer {
  return { ...writer, guard: (table) => presentRows(table) };
}
