import { specsOf } from '../../arguments/shape.js';
import { listedElements } from '../../filter/related-rows.js';
import { exceeded } from '../../model/limits.js';
import { isSortable } from '../../model/mappings/associations.js';
import { needsValue } from '../../model/mappings/exposure.js';
import type { Association, Row } from '../../model/types.js';
import { toShown } from '../../read/mappings.js';
import { pageLoader } from '../../read/pages/page-loader.js';
import { collectionOf } from '../../sql/collection.js';
import { columnInput } from '../inputs/data-types.js';
import type { FieldSpec, InputSpec, TypeRegistry } from '../type-registry.js';
import { columnField } from './member-fields.js';

// The types of a `@gql.values` or `@gql.map` collection.

export function elementsField(registry: TypeRegistry, association: Association): FieldSpec<Row> {
  const { names, description, elements } = association;
  const { fields, form, key } = elements!;
  const columns = fields.map(([, column]) => column);
  const first = columns[0]!;
  const { limits } = registry.settings;
  const order = [
    ...association.order,
    ...key
      .filter((column) => !association.position && isSortable(column))
      .map((column) => ({ path: [], column, descending: false })),
  ];
  const collection = collectionOf(association, listedElements(association));
  const needs = { linkColumns: [], nodeColumns: columns, cursors: false, pageInfo: false };
  return {
    type:
      form === 'scalar'
        ? registry.scalar(first)
        : registry.object(names.edge, () =>
            specsOf(fields, (column, name) => columnField(registry, column, name, true)),
          ),
    list: true,
    description,
    async resolve(parent, _, context, info) {
      const state = registry.stateOf(context, info);
      const page = await state.once(needs, () =>
        pageLoader(state.readerAt(info), { collection, order, size: limits.listLength + 1 }, needs),
      )(parent);
      if (page.edges.length > limits.listLength) {
        throw exceeded(limits, 'listLength', `${association.owner.names.type}.${names.field} has more elements`);
      }
      return page.edges.map(({ node }) => (form === 'scalar' ? toShown(first, node[first.name]) : node));
    },
  };
}

/** One element to store or, with `partial`, to look for by some of its fields. */
export function elementInput(registry: TypeRegistry, { names, elements }: Association, partial = false): InputSpec {
  const { fields, form } = elements!;
  if (form === 'scalar') return { type: registry.scalar(fields[0]![1]) };
  return {
    type: registry.input(partial ? names.where : names.entry, () =>
      specsOf(fields, (column) => ({
        ...columnInput(registry, column),
        required: !partial && (needsValue(column) || (!column.nullable && elements!.key.includes(column))),
      })),
    ),
  };
}
