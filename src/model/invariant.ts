/** States something that the code counts on. A failure is a fault in Edgewright, and never in a request. */
export function invariant(condition: unknown, message: string): asserts condition {
  if (!condition) throw new Error(message);
}
