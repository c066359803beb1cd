import SchemaBuilder from '@pothos/core';

/** Registers a plugin of ours, and gives its name. Pothos refuses a name twice, and a reloading server may load us again. */
export function registered(name: string, plugin: unknown): string {
  const { allowPluginReRegistration } = SchemaBuilder;
  SchemaBuilder.allowPluginReRegistration = true;
  SchemaBuilder.registerPlugin(name as never, plugin as never);
  SchemaBuilder.allowPluginReRegistration = allowPluginReRegistration;
  return name;
}

export function isRegistered(name: string): boolean {
  return Object.hasOwn((SchemaBuilder as unknown as { plugins: object }).plugins, name);
}
