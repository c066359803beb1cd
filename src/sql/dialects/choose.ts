import type { Model } from '../../model/types.js';
import type { Dialect } from './dialect.js';
import { PLAIN_SCANS } from './index-scans.js';
import { mysql } from './mysql.js';
import { postgres } from './postgres.js';
import { sqlite } from './sqlite.js';

export function dialectFor({ provider, prismaProvider }: Model, defaultSchema?: string): Dialect {
  if (prismaProvider === 'cockroachdb') {
    const scans = { ...PLAIN_SCANS, nullsAreLow: true, sortsTiesAlone: true, runsUnionsInTurn: false };
    return { ...postgres(defaultSchema), lockNames: undefined, scans };
  }
  return provider === 'postgresql' ? postgres(defaultSchema) : { sqlite, mysql }[provider];
}
