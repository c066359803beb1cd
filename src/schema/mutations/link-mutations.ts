import type { Args } from '../../arguments/args.js';
import type { DataParser } from '../../arguments/data-input.js';
import { argumentPath, InputPath } from '../../arguments/input-path.js';
import { planner } from '../../arguments/selection.js';
import { edgeShape } from '../../arguments/shape.js';
import { badInput } from '../../model/errors.js';
import { unlike } from '../../model/naming/names.js';
import { upperFirst } from '../../model/naming/words.js';
import type { Association, Operation, Row } from '../../model/types.js';
import { pageLoader } from '../../read/pages/page-loader.js';
import { fingerprint, valuesOf } from '../../sql/codec.js';
import { collectionOf } from '../../sql/collection.js';
import { Links } from '../../write/operations/collection.js';
import { lockEnds, lockEntries } from '../../write/operations/entries.js';
import { linksTo } from '../../write/operations/links.js';
import { createMembers, setMembers } from '../../write/operations/nested.js';
import type { Entry, RowRef } from '../../write/rows/input.js';
import { lockRef } from '../../write/rows/locks.js';
import {
  edgeInput,
  entryInput,
  incrementInput,
  memberInput,
  orCreateField,
  versionInput,
} from '../inputs/data-types.js';
import { keyInput } from '../inputs/key-types.js';
import { edgeNeeds, edgeType } from '../outputs/connections.js';
import type { FieldSpec, TypeRegistry } from '../type-registry.js';
import {
  type MutationSpec,
  ORPHANS_DELETED,
  otherRowField,
  type Outcome,
  rowField,
  type Write,
} from './mutation-field.js';

export function edgeField(registry: TypeRegistry, association: Association): FieldSpec<Outcome> {
  const { target, order } = association;
  const planOf = planner((selection) => edgeNeeds(target, association, selection));
  return {
    type: edgeType(registry, target, association),
    nullable: true,
    description: "The edge's cursor is for the collection's default order.",
    async resolve({ row, member }, _, context, info) {
      if (!member) return null;
      const collection = collectionOf(association, linksTo(association, [member]));
      const { edges } = await pageLoader(
        registry.stateOf(context, info).readerAt(info),
        { collection, order, size: 1 },
        planOf(info),
      )(row!);
      return edges[0] ?? null;
    },
  };
}

/** The field of an add's payload for the owner that a child was taken from. */
export function previousOwnerName({ names }: Association): string {
  return unlike(`previous${upperFirst(names.owner)}`, names.member);
}

/** A foreign key that the caller may not read must not show through its former parent. */
function showsPreviousOwner({ kind, toLinks }: Association): boolean {
  return kind === 'children' && !toLinks.to.some(({ masked }) => masked);
}

/** The key by which a child points at an owner other than this one, as a row of the owner's table. */
function otherOwnerOf({ toLinks }: Association, child: Row, owner: Row): Row | undefined {
  const { from, to, tag } = toLinks;
  const key = Object.fromEntries(from.map(({ name }, i) => [name, valuesOf(to, child)[i]]));
  const isLinked = !Object.values(key).includes(null) && (!tag || child[tag.column.name] === tag.value);
  return isLinked && fingerprint(from, key) !== fingerprint(from, owner) ? key : undefined;
}

export function linkMutations(registry: TypeRegistry, association: Association): MutationSpec[] {
  const { owner, target, names, toLinks, position, operations } = association;
  if (operations.length === 0) return [];
  const collection = `${owner.names.type}.${names.field}`;
  const ownerArg = { [names.owner]: { type: keyInput(registry, owner), required: true } };
  const ends = { ...ownerArg, ...memberInput(registry, association) };
  const neighbour = position && {
    type: keyInput(registry, target),
    description: 'The member to place this one next to.',
  };
  const index = position && {
    type: 'Int',
    description: "The member's new index, counted from 0. Past the end means last.",
  };
  const edge = edgeInput(registry, association);
  const increment = operations.includes('update') ? incrementInput(registry, edgeShape(toLinks.target)) : undefined;
  const incrementName = unlike('increment', names.owner, names.member);
  const expectedVersion = association.toMember && versionInput(registry, toLinks.target);
  const ownerField = { [names.owner]: rowField(registry, owner) };
  const withEdge = (): Record<string, FieldSpec<Outcome>> => ({
    ...ownerField,
    edge: edgeField(registry, association),
  });

  const ownerOf = (args: Args, parse: DataParser): RowRef =>
    parse.key(owner, args[names.owner], argumentPath(names.owner));
  const one = (args: Args, parse: DataParser): Entry => ({
    ...parse.entry(association, args, InputPath.ROOT),
    ...parse.place(association, args),
  });
  /** Locks the owner and the rows that the entry names, then changes the collection. */
  const changeOf =
    (ownerKey: RowRef, named: Entry, change: (links: Links, entry: Entry<Row>) => Promise<void>): Write =>
    async (writer) => {
      const [[entry], row] = await lockEntries(writer, [named], ownerKey);
      await change(new Links(writer, association, row), entry!);
      return { row, member: entry!.member, unchanged };
    };
  const unchanged = toLinks.target !== owner;

  const specs: Record<Operation, () => Omit<MutationSpec, 'names' | 'table'>> = {
    add: () => ({
      description: `Links one ${names.member} in ${collection}. A link that exists takes the given values, so a retry is safe.`,
      args: { ...ends, edge, before: neighbour, after: neighbour, ...orCreateField(registry, association), index },
      payload: () => ({
        ...withEdge(),
        created: { type: 'Boolean' },
        [previousOwnerName(association)]: showsPreviousOwner(association) && {
          ...otherRowField(registry, toLinks.from, ({ previous }) => previous),
          description: `The ${names.owner} that the ${names.member} was taken from, if any.`,
        },
      }),
      prepare(args, parse) {
        const [ownerKey, named] = [ownerOf(args, parse), one(args, parse)];
        return async (writer) => {
          const made = await createMembers(writer, association, [named], () => lockRef(writer, ownerKey, 'update'));
          const [entry, row] = await lockEnds(writer, association, named, ownerKey);
          const previous = showsPreviousOwner(association) ? otherOwnerOf(association, entry.member, row) : undefined;
          const added = await new Links(writer, association, row).add([entry]);
          return { row, previous, member: entry.member, created: added + made > 0, unchanged };
        };
      },
    }),
    remove: () => ({
      description: `Unlinks one ${names.member} from ${collection}. A link that does not exist is no error.`,
      args: { ...ends, expectedVersion },
      payload: () => ({
        ...ownerField,
        removed: { type: 'Boolean' },
        orphansDeleted: ORPHANS_DELETED,
        [names.member]: {
          ...otherRowField(registry, target.identity, ({ member }) => member),
          description: 'Null if the row was deleted, or the caller can no longer see it.',
        },
      }),
      prepare(args, parse) {
        const [ownerKey, named] = [ownerOf(args, parse), one(args, parse)];
        return async (writer) => {
          const [{ member }, row] = await lockEnds(writer, association, named, ownerKey);
          const removed = await new Links(writer, association, row).remove([member], args.expectedVersion);
          return { row, member, removed: removed > 0, unchanged };
        };
      },
    }),
    update: () => ({
      description: `Changes the given fields of one edge of ${collection}.`,
      args: { ...ends, edge: { ...edge!, required: !increment }, [incrementName]: increment, expectedVersion },
      payload: withEdge,
      prepare(args, parse) {
        if (!args.edge && !args[incrementName]) throw badInput(`Give edge or ${incrementName}.`);
        const [ownerKey, named] = [ownerOf(args, parse), one(args, parse)];
        parse.increments(edgeShape(toLinks.target), args[incrementName], argumentPath(incrementName), named.edge);
        return changeOf(ownerKey, named, (links, entry) =>
          links.update(entry.member, entry.edge, args.expectedVersion),
        );
      },
    }),
    move: () => ({
      description: `Moves one ${names.member} within ${collection}.`,
      args: {
        ...ends,
        before: neighbour,
        after: neighbour,
        index,
      },
      payload: withEdge,
      prepare(args, parse) {
        const [ownerKey, named] = [ownerOf(args, parse), one(args, parse)];
        if ((named.before ?? named.after ?? named.index) === undefined) {
          throw badInput('Say where to move it, with before, after or index.');
        }
        return changeOf(ownerKey, named, (links, entry) => links.move(entry.member, entry));
      },
    }),
    set: () => ({
      description: `Replaces the members of ${collection} with this list. Links that stay keep their row.`,
      args: {
        ...ownerArg,
        [names.members]: { type: entryInput(registry, association), list: true, required: true },
      },
      payload: () => ({
        ...ownerField,
        added: { type: 'Int' },
        updated: { type: 'Int' },
        removed: { type: 'Int' },
        orphansDeleted: ORPHANS_DELETED,
      }),
      prepare(args, parse) {
        const ownerKey = ownerOf(args, parse);
        const entries = parse.entries(association, args[names.members], argumentPath(names.members)) ?? [];
        return async (writer) => ({ ...(await setMembers(writer, association, entries, ownerKey)), unchanged });
      },
    }),
  };
  return operations.map((operation) => ({
    ...specs[operation](),
    table: owner,
    subject: { argument: names.owner, unchanged },
    names: names.mutations[operation]!,
  }));
}
