import { GraphQLError } from 'graphql';
import type { Plugin } from 'graphql-yoga';
import { exceeded, type Limits } from '../../model/limits.js';
import { inProduction } from '../options.js';

export function isLoopback(host: string): boolean {
  return /^(localhost|[\w.-]+\.localhost|127(\.\d{1,3}){3}|\[?::1\]?)$/i.test(host);
}

export function originAllowed(origin: string, origins: readonly string[] | undefined): boolean {
  if (origins) return origins.includes(origin) || origins.includes('*');
  return !inProduction() && URL.canParse(origin) && isLoopback(new URL(origin).hostname);
}

/** Yoga's default reflects any origin, with credentials. `*` here allows any origin, without them. */
export function corsFor(
  origins: readonly string[] | undefined,
): (request: Request) => false | { origin: string; credentials: boolean } {
  return (request) => {
    const origin = request.headers.get('origin');
    if (!origin || !originAllowed(origin, origins)) return false;
    return {
      origin: origins?.includes('*') ? '*' : `${origin}`,
      credentials: origins?.includes(origin) ?? true,
    };
  };
}

function refusal(status: number, message: string, code: string): GraphQLError {
  return new GraphQLError(message, { extensions: { code, http: { status } } });
}

interface NodeRequest {
  rawHeaders?: string[];
  /** Fastify keeps Node's request here. */
  raw?: NodeRequest;
}

/** The type that the client sent. Where a framework has parsed a form already, Yoga relabels the request as JSON. */
function contentTypeOf(request: Request, serverContext: object): string | null | undefined {
  const { req } = serverContext as { req?: NodeRequest };
  const headers = req?.rawHeaders ?? req?.raw?.rawHeaders ?? [];
  if (headers.length === 0) return request.headers.get('content-type');
  const place = headers.findIndex((name, i) => i % 2 === 0 && name.toLowerCase() === 'content-type');
  return place === -1 ? undefined : headers[place + 1];
}

/** Takes JSON bodies only, since a page on any origin can post a form without asking, and only up to the size limit. */
export function useBodyGuard(limits: Limits): Plugin {
  const tooLarge = (): GraphQLError =>
    refusal(413, exceeded(limits, 'bodyBytes', 'The request body has more bytes').message, 'LIMIT_EXCEEDED');
  return {
    onRequestParse({ request, requestParser, setRequestParser, fetchAPI, serverContext }) {
      if (request.method !== 'POST') return;
      if (!/^application\/(graphql\+)?json\s*(;|$)/i.test(contentTypeOf(request, serverContext) ?? '')) {
        throw refusal(415, 'Send the request as JSON, with Content-Type: application/json.', 'BAD_USER_INPUT');
      }
      const declared = request.headers.get('content-length');
      if (Number(declared) > limits.bodyBytes) throw tooLarge();
      if (declared !== null || !request.body || !requestParser) return;
      setRequestParser(async ({ body, url, headers }) => {
        const chunks: Uint8Array[] = [];
        let size = 0;
        for await (const chunk of body as unknown as AsyncIterable<Uint8Array | string>) {
          const bytes = Buffer.from(chunk);
          if ((size += bytes.length) <= limits.bodyBytes) chunks.push(bytes);
          // Leaving the loop resets the connection, so a client that is not far over is heard out and told why.
          else if (size > limits.bodyBytes * 10) break;
        }
        if (size > limits.bodyBytes) throw tooLarge();
        return requestParser(new fetchAPI.Request(url, { method: 'POST', headers, body: Buffer.concat(chunks) }));
      });
    },
  };
}
