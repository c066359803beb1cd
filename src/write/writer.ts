import type { Access } from '../access/access.js';
import type { Transaction } from '../database/types.js';
import type { Model, Row, Table } from '../model/types.js';
import type { Compiler } from '../sql/builder.js';
import type { MarkTimes } from './deletes/mark-times.js';
import type { Orphans } from './deletes/orphan-candidates.js';
import type { Journal } from './journal/journal.js';
import type { Gaps } from './order/gaps.js';
import type { HeldHandles } from './rows/held-handles.js';
import type { ServerValues } from './server-values.js';

/** What writes need of a request, and what one mutation field has done so far. */
export interface Writer extends Compiler {
  model: Model;
  session: Transaction;
  access: Access;
  serverValues?: ServerValues;
  /** The request's context, with Prisma Client on its transaction. */
  contextWithPrisma(): Promise<object>;
  orphans: Orphans;
  gaps: Gaps;
  /** The oids of the large objects that rows have given up. */
  releasedObjects: unknown[];
  journal: Journal;
  markTimes: MarkTimes;
  handles: HeldHandles;
  /** Whether single-row updates must call the user's own Prisma Client, for its query extensions. */
  isUsersClient: boolean;
  /** Called as each changing statement is made, so that a read can join its round trip. */
  onWrite(): void;
  /** The rows that this field created. */
  created: { table: Table; row: Row }[];
}
