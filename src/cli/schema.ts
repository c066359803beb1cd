import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { buildSchema as parseSchema, type GraphQLSchema } from 'graphql';
import { messageOf, SetupError } from '../model/errors.js';
import { readText } from '../model/parse/source.js';
import { printSdl } from '../schema/schema.js';
import { offlineSchema } from '../server/print-schema.js';
import { relaySettings } from '../tools/cache/relay-settings.js';
import { cacheSettings } from '../tools/cache/settings.js';
import { type ConfigFlags, loadOptions, tell } from './config.js';

interface SchemaFlags extends ConfigFlags {
  out?: string;
  check?: string;
  cache?: 'apollo' | 'urql' | 'relay';
}

function textOf({ cache }: SchemaFlags, built: Awaited<ReturnType<typeof offlineSchema>>): string {
  if (!cache) return printSdl(built.schema);
  return cache === 'relay' ? relaySettings(built.schema) : cacheSettings(cache, built.settings, built.schema);
}

export async function schema(location: string | undefined, flags: SchemaFlags): Promise<void> {
  if (flags.cache && flags.check) {
    throw new SetupError('--check compares GraphQL schemas, so it does not go with --cache.');
  }
  const built = await offlineSchema(await loadOptions(location, flags));
  const text = textOf(flags, built);
  if (flags.check) await compare(flags.check, text);
  if (flags.out) {
    mkdirSync(dirname(flags.out), { recursive: true });
    writeFileSync(flags.out, text);
  } else if (!flags.check) process.stdout.write(text);
}

function readSnapshot(path: string): GraphQLSchema {
  if (!existsSync(path)) throw new SetupError(`There is no snapshot at ${path}. Make one with --out ${path}.`);
  try {
    return parseSchema(readText(path));
  } catch (error) {
    throw new SetupError(`${path} is not a GraphQL schema: ${messageOf(error)}`);
  }
}

/** Compares meaning, so a snapshot that was reformatted or reordered still matches. */
async function compare(path: string, text: string): Promise<void> {
  const { diff, CriticalityLevel } = await import('@graphql-inspector/core');
  const changes = await diff(readSnapshot(path), parseSchema(text));
  if (changes.length === 0) return tell(`${path} matches the schema.`);
  const lines = (breaking: boolean, title: string): string[] => {
    const found = changes.filter(({ criticality }) => (criticality.level === CriticalityLevel.Breaking) === breaking);
    return found.length > 0 ? [`${title} (${found.length}):`, ...found.map(({ message }) => `  ${message}`), ''] : [];
  };
  process.stdout.write([...lines(true, 'Breaking'), ...lines(false, 'Safe')].join('\n'));
  tell(`${path} is out of date. To accept the changes, run this command with --out ${path}.`);
  process.exitCode = 1;
}
