/**
 * A value that every loaded copy of Edgewright shares. A monorepo, or a server that reloads its code, can load
 * Edgewright twice beside one copy of its dependencies.
 */
export function sharedByCopies<T>(name: string, make: () => T): T {
  const holder = globalThis as Record<symbol, unknown>;
  return (holder[Symbol.for(`edgewright.${name}`)] ??= make()) as T;
}
