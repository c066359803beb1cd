import type { Access } from '../access/access.js';
import { boundFilter } from '../filter/bounds.js';
import type { Filter } from '../filter/filter.js';
import { append } from '../model/lists.js';
import type { Column, Row, Table } from '../model/types.js';
import type { Source } from '../read/rows.js';
import type { PastRows } from '../sql/builder.js';
import { policiesStatement, policyImagesStatement } from '../sql/statements/policies.js';
import { imageStatement } from '../sql/statements/select.js';
import type { Delivery } from './delivery.js';
import type { RecentCommits } from './recent-commits.js';

/** What judging a commit needs of one subscriber. */
export interface Subscriber extends Source {
  access: Access;
  recent: RecentCommits;
}

/** Whether a subscriber could see a row. A row that is absent from the map could not be seen. */
export type Sight = Map<Row | undefined, 'seen' | 'unknown'>;

/**
 * Which of the images passed the subscriber's filter, just before or just after a commit. The database judges them as
 * it would rows, so a rule means the same here as in a read. Its relations find the other tables as they were then.
 */
export async function judgeImages(
  state: Subscriber,
  delivery: Delivery,
  side: 'before' | 'after',
  table: Table,
  images: readonly Row[],
  where: Filter | undefined,
): Promise<Sight> {
  const sight: Sight = new Map();
  if (!where) return new Map(images.map((image) => [image, 'seen']));
  const { dialect, guard, session, recent } = state;

  const past = new Map<Table, PastRows>();
  const forgotten = new Set<Table>();
  const isForgotten = (other: Table): boolean => {
    if (past.has(other) || forgotten.has(other)) return forgotten.has(other);
    const rows = recent.pastOf(other, side, delivery);
    if (rows) past.set(other, rows);
    else forgotten.add(other);
    return !rows;
  };

  for (const group of groupByColumns(images)) {
    let doubts = false;
    const lacks = ({ name, table: owner }: Column, related: boolean): boolean =>
      (related ? past.get(owner)!.rows : group).some((row) => row[name] === undefined);
    const noting = (isUnknown: boolean): boolean => ((doubts ||= isUnknown), isUnknown);
    const unknown = {
      column: (column: Column, related: boolean) => noting(lacks(column, related)),
      table: (other: Table) => noting(isForgotten(other)),
    };
    const record = async (hopeful: boolean, verdict: 'seen' | 'unknown'): Promise<void> => {
      const bound = boundFilter(where, unknown, hopeful);
      for (const [ordinal] of await session.query(imageStatement({ dialect, guard, past }, table, group, bound))) {
        const image = group[Number(ordinal) - 1]!;
        if (!sight.has(image)) sight.set(image, verdict);
      }
    };
    await record(false, 'seen');
    if (doubts) await record(true, 'unknown');
  }
  return sight;
}

/** Leaves the images that the database's own policies would let the subscriber read, if they were rows. */
export async function underPolicies(state: Subscriber, table: Table, sight: Sight): Promise<Sight> {
  if (sight.size === 0) return sight;
  const [[policies]] = (await state.session.query(policiesStatement(state, table))) as [[string]];
  if (policies === 'true') return sight;
  const allowed: Sight = new Map();
  for (const group of groupByColumns([...sight.keys()] as Row[])) {
    try {
      for (const [ordinal] of await state.session.query(policyImagesStatement(state, table, group, policies))) {
        const image = group[Number(ordinal) - 1];
        allowed.set(image, sight.get(image)!);
      }
    } catch {
      // A policy tests a column that images do not carry.
      for (const image of group) allowed.set(image, 'unknown');
    }
  }
  return allowed;
}

/** An image lacks the columns whose values were too long to send. */
function groupByColumns(images: readonly Row[]): Row[][] {
  const groups = new Map<string, Row[]>();
  for (const image of images) {
    const id = Object.keys(image)
      .filter((name) => image[name] !== undefined)
      .join();
    append(groups, id, image);
  }
  return [...groups.values()];
}
