import type { CodegenConfig } from '@graphql-codegen/cli';

export default {
  schema: 'prisma/schema.graphql',
  documents: 'test/clients/operations.graphql',
  generates: {
    'test/clients/generated/documents.ts': {
      plugins: ['typescript', 'typescript-operations', 'typed-document-node'],
      config: {
        useTypeImports: true,
        enumsAsTypes: true,
        onlyOperationTypes: true,
        scalars: {
          BigInt: 'string',
          Bytes: 'string',
          Date: 'string',
          DateTime: 'string',
          Decimal: 'string',
          Json: 'unknown',
        },
      },
    },
  },
} satisfies CodegenConfig;
