import { boundColumn } from '../../arguments/computed-input.js';
import { formulaOf, takesArguments } from '../../model/mappings/computed.js';
import type { Column, Row } from '../../model/types.js';
import { toShown } from '../../read/mappings.js';
import { columnsLoader } from '../../read/rows.js';
import type { FieldSpec, InputSpec, Specs, TypeRegistry } from '../type-registry.js';

export function argumentSpecs(registry: TypeRegistry, column: Column): Specs<InputSpec> {
  const { parameters = [] } = formulaOf(column) ?? {};
  return Object.fromEntries(parameters.map((own) => [own.name, { type: registry.scalar(own), required: true }]));
}

/**
 * A computed field usually comes with its row. One with arguments, or of a row that the user's resolver gave, is read
 * by its row's key, with one statement for all the rows of a level.
 */
export function computedField(registry: TypeRegistry, field: Column): FieldSpec<Row> {
  const { table, description, fieldName } = field;
  const { name } = field.masked ?? field;
  const comesWithRow = !takesArguments(field);
  return {
    type: registry.scalar(field),
    nullable: true,
    description,
    args: argumentSpecs(registry, field),
    resolve(row, args, context, info) {
      if (comesWithRow && row[name] !== undefined) return toShown(field, row[name]);
      const { identity } = table;
      if (identity.length === 0 || identity.some((key) => row[key.name] === undefined)) return null;
      const state = registry.stateOf(context, info);
      // A fragment can put one place of the document on several models.
      const loaders = state.once(
        info.fieldNodes[0] ?? field,
        () => new Map<Column, ReturnType<typeof columnsLoader>>(),
      );
      const load =
        loaders.get(field) ?? columnsLoader(state.readerAt(info), identity, [boundColumn(field, args, fieldName)]);
      loaders.set(field, load);
      return load(row).then((found) => toShown(field, found?.[name] ?? null));
    },
  };
}
