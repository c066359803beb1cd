import { expect, vi } from 'vitest';
import type { Json } from './api.js';
import { onExit } from './files.js';

type Fetch = (url: string, init: RequestInit) => Response | Promise<Response>;

/** Subscribes over SSE. The server has registered the subscription by the time this resolves. */
export async function subscribeBy(send: Fetch, url: string, field: string, headers: Record<string, string> = {}) {
  const body = JSON.stringify({ query: `subscription { it: ${field} }` });
  const response = await send(url, {
    method: 'POST',
    body,
    headers: { 'content-type': 'application/json', accept: 'text/event-stream', ...headers },
  });
  const reader = response.body!.getReader();
  onExit(() => reader.cancel().catch(() => undefined));
  const received: Json[] = [];
  const ended = (async () => {
    let text = '';
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const messages = (text + Buffer.from(chunk.value).toString()).split('\n\n');
      text = messages.pop()!;
      for (const [, json] of messages.join('\n').matchAll(/^data: ?(\{.*)$/gm)) {
        received.push(JSON.parse(json).errors?.[0] ?? JSON.parse(json).data.it);
      }
    }
  })().catch(() => undefined);

  return {
    ended,
    /** Waits for this many events, and gives all that have come. */
    async take(count: number) {
      await vi.waitFor(() => expect(received.length).toBeGreaterThanOrEqual(count), { timeout: 10_000, interval: 10 });
      return received.splice(0);
    },
  };
}

export function subscribe(api: { yoga: { fetch: unknown } }, field: string, headers?: Record<string, string>) {
  return subscribeBy(api.yoga.fetch as Fetch, 'http://localhost/graphql', field, headers);
}

/** The model and key in a node id, such as `Bar 1`. */
export const named = (nodeId: string | null) =>
  nodeId && JSON.parse(Buffer.from(nodeId, 'base64url').toString()).join(' ');
export const brief = (events: Json[]) =>
  events.map(({ kind, nodeId }) => [kind, named(nodeId)].filter(Boolean).join(' '));
