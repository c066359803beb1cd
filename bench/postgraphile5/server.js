import { createServer } from 'node:http';
import { postgraphile } from 'postgraphile';
import { makePgService } from 'postgraphile/adaptors/pg';
import { grafserv } from 'postgraphile/grafserv/node';
import { PostGraphileAmberPreset } from 'postgraphile/presets/amber';
import { makeV4Preset } from 'postgraphile/presets/v4';

// Given a role, each request runs as that role and as tenant 1 or the given person, under the database's policies.
const [role, person] = process.argv.slice(2);

// The V4 preset only gives both versions the same names. The pool has pg's default of 10 connections.
const instance = postgraphile({
  extends: [PostGraphileAmberPreset, makeV4Preset({ graphiql: false })],
  pgServices: [makePgService({ connectionString: process.env.DATABASE_URL, schemas: ['public'], pubsub: false })],
  ...(role && {
    grafast: { context: () => ({ pgSettings: { role, ...(person ? { 'app.person': person } : { 'app.org': '1' }) } }) },
  }),
});
const server = createServer();
await instance.createServ(grafserv).addTo(server);
server.listen(Number(process.env.PORT), '127.0.0.1');
