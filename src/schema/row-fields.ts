import {
  type FieldKind,
  type InputFieldMap,
  type InputShapeFromFields,
  RootFieldBuilder,
  type SchemaTypes,
} from '@pothos/core';
import type { GraphQLResolveInfo } from 'graphql';
import { parseAnswer } from '../access/parse-answer.js';
import type { Args } from '../arguments/args.js';
import { columnsFor, planner } from '../arguments/selection.js';
import { ALL_ROWS, NO_ROWS } from '../filter/filter.js';
import { SetupError } from '../model/errors.js';
import { suggest } from '../model/suggest.js';
import type { Row, Table } from '../model/types.js';
import { pageLoader } from '../read/pages/page-loader.js';
import { connectionField } from './outputs/connections.js';
import { entityType } from './outputs/entity-types.js';
import { type FieldSpec, registryOf, type TypeRegistry, usersField } from './type-registry.js';

// `t.rows` and `t.row`: fields of the user's own that read under the caller's rules.

type ModelName<Types extends SchemaTypes> = keyof Types['PrismaTypes'] & string;
type WhereOf<Model> = Model extends { Where: infer Filter } ? Filter : never;

export interface RowFieldOptions<
  Types extends SchemaTypes,
  Parent,
  Type extends ModelName<Types>,
  Own extends InputFieldMap,
> {
  /** The Prisma model. */
  type: Type;
  description?: string;
  args?: Own;
  /** Read as a rule's answer is, so a `where` that holds `undefined` matches no row. */
  where: (
    parent: Parent,
    args: InputShapeFromFields<Own>,
    context: Types['Context'],
  ) => WhereOf<Types['PrismaTypes'][Type]> | boolean | Promise<WhereOf<Types['PrismaTypes'][Type]> | boolean>;
}

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace
  namespace PothosSchemaTypes {
    interface RootFieldBuilder<Types extends SchemaTypes, ParentShape, Kind extends FieldKind = FieldKind> {
      /** The model's generated connection, over the rows that meet `where` and that the caller may read. */
      rows<Type extends ModelName<Types>, Own extends InputFieldMap = Record<never, never>>(
        options: RowFieldOptions<Types, ParentShape, Type, Own>,
      ): FieldRef<Types, unknown, Kind>;
      /** The first row that meets `where` and that the caller may read, or null. */
      row<Type extends ModelName<Types>, Own extends InputFieldMap = Record<never, never>>(
        options: RowFieldOptions<Types, ParentShape, Type, Own>,
      ): FieldRef<Types, unknown, Kind>;
    }
  }
}

/** The extension that tells what a `t.rows` or `t.row` field reads. */
export const ROWS_FIELD = 'edgewrightRows';

export interface RowsField {
  table: Table;
  where: Options['where'];
  isList: boolean;
}

interface Options {
  type: string;
  description?: string;
  args?: object;
  where(parent: unknown, args: Args, context: unknown): unknown;
}

function firstRowField(registry: TypeRegistry, table: Table): FieldSpec<Row> {
  const planOf = planner((selection) => columnsFor(table, selection.namesOn(table)));
  return {
    type: entityType(registry, table),
    nullable: true,
    async resolve(where, _, context, info) {
      const state = registry.stateOf(context, info);
      const nodeColumns = planOf(info);
      const needs = { nodeColumns, linkColumns: [], cursors: false, pageInfo: false };
      const request = { collection: { table, byFilter: true }, order: [], size: 1 };
      const { edges } = await state.once(nodeColumns, () => pageLoader(state.readerAt(info), request, needs))(where);
      return edges[0]?.node ?? null;
    },
  };
}

type FieldMethod = (this: { builder: object }, options: Options) => unknown;

function fieldMethod(
  method: 'rows' | 'row',
  specOf: (registry: TypeRegistry, table: Table) => FieldSpec<Row>,
): FieldMethod {
  // Pothos has one prototype for the whole process, on which another copy of Edgewright may have put its method.
  const ofEarlierCopy = Reflect.get(RootFieldBuilder.prototype, method) as FieldMethod | undefined;
  return function (options) {
    const registry = registryOf(this.builder);
    if (!registry && ofEarlierCopy) return ofEarlierCopy.call(this, options);
    const { type, where, args = {}, ...rest } = options;
    const served = registry?.settings.model.tables.filter(({ entity, rootless }) => entity && !rootless) ?? [];
    const table = served.find(({ name }) => name === type);
    if (!registry || !table) {
      const known = served.map(({ name }) => name);
      throw new SetupError(`t.${method} needs a model that has a type, and ${type} is not one.${suggest(type, known)}`);
    }
    const spec = specOf(registry, table);
    const taken = Object.keys(args).find((name) => spec.args?.[name]);
    if (taken) throw new SetupError(`t.${method} has an argument ${taken} of its own. Give yours another name.`);
    const resolve = async (parent: Row, given: Args, context: unknown, info: GraphQLResolveInfo): Promise<unknown> => {
      const name = `The where of ${info.parentType.name}.${info.fieldName}`;
      const answer = parseAnswer(table, await where(parent, given, context), name);
      // The parent of such a field is its filter.
      const filter = answer === true ? ALL_ROWS : answer || NO_ROWS;
      return spec.resolve!(filter as unknown as Row, given, context, info);
    };
    const reads: RowsField = { table, where, isList: method === 'rows' };
    return usersField(this, { ...spec, ...rest, resolve }, args, { [ROWS_FIELD]: reads });
  };
}

Object.assign(RootFieldBuilder.prototype, {
  rows: fieldMethod('rows', (registry, table) => connectionField(registry, table, undefined, true)),
  row: fieldMethod('row', firstRowField),
});
