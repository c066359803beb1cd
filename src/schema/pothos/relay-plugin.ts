import type { PothosOutputFieldConfig, SchemaTypes } from '@pothos/core';
import { PothosRelayPlugin } from '@pothos/plugin-relay';
import { GENERATED } from '../generated.js';
import { registered } from './register.js';

/**
 * For each field, the Relay plugin searches every input type that its arguments reach for global ids. From a `where`
 * that is most of the schema, so the start would take quadratic time. Generated fields have no such ids.
 */
class RelayForAddedFields<Types extends SchemaTypes> extends PothosRelayPlugin<Types> {
  override onOutputFieldConfig(field: PothosOutputFieldConfig<Types>): PothosOutputFieldConfig<Types> | null {
    return field.extensions?.[GENERATED] ? field : super.onOutputFieldConfig(field);
  }
}

export const RELAY_PLUGIN: string = registered('edgewrightRelay', RelayForAddedFields);
