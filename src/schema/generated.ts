import type { GraphQLSchema } from 'graphql';

/** Marks the fields that Edgewright generated, as against those a user added. */
export const GENERATED = 'edgewright';

/** The schema as it was before anything was hidden or omitted. */
export function wholeSchema(schema: GraphQLSchema): GraphQLSchema {
  return (schema.extensions[GENERATED] as { whole: GraphQLSchema } | undefined)?.whole ?? schema;
}
