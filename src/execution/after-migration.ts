import type { GraphQLError } from 'graphql';
import { isMisfit } from '../database/faults.js';
import type { DatabaseFacts } from '../request/database-facts.js';
import { DoesNotFitError } from '../write/rows/validation.js';

/**
 * A migration that changes a column's type can break the statements that were made for the old one, or make room for a
 * value that we refuse. After such an error this reads the types again. It gives whether they differ from the
 * `version` that the failed work began with.
 */
export async function metMigration(
  facts: DatabaseFacts,
  version: number,
  errors: readonly GraphQLError[] | undefined,
): Promise<boolean> {
  const causes = errors?.map(({ originalError }) => originalError) ?? [];
  const isBroken = causes.some(isMisfit);
  if (!isBroken && !causes.some((cause) => cause instanceof DoesNotFitError)) return false;
  if (facts.version === version && (isBroken || !facts.wasJustLearnedAgain)) await facts.learnAgain();
  return facts.version !== version;
}
