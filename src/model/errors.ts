type ErrorCode =
  | 'BAD_USER_INPUT'
  | 'NOT_FOUND'
  | 'CONFLICT'
  | 'RESTRICTED'
  | 'FORBIDDEN'
  | 'LIMIT_EXCEEDED'
  | 'UNAVAILABLE'
  | 'INTERNAL_SERVER_ERROR';

/** A failure whose message is safe to send to a client. Any other error is masked. */
export class ApiError extends Error {
  readonly extensions: { readonly code: ErrorCode };

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.extensions = { code };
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
