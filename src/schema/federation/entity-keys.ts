import { entityShape } from '../../arguments/shape.js';
import type { Column, Table } from '../../model/types.js';

/** The keys by which a gateway may name a row. An embedded column is a field of another type, so it is in none. */
export function entityKeys(table: Table): Column[][] {
  if (!table.entity || table.rootless) return [];
  const fields = [...entityShape(table).columns.values()];
  return table.keys.filter((key) => key.every((column) => fields.includes(column) && !column.only));
}

/** The names of the types that a model's rows have. With a discriminator, the first is their interface. */
export function typeNamesOf({ names, variants }: Table): string[] {
  return [names.type, ...variants.map(({ type }) => type)];
}
