import { existsSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { chooseUrl, type ChosenUrl, describeUrl, sqlitePath, urlInPrismaConfig } from '../database/url.js';
import { SetupError } from '../model/errors.js';
import { parseSchema } from '../model/parse/load.js';
import { findSchema, hasSchemaAt, readPrismaConfig, readSchemaFiles, type SchemaFile } from '../model/parse/source.js';
import { pullSchema } from '../tools/pull/pull.js';
import { save } from '../tools/pull/save.js';
import { adviceOf } from '../tools/signs/sign.js';
import { type ConfigFlags, loadOptions, tell } from './config.js';
import { section } from './report.js';

const NO_URL = 'There is no database to pull from. Give --url, or set DATABASE_URL.';
const PROVIDERS: Record<string, string> = {
  postgres: 'postgresql',
  postgresql: 'postgresql',
  mysql: 'mysql',
  mariadb: 'mysql',
  file: 'sqlite',
};

async function urlOfPrismaConfig(): Promise<ChosenUrl | undefined> {
  return urlInPrismaConfig(await readPrismaConfig());
}

function firstFile(location: string, url: string | undefined): SchemaFile {
  if (!url) throw new SetupError(NO_URL);
  const provider = new Map(Object.entries(PROVIDERS)).get(url.split(':')[0] ?? '');
  if (!provider) throw new SetupError('The database URL must start with postgresql://, mysql:// or file:.');
  const path = location.endsWith('.prisma') ? location : join(location, 'schema.prisma');
  return { path, text: `datasource db {\n  provider = "${provider}"\n}\n` };
}

export async function pull(schema: string | undefined, flags: ConfigFlags & { url?: string }): Promise<void> {
  const options = await loadOptions(schema, flags);
  const given = flags.url ?? options.url;
  const location = options.schema ?? (await findSchema('prisma'));
  const sources = hasSchemaAt(location)
    ? readSchemaFiles(location)
    : [firstFile(location, given ?? process.env.DATABASE_URL ?? (await urlOfPrismaConfig())?.url)];
  const { adapted } = parseSchema(sources);
  const chosen = chooseUrl(adapted, given) ?? (await urlOfPrismaConfig());
  if (!chosen) throw new SetupError(NO_URL);
  tell(`Reading ${describeUrl(adapted, chosen.url)}, from ${chosen.origin}.`);
  const url = adapted.provider === 'sqlite' ? `file:${sqlitePath(adapted, chosen.url)}` : chosen.url;

  const [first, second] = sources;
  const isFolder = second && existsSync(location) && statSync(location).isDirectory();
  const newFile = isFolder || !first ? newFileAmong(sources, location) : first.path;
  const { files, changes, kept, lost, followed, likely } = await pullSchema(sources, url, newFile).catch(explained);
  save(files);
  section('Changed', changes);
  section('Annotated, since the database leaves no doubt', followed.map(adviceOf));
  section('Annotations that were removed. Put each back if its column was only renamed', lost);
  section('Kept, although the database does not show it', kept);
  section('Likely, and left for you to decide', likely.map(adviceOf));
  const paths = files.map(({ path }) => path).join(', ');
  process.stdout.write(paths ? `Wrote ${paths}.\n` : 'The schema matches the database. Nothing was written.\n');
}

/** Prisma's own name for the file that gets the new models of a folder. */
function newFileAmong(sources: readonly SchemaFile[], folder: string): string {
  const name = 'introspected.prisma';
  return sources.find(({ path }) => basename(path) === name)?.path ?? join(folder, name);
}

function explained(error: unknown): never {
  throw error instanceof SetupError ? new SetupError(`${error.message}\nNo file was changed.`) : error;
}
