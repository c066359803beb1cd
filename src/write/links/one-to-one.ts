import { allOf, unless } from '../../filter/filter.js';
import { matching, reachedFrom } from '../../filter/related-rows.js';
import { ApiError } from '../../model/errors.js';
import type { Relation, Row } from '../../model/types.js';
import { countRows } from '../../read/rows.js';
import { forbidden } from '../authorize.js';
import type { Writer } from '../writer.js';
import { releaseChildren } from './link-kinds.js';
import { releaseMarked } from './marked-partners.js';

// In each function, `relation` leads from a row to the partner that holds the unique foreign key.

/** Frees a row's one-to-one for a new partner. */
export async function vacate(writer: Writer, relation: Relation, row: Row, staying?: Row): Promise<void> {
  const { target: table, opposite: holder } = relation;
  const partners = allOf(reachedFrom(relation, [row]), staying && unless(matching(table.identity, [staying])));
  await releaseMarked(writer, holder, partners);
  const [present, seen] = await countRows(writer, [
    { table, where: partners },
    { table, where: allOf(partners, writer.guard(table)) },
  ]);
  if (!present) return;
  if (!seen) throw forbidden(table, 'update');
  // A required key leaves the old partner no way to stay, not even as a marked row.
  if (!holder.nullable && (!relation.removesOrphans || table.softDelete)) {
    const message = `This ${relation.table.names.type} has a ${relation.fieldName} already, which cannot exist without it. Delete that ${table.names.type} first.`;
    throw new ApiError('RESTRICTED', message);
  }
  await releaseChildren(writer, relation, partners);
}

/** Unlinks a row's partner. A marked one is unlinked too, so that a restore does not bring it back to this row. */
export async function disconnectPartner(writer: Writer, relation: Relation, row: Row): Promise<void> {
  const { target: table, opposite: holder } = relation;
  await releaseChildren(
    writer,
    relation,
    allOf(reachedFrom(relation, [row]), writer.guard(table, undefined, holder.nullable)),
  );
}
