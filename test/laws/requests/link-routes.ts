import type { Json } from '../../support/api.js';
import { omitFrom, ownColumns, pickFrom, type Row } from '../design/design.js';
import { pointerTo } from '../rows/related.js';
import { defined, filterFor, isEmpty, type Route, RouteBuilder } from './route.js';
import { type Collection, linksOf } from './served.js';

/** The other routes to what a collection's mutation asks for. */
export class LinkRoutes extends RouteBuilder {
  of(verb: string, collection: Collection, args: Row): Route[] {
    const { names, owner: table, elements, target } = collection;
    const owner = this.visible(table, args[names.owner]);
    if (!owner || args.expectedVersion !== undefined) return [];
    const nested = (change: Json, name = 'nested') => this.nested(name, table, owner, { [names.field]: change });
    if (elements) return verb === 'set' ? [nested(args[names.members])] : [];
    if (verb === 'set') {
      return [nested({ set: args[names.members] }), ...this.#setAndCreate(collection, args[names.members], nested)];
    }

    const key = args[names.member];
    const entry = omitFrom(args, [names.owner, 'increment', 'before', 'after', 'index']);
    const isPlaced = [args.before, args.after, args.index].some((place) => place !== undefined);
    const member = this.visible(target, key);
    const routes: Route[] = [];
    if (verb === 'add' && !isPlaced) routes.push(nested({ add: [entry] }));
    if (verb === 'remove') routes.push(nested({ remove: [key] }));
    if (verb === 'update' && args.edge && !args.increment) routes.push(nested({ update: [entry] }));
    if (!member) return routes;
    if (verb === 'move') return this.#ofMove(collection, owner, member, args);
    if (verb === 'remove') {
      routes.push(
        nested(
          {
            removeWhere:
              collection.toMember && collection.links.role === 'join' ? { node: filterFor(key) } : filterFor(key),
          },
          'removeWhere',
        ),
      );
    }
    if (verb === 'add' && args.orCreate) {
      routes.push({
        name: 'without orCreate',
        hasLessData: true,
        fields: this.link(collection, 'add', owner, omitFrom(args, [names.owner, 'orCreate'])),
      });
    }
    if (isPlaced || args.orCreate) return routes;
    return [
      ...routes,
      ...this.#bySet(verb, collection, owner, member, args),
      ...this.#fromTheMember(verb, collection, owner, member, args),
    ];
  }

  /** Entries with `orCreate` at the end of a list do what a nested `create` after the `set` does. */
  #setAndCreate(collection: Collection, entries: Row[], nested: (change: Json, name: string) => Route) {
    const { names, target, toMember, links } = collection;
    const last = entries.at(-1);
    const key = last?.[names.member];
    const repeatsKey = last?.orCreate && Object.keys(key).some((name) => name in last.orCreate);
    if (
      !last?.orCreate ||
      repeatsKey ||
      !this.isFree(target, key) ||
      !this.isFlat(target, last.orCreate) ||
      entries.some((entry) => entry !== last && entry.orCreate)
    ) {
      return [];
    }
    const data = { ...key, ...last.orCreate };
    const create = toMember && links.role === 'join' ? defined({ [names.member]: data, edge: last.edge }) : data;
    return [nested({ set: entries.slice(0, -1), create: [create] }, 'set and create')];
  }

  /** The members in order, or undefined if a pair is repeated or the order is left to a tie. */
  #membersOf(collection: Collection, owner: Row) {
    const links = linksOf(this.sight, collection, owner);
    const members = links.map(({ member }) => member);
    const position = Object.keys(links[0]?.link ?? {}).find((name) =>
      collection.toOwner.backNotes.some((note) => note[1] === name && note[0] === 'orderColumn'),
    );
    const hasTies =
      position && new Set(links.map(({ link }) => link[position]).filter((at) => at !== null)).size < links.length;
    return hasTies || new Set(members).size < members.length ? undefined : members;
  }

  #setTo(collection: Collection, owner: Row, members: Row[], edges = new Map<Row, Row>()): Route {
    const { names, target } = collection;
    const entries = members.map((member) =>
      defined({ [names.member]: this.keyOf(target, member), edge: edges.get(member) }),
    );
    return {
      name: 'set',
      orders: collection,
      fields: this.link(collection, 'set', owner, { [names.members]: entries }),
    };
  }

  #bySet(verb: string, collection: Collection, owner: Row, member: Row, { edge, increment }: Row) {
    const members = this.#membersOf(collection, owner);
    // `set` leaves alone a link that has the values already, and an update does not.
    const link = linksOf(this.sight, collection, owner)
      .filter((found) => found.member === member)
      .map((found) => found.link)[0];
    const differs =
      link &&
      ['title', 'score', 'open', 'kind', 'org'].some((name) => edge?.[name] !== undefined && edge[name] !== link[name]);
    if (!members || increment || (verb === 'update' && !differs)) return [];
    const wanted = verb === 'remove' ? members.filter((other) => other !== member) : [...new Set([...members, member])];
    return [this.#setTo(collection, owner, wanted, new Map([[member, edge]]))];
  }

  #ofMove(collection: Collection, owner: Row, member: Row, { index, before, after }: Row): Route[] {
    const members = this.#membersOf(collection, owner);
    if (!members?.includes(member) || [index, before, after].filter((place) => place !== undefined).length !== 1) {
      return [];
    }
    const others = members.filter((other) => other !== member);
    const anchor = index === undefined ? others.indexOf(this.visible(collection.target, before ?? after)!) : 0;
    if (anchor < 0) return [];
    const moved = others.toSpliced(index ?? anchor + (after ? 1 : 0), 0, member);
    if (moved.indexOf(member) === members.indexOf(member)) return [];
    const routes = [this.#setTo(collection, owner, moved)];
    const place =
      index === undefined
        ? { before, after }
        : index < others.length && { before: this.keyOf(collection.target, others[index]) };
    const args = { [collection.names.member]: this.keyOf(collection.target, member), ...place };
    return place
      ? [...routes, { name: 'add', orders: collection, fields: this.link(collection, 'add', owner, args) }]
      : routes;
  }

  /** From the other end of a many-to-many, by the link's own mutations, or by the child's foreign key. */
  #fromTheMember(verb: string, collection: Collection, owner: Row, member: Row, args: Row): Route[] {
    const { toOwner, toMember, links, target, names, subset } = collection;
    if (subset) return [];
    const found = linksOf(this.sight, collection, owner).filter((link) => link.member === member);
    if (toMember) {
      const other = this.served.collectionThrough(toMember);
      const rest = omitFrom(args, [names.owner, names.member]);
      const routes: Route[] = other
        ? [
            {
              name: 'other end',
              fields: this.link(other, verb, member, { ...rest, [other.names.member]: args[names.owner] }),
            },
          ]
        : [];
      if (links.role !== 'join' || found.length !== 1) return routes;
      const key = this.keyOf(links, found[0].link);
      if (verb === 'remove') routes.push({ name: "link's own", fields: this.call(links, 'delete', {}, key) });
      if (verb === 'update' && !isEmpty(args.edge)) {
        routes.push({
          name: "link's own",
          fields: this.call(links, 'update', { data: args.edge, increment: args.increment }, key),
        });
      }
      return routes;
    }
    // Adding a member again, or removing a stranger, is no update of the child.
    if (
      toOwner.tag ||
      (verb === 'add') === found.length > 0 ||
      (toOwner.columns.includes('org') && owner.org !== member.org)
    ) {
      return [];
    }
    if (verb === 'remove' && !toOwner.optional) return [];
    const pointer = pickFrom(pointerTo(toOwner, owner), ownColumns(toOwner));
    if (Object.values(pointer).includes(null)) return [];
    const columns = verb === 'add' ? pointer : Object.fromEntries(Object.keys(pointer).map((name) => [name, null]));
    const reference = verb === 'add' ? { connect: args[names.owner] } : { disconnect: true };
    const key = args[names.member];
    const child = this.visible(target, key);
    return [
      { name: 'foreign key', fields: this.call(target, 'update', { data: columns }, key) },
      { name: 'connect', fields: this.call(target, 'update', { data: { [toOwner.name]: reference } }, key) },
      {
        name: 'bulk',
        fields: this.call(target, 'updateMany', { where: filterFor(key), data: columns }),
        isBulk: true,
        isDenied: !!child && !this.sight.allows(target, child, 'update'),
      },
    ];
  }
}
