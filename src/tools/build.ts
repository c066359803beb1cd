import { tmpdir } from 'node:os';
import type { GraphQLSchema } from 'graphql';
import { BUILD_FORMAT } from '../database/built/built-model.js';
import { clientSchema, runPrismaGenerate } from '../database/prisma/prisma-generate.js';
import type { ParsedSchema } from '../model/build.js';
import { mutationTypes } from './mutation-types.js';

export const BUILT_MARK = 'Made by `edgewright build`';
const HEADER = `// ${BUILT_MARK}. Run it again when the schema changes.\n/* eslint-disable */\n`;

/** The files that `edgewright/runtime` serves a schema from, by name. They are the same on every machine. */
export async function builtFiles(schema: ParsedSchema, graphqlSchema: GraphQLSchema): Promise<Record<string, string>> {
  const { adapted } = schema;
  const { code, types } = await runPrismaGenerate(clientSchema(adapted), tmpdir());
  const provider = adapted.prismaProvider === 'cockroachdb' ? 'cockroachdb' : adapted.provider;
  const json = JSON.stringify(schema, (key, value: unknown) =>
    key === 'path' && typeof value === 'string' ? value.replaceAll('\\', '/') : value,
  );
  const loading = code
    .replace(/ require\(('\.\/query_compiler[\w.-]+')\)/g, ' await load($1)')
    .replace(/ require\(('(?:\.\/runtime\/client\.js|node:buffer|path)')\)/g, ' load($1)');
  return {
    'package.json': `${JSON.stringify({ description: BUILT_MARK, type: 'module' }, null, 2)}\n`,
    'index.js': `${HEADER}import { drivers } from 'edgewright/drivers/${provider}';\nimport { clientCode } from './client.js';

export const model = {
  format: ${JSON.stringify(BUILD_FORMAT)},
  schema: ${JSON.stringify(json)},
  drivers: drivers(clientCode),
};
`,
    'index.d.ts': `${HEADER}import type { BuiltModel } from 'edgewright/runtime';
import type { PrismaClient } from './client-types.js';
import type {} from './mutations.js';

export type * from './client-types.js';
export declare const model: BuiltModel<PrismaClient>;
`,
    'mutations.d.ts': mutationTypes(graphqlSchema, HEADER),
    'client.js': `${HEADER}export function clientCode(load) {\nconst exports = {};\n${loading}\nreturn exports;\n}\n`,
    'client-types.d.ts': HEADER + types.replace("'./runtime/client.js'", "'edgewright/drivers/types'"),
  };
}
