import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { SetupError } from '../model/errors.js';
import type { Model } from '../model/types.js';

const SCHEMES = {
  postgresql: ['postgresql:', 'postgres:'],
  mysql: ['mysql:', 'mariadb:'],
  sqlite: ['file:'],
};

/** The URL given, else the one the datasource names, else DATABASE_URL. None means the embedded database. */
export function chooseUrl({ url: declared, provider, files }: Model, given?: string): string | undefined {
  if (given) return given;
  const named = declared && 'env' in declared ? process.env[declared.env] : undefined;
  const literal = declared && 'literal' in declared ? declared.literal : undefined;
  // A SQLite file that was never made cannot be served, and its tables are not ours to create.
  const usable = literal && (provider !== 'sqlite' || sqliteCandidates(literal, files[0]!.path).some(existsSync));
  return named || process.env.DATABASE_URL || (usable ? literal : undefined);
}

/** Messages never repeat the URL, which may hold a password. */
export function parseUrl(model: Model, text: string): URL {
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

export function sqlitePath(model: Model, url: string): string {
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
