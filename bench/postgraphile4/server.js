import { createServer } from 'node:http';
import pg from 'pg';
import { postgraphile } from 'postgraphile';

const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, max: 10 });
const handler = postgraphile(pool, 'public', { disableQueryLog: true, graphiql: false, dynamicJson: true });
createServer(handler).listen(Number(process.env.PORT), '127.0.0.1');
