import { columnsNamedIn } from '../../model/mappings/full-text.js';
import type { Model, Table, UnservedColumn } from '../../model/types.js';

// Introspection shows a generated `tsvector` as a default that names other columns, which PostgreSQL would refuse. So
// Prisma's engine is not told of such a column. It is dropped before a migration and made afresh after it.

export interface GeneratedVector extends UnservedColumn {
  table: Table;
}

export function generatedVectors({ tables }: Model): GeneratedVector[] {
  return tables.flatMap((table) =>
    table.unserved
      .filter(({ isTextVector, defaultSql = '' }) => isTextVector && columnsNamedIn(table, defaultSql).length > 0)
      .map((column) => ({ ...column, table })),
  );
}

/** Takes a schema with one member on each line. A vector that only the user's own server knows how to fill may be null. */
export function withoutVectors(schema: string, vectors: readonly GeneratedVector[]): string {
  let own: string[] = [];
  const lines = schema.split('\n').filter((line) => {
    const model = /^model (\S+) \{/.exec(line)?.[1];
    if (model) own = vectors.filter(({ table }) => table.name === model).map(({ name }) => name);
    const names = line.startsWith('@@index')
      ? /\[(.*?)\]/.exec(line)?.[1]?.match(/\w+/g)
      : /^\w+(?=\s+Unsupported)/.exec(line);
    return !names?.some((name) => own.includes(name));
  });
  return lines.join('\n').replace(/(Unsupported\("tsvector"\))(?=\s.*dbgenerated\(\))/g, '$1?');
}
