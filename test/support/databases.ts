import { randomBytes } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { PGlite } from '@electric-sql/pglite';
import { PrismaPg } from '@prisma/adapter-pg';
import mariadb from 'mariadb';
import pg from 'pg';
import { openSchemaEngine } from '../../src/database/embedded/schema-engine.js';
import { storageSchema } from '../../src/database/embedded/schema-text.js';
import { overriding } from '../../src/database/prisma/overriding.js';
import { loadModel } from '../../src/model/parse/load.js';
import { onExit, tempFolder, withDatasource } from './files.js';
import { mysqlTables } from './mysql-tables.js';
import type { Target } from './targets.js';

export { isAvailable, type Target, TARGETS } from './targets.js';

/** The database that this run of the suite is on. */
export const target = (process.env.TEST_DATABASE ?? 'pglite') as Target;
export const providerOf = (on: Target) => (on === 'pglite' || on === 'postgres' ? 'postgresql' : on);
export const onPostgres = providerOf(target) === 'postgresql';
export const postgresUrl = process.env.TEST_POSTGRES_URL;

/** SQL whose "quoted" names work on MySQL too. Text in single quotes is left alone. */
export const portableSql = (text: string, on: Target) =>
  on === 'mysql' ? text.replace(/'[^']*'|"(\w+)"/g, (all, name) => (name ? `\`${name}\`` : all)) : text;

export async function runSql(url: string, script: string) {
  if (url.startsWith('postgres')) {
    const client = new pg.Client(url);
    await client.connect();
    return client
      .query(script)
      .then((result) => result.rows)
      .finally(() => client.end());
  }
  const connection = await mariadb.createConnection(`${url.replace(/^mysql:/, 'mariadb:')}?multipleStatements=true`);
  return connection.query(script).finally(() => connection.end());
}

/** Another PostgreSQL session, in an open transaction that has run the statement. */
export async function rivalHolding(url: string, statement: string) {
  const rival = new pg.Client(url).on('error', () => undefined);
  await rival.connect();
  onExit(() => rival.end());
  await rival.query(`BEGIN; ${statement}`);
  return rival;
}

/** An empty database on a server, dropped when the test file ends. */
export async function emptyDatabase(
  on: 'postgres' | 'mysql',
  server = on === 'postgres' ? postgresUrl! : process.env.TEST_MYSQL_URL!,
  options = '',
) {
  const name = `edgewright_test_${randomBytes(6).toString('hex')}`;
  await runSql(server, `CREATE DATABASE ${name} ${options}`);
  onExit(() => runSql(server, `DROP DATABASE ${name}${on === 'postgres' ? ' WITH (FORCE)' : ''}`));
  return Object.assign(new URL(server), { pathname: name }).href;
}

export async function createTables(url: string, schema: string) {
  const model = await loadModel(schema);
  if (model.provider === 'mysql') return void (await runSql(url, mysqlTables(model)));
  const factory = new PrismaPg(url);
  const adapter = await factory.connect();
  const content = storageSchema(model);
  const engine = await openSchemaEngine(overriding(factory, { connect: async () => adapter }), content);
  const to = { tag: 'schemaDatamodel' as const, files: [{ path: 'schema.prisma', content }] };
  const { stdout } = await engine.diff({
    from: { tag: 'empty' },
    to,
    script: true,
    exitCode: null,
    filters: { externalTables: [], externalEnums: [] },
  });
  await adapter.dispose();
  await runSql(url, `CREATE EXTENSION IF NOT EXISTS citext; ${stdout}`);
  for (const view of model.tables.filter(({ kind }) => kind === 'view')) {
    const columns = view.columns.map(({ dbName, kind }) => `NULL::${kind === 'Int' ? 'int' : 'text'} AS "${dbName}"`);
    await runSql(url, `CREATE VIEW "${view.dbName}" AS SELECT ${columns.join()} WHERE false`);
  }
}

/** A data folder whose PGlite has been through initdb, which takes seconds. */
export async function pgliteFolder() {
  const template = 'node_modules/.cache/edgewright-test/pglite';
  if (!existsSync(template)) {
    mkdirSync(join(template, '..'), { recursive: true });
    const work = mkdtempSync(`${template}-`);
    await (await PGlite.create(work)).close();
    if (!existsSync(template)) renameSync(work, template);
    rmSync(work, { recursive: true, force: true });
  }
  const folder = tempFolder();
  cpSync(template, join(folder, 'postgres'), { recursive: true });
  return folder;
}

/** A line that ends `// only postgresql mysql` is kept for those providers. SQLite has no native types. */
export function schemaFile(models: string, on: Target = target, settings = '') {
  const provider = providerOf(on);
  const kept = models
    .split('\n')
    .filter((line) => /\/\/ only (.*)/.exec(line)?.[1].split(' ').includes(provider) ?? true)
    .join('\n');
  const text = provider === 'sqlite' ? kept.replace(/@db\.\w+(\([^)]*\))?/g, '') : kept;
  return join(tempFolder({ 'schema.prisma': withDatasource(text, provider, settings) }), 'schema.prisma');
}

/** The options that lead to a new database with the schema's tables. */
export async function newDatabase(schema: string, on: Target = target): Promise<{ url?: string; dataDir?: string }> {
  if (on === 'pglite') return { dataDir: await pgliteFolder() };
  if (on === 'sqlite') return { dataDir: tempFolder() };
  const url = await emptyDatabase(on);
  await createTables(url, schema);
  return { url };
}
