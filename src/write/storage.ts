import { areUnique } from '../model/tables.js';
import type { Association, Relation, Row } from '../model/types.js';
import { countRows } from '../read/rows.js';
import { allOf, matching, reachedFrom, relatedTo, unless, type Where } from '../sql/where-terms.js';
import { authorize, forbidden } from './authorize.js';
import { dependentsOf } from './delete-plan.js';
import { deleteRows } from './delete.js';
import { cleared, pointAt, repoint } from './foreign-keys.js';
import { pin } from './handles.js';
import type { Entry } from './input.js';
import { insertLinks, updateRows } from './row-changes.js';
import type { Writer } from './writer.js';

/** How one kind of collection makes and breaks links. The owner and the members named are locked. */
interface Storage {
  link(writer: Writer, association: Association, owner: Row, entries: readonly Entry<Row>[]): Promise<void>;
  /** `where` picks rows of `association.rows.target`. Gives how many links went. */
  unlink(writer: Writer, association: Association, owner: Row, where: Where): Promise<number>;
}

const linkRows: Storage = {
  async link(writer, { rows, far }, owner, entries) {
    const links = entries.map(({ member, edge }) =>
      pointAt(far!, member, pointAt(rows.opposite, owner, { ...edge })),
    );
    const ends = [rows.opposite, far!];
    // An end that can have one link only gives up the one it has.
    for (const end of ends.filter(({ from }) => areUnique(from))) {
      await deleteLinks(writer, rows, matching(end.from, links), true);
    }
    await insertLinks(writer, rows.target, links, ends);
  },
  unlink: (writer, { rows }, _, where) => deleteLinks(writer, rows, where, false),
};

async function deleteLinks(
  writer: Writer,
  { target: table }: Relation,
  where: Where,
  displacing: boolean,
): Promise<number> {
  if (displacing) {
    const visible = writer.guard(table);
    const [all, unseen] = await countRows(writer, [
      { table, where },
      ...(visible ? [{ table, where: allOf(where, unless(visible)) }] : []),
    ]);
    if (unseen) throw forbidden(table, 'create');
    if (!all) return 0;
  }
  await authorize(writer, table, 'delete', where);
  if (dependentsOf(table).length === 0) return deleteRows(writer, table, where);
  const links = await pin(writer, table, where, 'delete');
  if (links.length > 0) await deleteRows(writer, table, matching(table.identity, links));
  return links.length;
}

/** An implicit link has no rules of its own. Changing it is an update of both ends. */
const implicitLinks: Storage = {
  async link(writer, association, owner, entries) {
    const { target } = association;
    const authorizeEnds = async (): Promise<void> => {
      await authorize(writer, association.owner, 'update', matching(association.owner.identity, [owner]));
      await authorize(
        writer,
        target,
        'update',
        matching(
          target.identity,
          entries.map(({ member }) => member),
        ),
      );
    };
    await authorizeEnds();
    await linkRows.link(writer, association, owner, entries);
    await authorizeEnds();
  },
  async unlink(writer, association, owner, where) {
    const { target, far } = association;
    await authorize(writer, association.owner, 'update', matching(association.owner.identity, [owner]));
    await authorize(writer, target, 'update', relatedTo(far!.opposite, [where]));
    return linkRows.unlink(writer, association, owner, where);
  },
};

const foreignKey: Storage = {
  async link(writer, { rows, target }, owner, entries) {
    const updates = entries.map(({ member, edge }) => ({
      key: member,
      values: repoint(rows.opposite, owner, member, { ...edge }),
    }));
    await updateRows(writer, target, updates, {}, [rows.opposite]);
  },
  unlink: (writer, { rows }, _, where) => releaseChildren(writer, rows, where),
};

/** Clears the children's foreign key. Where it is required they keep it until they are deleted as orphans. */
export async function releaseChildren(writer: Writer, rows: Relation, where: Where): Promise<number> {
  const { target, opposite } = rows;
  const pinned = await pin(writer, target, where, 'update');
  const children = pinned.filter((child) => opposite.nullable || !writer.orphans.has(rows, child));
  if (children.length === 0) return 0;
  if (rows.removesOrphans && !opposite.nullable) {
    await authorize(writer, target, 'update', matching(target.identity, children));
    writer.orphans.add(rows, children);
  } else {
    const updates = children.map((key) => ({ key, values: {} }));
    await updateRows(writer, target, updates, cleared(opposite), [opposite]);
  }
  return children.length;
}

export function storageOf({ kind }: Association): Storage {
  return kind === 'children' ? foreignKey : kind === 'implicit' ? implicitLinks : linkRows;
}

/** The owner's links that the client can see. */
export function visibleLinks(writer: Writer, { rows }: Association, owner: Row): Where {
  return allOf(reachedFrom(rows, [owner]), writer.guard(rows.target, rows));
}

/** The links, of any owner, to these members. */
export function linksTo({ far, target }: Association, members: readonly Row[]): Where {
  return far ? reachedFrom(far.opposite, members) : matching(target.identity, members);
}
