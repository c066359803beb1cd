import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { clientFor } from './api.js';
import { onExit } from './files.js';

interface Launch {
  cwd?: string;
  env?: Record<string, string | undefined>;
  /** What Node runs, with any flags of its own. */
  node?: string[];
  execPath?: string;
  /** Set if it is not the CLI, and so takes no `serve` command. */
  isProgram?: boolean;
}

export const CLI = resolve('dist/cli/main.js');

function launch(args: string[], { cwd, env, node = [CLI], execPath = process.execPath }: Launch) {
  const child = spawn(execPath, [...node, ...args], {
    cwd,
    env: { ...process.env, NODE_ENV: undefined, DATABASE_URL: undefined, ...env },
  });
  const output = { stdout: '', stderr: '' };
  child.stdout.on('data', (chunk) => (output.stdout += chunk));
  child.stderr.on('data', (chunk) => (output.stderr += chunk));
  const exited = once(child, 'close').then(([code]) => code as number | null);
  const stop = (signal: NodeJS.Signals = 'SIGTERM') => (child.kill(signal), exited);
  onExit(() => stop('SIGKILL'));
  return { child, output, exited, stop };
}

export async function run(args: string[], options: Launch = {}) {
  const { output, exited } = launch(args, options);
  return { code: await exited, ...output };
}

export async function serveCli(args: string[], options: Launch = {}) {
  const { child, output, exited, stop } = launch(options.isProgram ? args : ['serve', '--port', '0', ...args], options);
  const url = await new Promise<string>((found, fail) => {
    child.stdout.on('data', () => /http\S+/.test(output.stdout) && found(/http\S+/.exec(output.stdout)![0]));
    void exited.then(() => fail(new Error(output.stderr)));
  });
  return { ...clientFor(fetch, url), url, output, stop, exited, pid: child.pid! };
}
