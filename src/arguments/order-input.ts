import { badInput } from '../model/errors.js';
import { exceeded, type Limits } from '../model/limits.js';
import { rankFor } from '../model/mappings/full-text.js';
import { countColumn } from '../model/mappings/trees.js';
import type { Association, OrderTerm, Relation, SearchText, Table } from '../model/types.js';
import type { Args } from './args.js';
import { boundColumn } from './computed-input.js';
import { given } from './filter-input.js';
import { edgeShape, entityShape, groupShape, type Shape } from './shape.js';

/** The fields of an input object have no order, so each entry may name one only. */
function onlyField(input: Args): [string, unknown] | undefined {
  const fields = given(input).filter(([, value]) => value !== null);
  if (fields.length > 1) {
    throw badInput(
      `An orderBy entry names both ${fields[0]![0]} and ${fields[1]![0]}. Give each its own entry in the list.`,
    );
  }
  return fields[0];
}

function directionOf(order: unknown): Pick<OrderTerm, 'descending' | 'nullsLow'> {
  return { descending: String(order).startsWith('DESC'), nullsLow: String(order).includes('NULLS') };
}

function termsOf(shape: Shape, input: Args, path: Relation[]): OrderTerm[] {
  const [name, value] = onlyField(input) ?? [];
  if (!name) return [];
  const column = shape.columns.get(name);
  if (column) {
    const { args, order } = typeof value === 'string' ? { args: undefined, order: value } : (value as Args);
    return [{ path, column: boundColumn(column, args, `orderBy.${name}`), ...directionOf(order) }];
  }
  const association = shape.associations.get(name);
  if (association) {
    const { count } = value as Args;
    return count ? [{ path, column: countColumn(association), ...directionOf(count) }] : [];
  }
  const group = shape.groups.get(name);
  if (group) return termsOf(groupShape(group), value as Args, path);
  const relation = shape.references.get(name)!;
  return termsOf(entityShape(relation.target), value as Args, [...path, relation]);
}

export function parseOrder(
  limits: Limits,
  target: Table,
  association: Association | undefined,
  input: unknown,
  search?: SearchText,
): readonly OrderTerm[] {
  const viaMember = association?.toMember ? [association.toMember] : [];
  const terms = ((input ?? []) as Args[]).flatMap((entry) => {
    if (association?.kind !== 'join') return termsOf(entityShape(target), entry, viaMember);
    const [side, value] = onlyField(entry) ?? [];
    if (!side) return [];
    return side === 'edge'
      ? termsOf(edgeShape(association.toLinks.target), value as Args, [])
      : termsOf(entityShape(target), value as Args, viaMember);
  });
  const joins = terms.reduce((sum, { path }) => sum + path.filter((step) => step !== association?.toMember).length, 0);
  if (Math.max(terms.length, joins) > limits.filterDepth) {
    throw exceeded(limits, 'filterDepth', 'An orderBy has more entries or relations');
  }
  if (terms.length > 0) return terms;
  if (search && target.fullText) {
    return [{ path: viaMember, column: rankFor(target.fullText, search), descending: true }];
  }
  return association?.order ?? [];
}
