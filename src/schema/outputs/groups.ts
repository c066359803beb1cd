import type { Args } from '../../arguments/args.js';
import { given } from '../../arguments/filter-input.js';
import { parsePage } from '../../arguments/page-input.js';
import { planner } from '../../arguments/selection.js';
import { canSortBy, edgeShape, entityShape, type Shape, specsOf } from '../../arguments/shape.js';
import { badInput } from '../../model/errors.js';
import { exceeded } from '../../model/limits.js';
import { takesArguments } from '../../model/mappings/computed.js';
import { asRead } from '../../model/mappings/masks.js';
import { type ShapeNames, unlike } from '../../model/naming/names.js';
import type { Association, Column, Table } from '../../model/types.js';
import { toShown } from '../../read/mappings.js';
import type { GroupQuery } from '../../sql/statements/groups.js';
import type { FieldSpec, TypeRef, TypeRegistry } from '../type-registry.js';
import { type AggregateResult, aggregateResult, aggregateType, measuresIn } from './aggregates.js';
import type { Connection } from './connections.js';

/** One group, as its fields see it. `key` holds each grouped column's stored value. */
interface Shown {
  key: ReadonlyMap<Column, unknown>;
  aggregate: AggregateResult;
}

function groupable({ columns }: Shape): [string, Column][] {
  return [...columns].filter(([, column]) => canSortBy(column) && column.kind !== 'Bytes' && !takesArguments(column));
}

function columnEnum(registry: TypeRegistry, shape: Shape<ShapeNames>): TypeRef {
  const values = groupable(shape).map(([name]) => [unlike(name, 'true', 'false', 'null'), { value: name }] as const);
  return registry.enum(registry.later(shape.names.groupBy), Object.fromEntries(values));
}

function keyType(registry: TypeRegistry, shape: Shape<ShapeNames>): TypeRef {
  return registry.object<Shown['key']>(registry.later(shape.names.groupKey), () =>
    specsOf(groupable(shape), (column) => ({
      type: registry.scalar(column),
      nullable: true,
      resolve: (key: Shown['key']) => toShown(column, key.get(asRead(column)) ?? null),
    })),
  );
}

/** The `groups` field of a connection, or false if its rows have nothing to be grouped by. */
export function groupsField(registry: TypeRegistry, target: Table, join?: Association): FieldSpec<Connection> | false {
  const all = { ...(join && { edge: edgeShape(join.toLinks.target) }), node: entityShape(target) };
  const sides = Object.entries(all).filter(([, shape]) => groupable(shape).length > 0);
  if (sides.length === 0) return false;
  const { names } = join ?? target;
  const by = join
    ? registry.input(registry.later(names.groupBy), () =>
        specsOf(sides, (shape) => ({ type: columnEnum(registry, shape) })),
      )
    : columnEnum(registry, all.node);
  const key = join
    ? registry.object<Shown['key']>(registry.later(names.groupKey), () =>
        specsOf(sides, (shape) => ({ type: keyType(registry, shape), resolve: (values: Shown['key']) => values })),
      )
    : keyType(registry, all.node);

  const termOf = (entry: unknown): GroupQuery['by'][number] => {
    if (!join) return { path: [], column: asRead(all.node.columns.get(entry as string)!) };
    const [first, second] = given(entry as Args).filter(([, name]) => name !== null);
    if (!first || second) throw badInput('Each entry of by takes either edge or node.');
    const [shape, path] = first[0] === 'edge' ? [all.edge!, []] : [all.node, [join.toMember!]];
    return { path, column: asRead(shape.columns.get(first[1] as string)!) };
  };
  const planOf = planner((selection) => measuresIn(target, join, selection.under('aggregate')));
  return {
    type: registry.object<Shown>(registry.later(names.group), () => ({
      key: { type: key },
      aggregate: { type: aggregateType(registry, target, join) },
    })),
    list: true,
    args: { by: { type: by, list: true, required: true }, first: { type: 'Int' } },
    async resolve({ scope, parent }, args, _, info): Promise<Shown[]> {
      const { limits } = registry.settings;
      const measures = planOf(info);
      const terms = (args.by as unknown[]).map(termOf);
      if (terms.length === 0) throw badInput('The argument by needs at least one column.');
      if (terms.length > limits.filterDepth) throw exceeded(limits, 'filterDepth', 'The argument by has more columns');
      const groups = await scope.groups({ by: terms, measures, limit: parsePage(limits, args).size })(parent);
      return groups.map((group) => ({
        key: new Map(terms.map(({ column }, i) => [column, group.key[i]])),
        aggregate: aggregateResult(measures, group),
      }));
    },
  };
}
