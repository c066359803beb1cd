import type { Association, Row } from '../../model/types.js';
import type { Entry, RowRef } from '../rows/input.js';
import { lockRefs, lockWithoutWaiting } from '../rows/locks.js';
import type { Writer } from '../rows/writer.js';

/** Locks an owner and every row that its entries name, in one pass. */
export async function lockEntries(
  writer: Writer,
  entries: readonly Entry[],
  owner: RowRef,
): Promise<[entries: Entry<Row>[], owner: Row]> {
  const refs = [owner, ...entries.flatMap(({ member, before, after }) => [member, before ?? [], after ?? []].flat())];
  const rows = await lockRefs(writer, refs, 'update');
  const found = new Map(refs.map((ref, i) => [ref, rows[i]!]));
  const locked = entries.map(({ member, before, after, index, edge }) => ({
    member: found.get(member)!,
    isNew: !!member.made,
    before: before && found.get(before),
    after: after && found.get(after),
    index,
    edge,
  }));
  return [locked, found.get(owner)!];
}

/** Like `lockEntries` for one entry. A row of a link table needs only the keys of its ends, so then it does not wait. */
export async function lockEnds(
  writer: Writer,
  { owner: table, target, toLinks, toMember }: Association,
  entry: Entry,
  owner: RowRef,
): Promise<[entry: Entry<Row>, owner: Row]> {
  if (!toMember || entry.before || entry.after || entry.index !== undefined) {
    const [[locked], row] = await lockEntries(writer, [entry], owner);
    return [locked!, row];
  }
  const needed = [
    [...table.identity, ...toLinks.from],
    [...target.identity, ...toMember.to],
  ];
  const [row, member] = (await lockWithoutWaiting(writer, [owner, entry.member], needed)) as [Row, Row];
  return [{ member, edge: entry.edge }, row];
}
