import type { InputSpec, Specs } from '../type-registry.js';

export const PAGE_ARGS: Specs<InputSpec> = {
  first: { type: 'Int' },
  after: { type: 'String' },
  last: { type: 'Int' },
  before: { type: 'String' },
  skip: { type: 'Int' },
};

export const INCLUDE_DELETED: InputSpec = {
  type: 'Boolean',
  description: 'Also shows what is soft-deleted, for this field only.',
};

export const SEARCH: InputSpec = {
  type: 'String',
  description: 'Words to find, with "a phrase", or, and -excluded. With no orderBy, the best match comes first.',
};
