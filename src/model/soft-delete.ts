import type { Table } from './types.js';

/** A Prisma `where` for the rows that are not marked as deleted, or undefined if none can be. */
export function liveRows({ softDelete: column }: Table): Record<string, unknown> | undefined {
  if (!column) return undefined;
  const { name, kind, nullable } = column;
  if (kind !== 'Boolean') return { [name]: null };
  return nullable ? { OR: [{ [name]: false }, { [name]: null }] } : { [name]: false };
}

/** Whether a table's rows are links or elements, which never outlive the rows they belong to. */
export function holdsLinks({ join, entity }: Table): boolean {
  return join !== undefined || !entity;
}
