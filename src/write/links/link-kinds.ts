import { allOf, type Filter, unless } from '../../filter/filter.js';
import { matching, reachedFrom, subsetOf } from '../../filter/related-rows.js';
import { areUnique } from '../../model/keys.js';
import { columnsOf } from '../../model/mappings/joins.js';
import type { Association, Relation, Row } from '../../model/types.js';
import { anyRefused, authorize, endRule, forbidden } from '../authorize.js';
import { authorizeColumns } from '../column-rules.js';
import { keepsKey } from '../deletes/holders.js';
import { inOrder } from '../in-order.js';
import type { Entry } from '../input.js';
import { cleared, pointAt, repoint } from '../rows/foreign-keys.js';
import { lockMatching } from '../rows/handles.js';
import { updateRows } from '../rows/row-changes.js';
import type { Writer } from '../writer.js';
import { deleteLinks, displaceLinks, saveLinks } from './join-rows.js';

/** How one kind of collection makes and breaks links. The owner and the members named are locked. */
interface LinkKind {
  link(writer: Writer, association: Association, owner: Row, entries: readonly Entry<Row>[]): Promise<void>;
  /** `where` picks rows of `association.toLinks.target`. Gives how many links went. */
  unlink(writer: Writer, association: Association, where: Filter): Promise<number>;
}

const linkRows: LinkKind = {
  async link(writer, { toLinks, toMember, subset = [] }, owner, entries) {
    const table = toLinks.target;
    const links = entries.map(({ member, edge }) =>
      pointAt(toMember!, member, pointAt(toLinks.opposite, owner, { ...edge })),
    );
    const ends = [toLinks.opposite, toMember!];
    const key = [
      ...new Set([
        ...columnsOf(ends),
        ...subset.flatMap(({ column, path }) => (path.length > 0 || table.join?.pairsAreUnique ? [] : column)),
      ]),
    ];
    for (const end of ends.filter(({ from }) => areUnique(from))) {
      await displaceLinks(writer, table, allOf(matching(end.from, links), unless(matching(key, links))));
    }
    await saveLinks(writer, table, key, links, ends);
  },
  unlink: (writer, { toLinks }, where) => deleteLinks(writer, toLinks.target, where),
};

/** An implicit link has no rules of its own. Its ends' rules must hold before it is made, and after. */
const implicitLinks: LinkKind = {
  ...linkRows,
  async link(writer, association, owner, entries) {
    const ofOwner = matching(association.owner.identity, [owner]);
    const ofMembers = matching(
      association.target.identity,
      entries.map(({ member }) => member),
    );
    await authorizeEnds(writer, association, ofOwner, ofMembers);
    await linkRows.link(writer, association, owner, entries);
    await authorizeEnds(writer, association, ofOwner, ofMembers);
  },
};

export async function authorizeEnds(
  writer: Writer,
  { owner, target, toLinks }: Association,
  ofOwner: Filter,
  ofMembers: Filter,
): Promise<void> {
  const refused = await inOrder([
    anyRefused(writer, owner, ofOwner, endRule(writer, owner)),
    anyRefused(writer, target, ofMembers, endRule(writer, target)),
  ]);
  if (refused.includes(true)) throw forbidden(toLinks.target, 'create');
}

const foreignKey: LinkKind = {
  async link(writer, { toLinks, target }, owner, entries) {
    const updates = entries.map(({ member, edge }) => ({
      key: member,
      values: repoint(toLinks.opposite, owner, member, { ...edge }),
    }));
    await updateRows(writer, target, updates, {}, [toLinks.opposite]);
  },
  unlink: (writer, { toLinks }, where) => releaseChildren(writer, toLinks, where),
};

/** Clears the children's foreign key. Some keep it until they are deleted as orphans. */
export async function releaseChildren(writer: Writer, rows: Relation, where: Filter): Promise<number> {
  const { target, opposite } = rows;
  const pinned = await lockMatching(writer, target, where, 'update');
  const children = pinned.filter((child) => !writer.orphans.has(rows, child));
  if (children.length === 0) return 0;
  if (keepsKey(rows)) {
    await authorize(writer, target, 'update', matching(target.identity, children));
    const values = Object.fromEntries(opposite.from.map(({ name }) => [name, null]));
    await authorizeColumns(
      writer,
      target,
      children.map((key) => ({ key, values })),
    );
    writer.orphans.add(rows, children);
  } else {
    const updates = children.map((key) => ({ key, values: {} }));
    await updateRows(writer, target, updates, cleared(opposite), [opposite]);
  }
  return children.length;
}

export function linkKindOf({ kind }: Association): LinkKind {
  return kind === 'children' ? foreignKey : kind === 'implicit' ? implicitLinks : linkRows;
}

/** The owner's links that the client can see. */
export function visibleLinks(writer: Writer, association: Association, owner: Row): Filter {
  const { toLinks } = association;
  return allOf(reachedFrom(toLinks, [owner]), subsetOf(association), writer.guard(toLinks.target, toLinks));
}

/** The links, of any owner, to these members. */
export function linksTo({ toMember, target }: Association, members: readonly Row[]): Filter {
  return toMember ? reachedFrom(toMember.opposite, members) : matching(target.identity, members);
}
