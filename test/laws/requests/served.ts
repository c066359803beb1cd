import type { GraphQLSchema } from 'graphql';
import type { Association, Model, Relation, Table as ServedTable } from '../../../src/model/types.js';
import type { Json } from '../../support/api.js';
import {
  type Design,
  farEnd,
  type ForeignKey,
  keysFrom,
  noteIn,
  orderOf,
  type Row,
  type Table,
  tableOf,
} from '../design/design.js';
import { byPosition, childrenOf, parentOf } from '../rows/related.js';
import type { Sight } from '../rows/sight.js';

/** A collection of the served schema, in the design's terms. */
export interface Collection {
  owner: Table;
  /** The table of its links, which in a one-to-many is that of its members. */
  links: Table;
  target: Table;
  toOwner: ForeignKey;
  toMember?: ForeignKey;
  /** What the links or the members of a subset have in common. */
  subset?: { onLink: boolean; column: string; value: Json }[];
  /** The columns of an element, if it holds values. */
  elements?: string[];
  isMap: boolean;
  /** Whether an owner has one member at most. */
  single: boolean;
  names: Association['names'];
}

/** What a root field is about. A field that no model accounts for has no subject. */
export interface Subject {
  /** Such as `create`, `updateMany` or `one`, or on a collection `add`, `set` or `watch`. */
  verb: string;
  table: Table;
  collection?: Collection;
}

/** Says which table or collection each GraphQL name stands for. Only names are taken from the product's model. */
export class Served {
  readonly collections: Collection[] = [];
  readonly #subjects = new Map<string, Subject>();
  readonly #tablesByType = new Map<string, Table>();

  constructor(
    readonly design: Design,
    readonly model: Model,
    readonly schema: GraphQLSchema,
  ) {
    for (const served of model.tables.filter(({ kind }) => kind !== 'implicit')) {
      const table = tableOf(design, served.name);
      const { names, variants, flagSets, join, groups } = served;
      const types = [names, join?.names, ...groups.map((group) => group.names), ...variants].flatMap((own) =>
        Object.values(own ?? {}),
      );
      for (const type of types) if (typeof type === 'string') this.#tablesByType.set(type, table);
      if (!served.entity) continue;
      const note = (field: string | undefined, verb: string) => field && this.#subjects.set(field, { verb, table });
      for (const [verb, own] of Object.entries(names.mutations ?? {})) note(own?.field, verb);
      for (const { create } of variants) note(create.field, 'createVariant');
      for (const { field } of flagSets.flatMap((flags) => Object.values(flags.names.mutations))) note(field, 'flags');
      note(names.one, 'one');
      note(names.many, 'list');
      note(names.subscription?.field, 'watch');
      for (const association of served.associations) this.#addCollection(table, association);
    }
  }

  #addCollection(owner: Table, { toLinks, names, subset, single, elements }: Association) {
    const { design } = this;
    const toOwner = this.keyOf(toLinks);
    const toMember = elements ? undefined : farEnd(design, toOwner);
    const collection = {
      owner,
      links: tableOf(design, toOwner.child),
      target: tableOf(design, toMember?.parent ?? toOwner.child),
      toOwner,
      toMember,
      subset: subset?.map(({ path, column, value }) => ({ onLink: path.length === 0, column: column.name, value })),
      elements: noteIn(toOwner.backNotes, 'values') ?? noteIn(toOwner.backNotes, 'map'),
      isMap: elements?.form === 'entry',
      single,
      names,
    };
    this.collections.push(collection);
    for (const [verb, own] of Object.entries({ ...names.mutations, watch: names.subscription })) {
      if (own) this.#subjects.set(own.field, { verb, table: owner, collection });
    }
  }

  /** The foreign key behind either direction of a relation. */
  keyOf(relation: Relation) {
    const { table, target, from, tag } = relation.holdsKey ? relation : relation.opposite;
    return keysFrom(this.design, tableOf(this.design, table.name)).find(
      (key) =>
        key.parent === target.name && key.columns.join() === from.map(({ name }) => name).join() && !key.tag === !tag,
    )!;
  }

  subjectOf(field: string) {
    return this.#subjects.get(field);
  }

  /** The table that a GraphQL type holds columns of. */
  tableOfType(type: string) {
    return this.#tablesByType.get(type);
  }

  #servedTable({ name }: Table): ServedTable {
    return this.model.tables.find((table) => table.name === name)!;
  }

  namesOf(table: Table) {
    return this.#servedTable(table).names;
  }

  /** The keys by which clients can name a row. */
  keysOf(table: Table) {
    return this.#servedTable(table).keys.map((key) => key.map(({ name }) => name));
  }

  /** The to-one relation under a field of a table's type or data. */
  referenceOf(table: Table, field: string) {
    const { references, groups } = this.#servedTable(table);
    const relation = [...references, ...groups.flatMap(({ alternatives }) => alternatives)].find(
      ({ fieldName }) => fieldName === field,
    );
    return (
      relation && {
        key: this.keyOf(relation),
        holdsKey: relation.holdsKey,
        target: tableOf(this.design, relation.target.name),
      }
    );
  }

  collectionOf(table: Table, field: string) {
    return this.collections.find(({ owner, names }) => owner === table && names.field === field);
  }

  /** The whole collection that a parent has through a foreign key. */
  collectionThrough(key: ForeignKey) {
    return this.collections.find(({ toOwner, subset }) => toOwner === key && !subset);
  }
}

/** The links of an owner that the caller can see, each with its member. An ordered collection is in its order. */
export function linksOf(sight: Sight, collection: Collection, owner: Row) {
  const { design, rows } = sight;
  const { links, toOwner, toMember, subset = [] } = collection;
  const showsKey = (link: Row) =>
    links.columns.every((column) => !toOwner.columns.includes(column.name) || sight.shows(links, link, column));
  const visible = childrenOf(design, rows, toOwner, owner).filter((link) => sight.sees(links, link) && showsKey(link));
  return (orderOf(toOwner) ? byPosition(toOwner, visible) : visible)
    .map((link) => ({ link, member: toMember ? parentOf(design, rows, toMember, link)! : link }))
    .filter(({ link, member }) =>
      subset.every(({ onLink, column, value }) => (onLink ? link : member)[column] === value),
    );
}
