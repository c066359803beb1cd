import { isSortable } from '../../model/mappings/associations.js';
import { formulaOf } from '../../model/mappings/computed.js';
import { asRead } from '../../model/mappings/masks.js';
import type { Column, OrderTerm, Relation } from '../../model/types.js';
import { toText } from '../../sql/codec.js';
import type { Collection } from '../../sql/collection.js';

export interface TotalOrder {
  terms: OrderTerm[];
  /** False when no readable key can break ties. Cursors are then offsets. */
  keyed: boolean;
}

/** The given order with the key behind it. Cursors hold these values, so every one must be readable. */
export function totalOrder({ table, toMember }: Collection, given: readonly OrderTerm[]): TotalOrder {
  const ascending = (columns: readonly Column[], path: Relation[] = []): OrderTerm[] =>
    columns.map((column) => ({ path, column, descending: false }));
  const byNode = toMember && table.join?.pairsAreUnique !== false;
  const viaLink = byNode && toMember.to.every((column) => column.readable);
  // The link's own copy of the node's key is in the link table's index.
  const key = !byNode
    ? ascending(table.nodeKey)
    : viaLink
      ? ascending(toMember.from)
      : ascending(toMember.target.nodeKey, [toMember]);
  const shown = (columns: Column[]): Column[] =>
    columns.filter((column) => column.readable && isSortable(column)).map(asRead);
  const ties =
    key.length > 0
      ? key
      : [
          ...ascending(shown(table.columns)),
          ...(toMember ? ascending(shown(toMember.target.columns), [toMember]) : []),
        ];

  const terms = new Map<string, OrderTerm>();
  for (const term of [...given.map((term) => onLink(term, toMember)), ...ties]) {
    const id = termId(term);
    if (!terms.has(id)) terms.set(id, term);
  }
  return { terms: [...terms.values()], keyed: key.length > 0 };
}

function onLink(term: OrderTerm, toMember: Relation | undefined): OrderTerm {
  const copy =
    toMember && term.path.length === 1 && term.path[0] === toMember && toMember.from[toMember.to.indexOf(term.column)];
  return copy ? { ...term, path: [], column: copy } : term;
}

export function termId({ path, column }: OrderTerm): string {
  const { parameters = [], args = {} } = formulaOf(column) ?? {};
  const given = parameters.length > 0 ? JSON.stringify(parameters.map((own) => toText(own, args[own.name]))) : '';
  return path.reduceRight((rest, { name }) => `${name}.${rest}`, column.name + given);
}
