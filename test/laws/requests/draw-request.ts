import { getNamedType, isAbstractType, isLeafType, isNonNullType } from 'graphql';
import { type Json, range } from '../../support/api.js';
import { isDrawn } from '../design/computed.js';
import { GROUP, type Row } from '../design/design.js';
import type { Dice } from '../dice.js';
import { childrenOf, isMarked } from '../rows/related.js';
import type { Sight } from '../rows/sight.js';
import { ArgumentDrawer } from './draw-arguments.js';
import type { Scope } from './likely-values.js';
import { type Field, plainName, type Request, type Slot, slotsOf } from './request.js';
import { type Collection, linksOf, type Served, type Subject } from './served.js';

/** How often each kind of mutation is drawn. A kind that is not listed, such as a new one, gets `OTHER`. */
const WEIGHTS: Record<string, number> = {
  create: 9,
  update: 11,
  add: 12,
  set: 8,
  upsert: 6,
  upsertMany: 5,
  move: 6,
  remove: 6,
  delete: 5,
};
const OTHER = 3;

/** Optional arguments, and how often a mutation is given them. Without some of these it is refused or does nothing. */
const USUAL: Record<string, Record<string, number>> = {
  update: { data: 80, edge: 70, increment: 30 },
  upsert: { create: 85, update: 60 },
  updateMany: { where: 92, data: 85 },
  deleteMany: { where: 95 },
  add: { edge: 80, orCreate: 15, index: 20 },
  move: { index: 50, before: 50, after: 100 },
  remove: { index: 50 },
};

/** These differ between two right answers to a mutation, with the ids and times that it makes. */
const UNSTEADY = ['cursor', 'startCursor', 'endCursor', 'aggregate', 'groups', 'history'];

export class RequestDrawer {
  readonly #arguments: ArgumentDrawer;

  constructor(
    readonly dice: Dice,
    readonly served: Served,
    readonly sight: Sight,
  ) {
    this.#arguments = new ArgumentDrawer(dice, served, sight);
  }

  /** Most of a type's leaves, and a few of its other fields. With `steady`, nothing that depends on a made id or time. */
  #selection(type: Json, depth: number, steady: boolean): Field[] | undefined {
    const { dice } = this;
    const named: Json = getNamedType(type);
    if (isLeafType(named)) return undefined;
    const slots = slotsOf(named)
      .flatMap((slot) => (slot.name === GROUP ? slotsOf(slot.type) : slot))
      .filter(isDrawn)
      .filter(({ name }) => !(steady && UNSTEADY.includes(name)));
    const isPayload = /Payload$/.test(named.name);
    const leaves = slots.filter((slot) => isLeafType(getNamedType(slot.type)) && dice.chance(isPayload ? 100 : 75));
    const objects = slots.filter((slot) => !isLeafType(getNamedType(slot.type)));
    const leadsOn = isPayload || /(Connection|Edge|Aggregate|Group)$/.test(named.name);
    const below = leadsOn
      ? dice.some(objects, isPayload && dice.chance(20) ? 0 : 1, 2)
      : depth > 0
        ? dice.some(objects, 0, 2)
        : [];
    const fields = [...leaves, ...below].map((slot) => this.#field(slot, leadsOn ? depth : depth - 1, steady));
    const variant = isAbstractType(named) && dice.pick(this.served.schema.getPossibleTypes(named));
    const own = variant ? this.#selection(variant, 0, steady)!.filter(({ name }) => name !== '__typename') : [];
    const all = [...fields, ...own.map((field) => ({ ...field, on: (variant as Json).name }))];
    return all.length > 0 ? all : [{ name: '__typename' }];
  }

  #field(slot: Slot, depth: number, steady: boolean, always: string[] = []): Field {
    // A cursor cannot be made up. `nextPage` sends the ones that answers give.
    const offered = slot.args!.filter(
      ({ name, type }) =>
        isNonNullType(type) || !(steady ? /^(?!includeDeleted|first|last)/ : /^(after|before)$/).test(name),
    );
    const given = this.dice.chance(steady ? 15 : 55) ? offered : offered.filter(({ type }) => isNonNullType(type));
    if (!steady && this.dice.chance(60) && given.some(({ name }) => name === 'search')) {
      always = this.dice.chance(60) ? ['search', 'orderBy'] : ['search'];
    }
    const args = given.length > 0 ? this.#arguments.object(given, { depth: 2 }, '', undefined, always) : undefined;
    return { name: plainName(slot.name), args, fields: this.#selection(slot.type, depth, steady) };
  }

  /** Mostly an owner that has members, if the mutation needs some. */
  #owner(collection: Collection, needed: number) {
    const visible = this.sight.visible(collection.owner);
    const filled = visible.filter((row) => linksOf(this.sight, collection, row).length >= needed);
    return this.#arguments.likely.row(collection.owner, filled.length > 0 ? filled : visible);
  }

  #ownersOfMarkedLinks({ owner, links, toOwner, toMember }: Collection) {
    const { design, rows } = this.sight;
    const hasMarkedLink = (row: Row) => childrenOf(design, rows, toOwner, row).some((link) => isMarked(links, link));
    return toMember ? this.sight.visible(owner).filter(hasMarkedLink) : [];
  }

  /** `named` has the rows that other entries of the same list are about. */
  #rootArguments(slots: readonly Slot[], subject: Subject | undefined, named = new Set<Row>()): Row {
    const { dice } = this;
    const { verb = '', collection } = subject ?? {};
    if (verb === 'upsertMany') {
      const entry = () => this.#rootArguments(slotsOf(slots[0].type), { ...subject!, verb: 'upsert' }, named);
      return { entries: range(dice.pick([0, 1, 2, 2, 2, 2, 3, 3, 4])).map(entry) };
    }
    const usual = Object.entries(USUAL[verb] ?? {}).flatMap(([name, percent]) => (dice.chance(percent) ? name : []));
    if (!collection) {
      const wants = verb === 'restore' ? 'marked' : verb === 'upsert' && dice.chance(60) ? 'new' : undefined;
      return this.#arguments.object(slots, { depth: 0, wants, named }, '', undefined, usual);
    }
    const needsMember = ['remove', 'update', 'move'].includes(verb);
    const reviving = !needsMember && dice.chance(70) ? dice.pick(this.#ownersOfMarkedLinks(collection)) : undefined;
    const owner = reviving ?? this.#owner(collection, verb === 'move' ? 2 : needsMember || dice.chance(60) ? 1 : 0);
    const scope: Scope = { depth: 0, collection, owner, wants: needsMember ? 'member' : undefined };
    if (verb === 'remove' && !usual.includes('index')) usual.push(collection.names.member);
    const rest = slots.filter(({ name }) => name !== collection.names.owner);
    return {
      [collection.names.owner]: this.#arguments.likely.keyFor(collection.owner, owner),
      ...(rest.length > 0 && this.#arguments.object(rest, scope, '', undefined, usual)),
    };
  }

  #rootFields(type: Json) {
    // `call` is the tests' own way to `context.mutate`, and `node` needs an id from an answer.
    // A subgraph's fields and a history's have checks of their own.
    const isOfHistory = (name: string) => this.served.subjectOf(name)?.table.role === 'history';
    return slotsOf(type).filter(({ name }) => !/^(call|node|_service|_entities)$/.test(name) && !isOfHistory(name));
  }

  /** Mostly one field. */
  mutation(): Request | undefined {
    const { dice, served } = this;
    const slots = this.#rootFields(served.schema.getMutationType());
    if (slots.length === 0) return undefined;
    const verbOf = ({ name }: Slot) => served.subjectOf(name)?.verb ?? name;
    const verbs = [...new Set(slots.map(verbOf))].map((verb) => [WEIGHTS[verb] ?? OTHER, verb] as const);
    const fields = range(dice.chance(7) ? 2 : 1).map(() => {
      const verb = dice.weighted(verbs);
      const slot = dice.pick(slots.filter((found) => verbOf(found) === verb));
      const args = this.#rootArguments(slot.args!, served.subjectOf(slot.name));
      return { name: slot.name, args, fields: this.#selection(slot.type, dice.pick([0, 0, 1]), true) };
    });
    return { operation: 'mutation', fields };
  }

  query(): Request | undefined {
    const slot = this.dice.pick(this.#rootFields(this.served.schema.getQueryType()));
    if (!slot) return undefined;
    const { verb, table } = this.served.subjectOf(slot.name) ?? {};
    const field = this.#field(slot, 2, false);
    if (verb !== 'one') return { operation: 'query', fields: [field] };
    const marked = field.args?.includeDeleted === undefined ? {} : { includeDeleted: true };
    const key = this.#arguments.likely.keyFor(table!, this.#arguments.likely.row(table!));
    return { operation: 'query', fields: [{ ...field, args: { ...key, ...marked } }] };
  }

  /** Mostly a subscription to what the mutation is about. */
  subscription(mutation: Request): Request | undefined {
    const { dice, served } = this;
    const slots = this.#rootFields(served.schema.getSubscriptionType());
    const [{ name, args = {} }] = mutation.fields;
    const { table, collection } = served.subjectOf(name) ?? {};
    const near = slots.filter((slot) => {
      const watched = served.subjectOf(slot.name);
      return collection
        ? watched?.collection === collection || (watched?.table === collection.target && !watched.collection)
        : watched?.table === table || watched?.collection?.target === table;
    });
    const slot = dice.pick(near.length > 0 && dice.chance(80) ? near : slots);
    if (!slot) return undefined;
    const watched = served.subjectOf(slot.name)!;
    const [{ name: argument }] = slot.args!;
    const sameOwner = watched.table === table && (args[collection?.names.owner ?? argument] as Row | undefined);
    const key = sameOwner || this.#arguments.likely.keyFor(watched.table, this.#arguments.likely.row(watched.table));
    const followsAll = !watched.collection && dice.chance(75);
    const fields = this.#selection(slot.type, 0, true);
    return {
      operation: 'subscription',
      fields: [{ name: slot.name, args: followsAll ? {} : { [argument]: key }, fields }],
    };
  }
}

/** The query that goes on from an answer: the page after a connection's first edge, or a row by its node id. */
export function followUp(served: Served, { fields: [field] }: Request, data: Json): Request | undefined {
  const cursor = data?.f0?.edges?.[0]?.cursor ?? data?.f0?.pageInfo?.startCursor;
  if (cursor) return { operation: 'query', fields: [{ ...field, args: { ...field.args, after: cursor } }] };
  const { nodeId } = data?.f0 ?? {};
  if (!nodeId || field.name === 'node' || !served.schema.getQueryType()?.getFields().node) return undefined;
  const opaque = Buffer.from(JSON.stringify(nodeId.split(' ').slice(1))).toString('base64url');
  return { operation: 'query', fields: [{ name: 'node', args: { nodeId: opaque }, fields: [{ name: 'nodeId' }] }] };
}
