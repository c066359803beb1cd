import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runPrisma } from '../../database/prisma/prisma-cli.js';
import { messageOf, SetupError } from '../../model/errors.js';
import { adapt } from '../../model/parse/adapt.js';
import { withGenerator } from '../../model/parse/generator.js';
import { outline } from '../../model/parse/outline.js';
import type { SchemaFile } from '../../model/parse/source.js';

/** The URL goes by the environment, since other users of the machine can read a command line. */
const CONFIG = "export default { schema: 'schema.prisma', datasource: { url: process.env.EDGEWRIGHT_PULL_URL } };";

/** The schema in one text, as Prisma 7 takes it. Views are pulled only if the user's own Prisma would take them. */
function schemaFor(sources: readonly SchemaFile[]): string {
  const { blocks } = outline(sources);
  const { files, previewFeatures } = adapt(sources, blocks);
  const hasViews = blocks.some(
    ({ keyword, members }) =>
      keyword === 'view' || (keyword === 'generator' && members.some(({ code }) => code.includes('"views"'))),
  );
  const features = previewFeatures.filter((name) => name !== 'views' || hasViews);
  return withGenerator({ files, previewFeatures: features })
    .map(({ text }) => text)
    .join('\n');
}

function reasonIn(error: unknown, url: string): string {
  const { stderr = messageOf(error) } = error as { stderr?: string };
  if (stderr.includes('P4001')) return 'It has no tables.';
  return stderr
    .replace(/^(Loaded Prisma config|Prisma schema loaded).*$/gm, '')
    .replaceAll(url, 'the URL')
    .replace(/\n{2,}/g, '\n')
    .trim();
}

/** What `prisma db pull` makes of the schema and the database. It works on a copy. */
export async function introspect(sources: readonly SchemaFile[], url: string): Promise<SchemaFile> {
  const schema = schemaFor(sources);
  const cwd = mkdtempSync(join(tmpdir(), 'edgewright-pull-'));
  try {
    writeFileSync(join(cwd, 'schema.prisma'), schema);
    writeFileSync(join(cwd, 'prisma.config.mjs'), CONFIG);
    const command = ['db', 'pull', '--print', '--config', 'prisma.config.mjs'];
    const text = await runPrisma(command, cwd, { EDGEWRIGHT_PULL_URL: url, NO_COLOR: '1' });
    return { path: 'the pulled schema', text };
  } catch (error) {
    throw new SetupError(`Prisma could not read the database. ${reasonIn(error, url)}`);
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
