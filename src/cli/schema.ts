import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { buildSchema as parseSchema, type GraphQLSchema } from 'graphql';
import { messageOf, SetupError } from '../model/errors.js';
import { readText } from '../model/parse/source.js';
import { printSdl } from '../schema/schema.js';
import { offlineSchema } from '../server/print-schema.js';
import { relaySettings } from '../tools/cache/relay-settings.js';
import { cacheSettings } from '../tools/cache/settings.js';
import { mutationTypes } from '../tools/mutation-types.js';
import { type ConfigFlags, loadOptions, tell } from './config.js';

interface SchemaFlags extends ConfigFlags {
  out?: string;
  check?: string;
  types?: string;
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
  if (flags.types) save(flags.types, mutationTypes(built.schema, TYPES_HEADER));
  if (flags.out) save(flags.out, text);
  else if (!flags.check && (flags.cache ?? !flags.types)) process.stdout.write(text);
}

const TYPES_HEADER =
  '// Made by `edgewright schema --types`. Run it again when the schema changes.\n/* eslint-disable */\n';

function save(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** A subgraph uses directives that it does not define. */
const LENIENT = { assumeValidSDL: true };

function readSnapshot(path: string): GraphQLSchema {
  if (!existsSync(path)) throw new SetupError(`There is no snapshot at ${path}. Make one with --out ${path}.`);
  try {
    return parseSchema(readText(path), LENIENT);
  } catch (error) {
    throw new SetupError(`${path} is not a GraphQL schema: ${messageOf(error)}`);
  }
}

/** Compares meaning, so a snapshot that was reformatted or reordered still matches. */
async function compare(path: string, text: string): Promise<void> {
  const { diff, CriticalityLevel } = await import('@graphql-inspector/core');
  const changes = await diff(readSnapshot(path), parseSchema(text, LENIENT));
  if (changes.length === 0) return tell(`${path} matches the schema.`);
  const lines = (breaking: boolean, title: string): string[] => {
    const found = changes.filter(({ criticality }) => (criticality.level === CriticalityLevel.Breaking) === breaking);
    return found.length > 0 ? [`${title} (${found.length}):`, ...found.map(({ message }) => `  ${message}`), ''] : [];
  };
  process.stdout.write([...lines(true, 'Breaking'), ...lines(false, 'Safe')].join('\n'));
  tell(`${path} is out of date. To accept the changes, run this command with --out ${path}.`);
  process.exitCode = 1;
}
