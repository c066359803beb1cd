import { ALL_ROWS, type Filter, NO_ROWS, type RelationTest } from '../filter/filter.js';
import { invariant } from '../model/invariant.js';
import type { Table } from '../model/types.js';

/** A `where` as Prisma Client takes it. */
export type PrismaWhere = Readonly<Record<string, unknown>>;

/** How the provider's client takes a Json path. */
type PathOf = (steps: readonly string[]) => unknown;

/** A read rule as a `where` that Prisma Client reads as we do. */
export function forPrisma(table: Table, filter: Filter, pathOf: PathOf): PrismaWhere {
  const again = (part: Filter): PrismaWhere => forPrisma(table, part, pathOf);
  switch (filter.kind) {
    case 'and':
      return filter === ALL_ROWS ? {} : { AND: filter.parts.map(again) };
    case 'or':
      return filter === NO_ROWS ? noRows(table) : { OR: filter.parts.map(again) };
    case 'not':
      return filter.part.kind === 'is' ? toOne(filter.part, true, pathOf) : { NOT: again(filter.part) };
    case 'compare':
      return {
        [filter.column.name]: { [filter.operator]: filter.value, ...(filter.insensitive && { mode: 'insensitive' }) },
      };
    case 'jsonPath':
      return { [filter.column.name]: { path: pathOf(filter.path), [filter.operator]: filter.value } };
    case 'is':
      return toOne(filter, false, pathOf);
    case 'some': {
      const { relation, where } = filter;
      // Prisma's where skips the links of an implicit many-to-many.
      const members = relation.through && where.kind === 'some' ? where : filter;
      return { [relation.name]: { some: forPrisma(members.relation.target, members.where, pathOf) } };
    }
    default:
      invariant(filter.kind === 'count', `A rule cannot hold a filter of the kind ${filter.kind}.`);
      throw new Error(
        `A read rule counts ${table.name}.${filter.relation.name}, which a Prisma where cannot do. Use t.rows.`,
      );
  }
}

/** Prisma drops an `OR: []` that is nested in another filter. */
function noRows(table: Table): PrismaWhere {
  const column =
    table.identity[0] ?? table.columns.find(({ kind, list }) => !list && !['Json', 'Boolean'].includes(kind));
  invariant(column, `${table.name} has no column that Prisma can compare with a list.`);
  return { [column.name]: { in: [] } };
}

/** Prisma takes an empty filter on a relation for no condition, and refuses null on a required one. */
function toOne({ relation, where }: RelationTest, negated: boolean, pathOf: PathOf): PrismaWhere {
  const { name, table, target, optional } = relation;
  if (where !== ALL_ROWS) return { [name]: { [negated ? 'isNot' : 'is']: forPrisma(target, where, pathOf) } };
  if (optional) return { [name]: { [negated ? 'is' : 'isNot']: null } };
  return negated ? noRows(table) : { NOT: noRows(table) };
}
