import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, chmodSync, existsSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { start } from '../support/api.js';
import { run } from '../support/cli.js';
import { runSql, schemaFile } from '../support/databases.js';
import { expand, onExit } from '../support/files.js';
import { freePort, postgresBin, sharedFolder, startCluster, unprivileged } from '../support/postgres-cluster.js';

const MODELS = expand('model Note { id Int @id }');
const folder = sharedFolder();
const path = (name: string) => join(folder, name);

/** A private authority, with a certificate for the server at 127.0.0.1 and one for a client. */
function makeCertificates() {
  const openssl = (line: string) =>
    execFileSync('openssl', line.split(' '), { ...unprivileged(), cwd: folder, stdio: 'ignore' });
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2';
  for (const name of ['ca', 'other']) openssl(`${request} -subj /CN=${name} -keyout ${name}.key -out ${name}.crt`);
  for (const name of ['server', 'client']) {
    openssl(
      `${request} -subj /CN=${name} -CA ca.crt -CAkey ca.key -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE -keyout ${name}.key -out ${name}.crt`,
    );
  }
  openssl('pkcs12 -export -in client.crt -inkey client.key -passout pass:word -out client.p12');
  chmodSync(path('server.key'), 0o600);
}
beforeAll(() => void (postgresBin && makeCertificates()));

const filled = (url: string, parameters: string) => `${url}?pool_timeout=1&${parameters.replaceAll('@', `${folder}/`)}`;

describe.skipIf(!postgresBin)('PostgreSQL', () => {
  const schema = schemaFile(MODELS, 'postgres');
  let server: Awaited<ReturnType<typeof startCluster>>;
  async function isEncrypted(url: string) {
    const api = await start({ schema, url, subscriptions: true });
    await api.data('{ notes { totalCount } }');
    const ours =
      "SELECT ssl FROM pg_stat_ssl JOIN pg_stat_activity USING (pid) WHERE application_name LIKE 'edgewright%' GROUP BY 1";
    const rows = await runSql(server.url, ours);
    await api.close();
    return rows.map(({ ssl }: { ssl: boolean }) => ssl);
  }
  const failureOf = async (url: string) => (await run(['check', schema, '--url', url])).stderr;

  test('without TLS is used unless TLS was asked for, also by its socket', async () => {
    server = await startCluster();
    await runSql(server.url, 'CREATE TABLE "Note" (id int PRIMARY KEY); CREATE ROLE client LOGIN SUPERUSER');
    const socket = `postgresql://postgres:x@/postgres?host=${server.folder}&port=${new URL(server.url).port}`;
    for (const url of [server.url, filled(server.url, 'sslmode=prefer'), socket]) {
      expect(await isEncrypted(url)).toEqual([false]);
    }
    expect(await failureOf(filled(server.url, 'sslaccept=strict'))).toMatch(/does not support SSL.*sslmode=disable/);

    server.stop('fast');
    const settings = {
      ssl: 'on',
      ssl_cert_file: path('server.crt'),
      ssl_key_file: path('server.key'),
      ssl_ca_file: path('ca.crt'),
    };
    appendFileSync(
      join(server.folder, 'data/postgresql.conf'),
      Object.entries(settings)
        .map(([name, value]) => `${name} = '${value}'\n`)
        .join(''),
    );
    writeFileSync(
      join(server.folder, 'data/pg_hba.conf'),
      'hostssl all client all cert\nhost all postgres all trust\n',
    );
    server.start();
  });

  test.each([
    ['', true],
    ['sslcert=@ca.crt', true],
    ['sslmode=verify-full&sslrootcert=@ca.crt', true],
    ['sslmode=require&sslaccept=accept_invalid_certs', true],
    ['user=client&sslcert=@ca.crt&sslidentity=@client.p12&sslpassword=word', true],
    ['user=client&sslrootcert=@ca.crt&sslcert=@client.crt&sslkey=@client.key', true],
    ['ssl=false', false],
    ['sslmode=disable', false],
  ])('with ?%s has encryption %s', async (parameters, encrypted) => {
    expect(await isEncrypted(filled(server.url, parameters))).toEqual([encrypted]);
  });

  test.each([
    ['sslmode=require', /certificate.*sslcert=<file>/],
    ['sslaccept=strict&sslcert=@other.crt', /certificate.*sslcert=<file>/],
    ['user=client&sslcert=@ca.crt', /client certificate.*sslidentity/],
    ['sslmod=require', /unknown parameter sslmod. Did you mean sslmode/],
    ['sslcert=@none.crt', /no such file/],
  ])('with ?%s says why it cannot connect', async (parameters, message) => {
    expect(await failureOf(filled(server.url, parameters))).toMatch(message);
  });
});

describe.skipIf(!postgresBin || !existsSync('/usr/sbin/mariadbd'))('MariaDB with lower-case table names', () => {
  const schema = schemaFile(MODELS, 'mysql');
  let url: string;
  beforeAll(async () => {
    const port = await freePort();
    const flags = [
      '--no-defaults',
      `--datadir=${path('data')}`,
      '--lower-case-table-names=1',
      '--innodb-log-file-size=4M',
    ];
    execFileSync('mariadb-install-db', [...flags, '--auth-root-authentication-method=normal'], {
      ...unprivileged(),
      stdio: 'ignore',
    });
    const tls = [`--ssl-ca=${path('ca.crt')}`, `--ssl-cert=${path('server.crt')}`, `--ssl-key=${path('server.key')}`];
    const address = [`--port=${port}`, '--bind-address=127.0.0.1', `--socket=${path('socket')}`];
    const server = spawn('/usr/sbin/mariadbd', [...flags, ...tls, ...address], { ...unprivileged(), stdio: 'ignore' });
    onExit(() => server.kill('SIGKILL'));
    url = `mysql://root@127.0.0.1:${port}/test`;
    await vi.waitFor(() => runSql(url, 'CREATE TABLE Note (id int PRIMARY KEY)'), 30_000);
  });

  test('matches the schema', async () => {
    expect((await run(['check', schema, '--url', url])).stdout).toContain('Its tables and columns match');
  });

  test.each([
    ['', false],
    ['sslcert=@ca.crt', true],
    ['sslcert=@ca.crt&sslidentity=@client.p12&sslpassword=word', true],
    ['ssl-mode=REQUIRED', true],
    ['sslmode=require', true],
    ['ssl={"rejectUnauthorized":false}', true],
    ['sslaccept=accept_invalid_certs', true],
  ])('with ?%s has encryption %s', async (parameters, encrypted) => {
    const api = await start({ schema, url: filled(url, parameters) });
    const [[, cipher]] = await api.runtime.database.query({ text: "SHOW STATUS LIKE 'Ssl_cipher'", values: [] });
    expect(cipher !== '').toBe(encrypted);
    await api.close();
  });

  test.each(['sslaccept=strict', 'sslcert=@other.crt'])('with ?%s refuses an unknown authority', async (parameters) => {
    expect((await run(['check', schema, '--url', filled(url, parameters)])).stderr).toMatch(
      /certificate.*sslcert=<file>/i,
    );
  });
});

test('the advice for a MySQL 8 account names only parameters that are read', async () => {
  // As much of MySQL 8 as it takes to ask for the password in full: a greeting, then two answers.
  const packet = (number: number, body: string) =>
    Buffer.from(`${String.fromCharCode(body.length, 0, 0, number)}${body}`, 'latin1');
  const greeting = `\x0a8.4.0\0\x01\0\0\0saltsalt\0\xff\xf7\xff\x02\0\xff\x01\x15${'\0'.repeat(10)}saltsaltsalt\0caching_sha2_password\0`;
  const server = createServer((socket) => {
    socket.on('error', () => undefined).write(packet(0, greeting));
    const answers = [packet(2, `\xfecaching_sha2_password\0${'salt'.repeat(5)}\0`), packet(4, '\x01\x04')];
    socket.on('data', () => socket.write(answers.shift() ?? ''));
  }).listen(0, '127.0.0.1');
  onExit(() => server.close());
  await once(server, 'listening');
  const url = `mysql://app:word@127.0.0.1:${(server.address() as AddressInfo).port}/shop?pool_timeout=2`;
  const { stderr } = await run(['check', schemaFile(MODELS, 'mysql'), '--url', url]);
  expect(stderr).toMatch(/caching_sha2_password.*sslmode=require.*allowPublicKeyRetrieval=true/);
  expect(stderr).not.toMatch(/RsaPublicKey/i);
});
