import type { SchemaTypes } from '@pothos/core';
import type { PrismaModelTypes, PrismaTypesFromClient } from '@pothos/plugin-prisma';
import type { Decimal, ITXClientDenyList } from '@prisma/client/runtime/client';
import type { GraphQLScalarType } from 'graphql';
import type { YogaInitialContext } from 'graphql-yoga';
import type { Action, ColumnAction, Rule } from '../access/rules.js';
import type { Client } from '../database/types.js';
import type { Change } from '../request/hooks.js';
import type { Mutate } from '../request/mutate-types.js';
import { readableWhere } from '../request/readable.js';
import type { Sql } from '../sql/computed/template.js';

import '@pothos/plugin-relay';
import '../schema/row-fields.js';

// How the options follow from the type of the user's Prisma Client.

/** The one `any` in the package: what stands for models, rows and context when no client type is given. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Untyped = any;

export type UntypedClient = Client & Record<string, Untyped>;
export type UntypedContext = Record<string, Untyped>;

type NameOf<Delegate> = Delegate extends {
  [key: symbol]: { types: { payload: { name: infer Name extends string } } };
}
  ? Name
  : never;
type Inferred<Prisma> = PrismaTypesFromClient<Prisma>;

/** Pothos capitalizes model names, which is wrong for `order_details`, so they are taken from the client again. */
type ModelsOf<Prisma> = string extends keyof Prisma
  ? Record<
      string,
      PrismaModelTypes & { Shape: UntypedContext; Where: UntypedContext; Select: Untyped; Include: Untyped }
    >
  : {
      [
        Key in keyof Prisma & string as Capitalize<Key> extends keyof Inferred<Prisma> ? NameOf<Prisma[Key]> : never
      ]: Inferred<Prisma>[Capitalize<Key> & keyof Inferred<Prisma>];
    };

/** What `context` returned, on top of Yoga's own context. */
export type RuleContext<Context> = YogaInitialContext & Context;

/** What `api.transaction` gives its work. */
export type TransactionContext<Prisma = UntypedClient, Context = UntypedContext> = Context & {
  /** In a mutation, Prisma Client on the request's transaction. Access rules do not apply to it. */
  prisma: unknown extends Prisma
    ? Untyped
    : string extends keyof Prisma
      ? UntypedClient
      : Omit<Prisma, ITXClientDenyList>;
  /** In a mutation, runs a generated mutation such as `addBar` in that transaction, under the access rules. */
  mutate: Mutate;
};

export type ResolverContext<Prisma, Context> = YogaInitialContext & TransactionContext<Prisma, Context>;

type Part<Prisma, Model extends keyof ModelsOf<Prisma>, Name extends 'Where' | 'Shape'> =
  ModelsOf<Prisma>[Model] extends Record<Name, infer Type> ? Type : never;

type CountFilter = number | Partial<Record<'equals' | 'not' | 'lt' | 'lte' | 'gt' | 'gte', number>>;

/** A Prisma `where` in which a collection may also be tested by `count`. */
type WithCounts<Where> = Where extends readonly (infer Item)[]
  ? WithCounts<Item>[]
  : Where extends Date | Uint8Array | Decimal | string | number | bigint | boolean | null | undefined
    ? Where
    : { [Key in keyof Where]: WithCounts<Where[Key]> } & ('some' extends keyof Where
        ? { count?: CountFilter }
        : unknown);

type ColumnRules<Context, Where> = Partial<Record<ColumnAction, Rule<Context, Where>>>;

type RulesOn<Context, Where, Shape> = Partial<Record<Action, Rule<Context, Where>>> & {
  /** Rules for single columns and computed fields, on top of the row's. The start refuses a name that is neither. */
  fields?: { [Name in keyof Shape]?: ColumnRules<Context, Where> } & Record<
    string,
    ColumnRules<Context, Where> | undefined
  >;
};

/**
 * The option `access`: for each Prisma model, who may read and change its rows and columns.
 *
 * @example
 * const access: AccessRules<PrismaClient, { userId?: number }> = {
 *   Loan: { read: ({ userId }) => ({ memberId: userId }) },
 * };
 */
export type AccessRules<Prisma = UntypedClient, Context = UntypedContext> = {
  [Model in keyof ModelsOf<Prisma>]?: RulesOn<
    RuleContext<Context>,
    Part<Prisma, Model, 'Where'> | WithCounts<Part<Prisma, Model, 'Where'>>,
    Part<Prisma, Model, 'Shape'>
  >;
};

/** The context of `values` and of `afterCommit`. That of `beforeCommit` has `mutate` too. */
export type HookContext<Prisma, Context> = Omit<ResolverContext<Prisma, Context>, 'mutate'>;

type Fillers<Context, Shape, Data> = {
  [Name in keyof Shape]?: (context: Context, data: Data) => Shape[Name] | undefined | Promise<Shape[Name] | undefined>;
};

type OrAbsent<Value> = null extends Value ? Value | undefined : Value;
/** A model with these is a history, whose `before` and `after` are rows of any audited model. */
type HistoryColumn = 'action' | 'model' | 'key' | 'before' | 'after';

/** A create's required columns are there unless the database, a default or the server fills them in. */
type CreateData<Prisma, Model extends keyof ModelsOf<Prisma>, Shape = Part<Prisma, Model, 'Shape'>> = {
  [Name in keyof Shape]: Name extends 'before' | 'after'
    ? HistoryColumn extends keyof Shape
      ? Untyped
      : OrAbsent<Shape[Name]>
    : OrAbsent<Shape[Name]>;
};

/**
 * The option `values`: for each Prisma model, the functions that set its columns on a create or an update.
 *
 * @example
 * const values: ValueFunctions<PrismaClient> = { Book: { create: { slug: (_, { title }) => title.toLowerCase() } } };
 */
export type ValueFunctions<Prisma = UntypedClient, Context = UntypedContext> = {
  [Model in keyof ModelsOf<Prisma>]?: {
    create?: Fillers<HookContext<Prisma, Context>, Part<Prisma, Model, 'Shape'>, CreateData<Prisma, Model>>;
    update?: Fillers<HookContext<Prisma, Context>, Part<Prisma, Model, 'Shape'>, Partial<Part<Prisma, Model, 'Shape'>>>;
  };
};

/**
 * The option `hooks`: for each Prisma model, the functions that get a request's changes to its rows.
 *
 * @example
 * const hooks: ModelHooks<PrismaClient> = { Book: { afterCommit: (changes) => console.log(changes.length) } };
 */
export type ModelHooks<Prisma = UntypedClient, Context = UntypedContext> = {
  [Model in keyof ModelsOf<Prisma>]?: {
    /** Runs in the transaction, and again for the changes that any hook makes with `mutate`. */
    beforeCommit?: (
      changes: Change<Part<Prisma, Model, 'Shape'>>[],
      context: ResolverContext<Prisma, Context>,
    ) => unknown;
    /** Runs once, after the commit and before the response. If it throws, the error is only logged. */
    afterCommit?: (changes: Change<Part<Prisma, Model, 'Shape'>>[], context: HookContext<Prisma, Context>) => unknown;
  };
};

/** The name of a Prisma scalar, or of an enum of the schema. */
type TypeName =
  'String' | 'Boolean' | 'Int' | 'BigInt' | 'Float' | 'Decimal' | 'DateTime' | 'Json' | 'Bytes' | (string & {});

/**
 * A read-only field that the database works out. Clients can select, filter, sort and group by it.
 *
 * @example
 * const sortTitle: ComputedField = { type: 'String', sql: (book) => sql`lower(${book.title})` };
 */
export interface ComputedField<Shape = UntypedContext, Context = UntypedContext> {
  type: TypeName;
  /** The field's arguments, which are all required. */
  args?: Record<string, TypeName>;
  description?: string;
  /** `row` has every column by its Prisma name, also the hidden and `Unsupported` ones. */
  sql(row: Record<keyof Shape, Sql> & Record<string, Sql>, args: UntypedContext, context: RuleContext<Context>): Sql;
}

/** The option `computed`: for each Prisma model, its computed fields by name. */
export type ComputedFields<Prisma = UntypedClient, Context = UntypedContext> = {
  [Model in keyof ModelsOf<Prisma>]?: Record<string, ComputedField<Part<Prisma, Model, 'Shape'>, Context>>;
};

/**
 * The caller's read rule for a model, soft delete included, as a `where` for calls to `context.prisma`.
 *
 * @example
 * await context.prisma.book.count({ where: readable(context, 'Book') });
 */
export function readable<Prisma, Model extends keyof ModelsOf<Prisma> & string>(
  context: { prisma: Prisma },
  model: Model,
): Part<Prisma, Model, 'Where'> {
  return readableWhere(context, model) as Part<Prisma, Model, 'Where'>;
}

/** A client's field references carry the name of each column's type, and so of its enum. */
type EnumsIn<Delegate> = Delegate extends {
  fields: infer Fields;
  [key: symbol]: { types: { payload: { scalars: infer Scalars } } };
}
  ? {
      [Name in keyof Fields & keyof Scalars]: Fields[Name] extends { typeName: infer Type extends string }
        ? { name: Type extends `${infer Item}[]` ? Item : Type; values: NonNullable<Scalars[Name]> }
        : never;
    }[keyof Fields & keyof Scalars]
  : never;

type NotEnum = keyof BuiltInScalars | 'String' | 'Int' | 'Float' | 'Boolean' | 'QueryMode';
type Item<Values> = Values extends readonly (infer Value)[] ? Value : Values;

type EnumScalars<Prisma> = string extends keyof Prisma
  ? Record<string, { Input: Untyped; Output: Untyped }>
  : {
      [Found in EnumsIn<Prisma[keyof Prisma]> as Exclude<Found['name'], NotEnum>]: {
        Input: Item<Found['values']>;
        Output: Item<Found['values']>;
      };
    };

interface BuiltInScalars {
  BigInt: { Input: bigint; Output: bigint | string };
  Decimal: { Input: Decimal; Output: Decimal | string | number };
  DateTime: { Input: Date; Output: Date };
  Date: { Input: Date; Output: Date };
  Bytes: { Input: Uint8Array; Output: Uint8Array };
  Json: { Input: unknown; Output: unknown };
}

/** What a Pothos builder may be told of your own types, such as `{ Scalars: …; AuthScopes: … }`. */
export type PothosTypes = Partial<Omit<PothosSchemaTypes.UserSchemaTypes, 'Context' | 'PrismaTypes'>>;
export type NoTypes = Record<never, never>;

type AllScalars<Prisma, Types> = BuiltInScalars &
  EnumScalars<Prisma> &
  (Types extends { Scalars: infer Own } ? Own : unknown);

type BuilderTypes<Prisma, Context, Types> = PothosSchemaTypes.ExtendDefaultTypes<
  Omit<Types, 'Scalars'> & {
    Context: ResolverContext<Prisma, Context>;
    PrismaTypes: ModelsOf<Prisma>;
    Scalars: { [Name in keyof AllScalars<Prisma, Types>]: AllScalars<Prisma, Types>[Name] };
  } extends infer All extends Partial<PothosSchemaTypes.UserSchemaTypes>
    ? All
    : never
> &
  (string extends keyof Prisma ? { inputShapes: GraphqlInputs } : unknown);

/** With no client type any name is a scalar, and Pothos would forget what GraphQL's own take. */
interface GraphqlInputs {
  String: string;
  ID: string;
  Int: number;
  Float: number;
  Boolean: boolean;
}

/** Pothos takes only the scalars that its builder's type lists. These take any other, which fields then use by its ref. */
interface UnlistedScalars<Types extends SchemaTypes> {
  // Pothos would take an output of any type for a list.
  scalarType<Input = Untyped, Output = unknown extends Input ? unknown : Input>(
    name: string,
    options: PothosSchemaTypes.ScalarTypeOptions<Types, Input, Output>,
  ): PothosSchemaTypes.ScalarRef<Types, Output, Input, Output>;
  addScalarType<Value = Untyped>(
    name: string,
    scalar: GraphQLScalarType<Value>,
    options?: Partial<PothosSchemaTypes.ScalarTypeOptions<Types, Value, Value>>,
  ): PothosSchemaTypes.ScalarRef<Types, Value, Value, Value>;
}

/** The Pothos builder that `extend` gets. */
export type SchemaBuilder<
  Prisma = UntypedClient,
  Context = UntypedContext,
  Types = NoTypes,
> = PothosSchemaTypes.SchemaBuilder<BuilderTypes<Prisma, Context, Types>> &
  UnlistedScalars<BuilderTypes<Prisma, Context, Types>>;

type BuilderOptions<Prisma, Context, Types> = PothosSchemaTypes.SchemaBuilderOptions<
  BuilderTypes<Prisma, Context, Types>
>;

/** The options of a Pothos builder. Edgewright gives the Prisma plugin its client. */
export type PothosOptions<Prisma, Context, Types> = Partial<Omit<BuilderOptions<Prisma, Context, Types>, 'prisma'>> & {
  prisma?: Partial<Omit<BuilderOptions<Prisma, Context, Types>['prisma'], 'client' | 'dmmf'>>;
};
