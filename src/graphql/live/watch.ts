import { sameColumns } from '../../model/tables.js';
import type { Association, Column, Row, Table } from '../../model/types.js';
import { nodeIdOf } from '../../read/node-id.js';
import { countRows, selectRows } from '../../read/rows.js';
import { fingerprint } from '../../sql/codec.js';
import { imageStatement } from '../../sql/select.js';
import { allOf, reachedFrom, subsetOf, tagOf, type Where } from '../../sql/where-terms.js';
import type { RowChange } from '../../write/journal.js';
import type { RequestState } from '../request.js';
import type { Delivery } from './delivery.js';
import type { Interest } from './hub.js';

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
  eventsOf(state: RequestState, delivery: Delivery): Promise<ChangeEvent[]>;
}

/**
 * Which of the images the subscriber's filter passes. The database judges them as it would rows, so a rule means the
 * same here as in a read. With `ghosts`, rows that went in the same commit still count for its relations.
 */
async function passing(
  state: RequestState,
  table: Table,
  images: Row[],
  where: Where | undefined,
  ghosts?: Delivery['ghosts'],
): Promise<Set<Row>> {
  if (!where || images.length === 0) return new Set(images);
  const rows = await state.session.query(
    imageStatement({ dialect: state.dialect, guard: state.guard, ghosts }, table, images, where),
  );
  return new Set(rows.map(([ordinal]) => images[Number(ordinal) - 1]!));
}

/** A row that comes into view was ADDED, and one that leaves it was REMOVED, whatever the write was. */
async function classify(
  state: RequestState,
  delivery: Delivery,
  changes: readonly RowChange[],
  where: Where | undefined,
  isMine: (image: Row) => boolean,
  position?: Column,
): Promise<{ kind: ChangeEvent['kind']; image: Row }[]> {
  if (changes.length === 0) return [];
  const { table } = changes[0]!;
  const images = (side: 'before' | 'after'): Row[] =>
    changes
      .map((change) => change[side])
      .filter((image) => !!image)
      .filter(isMine);
  const [was, is] = await Promise.all([
    passing(state, table, images('before'), where, delivery.ghosts),
    passing(state, table, images('after'), where),
  ]);
  return changes.flatMap(({ before, after, moved }): { kind: ChangeEvent['kind']; image: Row }[] => {
    if (!is.has(after!)) return was.has(before!) ? [{ kind: 'REMOVED', image: before! }] : [];
    const shifted = moved && position && before && before[position.name] !== after![position.name];
    return [{ kind: !was.has(before!) ? 'ADDED' : shifted ? 'MOVED' : 'UPDATED', image: after! }];
  });
}

export function watchEntity(table: Table, row?: Row): Watch {
  const key = row && { columns: table.identity, id: fingerprint(table.identity, row) };
  return {
    tables: [table],
    concerns: (delivery) => delivery.unlisted.includes(table) || delivery.changesTo(table, key).length > 0,
    async eventsOf(state, delivery) {
      if (delivery.unlisted.includes(table)) return [{ kind: 'RESET', row }];
      const seen = await classify(
        state,
        delivery,
        delivery.changesTo(table, key),
        state.guard(table),
        (image) => !key || fingerprint(key.columns, image) === key.id,
      );
      if (seen.length > MOST_EVENTS) return [{ kind: 'RESET', row }];
      return seen.map(({ kind, image }) => ({
        kind,
        nodeId: nodeIdOf(table, image),
        row: kind === 'REMOVED' ? undefined : image,
      }));
    },
  };
}

export function watchCollection(association: Association, owner: Row): Watch {
  const { rows, far, target } = association;
  const table = rows.target;
  const key = { columns: rows.to, id: fingerprint(rows.from, owner) };
  const reset: ChangeEvent[] = [{ kind: 'RESET', row: owner }];

  // A member can leave or enter with no change to its link: by a soft delete, or by the column that a subset tests.
  const deciding = far
    ? [
        ...(target.softDelete ? [target.softDelete] : []),
        ...(association.subset ?? []).flatMap(({ column, path }) => (path.length > 0 ? column : [])),
      ]
    : [];
  const turned = (delivery: Delivery): Row[] =>
    deciding.length === 0
      ? []
      : delivery
          .changesTo(target)
          .flatMap(({ before, after }) =>
            before && after && fingerprint(deciding, before) !== fingerprint(deciding, after) ? [after] : [],
          );
  const tables = deciding.length > 0 ? [table, target] : [table];
  const isUnlisted = (delivery: Delivery): boolean => tables.some((other) => delivery.unlisted.includes(other));

  return {
    tables,
    concerns: (delivery) =>
      isUnlisted(delivery) || delivery.changesTo(table, key).length > 0 || turned(delivery).length > 0,
    async eventsOf(state, delivery) {
      if (isUnlisted(delivery)) return reset;
      const members = turned(delivery);
      const held =
        members.length > 0 &&
        allOf(reachedFrom(rows, [owner]), reachedFrom(far!.opposite, members), state.guard(table, undefined, true));
      if (held && (await countRows(state, [{ table, where: held }]))[0]) return reset;

      const ownerSeen = !far && state.guard(association.owner);
      const filters = [
        state.guard(table),
        subsetOf(association),
        tagOf(rows.opposite),
        ownerSeen && { [rows.opposite.name]: { is: ownerSeen } },
      ].filter((part) => !!part);
      const changes = delivery.changesTo(table, key);
      const seen = await classify(
        state,
        delivery,
        changes,
        filters.length > 0 ? allOf(...filters) : undefined,
        (image) => fingerprint(key.columns, image) === key.id,
        association.position,
      );
      if (seen.length > MOST_EVENTS) return reset;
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

/** A link holds its member's key, unless it points at some other unique column. */
async function memberOf(
  state: RequestState,
  { ghosts }: Delivery,
  { far, target }: Association,
  link: Row,
): Promise<Row | undefined> {
  if (!far) return link;
  if (sameColumns(far.to, target.nodeKey)) {
    return Object.fromEntries(far.to.map(({ name }, i) => [name, link[far.from[i]!.name]]));
  }
  const ghost = ghosts.get(target)?.find((row) => fingerprint(far.to, row) === fingerprint(far.from, link));
  return (
    ghost ??
    (
      await selectRows(state, {
        table: target,
        columns: [...new Set([...far.to, ...target.nodeKey])],
        where: reachedFrom(far, [link]),
      })
    )[0]
  );
}
