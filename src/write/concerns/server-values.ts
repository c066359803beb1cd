import { Decimal } from '@prisma/client/runtime/client';
import { fits } from '../../access/column-operands.js';
import { badColumns } from '../../model/column-error.js';
import { columnEntries, entriesIn, modelEntries, requireFunction } from '../../model/config-names.js';
import { ApiError, SetupError } from '../../model/errors.js';
import { orderingsOf } from '../../model/handle-columns.js';
import { needsValue } from '../../model/mappings/exposure.js';
import type { Column, Model, Row } from '../../model/types.js';
import { LargeObject } from '../../read/mappings.js';
import { canonical } from '../../read/values.js';
import { isOutsideCharset } from '../../sql/charsets.js';
import { equalValues } from '../../sql/codec.js';
import { Increment } from '../../sql/statements/change.js';
import { exactTime } from '../../sql/times.js';
import { type Change, type Draft, supply } from '../rows/change.js';
import { type Concern, ONLY_CLIENT } from '../rows/concern.js';
import { fillersFor } from '../rows/fillers.js';
import { keyColumns, ownColumns, parentsOf } from '../rows/foreign-keys.js';
import type { ServerValues, ValueFunction, Writer } from '../rows/writer.js';

export function checkServerValues(model: Model, values: ServerValues): void {
  for (const [table, moments, path] of modelEntries(model, values, 'values')) {
    for (const [, functions, here] of entriesIn(moments, ['create', 'update'], path, 'create or update')) {
      for (const [column, value, name] of columnEntries(table, functions, here)) {
        requireFunction(value, name);
        const positions = orderingsOf(table).map(({ position }) => position);
        if ([table.version, table.softDelete, ...positions].includes(column)) {
          throw new SetupError(
            `${name} cannot be set, because Edgewright writes version, soft-delete and position columns itself.`,
          );
        }
      }
    }
  }
}

async function valueFrom(
  fill: ValueFunction,
  context: object,
  { kind, table, reason }: Change,
  column: Column,
  given: Row,
): Promise<unknown> {
  const data = Object.fromEntries(Object.entries(given).filter(([, value]) => !(value instanceof Increment)));
  let value: unknown;
  try {
    value = await fill(context as never, data as never);
  } catch (error) {
    // As with `hash(data.password)`, the function may count on a column that GraphQL could not require.
    const isMissing =
      kind === 'insert' &&
      reason === 'client' &&
      column.writable &&
      needsValue(column) &&
      given[column.name] === undefined;
    throw isMissing && error instanceof TypeError
      ? badColumns([column], 'required', `A new ${table.names.type} needs ${column.fieldName}.`)
      : error;
  }
  const name = `values.${table.name}.${kind === 'insert' ? 'create' : 'update'}.${column.name}`;
  return value === undefined ? undefined : checked(column, value, name);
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

/** Refuses a link that the client asked for, and to which the server's values would give another end. */
function refuseOverruledLinks({ kind, table }: Change, draft: Draft): void {
  for (const holder of parentsOf(table)) {
    const { given } = draft;
    // A new row with a null key asks for no link, while an update that clears a key asks for one to end.
    const isAsked = ownColumns(holder).some(
      ({ name }) => given[name] !== undefined && (kind === 'update' || given[name] !== null),
    );
    const isOverruled = keyColumns(holder).some(
      (column) => given[column.name] !== undefined && draft.suppliers[column.name] === 'server',
    );
    if (isAsked && isOverruled) {
      throw new ApiError(
        'FORBIDDEN',
        `You may not choose this ${holder.target.names.type} for this ${table.names.type}.`,
      );
    }
  }
}

function valuesFor(isChosen: (column: Column) => boolean): Concern {
  const chosen = (writer: Writer, change: Change): [Column, ValueFunction][] =>
    [...fillersFor(writer, change)].filter(([column]) => isChosen(column));
  return {
    reasons: { ...ONLY_CLIENT, history: true },

    mustPrepare: (writer, change) => chosen(writer, change).length > 0,

    async prepare(writer, change) {
      const context = await writer.contextWithPrisma();
      // The rows of a bulk update are given one and the same object, and so each function is called once for them.
      const results = new Map<Row, Row>();
      for (const draft of change.rows) {
        const known = draft.serverValues ?? results.get(draft.given) ?? {};
        results.set(draft.given, (draft.serverValues = known));
        for (const [column, fill] of chosen(writer, change)) {
          const { name } = column;
          if (!(name in known)) known[name] = await valueFrom(fill, context, change, column, draft.given);
          if (known[name] !== undefined && !isSameValue(column, known[name], draft.values[name])) {
            supply(draft, column, known[name]);
          }
        }
        refuseOverruledLinks(change, draft);
      }
    },
  };
}

/** A value that the server only hands back is still the client's. */
function isSameValue(column: Column, fromServer: unknown, given: unknown): boolean {
  if (given === undefined || given instanceof Increment || given instanceof LargeObject) return false;
  return fromServer === null || given === null ? fromServer === given : equalValues(column, fromServer, given);
}

const isInForeignKey = (column: Column): boolean =>
  parentsOf(column.table).some((holder) => keyColumns(holder).includes(column));

/** The option `values`, for the columns of foreign keys. They come first, so that the other functions get parents that exist. */
export const serverKeys: Concern = valuesFor(isInForeignKey);

/** The option `values`, for all other columns. */
export const serverValues: Concern = valuesFor((column) => !isInForeignKey(column));
