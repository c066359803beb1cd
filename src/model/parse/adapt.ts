import { SetupError } from '../errors.js';
import type { Model, Provider } from '../types.js';
import { parseDatamodel } from './datamodel.js';
import { type Block, setting } from './outline.js';
import { SchemaLines } from './schema-lines.js';
import type { SchemaFile } from './source.js';
import { needsValueUnknownToPrisma, TEXT_VECTOR } from './tables.js';

const PROVIDERS: Record<string, Provider> = {
  postgresql: 'postgresql',
  postgres: 'postgresql',
  cockroachdb: 'postgresql',
  sqlite: 'sqlite',
  mysql: 'mysql',
};
const URL_SETTINGS = ['url', 'directUrl', 'shadowDatabaseUrl'];
/** Preview features that change what a schema may say. The rest only affect the user's own client. */
const SYNTAX_FEATURES = ['partialIndexes', 'postgresqlExtensions', 'shardKeys', 'views'];

/** Preview features that add to the client's types, so that the user's code may count on them in `context.prisma`. */
const CLIENT_FEATURES = ['fullTextSearchPostgres', 'nativeDistinct', 'relationJoins'];

export type Adapted = Pick<
  Model,
  'provider' | 'prismaProvider' | 'foreignKeys' | 'url' | 'files' | 'previewFeatures' | 'clientFeatures' | 'notes'
>;

/** Rewrites a Prisma 5, 6 or 7 schema as Prisma 7 takes it, without generators. Line numbers are kept. */
export function adapt(files: readonly SchemaFile[], blocks: readonly Block[]): Adapted {
  const datasource = blocks.find((block) => block.keyword === 'datasource');
  // A syntax error can hide the datasource from the outline, and is then the thing to report.
  if (!datasource || !setting(datasource, 'provider')) parseDatamodel(files);
  if (!datasource) {
    throw new SetupError(
      `${files[0]?.path}: the schema has no datasource. Add one, or give the folder that holds all its files:\n\ndatasource db {\n  provider = "postgresql"\n}`,
    );
  }
  const prismaProvider = setting(datasource, 'provider') ?? '';
  const provider = Object.hasOwn(PROVIDERS, prismaProvider) && PROVIDERS[prismaProvider];
  if (!provider) {
    throw new SetupError(
      `${datasource.path}:${datasource.line}: the provider "${prismaProvider}" is not supported. Edgewright serves postgresql, cockroachdb, mysql and sqlite.`,
    );
  }

  const lines = new SchemaLines(files);
  const changes = new Set<string>();
  const features = new Set(['views']);
  const clientFeatures = new Set<string>();

  for (const member of datasource.members.filter(({ name }) => URL_SETTINGS.includes(name))) {
    lines.rewrite(member, '');
    changes.add(`${member.name} in the datasource`);
  }
  for (const block of blocks.filter(({ keyword }) => keyword === 'generator')) {
    const code = block.members.map((member) => member.code).join(' ');
    for (const feature of SYNTAX_FEATURES) if (code.includes(`"${feature}"`)) features.add(feature);
    for (const feature of CLIENT_FEATURES) if (code.includes(`"${feature}"`)) clientFeatures.add(feature);
    // Prisma 5 had one name for the search of every database.
    if (code.includes('"fullTextSearch"')) clientFeatures.add('fullTextSearchPostgres');
    if (provider !== 'postgresql' || prismaProvider === 'cockroachdb') clientFeatures.delete('fullTextSearchPostgres');
    for (let line = block.line; line <= block.lastLine; line++) lines.rewrite({ path: block.path, line }, '');
  }
  for (const member of blocks.filter(({ keyword }) => keyword === 'view').flatMap((view) => view.members)) {
    if (member.name === '@@index') lines.rewrite(member, '');
    else if (/@id\b/.test(member.code)) {
      lines.rewrite(
        member,
        member.code.replace(/@id\b/, member.name !== '@@id' && /@unique\b/.test(member.code) ? '' : '@unique'),
      );
    } else continue;
    changes.add('keys and indexes on views');
  }

  // Prisma Client has no create for a model with a required column that it cannot write.
  for (const member of blocks.filter(({ keyword }) => keyword === 'model').flatMap((model) => model.members)) {
    if (TEXT_VECTOR.test(member.code) && needsValueUnknownToPrisma(member)) {
      lines.rewrite(member, `${member.code} @default(dbgenerated())`);
    }
  }

  const urlValue = setting(datasource, 'url');
  const fromEnv = datasource.members.some(({ name, code }) => name === 'url' && /=\s*env\s*\(/.test(code));
  return {
    provider,
    prismaProvider,
    foreignKeys: setting(datasource, 'relationMode') !== 'prisma',
    url: urlValue === undefined ? undefined : fromEnv ? { env: urlValue } : { literal: urlValue },
    files: lines.files,
    previewFeatures: [...features],
    clientFeatures: [...new Set([...features, ...clientFeatures])],
    notes: changes.size
      ? [{ topic: 'adapted', text: `Adapted to Prisma 7 in memory: ${[...changes].join(', ')}.` }]
      : [],
  };
}
