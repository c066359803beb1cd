import type { Model } from '../model/types.js';
import type { Source } from '../read/rows.js';

/**
 * A large object can be read by the role that made it, whatever the grants on its table. The other application's role is
 * taken to be the one that made the present objects, or that owns a table which has none yet.
 */
export async function largeObjectOwners(
  { session, dialect }: Source,
  { tables, prismaProvider }: Model,
): Promise<string[]> {
  const columns = tables.flatMap((table) => table.columns).filter(({ mapping }) => mapping?.kind === 'largeObject');
  const lines = new Set<string>();
  for (const { table, dbName } of prismaProvider === 'cockroachdb' ? [] : columns) {
    const makers = `SELECT DISTINCT lomowner AS role FROM ${dialect.table(table)} AS t JOIN pg_largeobject_metadata AS m ON m.oid = t.${dialect.quote(dbName)}`;
    const text =
      `WITH makers AS (${makers}), roles AS (SELECT role FROM makers UNION SELECT relowner FROM pg_class WHERE oid = to_regclass($1::text) AND NOT EXISTS (SELECT FROM makers)) ` +
      'SELECT quote_ident(pg_get_userbyid(role)), quote_ident(current_user), quote_ident(current_database()), (SELECT rolsuper::text FROM pg_roles WHERE oid = role) FROM roles ' +
      "WHERE current_setting('lo_compat_privileges') = 'off' AND NOT (pg_has_role(role, 'USAGE') AND pg_has_role(role, current_user, 'USAGE'))";
    // A missing table or column is reported elsewhere.
    const rows = await session.query({ text, values: [dialect.table(table)] }).catch(() => []);
    for (const [other, ours, database, isSuperuser] of rows as string[][]) {
      const problem = `A large object belongs to the role that made it, so ${ours} and ${other} cannot both read all of them.`;
      const act = `Have Edgewright act as ${other}:\n    GRANT ${other} TO ${ours}; ALTER ROLE ${ours} IN DATABASE ${database} SET role = ${other};\n  Or let`;
      const open = `every role of the database read and change every object:\n    ALTER DATABASE ${database} SET lo_compat_privileges = on;`;
      lines.add(
        `${problem} ${isSuperuser === 'true' ? `Edgewright should not act as ${other}, which is a superuser. Let` : act} ${open}`,
      );
    }
  }
  return [...lines];
}
