import mariadb from 'mariadb';
import { createApi } from '../../dist/index.js';
import { SERVER, sql } from '../data.js';
import { rowsRead } from '../skewed/rows-read.js';

const SIZES = [60_000, 600_000];
const NAME = 'edgewright_bench_rows';

async function mariadbSql(url, text) {
  const connection = await mariadb.createConnection(url.replace(/^mysql:/, 'mariadb:'));
  return connection.query(text).finally(() => connection.end());
}

const MARIADB = process.env.BENCH_MYSQL_URL ?? process.env.TEST_MYSQL_URL;
const SERVERS = { PostgreSQL: [SERVER, sql], ...(MARIADB && { MariaDB: [MARIADB, mariadbSql] }) };

/** The rows that each database reads for each request, at two sizes. */
export default async function rows() {
  const results = {};
  for (const [label, [server, run]] of Object.entries(SERVERS)) {
    for (const size of SIZES) {
      await run(server, `DROP DATABASE IF EXISTS ${NAME}`);
      await run(server, `CREATE DATABASE ${NAME}`);
      const url = Object.assign(new URL(server), { pathname: NAME }).href;
      for (const [request, count] of Object.entries(await rowsRead({ createApi, url, run, size }))) {
        (results[request] ??= {})[`${label}, ${size.toLocaleString('en')}`] = count;
      }
      await run(server, `DROP DATABASE ${NAME}`);
    }
  }
  return { 'Rows read': results };
}
