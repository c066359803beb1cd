import { execFile } from 'node:child_process';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';

/** Where the copy of a package that Edgewright depends on is installed. */
export function packageFolder(name: string): string {
  return dirname(createRequire(import.meta.url).resolve(`${name}/package.json`));
}

/** Runs Edgewright's own copy of Prisma's CLI with some more environment variables, and gives what it printed. */
export async function runPrisma(args: readonly string[], cwd: string, variables: NodeJS.ProcessEnv): Promise<string> {
  const cli = join(packageFolder('prisma'), 'build', 'index.js');
  const env = { ...process.env, ...variables, CHECKPOINT_DISABLE: '1', NODE_OPTIONS: '' };
  const { stdout } = await promisify(execFile)(process.execPath, [cli, ...args], { cwd, env, maxBuffer: Infinity });
  return stdout;
}
