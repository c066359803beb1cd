import { allOf, type Filter, hasOne } from '../filter/filter.js';
import { reachedFrom, subsetOf, tagOf } from '../filter/related-rows.js';
import { sameColumns } from '../model/keys.js';
import type { Association, Column, Row, Table } from '../model/types.js';
import { nodeIdOf } from '../read/node-id.js';
import { countRows, selectRows } from '../read/rows.js';
import { fingerprint } from '../sql/codec.js';
import { imagesOf } from '../write/journal/net-changes.js';
import type { Delivery } from './delivery.js';
import type { Interest } from './hub.js';
import { judgeImages, type Sight, type Subscriber, underPolicies } from './visibility.js';

export const KINDS = ['ADDED', 'UPDATED', 'MOVED', 'REMOVED', 'RESET'] as const;

/** More changes than this in one commit reach a subscriber as one RESET. */
const MOST_EVENTS = 100;

export type ChangeEvent = {
  kind: (typeof KINDS)[number];
  nodeId?: string;
  /** The entity, or the collection's owner. */
  row?: Row;
  member?: Row;
};

/** What one subscription follows, and what a commit means to it. */
export interface Watch extends Interest {
  eventsOf(state: Subscriber, delivery: Delivery): Promise<ChangeEvent[]>;
}

type Key = { columns: readonly Column[]; id: unknown };

/** A change as one subscriber sees it, with the image that names the row. */
interface Seen {
  kind: ChangeEvent['kind'];
  image: Row;
}

/**
 * A row that comes into view was ADDED, and one that leaves it was REMOVED, whatever the write was.
 * Undefined stands for a RESET: there are too many to list, or it cannot be known what the subscriber could see.
 */
async function classify(
  state: Subscriber,
  delivery: Delivery,
  { table, key, where, position }: { table: Table; key?: Key; where?: Filter; position?: Column },
): Promise<Seen[] | undefined> {
  const changes = (state.access.isOpen && !table.underPolicies ? delivery.changes : delivery.net).to(table, key);
  const judge = async (side: 'before' | 'after'): Promise<Sight> => {
    const watched = imagesOf(changes, side).filter((image) => !key || fingerprint(key.columns, image) === key.id);
    const sight = await judgeImages(state, delivery, side, table, watched, where);
    return table.underPolicies ? underPolicies(state, table, sight) : sight;
  };
  const [was, is] = await Promise.all([judge('before'), judge('after')]);
  if ([...was.values(), ...is.values()].includes('unknown')) return undefined;
  const seen = changes.flatMap(({ before, after, moved }): Seen[] => {
    if (!is.has(after)) return was.has(before) ? [{ kind: 'REMOVED', image: before! }] : [];
    const shifted = moved && position && before && before[position.name] !== after![position.name];
    return [{ kind: !was.has(before) ? 'ADDED' : shifted ? 'MOVED' : 'UPDATED', image: after! }];
  });
  return seen.length > MOST_EVENTS ? undefined : seen;
}

export function watchEntity(table: Table, row?: Row): Watch {
  const key = row && { columns: table.identity, id: fingerprint(table.identity, row) };
  return {
    tables: [table],
    concerns: (delivery) => delivery.unlisted.includes(table) || delivery.changes.to(table, key).length > 0,
    async eventsOf(state, delivery) {
      const seen = delivery.unlisted.includes(table)
        ? undefined
        : await classify(state, delivery, { table, key, where: state.guard(table) });
      if (!seen) return [{ kind: 'RESET', row }];
      return seen.map(({ kind, image }) => ({
        kind,
        nodeId: nodeIdOf(table, image),
        row: kind === 'REMOVED' ? undefined : image,
      }));
    },
  };
}

export function watchCollection(association: Association, owner: Row): Watch {
  const { toLinks, toMember, target } = association;
  const table = toLinks.target;
  const key = { columns: toLinks.to, id: fingerprint(toLinks.from, owner) };
  const reset: ChangeEvent[] = [{ kind: 'RESET', row: owner }];

  // A member can leave or enter with no change to its link: by a soft delete, or by the column that a subset tests.
  const deciding = toMember
    ? [
        ...(target.softDelete ? [target.softDelete] : []),
        ...(association.subset ?? []).flatMap(({ column, path }) => (path.length > 0 ? column : [])),
      ]
    : [];
  const turned = (delivery: Delivery): Row[] =>
    deciding.length === 0
      ? []
      : delivery.changes
          .to(target)
          .flatMap(({ before, after }) =>
            before && after && fingerprint(deciding, before) !== fingerprint(deciding, after) ? [after] : [],
          );
  const tables = deciding.length > 0 ? [table, target] : [table];
  const isUnlisted = (delivery: Delivery): boolean => tables.some((other) => delivery.unlisted.includes(other));

  // An owner that is marked, restored or moved out of sight takes the whole collection with it.
  const ownerKey = { columns: association.owner.identity, id: fingerprint(association.owner.identity, owner) };
  const ownerUpdated = (delivery: Delivery): boolean =>
    delivery.changes.to(association.owner, ownerKey).length > 0 &&
    delivery.net
      .to(association.owner, ownerKey)
      .some(({ before, after }) =>
        [before, after].every((image) => image && fingerprint(ownerKey.columns, image) === ownerKey.id),
      );

  return {
    tables: [...tables, association.owner],
    concerns: (delivery) =>
      isUnlisted(delivery) ||
      delivery.changes.to(table, key).length > 0 ||
      turned(delivery).length > 0 ||
      ownerUpdated(delivery),
    async eventsOf(state, delivery) {
      if (isUnlisted(delivery)) return reset;
      const ownerSeen = state.guard(association.owner);
      if (ownerSeen && ownerUpdated(delivery)) {
        const ofOwner = await classify(state, delivery, { table: association.owner, key: ownerKey, where: ownerSeen });
        if (!ofOwner || ofOwner.some(({ kind }) => kind !== 'UPDATED')) return reset;
      }
      const members = turned(delivery);
      const held =
        members.length > 0 &&
        allOf(
          reachedFrom(toLinks, [owner]),
          reachedFrom(toMember!.opposite, members),
          state.guard(table, undefined, true),
        );
      if (held && (await countRows(state, [{ table, where: held }]))[0]) return reset;

      const filters = [
        state.guard(table),
        state.access.showing(toLinks.to),
        subsetOf(association),
        tagOf(toLinks.opposite),
        !toMember && ownerSeen && hasOne(toLinks.opposite, ownerSeen),
      ].filter((part) => !!part);
      const where = filters.length > 0 ? allOf(...filters) : undefined;
      const seen = await classify(state, delivery, { table, key, where, position: association.position });
      if (!seen) return reset;
      return Promise.all(
        seen.map(async ({ kind, image }) => {
          const member = await memberOf(state, delivery, association, image);
          return {
            kind,
            row: owner,
            nodeId: member && nodeIdOf(target, member),
            member: kind === 'REMOVED' ? undefined : member,
          };
        }),
      );
    },
  };
}

/** The member's key. It is read from the link, unless the link refers to another unique column of the member. */
async function memberOf(
  state: Subscriber,
  { changes }: Delivery,
  { toMember, target }: Association,
  link: Row,
): Promise<Row | undefined> {
  if (!toMember) return link;
  if (sameColumns(toMember.to, target.nodeKey)) {
    return Object.fromEntries(toMember.to.map(({ name }, i) => [name, link[toMember.from[i]!.name]]));
  }
  const deleted = changes
    .to(target, { columns: toMember.to, id: fingerprint(toMember.from, link) })
    .find(({ after }) => !after);
  return (
    deleted?.before ??
    (
      await selectRows(state, {
        table: target,
        columns: [...new Set([...toMember.to, ...target.nodeKey])],
        where: reachedFrom(toMember, [link]),
      })
    )[0]
  );
}
