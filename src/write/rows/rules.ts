import { DeniedError, type RuleName } from '../../access/denials.js';
import type { Action, ColumnAction } from '../../access/rules.js';
import { ALL_ROWS, allOf, type Filter, hasOne, NO_ROWS, unless } from '../../filter/filter.js';
import { matching } from '../../filter/related-rows.js';
import type { Column, Row, Table } from '../../model/types.js';
import { countRows } from '../../read/rows.js';
import type { RowSet } from '../../sql/statements/select.js';
import type { Writer } from './writer.js';

/** `cause` is the rule that refused, where that is not the one which the client is told of. */
export function forbidden(table: Table, action: Action, cause?: RuleName): DeniedError {
  if (table.kind !== 'implicit') {
    return new DeniedError('FORBIDDEN', `You may not ${action} this ${table.names.type}.`, [
      cause ?? { table, action },
    ]);
  }
  const ends = table.relations.map(({ target }) => target);
  const [a, b] = ends.map(({ names }) => names.type);
  const rules = ends.map((end): RuleName => ({ table: end, action: 'link' }));
  return new DeniedError('FORBIDDEN', `You may not link or unlink this ${a} and this ${b}.`, rules);
}

export function forbiddenColumn(column: Column, action: ColumnAction): DeniedError {
  const { table, fieldName } = column;
  const message = `You may not set ${fieldName} of this ${table.names.type}.`;
  return new DeniedError('FORBIDDEN', message, [{ table, action, column }]);
}

/** The rows on which the caller may act. A link of an implicit many-to-many has no rules, so those of its ends decide. */
export function allowedRows(writer: Writer, table: Table, action: Action): Filter {
  if (table.kind === 'implicit') {
    const ends = table.relations.map((end) => [end, allowedRows(writer, end.target, 'link')] as const);
    return allOf(...ends.map(([end, rule]) => rule !== ALL_ROWS && hasOne(end, rule)));
  }
  const rule = writer.access.allowed(table, action);
  return rule === true ? ALL_ROWS : rule || NO_ROWS;
}

/** Like `allowedRows`, and throws if the rule is plainly false. */
export function requireRule(writer: Writer, table: Table, action: Action): Filter {
  if (writer.access.allowed(table, action) === false) throw forbidden(table, action);
  return allowedRows(writer, table, action);
}

/** Throws if there is any row in the sets. */
export async function refuseAny(writer: Writer, sets: readonly RowSet[], refusal: () => Error): Promise<void> {
  const counts = await countRows(
    writer,
    sets.filter(({ where }) => where !== NO_ROWS),
  );
  if (counts.some((count) => count > 0)) throw refusal();
}

/** For a request that needs a rule and writes nothing: throws unless it allows each of the rows as they are now. */
export async function authorize(writer: Writer, table: Table, action: Action, rows: readonly Row[]): Promise<void> {
  const where = allOf(matching(table.identity, rows), unless(requireRule(writer, table, action)));
  await refuseAny(writer, [{ table, where }], () => forbidden(table, action));
}

/** Refuses to make a link that exists out of the client's sight. The error is the create rule's, so it does not show that link. */
export function refuseUnseen(writer: Writer, table: Table, links: Filter, visible = ALL_ROWS): Promise<void> {
  return refuseAny(writer, [{ table, where: allOf(links, unless(visible)) }], () =>
    forbidden(table, 'create', { table, action: 'read' }),
  );
}
