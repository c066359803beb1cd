import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf, SetupError } from '../../model/errors.js';
import { withGenerator } from '../../model/parse/generator.js';
import type { Model } from '../../model/types.js';
import { packageFolder, runPrisma } from './prisma-cli.js';

export function clientSchema({ files, clientFeatures }: Pick<Model, 'files' | 'clientFeatures'>): string {
  return withGenerator({ files, previewFeatures: clientFeatures })
    .map(({ text }) => text)
    .join('\n');
}

/** Runs Prisma's generator in a passing folder inside `parent`, and gives the client's CommonJS code and its types. */
export async function runPrismaGenerate(schema: string, parent: string): Promise<{ code: string; types: string }> {
  const work = mkdtempSync(join(parent, 'generate-'));
  try {
    writeFileSync(join(work, 'schema.prisma'), schema);
    // Prisma wants its two packages side by side, and would otherwise find the project's own, of any version.
    mkdirSync(join(work, 'node_modules', '@prisma'), { recursive: true });
    for (const name of ['@prisma/client', 'prisma']) {
      symlinkSync(packageFolder(name), join(work, 'node_modules', name), 'junction');
    }
    // Generating needs no schema engine, but Prisma downloads one unless this names some file.
    await runPrisma(['generate', '--schema', 'schema.prisma'], work, { PRISMA_SCHEMA_ENGINE_BINARY: process.execPath });
    const read = (name: string): string => readFileSync(join(work, 'client', name), 'utf8');
    return { code: read('index.js'), types: read('index.d.ts') };
  } catch (error) {
    throw new SetupError(`Prisma Client could not be generated.\n${messageOf(error)}`);
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}
