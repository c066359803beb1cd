import { getNamedType, type GraphQLField, type GraphQLSchema, isLeafType, isObjectType } from 'graphql';
import { orCreateName } from '../../arguments/data-input.js';
import { edgeShape, entityShape, groupShape, type Shape } from '../../arguments/shape.js';
import type { Association, Group, OrderTerm, Relation, Table } from '../../model/types.js';
import type { SchemaSettings } from '../../request/request.js';
import { GENERATED } from '../../schema/generated.js';
import { ROWS_FIELD, type RowsField } from '../../schema/row-fields.js';
import { answerFacts } from './answer-facts.js';
import type { Description, Facts, FieldDescription, TypeDescription } from './client/description.js';
import { ANYTHING, filledIn, foreignKeyOf, namesOf, paired, relationFacts, stampsOf } from './facts.js';
import { eventFact, linkChanges } from './link-changes.js';

const ROWS = ['+', '-', '?'];

/** What a column that is reached through some relations depends on. The link's own columns are left to the caller. */
function pathFacts({ path, column }: Pick<OrderTerm, 'path' | 'column'>): Facts[] {
  if (path.length === 0) return [];
  // The first step from a link is to its member, which the link's own facts cover.
  const steps = path.filter(({ table }) => !table.join && table.kind !== 'implicit');
  const seen = steps.map(({ target }) => ({ table: target.name, facts: ['?'] }));
  return [...steps.flatMap(relationFacts), ...seen, { table: column.table.name, facts: namesOf([column]) }];
}

/** A `tsvector` may be made from any of its row's columns. */
function searchFacts({ name, fullText, columns }: Table): Facts[] | undefined {
  return fullText && [{ table: name, facts: namesOf(fullText.vector ? columns : fullText.columns) }];
}

/** Describes the types whose objects a cache stores: what each field shows, and what data for it changes. */
class TypeDescriber {
  readonly types: Description['types'] = {};
  readonly #settings: SchemaSettings;

  constructor(settings: SchemaSettings) {
    this.#settings = settings;
  }

  model(table: Table): string {
    const { names, nodeKey, variants, softDelete } = table;
    this.#shape(names.type, table, entityShape(table), {
      key: namesOf(nodeKey),
      variants: variants.map(({ type }) => type),
      stamps: stampsOf(this.#settings, table),
      filled: namesOf(filledIn(this.#settings, table, 'create')),
      keepsDeleted: !!softDelete,
    });
    return names.type;
  }

  #shape(name: string, table: Table, shape: Shape, more: Partial<TypeDescription> = {}): TypeDescription {
    const known = this.types[name];
    if (known) return known;
    const plain = [...shape.columns].filter(([field, { fieldName }]) => field === fieldName).map(([field]) => field);
    const type: TypeDescription = (this.types[name] = { table: table.name, ...more, columns: plain, fields: {} });
    const { fields } = type;
    for (const [field, column] of shape.columns) {
      if (!plain.includes(field)) {
        fields[field] = { reads: [{ table: table.name, facts: namesOf([column]), by: 'row' }] };
      }
    }
    for (const [field, group] of shape.groups) fields[field] = this.#group(table, group);
    for (const [field, relation] of shape.references) fields[field] = this.#reference(relation);
    for (const [field, association] of shape.associations) fields[field] = this.#collection(association);
    for (const [field, walk] of shape.walks) fields[field] = this.#walk(walk);
    if (shape.history) fields[shape.history.names.field] = this.list(shape.history.target);
    return type;
  }

  #group(table: Table, group: Group): FieldDescription {
    const { names, columns, alternatives } = group;
    this.#shape(names.type, table, groupShape(group));
    const whole: Facts = {
      table: table.name,
      facts: namesOf([...columns, ...alternatives.flatMap((own) => foreignKeyOf(own).columns)]),
      by: 'row',
    };
    if (alternatives.length > 0) {
      const finds = alternatives.map(({ target }) => ({ table: target.name, facts: [] }));
      return { reads: [whole], finds, to: names.type, writes: [whole] };
    }
    return { reads: [{ ...whole, facts: [] }], to: names.type, writes: [whole] };
  }

  #reference(relation: Relation): FieldDescription {
    const { target, holdsKey, from, to } = relation;
    const { table, columns } = foreignKeyOf(relation);
    const key = { table: table.name, facts: namesOf(columns) };
    const type = this.model(target);
    if (holdsKey) {
      const own: Facts = { ...key, by: 'row' };
      return { reads: [own], finds: [{ table: target.name, facts: [] }], to: type, writes: [own] };
    }
    const writes = [{ ...key, facts: [...key.facts, ...stampsOf(this.#settings, table)] }];
    return { reads: [{ table: table.name, facts: [...ROWS, ...key.facts], by: paired(to, from) }], to: type, writes };
  }

  /** The connection of a whole table. */
  list(table: Table, connection = table.names.connection): FieldDescription {
    this.#totals(connection, [table]);
    const ties = table.nodeKey.length > 0 ? [] : namesOf(table.columns);
    return {
      reads: [{ table: table.name, facts: [...ROWS, ...ties] }],
      to: this.model(table),
      paged: 'distinct',
      searches: searchFacts(table),
    };
  }

  #totals(connection: string, tables: readonly Table[]): void {
    const reads = tables.map((table): Facts => ({
      table: table.name,
      facts: namesOf([...table.columns, ...table.computed]),
      by: 'row',
    }));
    this.types[connection] ??= {
      table: tables[0]?.name ?? '',
      fields: { aggregate: { reads }, groups: { reads }, groups_: { reads } },
    };
  }

  #walk({ target, walks, order, names }: Association): FieldDescription {
    const list = this.list(target, names.connection);
    const own = [...(walks ? foreignKeyOf(walks).columns : []), ...order.map(({ column }) => column)];
    return {
      ...list,
      reads: [...list.reads, { table: target.name, facts: namesOf(own) }, ...order.flatMap(pathFacts)],
    };
  }

  #collection(association: Association): FieldDescription {
    const { kind, target, toLinks, toMember, names, order, subset = [], elements, single } = association;
    const table = toLinks.target;
    const terms = [...order, ...subset];
    const hasKey = (toMember ? target : table).nodeKey.length > 0 && !elements;
    const own = [
      ...foreignKeyOf(toLinks).columns,
      ...(toMember?.from ?? []),
      ...terms.filter(({ path }) => path.length === 0).map(({ column }) => column),
    ];
    const facts = [...ROWS, eventFact(association), ...namesOf(hasKey ? own : table.columns)];
    const reads = [{ table: table.name, facts, by: paired(toLinks.to, toLinks.from) }, ...terms.flatMap(pathFacts)];
    const writes = linkChanges(this.#settings, association, 'set', { owner: '' });
    if (elements) return { reads, writes };

    let to = this.model(target);
    if (kind === 'join') {
      // An edge is filtered by its own members and by its node's.
      this.#shape(names.edge, table, edgeShape(table)).fields.node = { reads: [], to };
      to = names.edge;
    }
    this.#totals(names.connection, kind === 'join' ? [table, target] : [target]);
    const paged = single ? undefined : table.join?.pairsAreUnique === false ? 'repeats' : 'distinct';
    return {
      reads,
      to,
      paged,
      searches: searchFacts(target),
      writes,
      entry: { member: names.member, orCreate: orCreateName(association), holdsLinks: !!toMember },
    };
  }

  /** A field from `extend`. Only `t.rows` and `t.row` tell what they read. */
  usersField(field: GraphQLField<unknown, unknown>, parent: TypeDescription): FieldDescription {
    const rows = field.extensions[ROWS_FIELD] as RowsField | undefined;
    if (!rows) return { reads: [ANYTHING], isForeign: !isLeafType(getNamedType(field.type)) };
    const { reads, to, paged, searches } = this.list(rows.table);
    const tested = answerFacts(this.#settings.model, rows.table, rows.where).map(({ table, facts }) => ({
      table,
      facts,
    }));
    // Its filter is made from its parent.
    const own: Facts[] = parent.key ? [{ table: parent.table, facts: ['*'], by: 'row' }] : [];
    return { reads: [...reads, ...tested, ...own], to, searches, paged: rows.isList ? paged : undefined };
  }
}

function queryFields(describer: TypeDescriber, tables: readonly Table[]): TypeDescription['fields'] {
  const fields: TypeDescription['fields'] = {};
  for (const table of tables.filter(({ rootless }) => !rootless)) {
    fields[table.names.one] = { reads: [], finds: [{ table: table.name, facts: namesOf(table.keys.flat()) }] };
    fields[table.names.many] = describer.list(table);
  }
  return { ...fields, node: { reads: [], finds: tables.map(({ name }) => ({ table: name, facts: [] })) } };
}

export function describeTypes(settings: SchemaSettings, schema: GraphQLSchema): Description['types'] {
  const describer = new TypeDescriber(settings);
  const { types } = describer;
  const entities = settings.model.tables.filter(({ entity }) => entity);
  types.Query = { table: '', fields: queryFields(describer, entities) };
  // `extend` can lead to a model that has no type of its own.
  for (const table of settings.model.tables) {
    if (table.entity || (table.kind !== 'implicit' && schema.getType(table.names.type))) describer.model(table);
  }

  const roots = [schema.getMutationType(), schema.getSubscriptionType()];
  for (const type of Object.values(schema.getTypeMap()).filter((own) => isObjectType(own))) {
    if (roots.includes(type) || /^(__|PageInfo$)/.test(type.name)) continue;
    const fields = Object.values(type.getFields());
    const key = fields.filter(({ name }) => name === 'id' || name === '_id').map(({ name }) => name);
    const isUsers = !fields.some(({ extensions }) => extensions[GENERATED]);
    const own =
      types[type.name] ??
      Object.values(types).find(({ variants }) => variants?.includes(type.name)) ??
      (isUsers && key.length > 0 ? (types[type.name] = { table: '', key, fields: {} }) : undefined);
    if (!own) continue;
    for (const field of fields.filter(({ name, extensions }) => !extensions[GENERATED] && name !== 'nodeId')) {
      own.fields[field.name] = describer.usersField(field, own);
    }
  }
  return types;
}
