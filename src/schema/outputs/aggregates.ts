import { planner, type Selection } from '../../arguments/selection.js';
import { edgeShape, entityShape, type Shape, specsOf } from '../../arguments/shape.js';
import { isSortable } from '../../model/mappings/associations.js';
import { takesArguments } from '../../model/mappings/computed.js';
import { isNumeric } from '../../model/mappings/exposure.js';
import { asRead } from '../../model/mappings/masks.js';
import type { ShapeNames } from '../../model/naming/names.js';
import type { Association, Column, Relation, Table } from '../../model/types.js';
import type { Totals } from '../../read/aggregates.js';
import { type AggregateFunction, type Measure, resultColumn } from '../../sql/statements/aggregate.js';
import type { FieldSpec, TypeRef, TypeRegistry } from '../type-registry.js';
import type { Connection } from './connections.js';

const FUNCTIONS: readonly AggregateFunction[] = ['sum', 'avg', 'min', 'max'];

/** The totals of one collection, and the part of them that a field stands for. */
export interface AggregateResult {
  count: number;
  values: ReadonlyMap<string, unknown>;
  prefix: string;
}

function supports(fn: AggregateFunction, column: Column): boolean {
  if (!column.readable || column.mapping || takesArguments(column)) return false;
  return fn === 'sum' || fn === 'avg'
    ? isNumeric(column)
    : isSortable(column) && !['Boolean', 'Bytes', 'Enum'].includes(column.kind);
}

function step(type: TypeRef, name: string): FieldSpec<AggregateResult> {
  return { type, resolve: (result) => ({ ...result, prefix: `${result.prefix}${name}.` }) };
}

function shapeAggregate(registry: TypeRegistry, { names, columns }: Shape<ShapeNames>): TypeRef {
  const valuesType = (fn: AggregateFunction): TypeRef =>
    registry.object<AggregateResult>(names[fn === 'sum' || fn === 'avg' ? fn : 'extreme'], () =>
      specsOf(
        columns,
        (column, name) =>
          supports(fn, column) && {
            type: registry.scalar(resultColumn({ fn, column })),
            nullable: true,
            resolve: ({ values, prefix }: AggregateResult) => values.get(prefix + name),
          },
      ),
    );
  return registry.object<AggregateResult>(names.aggregate, () => ({
    count: { type: 'Int' },
    ...Object.fromEntries(
      FUNCTIONS.filter((fn) => [...columns.values()].some((column) => supports(fn, column))).map((fn) => [
        fn,
        step(valuesType(fn), fn),
      ]),
    ),
  }));
}

function measuresOf(shape: Shape, selection: Selection, path: Relation[], prefix: string): NamedMeasure[] {
  return FUNCTIONS.flatMap((fn) =>
    selection
      .under(fn)
      .names.map((name) => ({ id: `${prefix}${fn}.${name}`, fn, path, column: asRead(shape.columns.get(name)!) })),
  );
}

export type NamedMeasure = Measure & { id: string };

/** The measures that a selection on a connection's aggregate type asks for. */
export function measuresIn(target: Table, join: Association | undefined, selection: Selection): NamedMeasure[] {
  if (!join) return measuresOf(entityShape(target), selection, [], '');
  return [
    ...measuresOf(edgeShape(join.toLinks.target), selection.under('edge'), [], 'edge.'),
    ...measuresOf(entityShape(target), selection.under('node'), [join.toMember!], 'node.'),
  ];
}

export function aggregateType(registry: TypeRegistry, target: Table, join?: Association): TypeRef {
  const node = shapeAggregate(registry, entityShape(target));
  if (!join) return node;
  return registry.object<AggregateResult>(join.names.aggregate, () => ({
    edge: step(shapeAggregate(registry, edgeShape(join.toLinks.target)), 'edge'),
    node: step(node, 'node'),
  }));
}

export function aggregateResult(measures: readonly NamedMeasure[], { count, values }: Totals): AggregateResult {
  return { count, values: new Map(measures.map(({ id }, i) => [id, values[i]])), prefix: '' };
}

export function aggregateField(registry: TypeRegistry, target: Table, join?: Association): FieldSpec<Connection> {
  const planOf = planner((selection) => {
    const sides = join ? [selection.under('edge'), selection.under('node')] : [selection];
    return { measures: measuresIn(target, join, selection), skipsCount: !sides.some((side) => side.has('count')) };
  });
  return {
    type: aggregateType(registry, target, join),
    description: 'Covers every row that `where` matches, not only this page.',
    async resolve({ scope, parent }, _, __, info): Promise<AggregateResult> {
      const query = planOf(info);
      return aggregateResult(query.measures, await scope.totals(query)(parent));
    },
  };
}
