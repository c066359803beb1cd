import { GraphQLError } from 'graphql';

export const ERROR_CODES = [
  'BAD_USER_INPUT',
  'NOT_FOUND',
  'CONFLICT',
  'RESTRICTED',
  'FORBIDDEN',
  'LIMIT_EXCEEDED',
  'UNAVAILABLE',
  'INTERNAL_SERVER_ERROR',
] as const;
type ErrorCode = (typeof ERROR_CODES)[number];

/** What a value failed. `format` is any other demand of its column's type. */
export type FieldRule = 'required' | 'length' | 'range' | 'pattern' | 'format' | 'unique';

/** One entry of an error's `extensions.fields`, which a form can show beside an input. */
export interface FieldProblem {
  /** From the mutation's argument down to the value, such as `['data', 'title']`. */
  path: (string | number)[];
  rule: FieldRule;
  message: string;
}

/** A failure whose message is safe to send to a client. It is a `GraphQLError`, so that other servers pass it on too. */
export class ApiError extends GraphQLError {
  declare readonly extensions: { readonly code: ErrorCode; fields?: FieldProblem[] };

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, { extensions: { code } });
    // The cause may hold other people's values, so it is kept from whatever lists the error's properties.
    if (options) Object.defineProperty(this, 'cause', { value: options.cause });
  }
}

/** A fault in the schema, the options or the environment. The CLI prints its message and no stack. */
export class SetupError extends Error {}

export function badInput(message: string): ApiError {
  return new ApiError('BAD_USER_INPUT', message);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
