import { execFile } from 'node:child_process';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { tempFolder } from './files.js';

/** A user's environment, in which Prisma downloads no engine and Next.js reports to no one. */
export const USER_ENV = {
  ...process.env,
  NODE_ENV: undefined,
  PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
  NEXT_TELEMETRY_DISABLED: '1',
};

export async function sh(cwd: string, command: string, ...args: string[]) {
  const done = promisify(execFile)(command, args, { cwd, env: USER_ENV, maxBuffer: 1e8 });
  return (await done.catch(({ message, stdout }) => expect.unreachable(message + stdout))).stdout;
}

export const install = (cwd: string, ...packages: string[]) =>
  sh(cwd, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...packages);

/** The project's files, without what git ignores, in a folder of their own. */
export async function projectCopy() {
  const files = (await sh('.', 'git', 'ls-files', '--cached', '--others', '--exclude-standard'))
    .trim()
    .split('\n')
    .filter(existsSync);
  return tempFolder(Object.fromEntries(files.map((name) => [name, readFileSync(name)])));
}

/** What the package is made from. Packing in this copy keeps `prepare` from building again under running tests. */
export function packageFolder() {
  const { scripts, ...manifest } = JSON.parse(readFileSync('package.json', 'utf8'));
  const copy = tempFolder({
    'package.json': JSON.stringify({ ...manifest, scripts: { ...scripts, prepare: undefined } }),
  });
  for (const name of [...manifest.files, 'README.md', 'LICENSE']) cpSync(name, join(copy, name), { recursive: true });
  return copy;
}

/** Packs the build that the tests run. */
export async function pack() {
  const copy = packageFolder();
  return join(copy, (await sh(copy, 'npm', 'pack', '--silent')).trim().split('\n').at(-1)!);
}
