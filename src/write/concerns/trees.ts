import { matching } from '../../filter/related-rows.js';
import { badInput } from '../../model/errors.js';
import { assumed } from '../../model/invariant.js';
import type { Relation, Row } from '../../model/types.js';
import { withArticle } from '../../model/wording.js';
import { sendPage } from '../../read/pages/send-page.js';
import { countRows } from '../../read/rows.js';
import { fingerprint, valuesOf } from '../../sql/codec.js';
import { lockNamesStatement } from '../../sql/statements/select.js';
import { type Draft, handleIn } from '../rows/change.js';
import type { Concern } from '../rows/concern.js';
import { changesParent, isSet } from '../rows/foreign-keys.js';
import { forUpkeep, type Writer } from '../rows/writer.js';

/** Without a foreign key, a row that is new or has a new key may be pointed at already, and so can close a cycle too. */
function mayCloseCycle(toParent: Relation, draft: Draft): boolean {
  const { before, handle } = draft;
  if (!handle || !isSet(toParent, handle)) return false;
  const hasNewKey = !before || fingerprint(toParent.to, before) !== fingerprint(toParent.to, handle);
  return (hasNewKey && !toParent.enforced) || (!!before && changesParent(toParent, draft));
}

/** No row of a `@gql.tree` becomes its own ancestor. */
export const trees: Concern = {
  reasons: {
    client: true,
    move: false,
    restore: false,
    shift: false,
    cascade: true,
    orphan: false,
    softDelete: false,
    replace: false,
    history: false,
  },

  after(writer, { kind, table, rows }) {
    const toParent = kind === 'delete' ? undefined : table.tree?.ancestors.walks;
    const moved = toParent ? rows.filter((draft) => mayCloseCycle(toParent, draft)).map(handleIn) : [];
    return toParent && moved.length > 0 ? refuseCycles(forUpkeep(writer, table), toParent, moved) : undefined;
  },
};

/**
 * Two moves can each be sound alone, so the check takes a lock that any other move which could complete a cycle needs
 * too. The later check then sees the earlier move.
 */
async function refuseCycles(writer: Writer, toParent: Relation, moved: readonly Row[]): Promise<void> {
  const { table } = toParent;
  const parents = [...new Map(moved.map((row) => [fingerprint(toParent.from, row), row])).values()];
  const idOf = (row: Row): unknown => fingerprint(table.identity, row);

  const { lockNames } = writer.dialect;
  if (lockNames) await writer.session.query(lockNamesStatement(writer, [`edgewright tree ${table.dbName}`]));
  let lines = await linesAbove(writer, toParent, parents);
  // Without a lock for the whole tree, the ancestors are locked, until no new one turns up.
  for (const locked = new Set<unknown>(); !lockNames; lines = await linesAbove(writer, toParent, parents)) {
    const fresh = lines.flat().filter((row) => !locked.has(idOf(row)));
    if (fresh.length === 0) break;
    await countRows(writer, [{ table, where: matching(table.identity, fresh), lock: 'update' }]);
    for (const row of fresh) locked.add(idOf(row));
  }

  const above = new Map(parents.map((row, i) => [fingerprint(toParent.from, row), new Set(lines[i]!.map(idOf))]));
  if (moved.some((row) => above.get(fingerprint(toParent.from, row))!.has(idOf(row)))) {
    throw badInput(
      `This would make ${withArticle(table.names.type)} its own ancestor. Choose ${withArticle(toParent.fieldName)} that is not below it.`,
    );
  }
}

/** For each row: its parent and all the rows above that, whoever may see them. */
async function linesAbove(writer: Writer, toParent: Relation, rows: readonly Row[]): Promise<Row[][]> {
  const { table } = toParent;
  const collection = { table, toLinks: toParent, walk: { step: toParent, minDepth: 0 }, unguarded: true };
  const order = assumed(table.tree, 'Only a tree has ancestors.').ancestors.order;
  const query = { collection, columns: table.identity, nodeColumns: [], order, limit: 2 ** 31 };
  const result = await sendPage(
    writer,
    writer.session,
    query,
    rows.map((row) => valuesOf(toParent.from, row)),
  );
  const lines = rows.map((): Row[] => []);
  result.rows(table.identity, result.layout.columns).forEach((row, i) => lines[result.parentOf(i)]!.push(row));
  return lines;
}
