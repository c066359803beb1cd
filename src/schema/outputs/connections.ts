import type { GraphQLResolveInfo } from 'graphql';
import type { Args } from '../../arguments/args.js';
import { WhereParser } from '../../arguments/filter-input.js';
import { parseOrder } from '../../arguments/order-input.js';
import { parsePage } from '../../arguments/page-input.js';
import { parseSearch } from '../../arguments/search-input.js';
import { columnsFor, planner, type Selection } from '../../arguments/selection.js';
import { edgeShape, entityShape } from '../../arguments/shape.js';
import { allOf, type Filter, hasOne } from '../../filter/filter.js';
import { badInput } from '../../model/errors.js';
import { depthColumn } from '../../model/mappings/trees.js';
import type { Association, Row, Table } from '../../model/types.js';
import { type Totals, totalsLoader } from '../../read/aggregates.js';
import { groupsLoader, type RowGroup } from '../../read/groups.js';
import { type Edge, EMPTY_PAGE, hasEdgeNames, LINK, type Page } from '../../read/pages/page.js';
import { pageLoader } from '../../read/pages/page-loader.js';
import type { PageNeeds } from '../../read/pages/page-plan.js';
import type { RequestState } from '../../request/request.js';
import { type Collection, collectionOf } from '../../sql/collection.js';
import type { Measure, TotalsQuery } from '../../sql/statements/aggregate.js';
import type { GroupQuery } from '../../sql/statements/groups.js';
import { mayGoUnused } from '../../write/rows/together.js';
import { memberOrderBy, memberWhere, shapeOrderBy, shapeWhere } from '../inputs/filter-types.js';
import { INCLUDE_DELETED, PAGE_ARGS, SEARCH } from '../inputs/page-types.js';
import type { FieldSpec, TypeRef, TypeRegistry } from '../type-registry.js';
import { aggregateField } from './aggregates.js';
import { entityType } from './entity-types.js';
import { groupsField } from './groups.js';
import { shapeFields } from './member-fields.js';

/** One connection field of one request. Every parent shares it, so their loads are batched. */
interface Scope {
  page?: (parent: Row) => Promise<Page>;
  totals: (query: TotalsQuery) => (parent: Row) => Promise<Totals>;
  /** Queries with the same list of measures share a loader. */
  groups: (query: GroupQuery) => (parent: Row) => Promise<RowGroup[]>;
  /** Set when the page brings its count with it. */
  counted?: boolean;
}

export interface Connection {
  scope: Scope;
  parent: Row;
  pageInfo: Page;
  edges: Edge[];
  /** The count, if it was asked for along with the page. */
  totals?: Promise<Totals>;
}

/** What a selection on a connection needs, worked out once for its document. */
interface Plan {
  needs?: PageNeeds;
  counts?: boolean;
}

const COUNT_ALONE: TotalsQuery = { measures: [] };

export function edgeType(registry: TypeRegistry, target: Table, association?: Association): TypeRef {
  const join = association?.kind === 'join' ? association : undefined;
  const walk = association?.walks && association;
  return registry.object<Edge>(
    (join ?? walk ?? target).names.edge,
    () => ({
      cursor: { type: 'String' },
      node: { type: entityType(registry, target) },
      depth: walk && { type: 'Int', description: 'From 1.', resolve: ({ node }) => node[depthColumn(walk).name] },
      ...(join &&
        shapeFields<Edge>(
          registry,
          edgeShape(join.toLinks.target),
          hasEdgeNames(join.toLinks.target) ? (edge) => edge[LINK]! : undefined,
        )),
    }),
    join?.toLinks.target.description,
  );
}

function connectionType(registry: TypeRegistry, target: Table, association?: Association): TypeRef {
  const join = association?.kind === 'join' ? association : undefined;
  const walk = association?.walks && association;
  return registry.object<Connection>((join ?? walk ?? target).names.connection, () => ({
    edges: { type: edgeType(registry, target, association), list: true },
    nodes: {
      type: entityType(registry, target),
      list: true,
      resolve: ({ edges }) => edges.map((edge) => edge.node),
    },
    pageInfo: { type: registry.builder.pageInfoRef() },
    totalCount: {
      type: 'Int',
      resolve: ({ scope, parent, totals }) => (totals ?? scope.totals(COUNT_ALONE)(parent)).then(({ count }) => count),
    },
    aggregate: aggregateField(registry, target, join),
    [registry.later('groups')]: groupsField(registry, target, join),
  }));
}

/** What a selection on an edge needs. `nodes` is a selection on the nodes beside it. */
export function edgeNeeds(
  target: Table,
  association: Association | undefined,
  edge: Selection,
  nodes?: Selection,
): PageNeeds {
  const own = edge.names.filter((name) => name !== 'node' && name !== 'cursor');
  return {
    linkColumns:
      association?.kind === 'join'
        ? columnsFor(association.toLinks.target, own, edgeShape(association.toLinks.target))
        : [],
    nodeColumns: [
      ...columnsFor(target, [...edge.under('node').namesOn(target), ...(nodes?.namesOn(target) ?? [])]),
      ...(association?.walks ? [depthColumn(association)] : []),
    ],
    cursors: edge.has('cursor'),
    pageInfo: false,
  };
}

function scopeOf(
  state: RequestState,
  target: Table,
  association: Association | undefined,
  args: Args,
  { needs, counts }: Plan,
  byFilter: boolean,
  info: GraphQLResolveInfo,
): Scope {
  const { limits } = state.runtime;
  const parser = new WhereParser(limits);
  const collection: Collection = association
    ? collectionOf(association, parser.members(association, args.where))
    : { table: target, byFilter, where: parser.rows(entityShape(target), args.where) };
  const search = target.fullText && parseSearch(args.search);
  if (search) {
    const matches: Filter = { kind: 'search', table: target, search };
    collection.where = allOf(collection.where, collection.toMember ? hasOne(collection.toMember, matches) : matches);
  }
  collection.includeDeleted = args.includeDeleted === true;
  collection.parentPassed = state.readsOnlyUnderRules;
  if (collection.walk) collection.walk.maxDepth = (args.maxDepth ?? undefined) as number | undefined;
  if ((args.maxDepth as number) < 0) throw badInput('maxDepth must not be negative.');
  // A page and its count are asked for together, and share a round trip.
  const reader = state.readerAt(info, (needs && counts && state.session.grouped?.()) || state.session);
  const page = parsePage(limits, args);
  const counted = !!collection.walk && counts && page.size > 0 && !page.after && !page.before && !page.skip;
  const order = parseOrder(limits, target, association, args.orderBy, search);
  const request = { collection, order, search, ...page, counted };
  // An implicit many-to-many shares its target's connection type, whose columns know nothing of the link table.
  const viaLink = <Term extends object>(terms: readonly Term[]): readonly Term[] =>
    association?.kind === 'implicit' ? terms.map((term) => ({ ...term, path: [association.toMember!] })) : terms;
  const loaders = new Map<TotalsQuery, ReturnType<Scope['totals']>>();
  let groupLoaders: Map<readonly Measure[], ReturnType<Scope['groups']>> | undefined;
  return {
    counted,
    page: needs && pageLoader(reader, request, needs),
    totals(query) {
      if (!loaders.has(query)) {
        loaders.set(query, totalsLoader(reader, collection, { ...query, measures: viaLink(query.measures) }));
      }
      return loaders.get(query)!;
    },
    groups({ by, measures, limit }) {
      groupLoaders ??= new Map();
      if (!groupLoaders.has(measures)) {
        groupLoaders.set(
          measures,
          groupsLoader(reader, collection, { by: viaLink(by), measures: viaLink(measures), limit }),
        );
      }
      return groupLoaders.get(measures)!;
    },
  };
}

/** The connection of an association, or with none, of a whole table. With `byFilter` its parent is a `where`. */
export function connectionField(
  registry: TypeRegistry,
  target: Table,
  association?: Association,
  byFilter = false,
): FieldSpec<Row> {
  const planOf = planner((selection): Plan => {
    if (!['edges', 'nodes', 'pageInfo'].some((name) => selection.has(name))) return {};
    const needs = edgeNeeds(target, association, selection.under('edges'), selection.under('nodes'));
    return { needs: { ...needs, pageInfo: selection.has('pageInfo') }, counts: selection.has('totalCount') };
  });
  const orderBy = association ? memberOrderBy(registry, association) : shapeOrderBy(registry, entityShape(target));
  return {
    type: connectionType(registry, target, association),
    description: association ? association.description : target.description,
    args: {
      where: { type: association ? memberWhere(registry, association) : shapeWhere(registry, entityShape(target)) },
      search: target.fullText && SEARCH,
      orderBy: orderBy && { ...orderBy, list: true },
      maxDepth: association?.walks && { type: 'Int' },
      ...PAGE_ARGS,
      includeDeleted: (target.softDelete ?? association?.toLinks.target.softDelete) && INCLUDE_DELETED,
    },
    resolve(parent, args, context, info): Connection | Promise<Connection> {
      const state = registry.stateOf(context, info);
      const plan = planOf(info);
      const scope = state.once(plan, () => scopeOf(state, target, association, args, plan, byFilter, info));
      if (!scope.page) return { scope, parent, pageInfo: EMPTY_PAGE, edges: [] };
      const page = scope.page(parent);
      const countOf = (): Promise<Totals> =>
        scope.counted ? page.then(({ count = 0 }) => ({ count, values: [] })) : scope.totals(COUNT_ALONE)(parent);
      const totals = plan.counts ? mayGoUnused(countOf()) : undefined;
      return page.then((pageInfo) => ({ scope, parent, pageInfo, edges: pageInfo.edges, totals }));
    },
  };
}

export function associationField(registry: TypeRegistry, association: Association): FieldSpec<Row> {
  const { target, description } = association;
  if (!association.single) return connectionField(registry, target, association);
  const planOf = planner((selection) => edgeNeeds(target, association, selection));
  return {
    type: edgeType(registry, target, association),
    nullable: true,
    description,
    resolve(parent, _, context, info) {
      const state = registry.stateOf(context, info);
      const needs = planOf(info);
      const load = state.once(needs, () =>
        pageLoader(state.readerAt(info), { collection: collectionOf(association), order: [], size: 1 }, needs),
      );
      return load(parent).then(({ edges }) => edges[0] ?? null);
    },
  };
}
