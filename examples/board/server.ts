import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { createApi } from 'edgewright';
import { build } from 'esbuild';
import config from './edgewright.config.js';
import { returnStaleCards } from './job.js';

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));

const api = await createApi({
  ...config,
  schema: here('schema.prisma'),
  dataDir: process.env.DATA_DIR ?? here('.edgewright'),
});

// The embedded database admits one process, so the job runs in this one. With a PostgreSQL server it could have its own.
const HOUR = 60 * 60 * 1000;
await returnStaleCards(api);
setInterval(() => returnStaleCards(api).catch(console.error), HOUR);

const { outputFiles } = await build({ entryPoints: [here('page/main.tsx')], bundle: true, write: false });
const files = new Map([
  ['/', ['text/html', readFileSync(here('page/index.html'), 'utf8')]],
  ['/style.css', ['text/css', readFileSync(here('page/style.css'), 'utf8')]],
  ['/main.js', ['text/javascript', outputFiles[0]?.text]],
]);

const server = createServer((request, response) => {
  const [type, text] = files.get(request.url?.split('?')[0] ?? '') ?? [];
  if (type) response.writeHead(200, { 'content-type': `${type}; charset=utf-8` }).end(text);
  else void api.yoga(request, response);
});
api.attachWebSockets(server);
server.listen(Number(process.env.PORT ?? 4000), '127.0.0.1', () => {
  console.log(`The board is at http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
});
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void api.close().then(() => process.exit()));
