import { allOf, type Filter, not } from '../../filter/filter.js';
import { liveRows } from '../../filter/live-rows.js';
import { matching, reachedFrom, subsetOf } from '../../filter/related-rows.js';
import { ApiError, badInput } from '../../model/errors.js';
import type { Association, Row } from '../../model/types.js';
import { selectByKeys } from '../../read/rows.js';
import { fingerprint, sameValue, valuesOf } from '../../sql/codec.js';
import { columnsIn } from '../../sql/statements/change.js';
import { authorize } from '../authorize.js';
import { inOrder } from '../in-order.js';
import type { Entry, Place } from '../input.js';
import { rearrange } from '../order/dense.js';
import { longestRising } from '../order/position-space.js';
import { denseSlot, positionAt, positionsInOrder } from '../order/positions.js';
import { positionOf, positionValue } from '../order/stored-order.js';
import { checkVersion, handleColumns } from '../rows/handles.js';
import { updateRows } from '../rows/row-changes.js';
import { type RowUpdate, updateEach } from '../rows/update.js';
import type { Writer } from '../writer.js';
import { refuseAnyUnlink, refuseUnseen } from './join-rows.js';
import { linkKindOf, linksTo, visibleLinks } from './link-kinds.js';
import { checkJoiners, withinSubset } from './subsets.js';

/** One owner's collection. The owner, and every member passed in, is locked already. */
export class Links {
  readonly #writer: Writer;
  readonly #association: Association;
  readonly #owner: Row;
  /** Where a pair can repeat: all the rows of the pair that a link stands for. */
  readonly #rowsOfPair = new WeakMap<Row, Row[]>();

  constructor(writer: Writer, association: Association, owner: Row) {
    this.#writer = writer;
    this.#association = association;
    this.#owner = owner;
  }

  /** Gives the number of links created. */
  async add(entries: readonly Entry<Row>[]): Promise<number> {
    this.#refuseDuplicates(entries);
    if (!entries.some(isPlaced)) return (await this.#save(entries, await this.#find(entries))).added;
    let added = 0;
    for (const entry of entries) {
      let links = await this.#find([entry]);
      if (links[0] && isPlaced(entry)) {
        await this.move(entry.member, entry);
        // A position may be part of the link's key.
        links = await this.#find([entry]);
      }
      const position = links[0] ? undefined : await this.#positionAt(entry.member, entry);
      added += (await this.#save([entry], links, position === undefined ? undefined : [position])).added;
    }
    return added;
  }

  async remove(members: readonly Row[], expectedVersion?: unknown): Promise<number> {
    if (expectedVersion !== undefined) {
      const [link] = await this.#find([{ member: members[0]!, edge: {} }]);
      if (link) checkVersion(this.#association.toLinks.target, link, expectedVersion);
    }
    return this.removeWhere(linksTo(this.#association, members));
  }

  removeWhere(where: Filter): Promise<number> {
    if (this.#association.toMember) refuseAnyUnlink(this.#writer, this.#association.toLinks.target);
    return this.#unlink(where);
  }

  #unlink(where: Filter): Promise<number> {
    const links = allOf(visibleLinks(this.#writer, this.#association, this.#owner), where);
    return linkKindOf(this.#association).unlink(this.#writer, this.#association, links);
  }

  async update(member: Row, edge: Row, expectedVersion?: unknown): Promise<void> {
    const table = this.#association.toLinks.target;
    const link = await this.require(member);
    checkVersion(table, link, expectedVersion);
    withinSubset(this.#association, 'edge', edge);
    const updates = this.#rowsOfPair.get(link)!.map((key) => ({ key, values: edge }));
    if (Object.keys(edge).length > 0) await updateRows(this.#writer, table, updates);
  }

  async move(member: Row, place: Place<Row>): Promise<void> {
    const link = await this.require(member);
    const table = this.#association.toLinks.target;
    await authorize(this.#writer, table, 'update', matching(table.identity, [link]));
    const position = await this.#positionAt(member, place, link);
    if (position !== undefined && this.#association.denseFrom === undefined) {
      await this.#reposition([{ key: link, values: positionValue(this.#association, position) }]);
    }
  }

  /** Makes the collection this list, by difference. */
  async set(entries: readonly Entry<Row>[]): Promise<{ added: number; updated: number; removed: number }> {
    const association = this.#association;
    this.#refuseDuplicates(entries);
    const members = entries.map(({ member }) => member);
    const unlisted = not(linksTo(association, members));
    const [links, removed] = await inOrder([this.#find(entries), this.#unlink(unlisted)]);
    const positions = association.position && (await positionsInOrder(this.#writer, association, this.#owner, links));
    return { ...(await this.#save(entries, links, positions)), removed };
  }

  /** The member's link, which must exist. */
  async require(member: Row, argument = this.#association.names.member): Promise<Row> {
    const [link] = await this.#find([{ member, edge: {} }]);
    if (link) return link;
    const { owner, names } = this.#association;
    throw new ApiError(
      'NOT_FOUND',
      `The ${argument} given is not in ${owner.names.type}.${names.field} of this ${names.owner}. Add it first.`,
    );
  }

  /** Each entry's visible link, if any, with the columns that the entries would change. */
  async #find(entries: readonly Entry<Row>[]): Promise<(Row | undefined)[]> {
    const { toLinks, toMember, target } = this.#association;
    const table = toLinks.target;
    const columns = [...new Set([...handleColumns(table), ...entries.flatMap(({ edge }) => columnsIn(table, edge))])];
    const keys = {
      columns: toMember?.from ?? target.identity,
      rows: entries.map(({ member }) => valuesOf(toMember?.to ?? target.identity, member)),
    };
    const where = visibleLinks(this.#writer, this.#association, this.#owner);
    const found = await selectByKeys(this.#writer, { table, columns, keys, where, lock: 'update' });
    const place = (link: Row): number =>
      (this.#association.position && positionOf(this.#association, link)) ?? Number.MAX_VALUE;
    return found.map((rows) => {
      const [link] = rows.sort((a, b) => place(a) - place(b));
      if (link) this.#rowsOfPair.set(link, rows);
      return link;
    });
  }

  /** Inserts the missing links and updates those that differ. */
  async #save(
    entries: readonly Entry<Row>[],
    links: readonly (Row | undefined)[],
    positions?: readonly number[],
  ): Promise<{ added: number; updated: number }> {
    const [writer, association] = [this.#writer, this.#association];
    const table = association.toLinks.target;
    const inPlace = new Set(positions && longestRising(links.map((link) => positionOf(association, link))));
    const fresh: Entry<Row>[] = [];
    const edits: RowUpdate[] = [];
    const moves: RowUpdate[] = [];
    let updated = 0;
    entries.forEach(({ member, edge: given }, i) => {
      const link = links[i];
      const filled = withinSubset(association, 'edge', given);
      const edge = link ? given : filled;
      const position = positions && positionValue(association, positions[i]!);
      if (!link) return void fresh.push({ member, edge: { ...edge, ...position } });
      const stale = this.#rowsOfPair
        .get(link)!
        .filter((row) =>
          columnsIn(table, edge).some((column) => !sameValue(column, edge[column.name], row[column.name])),
        );
      const differs = stale.length > 0;
      for (const key of stale) edits.push({ key, values: edge });
      if (position && positions[i] !== positionOf(association, link)) moves.push({ key: link, values: position });
      if (differs || (position && !inPlace.has(i))) updated++;
    });

    if (!association.toMember) {
      writer.orphans.keep(
        association.toLinks,
        entries.map(({ member }) => member),
      );
    }
    if (moves.length > 0) {
      await authorize(
        writer,
        table,
        'update',
        matching(
          table.identity,
          moves.map(({ key }) => key),
        ),
      );
      await this.#reposition(moves);
    }
    await updateRows(writer, table, edits);
    if (fresh.length > 0) {
      const members = fresh.map(({ member }) => member);
      const { toLinks, toMember } = association;
      const existing = allOf(
        reachedFrom(toLinks, [this.#owner]),
        linksTo(association, members),
        liveRows(table),
        !table.join?.pairsAreUnique && subsetOf(association),
      );
      if (toMember) await refuseUnseen(writer, table, existing, writer.guard(table, toLinks, true));
      await checkJoiners(writer, association, this.#owner, members);
      await linkKindOf(association).link(writer, association, this.#owner, fresh);
    }
    return { added: fresh.length, updated };
  }

  /** A position belongs to the collection, so a move does not change the row's version or `@updatedAt`. */
  async #reposition(moves: readonly RowUpdate[]): Promise<void> {
    const association = this.#association;
    if (association.denseFrom === undefined) {
      return void (await updateEach(this.#writer, association.toLinks.target, moves));
    }
    const dense = moves.map(({ key, values }) => ({ key, to: positionOf(association, values)! }));
    await rearrange(this.#writer, association, this.#owner, dense);
  }

  async #positionAt(member: Row, { before, after, index }: Place<Row>, moving?: Row): Promise<number | undefined> {
    const { identity } = this.#association.target;
    const anchor = before ?? after;
    if (anchor && fingerprint(identity, anchor) === fingerprint(identity, member)) {
      throw badInput(
        `${before ? 'before' : 'after'} must be another member than the ${this.#association.names.member} itself.`,
      );
    }
    const findPlace = async (): Promise<Place<Row>> => ({
      index,
      before: before && (await this.require(before, 'before')),
      after: after && (await this.require(after, 'after')),
    });
    if (this.#association.denseFrom === undefined) {
      return positionAt(this.#writer, this.#association, this.#owner, await findPlace(), moving);
    }
    return denseSlot(this.#writer, this.#association, this.#owner, async () => ({
      ...(await findPlace()),
      moving: moving && (await this.require(member)),
    }));
  }

  #refuseDuplicates(entries: readonly Entry<Row>[]): void {
    const { target, names, single } = this.#association;
    if (single && entries.length > 1) {
      throw badInput(`${this.#association.owner.names.type}.${names.field} holds one ${names.member} at most.`);
    }
    const seen = new Map<unknown, number>();
    entries.forEach(({ member }, i) => {
      const id = fingerprint(target.identity, member);
      if (seen.has(id)) {
        throw badInput(
          `Entries ${seen.get(id)} and ${i} of ${names.members} are the same ${target.names.type}. List each once.`,
        );
      }
      seen.set(id, i);
    });
  }
}

function isPlaced({ before, after, index }: Place<Row>): boolean {
  return (before ?? after ?? index) !== undefined;
}
