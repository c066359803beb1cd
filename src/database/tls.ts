import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { ConnectionOptions } from 'node:tls';
import { SetupError } from '../model/errors.js';
import { suggest } from '../model/suggest.js';
import type { Model } from '../model/types.js';

/** How to encrypt a connection. With `optional`, a server that has no TLS is used without it. */
export interface Tls {
  options: ConnectionOptions;
  optional: boolean;
}

/** In lower case and without `-` or `_`, since Prisma, libpq and MySQL each spell them their own way. */
const PARAMETERS =
  'ssl sslmode sslaccept sslcert sslrootcert sslca sslkey sslidentity sslpassword sslnegotiation'.split(' ');

const MODES: Record<string, string> = {
  disable: 'disable',
  disabled: 'disable',
  allow: 'prefer',
  prefer: 'prefer',
  preferred: 'prefer',
  require: 'require',
  required: 'require',
  noverify: 'no-verify',
  verifyca: 'verify-ca',
  verifyfull: 'verify-full',
  verifyidentity: 'verify-full',
};

const plain = (name: string): string => name.toLowerCase().replace(/[-_]/g, '');

export function isTlsParameter(name: string): boolean {
  return plain(name).startsWith('ssl');
}

function refuse(problem: string): never {
  throw new SetupError(`The database URL ${problem}`);
}

type UrlParameters = Partial<Record<string, string>>;

function parametersOf(url: URL): UrlParameters {
  const entries = [...url.searchParams].filter(([name]) => isTlsParameter(name));
  const unknown = entries.find(([name]) => !PARAMETERS.includes(plain(name)))?.[0];
  if (unknown) refuse(`has the unknown parameter ${unknown}.${suggest(unknown, PARAMETERS)}`);
  const given: UrlParameters = Object.fromEntries(entries.map(([name, value]) => [plain(name), value]));
  if (given.sslaccept !== undefined && !['strict', 'accept_invalid_certs'].includes(given.sslaccept)) {
    refuse('takes strict or accept_invalid_certs for sslaccept.');
  }
  return given;
}

/** The drivers' own `ssl`: a boolean, or Node's TLS options as JSON. */
function driverOptions(ssl: string | undefined): ConnectionOptions | false | undefined {
  if (ssl === undefined) return undefined;
  if (/^(false|0)$/i.test(ssl)) return false;
  if (/^(true|1|require)$/i.test(ssl)) return {};
  if (ssl === 'no-verify') return { rejectUnauthorized: false };
  try {
    return JSON.parse(/^\{.*\}$/s.exec(ssl)![0]) as ConnectionOptions;
  } catch {
    return refuse('takes true, false or a JSON object for ssl.');
  }
}

/** Undefined if neither the URL nor the environment names a mode. */
function modeOf(given: UrlParameters, usesEnvironment: boolean): string | undefined {
  const named = given.sslmode ?? (usesEnvironment ? process.env.PGSSLMODE : undefined);
  if (!named) return undefined;
  return MODES[plain(named)] ?? refuse('takes disable, prefer, require, verify-ca or verify-full for sslmode.');
}

/** Reads the file that a parameter names. Prisma 5 and 6 resolve a path from the schema's folder. */
function fileIn(given: UrlParameters, name: string, schemaFolder: string): Buffer | undefined {
  const path = given[name];
  if (path === undefined) return undefined;
  const found = path && [resolve(path), resolve(schemaFolder, path)].find(existsSync);
  return found ? readFileSync(found) : refuse(`names ${path} in ${name}, and there is no such file.`);
}

/** The authority's certificate, and the client's own with its key. */
function certificatesOf(given: UrlParameters, schemaFolder: string): ConnectionOptions {
  const file = (name: string): Buffer | undefined => fileIn(given, name, schemaFolder);
  // To Prisma `sslcert` is the authority. To libpq, which pairs it with `sslkey`, it is the client's own certificate.
  const ca = file('sslrootcert') ?? file('sslca') ?? (given.sslkey ? undefined : file('sslcert'));
  const authority = ca ? { ca } : {};
  if (given.sslkey) return { ...authority, cert: file('sslcert'), key: file('sslkey') };
  return given.sslidentity ? { ...authority, pfx: file('sslidentity') } : authority;
}

/** What a URL says about TLS, in one spelling. */
interface Wishes {
  mode?: string;
  sslaccept?: string;
  driver?: ConnectionOptions | false;
  certificates: ConnectionOptions;
  isPostgres: boolean;
  /** For libpq and MySQL's own clients, `require` encrypts without verifying. For `pg` it verifies. */
  likeLibpq: boolean;
}

/** For a URL that names no mode and nothing that needs TLS. */
function unaskedTls({ driver, isPostgres, sslaccept }: Wishes): Tls | undefined {
  if (driver === false || (!isPostgres && !sslaccept)) return undefined;
  return { options: { rejectUnauthorized: false }, optional: isPostgres };
}

function checksCertificate({ mode, sslaccept, driver, certificates, likeLibpq }: Wishes): boolean {
  if (mode === 'no-verify' || sslaccept === 'accept_invalid_certs') return false;
  if (certificates.ca || driver || sslaccept === 'strict') return true;
  return !(likeLibpq && (mode === 'prefer' || mode === 'require'));
}

function acceptsAnyHostName({ mode, isPostgres, likeLibpq }: Wishes): boolean {
  return likeLibpq && (mode === 'verify-ca' || (isPostgres && mode === 'require'));
}

/** What a URL asks for, or undefined for no encryption. */
export function tlsOf(url: URL, { provider, files }: Pick<Model, 'provider' | 'files'>): Tls | undefined {
  const given = parametersOf(url);
  const { sslaccept, sslpassword } = given;
  const isPostgres = provider === 'postgresql';
  const driver = driverOptions(given.ssl);
  const mode = modeOf(given, isPostgres && driver === undefined);
  if (mode === 'disable') return undefined;

  const certificates = certificatesOf(given, dirname(files[0]?.path ?? '.'));
  const likeLibpq = !isPostgres || url.searchParams.get('uselibpqcompat') === 'true';
  const wishes = { mode, sslaccept, driver, certificates, isPostgres, likeLibpq };
  const hasCertificates = Object.keys(certificates).length > 0;
  const needsTls = !!driver || hasCertificates || sslaccept === 'strict' || given.sslnegotiation === 'direct';
  if (!needsTls && !mode) return unaskedTls(wishes);

  const options: ConnectionOptions = { rejectUnauthorized: checksCertificate(wishes), ...driver, ...certificates };
  if (sslpassword) options.passphrase = sslpassword;
  if (acceptsAnyHostName(wishes)) options.checkServerIdentity = () => undefined;
  return { options, optional: isPostgres && mode === 'prefer' && !needsTls };
}

const ADVICE: [RegExp, string][] = [
  [
    /self.signed|unable to (verify|get local issuer|get issuer)/i,
    "Give the authority's certificate as sslcert=<file>, or turn the check off with sslaccept=accept_invalid_certs.",
  ],
  [
    /altnames|does not match certificate|identity/i,
    'Use the host name that the certificate has, or turn the check off with sslaccept=accept_invalid_certs.',
  ],
  [
    /certificate has expired/i,
    "Renew the server's certificate, or turn the check off with sslaccept=accept_invalid_certs.",
  ],
  [/mac verify failure|bad decrypt/i, 'Give the password of the key as sslpassword.'],
  [/client certificate|certificate required/i, 'Give a PKCS12 file as sslidentity=<file>, with sslpassword.'],
  [/does not support SSL|ssl not enabled/i, 'Turn TLS on in the server, or do without it with sslmode=disable.'],
  [/no encryption|SSL off|insecure transport/i, 'The server wants TLS: add sslmode=require.'],
  [/pg_hba\.conf/, "Check the server's pg_hba.conf. If it wants TLS, add sslmode=require."],
];

/** The parameter that would mend a failure to connect, if it is about TLS. */
export function tlsAdvice(reason: string): string | undefined {
  return ADVICE.find(([pattern]) => pattern.test(reason))?.[1];
}
