import {
  BasePlugin,
  type PothosEnumValueConfig,
  type PothosInputFieldConfig,
  type PothosOutputFieldConfig,
  type PothosTypeConfig,
  type SchemaTypes,
} from '@pothos/core';
import { defaultFieldResolver, type GraphQLFieldResolver } from 'graphql';
import type { StateFinder } from '../../request/request.js';
import { GENERATED } from '../generated.js';
import { withOwnContext } from '../other-executors.js';
import { settled } from '../settled-lists.js';
import { registered } from './register.js';

type Resolver = GraphQLFieldResolver<unknown, object, object>;

/** What the plugin finds under `edgewright` in its builder's options. */
export interface OwnFieldsOptions {
  stateOf: StateFinder;
  /** Gets the options of each type, field, argument and enum value, with its name. */
  checkOptions(options: object, place: string): void;
}

/** Looks after what `extend` adds. It comes first in the list, so that the user's plugins get the context that it makes. */
class OwnFieldsPlugin<Types extends SchemaTypes> extends BasePlugin<Types> {
  get #settings(): OwnFieldsOptions {
    return (this.builder.options as unknown as { edgewright: OwnFieldsOptions }).edgewright;
  }

  override onTypeConfig(type: PothosTypeConfig): PothosTypeConfig {
    this.#settings.checkOptions(type.pothosOptions, type.name);
    return type;
  }

  override onOutputFieldConfig(field: PothosOutputFieldConfig<Types>): PothosOutputFieldConfig<Types> {
    if (!field.extensions?.[GENERATED]) {
      this.#settings.checkOptions(field.pothosOptions, `${field.parentType}.${field.name}`);
    }
    return field;
  }

  override onInputFieldConfig(field: PothosInputFieldConfig<Types>): PothosInputFieldConfig<Types> {
    const place = field.parentField ? `${field.parentField}(${field.name})` : field.name;
    this.#settings.checkOptions(field.pothosOptions, `${field.parentType}.${place}`);
    return field;
  }

  override onEnumValueConfig(value: PothosEnumValueConfig<Types>): PothosEnumValueConfig<Types> {
    this.#settings.checkOptions(value.pothosOptions, `the enum value ${String(value.value)}`);
    return value;
  }

  override wrapResolve(resolve: Resolver, field: PothosOutputFieldConfig<Types>): Resolver {
    if (field.extensions?.[GENERATED]) return resolve;
    const own = resolve === defaultFieldResolver ? resolve : withOwnContext(resolve as never, this.#settings.stateOf);
    return field.type.kind === 'List' ? (...args) => settled(own(...args)) : own;
  }

  override wrapSubscribe(subscribe: Resolver | undefined, field: PothosOutputFieldConfig<Types>): Resolver | undefined {
    return subscribe && this.wrapResolve(subscribe, field);
  }
}

export const OWN_FIELDS_PLUGIN: string = registered('edgewrightOwnFields', OwnFieldsPlugin);
