import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { parseArgs } from 'node:util';
import { makeDatabase, sql } from './data.js';
import { NODE, prepare } from './servers.js';

const PARTS = [
  'deployed',
  'skewed',
  'rows',
  'peers',
  'rules',
  'size',
  'scale',
  'tree',
  'live',
  'limits',
  'start',
  'built',
  'soak',
];
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string', default: '5' },
    seconds: { type: 'string', default: '2' },
    only: { type: 'string' },
    keep: { type: 'boolean' },
  },
});
const unknown = positionals.find((part) => !PARTS.includes(part));
if (unknown) throw new Error(`${unknown} is not a part. Choose from ${PARTS.join(', ')}.`);

process.chdir(import.meta.dirname);
await prepare();
const { url: database, drop } = await makeDatabase(1, values.keep);
const timing = { rounds: Number(values.rounds), seconds: Number(values.seconds) };
const postgres = (await sql(database, 'SHOW server_version')).rows[0].server_version.split(' ')[0];
const machine = `${cpus().length} cores (${cpus()[0].model}), ${Math.round(totalmem() / 2 ** 30)} GB, Node ${execFileSync(NODE, ['-v']).toString().trim()}, PostgreSQL ${postgres}`;
console.log(machine);

const FILE = '.work/results.json';
for (const part of positionals.length > 0 ? positionals : PARTS) {
  const results = await (await import(`./parts/${part}.js`)).default({ ...values, database, timing });
  for (const [work, rows] of Object.entries(results)) {
    console.log(`\n${part}: ${work}`);
    console.table(
      JSON.parse(JSON.stringify(rows), (_, value) =>
        typeof value === 'number' ? Number(value.toPrecision(3)) : value,
      ),
    );
  }
  // The report needs a part whole.
  if (values.only) continue;
  const earlier = existsSync(FILE) ? JSON.parse(readFileSync(FILE, 'utf8')) : {};
  writeFileSync(FILE, JSON.stringify({ ...earlier, machine, [part]: results }, null, 2));
}
if (!values.keep) await drop();
process.exit();
