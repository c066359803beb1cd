import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { clientFor } from '../support/api.js';
import { blocksIn, read } from '../support/docs.js';
import { onExit, tempFolder } from '../support/files.js';
import { pack, USER_ENV } from '../support/package.js';
import { freePort } from '../support/postgres-cluster.js';

// This installs from the registry and takes minutes, so it runs only with TEST_PACKAGE=1, which CI sets.

/** Runs a script as a terminal would. `interrupt` is Ctrl+C, which reaches all of its processes. */
function terminal(cwd: string, script: string) {
  const env = { ...USER_ENV, npm_config_prefer_offline: 'true', npm_config_audit: 'false' };
  const child = spawn('bash', ['-ec', script], { cwd, env, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
  const output = { stdout: '', stderr: '' };
  child.stdout.on('data', (chunk) => (output.stdout += chunk));
  child.stderr.on('data', (chunk) => (output.stderr += chunk));
  let isRunning = true;
  const exited = once(child, 'close').then(([code]) => ((isRunning = false), code));
  const interrupt = () => (isRunning && process.kill(-child.pid!, 'SIGINT'), exited);
  onExit(interrupt);
  return { output, exited, interrupt };
}

function applyDiff(path: string, diff: string) {
  const [removed, added] = ['-', '+'].map((sign) =>
    diff
      .split('\n')
      .find((line) => line[0] === sign)!
      .slice(1),
  );
  expect(read(path)).toContain(removed);
  writeFileSync(path, read(path).replace(removed, added));
}

test.skipIf(!process.env.TEST_PACKAGE)(
  "the tutorial's steps work in order, from an empty folder, and give what it shows",
  { timeout: 900_000 },
  async () => {
    const cwd = join(tempFolder(), 'first-api');
    const tarball = await pack();
    cpSync(tarball, join(cwd, basename(tarball)));
    // The one change to the text is a free port.
    const port = await freePort();
    const blocks = blocksIn(read('docs/tutorial.md').replaceAll(':4000', `:${port}`));
    const api = clientFor(fetch, `http://127.0.0.1:${port}/graphql`);
    let server: ReturnType<typeof terminal> | undefined;
    let result: unknown;
    let compared = 0;

    for (const { language, code, lead } of blocks) {
      const file = /`([^`]+)`:$/.exec(lead)?.[1];
      if (language === 'diff') {
        applyDiff(join(cwd, file!), code);
      } else if (file) {
        mkdirSync(dirname(join(cwd, file)), { recursive: true });
        writeFileSync(join(cwd, file), code);
      } else if (code === 'npx edgewright serve\n') {
        await server?.interrupt();
        const { output } = (server = terminal(cwd, `${code.trim()} --port ${port}`));
        await expect.poll(() => output.stdout + output.stderr, { timeout: 120_000 }).toContain(`:${port}/graphql`);
      } else if (language === 'sh') {
        const { output, exited } = terminal(cwd, code);
        expect(await exited, code + output.stdout + output.stderr).toBe(code.includes('# exits with 1') ? 1 : 0);
        result = output.stdout + (code.includes('# exits with 1') ? output.stderr : '');
      } else if (language === 'graphql') {
        result = await api.data(code);
      } else {
        if (language === 'json') expect(result).toEqual(JSON.parse(code));
        else expect(result).toContain(code.trim());
        compared++;
      }
    }
    expect(compared).toBeGreaterThanOrEqual(4);
    expect(result).toMatch(/breaking[^]*weight/i);
  },
);
