import SchemaBuilder from '@pothos/core';

/**
 * Registers a plugin of ours, and gives its name. Pothos has one list of plugins for the whole process, so a second
 * copy of Edgewright takes another name. Each copy's builders then keep that copy's plugins.
 */
export function registered(wanted: string, plugin: unknown): string {
  let name = wanted;
  for (let copy = 2; isRegistered(name); copy++) name = `${wanted}${copy}`;
  SchemaBuilder.registerPlugin(name as never, plugin as never);
  return name;
}

export function isRegistered(name: string): boolean {
  return Object.hasOwn((SchemaBuilder as unknown as { plugins: object }).plugins, name);
}
