import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, SetupError } from '../../model/errors.js';
import { isLoopback } from './request-guards.js';
import type { Served } from './served.js';

const DRAIN_MS = 25_000;

interface Listener {
  url: string;
  /** Takes no more requests, and resolves when those in progress are answered. */
  drain(): Promise<void>;
}

/** A page can point its own domain at 127.0.0.1, and would then count as the same origin. Its Host header gives it away. */
function isOurHost(address: string, allowed: readonly string[], { headers: { host = '' } }: IncomingMessage): boolean {
  if (!isLoopback(address)) return true;
  const name = host.replace(/:\d+$/, '').toLowerCase();
  return isLoopback(name) || allowed.includes(name) || allowed.includes(host);
}

export async function listen(served: Served, host: string, port: number): Promise<Listener> {
  const isOurs = (request: IncomingMessage): boolean => isOurHost(host, served.source.options.hosts ?? [], request);
  const answering = new Set<ServerResponse>();
  let draining = false;
  const server = createServer(function answer(request, response) {
    const { yoga } = served.running;
    if (served.replacing) void served.replacing.then(() => answer(request, response));
    else if (!isOurs(request)) {
      const message = 'This server does not answer for that Host. Add it to hosts in the config.';
      response
        .writeHead(403, { 'content-type': 'application/json' })
        .end(JSON.stringify({ errors: [{ message, extensions: { code: 'FORBIDDEN' } }] }));
    } else if (request.url === '/' && yoga.graphqlEndpoint !== '/') {
      response.writeHead(302, { location: yoga.graphqlEndpoint }).end();
    } else {
      if (draining) response.setHeader('connection', 'close');
      answering.add(response.once('close', () => answering.delete(response)));
      void yoga(request, response);
    }
  });
  served.listener = {
    attach: () => served.source.options.subscriptions && served.running.attachWebSockets(server, isOurs),
    async idle() {
      for (const end = Date.now() + DRAIN_MS; answering.size > 0 && Date.now() < end;) await sleep(20);
    },
  };
  served.listener.attach();
  await bind(server, host, port);

  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}${served.running.yoga.graphqlEndpoint}`,
    async drain() {
      draining = true;
      for (const response of answering) if (!response.headersSent) response.setHeader('connection', 'close');
      const impatience = setTimeout(() => server.closeAllConnections(), DRAIN_MS);
      const sweep = setInterval(() => answering.size === 0 && server.closeAllConnections(), 50);
      await Promise.all([new Promise((resolve) => server.close(resolve)), served.running.endSubscriptions()]);
      clearTimeout(impatience);
      clearInterval(sweep);
    },
  };
}

function bind(server: Server, host: string, port: number): Promise<void> {
  return new Promise((resolve, reject) => {
    server.once('error', (error: NodeJS.ErrnoException) => {
      const inUse = `Port ${port} is in use. Stop what is listening on it, or choose another with --port.`;
      reject(
        new SetupError(
          error.code === 'EADDRINUSE' ? inUse : `Cannot listen on ${host} port ${port}: ${messageOf(error)}`,
        ),
      );
    });
    server.listen(port, host, resolve);
  });
}
