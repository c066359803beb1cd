/** States something that the code counts on. A failure is a fault in Edgewright, and never in a request. */
export function invariant(condition: unknown, message: string): asserts condition {
  if (!condition) throw new Error(message);
}

/** Gives a value that the code assumes is there. */
export function assumed<T>(value: T | undefined | null, message: string): T {
  invariant(value !== undefined && value !== null, message);
  return value;
}
