import type pg from 'pg';
import { messageOf } from '../../model/errors.js';
import type { Model } from '../../model/types.js';
import { isTlsParameter, tlsOf } from '../tls.js';

/** pg's settings for a URL. It would read the TLS parameters in its own way, so they are taken out. */
export function clientConfig(url: URL, model: Model): { config: pg.ClientConfig; tlsIsOptional: boolean } {
  const tls = tlsOf(url, model);
  const rest = new URL(url);
  for (const name of [...rest.searchParams.keys()].filter(isTlsParameter)) rest.searchParams.delete(name);
  const onSocket = (url.searchParams.get('host') ?? decodeURIComponent(url.hostname)).startsWith('/');
  const ssl = tls && !(onSocket && tls.optional) ? tls.options : false;
  const direct = url.searchParams.get('sslnegotiation') === 'direct' && { sslnegotiation: 'direct' as const };
  return { config: { connectionString: rest.href, ssl, ...direct }, tlsIsOptional: !!ssl && tls!.optional };
}

/** Whether `pg_hba.conf` has no entry for a connection, with or without TLS. */
function isUnlisted(error: unknown): boolean {
  const { code, routine } = error as pg.DatabaseError;
  return code === '28000' && routine === 'ClientAuthentication';
}

/** Whether the server turned down TLS itself, which pg words, or may have no entry that allows it. */
function refusesTls(error: unknown): boolean {
  return messageOf(error) === 'The server does not support SSL connections' || isUnlisted(error);
}

/** Connects without TLS after a failure with it, if that may help. Where neither way is listed, the first error stands. */
export async function retryWithoutTls<T>(error: unknown, connect: () => Promise<T>): Promise<T> {
  if (!refusesTls(error)) throw error;
  return connect().catch((again: unknown) => Promise.reject(isUnlisted(error) && isUnlisted(again) ? error : again));
}

/** Has a pool try TLS, and go without if the server refuses it. The first connection decides for all. */
export function preferTls(pool: pg.Pool): void {
  type Done = (error?: Error, client?: pg.PoolClient, release?: pg.PoolClient['release']) => void;
  const connect = pool.connect.bind(pool) as () => Promise<pg.PoolClient>;
  const tryBoth = async (): Promise<pg.PoolClient> => {
    const client = await connect().catch((error: unknown) =>
      retryWithoutTls(error, () => {
        pool.options.ssl = false;
        // If that fails too, the server may only have been starting, so TLS is tried again next time.
        return connect().catch((again: unknown) => ((pool.options.ssl = tls), Promise.reject(again)));
      }),
    );
    Reflect.deleteProperty(pool, 'connect');
    return client;
  };
  const tls = pool.options.ssl;
  Object.assign(pool, {
    connect: (done?: Done) =>
      done ? tryBoth().then((client) => done(undefined, client, client.release), done) : tryBoth(),
  });
}
