import type { ApiOptions } from '../../src/index.js';
import { type Json, serve } from './api.js';
import { target } from './databases.js';
import { expand } from './files.js';

export const OPEN = { read: true, create: true, update: true, delete: true };

/** A relation field whose foreign key is `<name>Id`. */
export const to = (name: string, type: string, more = '') =>
  `${name} ${type} @relation(fields: [${name}Id], references: [id]${more})`;

/** Serves a few models, with `;` for a line break, and fills their tables with SQL. */
export async function meeting(models: string, sql: string[], options: ApiOptions = {}, datasource = '') {
  const api = await serve(expand(models), options, target, datasource, sql);
  return {
    ...api,
    /** The error code of a mutation field, or `ok`. */
    async outcome(field: string) {
      return (await api.request(`mutation { ${field} { __typename } }`)).errors?.[0].extensions.code ?? 'ok';
    },
    /** Some columns of every row of a model, in key order. */
    async stored(model: string, ...columns: string[]) {
      return (await api.dump())[model].map((row: Json) => columns.map((name) => row[name]).join(' '));
    },
  };
}

/** Gives the caller of org 1 a role that sees only that org's rows of a table. Every cluster has the role. */
export const underPolicy = (table: string) => [
  'GRANT ALL ON ALL TABLES IN SCHEMA public TO pg_monitor',
  `ALTER TABLE "${table}" ENABLE ROW LEVEL SECURITY`,
  `CREATE POLICY own ON "${table}" USING (org = 1)`,
];
export const AS_ROLE = { sessionSettings: () => ({ role: 'pg_monitor' }) };
