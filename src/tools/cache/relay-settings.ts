import type { GraphQLSchema } from 'graphql';
import { SCALARS } from '../../schema/scalars.js';

/** A `relay.config.json`. Relay takes `id` for the global id unless it is told of `nodeId`. */
export function relaySettings(schema: GraphQLSchema): string {
  const scalars = Object.keys(SCALARS).filter((name) => schema.getType(name));
  const settings = {
    src: './src',
    schema: './schema.graphql',
    language: 'typescript',
    schemaConfig: { nodeInterfaceIdField: 'nodeId', nodeInterfaceIdVariableName: 'nodeId' },
    customScalarTypes: Object.fromEntries(scalars.map((name) => [name, name === 'Json' ? 'unknown' : 'string'])),
  };
  return `${JSON.stringify(settings, null, 2)}\n`;
}
