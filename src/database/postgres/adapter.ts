import { PrismaPg } from '@prisma/adapter-pg';
import type { SqlDriverAdapter } from '@prisma/driver-adapter-utils';
import type pg from 'pg';

// Everything that we use of the private parts of Prisma's adapter for pg.

export interface PgAdapter extends SqlDriverAdapter {
  /** Throws Prisma's form of an error of pg's. */
  onError(error: unknown): never;
}

/** The same adapter, with its statements sent to a pool or to one connection. */
export function adapterOn(adapter: PgAdapter, client: pg.Pool | pg.PoolClient): PgAdapter {
  return Object.create(adapter, { client: { value: client } }) as PgAdapter;
}

/**
 * The adapter accepts only a pool from its own copy of pg, which is another one if the user's project pins an older
 * version. So it makes a pool of its own, which never connects, and is then turned to ours.
 */
export async function openAdapter(
  pool: pg.Pool,
  options: ConstructorParameters<typeof PrismaPg>[1],
): Promise<PgAdapter> {
  const adapter = (await new PrismaPg({}, options).connect()) as unknown as PgAdapter;
  const convert = adapter.onError.bind(adapter);
  adapter.onError = (error) => {
    try {
      convert(error);
    } catch (converted) {
      // Prisma drops these fields, and looks for the same facts in the English wording of the message.
      const { column, routine } = error as pg.DatabaseError;
      if (converted !== error) Object.assign((converted as Error).cause as object, { routine }, column && { column });
      throw converted;
    }
    throw error;
  };
  return adapterOn(adapter, pool);
}
