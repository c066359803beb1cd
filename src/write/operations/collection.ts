import { ContentionError, TakenError } from '../../database/faults.js';
import { allOf, type Filter, hasOne, NO_ROWS, not } from '../../filter/filter.js';
import { liveRows } from '../../filter/live-rows.js';
import { matching, reachedFrom, subsetOf } from '../../filter/related-rows.js';
import { ApiError, badInput } from '../../model/errors.js';
import { handleColumns } from '../../model/handle-columns.js';
import { sameColumns } from '../../model/keys.js';
import type { Association, Row, Table } from '../../model/types.js';
import { selectByKeys } from '../../read/rows.js';
import { fingerprint, valuesOf } from '../../sql/codec.js';
import { columnsIn } from '../../sql/statements/change.js';
import type { RowSet } from '../../sql/statements/select.js';
import { dropCandidates } from '../concerns/orphans/candidates.js';
import { makeRoomAtEnd } from '../concerns/positions/append.js';
import { comparePositions } from '../concerns/positions/stored-order.js';
import { deleteWhere, type Draft, draftOf, type Insert, updateOf } from '../rows/change.js';
import { checkVersion } from '../rows/handles.js';
import type { Entry, Place } from '../rows/input.js';
import { readLocking } from '../rows/locks.js';
import { allowedRows, authorize, forbidden, refuseUnseen } from '../rows/rules.js';
import { holdsAlready, showingTests } from '../rows/shown-columns.js';
import { together } from '../rows/together.js';
import type { Writer } from '../rows/writer.js';
import { linking, linksTo, type NewLink, releaseChildren, visibleLinks } from './links.js';
import { denseSlot, looksInPlace, positionAt, positionsInOrder } from './places.js';
import { moveLink, reorder } from './reorder.js';
import { refuseOutsideSubset, withinSubset } from './subsets.js';

/** What an owner has of one member. */
interface Pair {
  /** The links that the client can see in this collection, by position. There are several only where a pair can repeat. */
  links: Row[];
  /** Whether the pair has any other row: a hidden one, a marked one, or one of another subset. */
  hasOthers: boolean;
}

/** One owner's collection. The owner, and every member passed in, is locked already or has its lock on the way. */
export class Links {
  readonly #writer: Writer;
  readonly #association: Association;
  readonly #owner: Row;

  constructor(writer: Writer, association: Association, owner: Row) {
    this.#writer = writer;
    this.#association = association;
    this.#owner = owner;
  }

  /** Gives the number of links created. */
  async add(entries: readonly Entry<Row>[]): Promise<number> {
    this.#refuseDuplicates(entries);
    if (!entries.some(isPlaced)) {
      const finding = this.#find(entries);
      return (await this.#linkIfAbsent(entries, finding)) ? 1 : (await this.#save(entries, await finding)).added;
    }
    let added = 0;
    for (const entry of entries) {
      let pairs = await this.#find([entry]);
      const isLinked = pairs.some(({ links }) => links.length > 0);
      if (isLinked && isPlaced(entry) && !(await this.#isRetry(entry))) {
        await this.move(entry.member, entry);
        // A position may be part of the link's key.
        pairs = await this.#find([entry]);
      }
      const position = isLinked ? undefined : await this.#positionAt(entry.member, entry);
      added += (await this.#save([entry], pairs, () => ({ position, isPlaced: isPlaced(entry) }))).added;
    }
    return added;
  }

  /**
   * A link that is added is usually new. So where statements can share a round trip, its insert does not wait to hear
   * that, and tests it itself. Gives whether it made the link.
   */
  async #linkIfAbsent([entry, second]: readonly Entry<Row>[], finding: Promise<Pair[]>): Promise<boolean> {
    const [writer, association] = [this.#writer, this.#association];
    const { owner, target, toLinks, toMember } = association;
    if (!entry || second || !toMember || !writer.session.pipelined) return false;
    const visibleRow = (table: Table, row: Row): RowSet => ({
      table,
      where: allOf(matching(table.identity, [row]), writer.guard(table)),
    });
    const pair = allOf(reachedFrom(toLinks, [this.#owner]), linksTo(association, [entry.member]));
    const isAbsent = finding.then((pairs) => pairs.every(({ links, hasOthers }) => links.length === 0 && !hasOthers));
    // An end whose lock has not come back may yet turn out to be hidden.
    const unsure = writer.handles.isAwaited(this.#owner)
      ? [visibleRow(owner, this.#owner), visibleRow(target, entry.member)]
      : [];
    return writer.checks.assuming(isAbsent, () =>
      this.#link([{ ...entry, edge: withinSubset(association, 'edge', entry.edge) }], {
        present: unsure,
        absent: [{ table: toLinks.target, where: pair }],
        wereAbsent: isAbsent,
      }),
    );
  }

  async remove(members: readonly Row[], expectedVersion?: unknown): Promise<number> {
    const [member] = members;
    if (member && expectedVersion !== undefined) {
      const [link] = await this.#linksOf(member);
      if (link) checkVersion(this.#association.toLinks.target, link, expectedVersion);
    }
    return this.removeWhere(linksTo(this.#association, members), members.length === 1);
  }

  /** A caller who may remove no link at all is refused, whether or not there is one. */
  removeWhere(where: Filter, isOneMember = false): Promise<number> {
    const { toLinks, toMember } = this.#association;
    if (toMember && allowedRows(this.#writer, toLinks.target, 'delete') === NO_ROWS) {
      throw forbidden(toLinks.target, 'delete');
    }
    return this.#unlink(where, isOneMember);
  }

  removeAllBut(members: readonly Row[]): Promise<number> {
    return this.#unlink(not(linksTo(this.#association, members)));
  }

  #unlink(where: Filter, isOneMember = false): Promise<number> {
    const [writer, { toLinks, toMember, owner }] = [this.#writer, this.#association];
    const table = toLinks.target;
    const links = allOf(visibleLinks(writer, this.#association, this.#owner), where);
    if (!toMember) return releaseChildren(writer, toLinks, links);
    const ownerSeen = writer.handles.isAwaited(this.#owner) && writer.guard(owner);
    return writer.apply({
      ...deleteWhere(table, 'client', allOf(links, ownerSeen && hasOne(toLinks.opposite, ownerSeen))),
      findsOneAtMost: isOneMember && table.join?.pairsAreUnique !== false,
    });
  }

  async update(member: Row, edge: Row, expectedVersion?: unknown): Promise<void> {
    const table = this.#association.toLinks.target;
    const links = await this.#require(member);
    checkVersion(table, links[0], expectedVersion);
    withinSubset(this.#association, 'edge', edge);
    if (Object.keys(edge).length > 0) await this.#writer.apply(updateOf(table, 'client', links, edge));
  }

  async move(member: Row, place: Place<Row>): Promise<void> {
    const [link] = await this.#require(member);
    await authorize(this.#writer, this.#association.toLinks.target, 'update', [link]);
    if (await this.#looksInPlace(member, place, link)) return;
    const position = await this.#positionAt(member, place, link);
    if (position !== undefined && this.#association.denseFrom === undefined) {
      await moveLink(this.#writer, this.#association, link, position);
    }
  }

  /** Makes the collection this list, by difference. */
  async set(entries: readonly Entry<Row>[]): Promise<{ added: number; updated: number; removed: number }> {
    const [writer, association] = [this.#writer, this.#association];
    this.#refuseDuplicates(entries);
    const [found, removed] = await together([
      this.#find(entries),
      this.removeAllBut(entries.map(({ member }) => member)),
    ]);
    if (!association.position) return { ...(await this.#save(entries, found)), removed };
    const fresh = association.denseFrom === undefined ? found.filter(({ links }) => links.length === 0).length : 0;
    const isRenumbered = fresh > 0 && (await makeRoomAtEnd(writer, association, this.#owner, fresh));
    const pairs = isRenumbered ? await this.#find(entries) : found;
    const links = pairs.map((pair) => pair.links[0]);
    const positions = await positionsInOrder(writer, association, this.#owner, links);
    const moved = await reorder(writer, association, this.#owner, links, positions, (i) => !!entries[i]?.isNew);
    const lastOld = links.findLastIndex(Boolean);
    return {
      ...(await this.#save(entries, pairs, (i) => ({ position: positions[i], isPlaced: i < lastOld }), moved)),
      removed,
    };
  }

  async #linksOf(member: Row): Promise<Row[]> {
    return (await this.#find([{ member, edge: {} }])).flatMap(({ links }) => links);
  }

  /** The member's links, of which there must be one. */
  async #require(member: Row, argument = this.#association.names.member): Promise<[Row, ...Row[]]> {
    const [link, ...repeats] = await this.#linksOf(member);
    if (link) return [link, ...repeats];
    const { owner, names } = this.#association;
    throw new ApiError(
      'NOT_FOUND',
      `The ${argument} given is not in ${owner.names.type}.${names.field} of this ${names.owner}. Add it first.`,
    );
  }

  /** Each entry's pair, whose links have the columns that the entries would change. */
  async #find(entries: readonly Entry<Row>[]): Promise<Pair[]> {
    const [writer, association] = [this.#writer, this.#association];
    const { toLinks, toMember, target } = association;
    const table = toLinks.target;
    const given = [...new Set(entries.flatMap(({ edge }) => columnsIn(table, edge)))];
    const found = await readLocking(selectByKeys, writer, {
      table,
      columns: [...new Set([...handleColumns(table), ...given])],
      keys: {
        columns: toMember?.from ?? target.identity,
        rows: entries.map(({ member }) => valuesOf(toMember?.to ?? target.identity, member)),
      },
      where: reachedFrom(toLinks, [this.#owner]),
      tests: { $visible: allOf(subsetOf(association), writer.guard(table, toLinks)), ...showingTests(writer, given) },
      lock: 'update',
    });
    return found.map((rows, i) => {
      // A child that was just created under this owner is linked, even if a rule hides its foreign key.
      const isKnown = !toMember && entries[i]?.isNew;
      const links = rows
        .filter(({ $visible }) => $visible || isKnown)
        .sort((a, b) => comparePositions(association, a, b));
      return { links, hasOthers: links.length < rows.length };
    });
  }

  /** Makes the missing links and updates those that differ. `moved` has the entries that count as updated already. */
  async #save(
    entries: readonly Entry<Row>[],
    pairs: readonly Pair[],
    placeOf?: (index: number) => Pick<NewLink, 'position' | 'isPlaced'>,
    moved: ReadonlySet<number> = new Set(),
  ): Promise<{ added: number; updated: number }> {
    const [writer, association] = [this.#writer, this.#association];
    const { toLinks, toMember } = association;
    const table = toLinks.target;
    await writer.checks.passed();
    const fresh: NewLink[] = [];
    const edits: Draft[] = [];
    const updated = new Set(moved);
    entries.forEach(({ member, edge }, i) => {
      const { links } = pairs[i]!;
      const filled = withinSubset(association, 'edge', edge);
      if (links.length === 0) fresh.push({ member, edge: filled, ...placeOf?.(i) });
      for (const link of links.filter((row) =>
        columnsIn(table, edge).some((column) => !holdsAlready(row, column, edge[column.name])),
      )) {
        edits.push(draftOf(edge, link));
        updated.add(i);
      }
    });
    if (!toMember) {
      dropCandidates(
        writer,
        toLinks,
        entries.map(({ member }) => member),
      );
    }
    await writer.apply({ kind: 'update', table, reason: 'client', rows: edits });

    const obstructed = entries
      .filter((_, i) => pairs[i]!.links.length === 0 && pairs[i]!.hasOthers)
      .map(({ member }) => member);
    if (toMember && obstructed.length > 0) await this.#refuseObstructed(obstructed);
    if (fresh.length > 0) await this.#link(fresh);
    return { added: fresh.length, updated: updated.size };
  }

  /** Refuses members that have a live link already, which the client cannot see or which is in another subset. */
  async #refuseObstructed(members: readonly Row[]): Promise<void> {
    const [writer, association] = [this.#writer, this.#association];
    const { toLinks } = association;
    const table = toLinks.target;
    const existing = allOf(reachedFrom(toLinks, [this.#owner]), linksTo(association, members), liveRows(table));
    const isUnique = !!table.join?.pairsAreUnique;
    await refuseUnseen(
      writer,
      table,
      allOf(existing, !isUnique && subsetOf(association)),
      writer.guard(table, toLinks, true),
    );
    if (isUnique) await refuseOutsideSubset(writer, association, 'edge', existing);
  }

  async #link(links: readonly NewLink[], conditions?: Insert['conditions']): Promise<void> {
    const [writer, association] = [this.#writer, this.#association];
    const members = matching(
      association.target.identity,
      links.map(({ member }) => member),
    );
    writer.checks.add(refuseOutsideSubset(writer, association, 'node', members));
    const change = linking(association, this.#owner, links);
    if (change.kind !== 'insert') return void (await writer.apply(change));
    await writer.apply({ ...change, conditions }).catch((error: unknown) => {
      // The pair had no row that anyone could see, so another program has just made one. A second try finds it.
      const isOwnPair = error instanceof TakenError && sameColumns(error.columns ?? [], change.link?.key ?? []);
      throw isOwnPair && !change.table.hasPolicies ? new ContentionError(error, error.message) : error;
    });
  }

  /** The place, by the links of the members that it names. */
  async #linksAround(member: Row, { before, after, index }: Place<Row>): Promise<Place<Row>> {
    const { identity } = this.#association.target;
    const anchor = before ?? after;
    if (anchor && fingerprint(identity, anchor) === fingerprint(identity, member)) {
      throw badInput(
        `${before ? 'before' : 'after'} must name another member, not the ${this.#association.names.member} itself.`,
      );
    }
    return {
      index,
      before: before && (await this.#require(before, 'before'))[0],
      after: after && (await this.#require(after, 'after'))[0],
    };
  }

  /** An add of a member that is in its place already moves nothing, so it needs no right to move it. */
  async #isRetry(entry: Entry<Row>): Promise<boolean> {
    const [writer, association] = [this.#writer, this.#association];
    if (writer.access.allowed(association.toLinks.target, 'update') === true) return false;
    const [link] = await this.#require(entry.member);
    return looksInPlace(writer, association, this.#owner, await this.#linksAround(entry.member, entry), link);
  }

  /** A move past hidden links alone changes nothing, or its rules and events would show that they are there. */
  async #looksInPlace(member: Row, place: Place<Row>, link: Row): Promise<boolean> {
    const [writer, association] = [this.#writer, this.#association];
    const { toLinks } = association;
    if (!writer.guard(toLinks.target, toLinks) && !toLinks.target.hasPolicies) return false;
    return looksInPlace(writer, association, this.#owner, await this.#linksAround(member, place), link);
  }

  async #positionAt(member: Row, place: Place<Row>, moving?: Row): Promise<number | undefined> {
    const findPlace = (): Promise<Place<Row>> => this.#linksAround(member, place);
    if (this.#association.denseFrom === undefined) {
      return positionAt(this.#writer, this.#association, this.#owner, await findPlace(), moving);
    }
    return denseSlot(this.#writer, this.#association, this.#owner, async () => ({
      ...(await findPlace()),
      moving: moving && (await this.#require(member))[0],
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
