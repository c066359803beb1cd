import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { buildSchema as parseSchema, type GraphQLSchema } from 'graphql';
import { buildSchema, printSdl } from '../graphql/schema.js';
import { messageOf, SetupError } from '../model/errors.js';
import { readText } from '../model/source.js';
import { loadDesign } from '../server/options.js';
import { loadOptions, tell, type ConfigFlags } from './config.js';

export interface SchemaFlags extends ConfigFlags {
  out?: string;
  check?: string;
}

export async function schema(location: string | undefined, flags: SchemaFlags): Promise<void> {
  const options = await loadOptions(location, flags);
  const design = await loadDesign(options);
  const offline = (): never => {
    throw new Error('There is no database here.');
  };
  const text = printSdl(buildSchema(design, offline, options.extend));
  if (flags.check) await compare(flags.check, text);
  if (flags.out) {
    mkdirSync(dirname(flags.out), { recursive: true });
    writeFileSync(flags.out, text);
  } else if (!flags.check) process.stdout.write(text);
}

function readSnapshot(path: string): GraphQLSchema {
  if (!existsSync(path))
    throw new SetupError(`There is no snapshot at ${path}. Make one with --out ${path}.`);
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
    const found = changes.filter(
      ({ criticality }) => (criticality.level === CriticalityLevel.Breaking) === breaking,
    );
    return found.length > 0
      ? [`${title} (${found.length}):`, ...found.map(({ message }) => `  ${message}`), '']
      : [];
  };
  process.stdout.write([...lines(true, 'Breaking'), ...lines(false, 'Safe')].join('\n'));
  tell(`${path} is out of date. To accept the changes, run this command with --out ${path}.`);
  process.exitCode = 1;
}
