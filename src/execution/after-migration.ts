import type { GraphQLError } from 'graphql';
import { isMisfit } from '../database/faults.js';
import type { DatabaseFacts } from '../request/database-facts.js';

/**
 * A migration that changes a column's type can break the statements that were made for the old one. After such an
 * error this reads the types again. It gives whether they differ from the `version` that the failed work began with.
 */
export async function metMigration(
  facts: DatabaseFacts,
  version: number,
  errors: readonly GraphQLError[] | undefined,
): Promise<boolean> {
  if (!errors?.some(({ originalError }) => isMisfit(originalError))) return false;
  if (facts.version === version) await facts.learnAgain();
  return facts.version !== version;
}
