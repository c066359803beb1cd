export type { BuiltModel } from './database/built/built-model.js';
export type { Limits } from './model/limits.js';
export type { Change } from './request/hooks.js';
export { createBuiltApi as createApi, type BuiltApiOptions } from './server/built-api.js';
export { jwtVerifier, type JwtOptions } from './server/jwt.js';
export {
  readable,
  type AccessRules,
  type ComputedField,
  type ComputedFields,
  type HookContext,
  type ModelHooks,
  type SchemaBuilder,
  type TransactionContext,
  type ValueFunctions,
} from './server/option-types.js';
export { defineConfig, type ApiOptions } from './server/options.js';
export type { Api } from './server/running-api.js';
export type { FieldProblem } from './model/errors.js';
export type { Mutate, MutateOptions } from './request/mutate-types.js';
export type { ExecuteOptions, ExecuteResult } from './server/in-process.js';
export { sql, type Sql } from './sql/computed/template.js';
