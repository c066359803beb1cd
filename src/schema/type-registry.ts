import type { GraphQLResolveInfo } from 'graphql';
import type { Args } from '../arguments/args.js';
import { unlike } from '../model/naming/names.js';
import type { Column, Enum, Table } from '../model/types.js';
import { asShown } from '../read/mappings.js';
import { type Runtime, type SchemaSettings, type StateFinder, stateFinder } from '../request/request.js';
import { GENERATED } from './generated.js';
import { type Builder, createBuilder } from './pothos/builder.js';
import { SCALARS } from './scalars.js';

// Pothos checks a schema's types at compile time, and ours are known only at run time. This file is the one place
// where that gap is bridged: the rest of the folder describes types with the plain specs below.

/** A Pothos ref, or the name of a scalar. */
export type TypeRef = object | string;

export interface InputSpec {
  type: TypeRef;
  list?: boolean;
  required?: boolean;
  description?: string;
}

export interface FieldSpec<Parent> {
  type: TypeRef;
  list?: boolean;
  nullable?: boolean;
  /** Set on a list that is never null itself, and may hold nulls. */
  nullableItems?: boolean;
  args?: Specs<InputSpec>;
  description?: string;
  extensions?: object;
  /** Left out, the field is the parent's property of the same name. */
  resolve?: (parent: Parent, args: Args, context: unknown, info: GraphQLResolveInfo) => unknown;
  subscribe?: (parent: Parent, args: Args, context: unknown, info: GraphQLResolveInfo) => unknown;
}

interface ModelSpec<Parent> {
  /** The type's name, if it is one of several for the model. */
  variant?: string;
  fields: () => Specs<FieldSpec<Parent>>;
  interfaces: TypeRef[];
  resolveType?: (value: Parent) => string;
}

/** A falsy entry is left out. */
export type Specs<T> = Record<string, T | false | undefined>;

interface FieldBuilder {
  field(options: object): unknown;
  arg(options: object): unknown;
}

function mapSpecs<T>(specs: Specs<T>, make: (spec: T) => unknown): never {
  return Object.fromEntries(
    Object.entries(specs).flatMap(([name, spec]) => (spec ? [[name, make(spec)]] : [])),
  ) as never;
}

function inputOptions({ type, list, required = false, description }: InputSpec): object {
  return {
    type: list ? [type] : type,
    required: list ? { list: required, items: true } : required,
    description,
  };
}

function fieldOptions<Parent>(t: unknown, spec: FieldSpec<Parent>): { args: object } {
  const { type, list, nullable = false, nullableItems, args = {}, ...rest } = spec;
  const options = {
    ...rest,
    type: list ? [type] : type,
    nullable: nullableItems ? { list: false, items: true } : nullable,
  };
  return { ...options, args: mapSpecs(args, (arg) => (t as FieldBuilder).arg(inputOptions(arg))) };
}

function outputFields<Parent>(specs: Specs<FieldSpec<Parent>>): (t: unknown) => never {
  return (t) =>
    mapSpecs(specs, (spec) =>
      (t as FieldBuilder).field({ ...fieldOptions(t, spec), extensions: { ...spec.extensions, [GENERATED]: true } }),
    );
}

/** A field that a user asked for in `extend`, with their own Pothos arguments beside the spec's. */
export function usersField<Parent>(t: unknown, spec: FieldSpec<Parent>, args: object, extensions: object): unknown {
  const options: { args: object; extensions?: object } = fieldOptions(t, spec);
  return (t as FieldBuilder).field({
    ...options,
    args: { ...args, ...options.args },
    extensions: { ...options.extensions, ...extensions },
  });
}

const registries = new WeakMap<object, TypeRegistry>();

export function registryOf(builder: object): TypeRegistry | undefined {
  return registries.get(builder);
}

/** Registers types with Pothos. Each is made when it is first asked for, so a schema holds only the types that it uses. */
export class TypeRegistry {
  readonly builder: Builder;
  readonly settings: SchemaSettings;
  readonly stateOf: StateFinder;
  /** About Pothos options that have no effect. */
  readonly warnings: Set<string> = new Set();
  readonly #refs = new Map<string, TypeRef>();
  readonly #pending: (() => void)[] = [];

  readonly #usersNames: ReadonlySet<string>;
  /** The names that `later` has given. */
  readonly laterNames: Set<string> = new Set();

  constructor(settings: SchemaSettings, runtime: () => Runtime, usersNames: ReadonlySet<string>) {
    this.#usersNames = usersNames;
    this.settings = settings;
    this.stateOf = stateFinder(runtime);
    this.builder = createBuilder(settings, runtime, this.stateOf, (message) => this.warnings.add(message));
    registries.set(this.builder, this);
    this.builder.queryType({});
    for (const [name, scalar] of Object.entries(SCALARS)) this.builder.addScalarType(name as never, scalar);
  }

  #once(name: string, make: () => TypeRef): TypeRef {
    if (!this.#refs.has(name)) this.#refs.set(name, make());
    return this.#refs.get(name)!;
  }

  object<Parent>(name: string, fields: () => Specs<FieldSpec<Parent>>, description?: string): TypeRef {
    return this.#once(name, () => {
      const ref = this.builder.objectRef(name);
      this.#pending.push(() => ref.implement({ description, fields: outputFields(fields()) }));
      return ref;
    });
  }

  /** A model's type, as the Prisma object that `extend` can add to. With `resolveType` it is an interface. */
  model<Parent>(table: Table, spec: ModelSpec<Parent>): TypeRef {
    const { variant, fields, ...rest } = spec;
    const name = variant ?? table.names.type;
    return this.#once(name, () => {
      const { builder } = this;
      const options = {
        ...rest,
        description: table.description,
        [variant ? 'variant' : 'name']: name,
      } as never;
      const kind = spec.resolveType ? 'interface' : 'object';
      // Pothos wants a key on every Prisma object, which a view may lack.
      const ref =
        table.identity.length > 0
          ? builder[spec.resolveType ? 'prismaInterface' : 'prismaObject'](table.name as never, options)
          : builder[`${kind}Ref`](name).implement(options);
      this.#pending.push(() => {
        const all = outputFields(fields());
        if (spec.resolveType) builder.interfaceFields(ref as never, all);
        else builder.objectFields(ref as never, all);
      });
      return ref as object;
    });
  }

  /** Each value says what it is in `__typename`. */
  union(name: string, types: TypeRef[]): TypeRef {
    return this.#once(name, () =>
      this.builder.unionType(name, {
        types,
        resolveType: (value: { __typename: string }) => value.__typename,
      } as never),
    );
  }

  input(name: string, fields: () => Specs<InputSpec>, description?: string): TypeRef {
    return this.#once(name, () => {
      const ref = this.builder.inputRef(name);
      this.#pending.push(() => {
        const specs = fields();
        ref.implement({
          description,
          fields: (t: unknown) => mapSpecs(specs, (spec) => (t as FieldBuilder).field(inputOptions(spec))),
        });
      });
      return ref;
    });
  }

  enum(name: string, values: Record<string, { value: string; description?: string }>, description?: string): TypeRef {
    return this.#once(name, () => this.builder.enumType(name, { values, description }));
  }

  /** The type of a column's value, or of an element of its list. */
  scalar(stored: Column): TypeRef {
    const column = asShown(stored);
    if (!column.enum) return scalarName(column);
    return this.prismaEnum(column.enum);
  }

  prismaEnum({ typeName, values, description }: Enum): TypeRef {
    if (this.#refs.has(typeName)) return this.#refs.get(typeName)!;
    const entries = values.map(
      ({ graphqlName, name, description }) => [graphqlName, { value: name, description }] as const,
    );
    return this.enum(typeName, Object.fromEntries(entries), description);
  }

  /** Lets `extend` name an enum as the Prisma schema does, unless another type has that name. */
  aliasEnums(): void {
    const { configStore } = this.builder;
    for (const values of this.settings.model.enums) {
      if (configStore.hasConfig(values.name)) continue;
      configStore.associateParamWithRef(values.name as never, this.prismaEnum(values) as never);
    }
  }

  /** A name that the first release did not generate, and which gives way if the user's `extend` has it. */
  later(wanted: string): string {
    const name = unlike(wanted, ...this.#usersNames);
    this.laterNames.add(name);
    return name;
  }

  /** The name of a type that no one model owns. */
  shared(name: string): string {
    return this.settings.model.sharedNames[name]!;
  }

  root(type: 'query' | 'mutation' | 'subscription', fields: Specs<FieldSpec<unknown>>): void {
    this.builder[`${type}Fields`](outputFields(fields));
  }

  /** Fills in the types asked for so far. A queue, because recursion would overflow on a large schema. */
  complete(): void {
    for (const step of this.#pending) step();
    this.#pending.length = 0;
  }
}

export function scalarName({ kind, enum: values }: Column): string {
  return values?.typeName ?? (kind === 'Time' ? 'DateTime' : kind);
}
