import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { onExit } from './files.js';

/** A relay in front of a database server, whose connections can be made to fail. New connections always work. */
export async function relayTo(direct: string) {
  const target = new URL(direct);
  const lines = new Set<{ near: Socket; far: Socket; isSilent: boolean }>();
  let atCommit: 'cut' | 'silence' | undefined;
  let rewrite = (chunk: Buffer) => chunk;

  // A silent line must not answer a FIN either.
  const server = createServer({ allowHalfOpen: true }, (near) => {
    const line = { near, far: connect(Number(target.port), target.hostname), isSilent: false };
    const { far } = line;
    let isCut = false;
    lines.add(line);
    near.on('error', () => far.destroy()).on('end', () => far.end());
    near.on('close', () => lines.delete(line));
    far.on('error', () => undefined).on('close', () => line.isSilent || near.destroy());
    far.on('data', (chunk) => (isCut ? near.destroy() : line.isSilent || near.write(chunk)));
    near.on('data', (chunk) => {
      if (line.isSilent) return;
      far.write(rewrite(chunk));
      if (!atCommit || (!chunk.includes('COMMIT\0') && !chunk.toString('latin1').endsWith('COMMIT'))) return;
      [isCut, line.isSilent, atCommit] = [atCommit === 'cut', atCommit === 'silence', undefined];
    });
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onExit(() => (server.close(), lines.forEach(({ near, far }) => (near.destroy(), far.destroy()))));

  const { port } = server.address() as AddressInfo;
  return {
    url: Object.assign(new URL(direct), { hostname: '127.0.0.1', port }).href,
    /** The open connections swallow everything from now on, and the server's sessions end. */
    silence: () => lines.forEach((line) => ((line.isSilent = true), line.far.destroy())),
    /** The next COMMIT that is sent as text reaches the server, and its answer is lost. */
    loseAnswerToCommit: (how: 'cut' | 'silence') => void (atCommit = how),
    /** Changes some text that clients send for other text of the same length. */
    replace(from: string, to: string) {
      rewrite = (chunk) => Buffer.from(chunk.toString('latin1').replaceAll(from, to.padEnd(from.length)), 'latin1');
    },
  };
}
