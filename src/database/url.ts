import { existsSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { SetupError } from '../model/errors.js';
import type { PrismaConfig } from '../model/parse/source.js';
import type { Model } from '../model/types.js';

const SCHEMES = {
  postgresql: ['postgresql:', 'postgres:'],
  mysql: ['mysql:', 'mariadb:'],
  sqlite: ['file:'],
};

type Datasource = Pick<Model, 'provider' | 'prismaProvider' | 'url' | 'files'>;

/** A database URL, and where it was found. */
export interface ChosenUrl {
  url: string;
  origin: string;
}

/** The URL given, else the one that the datasource names, else DATABASE_URL. */
export function chooseUrl(model: Datasource, given?: string): ChosenUrl | undefined {
  if (given) return { url: given, origin: 'the url given' };
  const { url: declared } = model;
  const origin = [declared && 'env' in declared ? declared.env : '', 'DATABASE_URL'].find((name) => process.env[name]);
  if (origin) return { url: process.env[origin]!, origin };
  const literal = declared && 'literal' in declared ? declared.literal : undefined;
  return literal && isUsable(model, literal) ? { url: literal, origin: "the schema's datasource" } : undefined;
}

/** The URL in a prisma.config file, where the path of a SQLite file starts from that file's folder. */
export function urlInPrismaConfig(config: PrismaConfig | undefined): ChosenUrl | undefined {
  if (!config?.url) return undefined;
  const url = config.url.replace(/^file:(?!\/)/, () => `file:${dirname(config.file)}/`);
  return { url, origin: basename(config.file) };
}

/** A SQLite file that was never made cannot be served, and its tables are not ours to create. */
export function isUsable({ provider, files }: Datasource, url: string): boolean {
  return provider !== 'sqlite' || sqliteCandidates(url, files[0]!.path).some(existsSync);
}

/** The database that a URL names, without its user, password or parameters. */
export function describeUrl(model: Datasource, text: string): string {
  if (model.provider === 'sqlite') return `the SQLite file ${sqlitePath(model, text)}`;
  const { host, pathname, searchParams } = parseUrl(model, text);
  return `the ${model.prismaProvider} database ${pathname.slice(1)} at ${searchParams.get('host') ?? searchParams.get('socket') ?? host}`;
}

/** Messages never repeat the URL, which may hold a password. */
export function parseUrl(model: Pick<Model, 'provider' | 'prismaProvider'>, given: string): URL {
  // A socket's URL has no host, which `URL` refuses after a user name.
  const text = given.replace(/^(\w+:\/\/[^/?#]*@)(?=[/?:])/, '$1localhost');
  const schemes = SCHEMES[model.provider];
  if (!schemes.some((scheme) => text.startsWith(scheme))) {
    throw new SetupError(
      `The schema's provider is ${model.prismaProvider}, so the database URL must start with ${schemes.join(' or ')}`,
    );
  }
  if (!URL.canParse(text)) {
    throw new SetupError('The database URL cannot be read. Percent-encode characters such as # / ? @ in its password.');
  }
  return new URL(text);
}

/** Prisma 7 resolves a relative path from the project, and Prisma 5 and 6 from the schema. */
function sqliteCandidates(url: string, schemaPath: string): string[] {
  if (url.startsWith('file:///')) return [fileURLToPath(url)];
  const path = url.replace(/^file:|\?.*$/g, '');
  return [resolve(path), resolve(dirname(schemaPath), path)];
}

export function sqlitePath(model: Datasource, url: string): string {
  const candidates = sqliteCandidates(url, model.files[0]!.path);
  const found = (model.url ? candidates.toReversed() : candidates).find(existsSync);
  if (found) return found;
  throw new SetupError(
    `There is no SQLite database at ${candidates[0]}. Create it with your migrations, or give no URL to use the embedded database.`,
  );
}

/** Prisma's `connection_limit` and `pool_timeout` parameters. */
export function poolSettings(url: URL): { size: number; waitMs: number } {
  return {
    size: Number(url.searchParams.get('connection_limit')) || 10,
    waitMs: (Number(url.searchParams.get('pool_timeout')) || 10) * 1000,
  };
}
