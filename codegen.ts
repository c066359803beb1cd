import type { CodegenConfig } from '@graphql-codegen/cli';

const typedDocuments = {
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
};

export default {
  generates: {
    'test/clients/generated/documents.ts': {
      schema: 'prisma/schema.graphql',
      documents: 'test/clients/operations.graphql',
      ...typedDocuments,
    },
    'examples/board/page/generated/documents.ts': {
      schema: 'examples/board/page/generated/schema.graphql',
      documents: 'examples/board/page/operations.graphql',
      ...typedDocuments,
    },
  },
} satisfies CodegenConfig;
