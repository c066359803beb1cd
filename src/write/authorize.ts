import type { Action } from '../access/rules.js';
import { allOf, type Filter, hasOne, NO_ROWS, unless } from '../filter/filter.js';
import { leadsTo, testsIn } from '../filter/inspect.js';
import { conjunction } from '../filter/prisma-where.js';
import { matching } from '../filter/related-rows.js';
import { findingOnly } from '../filter/rewrite.js';
import { ApiError } from '../model/errors.js';
import type { Row, Table } from '../model/types.js';
import { countRows } from '../read/rows.js';
import { fingerprint } from '../sql/codec.js';
import { knownKey } from './rows/stored-keys.js';
import type { Writer } from './writer.js';

export function forbidden(table: Table, action: Action): ApiError {
  if (table.kind !== 'implicit') return new ApiError('FORBIDDEN', `You may not ${action} this ${table.names.type}.`);
  const [a, b] = table.relations.map(({ target }) => target.names.type);
  return new ApiError('FORBIDDEN', `You may not link or unlink this ${a} and this ${b}.`);
}

/** The action's rule as a filter, or undefined if it allows every row. */
export function ruleOrNone(writer: Writer, table: Table, action: Action): Filter | undefined {
  const rule = writer.access.allowed(table, action);
  return rule === true ? undefined : rule || NO_ROWS;
}

/** The rule for making or breaking links of an implicit many-to-many, on the rows at one of its ends. */
export function endRule(writer: Writer, end: Table): Filter | undefined {
  return ruleOrNone(writer, end, 'link');
}

/** The rule for deleting a link. An implicit link has none of its own, so its ends decide. */
export function unlinkRule(writer: Writer, table: Table): Filter | undefined {
  if (table.kind !== 'implicit') return ruleOrNone(writer, table, 'delete');
  return conjunction(table.relations.map((end) => ((rule) => rule && hasOne(end, rule))(endRule(writer, end.target))));
}

/** The action's rule as a filter, or undefined if it allows every row. Throws if it allows none. */
export function ruleFor(writer: Writer, table: Table, action: Action): Filter | undefined {
  const rule = writer.access.allowed(table, action);
  if (rule === false) throw forbidden(table, action);
  return rule === true ? undefined : rule;
}

/** Throws unless the rule allows every one of the rows, as they are now. */
export async function authorize(writer: Writer, table: Table, action: Action, rows: Filter): Promise<void> {
  const rule = ruleFor(writer, table, action);
  if (!rule) return;
  if (await anyRefused(writer, table, rows, rule)) throw forbidden(table, action);
}

export async function anyRefused(
  writer: Writer,
  table: Table,
  rows: Filter,
  rule: Filter | undefined,
): Promise<boolean> {
  return !!rule && (await countRows(writer, [{ table, where: allOf(rows, unless(rule)) }]))[0]! > 0;
}

/**
 * Checks new rows against a create rule. The rule's relations do not lead to the new rows themselves, or a new
 * membership would satisfy "members of the team may add members". The first rows of a parent that this field created may.
 */
export async function authorizeCreated(
  writer: Writer,
  table: Table,
  rule: Filter | undefined,
  rows: readonly Row[],
  stored: Filter = matching(table.identity, rows),
): Promise<void> {
  if (!rule || rows.length === 0) return;

  const founders = rows.filter((row) => foundsParent(writer, table, rule, row));
  const key = knownKey(table, rows);
  const adopted =
    founders.length === 0
      ? stored
      : key
        ? matching(
            key,
            rows.filter((row) => !founders.includes(row)),
          )
        : founders.length < rows.length
          ? stored
          : NO_ROWS;
  const [allowed] = await countRows(writer, [
    { table, where: allOf(stored, findingOnly(rule, table, unless(adopted))) },
  ]);
  if (allowed !== rows.length) throw forbidden(table, 'create');
}

/** Whether every parent through which the row's create rule finds its siblings was created by this same field. */
function foundsParent({ created }: Writer, table: Table, rule: Filter, row: Row): boolean {
  const followed = testsIn(rule).flatMap((test) =>
    'where' in test && test.relation.holdsKey && leadsTo(test, table) ? [test.relation] : [],
  );
  return followed.every(({ target, from, to }) =>
    created.some((made) => made.table === target && fingerprint(to, made.row) === fingerprint(from, row)),
  );
}
